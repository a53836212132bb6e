//! What `complete` has recorded.

use std::rc::Rc;

use crate::env::vars::bash_hash;

/// The names under which `-D`, `-E` and `-I` are kept. No word has a NUL.
pub const DEFAULT: &[u8] = b"\0-D";
pub const EMPTY_LINE: &[u8] = b"\0-E";
pub const FIRST_WORD: &[u8] = b"\0-I";

bitflags::bitflags! {
    /// The values of `-o`, in the order in which they are listed.
    #[derive(Clone, Copy, Default, PartialEq)]
    pub struct CompletionOptions: u16 {
        const BASHDEFAULT = 1;
        const DEFAULT = 1 << 1;
        const DIRNAMES = 1 << 2;
        const FILENAMES = 1 << 3;
        const FULLQUOTE = 1 << 4;
        const NOQUOTE = 1 << 5;
        const NOSORT = 1 << 6;
        const NOSPACE = 1 << 7;
        const PLUSDIRS = 1 << 8;
    }
}

/// The values of `-A`, in the order in which their words are generated.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Action {
    Alias,
    ArrayVariable,
    Binding,
    Builtin,
    Disabled,
    Enabled,
    Export,
    Function,
    HelpTopic,
    Hostname,
    Job,
    Keyword,
    Running,
    SetOption,
    ShoptOption,
    Signal,
    Stopped,
    Variable,
    Command,
    File,
    User,
    Group,
    Service,
    Directory,
}

/// How the arguments of one command are completed.
#[derive(Clone, Default)]
pub struct Specification {
    pub settings: CompletionOptions,
    /// Sorted, each once.
    pub actions: Vec<Action>,
    pub glob: Option<Vec<u8>>,
    pub words: Option<Vec<u8>>,
    pub prefix: Option<Vec<u8>>,
    pub suffix: Option<Vec<u8>>,
    pub filter: Option<Vec<u8>>,
    pub command: Option<Vec<u8>>,
    pub function: Option<Vec<u8>>,
}

/// The completion that Tab has started, which `compopt` may adjust.
pub struct Running {
    pub command: Vec<u8>,
    /// As it was typed, with any opening quote.
    pub word: Vec<u8>,
    pub settings: CompletionOptions,
}

#[derive(Default)]
pub struct Completions {
    /// Oldest first.
    entries: Vec<(Vec<u8>, Rc<Specification>)>,
    pub running: Option<Running>,
    /// Tab has looked for the system's bash-completion.
    pub has_sought_package: bool,
}

impl Completions {
    pub fn get(&self, name: &[u8]) -> Option<&Rc<Specification>> {
        let entry = self.entries.iter().find(|entry| entry.0 == name)?;
        Some(&entry.1)
    }

    pub fn set(&mut self, name: &[u8], specification: Rc<Specification>) {
        match self.entries.iter_mut().find(|entry| entry.0 == name) {
            Some(entry) => entry.1 = specification,
            None => self.entries.push((name.to_vec(), specification)),
        }
    }

    /// Says whether there was one.
    pub fn remove(&mut self, name: &[u8]) -> bool {
        let count = self.entries.len();
        self.entries.retain(|entry| entry.0 != name);
        self.entries.len() < count
    }

    pub fn clear(&mut self) {
        self.entries.clear();
    }

    /// In the order in which bash lists them.
    pub fn listed(&self) -> Vec<(Vec<u8>, Rc<Specification>)> {
        const BUCKETS: usize = 512;
        let mut entries: Vec<_> = self.entries.iter().rev().cloned().collect();
        entries.sort_by_cached_key(|(name, _)| {
            let key = match &name[..] {
                DEFAULT => &b"_DefaultCmD_"[..],
                EMPTY_LINE => b"_EmptycmD_",
                FIRST_WORD => b"_InitialWorD_",
                name => name,
            };
            bash_hash(key) % BUCKETS
        });
        entries
    }
}
