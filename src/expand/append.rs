//! `x="$x…"` without a copy of `x`, so that building a long text is linear.

use super::sink::Purpose;
use super::{Expander, Mode};
use crate::env::vars::{Attributes, Scalar};
use crate::env::{Opt, Result};
use crate::syntax::ast::{Assignment, Part, PartKind};

const LONGEST_COPIED: usize = 256;

impl Expander<'_> {
    /// Does `x="$x…"` as `x+="…"` if `x` is long, and says whether it has.
    #[inline(always)]
    pub fn try_append(&mut self, assignment: &Assignment) -> Result<bool> {
        Ok(assignment.starts_with_itself && self.append_if_long(assignment)?)
    }

    #[inline(never)]
    fn append_if_long(&mut self, assignment: &Assignment) -> Result<bool> {
        let Some([quoted, bare]) = assignment.after_own_name() else {
            return Ok(false);
        };
        let name = &assignment.name;
        let is_long = match self.env.vars.plain(name) {
            Some(Scalar::Text(text)) => text.len() > LONGEST_COPIED,
            _ => false,
        };
        if !is_long
            || assignment.appends
            || assignment.subscript.is_some()
            || self.env.is_on(Opt::Xtrace)
            || self
                .env
                .vars
                .get(name)
                .is_some_and(|variable| variable.has(Attributes::INTEGER))
            || !(self.only_reads(quoted) && self.only_reads(bare))
        {
            return Ok(false);
        }
        let mut more = self.quoted_text(quoted)?;
        self.append_text(bare, Purpose::Value, &mut more)?;
        self.assign(name, more.into(), Mode::Append)
    }

    /// Whether expanding the parts surely changes no variable.
    fn only_reads(&self, parts: &[Part]) -> bool {
        parts.iter().all(|part| match &part.kind {
            PartKind::DoubleQuoted(inner) => self.only_reads(inner),
            PartKind::Variable { name, .. } => !self.env.vars.is_nameref(name),
            PartKind::Parameter(parameter) => !parameter.has_braces,
            PartKind::Arithmetic(_)
            | PartKind::Funsub { .. }
            | PartKind::Array(_)
            | PartKind::BadSubstitution(_) => false,
            _ => true,
        })
    }
}
