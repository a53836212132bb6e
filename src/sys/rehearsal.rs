//! While commands are only being tried out, nothing may be written. An attempt
//! spoils the rehearsal, whose results are then thrown away.

use std::cell::Cell;

#[derive(Clone, Copy, PartialEq)]
enum State {
    Off,
    Running,
    Spoiled,
}

thread_local! {
    static STATE: Cell<State> = const { Cell::new(State::Off) };
}

#[inline(always)]
pub fn is_on() -> bool {
    STATE.get() != State::Off
}

pub fn is_spoiled() -> bool {
    STATE.get() == State::Spoiled
}

/// Says whether the caller must hold back from having an effect.
#[inline(always)]
pub fn forbids_effect() -> bool {
    if is_on() {
        STATE.set(State::Spoiled);
    }
    is_on()
}

/// What `step` gives, unless it tried to have an effect.
pub fn run<T>(step: impl FnOnce() -> T) -> Option<T> {
    STATE.set(State::Running);
    let result = step();
    (STATE.replace(State::Off) == State::Running).then_some(result)
}
