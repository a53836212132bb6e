//! The undo log that lets a subshell run without a fork.

use super::{Bindings, Variables};
use crate::syntax::Name;

struct Entry {
    name: Name,
    bindings: Bindings,
    logged_for: u64,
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
            bindings: Bindings {
                visible: hidden.pop(),
                hidden,
            },
            logged_for: std::mem::replace(
                &mut slot.logged_for,
                self.journal.current,
            ),
        });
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
            && let Some(Entry {
                name,
                bindings,
                logged_for,
            }) = self.journal.entries.pop()
        {
            let slot = &mut self.slots[name.index()];
            (slot.bindings, slot.logged_for, slot.name) =
                (bindings, logged_for, Some(name.clone()));
            self.note_change(&name);
            self.release(&name);
        }
        self.journal.current = checkpoint.outer;
        self.journal.first_own_scope = checkpoint.outer_first_scope;
    }

    /// In a forked child nothing will be undone.
    pub(in crate::env) fn close_journal(&mut self) {
        self.journal.current = 0;
        self.journal.first_own_scope = 0;
    }
}
