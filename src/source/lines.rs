//! Handing out a script a line at a time.

use super::decode::{self, LineCleaner};
use crate::sys::private_fd::PrivateFd;
use crate::sys::read_line::{self, Stop};
use crate::sys::{Errno, bytes, fd, signal};

#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum ReadError {
    /// The command being read is to be dropped, as after Ctrl-C.
    #[error("interrupted")]
    Interrupted,
    #[error("error reading input file: {}", .0.desc())]
    Failed(Errno),
}

pub trait Lines {
    /// Appends the next line with its newline, or nothing at the end.
    fn read_line(&mut self, out: &mut Vec<u8>) -> Result<(), ReadError>;

    /// Whether it is known, without waiting, that nothing but blanks is left.
    fn is_exhausted(&self) -> bool {
        false
    }
}

fn first_line(text: &[u8]) -> &[u8] {
    bytes::find(b'\n', text).map_or(text, |end| &text[..=end])
}

/// Text that is used as it is: the argument of `eval`, `trap` or `-c`.
pub struct TextLines<'a>(pub &'a [u8]);

impl Lines for TextLines<'_> {
    fn read_line(&mut self, out: &mut Vec<u8>) -> Result<(), ReadError> {
        let line = first_line(self.0);
        out.extend_from_slice(line);
        self.0 = &self.0[line.len()..];
        Ok(())
    }

    fn is_exhausted(&self) -> bool {
        self.0.trim_ascii_start().is_empty()
    }
}

/// A script file that nobody else reads, so it may be read ahead.
#[derive(Default)]
pub struct FileLines {
    file: Option<PrivateFd>,
    block: Vec<u8>,
    taken: usize,
    cleaner: LineCleaner,
    /// Once known, whether the block has neither a NUL nor a carriage return.
    is_block_clean: Option<bool>,
}

impl FileLines {
    const BLOCK: usize = 16 * 1024;

    /// Reads from `file` as the script runs.
    pub fn open(file: PrivateFd) -> Result<Self, Errno> {
        let mut block = Vec::new();
        fd::read_some(file.number(), &mut block, Self::BLOCK)?;
        if decode::is_utf16(&block) {
            fd::read_to_end(file.number(), &mut block)?;
            return Ok(Self::whole(block));
        }
        Ok(Self {
            file: Some(file),
            block,
            ..Self::default()
        })
    }

    /// A file that has been read already.
    pub fn whole(mut block: Vec<u8>) -> Self {
        if decode::is_utf16(&block) {
            block = decode::without_mark(&block).into_owned();
        }
        Self {
            block,
            ..Self::default()
        }
    }

    fn is_block_clean(&mut self) -> bool {
        let lacks = |byte| bytes::find(byte, &self.block).is_none();
        *self
            .is_block_clean
            .get_or_insert_with(|| lacks(0) && lacks(b'\r'))
    }

    pub fn is_binary(&self) -> bool {
        decode::is_binary(&self.block)
    }

    /// The more lenient test that bash applies for `source`.
    pub fn has_many_nuls(&self) -> bool {
        bytes::find_all(0, &self.block).nth(256).is_some()
    }
}

impl Lines for FileLines {
    fn read_line(&mut self, out: &mut Vec<u8>) -> Result<(), ReadError> {
        if let Some(mut line) = self.cleaner.next_pending() {
            out.append(&mut line);
            return Ok(());
        }
        let start = out.len();
        // The first line sets the cleaner's rules.
        let mut is_clean = !self.cleaner.is_at_start();
        loop {
            is_clean = is_clean && self.is_block_clean();
            let piece = first_line(&self.block[self.taken..]);
            out.extend_from_slice(piece);
            self.taken += piece.len();
            let Some(file) =
                self.file.as_ref().filter(|_| !piece.ends_with(b"\n"))
            else {
                break;
            };
            self.block.clear();
            self.is_block_clean = None;
            self.taken = 0;
            match fd::read_some(file.number(), &mut self.block, Self::BLOCK) {
                Ok(0) => break,
                Ok(_) => {}
                Err(error) => go_on_after(error)?,
            }
        }
        if !is_clean {
            self.cleaner.clean(out, start);
        }
        Ok(())
    }
}

fn go_on_after(error: Errno) -> Result<(), ReadError> {
    match error {
        Errno::EINTR if signal::pending_fatal().is_some() => {
            Err(ReadError::Interrupted)
        }
        Errno::EINTR => Ok(()),
        _ => Err(ReadError::Failed(error)),
    }
}

/// Standard input, which the script's commands read too.
#[derive(Default)]
pub struct StdinLines {
    cleaner: LineCleaner,
    /// UTF-16 cannot be shared with commands, so it is read whole.
    decoded: Option<FileLines>,
}

impl Lines for StdinLines {
    fn read_line(&mut self, out: &mut Vec<u8>) -> Result<(), ReadError> {
        if let Some(decoded) = &mut self.decoded {
            return decoded.read_line(out);
        }
        if let Some(mut line) = self.cleaner.next_pending() {
            out.append(&mut line);
            return Ok(());
        }
        let start = out.len();
        loop {
            match read_line::read_until(fd::STDIN, Some(b'\n'), usize::MAX, out)
            {
                Ok(Stop::Delimiter) => break out.push(b'\n'),
                Ok(_) | Err(Errno::EBADF) => break,
                Err(error) => go_on_after(error)?,
            }
        }
        if self.cleaner.is_at_start() && decode::is_utf16(&out[start..]) {
            let mut whole = out.split_off(start);
            fd::read_to_end(fd::STDIN, &mut whole)
                .map_err(ReadError::Failed)?;
            return self.decoded.insert(FileLines::whole(whole)).read_line(out);
        }
        self.cleaner.clean(out, start);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read_from_file(text: &[u8]) -> Vec<u8> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        let path = file.path().as_os_str().as_encoded_bytes();
        let opened =
            PrivateFd::open(path, nix::fcntl::OFlag::O_RDONLY).unwrap();
        let (mut lines, mut out) =
            (FileLines::open(opened).unwrap(), Vec::new());
        loop {
            let length = out.len();
            lines.read_line(&mut out).unwrap();
            if out.len() == length {
                return out;
            }
        }
    }

    #[test]
    fn passing_over_clean_blocks_gives_what_cleaning_each_line_does() {
        for first in [&b":\n"[..], b":\r\n"] {
            for dirt in [&b"\0"[..], b"\r\n"] {
                // The dirt lies on each side of a block's end, in a line across it.
                for at in FileLines::BLOCK - 4..FileLines::BLOCK + 4 {
                    let mut text = first.to_vec();
                    text.extend(b"echo a\n".repeat(2000));
                    text.resize(at, b'x');
                    text.extend(
                        [dirt, b"echo bc\n".repeat(5000).as_slice()].concat(),
                    );
                    let (mut cleaner, mut plain) =
                        (LineCleaner::default(), Vec::new());
                    for line in text.split_inclusive(|&byte| byte == b'\n') {
                        let start = plain.len();
                        plain.extend(line);
                        cleaner.clean(&mut plain, start);
                    }
                    assert!(
                        read_from_file(&text) == plain,
                        "{first:?} {dirt:?} {at}"
                    );
                }
            }
        }
    }
}
