//! Functions, their `return`s, and results that are not declared.

use std::ops::ControlFlow;

use super::Checker;
use crate::lang::sushi::ast::{self, Arm, Block, StatementKind};
use crate::lang::sushi::error::ErrorKind::{
    MissingReturnValue, MissingTypeDeclaration,
};
use crate::lang::sushi::error::{Error, Result};
use crate::lang::sushi::span::Span;
use crate::lang::sushi::typed::{Expr, Function};
use crate::lang::sushi::types::Type;
use crate::sys::stack;

/// Breaks with the result's type at the `return` that decides it.
type Search = ControlFlow<Result<Type>>;

impl Checker {
    pub(super) fn function(
        &mut self,
        function: &ast::Function,
    ) -> Result<Function> {
        let id = function.name.id();
        // If this fails, the body is checked all the same: it may have an
        // earlier error, which is likely to be the cause.
        self.find_signature(function);
        let outer = self.function.replace(id);
        let body = self.block(&function.body)?;
        let result = self.current_result()?;
        self.function = outer;
        let parameters = function
            .parameters
            .iter()
            .map(|parameter| self.variable(parameter.name.id()));
        let checked = Function {
            id,
            parameters: parameters.collect::<Result<_>>()?,
            result,
            body,
        };
        if function.is_exported {
            self.export(&checked);
        }
        Ok(checked)
    }

    fn current_result(&self) -> Result<Type> {
        match self.function.map(|id| self.types[id].clone()).transpose()? {
            Some(Type::Function(id)) => Ok(self.signatures.get(id).result),
            _ => Ok(Type::UNIT),
        }
    }

    pub(super) fn returned_value(
        &mut self,
        value: Option<&ast::Expr>,
        span: Span,
    ) -> Result<Expr> {
        match (value, self.current_result()) {
            (Some(value), Ok(result)) => self.expect(value, result),
            (Some(value), Err(_)) => self.infer(value),
            (None, Ok(result)) if result != Type::UNIT => {
                let result = self.signatures.describe(result);
                Err(MissingReturnValue
                    .at(span, format!("this function must return {result}")))
            }
            (None, _) => Ok(Expr::unit()),
        }
    }

    /// Records the function's type, or why it has none.
    fn find_signature(&mut self, function: &ast::Function) {
        let id = function.name.id();
        let parameters = function.parameters.iter();
        let parameters = parameters
            .map(|parameter| {
                self.declare(parameter.name.id(), parameter.declared).ty
            })
            .collect();
        let result = function.result.map(Ok).unwrap_or_else(|| {
            // Whatever depends on the function inherits this error.
            self.types[id] = Err(circular(function));
            let mut has_return = false;
            match self.search(&function.body, &mut has_return) {
                Search::Break(result) => result,
                Search::Continue(()) if has_return => Err(circular(function)),
                Search::Continue(()) => Ok(Type::UNIT),
            }
        });
        self.types[id] =
            result.map(|result| self.signatures.function(result, parameters));
    }

    /// Finds the first `return` that does not mention its function, and on the
    /// way the types of the definitions that it might mention.
    fn search(&mut self, block: &Block, has_return: &mut bool) -> Search {
        block.iter().try_for_each(|statement| {
            stack::with_room(|| {
                self.search_statement(&statement.kind, has_return)
            })
        })
    }

    fn search_statement(
        &mut self,
        statement: &StatementKind,
        has_return: &mut bool,
    ) -> Search {
        match statement {
            StatementKind::Return { is_recursive, .. }
                if is_recursive.get() =>
            {
                *has_return = true
            }
            StatementKind::Return { value, .. } => {
                return Search::Break(
                    value
                        .as_ref()
                        .map_or(Ok(Type::UNIT), |value| self.type_of(value)),
                );
            }
            StatementKind::Define(define) => {
                self.types[define.name.id()] = define
                    .declared
                    .map_or_else(|| self.type_of(&define.value), Ok);
            }
            StatementKind::Function(function) => self.find_signature(function),
            StatementKind::If { arms, otherwise }
            | StatementKind::Switch {
                cases: arms,
                default: otherwise,
                ..
            } => {
                for body in
                    arms.iter().map(|Arm { body, .. }| body).chain(otherwise)
                {
                    self.search(body, has_return)?;
                }
            }
            StatementKind::While { body, .. } => {
                self.search(body, has_return)?
            }
            StatementKind::For { name, range, body } => {
                self.types[name.id()] = self.range(range).map(|(_, item)| item);
                self.search(body, has_return)?;
            }
            _ => {}
        }
        Search::Continue(())
    }

    fn type_of(&mut self, expr: &ast::Expr) -> Result<Type> {
        Ok(self.infer(expr)?.ty)
    }
}

fn circular(function: &ast::Function) -> Box<Error> {
    let name = &function.name;
    MissingTypeDeclaration
        .at(
            name.span,
            format!(
                "the result of `{}` depends on itself, so it must be declared",
                name.text
            ),
        )
        .advising(
            "write the type after the parameters: `define f(n: Int): Int =`",
        )
}
