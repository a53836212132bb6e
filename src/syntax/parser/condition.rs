//! The inside of `[[ ]]`.

use super::Parser;
use crate::syntax::ast::{
    BinaryTest, CommandKind, Condition, Part, unary_test,
};
use crate::syntax::lexer::{Context, Operator};
use crate::syntax::{Problem, Result, SyntaxError};
use crate::text::join;

/// What bash says before and after a token that is out of place.
type Complaint = (&'static str, &'static str);

const AFTER_CONDITION: Complaint = (
    "syntax error in conditional expression: unexpected token `",
    "'",
);
const NO_TERM: Complaint = ("unexpected token `", "' in conditional command");
const NO_PARENTHESIS: Complaint = ("unexpected token `", "', expected `)'");
const NO_OPERATOR: Complaint = (
    "unexpected token `",
    "', conditional binary operator expected",
);
const NO_UNARY_OPERAND: Complaint =
    ("unexpected argument `", "' to conditional unary operator");
const NO_BINARY_OPERAND: Complaint =
    ("unexpected argument `", "' to conditional binary operator");

impl Parser<'_, '_> {
    pub(super) fn conditional(&mut self) -> Result<CommandKind> {
        let condition = self.any()?;
        if !self.eat_word(Context::Condition, "]]")? {
            return Err(self.complain(AFTER_CONDITION));
        }
        Ok(CommandKind::Conditional(Box::new(condition)))
    }

    fn complain(&mut self, complaint: Complaint) -> Box<SyntaxError> {
        let token = match self.next(Context::Condition) {
            Ok(token) => token,
            Err(error) => return error,
        };
        let (before, after) = complaint;
        let mut line = token.position.line;
        // Where a newline may not stand, the end of the text counts as one.
        let (mut error, text) = if token.operator() == Some(Operator::End)
            && [AFTER_CONDITION, NO_TERM, NO_PARENTHESIS].contains(&complaint)
        {
            line += u32::from(complaint == NO_TERM);
            let text = match complaint {
                AFTER_CONDITION => {
                    join!("unexpected EOF while looking for `]]'")
                }
                _ => join!(before, "EOF", after),
            };
            (self.lexer.unexpected(&token), text)
        } else {
            let problem = Problem::Condition(self.lexer.text_nearby());
            let error = self.lexer.error(problem, token.position);
            (error, join!(before, token.text(), after))
        };
        if complaint != NO_TERM || token.literal() != b"]]" {
            error.preface.push((line, text));
        }
        error
    }

    fn any(&mut self) -> Result<Condition> {
        self.series(
            Operator::Or,
            |parser| parser.series(Operator::And, Self::term, Condition::All),
            Condition::Any,
        )
    }

    fn series(
        &mut self,
        operator: Operator,
        item: fn(&mut Self) -> Result<Condition>,
        combine: fn(Vec<Condition>) -> Condition,
    ) -> Result<Condition> {
        let mut items = vec![item(self)?];
        loop {
            self.skip_newlines(Context::Condition)?;
            if !self.eat_operator(Context::Condition, operator)? {
                return Ok(if items.len() == 1 {
                    items.remove(0)
                } else {
                    combine(items)
                });
            }
            items.push(item(self)?);
        }
    }

    fn term(&mut self) -> Result<Condition> {
        self.skip_newlines(Context::Condition)?;
        let token = self.peek(Context::Condition)?;
        let position = token.position;
        if let Some(letter) = unary_test(token.literal()) {
            self.peeked = None;
            return Ok(Condition::Unary(
                letter,
                self.operand(Context::Condition, NO_UNARY_OPERAND)?,
            ));
        }
        if self.eat_word(Context::Condition, "!")? {
            return Ok(Condition::Not(Box::new(self.nested(Self::term)?)));
        }
        if self.eat_operator(Context::Condition, Operator::Open)? {
            let inner = self.nested(Self::any).map_err(|mut error| {
                if matches!(
                    error.problem,
                    Problem::Condition(_) | Problem::UnexpectedEnd
                ) {
                    error.preface.push((position.line, join!("expected `)'")));
                }
                error
            })?;
            if !self.eat_operator(Context::Condition, Operator::Close)? {
                return Err(self.complain(NO_PARENTHESIS));
            }
            return Ok(Condition::Parenthesized(Box::new(inner)));
        }
        let left = self.operand(Context::Condition, NO_TERM)?;
        self.comparison(left)
    }

    fn comparison(&mut self, left: Vec<Part>) -> Result<Condition> {
        let token = self.peek(Context::Condition)?;
        if token.literal() == b"]]"
            || matches!(
                token.operator(),
                Some(Operator::And | Operator::Or | Operator::Close)
            )
        {
            return Ok(Condition::Unary(b'n', left));
        }
        let spelling = token.text().into_boxed_slice();
        let operator = BinaryTest::from_text(&spelling)
            .ok_or_else(|| self.complain(NO_OPERATOR))?;
        self.peeked = None;
        let context = match operator {
            BinaryTest::Equal | BinaryTest::NotEqual => Context::Pattern,
            BinaryTest::Regex => Context::Regex,
            _ => Context::Condition,
        };
        Ok(Condition::Binary {
            left,
            operator,
            spelling,
            right: self.operand(context, NO_BINARY_OPERAND)?.into(),
        })
    }

    fn operand(
        &mut self,
        context: Context,
        complaint: Complaint,
    ) -> Result<Vec<Part>> {
        if self.peek(context)?.literal() != b"]]"
            && let Some(word) = self.optional_word(context)?
        {
            return Ok(word.parts);
        }
        Err(self.complain(complaint))
    }
}
