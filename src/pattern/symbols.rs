//! The names that POSIX gives to characters, for `[[.name.]]`.

/// Runs of ASCII by their first byte. A `/` stands between two names of one character.
const RUNS: [(u8, &str); 3] = [
    (
        0,
        "NUL SOH STX ETX EOT ENQ ACK BEL/alert BS/backspace HT/tab LF/newline \
         VT/vertical-tab FF/form-feed CR/carriage-return SO SI DLE DC1 DC2 DC3 \
         DC4 NAK SYN ETB CAN EM SUB ESC IS4/FS IS3/GS IS2/RS IS1/US space \
         exclamation-mark quotation-mark number-sign dollar-sign percent-sign \
         ampersand apostrophe left-parenthesis right-parenthesis asterisk \
         plus-sign comma hyphen/hyphen-minus period/full-stop slash/solidus \
         zero one two three four five six seven eight nine colon semicolon \
         less-than-sign equals-sign greater-than-sign question-mark \
         commercial-at",
    ),
    (
        b'[',
        "left-square-bracket backslash/reverse-solidus right-square-bracket \
         circumflex/circumflex-accent underscore/low-line grave-accent",
    ),
    (
        b'{',
        "left-brace/left-curly-bracket vertical-line \
         right-brace/right-curly-bracket tilde DEL",
    ),
];

pub(super) fn named(name: &[u8]) -> Option<u8> {
    let has_name =
        |names: &str| names.split('/').any(|it| it.as_bytes() == name);
    RUNS.iter().find_map(|(first, run)| {
        Some(first + run.split(' ').position(has_name)? as u8)
    })
}
