//! The `(debug) ` prompt and its commands.

use super::session::{Depth, Point, Session, Target};
use super::sources::{self, Texts};
use super::terminal::{self, OwnEditor};
use super::{evaluate, preview, watches};
use crate::diagnostic::printable;
use crate::env::{Flow, FrameKind};
use crate::exec::Shell;
use crate::line_editor::{Entry, HISTORY_SIZE};
use crate::source::Origin;
use crate::syntax::ast::Node;
use crate::sys::signal;
use crate::text::{self, join};

const PROMPT: &str = "(debug) ";
/// How many lines are shown on each side of a stop, and by `list`.
const CONTEXT: u32 = 2;
const LIST_LENGTH: u32 = 10;
/// Unless `expand` asks for it all.
const LONGEST_PREVIEW: usize = 400;

/// How the script goes on.
pub enum Resume {
    /// Until a command within this depth.
    Step(Depth),
    Continue,
    Quit,
    /// Code that the user has run has ended this shell.
    Leave(Flow),
}

/// A process that has stopped, with the terminal as its streams.
pub struct Stop<'a, 'b> {
    pub shell: &'a mut Shell<'b>,
    pub session: &'a mut Session,
    pub texts: &'a Texts,
    pub node: &'a Node,
    /// Whether `node` is the next command, and not the last that ran.
    pub is_ahead: bool,
    pub depth: Depth,
    /// Where `list` goes on.
    pub listed: Option<u32>,
}

/// `None` to stay at the prompt; an error is a message for the user.
type Done = Result<Option<Resume>, String>;
type Action = fn(&mut Stop, &str) -> Done;

/// A name may be cut short, and then means the first that it fits.
const COMMANDS: [(&str, Action); 17] = [
    ("break", |stop, rest| stop.add_breakpoint(rest)),
    ("backtrace", |stop, rest| alone(rest, || stop.backtrace())),
    ("bt", |stop, rest| alone(rest, || stop.backtrace())),
    ("continue", |_, rest| {
        alone(rest, || Ok(Some(Resume::Continue)))
    }),
    ("delete", |stop, rest| stop.delete(rest)),
    ("eval", |stop, rest| stop.eval(rest)),
    ("expand", |stop, rest| alone(rest, || stop.expand())),
    ("finish", |stop, rest| alone(rest, || stop.finish())),
    ("help", |stop, _| stop.show(include_str!("help.txt"))),
    ("info", |stop, _| stop.info()),
    ("list", |stop, rest| stop.list(rest)),
    ("next", |stop, rest| {
        let limit = Depth {
            nesting: stop.depth.nesting,
            ..Depth::ANY
        };
        alone(rest, || Ok(Some(Resume::Step(limit))))
    }),
    ("print", |stop, rest| stop.print(rest)),
    ("quit", |_, rest| alone(rest, || Ok(Some(Resume::Quit)))),
    ("step", |_, rest| {
        alone(rest, || Ok(Some(Resume::Step(Depth::ANY))))
    }),
    ("watch", |stop, rest| stop.add_watchpoint(rest)),
    ("where", |stop, rest| alone(rest, || stop.backtrace())),
];

fn find_command(word: &str) -> Option<(&'static str, Action)> {
    let word = if word == "x" { "expand" } else { word };
    COMMANDS
        .into_iter()
        .find(|command| command.0.starts_with(word))
}

fn alone(rest: &str, action: impl FnOnce() -> Done) -> Done {
    match rest {
        "" => action(),
        _ => Err(format!("this command takes no argument: {rest}")),
    }
}

fn first_word(line: &str) -> (&str, &str) {
    let (word, rest) =
        line.split_once(char::is_whitespace).unwrap_or((line, ""));
    (word, rest.trim())
}

fn line_number(text: &str) -> Result<u32, String> {
    let line = text.parse().ok().filter(|&line| line > 0);
    line.ok_or_else(|| format!("not a line number: {text}"))
}

impl Stop<'_, '_> {
    /// Shows the place, and takes commands until one lets the script go on.
    pub fn converse(&mut self, editor: &mut OwnEditor) -> Resume {
        self.show_place();
        let Some(editor) = editor.get() else {
            return Resume::Quit;
        };
        loop {
            editor.set_history(self.session.history.iter().cloned());
            let line = match editor.read(PROMPT, PROMPT) {
                // The shell acts on the signal as soon as it goes on.
                _ if signal::pending_fatal().is_some() => {
                    return Resume::Continue;
                }
                Entry::Line(line) => {
                    String::from_utf8_lossy(&line).into_owned()
                }
                Entry::Interrupted => continue,
                Entry::End => return Resume::Quit,
            };
            match self.obey(line.trim()) {
                Ok(Some(resume)) => return resume,
                Ok(None) => {}
                Err(problem) => self.say(problem + "\n"),
            }
        }
    }

    fn obey(&mut self, line: &str) -> Done {
        let history = &mut self.session.history;
        if line.is_empty() {
            return match history
                .last()
                .and_then(|it| find_command(first_word(it).0))
            {
                Some(("step" | "next" | "list", action)) => action(self, ""),
                _ => Ok(None),
            };
        }
        history.drain(..history.len().saturating_sub(HISTORY_SIZE));
        history.push(line.to_owned());
        let (word, rest) = first_word(line);
        match find_command(word) {
            Some((_, action)) => action(self, rest),
            None => Err(format!("no such command: {word}; try `help'")),
        }
    }

    fn say(&self, text: impl AsRef<[u8]>) {
        terminal::say(self.shell.env, text);
    }

    fn show(&self, text: impl AsRef<[u8]>) -> Done {
        self.say(text);
        Ok(None)
    }

    fn file(&self) -> String {
        sources::name_of(self.shell.env, &self.shell.env.running.source)
    }

    fn text(&self) -> Vec<u8> {
        self.texts
            .of_source(self.shell.env, &self.shell.env.running.source)
    }

    fn listing(&self, first: u32, last: u32) -> String {
        let first_line = self.shell.env.running.source.first_line;
        sources::listing(
            &self.text(),
            first_line,
            first..=last,
            self.node.first_line,
            &self.shell.env.vars.mask,
        )
    }

    fn show_place(&mut self) {
        let (env, line) = (&*self.shell.env, self.node.first_line);
        let mut place = format!("{}:{line}", self.file());
        if let Some(FrameKind::Function(function)) =
            env.calls.last().map(|it| &it.kind)
        {
            place += &format!(", in {}", printable(&function.name));
        }
        if env.running.subshell_depth > 0 {
            place += ", in a subshell";
        }
        self.say(
            place
                + "\n"
                + &self.listing(line.saturating_sub(CONTEXT), line + CONTEXT),
        );
        if self.is_ahead {
            let next = self.expanded();
            let shown = &next[..next.floor_char_boundary(LONGEST_PREVIEW)];
            self.say(format!(
                "next: {shown}{}\n",
                if shown == next { "" } else { " ..." }
            ));
        }
    }

    fn expanded(&mut self) -> String {
        printable(&preview::preview(self.shell.env, self.node))
    }

    fn expand(&mut self) -> Done {
        let text = self.expanded();
        self.show(text + "\n")
    }

    fn list(&mut self, rest: &str) -> Done {
        let around = |line: u32| line.saturating_sub(LIST_LENGTH / 2).max(1);
        let first = match (rest, self.listed) {
            ("", Some(next)) => next,
            ("", None) => around(self.node.first_line),
            _ => around(line_number(rest)?),
        };
        let next = first.saturating_add(LIST_LENGTH);
        self.listed = Some(next);
        match self.listing(first, next - 1) {
            text if text.is_empty() => {
                Err(format!("{} ends before that", self.file()))
            }
            text => self.show(text),
        }
    }

    fn backtrace(&self) -> Done {
        let env = &*self.shell.env;
        let calls = env
            .calls
            .iter()
            .rev()
            .filter(|it| !matches!(it.kind, FrameKind::Script));
        let mut place = (self.file(), self.node.first_line);
        let mut rows = Vec::new();
        for frame in calls {
            let caller =
                (sources::name_of(env, &frame.caller_source), frame.call_line);
            rows.push((
                printable(frame.name()),
                std::mem::replace(&mut place, caller),
            ));
        }
        rows.push(("main".to_owned(), place));
        for (index, (name, (file, line))) in rows.iter().enumerate() {
            self.say(format!("#{index}  {name} at {file}:{line}\n"));
        }
        Ok(None)
    }

    fn finish(&self) -> Done {
        let Depth {
            calls, subshells, ..
        } = self.depth;
        let limit = match subshells.checked_sub(1) {
            _ if self.shell.env.can_return() => Depth {
                calls: calls - 1,
                ..Depth::ANY
            },
            Some(subshells) => Depth {
                subshells,
                ..Depth::ANY
            },
            None => {
                return Err("not in a function, a sourced file or a subshell"
                    .to_owned());
            }
        };
        Ok(Some(Resume::Step(limit)))
    }

    fn print(&mut self, words: &str) -> Done {
        if words.is_empty() {
            return self.expand();
        }
        if let Some(value) = watches::value_of(self.shell.env, words) {
            return self.show(join!(words, "=", value, "\n"));
        }
        if let Some(fields) =
            self.shell.aside(|shell| evaluate::expand(shell, words))?
        {
            let text = fields.join(&b' ');
            for line in self
                .shell
                .env
                .vars
                .mask
                .hide(&text)
                .split(|&byte| byte == b'\n')
            {
                self.say(printable(line) + "\n");
            }
        }
        Ok(None)
    }

    fn eval(&mut self, code: &str) -> Done {
        // Each piece of code sees the script's `$?`.
        match self.shell.aside(|shell| evaluate::run(shell, code)) {
            Ok(0) => Ok(None),
            Ok(status) => self.show(format!("status {status}\n")),
            Err(flow) => Ok(Some(Resume::Leave(flow))),
        }
    }

    fn add_point(&mut self, target: Target, rest: &str) -> Done {
        let condition = match first_word(rest) {
            ("", _) => "",
            ("if", condition) if !condition.is_empty() => condition,
            _ => return Err(format!("expected `if COMMAND', not: {rest}")),
        };
        evaluate::check_syntax(self.shell.env, condition)?;
        self.session.last_number += 1;
        let point = Point {
            number: self.session.last_number,
            target,
            condition: condition.to_owned(),
        };
        self.say(format!("{point}\n"));
        self.session.points.push(point);
        Ok(None)
    }

    /// A line without a command stands for the next that has one.
    fn line_target(
        &self,
        file: Option<&str>,
        wanted: u32,
    ) -> Result<Target, String> {
        let source = &self.shell.env.running.source;
        let (file, text) = match (file, source.origin) {
            (Some(file), _) => (file.to_owned(), self.texts.of_file(file)),
            (None, Origin::Text(_)) => {
                let file = printable(&source.name);
                (file.clone(), self.texts.of_file(&file))
            }
            (None, Origin::Stdin) => (self.file(), None),
            (None, _) => (self.file(), Some(self.text())),
        };
        let Some(text) = text else {
            self.say(format!("{file} has not been read yet\n"));
            return Ok(Target::Line { file, line: wanted });
        };
        match sources::line_to_stop_at(&text, wanted) {
            Some(line) => Ok(Target::Line { file, line }),
            None => Err(format!("{file} has no command from line {wanted} on")),
        }
    }

    fn add_breakpoint(&mut self, text: &str) -> Done {
        let (place, rest) = match first_word(text) {
            ("if", _) => ("", text),
            split => split,
        };
        let is_number = |text: &str| text::number::is_digits(text.as_bytes());
        let target = match place.rsplit_once(':') {
            _ if place.is_empty() => {
                self.line_target(None, self.node.first_line)?
            }
            _ if is_number(place) => {
                self.line_target(None, line_number(place)?)?
            }
            Some((file, line)) if is_number(line) => self.line_target(
                Some(file).filter(|it| !it.is_empty()),
                line_number(line)?,
            )?,
            _ => {
                if self.shell.env.functions.find(place.as_bytes()).is_none() {
                    self.say(format!("{place} has not been defined yet\n"));
                }
                Target::Function(place.to_owned())
            }
        };
        self.add_point(target, rest)
    }

    fn add_watchpoint(&mut self, text: &str) -> Done {
        let (name, rest) = first_word(text.strip_prefix('$').unwrap_or(text));
        match text::is_name(name.as_bytes()) {
            true => self.add_point(Target::Variable(name.to_owned()), rest),
            false => Err("watch takes the name of a variable".to_owned()),
        }
    }

    fn info(&self) -> Done {
        match &self.session.points[..] {
            [] => self.show("no breakpoints or watchpoints\n"),
            points => self.show(
                points
                    .iter()
                    .map(|it| format!("{it}\n"))
                    .collect::<String>(),
            ),
        }
    }

    fn delete(&mut self, number: &str) -> Done {
        let points = &mut self.session.points;
        match points.iter().position(|it| number.parse() == Ok(it.number)) {
            Some(index) => drop(points.remove(index)),
            None if number.is_empty() => points.clear(),
            None => {
                return Err(format!("no breakpoint or watchpoint {number}"));
            }
        }
        Ok(None)
    }
}
