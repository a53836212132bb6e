//! The types of calls, commands and redirections.

use super::Checker;
use crate::lang::sushi::ast::{self, Name, RedirectMode, Word};
use crate::lang::sushi::error::ErrorKind::{InvalidFunction, WrongNumOfParams};
use crate::lang::sushi::error::{Error, HOW_TO_DIVIDE, Result};
use crate::lang::sushi::span::Span;
use crate::lang::sushi::typed::{
    Action, Argument, Expr, ExprKind, Redirect, Stage, Variable,
};
use crate::lang::sushi::types::Type;

/// Refuses a call that has too few or too many arguments.
pub(super) fn require_count(
    name: &Name,
    wanted: usize,
    arguments: &[ast::Expr],
    span: Span,
) -> Result<()> {
    let given = arguments.len();
    if given == wanted {
        return Ok(());
    }
    let plural = if wanted == 1 { "" } else { "s" };
    let problem = format!(
        "`{}` takes {wanted} argument{plural}, not {given}",
        name.text
    );
    Err(blame_slash(
        WrongNumOfParams.at(span, problem),
        arguments.get(wanted),
    ))
}

/// In `n / 2` and `f n / 2`, the `/` is the first argument too many.
fn blame_slash(error: Box<Error>, surplus: Option<&ast::Expr>) -> Box<Error> {
    match surplus.map(|argument| &argument.kind) {
        Some(ast::ExprKind::Template(ast::Template::Path, _)) => {
            error.advising(HOW_TO_DIVIDE)
        }
        _ => error,
    }
}

impl Checker {
    pub(super) fn pipe(&mut self, stages: &[ast::Stage]) -> Result<Expr> {
        if let [stage] = stages
            && stage.redirects.is_empty()
            && let ast::Action::Call { name, arguments } = &stage.action
            && let Some(function) = self.predefined(name)
        {
            let (arguments, signature) = self
                .predefined_arguments(function, name, arguments, stage.span)?;
            let call =
                ExprKind::Predefined(stage.span.start, function, arguments);
            return Ok(Expr::new(call, signature.result));
        }
        let mut checked = Vec::with_capacity(stages.len());
        let mut ty = Type::UNIT;
        for stage in stages {
            let action;
            (action, ty) = match &stage.action {
                ast::Action::Call { name, arguments } => {
                    self.call(name, arguments, stage.span)?
                }
                ast::Action::Command(words) => {
                    let words = words.iter().map(|word| self.word(word));
                    (
                        Action::Command(words.collect::<Result<_>>()?),
                        Type::EXIT_CODE,
                    )
                }
            };
            if stage
                .redirects
                .iter()
                .any(|item| item.mode == RedirectMode::Here)
            {
                ty = Type::STRING;
            }
            let redirects =
                stage.redirects.iter().map(|item| self.redirect(item));
            checked.push(Stage {
                place: stage.span.start,
                action,
                redirects: redirects.collect::<Result<_>>()?,
            });
        }
        Ok(Expr::new(ExprKind::Pipe(checked), ty))
    }

    fn call(
        &mut self,
        name: &Name,
        arguments: &[ast::Expr],
        span: Span,
    ) -> Result<(Action, Type)> {
        if let Some(function) = self.predefined(name) {
            let (arguments, signature) =
                self.predefined_arguments(function, name, arguments, span)?;
            let result = signature.result;
            let callee = self.wrapper(function, name, signature);
            let arguments = arguments.into_iter().map(Argument::Value);
            return Ok((Action::Call(callee, arguments.collect()), result));
        }
        let callee = self.callee(name, None)?;
        let Type::Function(id) = callee.ty else {
            let found = self.signatures.describe(callee.ty);
            let problem =
                format!("`{}` is called, but its type is {found}", name.text);
            let error = InvalidFunction.at(name.span, problem);
            return Err(blame_slash(error, arguments.first()));
        };
        let signature = self.signatures.get(id);
        let defined = self.definitions[name.id()].span;
        require_count(name, signature.parameters.len(), arguments, span)
            .map_err(|error| error.noting(defined, "defined here"))?;
        let pairs = arguments.iter().zip(&signature.parameters);
        let arguments =
            pairs.map(|(argument, &ty)| self.argument(argument, ty));
        let action = Action::Call(callee, arguments.collect::<Result<_>>()?);
        Ok((action, signature.result))
    }

    fn argument(&mut self, argument: &ast::Expr, ty: Type) -> Result<Argument> {
        let value = self.expect(argument, ty)?;
        Ok(match (&argument.kind, &value.kind) {
            (ast::ExprKind::Variable(_), &ExprKind::Variable(id))
                if value.ty == ty =>
            {
                Argument::Shared(Variable { id, ty })
            }
            _ => Argument::Value(value),
        })
    }

    fn word(&mut self, word: &Word) -> Result<Argument> {
        let Some(id) = word.variable.get() else {
            return self.infer(&word.expr).map(Argument::Value);
        };
        match self.variable(id)? {
            variable if variable.ty == Type::STRING => {
                Ok(Argument::Shared(variable))
            }
            variable => Err(self.mismatch(
                word.expr.span,
                "a String variable for `read`",
                variable.ty,
            )),
        }
    }

    fn redirect(&mut self, redirect: &ast::Redirect) -> Result<Redirect> {
        let &ast::Redirect { stream, mode, .. } = redirect;
        let target = redirect.target.as_ref().map(|target| {
            let found = self.infer(target)?;
            match mode {
                _ if found.ty.is_path() => Ok(found),
                RedirectMode::From => {
                    Err(self.mismatch(target.span, "a path", found.ty))
                }
                _ if found.ty == Type::FD => Ok(found),
                _ => {
                    Err(self.mismatch(target.span, "a path or an FD", found.ty))
                }
            }
        });
        Ok(Redirect {
            stream,
            mode,
            target: target.transpose()?,
        })
    }
}
