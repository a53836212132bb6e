//! Simple commands: expand the words, and run what the first one names.

use crate::env::traps::ERR;
use crate::env::vars::ScopeKind;
use crate::env::{Fields, Flow, Opt, Outcome};
use crate::exec::{CommandType, Operand, Shell, Tail};
use crate::syntax::Name;
use crate::syntax::ast::{Node, SimpleCommand};

impl Shell<'_> {
    #[inline]
    pub(super) fn run_simple(
        &mut self,
        node: &Node,
        command: &SimpleCommand,
        tail: Tail,
    ) -> Outcome {
        if !self.begin(node)? {
            return Ok(0);
        }
        // A trap that the command itself sets is not for its own failure.
        let may_trap = self.env.traps.is_armed(ERR);
        self.rt.context.substitution_status = None;
        let status = match command.words.is_empty() {
            true => self.run_without_name(node, command)?,
            false => self.run_words(node, command, tail)?,
        };
        if status == 0 {
            return self.finish_command(node, 0);
        }
        self.env.params.pipe_status = smallvec::smallvec![status];
        self.env.running.line = node.line;
        self.check_status(node, status, may_trap)
    }

    #[inline]
    fn run_without_name(
        &mut self,
        node: &Node,
        command: &SimpleCommand,
    ) -> Outcome {
        for assignment in &command.assignments {
            self.assign(assignment)?;
        }
        if self.env.is_on(Opt::Keyword) {
            self.assign_keywords(command, Self::assign)?;
        }
        self.env.params.last_argument.clear();
        if !node.redirects.is_empty()
            && self
                .with_redirections(&node.redirects, |_| Ok(()))?
                .is_none()
        {
            return Ok(1);
        }
        Ok(self.rt.context.substitution_status.unwrap_or(0))
    }

    #[inline]
    fn run_words(
        &mut self,
        node: &Node,
        command: &SimpleCommand,
        tail: Tail,
    ) -> Outcome {
        let mut fields = self.env.pool.fields();
        let mut has_keywords = false;
        for word in &command.words {
            if word.is_assignment && self.env.is_on(Opt::Keyword) {
                has_keywords = true;
                continue;
            }
            match command.is_declaration && word.is_assignment {
                true => match self.declaration_argument(word, &mut fields)? {
                    0 => {}
                    status => return Ok(status),
                },
                false => self.expander().word(word, &mut fields)?,
            }
        }
        let command_type = match (command.name(), fields.first()) {
            (Some(name), _) => self.look_up_literal(command, name),
            (None, Some(name)) => self.look_up_command(name),
            (None, None) => {
                return self.run_without_name(node, command);
            }
        };
        let has_extras = has_keywords
            || !command.assignments.is_empty()
            || !node.redirects.is_empty()
            || self.env.is_on(Opt::Xtrace);
        let mut call = Call {
            node,
            command,
            command_type,
            fields,
            tail,
        };
        let outcome = match has_extras {
            true => self.dispatch_with_extras(&mut call, has_keywords),
            false => self.dispatch(&mut call, Operand::None),
        };
        let status = match outcome {
            Err(Flow::KeepRedirections) => 0,
            outcome => outcome?,
        };
        if let Some(last) = call.fields.last_mut() {
            std::mem::swap(&mut self.env.params.last_argument, last);
        }
        self.env.pool.recycle_fields(call.fields);
        Ok(status)
    }

    fn dispatch_with_extras(
        &mut self,
        call: &mut Call,
        has_keywords: bool,
    ) -> Outcome {
        let (node, command, command_type) =
            (call.node, call.command, call.command_type);
        let is_special = self.env.is_on(Opt::Posix)
            && matches!(call.command_type, CommandType::Builtin(builtin) if builtin.is_special());
        let mut redirected = |shell: &mut Self| {
            if has_keywords {
                shell.assign_keywords(command, Self::assign_temporarily)?;
            }
            if shell.env.is_on(Opt::Xtrace) {
                shell.trace_words(&call.fields);
            }
            let hidden =
                shell.hide_temporary_environment(command, &node.redirects);
            let prepare = |shell: &mut Self, tail| {
                shell.restore_temporary_environment(hidden);
                if tail == Tail::OnlyCommand {
                    shell.let_go_of_outputs();
                }
            };
            let status = match call.command_type {
                // What the shell says of a program's end is not redirected with it.
                CommandType::Program => shell
                    .with_program_redirections(&node.redirects, |shell| {
                        prepare(shell, call.tail);
                        shell.start_program(&call.fields, None, call.tail)
                    })?
                    .map(|launch| {
                        shell.wait_for(launch).map(|job| job.status())
                    })
                    .transpose()?,
                command_type => shell.with_redirections_for(
                    command_type,
                    &node.redirects,
                    |shell, operand| {
                        prepare(shell, call.tail);
                        shell.dispatch(call, operand)
                    },
                )?,
            };
            match status {
                None if is_special && !shell.env.is_on(Opt::Interactive) => {
                    Err(Flow::Exit(1))
                }
                status => Ok(status.unwrap_or(1)),
            }
        };
        if command.assignments.is_empty() && !has_keywords {
            return redirected(self);
        }
        if !is_special {
            let kind = match command_type {
                CommandType::Program => ScopeKind::ProgramEnvironment,
                _ => ScopeKind::TemporaryEnvironment,
            };
            return self.with_temporary_environment(
                kind,
                &command.assignments,
                redirected,
            );
        }
        for assignment in &command.assignments {
            if !self.expander().check_writable(&assignment.name, None)? {
                return Err(self.env.discard_flow());
            }
        }
        self.with_temporary_environment(
            ScopeKind::TemporaryEnvironment,
            &command.assignments,
            |shell| {
                command.assignments.iter().for_each(|assignment| {
                    shell.keep_temporary_assignment(&assignment.name)
                });
                redirected(shell)
            },
        )
    }

    /// Leaves the last field last, for `$_`.
    #[inline]
    fn dispatch(&mut self, call: &mut Call, operand: Operand) -> Outcome {
        match call.command_type {
            CommandType::Builtin(builtin) => self.call_builtin_with(
                builtin,
                &call.fields[1..],
                true,
                operand,
            ),
            CommandType::Program => {
                let launch =
                    self.start_program(&call.fields, None, call.tail)?;
                Ok(self.wait_for(launch)?.status())
            }
            CommandType::Function => {
                let mut last = self.env.pool.fields();
                last.push(&call.fields[call.fields.len() - 1]);
                let words = std::mem::replace(&mut call.fields, last);
                match call.command.name() {
                    Some(name) => self.call_function(name, words),
                    None => self.call_function(&Name::new(&words[0]), words),
                }
            }
        }
    }
}

/// A simple command whose words have been expanded.
struct Call<'a> {
    node: &'a Node,
    command: &'a SimpleCommand,
    command_type: CommandType,
    fields: Fields,
    tail: Tail,
}
