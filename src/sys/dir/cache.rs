//! The listings of directories that are read again and again.
//!
//! Adding, removing or renaming an entry sets a directory's change time, which
//! no program can set back. A listing is kept only where that time proves it
//! current, and only from the second reading on.

use std::rc::Rc;

use nix::sys::statfs::{self, FsType};
use nix::time::{ClockId, clock_gettime};
use rustc_hash::FxHashMap;

use super::EntryKind;
use crate::sys::fd::{self, Fd};
use crate::sys::{Lasting, fs};

/// In bytes. Past it, everything is forgotten.
const BUDGET: usize = 256 * 1024;
const COST_OF_NOTE: usize = 128;

/// Those whose every change passes through this kernel.
const LOCAL_FILE_SYSTEMS: [FsType; 4] = [
    statfs::EXT4_SUPER_MAGIC,
    statfs::BTRFS_SUPER_MAGIC,
    statfs::TMPFS_MAGIC,
    FsType(libc::XFS_SUPER_MAGIC as _),
];

/// A directory between two changes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Version {
    file: (libc::dev_t, libc::ino_t),
    /// Seconds and nanoseconds.
    changed: (i64, i64),
}

#[derive(Default)]
pub struct Listing {
    names: Vec<u8>,
    /// The length of each name, and what it is.
    entries: Vec<(u16, EntryKind)>,
}

impl Listing {
    /// Stops growing once it is too large to be kept.
    pub fn add(&mut self, name: &[u8], kind: EntryKind) {
        if self.cost() <= BUDGET {
            self.names.extend_from_slice(name);
            self.entries.push((name.len() as u16, kind));
        }
    }

    pub fn for_each(&self, mut visit: impl FnMut(&[u8], EntryKind)) {
        let mut rest = &self.names[..];
        for &(length, kind) in &self.entries {
            let name;
            (name, rest) = rest.split_at(length.into());
            visit(name, kind);
        }
    }

    fn cost(&self) -> usize {
        self.names.len() + size_of_val(&self.entries[..])
    }
}

pub enum Answer {
    Known(Rc<Listing>),
    /// Read the directory, and [`keep`] the listing.
    Wanted(Version),
    Unknown,
}

#[derive(Default)]
struct Cache {
    seen: FxHashMap<Version, Option<Rc<Listing>>>,
    spent: usize,
}

thread_local! {
    static CACHE: Lasting<Cache> = Lasting::default();
}

fn note(version: Version, listing: Option<Rc<Listing>>) {
    let cost = COST_OF_NOTE + listing.as_deref().map_or(0, Listing::cost);
    CACHE.with_borrow_mut(|cache| {
        if cache.spent + cost > BUDGET {
            cache.seen.clear();
            cache.spent = 0;
        }
        cache.spent += cost;
        cache.seen.insert(version, listing);
    });
}

pub fn ask(directory: Fd) -> Answer {
    let Ok(fs::Status(status)) = fs::status_of(directory) else {
        return Answer::Unknown;
    };
    let version = Version {
        file: (status.st_dev, status.st_ino),
        changed: (status.st_ctime, status.st_ctime_nsec),
    };
    match CACHE.with_borrow(|cache| cache.seen.get(&version).cloned()) {
        Some(Some(listing)) => Answer::Known(listing),
        Some(None) if is_past(version) && shows_changes(directory) => {
            Answer::Wanted(version)
        }
        Some(None) => Answer::Unknown,
        None => {
            note(version, None);
            Answer::Unknown
        }
    }
}

pub fn keep(version: Version, mut listing: Listing) {
    if listing.cost() <= BUDGET {
        listing.names.shrink_to_fit();
        listing.entries.shrink_to_fit();
        note(version, Some(Rc::new(listing)));
    }
}

/// Whether the next change is sure to get another time. The kernel takes it
/// from the coarse clock, and some disks keep only whole seconds.
fn is_past(Version { changed, .. }: Version) -> bool {
    changed.1 != 0
        && clock_gettime(ClockId::CLOCK_REALTIME_COARSE)
            .is_ok_and(|now| changed < (now.tv_sec(), now.tv_nsec()))
}

fn shows_changes(directory: Fd) -> bool {
    // The names of such a directory change when its key comes or goes.
    const ENCRYPTED: libc::c_int = 0x800;
    let mut flags: libc::c_int = 0;
    // SAFETY: the kernel writes one `int`.
    unsafe { libc::ioctl(directory, libc::FS_IOC_GETFLAGS, &raw mut flags) };
    flags & ENCRYPTED == 0
        && fd::borrow(directory)
            .and_then(statfs::fstatfs)
            .is_ok_and(|system| {
                LOCAL_FILE_SYSTEMS.contains(&system.filesystem_type())
            })
}
