//! The variable table. Each name has a slot with the binding that is visible
//! and those that it hides, so a look-up never walks the scopes. Every write
//! goes through [`Variables::touch`], which keeps the undo log and notes what
//! the rest of the shell must react to.
//!
//! Takes names, and gives variables. Start at [`Variables::get`] and
//! [`Variables::entry`], then `scopes`.

mod assoc;
mod indexed;
mod journal;
mod nameref;
mod scalar;
mod scopes;
mod value;
mod variable;

use std::cell::OnceCell;

use smallvec::SmallVec;

use crate::diagnostic::Mask;
use crate::syntax::Name;
use crate::text::char_index::CharIndex;
pub use assoc::{AssocArray, bash_hash};
pub use indexed::IndexedArray;
pub use journal::Checkpoint;
pub use nameref::{LONGEST_CHAIN, Resolved, split_reference};
pub use scalar::{Scalar, Text};
pub use scopes::ScopeKind;
pub use value::{Key, Value};
pub use variable::{Attributes, Variable, quoted_key};

bitflags::bitflags! {
    /// The groups of variables that the shell watches.
    #[derive(Clone, Copy, Default, PartialEq)]
    pub struct Watch: u32 {
        const IFS = 1;
        const PATH = 1 << 1;
        const LOCALE = 1 << 2;
        const RANDOM = 1 << 3;
        const SECONDS = 1 << 4;
        const OPTIND = 1 << 5;
        const POSIX = 1 << 6;
        const GLOBIGNORE = 1 << 7;
        const ARGV0 = 1 << 8;
        const ALIASES = 1 << 9;
        const COMMANDS = 1 << 10;
        const DIRSTACK = 1 << 11;
        const SUBSHELL = 1 << 12;
        const IGNOREEOF = 1 << 13;
        const XTRACEFD = 1 << 14;
        const COMPAT = 1 << 15;
        const HISTFILESIZE = 1 << 16;
        const PS1 = 1 << 24;
        /// `SHELL_MASK`, and the variables that it covers.
        const SECRET = 1 << 25;
    }
}

#[derive(Clone, Default)]
struct Bindings {
    visible: Option<Variable>,
    /// The outermost first.
    hidden: Vec<Variable>,
}

type IndexedElement = (Option<Key>, CharIndex);

#[derive(Default)]
struct Slot {
    bindings: Bindings,
    /// Held while there is a binding, so that the index stays this name's.
    name: Option<Name>,
    watch: Watch,
    /// The checkpoint for which the undo log has this slot's old state.
    logged_for: u64,
    /// For the value or one element, until the next write.
    characters: OnceCell<Box<IndexedElement>>,
}

pub struct Variables {
    slots: Vec<Slot>,
    scopes: Vec<(ScopeKind, SmallVec<[Name; 2]>)>,
    journal: journal::Journal,
    changed: Watch,
    /// Slots written since the environment for programs was last built, or
    /// `None` if there were too many to list.
    written: Option<SmallVec<[u32; 16]>>,
    /// The values that `SHELL_MASK` keeps out of messages and traces.
    pub mask: Mask,
}

impl Variables {
    pub(super) fn new() -> Self {
        Self {
            slots: Vec::with_capacity(128),
            scopes: vec![(ScopeKind::Global, SmallVec::new())],
            journal: journal::Journal::default(),
            changed: Watch::empty(),
            written: None,
            mask: Mask::default(),
        }
    }

    /// The visible binding as it is stored; see also `Env::variable`.
    #[inline]
    pub fn get(&self, name: &Name) -> Option<&Variable> {
        self.slots.get(name.index())?.bindings.visible.as_ref()
    }

    /// The value of a scalar that reading involves nothing else for.
    #[inline]
    pub fn plain(&self, name: &Name) -> Option<&Scalar> {
        match self.get(name)? {
            variable @ Variable {
                value: Value::Scalar(scalar),
                ..
            } if !variable.has(Attributes::NAMEREF | Attributes::DYNAMIC) => {
                Some(scalar)
            }
            _ => None,
        }
    }

    /// The value of a variable that writing involves nothing else for.
    #[inline]
    pub fn plain_mut(&mut self, name: &Name) -> Option<&mut Value> {
        let slot = self.slots.get_mut(name.index())?;
        let variable = slot.bindings.visible.as_mut()?;
        let is_plain = variable.attributes.is_empty()
            && slot.watch.is_empty()
            && slot.characters.get().is_none()
            && self.journal.covers(slot.logged_for, variable.scope);
        is_plain.then_some(&mut variable.value)
    }

    /// The index of a value's characters. Of an array, only the element that
    /// is first asked about has one.
    pub fn characters(
        &self,
        name: &Name,
        key: Option<&Key>,
    ) -> Option<&CharIndex> {
        let slot = self.slots.get(name.index())?;
        let indexed = slot
            .characters
            .get_or_init(|| Box::new((key.cloned(), CharIndex::default())));
        (indexed.0.as_ref() == key).then_some(&indexed.1)
    }

    /// Appends to a text that has an index, which stays valid; says whether it
    /// has. This is for what [`Self::plain_mut`] refuses only for that index.
    pub fn append_to_indexed(&mut self, name: &Name, more: &[u8]) -> bool {
        let Some(index) = self.slot(name).characters.take() else {
            return false;
        };
        let Some(Value::Scalar(text)) = self.plain_mut(name) else {
            return false;
        };
        text.append(more);
        self.slot(name).characters = index.into();
        true
    }

    fn slot(&mut self, name: &Name) -> &mut Slot {
        if name.index() >= self.slots.len() {
            self.slots.resize_with(name.index() + 1, Slot::default);
        }
        &mut self.slots[name.index()]
    }

    pub fn watch(&mut self, name: &Name, watch: Watch) {
        let slot = self.slot(name);
        slot.watch = watch;
        slot.name = Some(name.clone());
    }

    pub(super) fn add_watch(&mut self, name: &Name, watch: Watch) {
        self.slot(name).watch |= watch;
    }

    /// Every binding, hidden or not, of the names that are watched that way.
    pub(super) fn watched(
        &self,
        watch: Watch,
    ) -> impl Iterator<Item = (&Name, &Variable)> {
        let slots =
            self.slots.iter().filter(move |it| it.watch.contains(watch));
        slots.flat_map(|Slot { name, bindings, .. }| {
            name.iter()
                .cycle()
                .zip(bindings.visible.iter().chain(&bindings.hidden))
        })
    }

    /// Prepares for a change to the binding in `scope`.
    fn touch(&mut self, name: &Name, scope: u32) -> &mut Bindings {
        let slot = self.slot(name);
        if slot.name.is_none() {
            slot.name = Some(name.clone());
            if self.mask.covers(name) {
                self.slot(name).watch |= Watch::SECRET;
            }
        }
        self.log(name, scope);
        let earlier = self.changed;
        self.note_change(name);
        if self.changed != earlier
            && self
                .scopes
                .get(scope as usize)
                .is_some_and(|it| it.0 == ScopeKind::ProgramEnvironment)
        {
            self.changed &= earlier | Watch::PATH | Watch::LOCALE | Watch::IFS;
        }
        &mut self.slots[name.index()].bindings
    }

    fn note_change(&mut self, name: &Name) {
        const MOST_LISTED: usize = 16;
        self.changed |= self.slots[name.index()].watch;
        self.slots[name.index()].characters.take();
        let index = name.index() as u32;
        match &mut self.written {
            Some(written) if written.contains(&index) => {}
            Some(written) if written.len() < MOST_LISTED => written.push(index),
            written => *written = None,
        }
    }

    /// Lets go of the name of a slot that has become empty.
    fn release(&mut self, name: &Name) {
        let slot = &mut self.slots[name.index()];
        if slot.bindings.visible.is_none() && slot.watch.is_empty() {
            slot.name = None;
        }
    }

    /// The visible binding, made as an unset global if there is none. The
    /// caller follows up with `Env::react`.
    pub fn entry(&mut self, name: &Name) -> &mut Variable {
        let scope = self.get(name).map_or(0, Variable::scope);
        self.touch(name, scope).visible.get_or_insert_default()
    }

    /// Updates a computed variable, which is no change to what a script set.
    pub(super) fn set_computed(&mut self, name: &Name, value: Value) {
        let changed = self.changed;
        self.entry(name).value = value;
        self.changed = changed;
    }

    #[inline]
    pub(super) fn take_changes(&mut self) -> Watch {
        std::mem::take(&mut self.changed)
    }

    pub(super) fn written(&self) -> Option<&[u32]> {
        self.written.as_deref()
    }

    pub(super) fn clear_written(&mut self) {
        self.written = Some(SmallVec::new());
    }

    /// What a program sees of the name with this index: the innermost binding
    /// that is exported and has a value.
    pub(super) fn exported(&self, index: usize) -> Option<(&Name, &Variable)> {
        let slot = self.slots.get(index)?;
        let mut bindings = slot
            .bindings
            .visible
            .iter()
            .chain(slot.bindings.hidden.iter().rev());
        let variable = bindings.find(|variable| {
            variable.has(Attributes::EXPORT)
                && (variable.is_assigned() || variable.is_dynamic())
        })?;
        Some((slot.name.as_ref()?, variable))
    }

    pub(super) fn slot_count(&self) -> usize {
        self.slots.len()
    }

    /// The names that have a binding, sorted.
    pub fn names(&self) -> Vec<Name> {
        let bound = self
            .slots
            .iter()
            .filter(|slot| slot.bindings.visible.is_some());
        let mut names: Vec<Name> =
            bound.filter_map(|slot| slot.name.clone()).collect();
        names.sort_unstable_by(|a, b| a.bytes().cmp(b));
        names
    }
}
