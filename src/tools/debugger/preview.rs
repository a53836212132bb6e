//! A command as it would be expanded, worked out without any effect.

use nix::fcntl::OFlag;

use crate::diagnostic::Mask;
use crate::env::{Env, Fields, Result};
use crate::expand::{Expander, Host};
use crate::syntax::ast::{
    Assignment, Backquoted, Command, CommandKind, Condition, Node, Part,
    Redirect, SimpleCommand, SubshellBody, Word,
};
use crate::syntax::print;
use crate::sys::private_fd::PrivateFd;
use crate::sys::{fd, stack};
use crate::text::{join, quote};

/// Runs nothing. Each substitution yields a token that no later step of
/// expansion changes, and its source text is put there in the end.
#[derive(Default)]
struct Substitutions(Vec<Vec<u8>>);

fn token(index: usize) -> Vec<u8> {
    join!("__substitution_", index, "__")
}

impl Substitutions {
    fn add(
        &mut self,
        opening: &str,
        commands: &[Node],
        closing: &str,
    ) -> Vec<u8> {
        let commands: Vec<_> =
            commands.iter().map(|it| print::command(it)).collect();
        self.0
            .push(join!(opening, commands.join(&b"; "[..]), closing));
        token(self.0.len() - 1)
    }

    /// `None` if a value has been computed from a token, as in arithmetic.
    fn put_into(self, mut text: Vec<u8>) -> Option<Vec<u8>> {
        for (index, source) in self.0.into_iter().enumerate() {
            let token = token(index);
            let at = memchr::memmem::find(&text, &token)?;
            text.splice(at..at + token.len(), source);
        }
        Some(text)
    }
}

impl Host for Substitutions {
    fn capture(
        &mut self,
        _: &mut Env,
        body: &SubshellBody,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        out.extend(self.add("$(", &body.commands, ")"));
        Ok(())
    }

    fn capture_backquoted(
        &mut self,
        _: &mut Env,
        backquoted: &Backquoted,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        out.extend(token(self.0.len()));
        self.0.push(join!("`", backquoted.written, "`"));
        Ok(())
    }

    fn capture_in_place(
        &mut self,
        _: &mut Env,
        commands: &[Node],
        out: &mut Vec<u8>,
    ) -> Result<()> {
        out.extend(self.add("${ ", commands, "; }"));
        Ok(())
    }

    fn reply_of(&mut self, _: &mut Env, commands: &[Node]) -> Result<Vec<u8>> {
        Ok(self.add("${| ", commands, "; }"))
    }

    fn substitute_process(
        &mut self,
        _: &mut Env,
        body: &SubshellBody,
        is_output: bool,
    ) -> Result<Vec<u8>> {
        Ok(self.add(if is_output { ">(" } else { "<(" }, &body.commands, ")"))
    }

    fn job_count(&self) -> usize {
        0
    }
}

/// Assignments that expansion makes are undone, and its messages are dropped.
pub fn preview(env: &mut Env, command: &Command) -> Vec<u8> {
    let expand = || {
        let snapshot = env.enter_subshell();
        env.hide_subshell_level();
        let text = Preview(env).command(command);
        let text = env.vars.mask.hide(&text).into_owned();
        env.leave_subshell(snapshot);
        text
    };
    PrivateFd::open(b"/dev/null", OFlag::O_WRONLY)
        .and_then(|null| null.standing_in_for(&[fd::STDERR], expand))
        .unwrap_or_else(|_| print::heading(command))
}

struct Preview<'a>(&'a mut Env);

fn spaced(pieces: impl IntoIterator<Item = Vec<u8>>) -> Vec<u8> {
    let pieces: Vec<_> =
        pieces.into_iter().filter(|it| !it.is_empty()).collect();
    pieces.join(&b' ')
}

fn quoted(env: &mut Env, field: &[u8]) -> Vec<u8> {
    env.vars.mask.learn_from_word(field);
    quote::if_needed(field)
}

impl Preview<'_> {
    /// What `expand` gives, or the parts as written if that cannot be known.
    fn or_as_written(
        &mut self,
        parts: &[Part],
        expand: impl FnOnce(&mut Expander) -> Result<Vec<u8>>,
    ) -> Vec<u8> {
        let mut substitutions = Substitutions::default();
        let text = expand(&mut Expander::new(self.0, &mut substitutions));
        text.ok()
            .and_then(|text| substitutions.put_into(text))
            .unwrap_or_else(|| print::parts(parts))
    }

    fn text(&mut self, parts: &[Part]) -> Vec<u8> {
        self.or_as_written(parts, |expander| {
            let text = expander.value_text(parts)?;
            Ok(quoted(expander.env, &text))
        })
    }

    fn word(&mut self, word: &Word) -> Vec<u8> {
        self.or_as_written(&word.parts, |expander| {
            let mut fields = Fields::default();
            expander.word(word, &mut fields)?;
            Ok(spaced(fields.iter().map(|field| match &field[..] {
                b"[" | b"]" => field.clone(),
                _ => quoted(expander.env, field),
            })))
        })
    }

    fn assignment(&mut self, assignment: &Assignment) -> Vec<u8> {
        if assignment.subscript.is_some() {
            return print::assignment(assignment);
        }
        let operator = if assignment.appends { "+=" } else { "=" };
        let value = match assignment.array() {
            _ if self.0.vars.mask.covers(&assignment.name) => {
                join!(Mask::HIDDEN)
            }
            Some(elements) => {
                let elements = elements.iter().map(|it| match it.key {
                    Some(_) => print::array_element(it),
                    None => self.word(&it.value),
                });
                join!("(", spaced(elements), ")")
            }
            None => self.text(&assignment.value),
        };
        join!(assignment.name, operator, value)
    }

    fn redirect(&mut self, redirect: &Redirect) -> Vec<u8> {
        let operator = redirect.operator;
        let number = redirect.fd().filter(|&fd| fd != operator.default_fd());
        let number = number.map(|fd| join!(fd)).unwrap_or_default();
        let target = match &redirect.document {
            Some(document) => document.delimiter.clone(),
            None => self.text(&redirect.word.parts),
        };
        join!(number, operator.text(), target)
    }

    fn simple(&mut self, command: &SimpleCommand) -> Vec<u8> {
        let words =
            spaced(command.words.iter().map(
                |word| match command.is_declaration && word.is_assignment {
                    true => self.text(&word.parts),
                    false => self.word(word),
                },
            ));
        let mut pieces = Vec::new();
        for (index, assignment) in command.assignments.iter().enumerate() {
            let shown = self.assignment(assignment);
            let earlier = &command.assignments[..index];
            let written = print::parts(&assignment.value);
            // The earlier ones are not made here, so their values are not known.
            let may_depend = earlier
                .iter()
                .any(|it| memchr::memmem::find(&written, &it.name).is_some());
            pieces.push(if may_depend {
                print::assignment(assignment)
            } else {
                shown
            });
        }
        spaced(pieces.into_iter().chain([words]))
    }

    fn condition(&mut self, condition: &Condition) -> Vec<u8> {
        let mut joined = |all: &[Condition], operator: &[u8]| {
            let all: Vec<_> = all
                .iter()
                .map(|it| stack::with_room(|| self.condition(it)))
                .collect();
            all.join(operator)
        };
        match condition {
            Condition::All(all) => joined(all, b" && "),
            Condition::Any(all) => joined(all, b" || "),
            Condition::Not(inner) => {
                join!("! ", joined(std::slice::from_ref(inner), b""))
            }
            Condition::Parenthesized(inner) => {
                join!("( ", joined(std::slice::from_ref(inner), b""), " )")
            }
            Condition::Unary(letter, parts) => {
                join!("-", *letter, " ", self.text(parts))
            }
            Condition::Binary {
                left,
                spelling,
                right,
                ..
            } => {
                let left = self.text(left);
                let right = self.or_as_written(&right.parts, |it| {
                    it.pattern_text(&right.parts)
                });
                let right = if right.is_empty() { join!("''") } else { right };
                join!(left, " ", spelling, " ", right)
            }
        }
    }

    fn command(&mut self, command: &Command) -> Vec<u8> {
        match &command.kind {
            CommandKind::Simple(simple) => {
                let words = self.simple(simple);
                let redirects =
                    command.redirects.iter().map(|it| self.redirect(it));
                spaced([words].into_iter().chain(redirects))
            }
            CommandKind::Pipeline(pipeline) => {
                let stages: Vec<_> =
                    pipeline.stages.iter().map(|it| self.command(it)).collect();
                join!(
                    if pipeline.is_negated { "! " } else { "" },
                    stages.join(&b" | "[..])
                )
            }
            CommandKind::Background(command) => {
                join!(self.command(command), " &")
            }
            CommandKind::For(each) if let Some(words) = &each.words => {
                let words = spaced(words.iter().map(|word| self.word(word)));
                join!("for ", each.variable, " in ", words)
            }
            CommandKind::Case(case) => {
                join!("case ", self.text(&case.subject.parts), " in")
            }
            CommandKind::Conditional(condition) => {
                join!("[[ ", self.condition(condition), " ]]")
            }
            CommandKind::Arithmetic(it) => {
                let text = self.or_as_written(&it.parts, |expander| {
                    expander.arithmetic_text(&it.parts)
                });
                join!("((", text, "))")
            }
            _ => {
                let text = print::heading(command);
                match memchr::memchr(b'\n', text.trim_ascii_end()) {
                    Some(end) => join!(text[..end].trim_ascii_end(), " ..."),
                    None => text,
                }
            }
        }
    }
}
