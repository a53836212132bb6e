//! The wait for keys, inside rustyline, which decodes them and keeps the screen
//! up to date. It has no keymaps, macros or mark, so each key goes to our
//! `Keyboard`, and rustyline's buffer is then made to match.

use std::borrow::Cow;
use std::cell::RefCell;
use std::io::ErrorKind;
use std::time::{Duration, Instant};

use nix::fcntl::OFlag;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::MemHistory;
use rustyline::line_buffer::LineBuffer;
use rustyline::{
    Changeset, Cmd, ColorMode, CompletionType, ConditionalEventHandler, Config,
    Context, Event, EventContext, EventHandler, KeyCode, KeyEvent, Modifiers,
    RepeatCount,
};

use super::highlight::Vocabulary;
use super::key_bytes::bytes_of;
use super::keyboard::{Keyboard, Request};
use super::view::{Prompt, View, position_after};
use crate::env::keys::function::Errand;
use crate::sys::fd::{self, Fd};
use crate::sys::private_fd::PrivateFd;
use crate::sys::terminal::{self, Size};

/// An Escape with nothing after it for this long is a key by itself.
const ESCAPE_MILLISECONDS: u16 = 25;

pub fn size_of(terminal: Fd) -> Size {
    terminal::size(terminal).unwrap_or(Size {
        columns: 80,
        rows: 24,
    })
}

/// Why the wait ended.
pub enum Stop {
    Asked(Request),
    Signal,
    /// A byte that is not UTF-8.
    Garbled,
    Gone,
}

/// What rustyline's callbacks share. They must be `Send`, so it is global.
struct Live {
    keyboard: Keyboard,
    vocabulary: Option<Vocabulary>,
    prompt: Prompt,
    view: View,
    needs_repaint: bool,
    last_key: Instant,
    request: Option<Request>,
}

thread_local! {
    static LIVE: RefCell<Option<Live>> = const { RefCell::new(None) };
    /// It holds the keys that were read along with the last line.
    static EDITOR: RefCell<Option<rustyline::Editor<Bridge, MemHistory>>> = const { RefCell::new(None) };
}

fn with_live<T: Default>(step: impl FnOnce(&mut Live) -> T) -> T {
    LIVE.with_borrow_mut(|live| live.as_mut().map(step).unwrap_or_default())
}

impl Live {
    fn act_on(&mut self, key: KeyEvent) -> Option<Request> {
        let keyboard = &mut self.keyboard;
        let (keymap, patience) =
            (keyboard.keymap, keyboard.keys.limit("keyseq-timeout"));
        let pause =
            std::mem::replace(&mut self.last_key, Instant::now()).elapsed();
        let is_late =
            patience.is_some_and(|it| pause > Duration::from_millis(it as u64));
        let earlier = (is_late && keyboard.is_undecided())
            .then(|| keyboard.advance(true))
            .flatten();
        keyboard.press(&bytes_of(key));
        let request = earlier.or_else(|| {
            keyboard.advance(key == KeyEvent(KeyCode::Esc, Modifiers::NONE))
        });
        let changes_prompt = keyboard.keymap != keymap
            && keyboard.keys.is_on("show-mode-in-prompt");
        request.or(changes_prompt.then_some(Request::Errand(Errand::Redraw)))
    }

    /// `None` lets rustyline append the character, which is all it then draws.
    fn take_key(&mut self, key: KeyEvent, count: i64) -> Option<Cmd> {
        if count != 1 {
            self.keyboard.set_argument(count);
        }
        self.request = self.act_on(key);
        if self.request.is_some() {
            // On its way out rustyline would move to a new row.
            let _ = fd::open(b"/dev/null", OFlag::O_WRONLY)
                .and_then(|it| fd::move_onto(it, fd::STDOUT));
            return Some(Cmd::AcceptLine);
        }
        if self.keyboard.is_pasting()
            || fd::is_readable(fd::STDIN, 0) == Ok(true)
        {
            return Some(Cmd::Noop);
        }
        ring_bell(&mut self.keyboard, fd::STDOUT);
        let new = View::new(
            &mut self.keyboard,
            self.vocabulary.as_ref(),
            &self.prompt,
            size_of(fd::STDOUT),
        );
        let (old, new) = (std::mem::replace(&mut self.view, new), &self.view);
        let is_appended = count == 1
            && old.cursor == old.plain.len()
            && new.cursor == new.plain.len()
            && matches!(key, KeyEvent(KeyCode::Char(it), Modifiers::NONE) if new.plain == format!("{}{it}", old.plain));
        self.needs_repaint = new.styled.strip_prefix(&old.styled)
            != new.plain.get(old.plain.len()..);
        // Only a completer is let at rustyline's buffer.
        (!is_appended).then_some(Cmd::Complete)
    }
}

pub fn ring_bell(keyboard: &mut Keyboard, terminal: Fd) {
    if std::mem::take(&mut keyboard.rings_bell)
        && matches!(keyboard.keys.setting("bell-style"), b"audible" | b"on")
    {
        let _ = fd::write_all(terminal, b"\x07");
    }
}

struct Bridge;

impl ConditionalEventHandler for Bridge {
    fn handle(
        &self,
        event: &Event,
        count: RepeatCount,
        is_positive: bool,
        _: &EventContext,
    ) -> Option<Cmd> {
        let count = i64::from(count) * if is_positive { 1 } else { -1 };
        with_live(|live| live.take_key(*event.get(0)?, count))
    }
}

impl Completer for Bridge {
    type Candidate = String;

    fn complete(
        &self,
        _: &str,
        _: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok((0, vec![String::new()]))
    }

    fn update(
        &self,
        buffer: &mut LineBuffer,
        _: usize,
        _: &str,
        changes: &mut Changeset,
    ) {
        with_live(|Live { view, .. }| {
            // rustyline logs what is replaced, so that is kept small.
            let pairs = buffer.bytes().zip(view.plain.bytes());
            let same = view.plain.floor_char_boundary(
                pairs.take_while(|(old, new)| old == new).count(),
            );
            buffer.replace(same..buffer.len(), &view.plain[same..], changes);
            buffer.set_pos(view.cursor);
        })
    }
}

impl rustyline::hint::Hinter for Bridge {
    type Hint = String;

    fn hint(&self, _: &str, _: usize, _: &Context) -> Option<String> {
        with_live(|live| {
            Some(live.view.hint.0.clone()).filter(|hint| !hint.is_empty())
        })
    }
}

impl Highlighter for Bridge {
    fn highlight<'l>(&self, _: &'l str, _: usize) -> Cow<'l, str> {
        with_live(|live| live.view.styled.clone()).into()
    }

    fn highlight_hint<'h>(&self, _: &'h str) -> Cow<'h, str> {
        with_live(|live| live.view.hint.1.clone()).into()
    }

    fn highlight_char(&self, _: &str, _: usize, _: CmdKind) -> bool {
        with_live(|live| live.needs_repaint)
    }
}

impl rustyline::validate::Validator for Bridge {}
impl rustyline::Helper for Bridge {}

fn new_editor() -> rustyline::Result<rustyline::Editor<Bridge, MemHistory>> {
    let config = Config::builder()
        .completion_type(CompletionType::List)
        .color_mode(ColorMode::Forced)
        .bracketed_paste(false)
        .keyseq_timeout(Some(ESCAPE_MILLISECONDS))
        .build();
    let mut editor =
        rustyline::Editor::with_history(config, MemHistory::new())?;
    editor.set_helper(Some(Bridge));
    editor
        .bind_sequence(Event::Any, EventHandler::Conditional(Box::new(Bridge)));
    Ok(editor)
}

/// rustyline knows only the descriptors 0 and 1, which `exec >log` may have
/// taken elsewhere.
fn on_standard_streams<T>(
    input: Fd,
    output: Fd,
    step: impl FnOnce() -> T,
) -> T {
    let saved =
        [(input, fd::STDIN), (output, fd::STDOUT)].map(|(source, target)| {
            let before = PrivateFd::copy_of(target);
            let _ = fd::duplicate_onto(source, target);
            (before, target)
        });
    let result = step();
    for (before, target) in saved {
        match before {
            Ok(before) => drop(fd::duplicate_onto(before.number(), target)),
            Err(_) => fd::close(target),
        }
    }
    result
}

/// Draws from the start of the cursor's row. Also gives how many rows below
/// that one the cursor is left.
pub fn wait(
    keyboard: &mut Keyboard,
    vocabulary: Option<Vocabulary>,
    prompt: &Prompt,
    (input, output): (Fd, Fd),
) -> (Stop, usize) {
    let view =
        View::new(keyboard, vocabulary.as_ref(), prompt, size_of(output));
    LIVE.set(Some(Live {
        keyboard: std::mem::take(keyboard),
        vocabulary,
        prompt: prompt.clone(),
        view: view.clone(),
        needs_repaint: true,
        last_key: Instant::now(),
        request: None,
    }));
    let result = on_standard_streams(input, output, || {
        let mut editor = EDITOR.take().map_or_else(new_editor, Ok)?;
        let result = editor.readline_with_initial(
            &(&prompt.plain, &prompt.styled),
            view.plain.split_at(view.cursor),
        );
        EDITOR.set(Some(editor));
        result
    });
    let Some(Live {
        keyboard: after,
        view,
        request,
        ..
    }) = LIVE.take()
    else {
        return (Stop::Gone, 0);
    };
    *keyboard = after;
    let row_after = |text: &str, hint: &str| {
        position_after(&[&prompt.plain, text, hint], size_of(output).columns).0
    };
    let cursor_row = row_after(&view.plain[..view.cursor], "");
    match (request, result) {
        (Some(request), _) => (Stop::Asked(request), cursor_row),
        (_, Err(ReadlineError::Interrupted | ReadlineError::Signal(_))) => {
            (Stop::Signal, row_after(&view.plain, &view.hint.0) + 1)
        }
        (_, Err(ReadlineError::Io(error)))
            if error.kind() == ErrorKind::InvalidData =>
        {
            (Stop::Garbled, cursor_row + 1)
        }
        _ => (Stop::Gone, cursor_row + 1),
    }
}
