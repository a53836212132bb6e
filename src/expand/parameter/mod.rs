//! Parameter expansion.
//!
//! Takes `$name` or `${…}`, and gives text or a list to the word's sink. Start
//! at [`Expander::parameter`]; `value` looks the parameter up.

mod characters;
mod edit;
mod fallback;
mod joining;
mod slice;
mod transform;
mod value;

use std::ops::Deref;

use super::Expander;
use super::sink::{Quoting, Sink};
use crate::env::vars::{Resolved, Text};
use crate::env::{Env, Opt, Result};
use crate::syntax::ast::{Joining, Operation, Parameter, Subject};
use crate::syntax::{Name, print};
use crate::text::join;
use value::ParameterValue;

/// Where a parameter's result goes, and how it is quoted there.
struct Output<'s> {
    sink: &'s mut dyn Sink,
    quoting: Quoting,
}

impl Output<'_> {
    #[inline]
    fn text(&mut self, text: &[u8]) {
        self.sink.value(text, self.quoting);
    }

    fn list<T: Deref<Target = [u8]>>(
        &mut self,
        env: &Env,
        items: impl Iterator<Item = T>,
        joining: Joining,
    ) {
        let keeps_each =
            self.quoting == Quoting::Quoted && joining == Joining::Separate;
        let joiner = env.ifs().joiner();
        if joining == Joining::Separate
            && self.quoting == Quoting::Operand
            && !matches!(joiner, b"" | b" ")
        {
            // Here bash splits only at the spaces that it puts between items.
            for (index, item) in items.enumerate() {
                self.sink.expanded(if index > 0 { b" " } else { b"" });
                self.sink.open();
                self.sink.quoted(&item);
            }
            return;
        }
        let mut is_empty = true;
        for item in items {
            if !std::mem::take(&mut is_empty) {
                self.sink.separate(joining, self.quoting, joiner);
            }
            if keeps_each {
                self.sink.open();
            }
            match self.quoting {
                // Not even by the `IFS` that the word began with.
                Quoting::Bare if joiner.is_empty() => self.sink.literal(&item),
                _ => self.text(&item),
            }
        }
        if is_empty && keeps_each {
            self.sink.swap_empty_list(true);
        }
    }

    #[inline]
    fn held(&mut self, env: &Env, held: &ParameterValue) {
        match held.joining() {
            Some(joining) => self.list(env, held.items(env), joining),
            None => self.text(held.text(env).as_deref().unwrap_or_default()),
        }
    }

    /// The value, or each item of a list, after a change.
    fn mapped(
        &mut self,
        env: &Env,
        held: &ParameterValue,
        change: impl Fn(&[u8]) -> Vec<u8>,
    ) {
        match held.joining() {
            Some(joining) => self.list(
                env,
                held.items(env).map(|item| change(&item)),
                joining,
            ),
            None => self.text(
                &held.text(env).map(|text| change(&text)).unwrap_or_default(),
            ),
        }
    }
}

/// How a message names the parameter.
pub(super) fn label(parameter: &Parameter) -> Vec<u8> {
    let sign = match parameter.subject {
        _ if parameter.is_indirect => "!",
        Subject::Positional(_) | Subject::Special(_)
            if !parameter.has_braces =>
        {
            "$"
        }
        _ => "",
    };
    join!(sign, print::parameter_name(parameter))
}

impl Expander<'_> {
    pub(super) fn variable(
        &mut self,
        name: &Name,
        quoting: Quoting,
        sink: &mut dyn Sink,
    ) -> Result<()> {
        let held = self.variable_holder(name)?;
        if self.is_unbound(&held) {
            return Err(self.unbound(name));
        }
        Output { sink, quoting }.held(self.env, &held);
        Ok(())
    }

    fn refers_to_element(&self, name: &Name) -> bool {
        self.env.vars.is_nameref(name)
            && matches!(self.env.vars.resolve(name), Resolved::Element(..))
    }

    #[inline]
    fn is_unbound(&self, held: &ParameterValue) -> bool {
        self.env.is_on(Opt::Nounset)
            && held.joining().is_none()
            && held.count(self.env) == 0
    }

    pub(super) fn parameter(
        &mut self,
        parameter: &Parameter,
        quoting: Quoting,
        sink: &mut dyn Sink,
    ) -> Result<()> {
        let out = &mut Output { sink, quoting };
        if let (Operation::Names(joining), Subject::Variable(prefix)) =
            (&parameter.operation, &parameter.subject)
        {
            self.list_names(prefix, *joining, out);
            return Ok(());
        }
        let mut held = self.held(parameter)?;
        if held.joining().is_some() {
            held.fit_joining(self.env, &parameter.operation, out);
        }
        match &parameter.operation {
            Operation::Test {
                test,
                has_colon,
                word,
            } => {
                return self.fallback(
                    parameter,
                    &held,
                    (*test, *has_colon),
                    word,
                    out,
                );
            }
            Operation::Length => return self.length(parameter, &held, out),
            // These two are about the array, and not its element 0.
            Operation::Transform(letter @ (b'a' | b'A'))
                if parameter.subscript.is_none()
                    && held
                        .value(self.env)
                        .is_some_and(|value| value.count() > 0) =>
            {
                self.transform(&held, *letter, out)?
            }
            _ if self.is_unbound(&held) => {
                return Err(self.unbound(&label(parameter)));
            }
            Operation::Value | Operation::Names(_) => out.held(self.env, &held),
            Operation::Keys => {
                let variable =
                    held.name().and_then(|name| self.env.vars.get(name));
                let keys = variable
                    .into_iter()
                    .flat_map(|variable| variable.value.entries())
                    .map(|entry| entry.0);
                out.list(
                    self.env,
                    keys,
                    held.joining().unwrap_or(Joining::Separate),
                );
            }
            Operation::Slice { offset, length } => {
                let mut slicer = Expander {
                    span: self.span,
                    env: self.env,
                    host: self.host,
                    sliced: Some(parameter),
                };
                slicer.slice(&held, offset, length.as_ref(), out)?
            }
            Operation::Transform(letter) if !b"QEPAaKkUuL".contains(letter) => {
                if held.count(self.env) > 0 {
                    return Err(self.fatal(&join!(
                        "${",
                        label(parameter),
                        "@",
                        *letter,
                        "}: bad substitution"
                    )));
                }
            }
            Operation::Transform(letter) => {
                self.transform(&held, *letter, out)?
            }
            _ if held.count(self.env) == 0 => out.held(self.env, &held),
            Operation::Remove {
                side,
                greed,
                pattern,
            } => self.remove(&held, *side, *greed, pattern, out)?,
            Operation::Replace {
                scope,
                pattern,
                replacement,
            } => self.replace(
                &held,
                *scope,
                pattern,
                replacement.as_deref().unwrap_or_default(),
                out,
            )?,
            Operation::ChangeCase {
                case,
                is_for_all,
                pattern,
            } => self.change_case(&held, *case, *is_for_all, pattern, out)?,
        }
        Ok(())
    }

    /// `${!prefix@}`
    fn list_names(&self, prefix: &Name, joining: Joining, out: &mut Output) {
        let is_listed = |name: &Name| {
            name.starts_with(prefix)
                && self.env.vars.get(name).is_some_and(|variable| {
                    variable.is_assigned() || variable.is_dynamic()
                })
        };
        out.list(
            self.env,
            self.env.vars.names().into_iter().filter(is_listed),
            joining,
        );
    }

    fn length(
        &self,
        parameter: &Parameter,
        held: &ParameterValue,
        out: &mut Output,
    ) -> Result<()> {
        let is_missing =
            || match held.name().and_then(|name| self.env.vars.get(name)) {
                variable if parameter.subscript.is_some() => !variable
                    .is_some_and(|variable| {
                        variable.is_assigned() && variable.value.is_array()
                    }),
                _ => {
                    self.is_unbound(held)
                        && match &parameter.subject {
                            Subject::Variable(name) => {
                                !self.refers_to_element(name)
                            }
                            _ => true,
                        }
                }
            };
        if self.env.is_on(Opt::Nounset) && is_missing() {
            return Err(self.unbound(&label(parameter)));
        }
        let length = match held.joining() {
            Some(_) => held.count(self.env),
            None => held.with_characters(self.env, |text| text.count()),
        };
        out.text(&Text::of_number(length as i64));
        Ok(())
    }
}
