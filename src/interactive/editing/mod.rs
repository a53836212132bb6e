//! The editing of one line, from its prompt to Enter.
//!
//! Takes a question, and gives the line that was typed. Start at [`edit`].

mod completion;
mod drawing;
mod shell_actions;

use std::rc::Rc;

use super::complete;
use super::console::Console;
use super::history_view::HistoryView;
use super::hooks::{aside, expand_prompt};
use super::key_reader::KeyReader;
use super::keyboard::{Keyboard, Request};
use super::screen::Prompt;
use super::status::Status;
use super::suggest::Listing;
use super::unfinished::is_unfinished;
use super::vocabulary::Vocabulary;
use crate::builtins::bind;
use crate::env::{Flow, Opt, Result};
use crate::exec::{Answer, Question, Shell};
use crate::expand::PromptMarks;
use crate::history::Entries;
use crate::history::notes::Notes;
use crate::keymap::Keymap;
use crate::sys::signal::{self, SIGCHLD, SIGINT};

/// What the shell's own prompt has, and that of `read -e` has not.
#[derive(Default)]
pub struct PromptContext {
    /// The line is a command's first, so Enter waits for its end.
    pub starts_command: bool,
    pub status: Option<Status>,
    /// Another shell's history, which comes before our own.
    pub borrowed: Rc<Entries>,
    pub notes: Rc<Notes>,
}

struct Editing<'a, 'b> {
    shell: &'a mut Shell<'b>,
    keyboard: Keyboard,
    question: &'a Question<'a>,
    completion: complete::State,
    console: Console,
    /// The question under the line is about a list, and not the menu.
    is_list_offered: bool,
    /// The whole text that was suggested last.
    suggested: Vec<u8>,
    listing: Listing,
    prompt_context: PromptContext,
    /// `None` where nothing is coloured or suggested.
    vocabulary: Option<Vocabulary>,
    /// `$PS2`, once the text has a second row.
    continuation: Option<Prompt>,
    /// The first row on show of a text that is taller than the screen.
    top: usize,
}

pub fn edit(
    shell: &mut Shell,
    question: &Question,
    prompt_context: PromptContext,
) -> Result<Answer> {
    let keys = bind::keys(shell);
    let was_vi = shell.env.is_on(Opt::Vi);
    let keymap = if was_vi {
        Keymap::ViInsert
    } else {
        Keymap::Emacs
    };
    let past = HistoryView::new(
        &shell.rt.history,
        prompt_context.borrowed.clone(),
        prompt_context.notes.clone(),
    );
    let mut editing = Editing {
        keyboard: Keyboard::new(
            keys,
            keymap,
            past,
            std::mem::take(&mut shell.rt.editor_memory),
            question.initial,
        ),
        console: Console::new(shell.env, question.input, question.is_command),
        shell,
        question,
        completion: complete::State::default(),
        prompt_context,
        is_list_offered: false,
        suggested: Vec::new(),
        listing: Listing::default(),
        vocabulary: None,
        continuation: None,
        top: 0,
    };
    editing.keyboard.delimiter = question.delimiter;
    editing.keyboard.limit = question.limit;
    editing.learn_vocabulary();
    let answer = editing.run();
    let is_dropped = matches!(answer, Err(Flow::Interrupt));
    editing.leave_line(if is_dropped { "^C" } else { "" });
    editing.console.release();
    if editing.keyboard.is_in_vi_mode() != was_vi {
        let mode = if was_vi { Opt::Emacs } else { Opt::Vi };
        editing.shell.env.set_option(mode, true);
    }
    editing.shell.rt.editor_memory = editing.keyboard.memory;
    answer
}

impl Editing<'_, '_> {
    fn run(&mut self) -> Result<Answer> {
        loop {
            self.shell.retake_terminal();
            let env = &*self.shell.env;
            let key_reader = KeyReader {
                terminal: self.question.input,
                deadline: self.question.deadline,
                minds_children: env.is_on(Opt::Notify)
                    || env.traps.is_armed(SIGCHLD),
            };
            if key_reader.is_signalled() {
                self.attend_to_signals()?;
            }
            if key_reader.is_late() {
                return Ok(Answer::TimedOut);
            }
            // Lines typed ahead are read in the terminal's own mode, which
            // alone can tell a Ctrl-D among them.
            let typed_ahead =
                key_reader.take_waiting(&mut self.keyboard).or_else(|| {
                    self.hold_terminal();
                    key_reader.take_waiting(&mut self.keyboard)
                });
            let request = match typed_ahead {
                Some(request) => request,
                None => self.wait(key_reader)?,
            };
            let is_entered = match request {
                Request::Attention => false,
                Request::Accept => !self.opens_row(),
                Request::End if self.keyboard.line.text.ends_with(b"\n") => {
                    self.ends_input()
                }
                Request::End => return Ok(Answer::End),
                Request::Cancel => return Err(Flow::Interrupt),
                request => {
                    self.hold_terminal();
                    let is_entered = self.serve(request)?;
                    self.learn_vocabulary();
                    is_entered
                }
            };
            if is_entered {
                self.expand_continuation()?;
                return Ok(Answer::Line(self.keyboard.line.text.clone()));
            }
        }
    }

    /// Draws and takes keys until they ask for something.
    fn wait(&mut self, key_reader: KeyReader) -> Result<Request> {
        loop {
            self.expand_continuation()?;
            let request = signal::catching(libc::SIGWINCH, || {
                self.draw();
                self.keyboard.past.prepare();
                if self.suggest() {
                    self.draw();
                }
                key_reader.take_next(&mut self.keyboard)
            });
            if let Some(request) = request {
                return Ok(request);
            }
        }
    }

    fn hold_terminal(&mut self) {
        self.console
            .hold(self.keyboard.keys.is_on("enable-bracketed-paste"));
    }

    fn is_unfinished(&self, text: &[u8]) -> bool {
        // `^old^new` is no shell until it has been expanded.
        self.prompt_context.starts_command
            && !text.starts_with(b"^")
            && is_unfinished(self.shell.env, text)
    }

    /// Starts another row if the command needs one, and says whether it did.
    fn opens_row(&mut self) -> bool {
        let is_needed = self.is_unfinished(&self.keyboard.line.text);
        if is_needed {
            self.keyboard.open_row();
        }
        is_needed
    }

    /// Ctrl-D on an empty last row: the rows above are entered, and the key is
    /// left for the prompt at which the parser asks for more.
    fn ends_input(&mut self) -> bool {
        let text = &self.keyboard.line.text;
        let is_waiting = self.is_unfinished(&text[..text.len() - 1]);
        if is_waiting {
            self.keyboard.close_row();
        }
        is_waiting
    }

    /// Traps and notices are written where the line was, and it is drawn again.
    fn attend_to_signals(&mut self) -> Result<()> {
        if signal::is_pending(SIGINT) {
            return Err(Flow::Interrupt);
        }
        if self.shell.env.is_on(Opt::Checkwinsize) {
            self.shell.note_window_size();
        }
        // A new size alone is seen to by the next drawing.
        if !self.shell.env.traps.is_armed(libc::SIGWINCH)
            && signal::take_pending(libc::SIGWINCH)
        {
            return Ok(());
        }
        self.console.erase();
        self.console.release();
        aside(self.shell, |shell| shell.handle_signals())?;
        if self.shell.env.is_on(Opt::Notify) {
            self.shell.give_notices();
        }
        Ok(())
    }

    fn has_colors(&self) -> bool {
        self.shell
            .env
            .text_of("NO_COLOR")
            .is_none_or(|it| it.is_empty())
    }

    /// Whatever has run may have changed the names and the files.
    fn learn_vocabulary(&mut self) {
        (self.suggested, self.listing) = Default::default();
        self.vocabulary = (self.question.is_command && self.has_colors())
            .then(|| Vocabulary::of(self.shell));
    }

    /// `$PS2` may run commands, so it is not expanded before it is needed.
    fn expand_continuation(&mut self) -> Result<()> {
        if self.continuation.is_none()
            && self.question.is_command
            && self.keyboard.line.text.contains(&b'\n')
        {
            let text = expand_prompt(self.shell, "PS2", PromptMarks::Kept)?;
            self.continuation = Some(Prompt::new(&text));
        }
        Ok(())
    }
}
