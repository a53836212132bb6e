//! Finding what a parameter stands for.

use crate::env::vars::{
    Resolved, Scalar, Text, Value, Variable, split_reference,
};
use crate::env::{Env, Flow, Result};
use crate::expand::{Expander, Location};
use crate::syntax::ast::{
    Arithmetic, Joining, Operation, Parameter, Subject, Subscript,
};
use crate::syntax::{Name, print};
use crate::text::{join, number};

/// Where a value is. It is read only once the operands have been expanded, so
/// that it need not be copied.
pub(super) enum ParameterValue {
    Variable(Location),
    Argument(usize),
    Computed(Option<Scalar>),
    Arguments(Joining),
    Array(Name, Joining),
}

impl ParameterValue {
    pub fn joining(&self) -> Option<Joining> {
        match self {
            Self::Arguments(joining) | Self::Array(_, joining) => {
                Some(*joining)
            }
            _ => None,
        }
    }

    pub fn name(&self) -> Option<&Name> {
        match self {
            Self::Variable(Location { name, .. }) | Self::Array(name, _) => {
                Some(name)
            }
            _ => None,
        }
    }

    /// All that the variable holds, if this is one.
    pub fn value<'a>(&self, env: &'a Env) -> Option<&'a Value> {
        Some(&env.vars.get(self.name()?)?.value)
    }

    /// The value of what is not a list.
    #[inline]
    pub fn text<'a>(&'a self, env: &'a Env) -> Option<Text<'a>> {
        match self {
            Self::Variable(location) => location.read(env).map(Scalar::text),
            Self::Argument(0) => Some(Text::Borrowed(&env.params.script_name)),
            Self::Argument(number) => env
                .params
                .arguments
                .get(number - 1)
                .map(|argument| Text::Borrowed(argument)),
            Self::Computed(value) => value.as_ref().map(Scalar::text),
            Self::Arguments(_) | Self::Array(..) => None,
        }
    }

    pub fn items<'a>(
        &'a self,
        env: &'a Env,
    ) -> Box<dyn Iterator<Item = Text<'a>> + 'a> {
        match self {
            Self::Arguments(_) => Box::new(
                env.params
                    .arguments
                    .iter()
                    .map(|argument| Text::Borrowed(argument)),
            ),
            Self::Array(name, _) if let Some(variable) = env.vars.get(name) => {
                Box::new(variable.value.values().map(Scalar::text))
            }
            _ => Box::new(self.text(env).into_iter()),
        }
    }

    #[inline]
    pub fn count(&self, env: &Env) -> usize {
        match self {
            Self::Arguments(_) => env.params.arguments.len(),
            Self::Array(name, _) => env
                .vars
                .get(name)
                .map_or(0, |variable| variable.value.count()),
            _ => self.text(env).is_some().into(),
        }
    }
}

fn holder_of(location: Option<Location>) -> ParameterValue {
    location.map_or(ParameterValue::Computed(None), ParameterValue::Variable)
}

impl Expander<'_> {
    #[inline]
    pub(super) fn held(
        &mut self,
        parameter: &Parameter,
    ) -> Result<ParameterValue> {
        let held = match (&parameter.subject, &parameter.subscript) {
            (Subject::Variable(name), None)
                if parameter.is_indirect && self.env.vars.is_nameref(name) =>
            {
                let target = match self.resolve(name) {
                    Resolved::Whole(target) if target != *name => {
                        target.to_vec()
                    }
                    Resolved::Element(array, subscript) => {
                        join!(array, "[", subscript, "]")
                    }
                    _ => {
                        return Err(self.discard_command(&join!(
                            name,
                            ": invalid indirect expansion"
                        )));
                    }
                };
                return Ok(ParameterValue::Computed(Some(target.into())));
            }
            (Subject::Variable(name), None) => self.variable_holder(name)?,
            (Subject::Variable(name), Some(Subscript::All(joining))) => {
                self.array_holder(name, *joining)
            }
            (Subject::Variable(name), Some(Subscript::Index(index))) => {
                if matches!(parameter.operation, Operation::Length) {
                    self.measured_element(name, index)?
                } else {
                    let location = self.locate_element(name, index)?;
                    self.element_holder(location)?
                }
            }
            (subject, _) => self.special_holder(subject),
        };
        if parameter.is_indirect {
            self.indirect_holder(parameter, &held)
        } else {
            Ok(held)
        }
    }

    pub(super) fn variable_holder(
        &mut self,
        name: &Name,
    ) -> Result<ParameterValue> {
        match self.resolve(name) {
            Resolved::Whole(name) => Ok(ParameterValue::Variable(name.into())),
            Resolved::Element(array, subscript) => {
                self.subscript_text_holder(&array, &subscript)
            }
            Resolved::Circular(name) => {
                let is_local = self
                    .env
                    .vars
                    .get(&name)
                    .is_some_and(|variable| variable.scope() > 0);
                let global =
                    self.env.vars.get_in(&name, 0).filter(|_| is_local);
                Ok(ParameterValue::Computed(
                    global.and_then(|variable| variable.value.first().cloned()),
                ))
            }
            Resolved::TooLong => Ok(ParameterValue::Computed(None)),
        }
    }

    fn array_holder(
        &mut self,
        name: &Name,
        joining: Joining,
    ) -> ParameterValue {
        let array = self.resolve_array(name).whole();
        // No variable has the empty name.
        ParameterValue::Array(array.unwrap_or_else(|| Name::new("")), joining)
    }

    #[inline(always)]
    fn element_holder(
        &self,
        location: Option<Location>,
    ) -> Result<ParameterValue> {
        if let Some(location) = &location
            && location.has_bad_key()
        {
            self.report_survivable(&join!(
                location.name,
                ": bad array subscript"
            ))?;
        }
        Ok(holder_of(location))
    }

    /// `${#name[subscript]}`. With nothing to measure, the subscript is not
    /// even expanded; otherwise a bad one is an error.
    fn measured_element(
        &mut self,
        name: &Name,
        subscript: &Arithmetic,
    ) -> Result<ParameterValue> {
        let Some(array) = self.resolve_array(name).whole() else {
            return Ok(ParameterValue::Computed(None));
        };
        if !self.env.vars.get(&array).is_some_and(Variable::is_assigned) {
            return Ok(ParameterValue::Variable(array.into()));
        }
        let location = self.element_of(array, subscript)?;
        if !location.has_bad_key() {
            return Ok(ParameterValue::Variable(location));
        }
        self.report_survivable(&join!(
            "[",
            print::parts(&subscript.parts),
            "]: bad array subscript"
        ))?;
        Err(Flow::DiscardCommand(1))
    }

    fn subscript_text_holder(
        &mut self,
        name: &Name,
        subscript: &[u8],
    ) -> Result<ParameterValue> {
        if let Some(joining) = Joining::from_text(subscript) {
            return Ok(self.array_holder(name, joining));
        }
        let location = self.locate_subscript_text(name, subscript, true)?;
        self.element_holder(location)
    }

    fn special_holder(&self, subject: &Subject) -> ParameterValue {
        let env = &*self.env;
        ParameterValue::Computed(match subject {
            Subject::Positional(number) => {
                return ParameterValue::Argument(*number);
            }
            Subject::Arguments(joining) => {
                return ParameterValue::Arguments(*joining);
            }
            Subject::Special(b'#') => {
                Some((env.params.arguments.len() as i64).into())
            }
            Subject::Special(b'?') => Some(i64::from(env.params.status).into()),
            Subject::Special(b'$') => Some(i64::from(env.params.pid).into()),
            Subject::Special(b'!') => {
                env.params.last_background.map(|pid| i64::from(pid).into())
            }
            _ => Some(env.options.letters().into()),
        })
    }

    /// `${!name}`: the value names the parameter.
    fn indirect_holder(
        &mut self,
        parameter: &Parameter,
        pointer: &ParameterValue,
    ) -> Result<ParameterValue> {
        if pointer
            .name()
            .is_some_and(|name| self.env.vars.get(name).is_none())
        {
            return Err(self.discard_command(&join!(
                print::parameter_name(parameter),
                ": invalid indirect expansion"
            )));
        }
        if pointer.count(self.env) == 0 {
            return Ok(ParameterValue::Computed(None));
        }
        let text = pointer
            .items(self.env)
            .map(|item| item.to_vec())
            .collect::<Vec<_>>()
            .join(&b' ');
        let subject = match (&text[..], split_reference(&text)) {
            (_, Some((name, None))) => {
                return self.variable_holder(&Name::new(name));
            }
            (_, Some((name, Some(subscript)))) => {
                return self.subscript_text_holder(&Name::new(name), subscript);
            }
            (&[symbol @ (b'#' | b'?' | b'$' | b'!' | b'-')], _) => {
                Subject::Special(symbol)
            }
            _ if let Some(joining) = Joining::from_text(&text) => {
                Subject::Arguments(joining)
            }
            _ if let Some(number) = number::parse_digits(&text) => {
                Subject::Positional(number)
            }
            _ => {
                return Err(self
                    .discard_command(&join!(text, ": invalid variable name")));
            }
        };
        Ok(self.special_holder(&subject))
    }
}
