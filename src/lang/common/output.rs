//! Standard output, which knows whether its last line is finished.

use crate::sys::{self, fd};

const BLOCK: usize = 16 * 1024;

/// Buffered, unless it is a terminal.
pub struct Output {
    waiting: Vec<u8>,
    is_terminal: bool,
    is_mid_line: bool,
    /// The start of the unfinished line, on a terminal only.
    row: Vec<u8>,
}

impl Output {
    pub fn new() -> Self {
        Self {
            waiting: Vec::new(),
            is_terminal: fd::is_terminal(fd::STDOUT),
            is_mid_line: false,
            row: Vec::new(),
        }
    }

    pub fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    pub fn is_flushed(&self) -> bool {
        self.waiting.is_empty()
    }

    pub fn row(&self) -> &[u8] {
        &self.row
    }

    pub fn write(&mut self, text: &[u8]) -> sys::Result<()> {
        let Some(&last) = text.last() else {
            return Ok(());
        };
        self.is_mid_line = last != b'\n';
        self.waiting.extend_from_slice(text);
        if self.is_terminal {
            self.extend_row(text);
        } else if self.waiting.len() < BLOCK {
            return Ok(());
        }
        self.flush()
    }

    fn extend_row(&mut self, mut text: &[u8]) {
        if let Some(end) = memchr::memrchr(b'\n', text) {
            self.row.clear();
            text = &text[end + 1..];
        }
        if self.row.len() < BLOCK {
            self.row.extend_from_slice(text);
        }
    }

    /// Queues an escape sequence, which takes no room on the line.
    pub fn steer(&mut self, sequence: &str) {
        self.waiting.extend_from_slice(sequence.as_bytes());
    }

    pub fn finish_line(&mut self) -> sys::Result<()> {
        self.write(if self.is_mid_line { b"\n" } else { b"" })
    }

    /// Notes that something else has put the cursor at the start of a line.
    pub fn note_fresh_line(&mut self) {
        self.is_mid_line = false;
        self.row.clear();
    }

    /// Keeps a message off an unfinished line of the screen, without adding
    /// to standard output.
    pub fn make_room_for_message(&mut self) {
        if self.is_terminal && self.is_mid_line && fd::is_terminal(fd::STDERR) {
            let _ = fd::write_all(fd::STDERR, b"\n");
            self.note_fresh_line();
        }
    }

    /// What could not be written is dropped.
    pub fn flush(&mut self) -> sys::Result<()> {
        let result = fd::write_all(fd::STDOUT, &self.waiting);
        self.waiting.clear();
        result
    }
}
