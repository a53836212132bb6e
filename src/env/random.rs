//! `$RANDOM`: the same sequence as bash's for the same seed.

use crate::sys::user;

#[derive(Clone, Copy, Default)]
pub(super) struct Random {
    /// `None` until a number is wanted.
    state: Option<u32>,
    last: u16,
}

impl Random {
    pub fn seeded(seed: i64) -> Self {
        Self {
            state: Some(seed as u32),
            last: 0,
        }
    }

    /// The Park-Miller generator, folded to 15 bits, never repeating a number.
    /// Up to bash 5.0 the high bits were dropped instead.
    pub fn draw(&mut self, is_folded: bool) -> u16 {
        let mut state = self.state.unwrap_or_else(user::random);
        let previous = self.last;
        while self.last == previous {
            let seed = if state == 0 { 123_459_876 } else { state };
            state = (u64::from(seed) * 16_807 % 0x7fff_ffff) as u32;
            let high = if is_folded { state >> 16 } else { 0 };
            self.last = (high ^ state) as u16 & 0x7fff;
        }
        self.state = Some(state);
        self.last
    }
}
