//! The editing of one line, from its prompt to Enter.

use std::cell::RefCell;

use super::complete;
use super::display;
use super::highlight::Vocabulary;
use super::intake::Intake;
use super::keyboard::{Keyboard, Memory, Request};
use super::session::aside;
use super::view::{Prompt, painted};
use crate::builtins::bind;
use crate::env::{Flow, Opt, Result};
use crate::exec::{Answer, Question, Shell};
use crate::keymap::Keymap;
use crate::sys::fd::{self, Fd};
use crate::sys::signal::{self, SIGCHLD, SIGINT};
use crate::sys::typing::TypingMode;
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
    let history = shell.rt.history.shared();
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
        display::size_of(self.output).columns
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
            self.shell.retake_terminal();
            let env = &*self.shell.env;
            let intake = Intake {
                terminal: self.question.input,
                deadline: self.question.deadline,
                minds_children: env.is_on(Opt::Notify)
                    || env.traps.is_armed(SIGCHLD),
            };
            if intake.is_signalled() {
                self.attend_to_signals()?;
            }
            if intake.is_late() {
                return Ok(Answer::TimedOut);
            }
            // Lines typed ahead are read in the terminal's own mode, which
            // alone can tell a Ctrl-D among them.
            let typed_ahead =
                intake.take_waiting(&mut self.keyboard).or_else(|| {
                    self.hold_terminal();
                    intake.take_waiting(&mut self.keyboard)
                });
            match typed_ahead.unwrap_or_else(|| self.wait(intake)) {
                Request::Attention => continue,
                Request::Accept => {}
                Request::End => return Ok(Answer::End),
                Request::Cancel => return Err(Flow::Interrupt),
                request => {
                    self.hold_terminal();
                    if !self.serve(request)? {
                        continue;
                    }
                }
            }
            return Ok(Answer::Line(self.keyboard.line.text.clone()));
        }
    }

    /// Traps and notices are written where the line was, and it is drawn again.
    fn attend_to_signals(&mut self) -> Result<()> {
        if signal::is_pending(SIGINT) {
            return Err(Flow::Interrupt);
        }
        self.erase_line();
        self.release_terminal();
        if self.shell.env.is_on(Opt::Checkwinsize) {
            self.shell.note_window_size();
        }
        aside(self.shell, |shell| shell.handle_signals())?;
        if self.shell.env.is_on(Opt::Notify) {
            self.shell.give_notices();
        }
        Ok(())
    }

    fn wait(&mut self, intake: Intake) -> Request {
        display::ring_bell(&mut self.keyboard, self.output);
        let approach = self.approach();
        self.write(approach);
        let (prompt, vocabulary) = (self.prompt(), self.vocabulary());
        match display::edit(
            &mut self.keyboard,
            vocabulary,
            &prompt,
            intake,
            self.output,
        ) {
            Ok((request, row)) => {
                self.cursor_row = Some(row);
                request
            }
            // Out of descriptors, say: keys still work, on one plain row.
            Err(_) => {
                self.cursor_row = Some(0);
                self.write(join!(
                    prompt.styled,
                    painted(&self.keyboard.line.text, &[])
                ));
                intake
                    .take_next(&mut self.keyboard)
                    .unwrap_or(Request::Attention)
            }
        }
    }
}
