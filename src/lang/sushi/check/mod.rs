//! The type check, which turns the syntax tree into a typed program.

mod expression;
mod function;
mod operator;
mod pipe;
mod statement;

use super::ast::{self, DefinitionId, Script};
use super::error::ErrorKind::InvalidType;
use super::error::{Error, Result};
use super::scope::Definition;
use super::span::Span;
use super::typed::{Expr, ExprKind, Program, Variable};
use super::types::{Signatures, Type};

pub fn check(script: Script, definitions: Vec<Definition>) -> Result<Program> {
    let mut checker = Checker {
        types: vec![Ok(Type::UNIT); definitions.len()],
        definitions,
        signatures: script.signatures,
        function: None,
    };
    let body = checker.block(&script.body)?;
    Ok(Program {
        body,
        definitions: checker.definitions,
    })
}

struct Checker {
    definitions: Vec<Definition>,
    /// For each definition met so far, its type or why it has none.
    types: Vec<Result<Type>>,
    signatures: Signatures,
    function: Option<DefinitionId>,
}

impl Checker {
    fn declare(&mut self, id: DefinitionId, ty: Type) -> Variable {
        self.types[id] = Ok(ty);
        Variable { id, ty }
    }

    fn variable(&self, id: DefinitionId) -> Result<Variable> {
        self.types[id].clone().map(|ty| Variable { id, ty })
    }

    /// Checks an expression in a place that requires the type `wanted`.
    fn expect(&mut self, expr: &ast::Expr, wanted: Type) -> Result<Expr> {
        let found = self.infer_with_hint(expr, Some(wanted))?;
        self.convert(found, wanted, expr.span)
    }

    fn convert(&self, found: Expr, wanted: Type, span: Span) -> Result<Expr> {
        if !found.ty.converts_to(wanted) {
            let error = self.mismatch(
                span,
                &self.signatures.describe(wanted),
                found.ty,
            );
            return Err(match wanted {
                Type::STRING if found.ty.is_interpolatable() => {
                    error.advising("interpolation makes a String: \"${value}\"")
                }
                Type::Simple(_)
                    if wanted.is_path() && found.ty == Type::STRING =>
                {
                    error.advising(
                        "a path literal can hold a String: `./${name}`",
                    )
                }
                _ => error,
            });
        }
        let kind = match (found.ty, wanted) {
            (Type::EXIT_CODE, Type::BOOL) => {
                ExprKind::Succeeded(Box::new(found))
            }
            (Type::REL_PATH, Type::PATH) => {
                ExprKind::FromCurrentDirectory(Box::new(found))
            }
            // An ExitCode is stored just as an Int is.
            _ => return Ok(found),
        };
        Ok(Expr::new(kind, wanted))
    }

    fn mismatch(&self, span: Span, wanted: &str, found: Type) -> Box<Error> {
        let found = self.signatures.describe(found);
        InvalidType.at(span, format!("expected {wanted}, found {found}"))
    }

    fn require_interpolatable(&self, ty: Type, span: Span) -> Result<()> {
        if ty.is_interpolatable() {
            return Ok(());
        }
        Err(self.mismatch(span, "text, a path, a number or a Bool", ty))
    }
}
