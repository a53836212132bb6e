//! The utilities that turn text into text. An input is a command whose words
//! are separated by tabs, then a line `<`, then its standard input.

use crate::sys::bytes;
use crate::sys::lazy_fork::{self, Plan, Source};
use crate::sys::spawn::CStrings;
use crate::utilities::{self, Cache};

/// The others look at the clock, the system or its directories.
const NAMES: &[&str] = &[
    "basename", "cat", "cut", "dirname", "expr", "grep", "head", "sed", "seq",
    "sort", "tail", "tr", "uniq", "wc",
];

pub(super) fn call(input: &[u8]) {
    let (command, text) = match bytes::find_text(b"\n<\n", input) {
        Some(end) => (&input[..end], &input[end + 3..]),
        None => (input, &b""[..]),
    };
    let words: Vec<_> = (command.split(|&byte| byte == b'\t'))
        .map(<[u8]>::to_vec)
        .collect();
    // No word of a script can hold a NUL.
    if command.contains(&0) || !NAMES.iter().any(|it| it.as_bytes() == words[0])
    {
        return;
    }
    let path = [b"/usr/bin/", &words[0][..]].concat();
    let utility = utilities::at(&path).unwrap();
    let mut environment = CStrings::default();
    let locale = ["C", "C.UTF-8", "en_US.UTF-8"][text.len() % 3];
    environment.push(&[b"LC_ALL=", locale.as_bytes()]);

    let subshell = lazy_fork::enter(Plan {
        stdin: Some(Source::Text(text.to_vec(), 0, None)),
        ..Plan::default()
    });
    let mut cache = Cache::default();
    let [first, cached] = [(); 2].map(|()| {
        (utility.run(&path, &words[1..], &environment, &mut cache, true))
            .map(|answer| (answer.status, answer.taken, answer.output))
    });
    assert!(lazy_fork::is_virtual(), "a utility has had an effect");
    lazy_fork::leave(subshell);
    assert_eq!(first, cached);
    assert!(first.is_none_or(|(_, taken, _)| taken <= text.len()));
}
