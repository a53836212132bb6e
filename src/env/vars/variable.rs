//! A value with its attributes, and how it is printed.

use super::{Scalar, Value};
use crate::text::{append, join, quote};

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq)]
    pub struct Attributes: u16 {
        const INTEGER = 1;
        const NAMEREF = 1 << 1;
        const READONLY = 1 << 2;
        const TRACE = 1 << 3;
        const EXPORT = 1 << 4;
        const CAPITALIZE = 1 << 5;
        const LOWER = 1 << 6;
        const UPPER = 1 << 7;
        /// The shell computes the value whenever it is read.
        const DYNAMIC = 1 << 8;
        /// An array that was declared and never assigned to.
        const UNASSIGNED = 1 << 9;
        /// The text is already in the case that is declared.
        const RECASED = 1 << 10;
        /// A local that took the place of an assignment before the call.
        const FROM_TEMPORARY = 1 << 11;
        const CASES = Self::CAPITALIZE.bits() | Self::LOWER.bits() | Self::UPPER.bits();
    }
}

/// The options of `declare`, in the order of their bits.
const LETTERS: &[u8] = b"inrtxclu";

impl Attributes {
    pub fn of_letter(letter: u8) -> Option<Self> {
        LETTERS
            .iter()
            .position(|&known| known == letter)
            .map(|bit| Self::from_bits_retain(1 << bit))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Variable {
    pub value: Value,
    pub attributes: Attributes,
    /// The depth of the scope that it belongs to; 0 is global.
    pub(super) scope: u32,
}

impl Variable {
    #[inline]
    pub fn has(&self, attributes: Attributes) -> bool {
        self.attributes.intersects(attributes)
    }

    #[inline]
    pub fn is_dynamic(&self) -> bool {
        self.has(Attributes::DYNAMIC)
    }

    pub fn scope(&self) -> u32 {
        self.scope
    }

    /// Whether it has been given a value, if only an empty list.
    pub fn is_assigned(&self) -> bool {
        !matches!(self.value, Value::Unset) && !self.has(Attributes::UNASSIGNED)
    }

    pub fn set_first(&mut self, value: Scalar) {
        self.attributes -= Attributes::UNASSIGNED;
        *self.value.slot(None) = value;
    }

    pub fn set_value(&mut self, value: Value) {
        self.attributes -= Attributes::UNASSIGNED;
        self.value = value;
    }

    /// Its attributes as options of `declare`.
    pub fn letters(&self) -> Vec<u8> {
        let kind = self
            .value
            .is_array()
            .then(|| if self.value.is_assoc() { b'A' } else { b'a' });
        let is_set = |letter: &u8| {
            Attributes::of_letter(*letter)
                .is_some_and(|attribute| self.has(attribute))
        };
        kind.into_iter()
            .chain(LETTERS.iter().copied().filter(is_set))
            .collect()
    }

    /// `declare -x name="value"`
    pub fn declaration(&self, name: &[u8]) -> Vec<u8> {
        let letters = Some(self.letters())
            .filter(|letters| !letters.is_empty())
            .unwrap_or(join!("-"));
        join!(
            "declare -",
            letters,
            " ",
            self.assignment(name, quote::double)
        )
    }

    /// `name=value`, with a scalar quoted as given.
    pub fn assignment(
        &self,
        name: &[u8],
        quote_scalar: fn(&[u8]) -> Vec<u8>,
    ) -> Vec<u8> {
        match &self.value {
            _ if !self.is_assigned() => name.to_vec(),
            Value::Scalar(scalar) => {
                join!(name, "=", quote_scalar(&scalar.text()))
            }
            array => {
                let mut out = join!(name, "=(");
                for (key, value) in array.entries() {
                    append!(
                        &mut out,
                        "[",
                        quoted_key(&key),
                        "]=",
                        quote::double(&value.text()),
                        " "
                    );
                }
                out.pop_if(|last| *last == b' ' && !array.is_assoc());
                out.push(b')');
                out
            }
        }
    }
}

pub fn quoted_key(key: &[u8]) -> Vec<u8> {
    if key == b"@" || quote::has_special(key) {
        quote::double(key)
    } else {
        quote::if_unprintable(key)
    }
}
