//! The types of calls, commands and redirections.

use super::Checker;
use crate::lang::sushi::ast::{self, Name, RedirectMode, Word};
use crate::lang::sushi::error::ErrorKind::{InvalidFunction, WrongNumOfParams};
use crate::lang::sushi::error::Result;
use crate::lang::sushi::span::Span;
use crate::lang::sushi::typed::{
    Action, Argument, Expr, ExprKind, Redirect, Stage, Variable,
};
use crate::lang::sushi::types::Type;

impl Checker {
    pub(super) fn pipe(&mut self, stages: &[ast::Stage]) -> Result<Expr> {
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
        let callee = self.callee(name)?;
        let Type::Function(id) = callee.ty else {
            let found = self.signatures.describe(callee.ty);
            let problem =
                format!("`{}` is called, but its type is {found}", name.text);
            let error = InvalidFunction.at(name.span, problem);
            return Err(match arguments[0].kind {
                ast::ExprKind::Template(ast::Template::Path, _) => {
                    error.advising("`/` is a path; `//` divides")
                }
                _ => error,
            });
        };
        let signature = self.signatures.get(id);
        let (wanted, given) = (signature.parameters.len(), arguments.len());
        if wanted != given {
            let plural = if wanted == 1 { "" } else { "s" };
            let problem = format!(
                "`{}` takes {wanted} argument{plural}, not {given}",
                name.text
            );
            let defined = self.definitions[name.id()].span;
            return Err(WrongNumOfParams
                .at(span, problem)
                .noting(defined, "defined here"));
        }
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
