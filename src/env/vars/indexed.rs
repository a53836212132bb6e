//! Indexed arrays: a vector while they are dense enough, and then a tree.

use std::collections::BTreeMap;

use super::Scalar;

#[derive(Clone, Debug)]
pub enum IndexedArray {
    /// The last slot is never empty.
    Dense {
        slots: Vec<Option<Scalar>>,
        count: usize,
        /// No slot before this one is in use.
        first: usize,
    },
    Sparse(BTreeMap<i64, Scalar>),
}

impl Default for IndexedArray {
    fn default() -> Self {
        Self::Dense {
            slots: Vec::new(),
            count: 0,
            first: 0,
        }
    }
}

impl FromIterator<Scalar> for IndexedArray {
    fn from_iter<I: IntoIterator<Item = Scalar>>(items: I) -> Self {
        let slots: Vec<_> = items.into_iter().map(Some).collect();
        Self::Dense {
            count: slots.len(),
            first: 0,
            slots,
        }
    }
}

impl IndexedArray {
    pub fn count(&self) -> usize {
        match self {
            Self::Dense { count, .. } => *count,
            Self::Sparse(map) => map.len(),
        }
    }

    pub fn end(&self) -> i64 {
        match self {
            Self::Dense { slots, .. } => slots.len() as i64,
            Self::Sparse(map) => map
                .last_key_value()
                .map_or(0, |(last, _)| last.saturating_add(1)),
        }
    }

    #[inline]
    pub fn get(&self, index: i64) -> Option<&Scalar> {
        match self {
            Self::Dense { slots, .. } => slots.get(index as usize)?.as_ref(),
            Self::Sparse(map) => map.get(&index),
        }
    }

    #[inline]
    pub fn slot(&mut self, index: i64) -> &mut Scalar {
        let at = index as usize;
        if let Self::Dense { slots, count, .. } = self
            && at > slots.len()
            && at > *count * 4 + 256
        {
            self.make_sparse();
        }
        match self {
            Self::Sparse(map) => map.entry(index).or_default(),
            Self::Dense {
                slots,
                count,
                first,
            } => {
                *first = at.min(*first);
                if at >= slots.len() {
                    slots.resize_with(at + 1, || None);
                }
                *count += usize::from(slots[at].is_none());
                slots[at].get_or_insert_default()
            }
        }
    }

    pub fn remove(&mut self, index: i64) {
        match self {
            Self::Sparse(map) => drop(map.remove(&index)),
            Self::Dense {
                slots,
                count,
                first,
            } => {
                let length = slots.len();
                *count -= usize::from(
                    slots
                        .get_mut(index as usize)
                        .and_then(Option::take)
                        .is_some(),
                );
                while slots.pop_if(|last| last.is_none()).is_some() {}
                *first += slots
                    .iter()
                    .skip(*first)
                    .take_while(|slot| slot.is_none())
                    .count();
                // A queue that is emptied from the front must not keep its
                // past, nor a far index fill and drop the gap at each use.
                if slots.len() > *count * 8 + 512 || length > slots.len() + 512
                {
                    self.make_sparse();
                }
            }
        }
    }

    #[cold]
    fn make_sparse(&mut self) {
        if let Self::Dense { slots, .. } = std::mem::take(self) {
            *self = Self::Sparse(
                (0..)
                    .zip(slots)
                    .filter_map(|(index, slot)| Some((index, slot?)))
                    .collect(),
            );
        }
    }

    /// The elements from index `start` up.
    pub fn starting_at(
        &self,
        start: i64,
    ) -> impl Iterator<Item = (i64, &Scalar)> {
        let start = match self {
            Self::Dense { first, .. } => start.max(*first as i64),
            Self::Sparse(_) => start,
        };
        let (slots, map) = match self {
            Self::Dense { slots, .. } => {
                (slots.get(start as usize..).unwrap_or_default(), None)
            }
            Self::Sparse(map) => (&[][..], Some(map.range(start..))),
        };
        let dense =
            slots.iter().enumerate().filter_map(move |(offset, slot)| {
                Some((start + offset as i64, slot.as_ref()?))
            });
        dense.chain(
            map.into_iter()
                .flatten()
                .map(|(index, value)| (*index, value)),
        )
    }
}
