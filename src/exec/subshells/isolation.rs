//! Deciding beforehand, from an allow-list, whether a subshell can do without
//! a process. In doubt it forks.

use super::needs::{
    NEEDS, Need, most, need_of_arithmetic, need_of_condition,
    need_of_expanding, need_of_parts, need_of_redirects, need_of_words,
    process_if,
};
use super::rehearsal::HAS_FAILED;
use crate::env::Opt;
use crate::env::traps::{DEBUG, ERR, RETURN};
use crate::exec::{Meaning, Shell};
use crate::syntax::Name;
use crate::syntax::ast::{
    CommandKind, Node, Redirect, SimpleCommand, SubshellBody, Word,
};
use crate::sys::rehearsal;
use crate::sys::signal::SIGCHLD;

/// Deeper than this, looking costs more than it is likely to save.
const DEEPEST: u32 = 64;

/// The builtins that, whatever their arguments, change only what can be undone.
pub fn only_computes(builtin: &str) -> bool {
    matches!(
        builtin,
        ":" | "["
            | "break"
            | "continue"
            | "declare"
            | "echo"
            | "exit"
            | "export"
            | "false"
            | "getopts"
            | "let"
            | "local"
            | "printf"
            | "pwd"
            | "readonly"
            | "return"
            | "shift"
            | "test"
            | "true"
            | "type"
            | "typeset"
    )
}

fn plain(word: &Word) -> Option<&[u8]> {
    word.literal().filter(|_| word.is_plain)
}

struct Survey<'a> {
    shell: &'a Shell<'a>,
    /// The functions that have been looked at, or are being.
    seen: Vec<Name>,
    depth: u32,
}

impl Survey<'_> {
    fn list(&mut self, commands: &[Node]) -> Need {
        most(commands, |node| self.command(node))
    }

    fn command(&mut self, node: &Node) -> Need {
        if self.depth == DEEPEST {
            return Need::Process;
        }
        self.depth += 1;
        let need = match &node.kind {
            CommandKind::Simple(simple) => self
                .call(&simple.words, true)
                .max(need_of_expanding(simple)),
            CommandKind::Pipeline(pipeline)
                if pipeline.stages.len() == 1 && pipeline.timing.is_none() =>
            {
                self.list(&pipeline.stages)
            }
            CommandKind::AndOr(first, rest) => self
                .command(first)
                .max(most(rest, |link| self.command(&link.1))),
            CommandKind::Group(commands) => self.list(commands),
            CommandKind::Subshell(body) => self.list(&body.commands),
            CommandKind::If(command) => {
                most(&command.branches, |(condition, body)| {
                    self.list(condition).max(self.list(body))
                })
                .max(most(&command.otherwise, |body| self.list(body)))
            }
            CommandKind::Loop(command) => Need::Time
                .max(self.list(&command.condition))
                .max(self.list(&command.body)),
            CommandKind::For(each) => {
                most(&each.words, |words| need_of_words(words))
                    .max(self.list(&each.body))
            }
            CommandKind::ArithmeticFor(command) => Need::Time
                .max(most(
                    [&command.start, &command.test, &command.step],
                    need_of_arithmetic,
                ))
                .max(self.list(&command.body)),
            CommandKind::Case(case) => need_of_parts(&case.subject.parts).max(
                most(&case.arms, |arm| {
                    most(&arm.patterns, |pattern| need_of_parts(&pattern.parts))
                        .max(self.list(&arm.body))
                }),
            ),
            CommandKind::Arithmetic(arithmetic) => {
                need_of_arithmetic(arithmetic)
            }
            CommandKind::Conditional(condition) => need_of_condition(condition),
            _ => Need::Process,
        };
        self.depth -= 1;
        need.max(need_of_redirects(&node.redirects))
    }

    fn call(&mut self, words: &[Word], may_be_function: bool) -> Need {
        let Some((first, arguments)) = words.split_first() else {
            return Need::Nothing;
        };
        let Some(name) = plain(first) else {
            return Need::Process;
        };
        let builtin = self.shell.rt.builtins.find(name);
        match (
            self.shell
                .env
                .functions
                .find(name)
                .filter(|_| may_be_function),
            builtin,
        ) {
            // `set -o posix` could change which of the two is meant.
            (Some(_), Some(builtin)) if builtin.is_special() => Need::Process,
            (Some(definition), _)
                if self.seen.contains(&definition.function.name) =>
            {
                Need::Nothing
            }
            (Some(definition), _) => {
                self.seen.push(definition.function.name.clone());
                self.command(&definition.function.body)
            }
            (None, Some(builtin)) => self.builtin(builtin.name, arguments),
            (None, None) => Need::Process,
        }
    }

    fn builtin(&mut self, name: &str, arguments: &[Word]) -> Need {
        let first = arguments.first().and_then(plain);
        let all = |is_safe: &dyn Fn(&[u8]) -> bool| {
            process_if(
                !arguments
                    .iter()
                    .all(|word| plain(word).is_some_and(is_safe)),
            )
        };
        match name {
            _ if only_computes(name) => Need::Nothing,
            "read" => Need::Time,
            // With `-C` it runs a command.
            "mapfile" | "readarray" => Need::Time.max(all(&|word| {
                !word.starts_with(b"-") || !word.contains(&b'C')
            })),
            "set" if first == Some(b"--") => Need::Nothing,
            // Job control, privileges, history and editing reach beyond the options.
            "set" | "shopt" => all(&|word| match word {
                [b'-' | b'+', letters @ ..] => {
                    !letters.iter().any(|letter| b"mp".contains(letter))
                        || name == "shopt"
                }
                _ => !matches!(
                    word,
                    b"monitor" | b"privileged" | b"history" | b"vi" | b"emacs"
                ),
            }),
            "unset" if first == Some(b"-v") => Need::Nothing,
            "unset" => {
                all(&|word| self.shell.env.functions.find(word).is_none())
            }
            "command" if matches!(first, Some(b"-v" | b"-V")) => Need::Nothing,
            "command" | "builtin"
                if !matches!(first, Some(b"command" | b"builtin")) =>
            {
                self.call(arguments, false)
            }
            _ => Need::Process,
        }
    }
}

impl Shell<'_> {
    /// Whether any subshell at all may share this process at the moment.
    pub(super) fn may_share_process(&self) -> bool {
        let traps = &self.env.traps;
        let inherits_trap = traps.any_armed()
            && (self.env.is_on(Opt::Errtrace) && traps.is_armed(ERR)
                || self.env.is_on(Opt::Functrace)
                    && (traps.is_armed(DEBUG) || traps.is_armed(RETURN)));
        !self.rt.always_forks
            && !cfg!(feature = "always-fork")
            && !inherits_trap
            && !traps.is_armed(SIGCHLD)
    }

    pub(super) fn can_skip_fork(
        &self,
        body: &SubshellBody,
        redirects: &[Redirect],
    ) -> bool {
        if rehearsal::is_on() {
            return true;
        }
        if !self.may_share_process() {
            return false;
        }
        let generation = self.env.functions.generation();
        if body.isolation.get().0 != generation {
            let need = Survey {
                shell: self,
                seen: Vec::new(),
                depth: 0,
            }
            .list(&body.commands);
            body.isolation.set((
                generation,
                need.max(need_of_redirects(redirects)) as u8,
            ));
        }
        // A trapped signal sent to the whole group would end a forked subshell.
        let most = if self.env.traps.catches_signals() {
            Need::Nothing
        } else {
            Need::Substitution
        };
        NEEDS[usize::from(body.isolation.get().1 & !HAS_FAILED)] <= most
    }

    /// Whether a simple command's first word is this builtin, literally.
    pub(super) fn names_builtin(
        &self,
        command: &SimpleCommand,
        names: &[&str],
    ) -> bool {
        let meaning = command
            .name
            .as_ref()
            .map(|name| self.remembered_meaning(command, name));
        matches!(meaning, Some(Meaning::Builtin(builtin)) if names.contains(&builtin.name))
    }
}
