//! The function table.

use std::rc::Rc;

use crate::syntax::Name;
use crate::syntax::ast::Function;

use super::vars::Attributes;

#[derive(Clone)]
pub struct Definition {
    pub function: Rc<Function>,
    /// Exported, read-only or traced.
    pub attributes: Attributes,
}

#[derive(Clone)]
pub struct Functions {
    /// Shared, so that a subshell saves them at no cost.
    by_index: Rc<Vec<Option<Definition>>>,
    generation: u32,
}

impl Default for Functions {
    fn default() -> Self {
        // A memo that was never written has the stamp 0.
        Self {
            by_index: Rc::default(),
            generation: 1,
        }
    }
}

impl Functions {
    #[inline]
    pub fn get(&self, name: &Name) -> Option<&Definition> {
        self.by_index.get(name.index())?.as_ref()
    }

    pub fn find(&self, name: &[u8]) -> Option<&Definition> {
        self.get(&Name::existing(name)?)
    }

    /// A function that is defined again keeps its attributes.
    pub fn define(&mut self, function: Rc<Function>) {
        let index = function.name.index();
        let table = Rc::make_mut(&mut self.by_index);
        if index >= table.len() {
            table.resize(index + 1, None);
        }
        let attributes = table[index]
            .take()
            .map(|old| old.attributes)
            .unwrap_or_default();
        table[index] = Some(Definition {
            function,
            attributes,
        });
        self.note_change();
    }

    pub fn remove(&mut self, name: &Name) {
        Rc::make_mut(&mut self.by_index)
            .get_mut(name.index())
            .map(Option::take);
        self.note_change();
    }

    pub fn change_attributes(
        &mut self,
        name: &Name,
        added: Attributes,
        removed: Attributes,
    ) {
        if let Some(Some(definition)) =
            Rc::make_mut(&mut self.by_index).get_mut(name.index())
        {
            definition.attributes = (definition.attributes | added) - removed;
        }
        self.note_change();
    }

    pub fn iter(&self) -> impl Iterator<Item = &Definition> {
        self.by_index.iter().flatten()
    }

    pub fn sorted(&self) -> Vec<Definition> {
        let mut all: Vec<_> = self.iter().cloned().collect();
        all.sort_by(|a, b| a.function.name.bytes().cmp(&b.function.name));
        all
    }

    /// Changes whenever a command's name may have come to mean something else.
    #[inline]
    pub fn generation(&self) -> u32 {
        self.generation
    }

    /// Goes back to a copy; a generation is never used twice.
    #[inline]
    pub(super) fn restore(&mut self, saved: &Self) {
        if self.generation != saved.generation {
            self.by_index = saved.by_index.clone();
            self.note_change();
        }
    }

    pub fn note_change(&mut self) {
        self.generation = self.generation.wrapping_add(1).max(1);
    }
}
