//! `unset`.

use std::rc::Rc;

use crate::builtins::errors::{bad_operand, fail, for_each, not_a_name};
use crate::builtins::options::Options;
use crate::env::vars::{Attributes, Key, Resolved, ScopeKind, Value};
use crate::env::{Field, Opt, Outcome, Result};
use crate::exec::Shell;
use crate::expand::Location;
use crate::syntax::Name;

use crate::text::{join, split_once};

pub fn unset(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "fnv")?;
    if options.has(b'f') && options.has(b'v') {
        return Err(fail(
            shell,
            b"cannot simultaneously unset a function and a variable",
        ));
    }
    let status = for_each(options.operands, |text| {
        let expands = text.ends_with(b"]")
            && !shell.env.is_on(Opt::ArrayExpandOnce)
            && !shell.expander().is_written_as_element(text);
        let known = shell.expander().split_reference(text, expands);
        let expands = expands && known.is_some();
        let Some((name, subscript)) = known
            .or_else(|| split_at_known_key(shell, text))
            .filter(|_| !options.has(b'f'))
        else {
            return if options.has(b'v') {
                Err(not_a_name(shell, text))
            } else {
                unset_function(shell, text)
            };
        };
        let Some(name) = Name::existing(name) else {
            return Ok(());
        };
        if shell.env.vars.get(&name).is_none() {
            return if options.has(b'v') {
                Ok(())
            } else {
                unset_function(shell, text)
            };
        }
        let unset = match (options.has(b'n'), subscript) {
            (true, None) if shell.env.vars.is_nameref(&name) => {
                unset_variable(shell, &name)
            }
            (true, None) => Ok(()),
            _ => match (shell.expander().resolve(&name), subscript) {
                (Resolved::Whole(name), Some(subscript)) => {
                    unset_element(shell, &name, subscript, expands)
                }
                (Resolved::Whole(name) | Resolved::Circular(name), _) => {
                    unset_variable(shell, &name)
                }
                (Resolved::Element(name, subscript), _) => {
                    let is_array = shell
                        .env
                        .vars
                        .get(&name)
                        .is_some_and(|variable| variable.value.is_array());
                    match is_array || subscript == b"0" {
                        true => unset_element(shell, &name, &subscript, true),
                        false => Ok(()),
                    }
                }
                (Resolved::TooLong, _) => Ok(()),
            },
        };
        shell.env.react();
        unset
    })?;
    if status == 0 {
        Ok(0)
    } else {
        Err(shell.builtin_error(status))
    }
}

/// `name[key]`, where the array has a key with a stray quote or bracket.
fn split_at_known_key<'a>(
    shell: &Shell,
    text: &'a [u8],
) -> Option<(&'a [u8], Option<&'a [u8]>)> {
    let (name, key) = split_once(text.strip_suffix(b"]")?, b'[')?;
    let array = &shell.env.vars.get(&Name::existing(name)?)?.value;
    (array.is_assoc() && array.get(&Key::Text(key.to_vec())).is_some())
        .then_some((name, Some(key)))
}

fn unset_function(shell: &mut Shell, name: &[u8]) -> Result<()> {
    match shell.env.functions.find(name) {
        Some(definition)
            if definition.attributes.contains(Attributes::READONLY) =>
        {
            return Err(bad_operand(
                shell,
                name,
                "cannot unset: readonly function",
            ));
        }
        Some(_) => shell.env.functions.remove(&Name::new(name)),
        None => {}
    }
    Ok(())
}

fn check_removable(shell: &Shell, name: &Name) -> Result<()> {
    match shell.env.vars.get(name) {
        Some(variable) if variable.has(Attributes::READONLY) => {
            Err(bad_operand(shell, name, "cannot unset: readonly variable"))
        }
        Some(variable)
            if variable.is_dynamic()
                && matches!(
                    name.bytes(),
                    b"BASH_SOURCE"
                        | b"BASH_LINENO"
                        | b"BASH_ARGC"
                        | b"BASH_ARGV"
                ) =>
        {
            Err(bad_operand(shell, name, "cannot unset"))
        }
        _ => Ok(()),
    }
}

/// A function's own local stays local; a caller's is removed, so that the
/// variable it hid shows again.
pub(super) fn unset_variable(shell: &mut Shell, name: &Name) -> Result<()> {
    check_removable(shell, name)?;
    let is_always_kept = shell.env.is_on(Opt::LocalvarUnset);
    let vars = &mut shell.env.vars;
    let Some(scope) = vars.get(name).map(|variable| variable.scope()) else {
        return Ok(());
    };
    if vars.kind_of(scope) == ScopeKind::Function
        && (is_always_kept || vars.function_scope() == Some(scope))
    {
        let variable = vars.entry(name);
        variable.value = Value::Unset;
        variable.attributes &= match variable.has(Attributes::FROM_TEMPORARY) {
            true => Attributes::FROM_TEMPORARY | Attributes::EXPORT,
            false => Attributes::empty(),
        };
    } else {
        vars.remove(name, scope);
    }
    Ok(())
}

fn unset_element(
    shell: &mut Shell,
    name: &Name,
    subscript: &[u8],
    expands: bool,
) -> Result<()> {
    check_removable(shell, name)?;
    let Some(value) = shell.env.vars.get(name).map(|variable| &variable.value)
    else {
        return Ok(());
    };
    if value.is_array()
        && matches!(subscript, b"@" | b"*")
        && shell.env.options.is_compatible_with(Opt::Compat51)
    {
        return unset_variable(shell, name);
    }
    let (is_array, is_all) = (
        value.is_array(),
        !value.is_assoc() && matches!(subscript, b"@" | b"*"),
    );
    if is_all && is_array {
        shell.env.vars.entry(name).value = Value::Indexed(Box::default());
        return Ok(());
    }

    let location = if is_all {
        None
    } else {
        shell
            .expander()
            .locate_subscript_text(name, subscript, expands)?
    };
    match location.as_ref().and_then(|location| location.key.as_ref()) {
        Some(Key::Index(0)) if !is_array => return unset_variable(shell, name),
        _ if !is_array => {
            return Err(bad_operand(shell, name, "not an array variable"));
        }
        Some(_)
            if !subscript.is_empty()
                && location.as_ref().is_some_and(Location::has_bad_key) =>
        {
            return Err(fail(
                shell,
                &join!("[", subscript, "]: bad array subscript"),
            ));
        }
        Some(Key::Text(key)) if name.bytes() == b"BASH_ALIASES" => {
            drop(Rc::make_mut(&mut shell.env.aliases).remove(key))
        }
        Some(Key::Text(key)) if name.bytes() == b"BASH_CMDS" => {
            _ = shell.env.paths.forget(key)
        }
        Some(key) => shell
            .env
            .vars
            .entry_for_element(name, key)
            .value
            .remove(key),
        None => {}
    }
    Ok(())
}
