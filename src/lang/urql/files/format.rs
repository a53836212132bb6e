//! The kinds of quest file, and why one may be refused.

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Plain,
    /// `.qs1`
    Scrambled,
    /// `.qs2` and `.qs3`
    Encrypted,
    Archive,
}

impl Format {
    /// By the extension, in any case.
    pub fn of(name: &[u8]) -> Option<Self> {
        match &name.last_chunk::<4>()?.to_ascii_lowercase()[..] {
            b".qst" => Some(Self::Plain),
            b".qs1" => Some(Self::Scrambled),
            b".qs2" | b".qs3" => Some(Self::Encrypted),
            b".qsz" | b".zip" => Some(Self::Archive),
            _ => None,
        }
    }
}

#[derive(Debug, thiserror::Error)]
pub enum Refusal {
    #[error("encrypted quests (.qs2 and .qs3) are not supported")]
    Encrypted,
    #[error("the archive has no .qst or .qs1 file")]
    NoQuest,
    #[error("the archive is too large: the limit is 16 MiB of quest text")]
    TooLarge,
    #[error("cannot read the archive: {0}")]
    Unreadable(#[from] zip::result::ZipError),
}
