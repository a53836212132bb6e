//! The inside of `[[ ]]`.

use super::Parser;
use crate::syntax::ast::{
    BinaryTest, CommandKind, Condition, Part, unary_test,
};
use crate::syntax::lexer::{Context, Operator, TokenKind};
use crate::syntax::{Problem, Result, SyntaxError};
use crate::text::join;

/// A message for a stray operator, around its text, and one for a stray word.
struct Complaint {
    around_operator: (&'static str, &'static str),
    for_word: Option<&'static str>,
}

const AFTER_CONDITION: Complaint = Complaint {
    around_operator: (
        "syntax error in conditional expression: unexpected token `",
        "'",
    ),
    for_word: Some("syntax error in conditional expression"),
};
const NO_TERM: Complaint = Complaint {
    around_operator: ("unexpected token `", "' in conditional command"),
    for_word: None,
};
const NO_PARENTHESIS: Complaint = Complaint {
    around_operator: ("unexpected token `", "', expected `)'"),
    for_word: Some("expected `)'"),
};
const NO_OPERATOR: Complaint = Complaint {
    around_operator: (
        "unexpected token `",
        "', conditional binary operator expected",
    ),
    for_word: Some("conditional binary operator expected"),
};
const NO_UNARY_OPERAND: Complaint = Complaint {
    around_operator: (
        "unexpected argument `",
        "' to conditional unary operator",
    ),
    for_word: None,
};
const NO_BINARY_OPERAND: Complaint = Complaint {
    around_operator: (
        "unexpected argument `",
        "' to conditional binary operator",
    ),
    for_word: None,
};

impl Parser<'_, '_> {
    pub(super) fn conditional(&mut self) -> Result<CommandKind> {
        let condition = self.any()?;
        if !self.eat_word(Context::Condition, "]]")? {
            return Err(self.complain(&AFTER_CONDITION));
        }
        Ok(CommandKind::Conditional(Box::new(condition)))
    }

    fn complain(&mut self, complaint: &Complaint) -> Box<SyntaxError> {
        let token = match self.next(Context::Condition) {
            Ok(token) if token.operator() == Some(Operator::End) => {
                return self.lexer.unexpected(&token);
            }
            Ok(token) => token,
            Err(error) => return error,
        };
        let is_word = matches!(token.kind, TokenKind::Word(_))
            && token.literal() != b"]]";
        let message = match complaint.for_word {
            Some(message) if is_word => join!(message),
            _ => join!(
                complaint.around_operator.0,
                token.text(),
                complaint.around_operator.1
            ),
        };
        self.lexer
            .error(Problem::Condition(message), token.position)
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
                self.operand(Context::Condition, &NO_UNARY_OPERAND)?,
            ));
        }
        if self.eat_word(Context::Condition, "!")? {
            return Ok(Condition::Not(Box::new(self.inside(
                "[[",
                position,
                Self::term,
            )?)));
        }
        if self.eat_operator(Context::Condition, Operator::Open)? {
            let inner = self.inside("(", position, Self::any)?;
            if !self.eat_operator(Context::Condition, Operator::Close)? {
                return Err(self.complain(&NO_PARENTHESIS));
            }
            return Ok(Condition::Parenthesized(Box::new(inner)));
        }
        let left = self.operand(Context::Condition, &NO_TERM)?;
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
            .ok_or_else(|| self.complain(&NO_OPERATOR))?;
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
            right: self.operand(context, &NO_BINARY_OPERAND)?.into(),
        })
    }

    fn operand(
        &mut self,
        context: Context,
        complaint: &Complaint,
    ) -> Result<Vec<Part>> {
        if self.peek(context)?.literal() != b"]]"
            && let Some(word) = self.optional_word(context)?
        {
            return Ok(word.parts);
        }
        Err(self.complain(complaint))
    }
}
