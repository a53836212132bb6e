//! The types that statements require.

use super::Checker;
use super::operator::Chain;
use crate::lang::sushi::ast::{self, Arm, BinaryOp, StatementKind as Syntax};
use crate::lang::sushi::definition::{Definition, Role};
use crate::lang::sushi::error::ErrorKind::{InvalidLvalue, InvalidRange};
use crate::lang::sushi::error::Result;
use crate::lang::sushi::typed::{
    Action, Argument, Block, Expr, ExprKind, Stage, Statement, StatementKind,
    Target, Variable,
};
use crate::lang::sushi::types::Type;
use crate::sys::stack;

impl Checker {
    pub(super) fn block(&mut self, block: &ast::Block) -> Result<Block> {
        let mut checked = Block::with_capacity(block.len());
        for statement in block {
            stack::with_room(|| self.statement(statement, &mut checked))?;
        }
        Ok(checked)
    }

    fn statement(
        &mut self,
        statement: &ast::Statement,
        out: &mut Block,
    ) -> Result<()> {
        let place = statement.span.start;
        let kind = match &statement.kind {
            Syntax::Define(define) => self.define(define)?,
            Syntax::Function(function) => {
                StatementKind::Function(self.function(function)?)
            }
            Syntax::Assign { target, value } => {
                let (target, ty) = self.target(target)?;
                StatementKind::Assign(target, self.expect(value, ty)?)
            }
            Syntax::Return { value, .. } => StatementKind::Return(
                self.returned_value(value.as_ref(), statement.span)?,
            ),
            Syntax::If { arms, otherwise } => {
                self.branches(arms, otherwise, |checker, test| {
                    checker.expect(test, Type::BOOL)
                })?
            }
            Syntax::Switch {
                value,
                cases,
                default,
            } => {
                let checked = self.infer(value)?;
                let definition = Definition::new(
                    "switch",
                    value.span,
                    Role::Variable,
                    self.function,
                );
                let subject = self.add_variable(definition, checked.ty);
                out.push(Statement {
                    kind: StatementKind::Define(subject, checked),
                    place,
                });
                self.branches(cases, default, |checker, case| {
                    checker.case(subject, case)
                })?
            }
            Syntax::While { condition, body } => StatementKind::While(
                self.expect(condition, Type::BOOL)?,
                self.block(body)?,
            ),
            Syntax::For { name, range, body } => {
                let (range, item) = self.range(range)?;
                StatementKind::For(
                    self.declare(name.id(), item),
                    range,
                    self.block(body)?,
                )
            }
            Syntax::Break(level) => StatementKind::Break(*level),
            Syntax::Continue(level) => StatementKind::Continue(*level),
            Syntax::Expr(expr) => StatementKind::Discard(self.infer(expr)?),
        };
        out.push(Statement { kind, place });
        Ok(())
    }

    fn define(&mut self, define: &ast::Define) -> Result<StatementKind> {
        let value = match define.declared {
            Some(ty) => self.expect(&define.value, ty)?,
            None => self.infer(&define.value)?,
        };
        let ty = define.declared.unwrap_or(value.ty);
        if define.is_exported {
            self.require_interpolatable(ty, define.value.span)?;
            self.export_variable(define.name.id());
        }
        Ok(StatementKind::Define(
            self.declare(define.name.id(), ty),
            value,
        ))
    }

    /// What `for … in` walks, and the type of its items.
    pub(super) fn range(&mut self, range: &ast::Expr) -> Result<(Expr, Type)> {
        let checked = self.infer(range)?;
        let Type::Array(item) = checked.ty else {
            let found = self.signatures.describe(checked.ty);
            let error = InvalidRange
                .at(range.span, format!("`in` needs an Array, not {found}"));
            return Err(match checked.ty {
                Type::Map(..) => error.advising("`keys map` gives one"),
                Type::STRING => error
                    .advising("`lines text` and `split text \" \"` give one"),
                _ => error,
            });
        };
        Ok((checked, Type::Simple(item)))
    }

    /// The left of `=`, and the type that it takes.
    fn target(&mut self, expr: &ast::Expr) -> Result<(Target, Type)> {
        let problem = match &expr.kind {
            ast::ExprKind::Variable(name)
                if self.definitions[name.id()].role.is_function() =>
            {
                format!("`{}` is a function, not a variable", name.text)
            }
            ast::ExprKind::Variable(name) => {
                let variable = self.variable(name.id())?;
                return Ok((
                    Target {
                        variable,
                        element: None,
                        character: None,
                    },
                    variable.ty,
                ));
            }
            ast::ExprKind::Index(inner, subscripts) => {
                let (mut target, mut ty) = self.target(inner)?;
                for subscript in subscripts {
                    let slot = if ty == Type::STRING {
                        &mut target.character
                    } else {
                        &mut target.element
                    };
                    let index;
                    (index, ty) =
                        self.subscript(ty, expr.span, &subscript.index)?;
                    *slot = Some(index);
                }
                return Ok((target, ty));
            }
            _ => "only a variable, or an element of one, can be assigned to"
                .to_owned(),
        };
        Err(InvalidLvalue.at(expr.span, problem))
    }

    fn branches(
        &mut self,
        arms: &[Arm],
        otherwise: &Option<ast::Block>,
        condition: impl Fn(&mut Self, &ast::Expr) -> Result<Expr>,
    ) -> Result<StatementKind> {
        let arms = arms.iter().map(|arm| {
            Ok((condition(self, &arm.test)?, self.block(&arm.body)?))
        });
        let arms = arms.collect::<Result<_>>()?;
        let otherwise = otherwise
            .as_ref()
            .map(|body| self.block(body))
            .transpose()?;
        Ok(StatementKind::If(arms, otherwise.unwrap_or_default()))
    }

    /// The condition under which `case` matches the value in `subject`.
    fn case(&mut self, subject: Variable, case: &ast::Expr) -> Result<Expr> {
        let value = Expr::new(ExprKind::Variable(subject.id), subject.ty);
        let pattern = match &case.kind {
            ast::ExprKind::Variable(name) => {
                self.callee(name, Some(subject.ty))?
            }
            _ => self.infer_with_hint(case, Some(subject.ty))?,
        };
        let Type::Function(id) = pattern.ty else {
            let chain = self.extend(
                Chain::new(value, case.span),
                BinaryOp::Equal,
                pattern,
                case.span,
            )?;
            return Ok(chain.finish(case.span.start));
        };
        let signature = self.signatures.get(id);
        match (signature.result, &signature.parameters[..]) {
            (Type::BOOL, &[parameter]) if subject.ty.converts_to(parameter) => {
                let argument =
                    Argument::Value(self.convert(value, parameter, case.span)?);
                let action = Action::Call(pattern, vec![argument]);
                let stage = Stage {
                    place: case.span.start,
                    action,
                    redirects: Vec::new(),
                };
                Ok(Expr::new(ExprKind::Pipe(vec![stage]), Type::BOOL))
            }
            _ => {
                let wanted =
                    self.signatures.function(Type::BOOL, vec![subject.ty]);
                Err(self.mismatch(
                    case.span,
                    &self.signatures.describe(wanted),
                    pattern.ty,
                ))
            }
        }
    }
}
