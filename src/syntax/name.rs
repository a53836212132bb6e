//! Interned names, so that a variable or a function is an index away.

use std::fmt;
use std::ops::Deref;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::sys::{Lasting, lasting};

const FIRST_SWEEP: usize = 1024;

struct Interner {
    indexes: FxHashMap<Rc<[u8]>, u32>,
    free: Vec<u32>,
    sweep_at: usize,
}

thread_local! {
    /// It serves as an allocator: a name is made wherever text is at hand.
    static INTERNER: Lasting<Interner> = lasting(Interner {
        indexes: FxHashMap::with_capacity_and_hasher(200, FxBuildHasher),
        free: Vec::new(),
        sweep_at: FIRST_SWEEP,
    });
}

impl Interner {
    #[inline(always)]
    fn find(&self, text: &[u8]) -> Option<Name> {
        self.indexes.get_key_value(text).map(|(text, &index)| Name {
            text: text.clone(),
            index,
        })
    }

    fn add(&mut self, text: &[u8]) -> Name {
        if self.free.is_empty() && self.indexes.len() >= self.sweep_at {
            self.sweep();
        }
        let index = self.free.pop().unwrap_or(self.indexes.len() as u32);
        let text = Rc::<[u8]>::from(text);
        self.indexes.insert(text.clone(), index);
        Name { text, index }
    }

    /// Frees the names that nothing refers to any more.
    fn sweep(&mut self) {
        let unused = self
            .indexes
            .extract_if(|text, _| Rc::strong_count(text) == 1);
        self.free.extend(unused.map(|(_, index)| index));
        self.sweep_at = FIRST_SWEEP.max(self.indexes.len() * 2);
    }
}

/// A name with a small number that is its own while any copy of it lives.
/// A table indexed by that number must therefore keep a copy.
#[derive(Clone)]
pub struct Name {
    text: Rc<[u8]>,
    index: u32,
}

impl Name {
    pub fn new(text: impl AsRef<[u8]>) -> Self {
        let text = text.as_ref();
        INTERNER.with_borrow_mut(|interner| {
            interner.find(text).unwrap_or_else(|| interner.add(text))
        })
    }

    /// The name if it is in use, for a look-up that need not create it.
    pub fn existing(text: impl AsRef<[u8]>) -> Option<Self> {
        INTERNER.with_borrow(|interner| interner.find(text.as_ref()))
    }

    #[inline]
    pub fn index(&self) -> usize {
        self.index as usize
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.text
    }
}

impl Deref for Name {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.text
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}", self.text.escape_ascii())
    }
}
