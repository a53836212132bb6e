//! The order of the paths that a pattern matches: `GLOBSORT`.

use crate::sys::{fs, locale};
use crate::text::number;

/// What is compared before the names.
type Rank = (i64, i64);

fn of_file(path: &[u8], rank: fn(&libc::stat) -> Rank) -> Rank {
    fs::status(path).map_or((-1, 0), |status| rank(&status.0))
}

fn ranking(key: &[u8]) -> Option<fn(&[u8]) -> Rank> {
    Some(match key {
        b"size" => |path| of_file(path, |it| (it.st_size, 0)),
        b"blocks" => |path| of_file(path, |it| (it.st_blocks, 0)),
        b"mtime" => |path| of_file(path, |it| (it.st_mtime, it.st_mtime_nsec)),
        b"atime" => |path| of_file(path, |it| (it.st_atime, it.st_atime_nsec)),
        b"ctime" => |path| of_file(path, |it| (it.st_ctime, it.st_ctime_nsec)),
        b"numeric" => {
            |path| number::parse_digits(path).map_or((1, 0), |it| (0, it))
        }
        _ => return None,
    })
}

/// `order` is a key with an optional sign. One that is unknown means `name`.
pub(super) fn sort(paths: &mut [Vec<u8>], order: &[u8]) {
    let (is_reversed, key) = match order.trim_ascii_start() {
        [b'-', key @ ..] => (true, key),
        [b'+', key @ ..] | key => (false, key),
    };
    match key {
        b"nosort" => return,
        _ if locale::collates() => paths.sort_by(|a, b| locale::compare(a, b)),
        _ => paths.sort_unstable(),
    }
    let ranking = ranking(key);
    if let Some(rank) = ranking {
        paths.sort_by_cached_key(|path| rank(path));
    }
    if is_reversed && (ranking.is_some() || matches!(key, b"" | b"name")) {
        paths.reverse();
    }
}
