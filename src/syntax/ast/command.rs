//! What can be asked of a command and its redirections.

use std::fmt;
use std::ops::Deref;

use super::nodes::{
    Command, CommandKind, Descriptor, FunctionBody, Heredoc, List, Node,
    Redirect, SimpleCommand, SubshellBody, Word,
};
use super::operators::RedirectOperator;
use super::word::constant_text;
use crate::source::{Position, Span};
use crate::syntax::Name;
use crate::sys::fd::Fd;
use crate::sys::stack;

impl Command {
    pub fn start(&self) -> Position {
        Position {
            offset: self.span.start,
            line: self.first_line,
        }
    }

    /// Whether `name=…` stands before this simple command.
    pub fn assigns(&self, name: &Name) -> bool {
        let assignments = self.as_simple().map(|it| &it.assignments[..]);
        assignments.is_some_and(|all| all.iter().any(|it| it.name == *name))
    }

    fn as_simple(&self) -> Option<&SimpleCommand> {
        match &self.kind {
            CommandKind::Simple(simple) => Some(simple),
            _ => None,
        }
    }

    /// The span of the word that gave the name of the command to run: the first,
    /// or a later one after the likes of `command`.
    pub fn word_naming(&self, name: &[u8]) -> Option<Span> {
        let words = &self.as_simple()?.words;
        let may_be_it = |word: &&Word| {
            constant_text(&word.parts).is_none_or(|text| text == name)
        };
        words
            .iter()
            .find(may_be_it)
            .or(words.first())
            .map(|word| word.span)
    }

    /// The span of the word that gave a builtin this argument, if only one is
    /// likely to have: by spelling it, by ending in it as `-vNAME` does, or else
    /// by being expanded.
    pub fn word_of(&self, argument: &[u8]) -> Option<Span> {
        let words = self.as_simple()?.words.get(1..)?;
        let distance = |word: &Word| match constant_text(&word.parts) {
            Some(text) if text == argument => Some(0),
            Some(text)
                if !argument.is_empty()
                    && text.starts_with(b"-")
                    && text.ends_with(argument) =>
            {
                Some(1)
            }
            Some(_) if word.is_plain => None,
            _ => Some(2),
        };
        let least = words.iter().filter_map(distance).min()?;
        let mut likely = words.iter().filter(|it| distance(it) == Some(least));
        likely
            .next()
            .filter(|_| likely.next().is_none())
            .map(|word| word.span)
    }
}

impl SimpleCommand {
    /// The first word, if expanding it cannot change it.
    #[inline]
    pub fn name(&self) -> Option<&Name> {
        self.name.get().or_else(|| {
            let text =
                self.words.first().filter(|it| it.is_plain)?.literal()?;
            Some(self.name.get_or_init(|| Name::new(text)))
        })
    }
}

impl Drop for Command {
    #[inline]
    fn drop(&mut self) {
        if stack::is_low() {
            stack::on_new_segment(|| {
                self.kind = CommandKind::Group(List::new());
                self.redirects.clear();
            });
        }
    }
}

impl From<List> for SubshellBody {
    fn from(commands: List) -> Self {
        Self { commands }
    }
}

impl Deref for FunctionBody {
    type Target = Node;

    #[inline]
    fn deref(&self) -> &Node {
        match self {
            Self::Kept(body) => body,
            Self::Deferred(body) => body,
        }
    }
}

impl fmt::Debug for FunctionBody {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        Node::fmt(self, formatter)
    }
}

impl Redirect {
    /// Whether it is a here-document or a here-string.
    #[inline]
    pub fn is_text(&self) -> bool {
        self.document.is_some() || self.operator == RedirectOperator::HereString
    }

    /// The descriptor that changes, unless the shell is to pick one.
    pub fn fd(&self) -> Option<Fd> {
        match self.descriptor {
            Descriptor::Default => Some(self.operator.default_fd()),
            Descriptor::Number(fd) => Some(fd),
            Descriptor::Variable(_) => None,
        }
    }
}

impl Heredoc {
    pub fn text(&self) -> &[u8] {
        self.body.get().map_or(&[], |body| &body.0)
    }
}
