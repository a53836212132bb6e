//! Starting programs without copying the shell.
//!
//! The child borrows our memory until it calls `execve`, as with `vfork`.
//! `posix_spawn` does the same, but spends over a hundred system calls on
//! signals that we know to be untouched.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::mem::MaybeUninit;
use std::os::fd::BorrowedFd;
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering::Relaxed};

use nix::unistd;

use super::process::{self, Pid};
use super::raw_fd::{self, Fd};
use super::signal::{self, Blocked};
use super::{Errno, Result, c_string, read_state};

/// A list of C strings in one buffer.
#[derive(Default)]
pub struct CStrings {
    bytes: Vec<u8>,
    starts: Vec<usize>,
}

impl CStrings {
    /// Adds one string made of these pieces.
    pub fn push(&mut self, pieces: &[&[u8]]) {
        self.starts.push(self.bytes.len());
        for piece in pieces {
            self.bytes.extend_from_slice(piece);
        }
        self.bytes.push(0);
    }

    pub fn pop(&mut self) {
        if let Some(start) = self.starts.pop() {
            self.bytes.truncate(start);
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        let ends = self.starts.iter().copied().skip(1);
        (self.starts.iter().zip(ends.chain([self.bytes.len()])))
            .map(|(&start, end)| &self.bytes[start..end - 1])
    }

    fn strings(&self) -> Vec<&CStr> {
        let from = |&start: &usize| {
            CStr::from_bytes_until_nul(&self.bytes[start..]).unwrap_or_default()
        };
        self.starts.iter().map(from).collect()
    }

    fn pointers(&self) -> Vec<*const c_char> {
        let strings = self
            .starts
            .iter()
            .map(|&start| self.bytes[start..].as_ptr().cast());
        strings.chain([std::ptr::null()]).collect()
    }
}

impl<T: AsRef<[u8]>> FromIterator<T> for CStrings {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut list = Self::default();
        for item in items {
            list.push(&[item.as_ref()]);
        }
        list
    }
}

pub struct Program<'a> {
    pub path: &'a [u8],
    pub arguments: &'a CStrings,
    pub environment: &'a CStrings,
}

/// The process group of a job.
#[derive(Clone, Copy)]
pub struct Group {
    /// 0 starts a new group.
    pub leader: Pid,
    /// The terminal to take over, for a job in the foreground.
    pub terminal: Option<Fd>,
}

impl Group {
    /// Called by the new process, with signals blocked.
    pub fn join(self, is_about_to_exec: bool) {
        signal::drop_group_shield(is_about_to_exec);
        let _ = process::set_group(0, self.leader);
        if let Some(terminal) = self.terminal {
            let take =
                |fd: BorrowedFd| unistd::tcsetpgrp(fd, unistd::getpgrp());
            let _ = raw_fd::with_borrowed(terminal, take);
        }
    }
}

/// How a new process is connected.
#[derive(Clone, Copy, Default)]
pub struct Wiring<'a> {
    /// Descriptors to copy, each onto its target, in this order.
    pub copies: &'a [(Fd, Fd)],
    pub group: Option<Group>,
    /// It ignores SIGINT and SIGQUIT.
    pub ignores_keyboard: bool,
}

/// Set once a child has been seen to share our memory. Under valgrind or an
/// emulator it does not, and needs a pipe to tell why its `execve` failed.
static SHARES_MEMORY: AtomicBool = AtomicBool::new(false);

struct Plan<'a> {
    path: *const c_char,
    arguments: *const *const c_char,
    environment: *const *const c_char,
    wiring: Wiring<'a>,
    blocked: Option<&'a Blocked>,
    error: AtomicI32,
    error_pipe: Option<Fd>,
}

extern "C" fn run_child(plan: *mut c_void) -> c_int {
    // SAFETY: the parent is suspended, so the plan and its strings stay put.
    // Nothing here allocates or writes to shared memory, except two atomics.
    unsafe {
        let plan = &*plan.cast::<Plan>();
        if let Some(group) = plan.wiring.group {
            group.join(true);
        }
        SHARES_MEMORY.store(true, Relaxed);
        for &(source, target) in plan.wiring.copies {
            let _ = raw_fd::copy_onto(source, target);
        }
        signal::reset_for_program();
        if plan.wiring.ignores_keyboard {
            signal::ignore_keyboard();
        }
        if let Some(blocked) = plan.blocked {
            blocked.restore();
        }
        // nix's `execve` would allocate.
        libc::execve(plan.path, plan.arguments, plan.environment);
        let error = Errno::last_raw();
        plan.error.store(error, Relaxed);
        if let Some(pipe) = plan.error_pipe {
            let tell = |fd: BorrowedFd| unistd::write(fd, &[error as u8]);
            let _ = raw_fd::with_borrowed(pipe, tell);
        }
        process::exit(127)
    }
}

impl Plan<'_> {
    /// The child, and the error of its `execve` or 0.
    fn carry_out(&self) -> Result<(Pid, i32)> {
        const STACK_CELLS: usize = 1024;
        let mut stack = MaybeUninit::<[u128; STACK_CELLS]>::uninit();
        let flags = libc::CLONE_VM | libc::CLONE_VFORK | libc::SIGCHLD;
        // SAFETY: the child has its own stack, and we sleep until it is done
        // with our memory. nix's `clone` would allocate, and box the closure.
        let pid = Errno::result(unsafe {
            libc::clone(
                run_child,
                stack.as_mut_ptr().add(1).cast(),
                flags,
                std::ptr::from_ref(self).cast_mut().cast(),
            )
        })?;
        Ok((pid, self.error.load(Relaxed)))
    }
}

impl Program<'_> {
    pub fn spawn(&self, wiring: Wiring) -> Result<Pid> {
        let path = c_string(self.path);
        let (arguments, environment) =
            (self.arguments.pointers(), self.environment.pointers());
        let pipe = match SHARES_MEMORY.load(Relaxed) {
            true => None,
            false => raw_fd::pipe().ok(),
        };
        let started = process::start(|| {
            let blocked = Blocked::for_new_process(wiring.group.is_some());
            Plan {
                path: path.as_ptr(),
                arguments: arguments.as_ptr(),
                environment: environment.as_ptr(),
                wiring,
                blocked: blocked.as_ref(),
                error: AtomicI32::new(0),
                error_pipe: pipe.map(|ends| ends.1),
            }
            .carry_out()
        });
        let mut told = Vec::new();
        if let Some((reader, writer)) = pipe {
            raw_fd::close(writer);
            if !SHARES_MEMORY.load(Relaxed) {
                let _ =
                    signal::retry(|| raw_fd::read_some(reader, &mut told, 1));
            }
            raw_fd::close(reader);
        }
        let (pid, error) = started?;
        match told.first().map_or(error, |&error| error.into()) {
            0 => Ok(pid),
            error => {
                let _ = process::wait_for_end(pid);
                Err(Errno::from_raw(error))
            }
        }
    }

    /// Replaces this process, or returns why it could not. The caller must
    /// then install its signal handlers again.
    pub fn exec(&self) -> Errno {
        super::fork_state::assert_real();
        read_state::share_all();
        signal::reset_for_program();
        let Err(error) = unistd::execve(
            &c_string(self.path),
            &self.arguments.strings(),
            &self.environment.strings(),
        );
        signal::keep_statuses();
        error
    }
}
