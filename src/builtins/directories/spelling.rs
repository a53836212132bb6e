//! Mending small slips in a directory's name: `cdspell` and `dirspell`.

use crate::sys::{dir, fs};
use crate::text::join;

/// Two letters are swapped, or one is wrong, missing or too many.
fn is_near(typed: &[u8], name: &[u8]) -> bool {
    let same = typed.iter().zip(name).take_while(|(a, b)| a == b).count();
    match (&typed[same..], &name[same..]) {
        ([a, b, typed @ ..], [c, d, name @ ..])
            if (a, b) == (d, c) && typed == name =>
        {
            true
        }
        (typed, name) => [(1, 1), (0, 1), (1, 0)].into_iter().any(|(a, b)| {
            typed
                .get(a..)
                .is_some_and(|rest| Some(rest) == name.get(b..))
        }),
    }
}

/// The directory that `path` was probably meant to be.
pub fn corrected(path: &[u8]) -> Option<Vec<u8>> {
    let mut result = Vec::new();
    for step in path.split_inclusive(|&byte| byte == b'/') {
        let typed = step.strip_suffix(b"/").unwrap_or(step);
        let mut best =
            fs::is_directory(&join!(result, step)).then(|| typed.to_vec());
        if best.is_none() {
            let _ = dir::for_each_entry(&join!(result, "."), |name, _| {
                let is_better = best.as_deref().is_none_or(|best| name < best);
                if is_better
                    && name != b"."
                    && is_near(typed, name)
                    && fs::is_directory(&join!(result, name))
                {
                    best = Some(name.to_vec());
                }
            });
        }
        result = join!(result, best?, step[typed.len()..]);
    }
    Some(result)
}
