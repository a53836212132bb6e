//! Evaluating arithmetic.

use smallvec::SmallVec;

use super::sink::{Escaping, Quoting, TextSink};
use super::{Expander, Location, Mode};
use crate::env::vars::{Key, Scalar};
use crate::env::{Flow, Opt, Result};
use crate::syntax::arith::{
    BinaryOp, DEEPEST_ARITHMETIC, Deep, Element, Expr, Fault, HOLE, Link,
    Place, Template, UnaryOp,
};
use crate::syntax::ast::{Arithmetic, Part};
use crate::sys::stack;
use crate::text::{append, join, quote};

/// Why there is no number. The message has been printed.
enum Failure {
    Invalid,
    Flow(Flow),
}

impl From<Flow> for Failure {
    fn from(flow: Flow) -> Self {
        Self::Flow(flow)
    }
}

type Number = std::result::Result<i64, Failure>;

/// A template's text, and the numbers in its holes.
struct Filled<'a> {
    text: &'a [u8],
    holes: &'a [i64],
}

impl Filled<'_> {
    fn slice(&self, start: usize, end: usize) -> Vec<u8> {
        let mut holes = self
            .holes
            .iter()
            .skip(memchr::memchr_iter(HOLE, &self.text[..start]).count());
        let mut text = Vec::new();
        for byte in &self.text[start..end] {
            match (*byte == HOLE).then(|| holes.next()).flatten() {
                Some(number) => append!(&mut text, number),
                None => text.push(*byte),
            }
        }
        text
    }
}

/// What a value must not be taken for when it lands inside a subscript.
const SUBSCRIPT_SPECIAL: &[u8] = b"[]$`~\\'\"";

impl Expander<'_> {
    /// The value of `$((…))` or a subscript: an error gives up the command.
    #[inline]
    pub fn arithmetic(&mut self, arithmetic: &Arithmetic) -> Result<i64> {
        self.try_arithmetic(arithmetic)?
            .ok_or_else(|| self.env.abandonment())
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
            .ok_or_else(|| self.env.abandonment())
    }

    pub fn try_evaluate(&mut self, text: &[u8]) -> Result<Option<i64>> {
        optional(self.text_value(text))
    }

    /// The expression as text, after its expansions.
    pub fn arithmetic_text(&mut self, parts: &[Part]) -> Result<Vec<u8>> {
        let values = self.hole_values(parts)?;
        Ok(filled_text(parts, &values))
    }

    fn hole_values(&mut self, parts: &[Part]) -> Result<SmallVec<[Scalar; 4]>> {
        let mut values = SmallVec::new();
        for part in parts
            .iter()
            .filter(|part| !matches!(part, Part::Literal(_)))
        {
            let part = std::slice::from_ref(part);
            if let Some(number) = self.ready_integer(part) {
                values.push(number.into());
                continue;
            }
            let mut text = Vec::new();
            Expander::new(self.env, self.host).parts(
                part,
                Quoting::Quoted,
                &mut TextSink {
                    out: &mut text,
                    escaping: Escaping::None,
                },
            )?;
            values.push(Scalar::Text(text));
        }
        Ok(values)
    }

    /// The number that the commonest words stand for.
    #[inline]
    pub fn ready_integer(&self, parts: &[Part]) -> Option<i64> {
        match parts {
            [Part::Variable { name, .. }] => {
                self.env.vars.plain(name)?.integer()
            }
            [Part::DoubleQuoted(inner)]
                if let [Part::Variable { name, .. }] = &inner[..] =>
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
        let values = self.hole_values(parts)?;
        let holes: Option<SmallVec<[i64; 4]>> =
            values.iter().map(Scalar::integer).collect();
        match template.zip(holes) {
            Some((template, holes)) => self.value(
                &template.root,
                &Filled {
                    text: &template.text,
                    holes: &holes,
                },
            ),
            None => self.text_value(&filled_text(parts, &values)),
        }
    }

    fn text_value(&mut self, text: &[u8]) -> Number {
        if let Some(number) = crate::text::number::parse_canonical(text) {
            return Ok(number);
        }
        if self.env.expansion_depth >= DEEPEST_ARITHMETIC {
            return Err(self.fail(text, Fault::TooDeep, text));
        }
        let template = Template::of_text(text).map_err(|error| {
            let is_number = matches!(
                error.fault,
                Fault::DigitTooGreat
                    | Fault::InvalidBase
                    | Fault::InvalidNumber
                    | Fault::InvalidConstant
            );
            self.fail(
                if is_number {
                    &text[..error.token.end]
                } else {
                    text
                },
                error.fault,
                &text[error.token],
            )
        })?;
        self.env.expansion_depth += 1;
        let value = stack::with_room(|| {
            self.value(&template.root, &Filled { text, holes: &[] })
        });
        self.env.expansion_depth -= 1;
        value
    }

    #[cold]
    fn fail(&self, text: &[u8], fault: Fault, token: &[u8]) -> Failure {
        let sliced = self
            .sliced
            .map(|parameter| join!(super::parameter::label(parameter), ": "));
        self.env.complain(&join!(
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

    /// Leaves are answered here, without a call.
    #[inline(always)]
    fn value(&mut self, expr: &Expr, filled: &Filled) -> Number {
        match expr {
            Expr::Number(number) => Ok(*number),
            Expr::Read(Place::Variable(name))
                if let Some(Scalar::Integer(number)) =
                    self.env.vars.plain(name) =>
            {
                Ok(*number)
            }
            _ => self.operation(expr, filled),
        }
    }

    fn operation(&mut self, expr: &Expr, filled: &Filled) -> Number {
        match expr {
            Expr::Number(number) => Ok(*number),
            Expr::Hole(index) => {
                Ok(filled.holes.get(*index).copied().unwrap_or(0))
            }
            Expr::Read(place) => {
                if let Place::Variable(name) = place
                    && let Some(number) =
                        self.env.vars.plain(name).and_then(Scalar::integer)
                {
                    return Ok(number);
                }
                let location = self.place(place, filled)?;
                self.number_at(location.as_ref())
            }
            Expr::Unary(operator, operand) => {
                self.value(operand, filled).map(|value| match operator {
                    UnaryOp::Plus => value,
                    UnaryOp::Minus => value.wrapping_neg(),
                    UnaryOp::Not => (value == 0).into(),
                    UnaryOp::Complement => !value,
                })
            }
            Expr::Chain(first, links) => {
                let mut left = self.value(first, filled)?;
                for link in links {
                    left = match link.operator {
                        BinaryOp::And if left == 0 => 0,
                        BinaryOp::Or if left != 0 => 1,
                        _ => self.apply(left, link, filled)?,
                    };
                }
                Ok(left)
            }
            Expr::Deep(deep) => self.deep_value(&deep.0, filled),
            Expr::Choice(choice) => {
                let branch = if self.value(&choice[0], filled)? != 0 {
                    1
                } else {
                    2
                };
                self.value(&choice[branch], filled)
            }
            Expr::Assign(assignment) => {
                let (place, link) = &**assignment;
                let reads_old = link.operator != BinaryOp::Right;
                self.update(place, reads_old, filled, |expander, old| {
                    expander.apply(old, link, filled)
                })
            }
            Expr::Step(step) => {
                let new =
                    self.update(&step.place, true, filled, |_, old| {
                        Ok(old.wrapping_add(step.amount))
                    })?;
                Ok(if step.yields_old {
                    new.wrapping_sub(step.amount)
                } else {
                    new
                })
            }
        }
    }

    #[cold]
    #[inline(never)]
    fn deep_value(&mut self, expr: &Expr, filled: &Filled) -> Number {
        self.env.expansion_depth += Deep::EVERY;
        let value = stack::with_room(|| self.value(expr, filled));
        self.env.expansion_depth -= Deep::EVERY;
        value
    }

    #[inline(always)]
    fn apply(&mut self, left: i64, link: &Link, filled: &Filled) -> Number {
        let right = self.value(&link.operand, filled)?;
        let end = filled.text.len();
        link.operator.apply(left, right).map_err(|fault| {
            self.fail(&filled.slice(0, end), fault, &filled.slice(link.at, end))
        })
    }

    /// Stores a new value worked out from the old one, and returns it.
    #[inline(always)]
    fn update(
        &mut self,
        place: &Place,
        reads_old: bool,
        filled: &Filled,
        compute: impl Fn(&mut Self, i64) -> Number,
    ) -> Number {
        let (new, is_stored) = match place {
            Place::Variable(name)
                if let Some(old) = if reads_old {
                    self.env.vars.plain(name).and_then(Scalar::integer)
                } else {
                    Some(0)
                } =>
            {
                let new = compute(self, old)?;
                (new, self.assign(name, new.into(), Mode::Replace)?)
            }
            _ => {
                // A plain assignment evaluates its value before its subscript.
                let early = if reads_old {
                    None
                } else {
                    Some(compute(self, 0)?)
                };
                let location = self.place(place, filled)?;
                let new = match early {
                    Some(new) => new,
                    None => self
                        .number_at(location.as_ref())
                        .and_then(|old| compute(self, old))?,
                };
                (
                    new,
                    location.map_or(Ok(false), |location| {
                        self.assign_at(
                            &location,
                            None,
                            new.into(),
                            Mode::Replace,
                        )
                    })?,
                )
            }
        };
        if is_stored {
            Ok(new)
        } else {
            Err(Failure::Invalid)
        }
    }

    #[inline(never)]
    fn place(
        &mut self,
        place: &Place,
        filled: &Filled,
    ) -> std::result::Result<Option<Location>, Failure> {
        let Element {
            name,
            subscript,
            index,
        } = match place {
            Place::Variable(name) => return Ok(self.locate(name)?),
            Place::Element(element) => &**element,
        };
        let Some(name) = self.resolve(name).whole() else {
            return Ok(None);
        };
        if subscript.is_empty() {
            return Ok(Some(Location {
                name,
                key: Some(Key::Index(-1)),
            }));
        }
        match index {
            Some(index) if !self.is_assoc(&name) => {
                let index = self.in_subscript(|expander| {
                    optional(expander.value(index, filled))
                })?;
                Ok(Some(Location {
                    key: Some(self.index_key(&name, index)),
                    name,
                }))
            }
            _ => Ok(self.locate_subscript_text(
                &name,
                &filled.slice(subscript.start, subscript.end),
                true,
            )?),
        }
    }

    /// A value that is not a number is an expression in its turn.
    fn number_at(&mut self, location: Option<&Location>) -> Number {
        let Some(location) = location else {
            return Ok(0);
        };
        match location.read(self.env) {
            Some(value) => match value.integer() {
                Some(number) => Ok(number),
                None => self.text_value(&value.clone().into_bytes()),
            },
            None if location.has_bad_key() => {
                self.report_survivable(&join!(
                    location.name,
                    ": bad array subscript"
                ))?;
                Ok(0)
            }
            None if self.env.is_on(Opt::Nounset)
                && self
                    .env
                    .vars
                    .get(&location.name)
                    .is_none_or(|variable| !variable.is_assigned()) =>
            {
                Err(self.env.unbound(&location.name).into())
            }
            None => Ok(0),
        }
    }
}

#[inline]
fn optional(number: Number) -> Result<Option<i64>> {
    match number {
        Ok(number) => Ok(Some(number)),
        Err(Failure::Invalid) => Ok(None),
        Err(Failure::Flow(flow)) => Err(flow),
    }
}

fn filled_text(parts: &[Part], values: &[Scalar]) -> Vec<u8> {
    let (mut text, mut values, mut depth) =
        (Vec::new(), values.iter(), 0_usize);
    for part in parts {
        if let Part::Literal(literal) = part {
            text.extend_from_slice(literal);
            let count = |bracket| memchr::memchr_iter(bracket, literal).count();
            depth = (depth + count(b'[')).saturating_sub(count(b']'));
        } else if let Some(value) = values.next() {
            quote::escape_into(
                &value.text(),
                if depth > 0 { SUBSCRIPT_SPECIAL } else { b"" },
                &mut text,
            );
        }
    }
    text
}
