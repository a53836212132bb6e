//! What a child needs in order to call an exported function, or to see an
//! exported variable.

use std::collections::BTreeSet;

use super::Checker;
use crate::lang::sushi::ast::DefinitionId;
use crate::lang::sushi::definition::Role;
use crate::lang::sushi::error::Warning;
use crate::lang::sushi::typed::{Export, Function};
use crate::lang::sushi::types::Type;

/// Bash's keywords, and the builtins that a translation runs by their names.
const RESERVED_BY_BASH: [&str; 23] = [
    "coproc", "do", "done", "elif", "esac", "fi", "function", "select", "then",
    "time", "until", "while", "command", "declare", "exec", "exit", "local",
    "printf", "read", "set", "shopt", "ulimit", "unset",
];

const READONLY_IN_BASH: [&str; 6] = [
    "BASHOPTS",
    "BASH_VERSINFO",
    "EUID",
    "PPID",
    "SHELLOPTS",
    "UID",
];

impl Checker {
    /// Warns of a variable that no command could see.
    pub(super) fn export_variable(&mut self, variable: DefinitionId) {
        let definition = &self.definitions[variable];
        let name = &definition.name;
        if READONLY_IN_BASH.contains(&name.as_str()) {
            let message = format!(
                "`{name}` is read-only in the shell, so choose another name"
            );
            self.warnings.push(Warning::new(definition.span, message));
        }
    }

    /// Records how `function` is exported, and warns if no child can call it.
    pub(super) fn export(&mut self, function: &Function) {
        let definition = &self.definitions[function.id];
        let (name, span) = (&definition.name, definition.span);
        let refusal =
            |cause: &str| format!("a child cannot call `{name}`: {cause}");
        if RESERVED_BY_BASH.contains(&name.as_str()) {
            let message = refusal("bash needs that name, so choose another");
            return self.warnings.push(Warning::new(span, message));
        }
        let needed = self.free_names_in_reach(function.id);
        let export = match self.obstacle(function, &needed) {
            Some(cause) => {
                let message = refusal(&cause);
                self.warnings.push(Warning::new(span, message.clone()));
                Export::Refused(message)
            }
            None => Export::Callable(needed),
        };
        self.exports.insert(function.id, export);
    }

    /// The function, and all that it mentions directly or through others.
    fn free_names_in_reach(
        &self,
        function: DefinitionId,
    ) -> BTreeSet<DefinitionId> {
        let (mut found, mut pending) = (BTreeSet::new(), vec![function]);
        while let Some(id) = pending.pop() {
            if found.insert(id) {
                pending.extend(&self.definitions[id].free_names);
            }
        }
        found
    }

    /// Only words and the environment reach a child, and both hold plain text.
    fn obstacle(
        &self,
        function: &Function,
        needed: &BTreeSet<DefinitionId>,
    ) -> Option<String> {
        let is_word = |ty| {
            matches!(ty, Type::STRING | Type::INT | Type::PATH | Type::UNIT)
        };
        if let Some(parameter) =
            function.parameters.iter().find(|each| !is_word(each.ty))
        {
            let name = &self.definitions[parameter.id].name;
            return Some(format!(
                "its parameter `{name}` is not a String, an Int or a Path"
            ));
        }
        needed.iter().find_map(|&id| {
            let definition = &self.definitions[id];
            let fault = match self.types[id] {
                _ if definition.role == Role::Function => return None,
                _ if definition.owner.is_some() => {
                    "belongs to another function"
                }
                Ok(Type::Simple(_)) => return None,
                _ => "holds an Array, a Map or a function",
            };
            Some(format!("it uses `{}`, which {fault}", definition.name))
        })
    }
}
