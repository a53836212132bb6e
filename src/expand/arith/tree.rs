//! Evaluating a compiled expression.

use super::{Failure, Number, optional};
use crate::env::Opt;
use crate::env::vars::Scalar;
use crate::expand::{Expander, Location, Mode};
use crate::syntax::arith::{
    BinaryOp, Deep, Element, Expr, HOLE, Link, Lvalue, UnaryOp,
};
use crate::sys::bytes;
use crate::sys::stack;
use crate::text::{append, join};

/// A template's text, and the numbers in its holes.
pub struct Filled<'a> {
    pub text: &'a [u8],
    pub holes: &'a [i64],
}

impl Filled<'_> {
    fn slice(&self, start: usize, end: usize) -> Vec<u8> {
        let mut holes = self
            .holes
            .iter()
            .skip(bytes::find_all(HOLE, &self.text[..start]).count());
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

#[derive(Clone, Copy, PartialEq)]
enum Access {
    Read,
    Write,
    Update,
}

impl Expander<'_> {
    /// Leaves are answered here, without a call.
    #[inline(always)]
    pub(super) fn value(&mut self, expr: &Expr, filled: &Filled) -> Number {
        match expr {
            Expr::Number(number) => Ok(*number),
            Expr::Read(Lvalue::Variable(name))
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
                if let Lvalue::Variable(name) = place
                    && let Some(number) =
                        self.env.vars.plain(name).and_then(Scalar::integer)
                {
                    return Ok(number);
                }
                let location = self.place(place, filled, Access::Read)?;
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
            Expr::Fault => Err(Failure::Unparsed),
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
        self.env.running.expansion_depth += Deep::EVERY;
        let value = stack::with_room(|| self.value(expr, filled));
        self.env.running.expansion_depth -= Deep::EVERY;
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
        place: &Lvalue,
        reads_old: bool,
        filled: &Filled,
        compute: impl Fn(&mut Self, i64) -> Number,
    ) -> Number {
        let (new, is_stored) = match place {
            Lvalue::Variable(name)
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
                let access = if reads_old {
                    Access::Update
                } else {
                    Access::Write
                };
                let location = self.place(place, filled, access)?;
                let new = match early {
                    Some(new) => new,
                    None => self
                        .number_at(location.as_ref())
                        .and_then(|old| compute(self, old))?,
                };
                (
                    new,
                    // A bad subscript has been reported, and is no failure.
                    location.map_or(Ok(true), |location| {
                        self.assign_at(
                            &self.as_target(location),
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
        place: &Lvalue,
        filled: &Filled,
        access: Access,
    ) -> std::result::Result<Option<Location>, Failure> {
        let Element {
            name,
            subscript,
            index,
        } = match place {
            Lvalue::Variable(name) => return Ok(self.locate(name)?),
            Lvalue::Element(element) => &**element,
        };
        let array = match access {
            Access::Read => self.resolve_array(name).whole(),
            _ => self.array_for_element(name),
        };
        let Some(name) = array else { return Ok(None) };
        if index.is_none()
            && self.is_all_or_nothing(&name, &filled.text[subscript.clone()])
        {
            self.refuse_element(&name, &filled.text[subscript.clone()], access);
            return Ok(None);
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

    #[cold]
    fn refuse_element(&self, array: &[u8], subscript: &[u8], access: Access) {
        if !subscript.is_empty() {
            return self.refuse_subscript(array, subscript);
        }
        if access != Access::Write {
            // bash looks twice.
            (0..2).for_each(|_| self.refuse_subscript(array, b""));
        }
        if access != Access::Read {
            self.refuse_name(&join!(array, "[]"));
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
                Err(self.unbound(&location.name).into())
            }
            None => Ok(0),
        }
    }
}
