//! Line editing and history for a plain prompt, through rustyline.
//!
//! It reads standard input and draws on standard output, or does both on
//! `/dev/tty`. Where those are no terminal that can be edited on, it reads
//! lines as they come.

use std::collections::VecDeque;
use std::io::ErrorKind;
use std::sync::{Arc, OnceLock};

use nix::fcntl::OFlag;
use rustyline::config::Configurer;
use rustyline::error::{ReadlineError, Signal};
use rustyline::history::MemHistory;
use rustyline::{
    Cmd, CompletionType, ConditionalEventHandler, Config, Context, Event,
    EventContext, EventHandler, KeyCode, KeyEvent, Modifiers, RepeatCount,
};

use crate::sys::private_fd::PrivateFd;
use crate::sys::read_line::{self, Stop};
use crate::sys::{Errno, fd, signal};

pub const HISTORY_SIZE: usize = 1000;

/// After this many milliseconds an Esc is a key, and starts no sequence.
const ESCAPE_WAIT: u16 = 100;

/// What a person answered.
#[derive(Debug, PartialEq)]
pub enum Entry {
    /// Without its newline.
    Line(Vec<u8>),
    /// Ctrl-C.
    Interrupted,
    /// Ctrl-D, or the terminal has gone.
    End,
}

/// From a line and the cursor's offset in it, to where the word starts and
/// what could replace it.
pub type Complete = dyn Fn(&str, usize) -> (usize, Vec<String>);

#[derive(Default)]
struct Helper(Option<Box<Complete>>);

impl rustyline::completion::Completer for Helper {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        point: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self
            .0
            .as_ref()
            .map(|it| it(line, point))
            .unwrap_or_default())
    }
}

impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Helper {}
impl rustyline::validate::Validator for Helper {}
impl rustyline::Helper for Helper {}

type Editor = rustyline::Editor<Helper, MemHistory>;

/// Keys typed ahead wait inside it, so whatever else wants a line from the
/// person has to ask this one editor.
pub struct LineEditor {
    /// `None` where rustyline would read past the line, through `io::stdin`.
    editor: Option<Editor>,
    /// The lines of a paste that are still to be handed out.
    pasted: VecDeque<String>,
}

impl LineEditor {
    pub fn new() -> Self {
        let can_edit = fd::is_terminal(fd::STDIN)
            && fd::is_terminal(fd::STDOUT)
            && !is_terminal_simple();
        let start = || {
            let config = Config::builder()
                .max_history_size(HISTORY_SIZE)?
                .completion_type(CompletionType::List)
                .build();
            let history = MemHistory::with_config(&config);
            let mut editor = Editor::with_history(config, history)?;
            // Without a helper, a prompt's colours are not drawn.
            editor.set_helper(Some(Helper::default()));
            rustyline::Result::Ok(editor)
        };
        Self {
            editor: can_edit.then(start).and_then(Result::ok),
            pasted: VecDeque::new(),
        }
    }

    /// Shows `prompt` once it has the keyboard, and leaves the cursor on a
    /// fresh row. The arrow keys and Ctrl-R find the line later.
    pub fn read(&mut self, prompt: &str) -> Entry {
        self.read_styled(prompt, prompt)
    }

    /// Reads after a prompt that has a form with colours, which is as wide.
    pub fn read_styled(&mut self, prompt: &str, styled: &str) -> Entry {
        let Some(editor) = &mut self.editor else {
            show(prompt);
            let entry = read_unedited();
            if !matches!(entry, Entry::Line(_)) {
                show("\n");
            }
            return entry;
        };
        if let Some(line) = self.pasted.front() {
            show(&format!("{styled}{line}\n"));
        } else {
            match edit(editor, prompt, styled) {
                Ok(text) => self.pasted.extend(text.lines().map(String::from)),
                Err(entry) => return entry,
            }
        }
        let line = self.pasted.pop_front().unwrap_or_default();
        let _ = editor.add_history_entry(&line);
        Entry::Line(line.into_bytes())
    }

    /// Waits for one key, and gives its character as the line. Enter gives an
    /// empty one. Without editing, it takes a whole line.
    pub fn read_key(&mut self, prompt: &str, styled: &str) -> Entry {
        let (Some(editor), None) = (&mut self.editor, self.pasted.front())
        else {
            return self.read_styled(prompt, styled);
        };
        let key = Arc::new(OnceLock::new());
        let handler = Box::new(FirstKey(Arc::clone(&key)));
        editor.bind_sequence(Event::Any, EventHandler::Conditional(handler));
        editor.set_keyseq_timeout(Some(ESCAPE_WAIT));
        let result = edit(editor, prompt, styled);
        editor.set_keyseq_timeout(None);
        editor.unbind_sequence(Event::Any);
        let typed: String = key.get().into_iter().collect();
        result.err().unwrap_or(Entry::Line(typed.into_bytes()))
    }

    /// The prompt for a row where `shown` stands already. Editing redraws the
    /// row, so if its text cannot be drawn again, a new row is started.
    pub fn prompt_after<'s>(&mut self, shown: &'s str) -> &'s str {
        let (Some(editor), None) = (&mut self.editor, self.pasted.front())
        else {
            return "";
        };
        let columns = editor.dimensions().map_or(80, |size| size.0);
        if shown.chars().count() < usize::from(columns)
            && !shown.contains(|c: char| c.is_control() && c != '\t')
        {
            return shown;
        }
        show("\n");
        ""
    }
}

/// A [`LineEditor`] on `/dev/tty`, wherever the standard streams lead. Between
/// two lines it holds no descriptor that a script could meet.
pub struct TerminalEditor {
    terminal: PrivateFd,
    editor: LineEditor,
}

/// rustyline could open the terminal too, but would keep it on a low descriptor,
/// and those are the script's.
const EDITOR_STREAMS: [fd::Fd; 2] = [fd::STDIN, fd::STDOUT];

impl TerminalEditor {
    /// Fails if the process has no terminal.
    pub fn open() -> Result<Self, Errno> {
        let terminal = PrivateFd::open(b"/dev/tty", OFlag::O_RDWR)?;
        let editor =
            terminal.standing_in_for(&EDITOR_STREAMS, LineEditor::new)?;
        Ok(Self { terminal, editor })
    }

    /// Reads as [`LineEditor::read_styled`] does.
    pub fn read(&mut self, prompt: &str, styled: &str) -> Entry {
        let read = || self.editor.read_styled(prompt, styled);
        self.terminal
            .standing_in_for(&EDITOR_STREAMS, read)
            .unwrap_or(Entry::End)
    }

    /// Replaces the lines that can be recalled. The oldest comes first.
    pub fn set_history(&mut self, lines: impl Iterator<Item = String>) {
        if let Some(editor) = &mut self.editor.editor {
            let _ = editor.clear_history();
            lines.for_each(|line| drop(editor.add_history_entry(line)));
        }
    }

    /// Says what Tab offers.
    pub fn set_completion(&mut self, complete: Box<Complete>) {
        if let Some(editor) = &mut self.editor.editor {
            editor.set_helper(Some(Helper(Some(complete))));
        }
    }
}

/// Ends the line at any key but Ctrl-C, -D and -Z, and keeps its character.
struct FirstKey(Arc<OnceLock<char>>);

impl ConditionalEventHandler for FirstKey {
    fn handle(
        &self,
        event: &Event,
        _: RepeatCount,
        _: bool,
        _: &EventContext,
    ) -> Option<Cmd> {
        let character = match *event.get(0)? {
            KeyEvent(KeyCode::Char('C' | 'D' | 'Z'), Modifiers::CTRL) => {
                return None;
            }
            KeyEvent(KeyCode::Char(character), Modifiers::NONE) => character,
            KeyEvent(KeyCode::Backspace, _) => '\x08',
            KeyEvent(KeyCode::Tab, _) => '\t',
            KeyEvent(KeyCode::Esc, _) => '\x1b',
            _ => return Some(Cmd::AcceptLine),
        };
        let _ = self.0.set(character);
        Some(Cmd::AcceptLine)
    }
}

/// The text that was entered, or else what happened instead.
fn edit(
    editor: &mut Editor,
    prompt: &str,
    styled: &str,
) -> Result<String, Entry> {
    loop {
        return Err(match editor.readline(&(prompt, styled)) {
            Ok(text) => return Ok(text),
            Err(ReadlineError::Signal(Signal::Resize)) => continue,
            Err(ReadlineError::Io(error))
                if error.kind() == ErrorKind::InvalidData =>
            {
                let notice = b"the line was dropped: it is not UTF-8\n";
                let _ = fd::write_all(fd::STDERR, notice);
                continue;
            }
            Err(ReadlineError::Interrupted | ReadlineError::Signal(_)) => {
                Entry::Interrupted
            }
            Err(_) => Entry::End,
        });
    }
}

fn show(text: &str) {
    let _ = fd::write_all(fd::STDOUT, text.as_bytes());
}

/// Whether rustyline would refuse the terminal that the process was given.
pub fn is_terminal_simple() -> bool {
    let kind = std::env::var("TERM").unwrap_or_default();
    matches!(
        kind.to_ascii_lowercase().as_str(),
        "dumb" | "cons25" | "emacs"
    )
}

/// Takes one line of standard input and not a byte more. Only a caught
/// `SIGINT` interrupts it.
pub fn read_unedited() -> Entry {
    let mut line = Vec::new();
    while !signal::take_pending(signal::SIGINT) {
        match read_line::read_until(
            fd::STDIN,
            Some(b'\n'),
            usize::MAX,
            &mut line,
        ) {
            Err(Errno::EINTR) if signal::pending_fatal().is_none() => {}
            Ok(Stop::Delimiter) => return Entry::Line(line),
            _ if line.is_empty() => return Entry::End,
            _ => return Entry::Line(line),
        }
    }
    Entry::Interrupted
}
