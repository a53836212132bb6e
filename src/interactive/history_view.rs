//! The commands that the editor can bring back.

use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::history::notes::{Fingerprint, Note, Notes, saved_lines};
use crate::history::{Entries, History};
use crate::text::append;

#[derive(Default)]
pub struct HistoryView {
    /// bash's history, if the shell started without any of its own.
    borrowed: Rc<Entries>,
    own: Rc<Entries>,
    /// What `history` lists the first of our own as.
    first_number: usize,
    notes: Rc<Notes>,
    /// The entries that were typed otherwise than they are kept. `None` is for
    /// a further line of the entry before, which the file has parted from it.
    typed: OnceCell<FxHashMap<usize, Option<Vec<u8>>>>,
}

impl HistoryView {
    pub fn new(
        history: &History,
        borrowed: Rc<Entries>,
        notes: Rc<Notes>,
    ) -> Self {
        Self {
            borrowed,
            own: history.shared(),
            first_number: history.number_of(0),
            notes,
            typed: OnceCell::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.borrowed.len() + self.own.len()
    }

    pub fn index_of(&self, number: usize) -> Option<usize> {
        let index =
            self.borrowed.len() + number.checked_sub(self.first_number)?;
        Some(index).filter(|&index| index < self.len())
    }

    /// The entries as `history` lists them, the latest first.
    pub fn latest_first(&self) -> impl Iterator<Item = &[u8]> {
        self.borrowed
            .iter()
            .chain(&*self.own)
            .rev()
            .map(|it| &*it.text)
    }

    /// Reads the notes now, so that no key has to wait for them.
    pub fn prepare(&self) {
        self.notes.all();
    }

    /// The note on an entry of one line.
    pub fn note_on(&self, entry: &[u8]) -> Option<&Note> {
        self.notes.all().get(&Fingerprint::of(entry))
    }

    /// A command as it was typed; `None` where no command starts.
    pub fn get(&self, index: usize) -> Option<&[u8]> {
        let Some(index) = index.checked_sub(self.borrowed.len()) else {
            return Some(&self.borrowed[index].text);
        };
        let typed = self.typed.get_or_init(|| self.find_typed());
        match typed.get(&index) {
            Some(typed) => typed.as_deref(),
            None => Some(&self.own.get(index)?.text),
        }
    }

    fn find_typed(&self) -> FxHashMap<usize, Option<Vec<u8>>> {
        let mut by_first_line = FxHashMap::<_, Vec<_>>::default();
        for (&entry, note) in self.notes.all() {
            if let Some(layout) = &note.layout {
                by_first_line
                    .entry(layout.first_line)
                    .or_default()
                    .push((entry, layout));
            }
        }
        let lengths: FxHashSet<_> =
            by_first_line.keys().map(|it| it.length()).collect();
        let mut typed = FxHashMap::default();
        if lengths.is_empty() {
            return typed;
        }
        for (index, entry) in self.own.iter().enumerate() {
            let text = &entry.text;
            let first =
                &text[..memchr::memchr(b'\n', text).unwrap_or(text.len())];
            if !lengths.contains(&first.len()) || typed.contains_key(&index) {
                continue;
            }
            let layouts = by_first_line.get(&Fingerprint::of(first));
            let found =
                layouts.into_iter().flatten().find_map(|(whole, layout)| {
                    let (text, end) = self.joined(index, *whole)?;
                    Some((layout.apply(&text)?, end))
                });
            if let Some((text, end)) = found {
                typed.insert(index, Some(text));
                typed.extend((index + 1..end).map(|index| (index, None)));
            }
        }
        typed
    }

    /// The entries from `start` on that together are `whole`, and where they end.
    fn joined(
        &self,
        start: usize,
        whole: Fingerprint,
    ) -> Option<(Vec<u8>, usize)> {
        let (mut text, mut end) = (Vec::new(), start);
        while text.len() <= whole.length() {
            saved_lines(&self.own.get(end)?.text)
                .for_each(|line| append!(&mut text, line, "\n"));
            end += 1;
        }
        text.pop();
        (Fingerprint::of(&text) == whole).then_some((text, end))
    }
}
