//! Declaring one variable: its scope, its attributes and its value.

use crate::builtins::errors::{fail, for_each, not_a_name, required};
use crate::env::vars::{
    Attributes, Resolved, ScopeKind, Value, Variable, split_reference,
};
use crate::env::{Field, Flow, Opt, Outcome, Result};
use crate::exec::Shell;
use crate::expand::{ArrayItems, Location, Mode};
use crate::syntax::ast::{Command, CommandKind};
use crate::syntax::{Name, arith};
use crate::text::{self, join};

#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    Global,
    Local(u32),
    /// Wherever the variable is, as for `export`.
    Visible,
}

/// What the options ask for.
pub struct Request {
    pub scope: Scope,
    pub added: Attributes,
    pub removed: Attributes,
    pub is_indexed: bool,
    pub is_assoc: bool,
    pub removes_array: bool,
    /// A new local starts as a copy of the variable that it hides.
    pub inherits: bool,
}

/// `name[subscript]+=value`, in its pieces.
struct Operand<'a> {
    whole: &'a [u8],
    name: Name,
    subscript: Option<Vec<u8>>,
    value: Option<&'a [u8]>,
    mode: Mode,
}

impl<'a> Operand<'a> {
    #[inline]
    fn parse(whole: &'a [u8]) -> Option<Self> {
        let (name, mut rest) = whole.split_at(text::name_length(whole));
        let mut subscript = None;
        if rest.starts_with(b"[") {
            let brackets = rest.split_off(..arith::subscript_length(rest)?)?;
            subscript = Some(brackets[1..brackets.len() - 1].to_vec())
                .filter(|inner| !inner.is_empty());
            subscript.as_ref()?;
        }
        let (value, mode) = match rest {
            _ if name.is_empty() => return None,
            [] => (None, Mode::Replace),
            [b'=', value @ ..] => (Some(value), Mode::Replace),
            [b'+', b'=', value @ ..] => (Some(value), Mode::Append),
            _ => return None,
        };
        Some(Self {
            whole,
            name: Name::new(name),
            subscript,
            value,
            mode,
        })
    }
}

impl Request {
    pub fn new(scope: Scope) -> Self {
        let none = Attributes::empty();
        Self {
            scope,
            added: none,
            removed: none,
            is_indexed: false,
            is_assoc: false,
            removes_array: false,
            inherits: false,
        }
    }

    fn makes_array(&self) -> bool {
        self.is_indexed || self.is_assoc
    }

    /// Whether it narrows a listing.
    pub fn selects(&self) -> bool {
        self.makes_array() || !self.added.is_empty()
    }

    /// `operands` are the last of the builtin's `arguments`.
    #[inline]
    pub fn apply_to_all(
        &self,
        shell: &mut Shell,
        arguments: &[Field],
        operands: &[Field],
    ) -> Outcome {
        let mut arrays = std::mem::take(&mut shell.rt.array_arguments)
            .into_iter()
            .peekable();
        let mut index = arguments.len() - operands.len();
        for_each(operands, |text| {
            let items = arrays
                .next_if(|array| array.0 == index)
                .map(|array| array.1);
            index += 1;
            if let Scope::Local(scope) = self.scope
                && text == b"-"
            {
                shell.rt.saved_options.push((scope, shell.env.options));
                return Ok(());
            }
            let operand =
                Operand::parse(text).ok_or_else(|| not_a_name(shell, text))?;
            let applied = self.apply(shell, operand, items);
            shell.env.react();
            applied
        })
    }

    fn apply(
        &self,
        shell: &mut Shell,
        mut operand: Operand,
        items: Option<ArrayItems>,
    ) -> Result<()> {
        if self.added.contains(Attributes::NAMEREF) {
            self.check_nameref(shell, &operand, items.is_some())?;
        } else if !self.removed.contains(Attributes::NAMEREF) {
            self.follow_nameref(shell, &mut operand)?;
        }
        if let Some(subscript) = operand
            .subscript
            .as_ref()
            .filter(|_| self.scope == Scope::Visible)
        {
            return Err(not_a_name(
                shell,
                &join!(operand.name, "[", subscript, "]"),
            ));
        }
        let scope = self.bind(shell, &operand.name)?;
        if let Some(value) = operand.value.filter(|_| {
            self.scope == Scope::Visible
                && items.is_none()
                && shell.env.is_on(Opt::Xtrace)
        }) {
            shell.trace(&join!(
                operand.whole[..operand.whole.len() - value.len()],
                if value.is_empty() {
                    Vec::new()
                } else {
                    text::quote::if_needed(value)
                }
            ));
        }
        let is_element = operand.subscript.is_some();
        let has_list = items.is_some();
        let variable = shell.env.vars.entry_in(&operand.name, scope);
        if let Some(problem) = self.conflict(variable, &operand) {
            let message = join!(operand.name, ": ", problem);
            if has_list {
                return Err(shell.env.abandon(&message));
            }
            if self.scope == Scope::Visible && !self.makes_array() {
                shell.env.report(&message);
                return Err(Flow::Failed(1));
            }
            return Err(fail(shell, &message));
        }
        let is_marking =
            self.scope == Scope::Visible && operand.value.is_none();
        if (self.makes_array() || is_element || has_list)
            && !variable.value.is_array()
            && !is_marking
        {
            variable
                .attributes
                .set(Attributes::UNASSIGNED, !variable.is_assigned());
            variable.attributes -= Attributes::NAMEREF;
            variable.value.make_array(self.is_assoc);
        }
        variable.attributes = (variable.attributes
            | (self.added - Attributes::READONLY))
            - self.removed;
        let takes_list = variable.value.is_array()
            && (self.makes_array()
                || !is_element && self.scope != Scope::Visible);
        if let Some(value) = operand.value {
            required(
                self.assign(shell, &operand, scope, value, items, takes_list)?,
            )?;
        }
        if self.added.contains(Attributes::READONLY) {
            shell.env.vars.entry_in(&operand.name, scope).attributes |=
                Attributes::READONLY;
        }
        if self.removed.contains(Attributes::EXPORT)
            && shell.env.is_on(Opt::Allexport)
        {
            shell.env.vars.entry_in(&operand.name, scope).attributes -=
                Attributes::EXPORT;
        }
        Ok(())
    }

    fn assign(
        &self,
        shell: &mut Shell,
        operand: &Operand,
        scope: u32,
        value: &[u8],
        mut items: Option<ArrayItems>,
        takes_list: bool,
    ) -> Result<bool> {
        let (name, mut expander) = (&operand.name, shell.expander());
        if let ([b'(', inner @ .., b')'], true) = (value, takes_list) {
            let elements =
                expander.parse(inner, |fragment| fragment.array())?;
            let is_assoc = expander
                .env
                .vars
                .get_in(name, scope)
                .is_some_and(|variable| variable.value.is_assoc());
            items = Some(expander.array_items(&elements, is_assoc)?);
        }
        if let Some(items) = items {
            return expander.assign_array(
                name,
                Some(scope),
                items,
                operand.mode,
            );
        }
        let location = match &operand.subscript {
            Some(subscript) => expander.locate_subscript_text(
                name,
                subscript,
                !expander.env.is_on(Opt::AssocExpandOnce),
            )?,
            None => Some(Location::from(name.clone())),
        };
        location.map_or(Ok(false), |location| {
            expander.assign_at(
                &location,
                Some(scope),
                value.into(),
                operand.mode,
            )
        })
    }

    /// Why the variable cannot be declared so.
    fn conflict(
        &self,
        variable: &Variable,
        operand: &Operand,
    ) -> Option<&'static str> {
        let changes_value = operand.value.is_some()
            || self.removed.contains(Attributes::READONLY);
        Some(match variable.value {
            _ if changes_value && variable.has(Attributes::READONLY) => {
                "readonly variable"
            }
            Value::Indexed(_) | Value::Assoc(_) if self.removes_array => {
                "cannot destroy array variables in this way"
            }
            Value::Indexed(_) if self.is_assoc => {
                "cannot convert indexed to associative array"
            }
            Value::Assoc(_) if self.is_indexed => {
                "cannot convert associative to indexed array"
            }
            _ => return None,
        })
    }

    /// The binding that the request is about, if it exists.
    fn existing<'s>(
        &self,
        shell: &'s Shell,
        name: &Name,
    ) -> Option<&'s Variable> {
        match self.scope {
            Scope::Global => shell.env.vars.get_in(name, 0),
            Scope::Local(scope) => shell.env.vars.get_in(name, scope),
            Scope::Visible => shell.env.vars.get(name),
        }
    }

    fn check_nameref(
        &self,
        shell: &Shell,
        operand: &Operand,
        has_list: bool,
    ) -> Result<()> {
        let existing = self.existing(shell, &operand.name);
        if operand.subscript.is_some()
            || has_list
            || existing.is_some_and(|variable| variable.value.is_array())
        {
            let target = text::split_once(operand.whole, b'=')
                .map_or(operand.whole, |split| split.0);
            return Err(fail(
                shell,
                &join!(target, ": reference variable cannot be an array"),
            ));
        }
        let old = existing
            .and_then(|variable| variable.value.first())
            .map(|value| value.text());
        let Some(target) = operand
            .value
            .or(old.as_deref())
            .filter(|_| operand.mode == Mode::Replace)
        else {
            return Ok(());
        };
        match split_reference(target) {
            None if target.is_empty() && operand.value.is_some() => {
                Err(not_a_name(shell, target))
            }
            None => Err(fail(
                shell,
                &join!(
                    "`",
                    target,
                    "': invalid variable name for name reference"
                ),
            )),
            Some((name, _))
                if name != operand.name.bytes() || operand.value.is_none() =>
            {
                Ok(())
            }
            Some(_) if matches!(self.scope, Scope::Local(_)) => {
                let warning = join!(
                    "warning: ",
                    operand.name,
                    ": circular name reference"
                );
                shell.env.complain(&warning);
                shell.env.report(&warning);
                Ok(())
            }
            Some(_) => Err(fail(
                shell,
                &join!(
                    operand.name,
                    ": nameref variable self references not allowed"
                ),
            )),
        }
    }

    #[inline]
    fn follow_nameref(
        &self,
        shell: &mut Shell,
        operand: &mut Operand,
    ) -> Result<()> {
        if self
            .existing(shell, &operand.name)
            .is_some_and(|variable| variable.has(Attributes::NAMEREF))
        {
            match shell.expander().resolve(&operand.name) {
                Resolved::Whole(target) => operand.name = target,
                Resolved::Element(array, subscript) => {
                    (operand.name, operand.subscript) = (array, Some(subscript))
                }
                _ => return Err(Flow::Failed(1)),
            }
        }
        Ok(())
    }

    /// Makes the binding if it is a new local, and returns its scope.
    #[inline]
    fn bind(&self, shell: &mut Shell, name: &Name) -> Result<u32> {
        let Scope::Local(scope) = self.scope else {
            // `name=value export name` lasts.
            if self
                .added
                .intersects(Attributes::EXPORT | Attributes::READONLY)
            {
                shell.keep_prefix_assignment(name);
            }
            let visible = shell.env.variable(name).map_or(0, Variable::scope);
            let is_prefix = shell.env.vars.kind_of(visible)
                == ScopeKind::Prefix
                && !shell.env.is_in_function();
            return Ok(if self.scope == Scope::Visible || is_prefix {
                visible
            } else {
                0
            });
        };
        let vars = &shell.env.vars;
        let Some(hidden) =
            vars.get(name).filter(|hidden| hidden.scope() != scope)
        else {
            return Ok(scope);
        };
        if hidden.has(Attributes::READONLY) && hidden.scope() == 0 {
            return Err(fail(shell, &join!(name, ": readonly variable")));
        }
        let outer = hidden.scope();
        let is_from_prefix =
            outer + 1 >= scope && vars.kind_of(outer) == ScopeKind::Prefix;
        // The local takes the place of an assignment before `local` or the call.
        let command = if outer > scope {
            shell.env.command.as_ref()
        } else {
            shell
                .env
                .calls
                .last()
                .and_then(|frame| frame.caller.as_ref())
        };
        let is_replaced = is_from_prefix
            && command.is_some_and(|command| assigns(command, name));
        if outer > scope && !is_replaced {
            return Ok(outer);
        }
        let (value, attributes) = match is_from_prefix
            || self.inherits
            || shell.env.is_on(Opt::LocalvarInherit)
        {
            true => (
                hidden.value.clone(),
                hidden.attributes
                    - Attributes::NAMEREF
                    - Attributes::READONLY
                    - Attributes::DYNAMIC,
            ),
            false => (Value::Unset, hidden.attributes & Attributes::EXPORT),
        };
        if is_replaced {
            shell.env.vars.remove(name, outer);
        }
        let variable = shell.env.vars.entry_in(name, scope);
        (variable.value, variable.attributes) = (value, attributes);
        Ok(scope)
    }
}

fn assigns(command: &Command, name: &Name) -> bool {
    matches!(&command.kind, CommandKind::Simple(simple) if simple.assignments.iter().any(|assignment| assignment.name == *name))
}
