//! `uname` and `id`.

use std::os::unix::ffi::OsStrExt;

use nix::unistd::{getegid, geteuid};

use super::call::{Call, Status, require};
use super::options::Options;
use crate::text::append;

pub fn uname(call: &mut Call) -> Option<Status> {
    let options = Options::parse(call.arguments, "snrvm")?;
    require(options.operands.is_empty())?;
    let names = nix::sys::utsname::uname().ok()?;
    // Under an emulator or a personality, a program may be told another.
    require(names.machine() == std::env::consts::ARCH)?;
    let fields = [
        (b's', names.sysname()),
        (b'n', names.nodename()),
        (b'r', names.release()),
        (b'v', names.version()),
        (b'm', names.machine()),
    ];
    let is_wanted = |letter| match options.given.is_empty() {
        true => letter == b's',
        false => options.has(letter),
    };
    let wanted = fields.iter().filter(|field| is_wanted(field.0));
    let wanted: Vec<_> = wanted.map(|field| field.1.as_bytes()).collect();
    call.print_line(&wanted.join(&b' '));
    Some(0)
}

pub fn id(call: &mut Call) -> Option<Status> {
    let number = match call.arguments {
        [option] if option == b"-u" => geteuid().as_raw(),
        [option] if option == b"-g" => getegid().as_raw(),
        _ => return None,
    };
    append!(&mut call.output, number, "\n");
    Some(0)
}
