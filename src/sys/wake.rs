//! Getting the line editor out of its wait. Of all signals, rustyline returns
//! only for SIGINT, which it catches for the length of a call; so the others
//! send that one after them.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::signal::{self, SIGCHLD, SIGINT, Signal};

const NOT_WAITING: usize = usize::MAX;

/// The handler of SIGINT that is not the editor's.
static OUTER_HANDLER: AtomicUsize = AtomicUsize::new(NOT_WAITING);
static MINDS_CHILDREN: AtomicBool = AtomicBool::new(false);
static HAS_WOKEN: AtomicBool = AtomicBool::new(false);

/// Runs in a signal handler.
pub(super) extern "C" fn pass_on(signal: Signal) {
    let outer = OUTER_HANDLER.load(Relaxed);
    if outer != NOT_WAITING
        && (signal != SIGCHLD || MINDS_CHILDREN.load(Relaxed))
        && signal::swap_handler(SIGINT, None, 0) != outer
    {
        HAS_WOKEN.store(true, Relaxed);
        // SAFETY: takes only an integer, and may be called in a handler.
        unsafe { libc::raise(SIGINT) };
    }
}

/// Zero turns it off. It rings again, in case the editor was not yet waiting.
fn set_timer(first: Duration) {
    let time = |span: Duration| libc::timeval {
        tv_sec: span.as_secs().min(i32::MAX as u64) as _,
        tv_usec: span.subsec_micros() as _,
    };
    let timer = libc::itimerval {
        it_value: time(first),
        it_interval: time(Duration::from_millis(100)),
    };
    // SAFETY: a valid timer, and the old one is not asked for.
    unsafe { libc::setitimer(libc::ITIMER_REAL, &timer, std::ptr::null_mut()) };
}

/// Runs `wait`, and says whether a caught signal or the deadline has sent it a
/// SIGINT.
pub fn on_signals<T>(
    minds_children: bool,
    deadline: Option<Instant>,
    wait: impl FnOnce() -> T,
) -> (T, bool) {
    MINDS_CHILDREN.store(minds_children, Relaxed);
    OUTER_HANDLER.store(signal::swap_handler(SIGINT, None, 0), Relaxed);
    let result = match deadline {
        None => wait(),
        Some(deadline) => signal::with_handler(
            libc::SIGALRM,
            pass_on as *const () as usize,
            || {
                set_timer(
                    deadline.saturating_duration_since(Instant::now())
                        + Duration::from_millis(1),
                );
                let result = wait();
                set_timer(Duration::ZERO);
                result
            },
        ),
    };
    OUTER_HANDLER.store(NOT_WAITING, Relaxed);
    (result, HAS_WOKEN.swap(false, Relaxed))
}
