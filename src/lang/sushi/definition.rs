//! What is known about each name that a program defines.

use std::collections::BTreeSet;

use super::ast::DefinitionId;
use super::predefined::Predefined;
use super::span::Span;

/// Begins every name in a translation, so no exported name may begin with it.
pub const PREFIX: &str = "_sushi_";

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Variable,
    Parameter,
    Function,
    /// One mention of a predefined function: each may have a type of its own.
    Predefined(Predefined),
}

impl Role {
    pub fn is_function(self) -> bool {
        matches!(self, Self::Function | Self::Predefined(_))
    }
}

pub struct Definition {
    pub name: String,
    pub span: Span,
    pub role: Role,
    /// The function that it is inside.
    pub owner: Option<DefinitionId>,
    pub is_exported: bool,
    /// Whether some call has its bare name as an argument.
    pub is_passed: bool,
    /// Whether a call or a command may change it in mid-expression.
    pub is_volatile: bool,
    pub mentions: usize,
    /// For a function, the definitions outside it that its body mentions.
    pub free_names: BTreeSet<DefinitionId>,
}

impl Definition {
    pub fn new(
        name: &str,
        span: Span,
        role: Role,
        owner: Option<DefinitionId>,
    ) -> Self {
        Self {
            name: name.to_owned(),
            span,
            role,
            owner,
            is_exported: false,
            is_passed: false,
            is_volatile: role == Role::Parameter,
            mentions: 0,
            free_names: BTreeSet::new(),
        }
    }
}
