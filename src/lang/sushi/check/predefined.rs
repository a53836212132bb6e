//! The types of the predefined functions, some of which take several.

use super::Checker;
use crate::lang::sushi::ast::{self, Name};
use crate::lang::sushi::definition::{Definition, Role};
use crate::lang::sushi::error::ErrorKind::AmbiguousType;
use crate::lang::sushi::error::Result;
use crate::lang::sushi::predefined::Predefined;
use crate::lang::sushi::span::Span;
use crate::lang::sushi::typed::{
    Expr, ExprKind, Function, Statement, StatementKind, Variable,
};
use crate::lang::sushi::types::{Signature, Simple, Type};

const STRINGS: Type = Type::Array(Simple::String);

/// The type of the first parameter, where the argument does not choose it.
fn usual_first_parameter(function: Predefined) -> Option<Type> {
    use Predefined::*;
    match function {
        Length | Keys | Has | Without | Contains => None,
        Join => Some(STRINGS),
        LastStatus => Some(Type::UNIT),
        Int | IsInt | Path | Split | Lines | Trim | Glob | Env => {
            Some(Type::STRING)
        }
    }
}

/// The signature that a first argument selects, or what it should have been.
fn signature(
    function: Predefined,
    first: Type,
) -> std::result::Result<Signature, &'static str> {
    use Predefined::*;
    use Type::{Array, Map};
    let (second, result) = match (function, first) {
        (Length, Type::STRING | Array(_) | Map(..)) => (None, Type::INT),
        (Length, _) => return Err("a String, an Array or a Map"),
        (Keys, Map(key, _)) => (None, Array(key)),
        (Has, Map(key, _)) => (Some(Type::Simple(key)), Type::BOOL),
        (Without, Map(key, _)) => (Some(Type::Simple(key)), first),
        (Keys | Has | Without, _) => return Err("a Map"),
        (Contains, Type::STRING) => (Some(Type::STRING), Type::BOOL),
        (Contains, Array(item)) => (Some(Type::Simple(item)), Type::BOOL),
        (Contains, _) => return Err("a String or an Array"),
        (Join, Array(item)) if Type::Simple(item).is_interpolatable() => {
            (Some(Type::STRING), Type::STRING)
        }
        (Join, _) => return Err("an Array of text, paths, numbers or Bools"),
        (LastStatus, Type::UNIT) => (None, Type::EXIT_CODE),
        (LastStatus, _) => return Err("()"),
        (_, other) if other != Type::STRING => return Err("String"),
        (Int, _) => (None, Type::INT),
        (IsInt, _) => (None, Type::BOOL),
        (Path, _) => (None, Type::PATH),
        (Split, _) => (Some(Type::STRING), STRINGS),
        (Lines, _) => (None, STRINGS),
        (Trim | Env, _) => (None, Type::STRING),
        (Glob, _) => (None, Array(Simple::Path)),
    };
    Ok(Signature {
        result,
        parameters: std::iter::once(first).chain(second).collect(),
    })
}

impl Checker {
    pub(super) fn predefined(&self, name: &Name) -> Option<Predefined> {
        match self.definitions[name.id()].role {
            Role::Predefined(function) => Some(function),
            _ => None,
        }
    }

    /// Checks the arguments of a call, and gives the signature they select.
    pub(super) fn predefined_arguments(
        &mut self,
        function: Predefined,
        name: &Name,
        arguments: &[ast::Expr],
        span: Span,
    ) -> Result<(Vec<Expr>, Signature)> {
        let count = function.parameter_count();
        super::pipe::require_count(name, count, arguments, span).map_err(
            |error| {
                error
                    .advising_if_silent(format!("write `{}`", function.usage()))
            },
        )?;
        let first = match usual_first_parameter(function) {
            Some(Type::STRING) => self.expect(&arguments[0], Type::STRING)?,
            hint => self.infer_with_hint(&arguments[0], hint)?,
        };
        let signature = signature(function, first.ty).map_err(|wanted| {
            self.mismatch(arguments[0].span, wanted, first.ty)
        })?;
        let mut checked = vec![first];
        for (argument, &ty) in
            arguments.iter().zip(&signature.parameters).skip(1)
        {
            checked.push(self.expect(argument, ty)?);
        }
        Ok((checked, signature))
    }

    /// A predefined function as a value. `first` is the type that the context
    /// would pass to it.
    pub(super) fn predefined_value(
        &mut self,
        function: Predefined,
        name: &Name,
        first: Option<Type>,
    ) -> Result<Expr> {
        let candidates =
            first.into_iter().chain(usual_first_parameter(function));
        match candidates
            .filter_map(|ty| signature(function, ty).ok())
            .next()
        {
            Some(signature) => Ok(self.wrapper(function, name, signature)),
            None => Err(AmbiguousType
                .at(
                    name.span,
                    format!(
                        "nothing here says which type `{}` takes",
                        name.text
                    ),
                )
                .advising(format!("to call it, write `{}`", function.usage()))),
        }
    }

    /// Defines an ordinary function that calls a predefined one, for a use that
    /// needs a function to exist: as a value, in a pipe, or with `redirect`.
    pub(super) fn wrapper(
        &mut self,
        function: Predefined,
        name: &Name,
        Signature {
            result,
            parameters: types,
        }: Signature,
    ) -> Expr {
        let (id, place) = (name.id(), name.span.start);
        let parameters: Vec<_> = types
            .iter()
            .map(|&ty| {
                let definition = Definition::new(
                    "argument",
                    name.span,
                    Role::Parameter,
                    Some(id),
                );
                self.add_variable(definition, ty)
            })
            .collect();
        let arguments = parameters
            .iter()
            .map(|&Variable { id, ty }| Expr::new(ExprKind::Variable(id), ty));
        let call = ExprKind::Predefined(place, function, arguments.collect());
        let kind = StatementKind::Return(Expr::new(call, result));
        let body = vec![Statement { kind, place }];
        self.wrappers.insert(
            id,
            Function {
                id,
                parameters,
                result,
                body,
            },
        );
        Expr::new(
            ExprKind::Function(id),
            self.signatures.function(result, types),
        )
    }
}
