//! Arithmetic expansion and evaluation.
//!
//! Takes an expression's parts or its text, and gives an integer or a message.
//! Start at [`Expander::arithmetic`]; `tree` evaluates.

mod text;
mod tree;

use smallvec::SmallVec;

use super::Expander;
use super::sink::{Purpose, Quoting, TextSink};
use crate::env::vars::Scalar;
use crate::env::{Flow, Result};
use crate::syntax::arith::{
    ArithError, DEEPEST_ARITHMETIC, Expr, Fault, Template,
};
use crate::syntax::ast::{Arithmetic, Part, PartKind, only};
use crate::syntax::print;
use crate::sys::stack;
use crate::text::join;
use text::ExpressionText;
pub use text::with_subscripts_quoted;
use tree::Filled;

/// Why there is no number.
enum Failure {
    /// The message has been printed.
    Invalid,
    /// A syntax error has been reached, which has yet to be reported.
    Unparsed,
    Flow(Flow),
}

impl From<Flow> for Failure {
    fn from(flow: Flow) -> Self {
        Self::Flow(flow)
    }
}

type Number = std::result::Result<i64, Failure>;

impl Expander<'_> {
    /// The value of `$((…))` or a subscript: an error gives up the command.
    #[inline]
    pub fn arithmetic(&mut self, arithmetic: &Arithmetic) -> Result<i64> {
        self.try_arithmetic(arithmetic)?
            .ok_or_else(|| self.env.discard_flow())
    }

    /// The value of `((…))`; `None` after an error message.
    #[inline]
    pub fn try_arithmetic(
        &mut self,
        arithmetic: &Arithmetic,
    ) -> Result<Option<i64>> {
        optional(match arithmetic.template() {
            Some(template) if !template.has_holes => self.value(
                &template.root,
                &Filled {
                    text: &template.text,
                    holes: &[],
                },
            ),
            template => self.expand_and_evaluate(&arithmetic.parts, template),
        })
    }

    /// The value of text that has been expanded already.
    pub fn evaluate(&mut self, text: &[u8]) -> Result<i64> {
        self.try_evaluate(text)?
            .ok_or_else(|| self.env.discard_flow())
    }

    pub fn try_evaluate(&mut self, text: &[u8]) -> Result<Option<i64>> {
        optional(self.text_value(text))
    }

    /// The expression as text, after its expansions.
    pub fn arithmetic_text(&mut self, parts: &[Part]) -> Result<Vec<u8>> {
        let mut text = ExpressionText::new(self.env);
        self.append_expression(parts, &mut text)?;
        Ok(text.into_bytes())
    }

    fn append_expression(
        &mut self,
        parts: &[Part],
        text: &mut ExpressionText,
    ) -> Result<()> {
        for part in parts {
            let own = std::slice::from_ref(part);
            match (&part.kind, text.open_array()) {
                (PartKind::Literal(literal), _) => text.push_source(literal),
                (_, Some(_)) if text.is_in_quotes() && !text.expands_twice => {
                    text.push_source(&print::parts(own))
                }
                // `a[1<(2)]` compares.
                (PartKind::Process { .. }, Some(_)) => {
                    text.push_source(&print::parts(own))
                }
                // An index is expanded once more, which removes these.
                (PartKind::Escaped(quote), Some(array))
                    if quote[..] == *b"\"" && !self.leads_to_assoc(array) =>
                {
                    text.push_source(quote)
                }
                (PartKind::Escaped(letter), Some(_))
                    if letter.iter().all(u8::is_ascii_alphanumeric) =>
                {
                    text.push_source(&print::parts(own))
                }
                (PartKind::DoubleQuoted(inner), None) => {
                    self.append_expression(inner, text)?
                }
                _ => text.push_value(&self.hole_value(own)?.text()),
            }
        }
        Ok(())
    }

    #[inline]
    fn hole_value(&mut self, part: &[Part]) -> Result<Scalar> {
        if let Some(number) = self.ready_integer(part) {
            return Ok(number.into());
        }
        let mut text = Vec::new();
        Expander::new(self.env, self.host).parts(
            part,
            Quoting::Quoted,
            &mut TextSink::new(&mut text, Purpose::Other),
        )?;
        Ok(Scalar::Text(text))
    }

    /// The number that the commonest words stand for.
    #[inline]
    pub fn ready_integer(&self, parts: &[Part]) -> Option<i64> {
        match only(parts)? {
            PartKind::Variable { name, .. } => {
                self.env.vars.plain(name)?.integer()
            }
            PartKind::DoubleQuoted(inner)
                if let Some(PartKind::Variable { name, .. }) = only(inner) =>
            {
                self.env.vars.plain(name)?.integer()
            }
            _ => crate::text::number::parse_canonical(&self.ready_text(parts)?),
        }
    }

    fn expand_and_evaluate(
        &mut self,
        parts: &[Part],
        template: Option<&Template>,
    ) -> Number {
        // Double quotes may have a subscript in them.
        let is_composed = |part: &Part| {
            part.double_quoted().is_some_and(|inner| inner.len() > 1)
        };
        let Some(template) =
            template.filter(|_| !parts.iter().any(is_composed))
        else {
            let text = self.arithmetic_text(parts)?;
            return self.text_value(&text);
        };
        let mut values = SmallVec::<[Scalar; 4]>::new();
        for part in parts
            .iter()
            .filter(|part| !matches!(part.kind, PartKind::Literal(_)))
        {
            values.push(self.hole_value(std::slice::from_ref(part))?);
        }
        let holes: Option<SmallVec<[i64; 4]>> =
            values.iter().map(Scalar::integer).collect();
        match holes {
            Some(holes) => self.value(
                &template.root,
                &Filled {
                    text: &template.text,
                    holes: &holes,
                },
            ),
            None => self.text_value(
                &ExpressionText::new(self.env).filled(parts, &values),
            ),
        }
    }

    fn text_value(&mut self, text: &[u8]) -> Number {
        if let Some(number) = crate::text::number::parse_canonical(text) {
            return Ok(number);
        }
        if self.env.running.expansion_depth >= DEEPEST_ARITHMETIC {
            return Err(self.fail(text, Fault::TooDeep, text));
        }
        match Template::of_text(text) {
            Ok(template) => self.inner_value(&template.root, text),
            Err(broken) => match self.inner_value(&broken.beginning, text) {
                Ok(_) | Err(Failure::Unparsed) => {
                    Err(self.fail_to_parse(text, broken.error))
                }
                earlier => earlier,
            },
        }
    }

    fn inner_value(&mut self, expr: &Expr, text: &[u8]) -> Number {
        self.env.running.expansion_depth += 1;
        let value =
            stack::with_room(|| self.value(expr, &Filled { text, holes: &[] }));
        self.env.running.expansion_depth -= 1;
        value
    }

    #[cold]
    fn fail_to_parse(&self, text: &[u8], error: ArithError) -> Failure {
        let shown = match error.fault {
            Fault::DigitTooGreat
            | Fault::InvalidBase
            | Fault::InvalidNumber
            | Fault::InvalidConstant => &text[..error.token.end],
            _ => text,
        };
        self.fail(shown, error.fault, &text[error.token])
    }

    #[cold]
    fn fail(&self, text: &[u8], fault: Fault, token: &[u8]) -> Failure {
        let sliced = self
            .sliced
            .map(|parameter| join!(super::parameter::label(parameter), ": "));
        self.complain(&join!(
            sliced.unwrap_or_default(),
            text.trim_ascii_start(),
            ": ",
            fault.to_string(),
            " (error token is \"",
            token,
            "\")"
        ));
        Failure::Invalid
    }
}

#[inline]
fn optional(number: Number) -> Result<Option<i64>> {
    match number {
        Ok(number) => Ok(Some(number)),
        Err(Failure::Invalid | Failure::Unparsed) => Ok(None),
        Err(Failure::Flow(flow)) => Err(flow),
    }
}
