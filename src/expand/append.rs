//! `x="$x…"` without a copy of `x`, so that building a long text is linear.

use super::{Expander, Mode};
use crate::env::vars::Scalar;
use crate::env::{Opt, Result};
use crate::syntax::ast::{Assignment, Part};

impl Expander<'_> {
    /// Does `x="$x…"` as `x+="…"` if `x` is long, and says whether it has.
    #[inline]
    pub fn try_append(&mut self, assignment: &Assignment) -> Result<bool> {
        match self.env.vars.plain(&assignment.name) {
            Some(Scalar::Long(_)) => self.append_to_long(assignment),
            _ => Ok(false),
        }
    }

    fn append_to_long(&mut self, assignment: &Assignment) -> Result<bool> {
        let (quoted, bare) = match &assignment.value[..] {
            [Part::DoubleQuoted(inner), rest @ ..] => (&inner[..], rest),
            [first, rest @ ..] => (std::slice::from_ref(first), rest),
            [] => return Ok(false),
        };
        let [Part::Variable { name, .. }, quoted @ ..] = quoted else {
            return Ok(false);
        };
        if *name != assignment.name
            || assignment.appends
            || assignment.subscript.is_some()
            || self.env.is_on(Opt::Xtrace)
            || self.env.vars.plain_mut(name).is_none()
            || !(self.only_reads(quoted) && self.only_reads(bare))
        {
            return Ok(false);
        }
        let mut more = self.quoted_text(quoted)?;
        self.append_text(bare, &mut more)?;
        self.assign(name, more.into(), Mode::Append)
    }

    /// Whether expanding the parts surely changes no variable.
    fn only_reads(&self, parts: &[Part]) -> bool {
        parts.iter().all(|part| match part {
            Part::DoubleQuoted(inner) => self.only_reads(inner),
            Part::Variable { name, .. } => !self.env.vars.is_nameref(name),
            Part::Parameter(parameter) => !parameter.has_braces,
            Part::Arithmetic(_) | Part::Array(_) | Part::BadSubstitution(_) => {
                false
            }
            _ => true,
        })
    }
}
