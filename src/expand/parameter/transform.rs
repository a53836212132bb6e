//! `${name@Q}` and its kin.

use super::{Output, ParameterValue};
use crate::env::Result;
use crate::env::vars::{Variable, quoted_key};
use crate::expand::{Expander, PromptMarks};
use crate::syntax::ast::Joining;
use crate::text::chars::{self, Case};
use crate::text::{append, escape, join, quote};

fn change(letter: u8, text: &[u8]) -> Vec<u8> {
    match letter {
        b'E' => escape::ansi_c(text),
        b'U' => Case::Upper.apply(text),
        b'L' => Case::Lower.apply(text),
        b'u' => {
            let (first, rest) = text.split_at(chars::offset(text, 1));
            join!(Case::Upper.apply(first), rest)
        }
        _ => quote::always(text),
    }
}

/// `@K`: keys and values as one string that reads back.
fn quoted_pairs(variable: &Variable) -> Vec<u8> {
    let mut text = Vec::new();
    for (key, value) in variable.value.entries() {
        append!(
            &mut text,
            quoted_key(&key),
            " ",
            quote::double(&value.text()),
            " "
        );
    }
    text.pop_if(|_| !variable.value.is_assoc());
    text
}

impl Expander<'_> {
    pub(super) fn transform(
        &mut self,
        held: &ParameterValue,
        letter: u8,
        out: &mut Output,
    ) -> Result<()> {
        let env = &*self.env;
        let variable = held.name().and_then(|name| env.vars.get(name));
        let array = variable
            .filter(|variable| variable.value.is_array())
            .zip(held.joining());
        match (letter, array) {
            (b'P', _) => return self.transform_prompts(held, out),
            (b'a', _) => {
                let letters =
                    variable.map(Variable::letters).unwrap_or_default();
                // `name=()` has no element to tell of, unlike `declare -a name`.
                let is_emptied =
                    array.is_some_and(|array| array.0.is_assigned());
                if held.count(env) == 0 && variable.is_some() && !is_emptied {
                    out.text(&letters)
                } else {
                    out.mapped(env, held, |_| letters.clone())
                }
            }
            (b'A', _) => self.transform_to_assignment(held, variable, out),
            (b'K', Some((array, _))) => out.text(&quoted_pairs(array)),
            (b'k', Some((array, joining))) => out.list(
                env,
                array
                    .value
                    .entries()
                    .flat_map(|(key, value)| [key, value.text()]),
                joining,
            ),
            _ => out.mapped(env, held, |item| change(letter, item)),
        }
        Ok(())
    }

    fn transform_prompts(
        &mut self,
        held: &ParameterValue,
        out: &mut Output,
    ) -> Result<()> {
        let mut texts: Vec<Vec<u8>> =
            held.items(self.env).map(|item| item.to_vec()).collect();
        for text in &mut texts {
            *text = self.prompt(text, PromptMarks::for_script(self.env))?;
        }
        out.list(
            self.env,
            texts.into_iter(),
            held.joining().unwrap_or(Joining::Joined),
        );
        Ok(())
    }

    fn transform_to_assignment(
        &self,
        held: &ParameterValue,
        variable: Option<&Variable>,
        out: &mut Output,
    ) {
        let env = &*self.env;
        // bash builds one string, which falls apart only where spaces separate.
        let is_split =
            env.ifs().is_empty() || env.ifs().separator_at(b" ").is_some();
        if let ParameterValue::Arguments(joining) = held {
            let mut words: Vec<_> =
                held.items(env).map(|item| quote::always(&item)).collect();
            match words.first_mut() {
                None => {}
                Some(_) if is_split && *joining == Joining::Separate => {
                    drop(words.splice(..0, [join!("set"), join!("--")]))
                }
                Some(first) => *first = join!("set -- ", first),
            }
            return out.list(env, words.into_iter(), *joining);
        }
        let Some((name, variable)) = held.name().zip(variable) else {
            return;
        };
        let options = join!("-", variable.letters());
        let assignment = match (held.joining(), held.text(env)) {
            (Some(_), _) => variable.assignment(name, quote::always),
            (None, Some(text)) => join!(name, "=", quote::always(&text)),
            (None, None) => name.to_vec(),
        };
        let words = match options.len() {
            1 if !variable.is_assigned() => return,
            1 => vec![assignment],
            _ => vec![join!("declare"), options, assignment],
        };
        match held.joining() {
            Some(Joining::Separate) if is_split => {
                out.list(env, words.into_iter(), Joining::Separate)
            }
            _ => out.text(&words.join(&b' ')),
        }
    }
}
