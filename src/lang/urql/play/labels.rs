//! Finding a label by name.

use rustc_hash::FxHashMap;

use crate::lang::urql::load::{Content, Line};
use crate::lang::urql::text::NO_BREAK_SPACE;

#[derive(Clone, Copy)]
pub struct Label<'a> {
    /// As its definition spells it.
    pub name: &'a str,
    /// An index into the quest's lines.
    pub line: usize,
}

#[derive(Default)]
pub struct Labels<'a> {
    by_key: FxHashMap<String, Label<'a>>,
    in_order: Vec<Label<'a>>,
}

impl<'a> Labels<'a> {
    /// Of two with one name, the first counts.
    pub fn of(lines: &'a [Line]) -> Self {
        let mut labels = Self::default();
        for (line, Line { content, .. }) in lines.iter().enumerate() {
            if let Content::Label(name) = content {
                labels.by_key.entry(key_of(name)).or_insert_with(|| {
                    labels.in_order.push(Label { name, line });
                    Label { name, line }
                });
            }
        }
        labels
    }

    pub fn find(&self, name: &str) -> Option<Label<'a>> {
        self.by_key.get(&key_of(name)).copied()
    }

    pub fn in_order(&self) -> &[Label<'a>] {
        &self.in_order
    }
}

fn key_of(name: &str) -> String {
    match name.contains(NO_BREAK_SPACE) {
        true => name.replace(NO_BREAK_SPACE, " ").trim().to_lowercase(),
        false => name.to_lowercase(),
    }
}
