//! Lists of expanded words, and the reuse of their memory.

use std::ops::{Deref, DerefMut};
use std::rc::Rc;

pub type Field = Vec<u8>;

/// A list that keeps the buffers of the fields it has dropped.
#[derive(Clone, Debug, Default)]
pub struct Fields {
    buffers: Vec<Field>,
    start: usize,
    end: usize,
}

impl Fields {
    /// Adds an empty field.
    #[inline]
    pub fn add(&mut self) -> &mut Field {
        if self.end == self.buffers.len() {
            self.buffers.push(Field::new());
        }
        let field = &mut self.buffers[self.end];
        self.end += 1;
        field.clear();
        field
    }

    #[inline]
    pub fn push(&mut self, text: &[u8]) {
        self.add().extend_from_slice(text);
    }

    /// Drops the first `count` fields in constant time.
    pub fn shift(&mut self, count: usize) {
        self.start = self.end.min(self.start + count);
    }

    pub fn truncate(&mut self, length: usize) {
        self.end = self.end.min(self.start + length);
    }

    pub fn into_vec(mut self) -> Vec<Field> {
        self.buffers.truncate(self.end);
        self.buffers.drain(..self.start);
        self.buffers
    }
}

impl Deref for Fields {
    type Target = [Field];

    #[inline]
    fn deref(&self) -> &[Field] {
        &self.buffers[self.start..self.end]
    }
}

impl DerefMut for Fields {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Field] {
        &mut self.buffers[self.start..self.end]
    }
}

impl<T: Into<Field>> FromIterator<T> for Fields {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let buffers: Vec<Field> = items.into_iter().map(Into::into).collect();
        Self {
            start: 0,
            end: buffers.len(),
            buffers,
        }
    }
}

/// Spare lists and buffers. Large ones are not kept.
#[derive(Default)]
pub struct Pool {
    lists: Vec<Fields>,
    buffers: Vec<Field>,
}

impl Pool {
    const LONGEST_LIST: usize = 32;
    const LARGEST_BUFFER: usize = 4096;
    const MOST_SPARES: usize = 64;

    #[inline]
    pub fn fields(&mut self) -> Fields {
        self.lists.pop().unwrap_or_default()
    }

    #[inline]
    pub fn recycle_fields(&mut self, mut fields: Fields) {
        let is_small = fields.buffers.len() <= Self::LONGEST_LIST
            && fields.buffers[..fields.end]
                .iter()
                .all(|field| field.capacity() <= Self::LARGEST_BUFFER);
        if is_small && self.lists.len() < Self::MOST_SPARES {
            (fields.start, fields.end) = (0, 0);
            self.lists.push(fields);
        }
    }

    #[inline]
    pub fn recycle_shared(&mut self, fields: Rc<Fields>) {
        if let Some(fields) = Rc::into_inner(fields) {
            self.recycle_fields(fields);
        }
    }

    #[inline]
    pub fn buffer(&mut self) -> Field {
        self.buffers.pop().unwrap_or_default()
    }

    #[inline]
    pub fn recycle(&mut self, mut buffer: Field) {
        if (1..=Self::LARGEST_BUFFER).contains(&buffer.capacity())
            && self.buffers.len() < Self::MOST_SPARES
        {
            buffer.clear();
            self.buffers.push(buffer);
        }
    }
}
