//! Lists and pipelines.

use std::rc::Rc;

use super::Parser;
use crate::source::Span;
use crate::syntax::Result;
use crate::syntax::ast::{
    CommandKind, Connector, Descriptor, List, Node, PartKind, Pipeline,
    Redirect, RedirectOperator, Text, Timing, Word,
};
use crate::syntax::lexer::{Context, Operator};
use crate::syntax::reserved::closes_list;

impl Parser<'_, '_> {
    /// The commands up to the end of the line; `None` at the end of input.
    pub(super) fn line(&mut self) -> Result<Option<List>> {
        let mut commands = List::new();
        let mut may_go_on = true;
        loop {
            match self.peek(Context::Command)?.operator() {
                Some(Operator::End) if commands.is_empty() => return Ok(None),
                Some(Operator::End | Operator::Newline) => {
                    return Ok(Some(commands));
                }
                _ if may_go_on => may_go_on = self.list_item(&mut commands)?,
                _ => return Err(self.unexpected()),
            }
        }
    }

    /// Adds a command, and says whether a `;` or `&` followed it.
    fn list_item(&mut self, commands: &mut List) -> Result<bool> {
        let command = self.and_or()?;
        if self.eat_operator(Context::Argument, Operator::Ampersand)? {
            let position = command.start();
            commands
                .push(self.node(CommandKind::Background(command), position));
            return Ok(true);
        }
        if commands.capacity() == 0 {
            *commands = List::with_capacity(4);
        }
        commands.push(command);
        self.eat_operator(Context::Argument, Operator::Semicolon)
    }

    /// Commands up to a word or an operator that closes something.
    pub(super) fn optional_list(&mut self) -> Result<List> {
        let mut commands = List::new();
        loop {
            self.skip_newlines(Context::Command)?;
            let token = self.peek(Context::Command)?;
            if closes_list(token.reserved())
                || token
                    .operator()
                    .is_some_and(|operator| operator != Operator::Open)
            {
                return Ok(commands);
            }
            if self.list_item(&mut commands)? {
                continue;
            }
            if !self.eat_operator(Context::Argument, Operator::Newline)? {
                return Ok(commands);
            }
            if let Some(last) = commands.last_mut().and_then(Rc::get_mut) {
                last.ends_line = true;
            }
        }
    }

    pub(super) fn list(&mut self) -> Result<List> {
        let commands = self.optional_list()?;
        if commands.is_empty() {
            Err(self.unexpected())
        } else {
            Ok(commands)
        }
    }

    #[inline(always)]
    fn next_connector(&mut self) -> Result<Option<Connector>> {
        Ok(match self.peek(Context::Argument)?.operator() {
            Some(Operator::And) => Some(Connector::And),
            Some(Operator::Or) => Some(Connector::Or),
            _ => None,
        })
    }

    #[inline(always)]
    fn and_or(&mut self) -> Result<Node> {
        let first = self.pipeline()?;
        match self.next_connector()? {
            Some(_) => self.rest_of_and_or(first),
            None => Ok(first),
        }
    }

    #[inline(never)]
    fn rest_of_and_or(&mut self, first: Node) -> Result<Node> {
        let mut rest = Vec::new();
        while let Some(connector) = self.next_connector()? {
            self.skip_operator();
            self.skip_newlines(Context::Command)?;
            rest.push((connector, self.pipeline()?));
        }
        let position = first.start();
        Ok(self.node(CommandKind::AndOr(first, rest), position))
    }

    #[inline(always)]
    fn pipeline(&mut self) -> Result<Node> {
        let token = self.peek(Context::Command)?;
        let position = token.position;
        let mut pipeline = Pipeline::default();
        let has_prefix = matches!(token.reserved(), b"!" | b"time")
            && self.pipeline_prefixes(&mut pipeline)?;
        if !(has_prefix && self.is_at_terminator()?) {
            let first = self.command()?;
            if !has_prefix && self.next_pipe()?.is_none() {
                return Ok(first);
            }
            pipeline.stages = self.stages(first)?;
        }
        Ok(self.node(CommandKind::Pipeline(pipeline), position))
    }

    fn is_at_terminator(&mut self) -> Result<bool> {
        Ok(matches!(
            self.peek(Context::Command)?.operator(),
            Some(
                Operator::Semicolon
                    | Operator::Ampersand
                    | Operator::Newline
                    | Operator::End
            )
        ))
    }

    #[inline(always)]
    fn next_pipe(&mut self) -> Result<Option<Operator>> {
        let operator = self.peek(Context::Argument)?.operator();
        Ok(operator
            .filter(|it| matches!(it, Operator::Pipe | Operator::PipeBoth)))
    }

    /// The stages of a pipeline whose first has been read.
    #[inline(never)]
    fn stages(&mut self, mut stage: Node) -> Result<Vec<Node>> {
        let mut stages = Vec::new();
        while let Some(pipe) = self.next_pipe()? {
            self.skip_operator();
            if pipe == Operator::PipeBoth
                && let Some(stage) = Rc::get_mut(&mut stage)
            {
                stage.redirects.push(errors_to_output(Span {
                    start: self.end().offset.saturating_sub(1),
                    end: self.end().offset,
                }));
            }
            self.skip_newlines(Context::Command)?;
            stages.push(std::mem::replace(&mut stage, self.command()?));
        }
        stages.push(stage);
        Ok(stages)
    }

    /// In POSIX mode, `time` before an option is no reserved word. The word has
    /// been looked at.
    fn leaves_time_to_program(&self) -> bool {
        let settings = self.lexer.settings;
        settings.posix && !settings.compat41 && self.lexer.is_before_option()
    }

    /// Reads any `!` and `time`, and says whether there was one.
    fn pipeline_prefixes(&mut self, pipeline: &mut Pipeline) -> Result<bool> {
        let mut has_prefix = false;
        loop {
            if self.eat_word(Context::Command, "!")? {
                pipeline.is_negated ^= true;
            } else if !self.leaves_time_to_program()
                && self.eat_word(Context::Command, "time")?
            {
                let is_portable = self.eat_word(Context::Command, "-p")?
                    | self.eat_word(Context::Command, "--")?;
                pipeline.timing = Some(if is_portable {
                    Timing::Portable
                } else {
                    Timing::Default
                });
            } else {
                return Ok(has_prefix);
            }
            has_prefix = true;
        }
    }
}

/// `2>&1`
fn errors_to_output(span: Span) -> Redirect {
    Redirect {
        descriptor: Descriptor::Number(2),
        operator: RedirectOperator::CopyOutput,
        word: Word::new(
            vec![PartKind::Literal(Text::from_slice(b"1")).at(span)],
            span,
        ),
        span,
        document: None,
    }
}
