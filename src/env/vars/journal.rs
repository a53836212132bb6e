//! The undo log that lets a subshell run without a fork.

use super::assoc::SavedElement;
use super::{Attributes, Bindings, Key, Scalar, Value, Variable, Variables};
use crate::syntax::Name;

/// An array up to this size is saved whole.
const SMALL_ARRAY: usize = 16;

/// What a name had before a write.
enum Saved {
    /// All its bindings, and the checkpoint that they were last saved for.
    Bindings(Bindings, u64),
    /// One element of the array in a scope, and the array's attributes.
    Element(u32, Element, Attributes),
}

enum Element {
    Indexed(i64, Option<Scalar>),
    Assoc(SavedElement),
}

impl Element {
    fn put_back(self, value: &mut Value) {
        match (self, value) {
            (Self::Indexed(index, Some(old)), Value::Indexed(array)) => {
                *array.slot(index) = old
            }
            (Self::Indexed(index, None), Value::Indexed(array)) => {
                array.remove(index)
            }
            (Self::Assoc(saved), Value::Assoc(array)) => array.put_back(saved),
            _ => {}
        }
    }
}

struct Entry {
    name: Name,
    saved: Saved,
}

#[derive(Default)]
pub(super) struct Journal {
    entries: Vec<Entry>,
    /// The innermost open checkpoint, or 0.
    current: u64,
    issued: u64,
    /// Scopes from this depth up began after the checkpoint and end before it.
    first_own_scope: u32,
}

impl Journal {
    /// Whether a write to a binding in `scope` needs no new entry.
    #[inline]
    pub fn covers(&self, logged_for: u64, scope: u32) -> bool {
        scope >= self.first_own_scope || logged_for == self.current
    }
}

pub struct Checkpoint {
    length: usize,
    outer: u64,
    outer_first_scope: u32,
}

impl Variables {
    pub(super) fn log(&mut self, name: &Name, scope: u32) {
        let slot = &mut self.slots[name.index()];
        if self.journal.covers(slot.logged_for, scope) {
            return;
        }
        let all = slot.bindings.hidden.iter().chain(&slot.bindings.visible);
        let mut hidden: Vec<_> = all
            .filter(|variable| variable.scope < self.journal.first_own_scope)
            .cloned()
            .collect();
        self.journal.entries.push(Entry {
            name: name.clone(),
            saved: Saved::Bindings(
                Bindings {
                    visible: hidden.pop(),
                    hidden,
                },
                std::mem::replace(&mut slot.logged_for, self.journal.current),
            ),
        });
    }

    /// The visible binding, for a change to one element and to the attributes. A
    /// subshell saves only that much of a large array. The caller follows up with
    /// `Env::react`.
    pub fn entry_for_element(
        &mut self,
        name: &Name,
        key: &Key,
    ) -> &mut Variable {
        let Some(saved) = self.save_element(name, key) else {
            return self.entry(name);
        };
        self.journal.entries.push(Entry {
            name: name.clone(),
            saved,
        });
        self.note_change(name);
        self.slots[name.index()]
            .bindings
            .visible
            .get_or_insert_default()
    }

    fn save_element(&self, name: &Name, key: &Key) -> Option<Saved> {
        let variable = self.get(name)?;
        // Past this many entries, one copy of the array is the cheaper way.
        let most_entries = variable.value.count().saturating_sub(SMALL_ARRAY);
        if self
            .journal
            .covers(self.slots[name.index()].logged_for, variable.scope)
            || self.journal.entries.len() >= most_entries
        {
            return None;
        }
        let element = match (&variable.value, key) {
            (Value::Indexed(array), Key::Index(index @ 0..)) => {
                Element::Indexed(*index, array.get(*index).cloned())
            }
            (Value::Assoc(array), Key::Text(key)) => {
                Element::Assoc(array.save(key)?)
            }
            _ => return None,
        };
        Some(Saved::Element(variable.scope, element, variable.attributes))
    }

    pub(in crate::env) fn checkpoint(&mut self) -> Checkpoint {
        let journal = &mut self.journal;
        journal.issued += 1;
        Checkpoint {
            length: journal.entries.len(),
            outer: std::mem::replace(&mut journal.current, journal.issued),
            outer_first_scope: std::mem::replace(
                &mut journal.first_own_scope,
                self.scopes.len() as u32,
            ),
        }
    }

    pub(in crate::env) fn roll_back(&mut self, checkpoint: &Checkpoint) {
        while self.journal.entries.len() > checkpoint.length
            && let Some(Entry { name, saved }) = self.journal.entries.pop()
        {
            let slot = &mut self.slots[name.index()];
            match saved {
                Saved::Bindings(bindings, logged_for) => {
                    (slot.bindings, slot.logged_for, slot.name) =
                        (bindings, logged_for, Some(name.clone()))
                }
                Saved::Element(scope, element, attributes) => {
                    let variable = slot.bindings.entry(scope);
                    variable.attributes = attributes;
                    element.put_back(&mut variable.value);
                }
            }
            self.note_change(&name);
            self.release(&name);
        }
        self.journal.current = checkpoint.outer;
        self.journal.first_own_scope = checkpoint.outer_first_scope;
    }
}
