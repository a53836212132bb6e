//! `--debug`: deciding when to stop. `prompt` has what the user can do then.
//!
//! Every subshell gets a process. They share a `session`, and its lock is also
//! the right to the terminal: while one is at the prompt, the others wait before
//! their next command.
//!
//! Takes the executor's events, and holds the script up. Start at
//! `before_command` of [`Debugger`].

mod evaluate;
mod position;
mod preview;
mod prompt;
mod session;
mod sources;
mod terminal;
mod watches;

use std::cell::RefCell;
use std::rc::Rc;

use crate::env::traps::{DEBUG, EXIT};
use crate::env::{Flow, Outcome, Result, Status};
use crate::exec::{Observer, Shell, Then};
use crate::source::Source;
use crate::syntax::Name;
use crate::syntax::ast::{CommandKind, Function, Node};
use crate::sys::process;
use crate::sys::shared_memory::{Locked, SharedBytes};
use crate::text::{append, join};
use position::Position;
use prompt::{Resume, Stop};
use session::{Depth, Point, Session, Target};

pub struct Debugger {
    shared: SharedBytes,
    state: RefCell<State>,
}

/// This process's own part.
#[derive(Default)]
struct State {
    session: Session,
    position: Position,
    texts: sources::Texts,
    watches: watches::Watches,
    editor: terminal::OwnEditor,
    /// The functions that have been called and have yet to reach a command.
    called: Vec<Name>,
    /// Why the next command is to be stopped at.
    reasons: Vec<u8>,
    /// The last command that has run, and its text.
    latest: Option<(Node, Rc<Source>)>,
    /// The user knows why the shell is ending.
    is_ending: bool,
    /// The EXIT trap is running after `quit`.
    is_cleaning_up: bool,
}

const QUIT: Flow = Flow::Exit(0);

fn condition_holds(shell: &mut Shell, point: &Point) -> bool {
    let test = |shell: &mut Shell| evaluate::holds(shell, &point.condition);
    point.condition.is_empty()
        || terminal::borrow(|| shell.aside(test)).unwrap_or(true)
}

fn location(shell: &Shell, node: &Node) -> String {
    let file = sources::name_of(shell.env, &shell.env.running.source);
    format!("{file}:{}", node.first_line)
}

fn who_ends(shell: &Shell) -> &'static str {
    match shell.env.running.subshell_depth {
        0 => "the script",
        _ => "this subshell",
    }
}

impl State {
    /// `node` has just run, if it is given.
    fn check_watches(&mut self, shell: &mut Shell, node: Option<&Node>) {
        for (point, change) in
            self.watches.changes(shell.env, &self.session.points)
        {
            if condition_holds(shell, point) {
                let place =
                    node.map(|node| join!(" at ", location(shell, node)));
                let heading = join!(
                    point.to_string(),
                    ": changed",
                    place.unwrap_or_default()
                );
                append!(&mut self.reasons, heading, "\n", change);
            }
        }
    }

    fn check_breakpoints(
        &mut self,
        shell: &mut Shell,
        node: &Node,
        is_new_line: bool,
    ) {
        for point in &self.session.points {
            let is_here = match &point.target {
                Target::Line { file, line } => {
                    let name = || {
                        sources::name_of(shell.env, &shell.env.running.source)
                    };
                    is_new_line
                        && *line == node.first_line
                        && sources::is_named(&name(), file)
                }
                Target::Function(name) => {
                    self.called.iter().any(|it| it.bytes() == name.as_bytes())
                }
                Target::Variable(_) => false,
            };
            if is_here && condition_holds(shell, point) {
                append!(&mut self.reasons, point.to_string(), "\n");
            }
        }
        self.called.clear();
    }

    fn is_stepping(&self, shell: &Shell) -> bool {
        let limit = self.session.steps.get(&self.position.job);
        limit.is_some_and(|&limit| self.position.depth(shell).is_within(limit))
            && !shell.is_in_trap(DEBUG)
    }

    /// Gives the reasons, and the prompt.
    fn stop(
        &mut self,
        shell: &mut Shell,
        shared: &mut Locked,
        node: &Node,
        is_ahead: bool,
    ) -> Result<()> {
        let reasons = std::mem::take(&mut self.reasons);
        let depth = self.position.depth(shell);
        let converse = |shell: &mut Shell| {
            terminal::say(shell.env, reasons);
            shell.env.running.line = node.line;
            let (session, texts) = (&mut self.session, &self.texts);
            Stop {
                shell,
                session,
                texts,
                node,
                is_ahead,
                depth,
                listed: None,
            }
            .converse(&mut self.editor)
        };
        let resume =
            terminal::borrow(|| shell.aside(converse)).unwrap_or(Resume::Quit);
        // What the user has changed or begun to watch is no news.
        self.watches.changes(shell.env, &self.session.points);
        self.session.steps.remove(&self.position.job);
        let mut flow = None;
        match resume {
            Resume::Step(limit) => {
                _ = self.session.steps.insert(self.position.job, limit)
            }
            Resume::Continue => {}
            Resume::Quit => (self.session.has_quit, flow) = (true, Some(QUIT)),
            Resume::Leave(leaving) => flow = Some(leaving),
        }
        self.session.save(shared);
        self.is_ending |= flow.is_some();
        flow.map_or(Ok(()), Err)
    }

    fn is_active(&self) -> bool {
        !self.session.is_over && !self.session.has_quit
    }
}

impl Debugger {
    /// The error is a message for the user.
    pub fn new(shell: &mut Shell) -> std::result::Result<Self, Vec<u8>> {
        terminal::open().map_err(|error| {
            join!("--debug needs a terminal: /dev/tty: ", error)
        })?;
        let shared =
            SharedBytes::new().map_err(|error| join!("--debug: ", error))?;
        let mut state = State::default();
        state.session.steps.insert(0, Depth::ANY);
        state.session.save(&mut shared.lock());
        shell.rt.always_forks = true;
        Ok(Self {
            shared,
            state: state.into(),
        })
    }

    /// Waits until no other process is at the prompt.
    fn with_session<T>(
        &self,
        step: impl FnOnce(&mut State, &mut Locked) -> T,
    ) -> T {
        let (mut state, mut shared) =
            (self.state.borrow_mut(), self.shared.lock());
        state.session.load(&mut shared);
        step(&mut state, &mut shared)
    }

    /// Stops after `node`, which is why the shell is about to end.
    fn stop_at_failure(&self, shell: &mut Shell, node: &Node, reason: &[u8]) {
        self.with_session(|state, shared| {
            if !std::mem::replace(&mut state.is_ending, true)
                && state.is_active()
            {
                append!(&mut state.reasons, reason, who_ends(shell), "\n");
                // However the user goes on, the shell ends with its own status.
                let _ = state.stop(shell, shared, node, false);
            }
        })
    }
}

impl Observer for Debugger {
    fn parsed(&self, source: &Rc<Source>, _: &[Node]) {
        self.state.borrow_mut().texts.keep(source);
    }

    fn before_command(&self, shell: &mut Shell, node: &Node) -> Result<Then> {
        self.with_session(|state, shared| {
            state.position.enter(node);
            if state.session.has_quit {
                state.is_cleaning_up |= shell.is_in_trap(EXIT);
                return if state.is_cleaning_up {
                    Ok(())
                } else {
                    Err(QUIT)
                };
            }
            if !state.is_active() || !sources::is_stop(node) {
                return Ok(());
            }
            shell.env.running.line = node.line;
            let is_new_line = state
                .position
                .has_stopped(shell, node)
                .is_some_and(|it| !*it);
            state.check_watches(shell, None);
            state.check_breakpoints(shell, node, is_new_line);
            if state.reasons.is_empty() && !state.is_stepping(shell) {
                return Ok(());
            }
            if let Some(has_stopped) = state.position.has_stopped(shell, node) {
                *has_stopped = true;
            }
            state.stop(shell, shared, node, true)
        })?;
        Ok(Then::CallAfter)
    }

    fn after_command(
        &self,
        shell: &mut Shell,
        node: &Node,
        ended: Outcome,
    ) -> Outcome {
        self.with_session(|state, _| {
            state.position.leave(node);
            if !matches!(node.kind, CommandKind::Function(_)) {
                state.called.clear();
            }
            if state.is_active() && sources::is_stop(node) {
                state.check_watches(shell, Some(node));
                state.latest =
                    Some((node.clone(), shell.env.running.source.clone()));
            }
        });
        if let Err(Flow::Exit(_) | Flow::ExitUnlessInteractive(_)) = ended {
            self.stop_at_failure(shell, node, b"This error ends ");
        }
        ended
    }

    fn enter_function(&self, function: &Function) {
        self.state.borrow_mut().called.push(function.name.clone());
    }

    fn leave_function(&self) {
        self.state.borrow_mut().called.clear();
    }

    /// After `quit`, a command must not run with half of its words.
    fn after_substitution(&self) -> Result<()> {
        self.with_session(|state, _| {
            match state.session.has_quit && !state.is_cleaning_up {
                true => Err(QUIT),
                false => Ok(()),
            }
        })
    }

    fn errexit(&self, shell: &mut Shell, node: &Node, status: Status) {
        self.stop_at_failure(
            shell,
            node,
            &join!("set -e: status ", status, " ends "),
        );
    }

    fn exit(&self) {
        self.state.borrow_mut().is_ending = true;
    }

    fn finish(&self, shell: &mut Shell) {
        self.with_session(|state, shared| {
            // A watched variable was changed by the last command.
            if !state.reasons.is_empty()
                && state.is_active()
                && let Some((node, source)) = state.latest.take()
            {
                shell.env.running.source = source;
                let _ = state.stop(shell, shared, &node, false);
            }
            if process::id() == shell.env.params.pid {
                state.session.is_over = true;
                state.session.save(shared);
            }
        })
    }
}
