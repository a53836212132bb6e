//! The line on the screen, which rustyline lays out and draws.
//!
//! Its own reader takes bytes past Enter, gives up at one that is not UTF-8
//! and sleeps through signals, and it has no keymaps or macros. So it reads a
//! pipe that holds one tick at a time. The handler of a tick waits for real
//! keys, gives them to our `Keyboard`, and makes rustyline's buffer match.

use std::borrow::Cow;
use std::cell::RefCell;

use nix::fcntl::OFlag;
use rustyline::completion::Completer;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::MemHistory;
use rustyline::line_buffer::LineBuffer;
use rustyline::{
    Changeset, Cmd, ColorMode, CompletionType, ConditionalEventHandler, Config,
    Context, EventContext, EventHandler, KeyEvent, RepeatCount,
};

use super::highlight::Vocabulary;
use super::intake::Intake;
use super::keyboard::{Keyboard, Request};
use super::view::{Prompt, View, position_after};
use crate::sys::Errno;
use crate::sys::fd::{self, Fd};
use crate::sys::private_fd::{self, PrivateFd};
use crate::sys::signal::{self, SIGINT};
use crate::sys::terminal::{self, Size};
use crate::text::join;

const TICK: u8 = 7;

pub fn size_of(terminal: Fd) -> Size {
    terminal::size(terminal).unwrap_or(Size {
        columns: 80,
        rows: 24,
    })
}

/// What rustyline's callbacks share. They must be `Send`, so it is global.
struct Live {
    keyboard: Keyboard,
    intake: Intake,
    vocabulary: Option<Vocabulary>,
    prompt: Prompt,
    view: View,
    needs_repaint: bool,
    /// Becomes standard input once rustyline has set the terminal's modes.
    ticks: Option<PrivateFd>,
    ticker: PrivateFd,
    request: Option<Request>,
}

thread_local! {
    static LIVE: RefCell<Option<Live>> = const { RefCell::new(None) };
}

fn with_live<T: Default>(step: impl FnOnce(&mut Live) -> T) -> T {
    LIVE.with_borrow_mut(|live| live.as_mut().map(step).unwrap_or_default())
}

impl Live {
    /// Sends rustyline a character to append, if any, and the next tick.
    fn tick_after(&self, appended: &str) {
        let _ = fd::write_all(self.ticker.number(), &join!(appended, TICK));
    }

    fn take_keys(&mut self) -> Cmd {
        let keyboard = &mut self.keyboard;
        let keymap = keyboard.keymap;
        // rustyline has put its own handlers on these two.
        let request = signal::catching(SIGINT, || {
            signal::catching(libc::SIGWINCH, || self.intake.take_next(keyboard))
        });
        let changes_prompt = keyboard.keymap != keymap
            && keyboard.keys.is_on("show-mode-in-prompt");
        self.request = request.or(changes_prompt.then_some(Request::Attention));
        if self.request.is_none() {
            return self.redraw();
        }
        // On its way out rustyline restores the modes, and would start a row.
        let _ = fd::duplicate_onto(self.intake.terminal, fd::STDIN);
        let _ = fd::open(b"/dev/null", OFlag::O_WRONLY)
            .and_then(|it| fd::move_onto(it, fd::STDOUT));
        Cmd::AcceptLine
    }

    fn redraw(&mut self) -> Cmd {
        ring_bell(&mut self.keyboard, fd::STDOUT);
        let new = View::new(
            &mut self.keyboard,
            self.vocabulary.as_ref(),
            &self.prompt,
            size_of(fd::STDOUT),
        );
        let (old, new) = (std::mem::replace(&mut self.view, new), &self.view);
        // One more letter at the end is all that has to be sent for it.
        let appended = new.plain.strip_prefix(&old.plain).filter(|added| {
            matches!(added.as_bytes(), [b' '..=b'~'])
                && (old.cursor, new.cursor)
                    == (old.plain.len(), new.plain.len())
        });
        self.needs_repaint = new.styled.strip_prefix(&old.styled) != appended;
        self.tick_after(appended.unwrap_or_default());
        // Only a completer is let at rustyline's buffer.
        if appended.is_some() || old == *new {
            Cmd::Noop
        } else {
            Cmd::Complete
        }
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
        _: &rustyline::Event,
        _: RepeatCount,
        _: bool,
        _: &EventContext,
    ) -> Option<Cmd> {
        with_live(|live| Some(live.take_keys()))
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

    /// The first call comes just before the first read.
    fn hint(&self, _: &str, _: usize, _: &Context) -> Option<String> {
        with_live(|live| {
            if let Some(ticks) = live.ticks.take() {
                let _ = fd::duplicate_onto(ticks.number(), fd::STDIN);
                live.tick_after("");
            }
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
        .build();
    let mut editor =
        rustyline::Editor::with_history(config, MemHistory::new())?;
    editor.set_helper(Some(Bridge));
    editor.bind_sequence(
        KeyEvent::from(char::from(TICK)),
        EventHandler::Conditional(Box::new(Bridge)),
    );
    Ok(editor)
}

/// rustyline knows only the descriptors 0 and 1, which `exec >log` may have
/// taken elsewhere.
fn on_standard_streams<T>(
    input: Fd,
    output: Fd,
    step: impl FnOnce() -> T,
) -> crate::sys::Result<T> {
    let copy = |stream| {
        fd::is_open(stream)
            .then(|| PrivateFd::copy_of(stream))
            .transpose()
    };
    let saved = [
        (copy(fd::STDIN)?, fd::STDIN),
        (copy(fd::STDOUT)?, fd::STDOUT),
    ];
    let result = fd::duplicate_onto(output, fd::STDOUT)
        .and_then(|()| fd::duplicate_onto(input, fd::STDIN))
        .map(|()| step());
    for (before, stream) in saved {
        match before {
            Some(before) => fd::duplicate_onto(before.number(), stream)?,
            None => fd::close(stream),
        }
    }
    result
}

/// Draws from the start of the cursor's row, and edits until the keys ask for
/// something. Also gives how many rows below that one the cursor is left.
pub fn edit(
    keyboard: &mut Keyboard,
    vocabulary: Option<Vocabulary>,
    prompt: &Prompt,
    intake: Intake,
    output: Fd,
) -> crate::sys::Result<(Request, usize)> {
    let (terminal, (ticks, ticker)) =
        (PrivateFd::copy_of(intake.terminal)?, private_fd::pipe()?);
    let view =
        View::new(keyboard, vocabulary.as_ref(), prompt, size_of(output));
    let result = on_standard_streams(terminal.number(), output, || {
        LIVE.set(Some(Live {
            keyboard: std::mem::take(keyboard),
            intake: Intake {
                terminal: terminal.number(),
                ..intake
            },
            vocabulary,
            prompt: prompt.clone(),
            view: view.clone(),
            needs_repaint: true,
            ticks: Some(ticks),
            ticker,
            request: None,
        }));
        let shown = (&prompt.plain, &prompt.styled);
        let _ = new_editor().and_then(|mut editor| {
            editor
                .readline_with_initial(&shown, view.plain.split_at(view.cursor))
        });
        LIVE.take()
    })?;
    let live = result.ok_or(Errno::EIO)?;
    *keyboard = live.keyboard;
    let before_cursor = [&prompt.plain, &live.view.plain[..live.view.cursor]];
    Ok((
        live.request.ok_or(Errno::EIO)?,
        position_after(&before_cursor, size_of(output).columns).0,
    ))
}
