//! The file that all processes of a run put their counts in.
//!
//! Each appends its own records, which is cheap and leaves valid LCOV. The last
//! merges them into one for each source, and renames the result into place.
//! Writers hold a lock on the file, and no descriptor stays open in between.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::Path;

use super::lcov::{END_OF_RECORD, Report};
use crate::text::join;

pub fn as_path(bytes: &[u8]) -> &Path {
    Path::new(OsStr::from_bytes(bytes))
}

pub struct Tracefile {
    file: File,
    path: Vec<u8>,
    length: u64,
}

impl Tracefile {
    /// Waits until no other process has it.
    pub fn lock(path: &[u8], may_create: bool) -> io::Result<Self> {
        loop {
            let mut options = File::options();
            options.read(true).append(true).create(may_create);
            let file = options.open(as_path(path))?;
            while let Err(error) = file.lock() {
                if error.kind() != io::ErrorKind::Interrupted {
                    return Err(error);
                }
            }
            let status = file.metadata()?;
            if !status.is_file() {
                return Err(io::Error::other("not a regular file"));
            }
            // The holder before us may have put another file in its place.
            if fs::metadata(as_path(path))
                .is_ok_and(|it| it.ino() == status.ino())
            {
                let (path, length) = (path.to_vec(), status.len());
                return Ok(Self { file, path, length });
            }
        }
    }

    pub fn clear(&self) -> io::Result<()> {
        self.file.set_len(0)
    }

    /// Keeps a mistaken name from costing somebody a file.
    pub fn check_format(&self) -> io::Result<()> {
        let mut head = [0; 3];
        match self.file.read_at(&mut head, 0)? {
            0 => Ok(()),
            _ if matches!(&head, b"TN:" | b"SF:") => Ok(()),
            _ => Err(io::Error::other("not an LCOV file")),
        }
    }

    /// Whether no writer was killed halfway through a record.
    fn is_whole(&self) -> bool {
        let mut tail = [0; END_OF_RECORD.len()];
        let start = self.length.saturating_sub(tail.len() as u64);
        self.length == 0
            || self.file.read_exact_at(&mut tail, start).is_ok()
                && tail == END_OF_RECORD
    }

    pub fn append(mut self, report: Report) -> io::Result<()> {
        if !self.is_whole() {
            return self.merge(report);
        }
        self.file.write_all(&report.to_lcov()).inspect_err(|_| {
            let _ = self.file.set_len(self.length);
        })
    }

    /// Its counts and those of `report`. Sources that have been deleted, as a
    /// test's temporary scripts are, are left out: nothing could show them.
    pub fn sum(&mut self, mut report: Report) -> io::Result<Report> {
        self.check_format()?;
        let mut text = Vec::new();
        self.file.read_to_end(&mut text)?;
        report.read(&text);
        report.0.retain(|path, _| as_path(path).exists());
        Ok(report)
    }

    pub fn merge(mut self, report: Report) -> io::Result<()> {
        let text = self.sum(report)?.to_lcov();
        let draft = join!(self.path, ".merging");
        let draft = as_path(&draft);
        // A process that was killed may have left one.
        let _ = fs::remove_file(draft);
        let mut file = File::create_new(draft)?;
        file.write_all(&text)
            .and_then(|()| {
                file.set_permissions(self.file.metadata()?.permissions())
            })
            .and_then(|()| fs::rename(draft, as_path(&self.path)))
            .inspect_err(|_| drop(fs::remove_file(draft)))
    }
}
