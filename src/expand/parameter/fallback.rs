//! `${name:-word}` and its kin.

use super::{Output, ParameterValue, label};
use crate::env::vars::Key;
use crate::env::{Fields, Flow, Opt, Result};
use crate::expand::sink::{FieldSink, Quoting};
use crate::expand::{Expander, Location, Mode};
use crate::syntax::ast::{Joining, Parameter, Part, Test};
use crate::text::join;

impl Expander<'_> {
    /// Whether the value, or a list once it is joined, has no characters.
    fn is_null(&self, held: &ParameterValue, out: &Output) -> bool {
        let Some(joining) = held.joining() else {
            return held.text(self.env).is_none_or(|text| text.is_empty());
        };
        // Here even one empty item is a value.
        if out.sink.purpose().is_assignment() && out.quoting != Quoting::Quoted
        {
            return held.count(self.env) == 0;
        }
        let joins_with_nothing = joining == Joining::Joined
            && out.quoting == Quoting::Quoted
            && self.env.ifs().is_empty();
        (joins_with_nothing || held.count(self.env) <= 1)
            && held.items(self.env).all(|item| item.is_empty())
    }

    /// `${name-word}` and the other three that test whether a parameter is set.
    pub(super) fn fallback(
        &mut self,
        parameter: &Parameter,
        held: &ParameterValue,
        (test, has_colon): (Test, bool),
        word: &[Part],
        out: &mut Output,
    ) -> Result<()> {
        let is_missing = if has_colon {
            self.is_null(held, out)
        } else {
            held.count(self.env) == 0
        };
        if is_missing == (test == Test::Alternative) {
            out.held(self.env, held);
            return Ok(());
        }
        match test {
            Test::Default | Test::Alternative
                if out.quoting == Quoting::Quoted =>
            {
                // An empty `"$@"` in the word does not remove the quotes around it.
                let outer = out.sink.swap_empty_list(false);
                self.parts(word, Quoting::Quoted, out.sink)?;
                out.sink.swap_empty_list(outer);
                Ok(())
            }
            Test::Default | Test::Alternative => {
                self.parts(word, Quoting::Operand, out.sink)
            }
            Test::Require => self.require(parameter, has_colon, word),
            Test::Assign => self.assign_default(parameter, held, word, out),
        }
    }

    /// The error of `${name?word}`.
    #[cold]
    fn require(
        &mut self,
        parameter: &Parameter,
        has_colon: bool,
        word: &[Part],
    ) -> Result<()> {
        let message = match word {
            [] if has_colon => join!("parameter null or not set"),
            [] => join!("parameter not set"),
            _ => {
                let mut fields = Fields::default();
                let ifs = self.env.ifs().clone();
                self.parts(
                    word,
                    Quoting::Bare,
                    &mut FieldSink::new(&mut fields, ifs),
                )?;
                fields.join(&b' ')
            }
        };
        Err(self.fatal(&join!(label(parameter), ": ", message)))
    }

    /// The assignment of `${name=word}`.
    fn assign_default(
        &mut self,
        parameter: &Parameter,
        held: &ParameterValue,
        word: &[Part],
        out: &mut Output,
    ) -> Result<()> {
        let location = match held {
            ParameterValue::Variable(location) => location.clone(),
            ParameterValue::Array(name, joining) if self.is_assoc(name) => {
                Location {
                    name: name.clone(),
                    key: Some(Key::Text(vec![joining.symbol()])),
                }
            }
            ParameterValue::Array(..) => {
                let text = join!(label(parameter), ": bad array subscript");
                return Err(self.discard_command(&text));
            }
            _ => {
                let text =
                    join!("$", label(parameter), ": cannot assign in this way");
                return Err(self.discard_command(&text));
            }
        };
        let value = match out.quoting {
            Quoting::Quoted => self.text(word)?,
            _ => self.value_text(word)?,
        };
        let location = self.as_target(location);
        let is_unconverted = self.env.options.is_compatible_with(Opt::Compat51);
        let unconverted = is_unconverted.then(|| value.clone());
        if !self.assign_at(&location, None, value.into(), Mode::Replace)? {
            return Err(match self.env.discard_flow() {
                Flow::DiscardCommand(_) => Flow::DiscardCommand(2),
                flow => flow,
            });
        }
        match unconverted {
            Some(value) => out.text(&value),
            None => out.held(self.env, &ParameterValue::Variable(location)),
        }
        Ok(())
    }
}
