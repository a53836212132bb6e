//! One virtual subshell, and how it gets its process.

use std::cell::RefCell;
use std::rc::Rc;

use nix::fcntl::OFlag;

use crate::sys::fork_state;
use crate::sys::private_fd::{self, PrivateFd};
use crate::sys::process::{self, Pid};
use crate::sys::raw_fd::{self, Fd, STDIN, STDOUT};
use crate::sys::signal::{self, Blocked};
use crate::sys::spawn::{Group, Program, Wiring};
use crate::sys::{Errno, Lasting, Result, lasting, read_state};

/// What a descriptor of a virtual subshell stands for.
pub enum Source {
    /// Whatever another descriptor stood for at the time.
    Copy(Fd),
    /// `/dev/null`, opened for reading.
    NullInput,
    /// `/dev/null`, opened for writing.
    NullOutput,
    /// Input that is all there, and how much of it has been read. With a
    /// descriptor it is that file's contents; without, a pipe's.
    Text(Vec<u8>, usize, Option<PrivateFd>),
    /// A pipe that another process writes to.
    Pipe(PrivateFd),
    /// The pipe for the subshell's own output.
    Output,
}

/// What is needed to undo a redirection once it has really been made: the
/// copy of what the descriptor was before, if it was open.
pub type Saved = Rc<RefCell<Option<Option<PrivateFd>>>>;

pub struct Deferred {
    pub target: Fd,
    pub source: Source,
    /// Shared with whoever is going to undo it.
    pub saved: Option<Saved>,
}

/// How a subshell is connected.
#[derive(Default)]
pub struct Plan {
    pub stdin: Option<Source>,
    /// Set if its output goes into a pipe: an empty buffer, and how many bytes
    /// may wait there.
    pub piped: Option<(Vec<u8>, usize)>,
    pub group: Option<Group>,
    /// It ignores SIGINT and SIGQUIT.
    pub ignores_keyboard: bool,
}

pub enum Fate {
    Open,
    Cancelled(Vec<u8>),
    Started(Pid, Option<PrivateFd>),
    Failed(&'static str, Errno),
}

pub struct Level {
    /// Its pipes, and then the redirections in force, the latest last.
    pub deferred: smallvec::SmallVec<[Deferred; 2]>,
    pub output: Vec<u8>,
    pub most_output: usize,
    /// The working directory that it began in, once it has left that.
    pub first_directory: Option<PrivateFd>,
    group: Option<Group>,
    ignores_keyboard: bool,
    /// The shell's own descriptors from before it began.
    outer_descriptors: usize,
    fate: Fate,
}

thread_local! {
    /// The virtual subshells, the outermost first.
    pub(super) static LEVELS: Lasting<Vec<Level>> = const { lasting(Vec::new()) };
}

impl Level {
    #[inline]
    pub fn new(plan: Plan) -> Self {
        let mut deferred = smallvec::SmallVec::new();
        let mut connect = |target, source| {
            let saved = None;
            deferred.push(Deferred {
                target,
                source,
                saved,
            });
        };
        if let Some(source) = plan.stdin {
            connect(STDIN, source);
        }
        if plan.piped.is_some() {
            connect(STDOUT, Source::Output);
        }
        let (output, most_output) = plan.piped.unwrap_or_default();
        Self {
            deferred,
            output,
            most_output,
            first_directory: None,
            group: plan.group,
            ignores_keyboard: plan.ignores_keyboard,
            outer_descriptors: private_fd::count(),
            fate: Fate::Open,
        }
    }

    pub fn cancel(&mut self, reason: Vec<u8>) {
        self.fate = Fate::Cancelled(reason);
    }

    /// Goes back to the first directory, and gives the fate and the output.
    #[inline]
    pub fn close(self) -> (Fate, Vec<u8>) {
        if let Some(directory) = &self.first_directory {
            let back = |fd: std::os::fd::BorrowedFd| nix::unistd::fchdir(fd);
            // Going on in the wrong directory could destroy anything.
            if raw_fd::with_borrowed(directory.number(), back).is_err() {
                fork_state::set(fork_state::ForkState::Real);
                process::give_up(b"cannot return to the working directory");
            }
        }
        (self.fate, self.output)
    }

    /// Opens what has been in memory so far.
    fn open_descriptors(&mut self) -> Result<Opened> {
        let mut opened = Opened::default();
        for Deferred { target, source, .. } in &self.deferred {
            let null = |flags| raw_fd::open(b"/dev/null", flags);
            let mut hold = |fd: PrivateFd| {
                opened.held.push(fd);
                opened.held[opened.held.len() - 1].number()
            };
            let source = match source {
                Source::Copy(fd) => *fd,
                Source::Pipe(pipe) => pipe.number(),
                Source::Text(_, taken, Some(file)) => {
                    raw_fd::seek_to(file.number(), *taken as i64)?;
                    file.number()
                }
                Source::Text(text, taken, None) => {
                    hold(PrivateFd::adopt(raw_fd::reader_of(&text[*taken..])?)?)
                }
                Source::NullInput => {
                    hold(PrivateFd::adopt(null(OFlag::O_RDONLY)?)?)
                }
                Source::NullOutput => {
                    hold(PrivateFd::adopt(null(OFlag::O_WRONLY)?)?)
                }
                Source::Output => {
                    let (reader, writer) = raw_fd::pipe()?;
                    opened.output = Some(PrivateFd::adopt(reader)?);
                    hold(PrivateFd::adopt(writer)?)
                }
            };
            opened.copies.push((source, *target));
        }
        Ok(opened)
    }

    /// Makes the child's descriptors what the subshell believes they are.
    fn connect_child(&mut self, opened: Opened) {
        drop(opened.output);
        for (deferred, (source, target)) in
            self.deferred.iter().zip(opened.copies)
        {
            let saved = deferred.saved.as_ref();
            if let Some(saved) = saved.filter(|it| Rc::strong_count(it) > 1) {
                *saved.borrow_mut() = Some(PrivateFd::copy_of(target).ok());
            }
            let _ = raw_fd::duplicate_onto(source, target);
            match &deferred.source {
                Source::Text(text, taken, None) => {
                    read_state::note_text(target, text[*taken..].to_vec())
                }
                Source::Text(_, 0, _) => read_state::mark_unshared(target),
                _ => {}
            }
            if matches!(deferred.source, Source::Output) {
                // As it would have if it had been a process all along, this
                // waits for the reader, or ends by SIGPIPE.
                let _ = raw_fd::write_all(target, &self.output);
            }
        }
    }
}

/// The real descriptors for a subshell's first process.
#[derive(Default)]
struct Opened {
    /// Each source and its target, to be copied in this order.
    copies: smallvec::SmallVec<[(Fd, Fd); 4]>,
    held: smallvec::SmallVec<[PrivateFd; 2]>,
    /// The reading end of the output's pipe.
    output: Option<PrivateFd>,
}

/// Runs `start` with the list free for others, and the level off it.
fn with_outermost(start: impl FnOnce(&mut Level) -> bool) -> bool {
    let mut level = LEVELS.with_borrow_mut(|levels| levels.remove(0));
    let is_gone = start(&mut level);
    if !is_gone {
        LEVELS.with_borrow_mut(|levels| levels.insert(0, level));
        return false;
    }
    // This frees slots, and what takes them next is not older than any level.
    drop(level);
    LEVELS.with_borrow_mut(|levels| {
        for inner in levels.iter_mut() {
            inner.outer_descriptors =
                inner.outer_descriptors.min(private_fd::count());
        }
    });
    true
}

/// Says whether this is the new process.
pub fn fork_outermost() -> bool {
    with_outermost(|level| {
        let opened = match level.open_descriptors() {
            Ok(opened) => opened,
            Err(error) => {
                level.fate = Fate::Failed("pipe error", error);
                return false;
            }
        };
        let forked = process::start(|| {
            let blocked = Blocked::for_new_process(level.group.is_some());
            let child = process::fork()?;
            match (child, level.group) {
                // Both sides set it, since either may be the first to need it.
                (Some(pid), Some(group)) => {
                    _ = process::set_group(pid, group.leader)
                }
                (None, Some(group)) => group.join(false),
                (_, None) => {}
            }
            if child.is_none() {
                signal::reset_for_subshell(level.ignores_keyboard);
            }
            drop(blocked);
            Ok(child)
        });
        match forked {
            Ok(Some(pid)) => level.fate = Fate::Started(pid, opened.output),
            Err(error) => level.fate = Fate::Failed("fork", error),
            Ok(None) => {
                let pipe =
                    level.deferred.iter().find_map(|it| match &it.source {
                        Source::Pipe(pipe) => Some(pipe),
                        _ => None,
                    });
                // A saved copy of a pipe would keep its reader waiting.
                private_fd::close_first(level.outer_descriptors, pipe);
                level.connect_child(opened);
                return true;
            }
        }
        false
    })
}

/// Says whether that has settled the subshell's fate: the program has become
/// its process, or there is no process to be had.
pub fn spawn_outermost(program: &Program) -> bool {
    let mut is_settled = false;
    with_outermost(|level| {
        // Only a process of ours could put the output so far before the rest.
        if level.output.is_empty()
            && let Ok(opened) = level.open_descriptors()
        {
            level.fate = match program.spawn(Wiring {
                copies: &opened.copies,
                group: level.group,
                ignores_keyboard: level.ignores_keyboard,
            }) {
                Ok(pid) => Fate::Started(pid, opened.output),
                // A fork would only sit through the same retries again.
                Err(Errno::EAGAIN) => Fate::Failed("fork", Errno::EAGAIN),
                Err(_) => return false,
            };
            is_settled = true;
        }
        false
    });
    is_settled
}
