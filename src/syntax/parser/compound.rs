//! Compound commands.

use super::Parser;
use crate::syntax::ast::{
    ArithmeticFor, ArmEnding, Case, CaseArm, CommandKind, ForEach, If, List,
    Loop, Node,
};
use crate::syntax::lexer::{Context, Operator};
use crate::syntax::{Name, Result, print};

impl Parser<'_, '_> {
    /// The caller has seen that the next token opens one.
    pub(super) fn compound(&mut self) -> Result<Node> {
        let token = self.next(Context::Command)?;
        self.lexer.note_keyword(&token);
        let (opener, parse): (_, fn(&mut Self) -> Result<CommandKind>) =
            match token.literal() {
                b"{" => ("{", |parser| {
                    parser.list_before("}").map(CommandKind::Group)
                }),
                b"[[" => ("[[", Self::conditional),
                b"if" => ("if", Self::if_command),
                b"while" => ("while", |parser| parser.loop_command(false)),
                b"until" => ("until", |parser| parser.loop_command(true)),
                b"for" => ("for", Self::for_command),
                b"select" => ("select", |parser| {
                    parser.for_each().map(CommandKind::Select)
                }),
                b"case" => ("case", Self::case_command),
                _ => ("(", Self::parenthesized),
            };
        let position = token.position;
        let kind = self.inside(opener, position, parse)?;
        let line = self.lexer.counted_line(match kind {
            CommandKind::Subshell(_)
            | CommandKind::Arithmetic(_)
            | CommandKind::Conditional(_) => self.lexer.line(),
            _ => position.line,
        });
        let redirects = self.trailing_redirects()?;
        Ok(self.node_with(kind, redirects, position, line))
    }

    fn list_before(&mut self, closer: &'static str) -> Result<List> {
        let commands = self.list()?;
        self.expect_word(closer)?;
        Ok(commands)
    }

    fn parenthesized(&mut self) -> Result<CommandKind> {
        if let Some(arithmetic) = self.lexer.arithmetic_after_parenthesis()? {
            return Ok(CommandKind::Arithmetic(Box::new(arithmetic)));
        }
        let commands = self.list()?;
        self.expect_operator(Operator::Close)?;
        Ok(CommandKind::Subshell(commands.into()))
    }

    fn if_command(&mut self) -> Result<CommandKind> {
        let mut branches = Vec::new();
        while branches.is_empty() || self.eat_word(Context::Command, "elif")? {
            branches.push((self.list_before("then")?, self.list()?));
        }
        let otherwise = if self.eat_word(Context::Command, "else")? {
            Some(self.list()?)
        } else {
            None
        };
        self.expect_word("fi")?;
        Ok(CommandKind::If(If {
            branches,
            otherwise,
        }))
    }

    fn loop_command(&mut self, is_until: bool) -> Result<CommandKind> {
        Ok(CommandKind::Loop(Loop {
            is_until,
            condition: self.list_before("do")?,
            body: self.list_before("done")?,
        }))
    }

    fn for_command(&mut self) -> Result<CommandKind> {
        if self.peek(Context::Heading)?.operator() != Some(Operator::Open) {
            return self.for_each().map(CommandKind::For);
        }
        let Some([start, test, step]) = self.lexer.arithmetic_for_header()?
        else {
            return Err(self.unexpected());
        };
        self.peeked = None;
        self.eat_operator(Context::Argument, Operator::Semicolon)?;
        Ok(CommandKind::ArithmeticFor(Box::new(ArithmeticFor {
            start,
            test,
            step,
            body: self.for_body()?,
        })))
    }

    fn for_each(&mut self) -> Result<Box<ForEach>> {
        let variable =
            Name::new(print::parts(&self.word(Context::Heading)?.parts));
        let mut words = None;
        if !self.eat_operator(Context::Heading, Operator::Semicolon)? {
            self.skip_newlines(Context::AfterHeading)?;
            if self.eat_word(Context::Argument, "in")? {
                let words = words.insert(Vec::new());
                while let Some(word) = self.optional_word(Context::Argument)? {
                    words.push(word);
                }
                self.eat_operator(Context::Argument, Operator::Semicolon)?;
            }
        }
        Ok(Box::new(ForEach {
            variable,
            words,
            body: self.for_body()?,
        }))
    }

    fn for_body(&mut self) -> Result<List> {
        self.skip_newlines(Context::Command)?;
        let position = self.peek(Context::Command)?.position;
        if self.eat_word(Context::Command, "{")? {
            return self
                .inside("{", position, |parser| parser.list_before("}"));
        }
        self.expect_word("do")?;
        self.list_before("done")
    }

    fn case_command(&mut self) -> Result<CommandKind> {
        let subject = self.word(Context::Heading)?;
        self.peek(Context::Heading)?;
        self.skip_newlines(Context::AfterHeading)?;
        self.expect_word("in")?;
        let mut arms = Vec::new();
        loop {
            self.skip_newlines(Context::CasePattern)?;
            if self.peek(Context::CasePattern)?.operator()
                == Some(Operator::End)
            {
                return Err(self.unexpected());
            }
            if self.eat_word(Context::CasePattern, "esac")? {
                return Ok(CommandKind::Case(Box::new(Case { subject, arms })));
            }
            arms.push(self.case_arm()?);
        }
    }

    fn case_arm(&mut self) -> Result<CaseArm> {
        self.eat_operator(Context::CasePattern, Operator::Open)?;
        let mut patterns = Vec::new();
        while patterns.is_empty()
            || self.eat_operator(Context::CasePattern, Operator::Pipe)?
        {
            patterns.push(self.word(Context::CasePattern)?.parts.into());
        }
        if !self.eat_operator(Context::CasePattern, Operator::Close)? {
            return Err(self.unexpected_in_line());
        }
        let body = self.optional_list()?;
        let token = self.peek(Context::Command)?;
        let ending = match token.operator() {
            Some(Operator::EndArm) => ArmEnding::Stop,
            Some(Operator::FallThrough) => ArmEnding::FallThrough,
            Some(Operator::TestNext) => ArmEnding::TestNext,
            _ if token.literal() == b"esac" => {
                return Ok(CaseArm {
                    patterns,
                    body,
                    ending: ArmEnding::Stop,
                });
            }
            _ => return Err(self.unexpected()),
        };
        self.peeked = None;
        Ok(CaseArm {
            patterns,
            body,
            ending,
        })
    }
}
