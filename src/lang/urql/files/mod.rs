//! Takes the file that was named, and gives a quest's decoded `Source` and the
//! dialect that its manifest asks for. Start at `open`.

mod archive;
mod encoding;
mod format;
mod manifest;

use std::ffi::OsStr;
use std::fs::File;
use std::io::{Cursor, Read, Seek};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

pub use manifest::Manifest;

use super::source::Source;
use super::text::without_end_mark;
use crate::diagnostic;
use crate::env::Status;
use crate::lang::common::{self, LOAD_ERROR};
use crate::request::Request;
use crate::source::Script;
use crate::text::join;
use format::{Format, Refusal};

pub struct Files {
    pub source: Source,
    pub manifest: Option<Manifest>,
}

/// A failure has been reported when its status comes back.
pub fn open(request: &Request) -> Result<Files, Status> {
    let Script::File(name) = request.script else {
        return read_whole(request);
    };
    let path = Path::new(OsStr::from_bytes(name));
    // An archive is mostly pictures and music, which need not be read at all.
    let mut files = if Format::of(name) == Some(Format::Archive)
        && path.is_file()
        && let Ok(file) = File::open(path)
    {
        unpack(name, file).map_err(|refusal| refuse(name, &refusal))?
    } else {
        read_whole(request)?
    };
    files.manifest = files.manifest.or_else(|| Manifest::beside(path));
    Ok(files)
}

fn read_whole(request: &Request) -> Result<Files, Status> {
    let file = common::read_program(request)?;
    let format = match file.bytes.starts_with(b"PK\x03\x04") {
        true => Format::Archive,
        false => Format::of(file.name).unwrap_or(Format::Plain),
    };
    match format {
        Format::Archive => unpack(file.name, Cursor::new(file.bytes)),
        Format::Encrypted => Err(Refusal::Encrypted),
        Format::Plain | Format::Scrambled => {
            let mut source = Source::default();
            let text = encoding::decode(&file.bytes, format);
            source.append(file.name.to_vec(), &text);
            Ok(Files {
                source,
                manifest: None,
            })
        }
    }
    .map_err(|refusal| refuse(file.name, &refusal))
}

fn unpack(name: &[u8], reader: impl Read + Seek) -> Result<Files, Refusal> {
    let contents = archive::read(reader)?;
    // Names in an archive are a stranger's, and may hold escape sequences.
    let path_of = |member: &archive::Member| {
        let inner = encoding::decode(&member.name, Format::Plain);
        join!(name, "/", inner.replace(char::is_control, "?").as_bytes())
    };
    let mut source = Source::default();
    for (member, format) in &contents.quests {
        let text = encoding::decode(&member.bytes, *format);
        source.append(path_of(member), without_end_mark(&text));
    }
    let manifest = contents
        .manifest
        .map(|member| Manifest::parse(&path_of(&member), &member.bytes));
    Ok(Files { source, manifest })
}

fn refuse(name: &[u8], refusal: &Refusal) -> Status {
    let message = join!(name, ": ", refusal.to_string().as_bytes(), "\n");
    diagnostic::write(&message);
    LOAD_ERROR
}
