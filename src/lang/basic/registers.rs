//! Register names, which become slots when a line is parsed.

use rustc_hash::FxHashMap;

pub type Slot = usize;

#[derive(Clone, Default)]
pub struct Names(FxHashMap<Vec<u8>, Slot>);

impl Names {
    pub fn slot_of(&mut self, name: &[u8]) -> Slot {
        let next = self.0.len();
        *self.0.entry(name.to_ascii_lowercase()).or_insert(next)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// In lower case, indexed by slot.
    pub fn list(&self) -> Vec<&str> {
        let mut names = vec![""; self.count()];
        for (name, &slot) in &self.0 {
            names[slot] = str::from_utf8(name).unwrap_or_default();
        }
        names
    }
}

/// The values of a run. Only finite ones are stored, so NaN can mean "unset".
#[derive(Default)]
pub struct Registers(Vec<f64>);

impl Registers {
    pub fn make_room_for(&mut self, names: &Names) {
        self.0.resize(names.count(), f64::NAN);
    }

    pub fn get(&self, slot: Slot) -> Option<f64> {
        Some(self.0[slot]).filter(|value| !value.is_nan())
    }

    pub fn set(&mut self, slot: Slot, value: f64) {
        self.0[slot] = value;
    }
}
