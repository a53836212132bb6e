//! What the keys do at the prompt: readline's bindings and variables, and the
//! compspecs that Tab follows.
//!
//! `bind`, `complete` and an inputrc write here, and the prompt reads. Start at
//! [`Keys`].

pub mod compspec;
pub mod function;
pub mod inputrc;
mod memory;
pub mod notation;

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Bound;
use std::rc::Rc;

use crate::text::number;
use function::Function;
pub use memory::EditorMemory;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Keymap {
    #[default]
    Emacs,
    ViInsert,
    ViCommand,
}

#[derive(Clone, PartialEq)]
pub enum Binding {
    Function(Function),
    /// Keys to press in its place.
    Macro(Rc<[u8]>),
    /// `bind -x`
    Command(Rc<[u8]>),
}

/// Keys that terminals send in two ways; the editor knows them by the second.
const SPELLINGS: [(&[u8], &[u8]); 8] = [
    (b"\x1bOA", b"\x1b[A"),
    (b"\x1bOB", b"\x1b[B"),
    (b"\x1bOC", b"\x1b[C"),
    (b"\x1bOD", b"\x1b[D"),
    (b"\x1bOH", b"\x1b[H"),
    (b"\x1bOF", b"\x1b[F"),
    (b"\x1b[1~", b"\x1b[H"),
    (b"\x1b[4~", b"\x1b[F"),
];

#[derive(Clone, Default)]
pub struct Keys {
    maps: [BTreeMap<Vec<u8>, Binding>; 3],
    /// The variables of an inputrc file.
    pub settings: BTreeMap<String, Vec<u8>>,
    /// The variables that the user has set, be it to their defaults.
    pub chosen: BTreeSet<String>,
}

impl Keys {
    pub fn map(&self, keymap: Keymap) -> &BTreeMap<Vec<u8>, Binding> {
        &self.maps[keymap as usize]
    }

    /// Binds a key, or with `None` frees it.
    pub fn set(
        &mut self,
        keymap: Keymap,
        keys: &[u8],
        binding: Option<Binding>,
    ) {
        let other = SPELLINGS.iter().find(|it| it.0 == keys).map(|it| it.1);
        let map = &mut self.maps[keymap as usize];
        for keys in other.into_iter().chain([keys]).filter(|it| !it.is_empty())
        {
            match &binding {
                Some(binding) => map.insert(keys.to_vec(), binding.clone()),
                None => map.remove(keys),
            };
        }
    }

    /// Whether a longer sequence starts with these keys.
    pub fn is_prefix(&self, keymap: Keymap, keys: &[u8]) -> bool {
        let after = (Bound::Excluded(keys), Bound::Unbounded);
        let next = self.map(keymap).range::<[u8], _>(after).next();
        next.is_some_and(|next| next.0.starts_with(keys))
    }

    pub fn setting(&self, name: &str) -> &[u8] {
        self.settings.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.setting(name) == b"on"
    }

    /// Whether two bytes of a name are the same to completion.
    pub fn letter_test(&self) -> impl Fn(&u8, &u8) -> bool + use<> {
        let ignores_case = self.is_on("completion-ignore-case");
        let maps_case = self.is_on("completion-map-case");
        move |a, b| {
            let are_dashes = b"-_".contains(a) && b"-_".contains(b);
            a == b
                || ignores_case
                    && (a.eq_ignore_ascii_case(b) || maps_case && are_dashes)
        }
    }

    /// `None` for a number that is not positive, which means no limit.
    pub fn limit(&self, name: &str) -> Option<usize> {
        number::parse_digits(self.setting(name)).filter(|&limit| limit > 0)
    }
}
