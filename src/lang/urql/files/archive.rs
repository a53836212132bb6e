//! Reads the quest files of a zip archive into memory, trusting none of the
//! sizes that it states.

use std::cell::Cell;
use std::io::{self, BufReader, Read, Seek, SeekFrom};

use zip::ZipArchive;
use zip::result::ZipError;

use super::format::{Format, Refusal};

const MOST_UNPACKED: u64 = 16 << 20;

/// Bounds the work on a vast directory, or on entries that share their data.
const MOST_READ: u64 = 2 * MOST_UNPACKED;

pub struct Member {
    pub name: Vec<u8>,
    pub bytes: Vec<u8>,
}

pub struct Contents {
    /// In the order in which they are to be joined.
    pub quests: Vec<(Member, Format)>,
    pub manifest: Option<Member>,
}

pub fn read(reader: impl Read + Seek) -> Result<Contents, Refusal> {
    let budget = Cell::new(MOST_READ);
    let metered = Metered {
        inner: BufReader::new(reader),
        budget: &budget,
    };
    read_members(metered).map_err(|refusal| match budget.get() {
        0 => Refusal::TooLarge,
        _ => refusal,
    })
}

fn read_members(reader: impl Read + Seek) -> Result<Contents, Refusal> {
    let mut archive = ZipArchive::new(reader)?;
    let (mut quests, mut manifests) = (Vec::new(), Vec::new());
    let mut if_none = Refusal::NoQuest;
    for (index, name) in archive.file_names_raw().enumerate() {
        let base = name.rsplit(|byte| b"/\\".contains(byte)).next();
        let base = base.unwrap_or_default();
        match Format::of(base) {
            // macOS keeps a file's attributes under its name with this prefix.
            _ if base.starts_with(b"._") => {}
            Some(format @ (Format::Plain | Format::Scrambled)) => {
                let is_late = !base.starts_with(b"_");
                quests.push((is_late, index, name.to_vec(), format));
            }
            Some(Format::Encrypted) => if_none = Refusal::Encrypted,
            _ if base.eq_ignore_ascii_case(b"manifest.json") => {
                manifests.push((index, name.to_vec()));
            }
            _ => {}
        }
    }
    if quests.is_empty() {
        return Err(if_none);
    }
    quests.sort_by_key(|quest| quest.0);
    let mut room = MOST_UNPACKED;
    let mut unpack = |index, name| {
        let file = archive.by_index(index)?;
        if file.size() > room {
            return Err(Refusal::TooLarge);
        }
        let mut bytes = Vec::new();
        let read = file.take(room + 1).read_to_end(&mut bytes);
        let size = read.map_err(ZipError::from)? as u64;
        room = room.checked_sub(size).ok_or(Refusal::TooLarge)?;
        Ok(Member { name, bytes })
    };
    let quests = quests
        .into_iter()
        .map(|(_, index, name, format)| Ok((unpack(index, name)?, format)))
        .collect::<Result<_, Refusal>>()?;
    let outermost = manifests.into_iter().min_by_key(|it| it.1.len());
    let manifest = outermost.map(|it| unpack(it.0, it.1)).transpose()?;
    Ok(Contents { quests, manifest })
}

/// Fails once `budget` bytes have been read.
struct Metered<'b, R> {
    inner: R,
    budget: &'b Cell<u64>,
}

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.budget.get() == 0 {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let count = self.inner.read(buffer)?;
        self.budget.update(|left| left.saturating_sub(count as u64));
        Ok(count)
    }
}

impl<R: Seek> Seek for Metered<'_, R> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.inner.seek(position)
    }
}
