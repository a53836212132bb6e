//! Associative arrays. Scripts come to depend on the order in which bash lists
//! keys, so that order is worked out when they are listed.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::Scalar;

const FIRST_BUCKETS: usize = 1024;

#[derive(Clone, Debug)]
pub struct AssocArray {
    /// With each value its age: within a bucket bash lists the newest first.
    entries: FxHashMap<Box<[u8]>, (i64, Scalar)>,
    clock: i64,
    /// How many bash would have.
    buckets: usize,
}

impl Default for AssocArray {
    fn default() -> Self {
        Self::with_buckets(FIRST_BUCKETS)
    }
}

/// A key, and its age and value if it had them.
pub(super) struct SavedElement(Box<[u8]>, Option<(i64, Scalar)>);

/// The hash of bash's tables: FNV-1 over C's `char`, which has a sign on x86-64
/// and none on arm64.
pub fn bash_hash(key: &[u8]) -> usize {
    key.iter().fold(2_166_136_261_u32, |hash, &byte| {
        hash.wrapping_mul(16_777_619) ^ byte as libc::c_char as u32
    }) as usize
}

impl AssocArray {
    pub fn with_buckets(buckets: usize) -> Self {
        Self {
            entries: FxHashMap::default(),
            clock: 0,
            buckets,
        }
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn get(&self, key: &[u8]) -> Option<&Scalar> {
        self.entries.get(key).map(|entry| &entry.1)
    }

    pub fn buckets(&self) -> usize {
        self.buckets
    }

    pub fn slot(&mut self, key: &[u8]) -> &mut Scalar {
        if self.entries.len() >= self.buckets() * 2
            && !self.entries.contains_key(key)
        {
            // Moving a bucket's entries reverses them.
            self.buckets *= 4;
            self.entries
                .values_mut()
                .for_each(|entry| entry.0 = -entry.0);
        }
        self.clock += 1;
        &mut self
            .entries
            .entry(key.into())
            .or_insert((self.clock, Scalar::default()))
            .1
    }

    /// `None` if a write could change the order of the other elements.
    pub(super) fn save(&self, key: &[u8]) -> Option<SavedElement> {
        (self.entries.len() < self.buckets() * 2)
            .then(|| SavedElement(key.into(), self.entries.get(key).cloned()))
    }

    pub(super) fn put_back(&mut self, SavedElement(key, old): SavedElement) {
        match old {
            Some(old) => self.entries.insert(key, old),
            None => self.entries.remove(&key),
        };
    }

    pub fn remove(&mut self, key: &[u8]) {
        self.entries.remove(key);
    }

    pub fn entries(&self) -> impl Iterator<Item = (&[u8], &Scalar)> {
        let rank = |key, age| (bash_hash(key) % self.buckets(), Reverse(age));
        let mut listed: Vec<_> = self
            .entries
            .iter()
            .map(|(key, (age, value))| (rank(key, *age), &**key, value))
            .collect();
        listed.sort_unstable_by_key(|entry| entry.0);
        listed.into_iter().map(|(_, key, value)| (key, value))
    }
}
