//! What `trap` has set, and the signal dispositions that follow from it.

use std::collections::BTreeMap;
use std::rc::Rc;

use crate::sys::signal::{self, Disposition, Signal};
use crate::text::number;

/// A signal's number, or one of the four constants below.
pub type Event = i32;

pub const EXIT: Event = 0;
pub const DEBUG: Event = signal::HIGHEST + 1;
pub const ERR: Event = signal::HIGHEST + 2;
pub const RETURN: Event = signal::HIGHEST + 3;

const PSEUDO: [(Event, &str); 4] = [
    (EXIT, "EXIT"),
    (DEBUG, "DEBUG"),
    (ERR, "ERR"),
    (RETURN, "RETURN"),
];

/// The signals that are caught only so that an EXIT trap runs before they kill.
const ENDING: [Signal; 17] = [
    libc::SIGILL,
    libc::SIGTRAP,
    libc::SIGABRT,
    libc::SIGBUS,
    libc::SIGFPE,
    libc::SIGSEGV,
    libc::SIGSYS,
    libc::SIGHUP,
    libc::SIGINT,
    libc::SIGPIPE,
    libc::SIGALRM,
    libc::SIGTERM,
    libc::SIGXCPU,
    libc::SIGXFSZ,
    libc::SIGVTALRM,
    libc::SIGUSR1,
    libc::SIGUSR2,
];

pub fn event_named(text: &[u8]) -> Option<Event> {
    if let Some(number) = number::parse(text) {
        return Event::try_from(number)
            .ok()
            .filter(|number| (0..=signal::HIGHEST).contains(number));
    }
    let pseudo = PSEUDO
        .iter()
        .find(|known| known.1.as_bytes().eq_ignore_ascii_case(text));
    pseudo
        .map(|known| known.0)
        .or_else(|| signal::by_name(text))
}

/// The name without `SIG`.
pub fn event_name(event: Event) -> String {
    let pseudo = PSEUDO
        .iter()
        .find(|known| known.0 == event)
        .map(|known| known.1.to_owned());
    pseudo
        .or_else(|| signal::name(event))
        .unwrap_or_else(|| event.to_string())
}

pub fn is_signal(event: Event) -> bool {
    (1..=signal::HIGHEST).contains(&event)
}

#[derive(Default)]
pub struct Traps {
    /// An empty action ignores the signal. A subshell keeps its parent's
    /// actions, disarmed, so that `$(trap)` can list them.
    actions: Rc<BTreeMap<Event, Rc<[u8]>>>,
    armed: u128,
    /// The signals that `trap` named before EXIT had its trap. As in bash, once
    /// reset they end the shell without it, so that a handler which cleans up
    /// and sends its signal again does not clean up twice.
    set_before_exit: u128,
    /// What the shell does with a signal that has no trap, if not the default.
    own: Vec<(Signal, Disposition)>,
}

impl Traps {
    #[inline]
    pub fn is_armed(&self, event: Event) -> bool {
        self.armed & 1 << event != 0
    }

    #[inline]
    pub fn any_armed(&self) -> bool {
        self.armed != 0
    }

    /// Whether a signal is trapped or ignored here, and not only in a parent.
    pub fn is_in_force(&self, event: Event) -> bool {
        self.is_armed(event) || self.listed(event).is_some_and(<[u8]>::is_empty)
    }

    /// The commands to run, if there are any.
    pub fn action(&self, event: Event) -> Option<Rc<[u8]>> {
        self.is_armed(event)
            .then(|| self.actions.get(&event).cloned())?
    }

    /// What `trap -p` shows.
    pub fn listed(&self, event: Event) -> Option<&[u8]> {
        let ignored = || {
            (is_signal(event) && signal::was_ignored_on_entry(event))
                .then_some(&b""[..])
        };
        self.actions
            .get(&event)
            .map(|action| &**action)
            .or_else(ignored)
    }

    /// Sets an action, or with `None` goes back to the default.
    pub fn set(&mut self, event: Event, action: Option<Rc<[u8]>>) {
        if is_signal(event) && signal::was_ignored_on_entry(event) {
            return;
        }
        let armed = self.armed;
        Rc::make_mut(&mut self.actions).retain(|event, action| {
            action.is_empty() || armed & 1 << event != 0
        });
        self.take(event);
        if let Some(action) = action {
            self.armed |= u128::from(!action.is_empty()) << event;
            Rc::make_mut(&mut self.actions).insert(event, action);
        }
        if is_signal(event) {
            if event != signal::SIGINT && !self.is_armed(EXIT) {
                self.set_before_exit |= 1 << event;
            }
            self.install(event);
        } else if event == EXIT && (armed ^ self.armed) & 1 != 0 {
            ENDING.into_iter().for_each(|signal| self.install(signal));
        }
    }

    /// Removes a trap, and leaves the dispositions as they are.
    pub fn take(&mut self, event: Event) -> Option<Rc<[u8]>> {
        let action = self.action(event);
        self.armed &= !(1 << event);
        Rc::make_mut(&mut self.actions).remove(&event);
        action
    }

    /// Sets what the shell does with a signal while it has no trap.
    pub fn set_own(&mut self, signal: Signal, disposition: Disposition) {
        if self.own.contains(&(signal, disposition)) {
            return;
        }
        self.own.retain(|own| own.0 != signal);
        self.own.push((signal, disposition));
        self.install(signal);
    }

    fn install(&self, signal: Signal) {
        let own = self.own.iter().find(|own| own.0 == signal).map(|own| own.1);
        // Under job control a job can be stopped, whatever the shell inherited.
        if signal::was_ignored_on_entry(signal)
            && signal != signal::SIGCHLD
            && own != Some(Disposition::ShieldGroup)
        {
            return;
        }
        let disposition = match self.actions.get(&signal) {
            _ if self.is_armed(signal) => Disposition::Catch,
            Some(action) if action.is_empty() && signal != signal::SIGCHLD => {
                Disposition::Ignore
            }
            _ if own.is_none()
                && self.is_armed(EXIT)
                && self.set_before_exit & 1 << signal == 0
                && ENDING.contains(&signal) =>
            {
                Disposition::CatchFatal
            }
            _ => own.unwrap_or(Disposition::Default),
        };
        signal::set_disposition(signal, disposition);
    }

    /// Puts the handlers back after an `exec` that failed.
    pub fn reinstall(&self) {
        let trapped = self
            .actions
            .keys()
            .copied()
            .filter(|&event| is_signal(event));
        trapped
            .chain(self.own.iter().map(|own| own.0))
            .chain(ENDING)
            .for_each(|signal| self.install(signal));
    }

    /// Leaves only the `inherited` traps in force, a bit for each, and gives the
    /// table as it was. The dispositions change when the subshell forks.
    #[inline]
    pub(super) fn enter_subshell(&mut self, inherited: u128) -> Self {
        let inner = Self {
            actions: self.actions.clone(),
            armed: self.armed & inherited,
            set_before_exit: 0,
            own: Vec::new(),
        };
        std::mem::replace(self, inner)
    }

    /// The trap is still listed.
    pub fn disarm(&mut self, event: Event) {
        self.armed &= !(1 << event);
    }
}
