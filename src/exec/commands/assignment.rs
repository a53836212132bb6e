//! `name=value`, alone or as a command's temporary environment.

use crate::env::vars::{
    Attributes, Scalar, ScopeKind, Value, Variable, split_reference,
};
use crate::env::{Flow, Opt, Result};
use crate::exec::Shell;
use crate::expand::Mode;
use crate::syntax::ast::{
    ArrayElement, Assignment, PartKind, Redirect, SimpleCommand, is_constant,
};
use crate::syntax::{Name, print};
use crate::text::{join, quote, split_once};

impl Shell<'_> {
    /// An assignment that lasts. One that is refused gives up the command.
    #[inline]
    pub(super) fn assign(&mut self, assignment: &Assignment) -> Result<()> {
        let is_taken = match assignment.array() {
            Some(elements) => self.assign_array(assignment, elements)?,
            None if self.expander().try_append(assignment)? => true,
            None => {
                let value = self.expander().scalar(&assignment.value)?;
                if self.env.is_on(Opt::Xtrace) {
                    self.trace_assignment(assignment, &value);
                }
                self.expander().within(assignment.span, |expander| {
                    expander.finish_assignment(assignment, value)
                })?
            }
        };
        if is_taken {
            Ok(())
        } else {
            Err(self.refusal())
        }
    }

    #[cold]
    fn refusal(&mut self) -> Flow {
        if self.env.ends_at_any_error() {
            Flow::Exit(1)
        } else {
            self.env.discard_flow()
        }
    }

    fn assign_array(
        &mut self,
        assignment: &Assignment,
        elements: &[ArrayElement],
    ) -> Result<bool> {
        if self.env.is_on(Opt::Xtrace) {
            self.trace_array(&assignment.name, &print::assignment(assignment));
        }
        if let Some(subscript) = &assignment.subscript {
            self.env.report(&join!(
                assignment.name,
                "[",
                print::parts(&subscript.parts),
                "]: cannot assign list to array member"
            ));
            return Ok(false);
        }
        let mut expander = self.expander();
        let Some(name) = expander.array_name(&assignment.name) else {
            return Ok(false);
        };
        let items = expander.array_items(elements, expander.is_assoc(&name))?;
        expander.assign_array(&name, None, items, Mode::of(assignment.appends))
    }

    #[cold]
    fn trace_assignment(&mut self, assignment: &Assignment, value: &Scalar) {
        let resolved = self.env.vars.resolve(&assignment.name).whole();
        self.env.vars.mask.learn(
            resolved.as_ref().unwrap_or(&assignment.name),
            &value.text(),
        );
        let subscript = assignment
            .subscript
            .as_ref()
            .map(|subscript| join!("[", print::parts(&subscript.parts), "]"));
        let value = Some(value.text())
            .filter(|text| !text.is_empty())
            .map(|text| quote::for_trace(&text));
        self.trace(&join!(
            assignment.name,
            subscript.unwrap_or_default(),
            if assignment.appends { "+=" } else { "=" },
            value.unwrap_or_default()
        ));
    }

    /// Runs `body` with assignments that end with it.
    pub(in crate::exec) fn with_temporary_environment<'a, T>(
        &mut self,
        kind: ScopeKind,
        assignments: impl IntoIterator<Item = &'a Assignment>,
        body: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.env.vars.push_scope(kind);
        let assigned = assignments
            .into_iter()
            .try_for_each(|assignment| self.assign_temporarily(assignment));
        let result = assigned.and_then(|()| body(self));
        self.env.vars.pop_scope();
        self.env.react();
        result
    }

    /// Sets a command's assignments aside, since its redirections must not
    /// see them.
    #[inline]
    pub(super) fn hide_temporary_environment(
        &mut self,
        command: &SimpleCommand,
        redirects: &[Redirect],
    ) -> Vec<(Name, Variable)> {
        let is_fixed = |redirect: &Redirect| {
            redirect.document.is_none() && is_constant(&redirect.word.parts)
        };
        if command.assignments.is_empty() || redirects.iter().all(is_fixed) {
            return Vec::new();
        }
        let vars = &mut self.env.vars;
        let scope = vars.depth();
        let names = vars.names_in(scope).into_iter();
        let hidden = names
            .filter_map(|name| {
                vars.remove(&name, scope).map(|variable| (name, variable))
            })
            .collect();
        self.env.react();
        hidden
    }

    #[inline]
    pub(super) fn restore_temporary_environment(
        &mut self,
        hidden: Vec<(Name, Variable)>,
    ) {
        for (name, variable) in hidden {
            let scope = variable.scope();
            *self.env.vars.entry_in(&name, scope) = variable;
            self.env.react();
        }
    }

    /// Under `set -k` an assignment counts wherever it stands.
    #[cold]
    pub(super) fn assign_keywords(
        &mut self,
        command: &SimpleCommand,
        assign: fn(&mut Self, &Assignment) -> Result<()>,
    ) -> Result<()> {
        for word in command.words.iter().filter(|word| word.is_assignment) {
            let text = self.expander().value_text(&word.parts)?;
            let (target, value) = split_once(&text, b'=').unwrap_or_default();
            let reference = target.strip_suffix(b"+").unwrap_or(target);
            let (name, subscript) =
                split_reference(reference).unwrap_or((reference, None));
            let subscript = subscript.map(|text| {
                Box::new(
                    vec![PartKind::Literal(text.into()).at(word.span)].into(),
                )
            });
            assign(
                self,
                &Assignment {
                    name: Name::new(name),
                    subscript,
                    appends: target.ends_with(b"+"),
                    value: vec![
                        PartKind::SingleQuoted(value.into()).at(word.span),
                    ],
                    starts_with_itself: false,
                    span: word.span,
                },
            )?;
        }
        Ok(())
    }

    pub(super) fn assign_temporarily(
        &mut self,
        assignment: &Assignment,
    ) -> Result<()> {
        if let Some(subscript) = &assignment.subscript {
            self.env.report(&join!(
                "`",
                assignment.name,
                "[",
                print::parts(&subscript.parts),
                "]': not a valid identifier"
            ));
            return Ok(());
        }
        let value = self.expander().scalar(&assignment.value)?;
        let name = self
            .env
            .vars
            .resolve(&assignment.name)
            .whole()
            .unwrap_or_else(|| assignment.name.clone());
        if !self.expander().check_writable(&name, None)? {
            return if self.env.is_on(Opt::Posix) {
                Err(Flow::DiscardCommand(1))
            } else {
                Ok(())
            };
        }
        if self.env.is_on(Opt::Xtrace) {
            self.trace_assignment(assignment, &value);
        }
        let value = if assignment.appends {
            self.appended(&name, value)?
        } else {
            value
        };
        let scope = self.env.vars.depth();
        // Before a program, bash warns only if it has no `LANG` to go back to.
        if self.env.vars.kind_of(scope) != ScopeKind::ProgramEnvironment
            || name.starts_with(b"LC_")
                && name.bytes() != b"LC_ALL"
                && self.env.text_of("LANG").is_none()
        {
            self.env.check_locale(&name, &value.text());
        }
        let variable = self.env.vars.entry_in(&name, scope);
        (variable.value, variable.attributes) =
            (Value::Scalar(value), Attributes::EXPORT);
        self.env.react();
        Ok(())
    }

    /// What `+=` would make of a variable.
    fn appended(&mut self, name: &Name, more: Scalar) -> Result<Scalar> {
        let variable = self.env.variable(name);
        let is_integer =
            variable.is_some_and(|variable| variable.has(Attributes::INTEGER));
        let mut value = variable
            .and_then(|variable| variable.value.first())
            .cloned()
            .unwrap_or_default();
        if is_integer {
            let mut expander = self.expander();
            return Ok(expander
                .evaluate(&value.text())?
                .wrapping_add(expander.evaluate(&more.text())?)
                .into());
        }
        value.append(&more.text());
        Ok(value)
    }

    /// If an assignment before a command gave `name` its value, makes it last.
    pub fn keep_temporary_assignment(&mut self, name: &Name) {
        while let Some(scope) = self.env.vars.get(name).map(Variable::scope)
            && self.env.vars.kind_of(scope) == ScopeKind::TemporaryEnvironment
            && let Some(assigned) = self.env.vars.remove(name, scope)
        {
            self.env.variable(name);
            let variable = self.env.vars.entry(name);
            variable
                .set_first(assigned.value.first().cloned().unwrap_or_default());
            variable.attributes |= assigned.attributes;
            // Only in POSIX mode does it outlast an assignment before the function's call.
            if !self.env.is_on(Opt::Posix) {
                break;
            }
        }
    }
}
