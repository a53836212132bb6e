//! The editing of one line, from its prompt to Enter.

use std::cell::RefCell;
use std::time::Instant;

use super::complete;
use super::highlight::Vocabulary;
use super::keyboard::{Keyboard, Memory, Request};
use super::live::{self, Stop};
use super::session::aside;
use super::view::{Prompt, painted};
use crate::builtins::bind;
use crate::env::keys::Keymap;
use crate::env::{Flow, Opt, Result};
use crate::exec::{Answer, Question, Shell};
use crate::sys::fd::{self, Fd};
use crate::sys::signal::{self, SIGCHLD, SIGINT};
use crate::sys::typing::TypingMode;
use crate::sys::wake;
use crate::text::join;

thread_local! {
    static MEMORY: RefCell<Memory> = RefCell::default();
}

pub struct Editing<'a, 'b> {
    pub shell: &'a mut Shell<'b>,
    pub keyboard: Keyboard,
    pub question: &'a Question<'a>,
    pub completion: complete::State,
    output: Fd,
    /// Keys are not echoed and need no Enter. Unset while commands run.
    typing: Option<TypingMode>,
    /// The rows of the prompt above its last are on the screen.
    has_head: bool,
    /// While the line is on the screen, how many rows down the cursor is.
    cursor_row: Option<usize>,
}

pub fn edit(shell: &mut Shell, question: &Question) -> Result<Answer> {
    let keys = bind::keys(shell);
    let keymap = if shell.env.is_on(Opt::Vi) {
        Keymap::ViInsert
    } else {
        Keymap::Emacs
    };
    let history = shell.env.history.shared();
    let mut editing = Editing {
        keyboard: Keyboard::new(
            keys,
            keymap,
            history,
            MEMORY.take(),
            question.initial,
        ),
        shell,
        question,
        completion: complete::State::default(),
        output: if fd::is_terminal(fd::STDERR) {
            fd::STDERR
        } else {
            question.input
        },
        typing: None,
        has_head: false,
        cursor_row: None,
    };
    editing.keyboard.delimiter = question.delimiter;
    editing.keyboard.limit = question.limit;
    let answer = editing.run();
    editing.leave_line(if matches!(answer, Err(Flow::Interrupt)) {
        "^C"
    } else {
        ""
    });
    editing.release_terminal();
    if (editing.keyboard.keymap == Keymap::Emacs) != (keymap == Keymap::Emacs) {
        let mode = if keymap == Keymap::Emacs {
            Opt::Vi
        } else {
            Opt::Emacs
        };
        editing.shell.env.set_option(mode, true);
    }
    MEMORY.set(editing.keyboard.memory);
    answer
}

impl Editing<'_, '_> {
    pub fn write(&self, text: impl AsRef<[u8]>) {
        let _ = fd::write_all(self.output, text.as_ref());
    }

    pub fn columns(&self) -> usize {
        live::size_of(self.output).columns
    }

    pub fn has_colors(&self) -> bool {
        self.shell
            .env
            .text_of("NO_COLOR")
            .is_none_or(|it| it.is_empty())
    }

    fn vocabulary(&self) -> Option<Vocabulary> {
        (self.question.is_command && self.has_colors())
            .then(|| Vocabulary::of(self.shell))
    }

    fn prompt(&self) -> Prompt {
        let (keys, text) = (&self.keyboard.keys, self.question.prompt);
        let mode = keys.setting(match self.keyboard.keymap {
            _ if !keys.is_on("show-mode-in-prompt") => {
                return Prompt::new(text);
            }
            Keymap::Emacs => "emacs-mode-string",
            Keymap::ViInsert => "vi-ins-mode-string",
            Keymap::ViCommand => "vi-cmd-mode-string",
        });
        let row = memchr::memrchr(b'\n', text).map_or(0, |at| at + 1);
        Prompt::new(&join!(text[..row], mode, text[row..]))
    }

    fn hold_terminal(&mut self) {
        if self.typing.is_none() {
            self.typing = TypingMode::set(self.question.input, true, true);
            if self.keyboard.keys.is_on("enable-bracketed-paste") {
                self.write("\x1b[?2004h");
            }
        }
    }

    pub fn release_terminal(&mut self) {
        if self.typing.take().is_some()
            && self.keyboard.keys.is_on("enable-bracketed-paste")
        {
            self.write("\x1b[?2004l");
        }
    }

    /// What takes the line off the screen.
    fn erasure(&mut self) -> String {
        match self.cursor_row.take() {
            None => String::new(),
            Some(0) => "\r\x1b[J".into(),
            Some(rows) => format!("\x1b[{rows}A\r\x1b[J"),
        }
    }

    pub fn erase_line(&mut self) {
        let erasure = self.erasure();
        self.write(erasure);
    }

    pub fn clear_screen(&mut self) {
        self.write("\x1b[H\x1b[2J");
        (self.cursor_row, self.has_head) = (None, false);
    }

    /// What leads to an empty row for the prompt's last one.
    fn approach(&mut self) -> String {
        let mut text = self.erasure();
        if text.is_empty() {
            // A row's worth of blanks wraps only after output with no newline.
            text = format!("{}\r\x1b[K", " ".repeat(self.columns()));
        }
        if !std::mem::replace(&mut self.has_head, true) {
            text += &self.prompt().head;
        }
        text
    }

    /// Draws the line for good, without its suggestion, and goes below it.
    pub fn leave_line(&mut self, ending: &str) {
        let approach = self.approach();
        let text = &self.keyboard.line.text;
        let styles = self
            .vocabulary()
            .map(|it| it.styles(text))
            .unwrap_or_default();
        self.write(join!(
            approach,
            self.prompt().styled,
            painted(text, &styles),
            ending,
            "\n"
        ));
        self.has_head = false;
    }

    fn run(&mut self) -> Result<Answer> {
        loop {
            self.attend_to_signals()?;
            if self
                .question
                .deadline
                .is_some_and(|it| it <= Instant::now())
            {
                return Ok(Answer::TimedOut);
            }
            let request = match self.take_typed_ahead() {
                Some(request) => Some(request),
                None => self.wait()?,
            };
            let is_accepted = match request {
                None => false,
                Some(Request::Accept) => true,
                Some(Request::End) => return Ok(Answer::End),
                Some(Request::Cancel) => return Err(Flow::Interrupt),
                Some(request) => {
                    self.hold_terminal();
                    self.serve(request)?
                }
            };
            if is_accepted {
                return Ok(Answer::Line(self.keyboard.line.text.clone()));
            }
        }
    }

    fn minds_children(&self) -> bool {
        self.shell.env.is_on(Opt::Notify)
            || self.shell.env.traps.is_armed(SIGCHLD)
    }

    /// Traps and notices are written where the line was, and it is drawn again.
    fn attend_to_signals(&mut self) -> Result<()> {
        if signal::is_pending(SIGINT) {
            return Err(Flow::Interrupt);
        }
        if !signal::any_pending() {
            return Ok(());
        }
        if self.minds_children()
            || signal::all_pending().any(|it| it != SIGCHLD)
        {
            self.erase_line();
            self.release_terminal();
        }
        aside(self.shell, |shell| shell.handle_signals())?;
        if self.shell.env.is_on(Opt::Notify) {
            self.shell.give_notices();
        }
        Ok(())
    }

    /// Keys that are waiting are read one at a time, so that what follows
    /// Enter is left for the command. Whole lines are read in the terminal's
    /// own mode, which alone can tell a Ctrl-D that was typed ahead.
    fn take_typed_ahead(&mut self) -> Option<Request> {
        let input = self.question.input;
        loop {
            if let Some(request) = self.keyboard.advance(false) {
                return Some(request);
            }
            if fd::is_readable(input, 0) != Ok(true) {
                if self.typing.is_some() || signal::any_pending() {
                    return self.keyboard.advance(true);
                }
                self.hold_terminal();
                self.typing.as_ref()?;
                continue;
            }
            let mut key = Vec::new();
            match fd::read_some(input, &mut key, 1) {
                Ok(1) => self.keyboard.press(&key),
                _ => {
                    return self
                        .keyboard
                        .line
                        .text
                        .is_empty()
                        .then_some(Request::End);
                }
            }
        }
    }

    fn wait(&mut self) -> Result<Option<Request>> {
        self.hold_terminal();
        live::ring_bell(&mut self.keyboard, self.output);
        let approach = self.approach();
        self.write(approach);
        let (prompt, vocabulary, minds_children) =
            (self.prompt(), self.vocabulary(), self.minds_children());
        let streams = (self.question.input, self.output);
        let ((stop, row), was_woken) =
            wake::on_signals(minds_children, self.question.deadline, || {
                live::wait(&mut self.keyboard, vocabulary, &prompt, streams)
            });
        self.cursor_row = Some(row);
        Ok(match stop {
            Stop::Asked(request) => Some(request),
            Stop::Signal if was_woken => None,
            Stop::Signal => return Err(Flow::Interrupt),
            Stop::Garbled => {
                self.keyboard.rings_bell = true;
                None
            }
            Stop::Gone => Some(Request::End),
        })
    }
}
