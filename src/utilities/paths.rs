//! `readlink` and `realpath`; `mkdir -p` and `rm -f` with nothing to do.

use super::call::{Call, Status, require};
use super::options::Options;
use crate::sys::{Errno, fs, ready_io};
use crate::text::{base_name, join};

/// In bytes of work, what a look at a path costs.
const LOOKUP: usize = 4096;

fn look_up(call: &mut Call, path: &[u8]) -> Option<Result<fs::Status, Errno>> {
    call.spend(LOOKUP)?;
    ready_io::link_status(path)
}

/// The absolute path without links. Its last part need exist only if
/// `must_exist` says so.
fn resolve(call: &mut Call, path: &[u8], must_exist: bool) -> Option<Vec<u8>> {
    require(!path.is_empty())?;
    let mut resolved = match path.starts_with(b"/") {
        true => Vec::new(),
        false => fs::current_directory().ok().filter(|it| it != b"/")?,
    };
    let mut rest = path.to_vec();
    loop {
        let end = rest.iter().position(|&byte| byte == b'/');
        let after = rest.split_off(end.unwrap_or(rest.len()));
        match &rest[..] {
            b"" => {}
            step @ (b"." | b"..") => {
                // The directory must be one that can be searched.
                look_up(call, &join!(resolved, "/", step))?.ok()?;
                if step == b".." {
                    let last = base_name(&resolved).len() + 1;
                    resolved.truncate(resolved.len().saturating_sub(last));
                }
            }
            step => {
                let next = join!(resolved, "/", step);
                match look_up(call, &next)? {
                    Ok(status) if status.format() == libc::S_IFLNK => {
                        rest = join!(ready_io::read_link(&next)?, after);
                        if rest.starts_with(b"/") {
                            resolved.clear();
                        }
                        continue;
                    }
                    Ok(status) if status.is_directory() => {}
                    Ok(_) => require(after.is_empty())?,
                    Err(Errno::ENOENT) if after.is_empty() && !must_exist => {}
                    Err(_) => return None,
                }
                resolved = next;
            }
        }
        match after.split_first() {
            Some((_, after)) => rest = after.to_vec(),
            None if resolved.is_empty() => return Some(join!("/")),
            None => return Some(resolved),
        }
    }
}

pub fn readlink(call: &mut Call) -> Option<Status> {
    let options = Options::parse(call.arguments, "ef")?;
    let [path] = options.operands[..] else {
        return None;
    };
    let target = match options.given.last() {
        Some(&(letter, _)) => resolve(call, path, letter == b'e')?,
        None => match look_up(call, path)? {
            Ok(status) if status.format() == libc::S_IFLNK => {
                ready_io::read_link(path)?
            }
            _ => return Some(1),
        },
    };
    call.print_line(&target);
    Some(0)
}

pub fn realpath(call: &mut Call) -> Option<Status> {
    let options = Options::parse(call.arguments, "e")?;
    require(!options.operands.is_empty())?;
    for path in &options.operands {
        let resolved = resolve(call, path, options.has(b'e'))?;
        call.print_line(&resolved);
    }
    Some(0)
}

pub fn mkdir(call: &mut Call) -> Option<Status> {
    let options = Options::parse(call.arguments, "p")?;
    require(options.has(b'p') && !options.operands.is_empty())?;
    for path in options.operands {
        require(look_up(call, path)?.is_ok_and(|it| it.is_directory()))?;
    }
    Some(0)
}

pub fn rm(call: &mut Call) -> Option<Status> {
    let options = Options::parse(call.arguments, "frR")?;
    require(options.has(b'f'))?;
    for path in options.operands {
        // It refuses `.` and `..` by name.
        require(!matches!(base_name(path), b"" | b"." | b".."))?;
        require(matches!(look_up(call, path)?, Err(Errno::ENOENT)))?;
    }
    Some(0)
}
