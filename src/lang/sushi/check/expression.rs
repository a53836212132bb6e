//! The types of names, literals and indexing.

use super::Checker;
use crate::lang::sushi::ast::{
    self, ExprKind as Syntax, Name, Subscript, Template, UnaryOp,
};
use crate::lang::sushi::definition::Role;
use crate::lang::sushi::error::ErrorKind::{
    AmbiguousType, InvalidFunction, InvalidIndexable, RequireSimpleType,
};
use crate::lang::sushi::error::Result;
use crate::lang::sushi::span::Span;
use crate::lang::sushi::typed::{Expr, ExprKind};
use crate::lang::sushi::types::{Simple, Type};
use crate::sys::stack;

impl Checker {
    pub(super) fn infer(&mut self, expr: &ast::Expr) -> Result<Expr> {
        self.infer_with_hint(expr, None)
    }

    /// The hint matters only to `{}` and to the name of a predefined function.
    pub(super) fn infer_with_hint(
        &mut self,
        expr: &ast::Expr,
        hint: Option<Type>,
    ) -> Result<Expr> {
        let number = |value, ty| Ok(Expr::new(ExprKind::Number(value), ty));
        let text = |value, ty| Ok(Expr::new(ExprKind::Text(value), ty));
        stack::with_room(|| match &expr.kind {
            Syntax::Unit => Ok(Expr::unit()),
            Syntax::Int(value) => number(*value, Type::INT),
            Syntax::Bool(value) => number(i64::from(*value), Type::BOOL),
            Syntax::Fd(stream) => number(*stream as i64, Type::FD),
            Syntax::Char(value) => text(value.to_string(), Type::CHAR),
            Syntax::Text(value) => text(value.clone(), Type::STRING),
            Syntax::Variable(name) => self.value_of(name, hint),
            Syntax::Paren(inner) => self.infer(inner),
            Syntax::Array(items) if items.is_empty() => {
                empty_collection(hint, expr.span)
            }
            Syntax::Array(items) => self.array(items),
            Syntax::Map(entries) => self.map(entries),
            Syntax::Template(template, parts) => {
                self.template(*template, parts)
            }
            Syntax::Unary(op, operand) => {
                let ty = if *op == UnaryOp::Not {
                    Type::BOOL
                } else {
                    Type::INT
                };
                let operand = Box::new(self.expect(operand, ty)?);
                Ok(Expr::new(ExprKind::Unary(*op, operand), ty))
            }
            Syntax::Chain(first, links) => {
                self.chain(first, links, expr.span, hint)
            }
            Syntax::Index(target, subscripts) => {
                self.index(target, subscripts, expr.span)
            }
            Syntax::Pipe(stages) => self.pipe(stages),
        })
    }

    /// A name where a nested function is welcome: in a call or a `case`.
    /// `first` is the type of the first argument that it would get, if known.
    pub(super) fn callee(
        &mut self,
        name: &Name,
        first: Option<Type>,
    ) -> Result<Expr> {
        if let Some(function) = self.predefined(name) {
            return self.predefined_value(function, name, first);
        }
        let variable = self.variable(name.id())?;
        let kind = match self.definitions[variable.id].role {
            Role::Function => ExprKind::Function(variable.id),
            _ => ExprKind::Variable(variable.id),
        };
        Ok(Expr::new(kind, variable.ty))
    }

    fn value_of(&mut self, name: &Name, hint: Option<Type>) -> Result<Expr> {
        let definition = &self.definitions[name.id()];
        if definition.role == Role::Function && definition.owner.is_some() {
            let problem = format!(
                "`{}` is inside another function, so it can only be called or named in a `case`",
                name.text
            );
            return Err(InvalidFunction.at(name.span, problem));
        }
        let first = match hint {
            Some(Type::Function(id)) => {
                Some(self.signatures.get(id).parameters[0])
            }
            _ => None,
        };
        self.callee(name, first)
    }

    /// An item, key or value of a literal. The first one fixes the type.
    fn element(
        &mut self,
        expr: &ast::Expr,
        fixed: &mut Option<Simple>,
    ) -> Result<Expr> {
        if let Some(simple) = *fixed {
            return self.expect(expr, Type::Simple(simple));
        }
        // With any hint a `{}` here is refused as nested, not as ambiguous.
        let first =
            self.infer_with_hint(expr, Some(Type::Array(Simple::Unit)))?;
        let Type::Simple(simple) = first.ty else {
            let problem =
                "an Array or Map cannot hold collections or functions";
            return Err(RequireSimpleType.at(expr.span, problem));
        };
        *fixed = Some(simple);
        Ok(first)
    }

    fn array(&mut self, items: &[ast::Expr]) -> Result<Expr> {
        let mut item_type = None;
        let items = items.iter().map(|item| self.element(item, &mut item_type));
        let kind = ExprKind::Array(items.collect::<Result<_>>()?);
        Ok(Expr::new(
            kind,
            Type::Array(item_type.unwrap_or(Simple::Unit)),
        ))
    }

    fn map(&mut self, entries: &[(ast::Expr, ast::Expr)]) -> Result<Expr> {
        let mut types = [None; 2];
        let entries = entries.iter().map(|(key, value)| {
            Ok((
                self.element(key, &mut types[0])?,
                self.element(value, &mut types[1])?,
            ))
        });
        let kind = ExprKind::Map(entries.collect::<Result<_>>()?);
        let [key, value] = types.map(|simple| simple.unwrap_or(Simple::Unit));
        Ok(Expr::new(kind, Type::Map(key, value)))
    }

    fn template(
        &mut self,
        template: Template,
        parts: &[ast::Expr],
    ) -> Result<Expr> {
        let mut checked = Vec::with_capacity(parts.len());
        for part in parts {
            let mut found = self.infer(part)?;
            self.require_interpolatable(found.ty, part.span)?;
            if template == Template::Path
                && checked.is_empty()
                && let ExprKind::Text(head) = &mut found.kind
                && head.starts_with('~')
            {
                head.remove(0);
                checked.push(Expr::new(ExprKind::Home, Type::PATH));
            }
            checked.push(found);
        }
        let ty = match template {
            Template::String | Template::Word => Type::STRING,
            Template::Path => Type::PATH,
            Template::RelPath => Type::REL_PATH,
        };
        Ok(Expr::new(ExprKind::Interpolation(checked), ty))
    }

    fn index(
        &mut self,
        target: &ast::Expr,
        subscripts: &[Subscript],
        whole: Span,
    ) -> Result<Expr> {
        let (mut result, mut span) = (self.infer(target)?, target.span);
        for subscript in subscripts {
            let (index, ty) =
                self.subscript(result.ty, span, &subscript.index)?;
            result = Expr::new(
                ExprKind::Index(whole.start, Box::new(result), Box::new(index)),
                ty,
            );
            span = whole.start.to(subscript.end);
        }
        Ok(result)
    }

    /// The checked index into a `target` at `span`, and the element's type.
    pub(super) fn subscript(
        &mut self,
        target: Type,
        span: Span,
        index: &ast::Expr,
    ) -> Result<(Expr, Type)> {
        let (key, element) = match target {
            Type::Array(item) => (Simple::Int, item),
            Type::Map(key, value) => (key, value),
            Type::STRING => (Simple::Int, Simple::Char),
            _ => {
                let found = self.signatures.describe(target);
                let problem = format!(
                    "only an Array, a Map or a String can be indexed, not {found}"
                );
                return Err(InvalidIndexable.at(span, problem));
            }
        };
        Ok((
            self.expect(index, Type::Simple(key))?,
            Type::Simple(element),
        ))
    }
}

fn empty_collection(hint: Option<Type>, span: Span) -> Result<Expr> {
    match hint {
        Some(ty @ Type::Array(_)) => {
            Ok(Expr::new(ExprKind::Array(Vec::new()), ty))
        }
        Some(ty @ Type::Map(..)) => {
            Ok(Expr::new(ExprKind::Map(Vec::new()), ty))
        }
        _ => Err(AmbiguousType
            .at(span, "nothing here says which Array or Map type `{}` has")
            .advising("declare it: `define names: Array String = {}`")),
    }
}
