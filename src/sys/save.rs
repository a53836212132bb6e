//! Writing a file so that a failure leaves its old contents whole.

use std::ffi::OsStr;
use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{FileExt, MetadataExt, OpenOptionsExt, fchown};
use std::path::Path;

use super::{fd, user};

/// Creates or replaces a file, keeping its links, owner and permissions.
pub fn save(name: &[u8], contents: &[u8]) -> io::Result<()> {
    let path = Path::new(OsStr::from_bytes(name));
    let mut file = match File::options().write(true).open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            return create(path, contents);
        }
        opened => opened?,
    };
    let old = file.metadata()?;
    if is_standard_output(name) {
        return Ok(fd::write_all(fd::STDOUT, contents)?);
    }
    if !old.is_file() {
        return file.write_all(contents);
    }
    // Renaming would part a file from its other names, and needs rights in
    // the directory that writing does not.
    if old.nlink() == 1 {
        match replace(&fs::canonicalize(path)?, &old, contents) {
            Err(error) if error.kind() == ErrorKind::PermissionDenied => {}
            result => return result,
        }
    }
    overwrite(&file, &fs::read(path)?, contents)
}

fn is_standard_output(name: &[u8]) -> bool {
    matches!(
        (crate::sys::fs::status(name), crate::sys::fs::status_of(fd::STDOUT)),
        (Ok(file), Ok(output)) if file.is_same_file(&output)
    )
}

fn create(path: &Path, contents: &[u8]) -> io::Result<()> {
    File::create(path)?.write_all(contents).inspect_err(|_| {
        let _ = fs::canonicalize(path).and_then(fs::remove_file);
    })
}

fn replace(path: &Path, old: &Metadata, contents: &[u8]) -> io::Result<()> {
    let draft = path.with_file_name(format!(".save-{:08x}", user::random()));
    let mut file = File::options()
        .write(true)
        .create_new(true)
        .mode(0o600)
        .open(&draft)?;
    fchown(&file, Some(old.uid()), Some(old.gid()))
        .and_then(|()| file.write_all(contents))
        .and_then(|()| file.set_permissions(old.permissions()))
        .and_then(|()| file.sync_all())
        .and_then(|()| fs::rename(&draft, path))
        .inspect_err(|_| drop(fs::remove_file(&draft)))
}

/// The old bytes' room is not given up before the end, so they fit back in.
fn overwrite(file: &File, old: &[u8], new: &[u8]) -> io::Result<()> {
    let result = file.write_all_at(new, 0);
    if result.is_err() {
        let _ = file.write_all_at(old, 0);
    }
    let length = if result.is_ok() { new.len() } else { old.len() };
    result.and(file.set_len(length as u64))
}
