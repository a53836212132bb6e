//! From keys to changes in a line. Nothing here touches the terminal or the
//! shell, so typed keys, keys typed ahead and macros all take the same way.
//!
//! Takes keys, and gives requests for what it cannot do itself. Start at
//! [`Keyboard::advance`].

mod control;
mod editing;
pub mod line;
mod menu;
mod recall;
pub mod search;
mod sequence;
mod vi;

use std::rc::Rc;

use super::history_view::HistoryView;
use crate::keymap::EditorMemory;
use crate::keymap::function::{
    Control, Direction, Edit, Function, Motion, ShellAction, WordKind,
};
use crate::keymap::{Binding, Keymap, Keys};
use crate::text::{chars, join};
use line::Line;
pub use menu::{MenuKey, MenuState};

const INTERRUPT: u8 = 3;
const END_OF_FILE: u8 = 4;
const LONGEST_REPETITION: usize = 100_000;
/// For one key: a macro may press itself.
const MOST_MACROS: u32 = 100;

/// What the keys ask for that only the caller can do.
pub enum Request {
    Accept,
    Cancel,
    End,
    ShellAction(ShellAction),
    Command(Rc<[u8]>),
    Menu(MenuKey),
    /// The answer to `Awaited::Consent` was yes.
    Consent,
    /// No key: a signal, the deadline or another prompt has to be seen to.
    Attention,
}

/// What the next character is for.
#[derive(Clone)]
pub enum Awaited {
    Literal,
    Sought(Direction),
    ViSought(u8),
    ViReplacement,
    ViMark,
    ViMarkSought,
    ViObject {
        is_around: bool,
    },
    /// More of this name of a function, or Enter.
    FunctionName(Vec<u8>),
    /// The rest of a control sequence, which is dropped.
    SequenceEnd,
    /// The answer to this question.
    Consent(String),
    /// Everything up to the end of a paste.
    Paste,
}

#[derive(Default)]
pub struct Keyboard {
    pub line: Line,
    pub keys: Rc<Keys>,
    pub keymap: Keymap,
    pub memory: EditorMemory,
    pub awaited: Option<Awaited>,
    /// The rest of an entry, while that is on show after the line.
    pub suggestion: Vec<u8>,
    pub rings_bell: bool,
    /// What `read -d` and `read -n` end the line at.
    pub delimiter: Option<u8>,
    pub limit: Option<usize>,
    /// The keys and the count of the latest function, and the one before it.
    pub pressed: Vec<u8>,
    pub count: Option<i64>,
    pub previous: Option<Function>,
    pub latest: Option<Function>,
    pub past: HistoryView,
    pub search: Option<search::Search>,
    pub menu: MenuState,
    /// The count that is being typed.
    argument: Option<Argument>,
    undo: Vec<Line>,
    is_overwriting: bool,
    /// The latest run of kills has taken some text.
    has_killed: bool,
    /// Where the text starts that the latest yank has put before the cursor.
    yank_start: usize,
    macros_played: u32,
    walk: recall::Walk,
    vi: vi::State,
}

#[derive(Clone, Copy)]
struct Argument {
    /// What the digits so far say, if there were any.
    digits: Option<i64>,
    factor: i64,
}

impl Keyboard {
    pub fn new(
        keys: Rc<Keys>,
        keymap: Keymap,
        past: HistoryView,
        memory: EditorMemory,
        initial: &[u8],
    ) -> Self {
        let mut keyboard = Self {
            line: Line::new(initial),
            keys,
            keymap,
            past,
            memory,
            ..Self::default()
        };
        keyboard.fetch_promised_entry();
        keyboard
    }

    pub fn press(&mut self, keys: &[u8]) {
        self.macros_played = 0;
        self.memory.queue.extend(keys);
        self.memory
            .recording
            .iter_mut()
            .for_each(|it| it.extend(keys));
    }

    /// Acts on the keys so far. With `is_complete`, a key that could also
    /// start a longer sequence is taken by itself.
    pub fn advance(&mut self, is_complete: bool) -> Option<Request> {
        loop {
            let binding = self.take_sequence(is_complete)?;
            let request = self.undoably(|keyboard| keyboard.act(binding));
            self.suggestion.clear();
            self.settle_vi();
            let is_full = self
                .limit
                .is_some_and(|it| chars::count(&self.line.text) >= it);
            if request.is_some() || is_full {
                return request.or(Some(Request::Accept));
            }
        }
    }

    /// A run of typed characters is undone as one.
    pub fn undoably<T>(&mut self, change: impl FnOnce(&mut Self) -> T) -> T {
        const TYPING: Option<Function> = Some(Function::Edit(Edit::SelfInsert));
        let before = self.line.clone();
        let result = change(self);
        let is_exempt = self.latest == Some(Function::Edit(Edit::Undo))
            || self.latest == TYPING && self.previous == TYPING;
        if self.line.text != before.text && !is_exempt {
            self.undo.push(before);
        }
        result
    }

    fn act(&mut self, binding: Option<Binding>) -> Option<Request> {
        let is_literal =
            matches!(self.awaited, Some(Awaited::Literal | Awaited::Paste));
        if self.pressed == [INTERRUPT] && !is_literal {
            return Some(Request::Cancel);
        }
        if let Some(awaited) = self.awaited.take() {
            return self.take_awaited(awaited);
        }
        if self.delimiter.is_some_and(|key| self.pressed == [key]) {
            return Some(Request::Accept);
        }
        if self.searches_with(binding.as_ref()) {
            return None;
        }
        let is_counting = self.argument.is_some()
            && matches!(self.pressed[..], [b'0'..=b'9']);
        let function = match binding {
            _ if is_counting => Function::Control(Control::Digit),
            Some(Binding::Function(function)) => self.for_key(function),
            Some(Binding::Macro(keys)) => return self.play(&keys),
            Some(Binding::Command(command)) => {
                self.begin(None);
                self.menu = MenuState::Closed;
                return Some(Request::Command(command));
            }
            None => return self.refuse(),
        };
        if self.pressed == [END_OF_FILE]
            && self.line.is_at_end()
            && matches!(self.line.text[..], [] | [.., b'\n'])
        {
            return Some(Request::End);
        }
        if let Function::Control(
            control @ (Control::Digit | Control::TimesFour),
        ) = function
        {
            return self.control(control);
        }
        self.begin(Some(function));
        if let Some(request) = self.in_menu(function) {
            return request;
        }
        if self.selects_with(function) {
            return None;
        }
        if self.vi.has_operator() {
            return self.finish_operator(function);
        }
        self.perform(function)
    }

    /// Some of vi's motions go by big words if their key is a capital.
    fn for_key(&self, function: Function) -> Function {
        let is_capital =
            self.pressed.last().is_some_and(u8::is_ascii_uppercase);
        let kind = if is_capital {
            WordKind::Big
        } else {
            WordKind::Vi
        };
        Function::Move(match function {
            Function::Move(Motion::Word(WordKind::ByKey, direction)) => {
                Motion::Word(kind, direction)
            }
            Function::Move(Motion::NextWordStart(WordKind::ByKey)) => {
                Motion::NextWordStart(kind)
            }
            Function::Move(Motion::WordEnd(WordKind::ByKey)) => {
                Motion::WordEnd(kind)
            }
            _ => return function,
        })
    }

    fn begin(&mut self, function: Option<Function>) {
        self.previous = std::mem::replace(&mut self.latest, function);
        self.count = self
            .argument
            .take()
            .map(|it| it.digits.unwrap_or(1) * it.factor);
    }

    fn refuse(&mut self) -> Option<Request> {
        (self.rings_bell, self.argument) = (true, None);
        self.vi.drop_operator();
        None
    }

    fn play(&mut self, keys: &[u8]) -> Option<Request> {
        self.macros_played += 1;
        if self.macros_played > MOST_MACROS {
            self.memory.queue.clear();
            return self.refuse();
        }
        keys.iter()
            .rev()
            .for_each(|&key| self.memory.queue.push_front(key));
        None
    }

    fn times(&self) -> usize {
        self.count.map_or(1, |count| count.unsigned_abs() as usize)
    }

    /// As often as the count says, short of filling the memory.
    fn repeated(&self, text: &[u8]) -> Vec<u8> {
        let most = LONGEST_REPETITION / text.len().max(1);
        text.repeat(self.times().min(most).max(1))
    }

    /// A negative count turns a function round.
    fn turned(&self, direction: Direction) -> Direction {
        if self.count.is_some_and(i64::is_negative) {
            direction.opposite()
        } else {
            direction
        }
    }

    fn target(&self, motion: Motion) -> usize {
        let motion = match motion {
            Motion::Character(direction) => {
                Motion::Character(self.turned(direction))
            }
            Motion::Word(kind, direction) => {
                Motion::Word(kind, self.turned(direction))
            }
            other => other,
        };
        self.line.target(motion, self.times())
    }

    fn perform(&mut self, function: Function) -> Option<Request> {
        match function {
            Function::Move(motion) => self.travel(motion),
            Function::Kill(motion) => {
                self.kill(self.line.span_to(self.target(motion)))
            }
            Function::Copy(motion) => {
                self.keep(self.line.span_to(self.target(motion)))
            }
            Function::Edit(edit) => self.edit(edit),
            Function::Recall(recall) => return self.recall(recall),
            Function::Vi(command) => return self.vi_command(command),
            Function::Control(control) => return self.control(control),
            Function::ShellAction(action) => {
                return Some(Request::ShellAction(action));
            }
        }
        None
    }

    /// Moving on from the end takes the suggestion, or a word of it.
    fn travel(&mut self, motion: Motion) {
        let end = self.line.text.len();
        self.line.text.append(&mut self.suggestion);
        self.line.point = match motion {
            Motion::Character(Direction::Forward)
            | Motion::LineEdge(Direction::Forward)
                if self.line.point == end =>
            {
                self.line.text.len()
            }
            _ => self.target(motion),
        };
        self.line.text.truncate(self.line.point.max(end));
    }

    /// Goes on typing in a new last row.
    pub fn open_row(&mut self) {
        self.latest = None;
        self.undoably(|keyboard| {
            keyboard.line.point = keyboard.line.text.len();
            keyboard.line.insert(b"\n");
        });
        if self.is_in_command_mode() {
            self.keymap = Keymap::ViInsert;
        }
    }

    /// Takes the empty last row away, and leaves a Ctrl-D for the next line.
    pub fn close_row(&mut self) {
        let end = self.line.text.len();
        self.line.replace(end - 1..end, b"");
        self.memory.queue.push_front(END_OF_FILE);
    }

    /// The question that is shown under the line.
    pub fn remark(&self) -> Option<Vec<u8>> {
        match self.awaited.as_ref()? {
            Awaited::Consent(question) => Some(join!(question)),
            Awaited::FunctionName(name) => Some(join!("function: ", name)),
            _ => None,
        }
    }

    /// Whether the cursor ends a text that is being typed, with nothing pending.
    pub fn can_take_suggestion(&self) -> bool {
        self.line.is_at_end()
            && !self.line.text.trim_ascii().is_empty()
            && self.walk.index.is_none()
            && !self.is_in_command_mode()
            && self.search.is_none()
            && self.awaited.is_none()
            && self.menu == MenuState::Closed
            && self.undecided_text().is_empty()
    }
}
