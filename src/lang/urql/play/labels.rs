//! Finding a label by name.

use rustc_hash::FxHashMap;

use crate::lang::urql::load::{Content, Line};

#[derive(Clone, Copy)]
pub struct Label<'a> {
    /// As its definition spells it.
    pub name: &'a str,
    /// An index into the quest's lines.
    pub line: usize,
}

pub struct Labels<'a>(FxHashMap<String, Label<'a>>);

impl<'a> Labels<'a> {
    /// Of two with one name, the first counts.
    pub fn of(lines: &'a [Line]) -> Self {
        let mut labels = FxHashMap::default();
        for (line, Line { content, .. }) in lines.iter().enumerate() {
            if let Content::Label(name) = content {
                labels
                    .entry(name.to_lowercase())
                    .or_insert(Label { name, line });
            }
        }
        Self(labels)
    }

    pub fn find(&self, name: &str) -> Option<Label<'a>> {
        self.0.get(&name.to_lowercase()).copied()
    }
}
