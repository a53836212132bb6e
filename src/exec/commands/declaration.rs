//! `name=value` as an argument of `declare` and its kin.

use crate::env::{Field, Fields, Opt, Outcome};
use crate::exec::{CommandType, Entry, Operand, Shell};
use crate::syntax::ast::{Part, PartKind, Word};
use crate::syntax::{Name, print};
use crate::text::{self, join};

impl Shell<'_> {
    /// Adds the word's field. `name=(…)` is declared at once, as in bash, so
    /// that later words see it; only its name is left for the command itself.
    #[inline]
    pub(super) fn declaration_argument(
        &mut self,
        word: &Word,
        fields: &mut Fields,
    ) -> Outcome {
        let [
            target @ ..,
            Part {
                kind: PartKind::Array(elements),
                ..
            },
        ] = &word.parts[..]
        else {
            return self.expander().declaration_word(word, fields).map(|()| 0);
        };
        let builtin =
            match fields.first().map(|name| self.look_up_command(name)) {
                Some(CommandType::Builtin(builtin))
                    if matches!(builtin.entry, Entry::Declaration(_)) =>
                {
                    builtin
                }
                _ => {
                    return self
                        .expander()
                        .declaration_word(word, fields)
                        .map(|()| 0);
                }
            };
        let target = print::parts(target);
        let name = Name::new(&target[..text::name_length(&target)]);
        if target.get(name.len()) == Some(&b'[') {
            let element = target.strip_suffix(b"=").unwrap_or(&target);
            return Err(self.env.discard_command(&join!(
                element,
                ": cannot assign list to array member"
            )));
        }
        let is_option =
            |field: &&Field| matches!(field[..], [b'-' | b'+', _, ..]);
        let mut arguments: Vec<Field> =
            fields[1..].iter().take_while(is_option).cloned().collect();
        let is_assoc = self.will_be_assoc(&name, builtin.name, &arguments);
        let items = self.expander().array_items(elements, is_assoc)?;
        if self.env.is_on(Opt::Xtrace) {
            self.trace_array(&name, &join!(target, items.text()));
        }
        arguments.push(target);
        fields.push(&name);
        self.call_builtin_with(builtin, &arguments, true, Operand::Array(items))
    }

    fn will_be_assoc(
        &mut self,
        name: &Name,
        builtin: &str,
        options: &[Field],
    ) -> bool {
        let has_option = |letter| {
            options.iter().any(|option| {
                option.starts_with(b"-") && option.contains(&letter)
            })
        };
        let is_local =
            !has_option(b'g') && !matches!(builtin, "export" | "readonly");
        // A new local hides an outer array, whatever its kind.
        let scope = self
            .env
            .vars
            .function_scope()
            .filter(|_| is_local && !self.env.is_on(Opt::LocalvarInherit));
        let is_hidden = scope
            .is_some_and(|scope| self.env.vars.get_in(name, scope).is_none());
        let resolved = self.env.vars.resolve(name).whole();
        has_option(b'A')
            || !is_hidden
                && resolved.is_some_and(|name| self.expander().is_assoc(&name))
    }
}
