//! The names that a program may use without defining them.

use super::ast::DefinitionId;

/// The script's arguments: a variable in a scope outside the program's.
pub const ARGS_NAME: &str = "args";
pub const ARGS: DefinitionId = 0;

/// Every predefined name.
pub fn names() -> impl Iterator<Item = &'static str> {
    let functions = Predefined::TABLE.into_iter().map(|(_, name, _)| name);
    functions.chain([ARGS_NAME])
}

/// A predefined function.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Predefined {
    Length,
    Keys,
    Has,
    Without,
    Int,
    IsInt,
    Path,
    Split,
    Join,
    Lines,
    Trim,
    Contains,
    Glob,
    Env,
    LastStatus,
}

impl Predefined {
    /// Names and parameters, in the order of the variants.
    const TABLE: [(Self, &str, &[&str]); 15] = [
        (Self::Length, "length", &["value"]),
        (Self::Keys, "keys", &["map"]),
        (Self::Has, "has", &["map", "key"]),
        (Self::Without, "without", &["map", "key"]),
        (Self::Int, "int", &["text"]),
        (Self::IsInt, "is_int", &["text"]),
        (Self::Path, "path", &["text"]),
        (Self::Split, "split", &["text", "separator"]),
        (Self::Join, "join", &["array", "separator"]),
        (Self::Lines, "lines", &["text"]),
        (Self::Trim, "trim", &["text"]),
        (Self::Contains, "contains", &["whole", "part"]),
        (Self::Glob, "glob", &["pattern"]),
        (Self::Env, "env", &["name"]),
        (Self::LastStatus, "last_status", &["()"]),
    ];

    pub fn named(name: &str) -> Option<Self> {
        let mut rows = Self::TABLE.into_iter();
        rows.find_map(|(function, own, _)| (own == name).then_some(function))
    }

    pub fn parameter_count(self) -> usize {
        Self::TABLE[self as usize].2.len()
    }

    /// A call with its parameters' names, for messages.
    pub fn usage(self) -> String {
        let (_, name, parameters) = Self::TABLE[self as usize];
        format!("{name} {}", parameters.join(" "))
    }
}
