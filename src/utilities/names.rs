//! `basename` and `dirname`.

use super::call::{Call, Status, require};
use super::options::Options;
use crate::text::base_name;

/// Without the slashes at its end, but for the one of the root.
fn trim_slashes(mut path: &[u8]) -> &[u8] {
    while let [rest @ .., b'/'] = path
        && !rest.is_empty()
    {
        path = rest;
    }
    path
}

pub fn basename(call: &mut Call) -> Option<Status> {
    let options = Options::parse(call.arguments, "+as:")?;
    let (paths, suffix) = match &options.operands[..] {
        [] => return None,
        paths if !options.given.is_empty() => (paths, options.single(b's')?),
        [path, suffix] => (std::slice::from_ref(path), Some(*suffix)),
        paths @ [_] => (paths, None),
        _ => return None,
    };
    for path in paths {
        let name = match trim_slashes(path) {
            b"/" => b"/",
            path => base_name(path),
        };
        let stem = suffix.and_then(|suffix| name.strip_suffix(suffix));
        call.print_line(stem.filter(|it| !it.is_empty()).unwrap_or(name));
    }
    Some(0)
}

pub fn dirname(call: &mut Call) -> Option<Status> {
    let paths = Options::parse(call.arguments, "")?.operands;
    require(!paths.is_empty())?;
    for path in paths.into_iter().map(trim_slashes) {
        call.print_line(match &path[..path.len() - base_name(path).len()] {
            b"" => b".",
            directory => trim_slashes(directory),
        });
    }
    Some(0)
}
