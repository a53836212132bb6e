//! The way out to standard error, and whether a person is reading there.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::printable::printable;
use crate::sys::fd;

static IS_FORCED: AtomicBool = AtomicBool::new(false);

/// Explains even when standard error is no terminal.
pub fn force_explanations() {
    IS_FORCED.store(true, Relaxed);
}

/// Whether messages get more than their first line.
pub fn is_explained() -> bool {
    IS_FORCED.load(Relaxed) || fd::is_terminal(fd::STDERR)
}

/// Whether `NO_COLOR` is set.
pub fn is_color_refused() -> bool {
    std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
}

pub(super) fn has_colors() -> bool {
    !is_color_refused()
        && std::env::var_os("TERM").is_some_and(|kind| kind != "dumb")
        && fd::is_terminal(fd::STDERR)
}

/// Prints whole lines of a message. What they quote cannot steer a terminal.
/// A caller that has variables hides their secrets first.
pub fn write(lines: &[u8]) {
    let is_harmful =
        |byte: &u8| byte.is_ascii_control() && !b"\t\n".contains(byte);
    if lines.iter().any(is_harmful) && fd::is_terminal(fd::STDERR) {
        let lines: Vec<_> =
            lines.split(|&byte| byte == b'\n').map(printable).collect();
        return emit(lines.join("\n").as_bytes());
    }
    emit(lines);
}

/// The one place where the text of a message leaves the process.
pub(super) fn emit(text: &[u8]) {
    // There is nowhere left to say that this failed.
    let _ = fd::write_all(fd::STDERR, text);
}
