//! The type check. It takes the syntax tree with its names bound, and gives a
//! typed program. Start at `block` in `statement`, and `infer` in `expression`.

mod export;
mod expression;
mod function;
mod operator;
mod pipe;
mod predefined;
mod statement;

use std::collections::BTreeMap;

use super::ast::{self, DefinitionId, Script};
use super::definition::Definition;
use super::error::ErrorKind::InvalidType;
use super::error::{Error, Result, Warning};
use super::predefined::ARGS;
use super::span::{Point, Span};
use super::typed::{
    Export, Expr, ExprKind, Function, Program, Statement, StatementKind,
    Variable,
};
use super::types::{Signatures, Simple, Type};

pub fn check(
    script: Script,
    definitions: Vec<Definition>,
    warnings: &mut Vec<Warning>,
) -> Result<Program> {
    let mut checker = Checker {
        types: vec![Ok(Type::UNIT); definitions.len()],
        definitions,
        signatures: script.signatures,
        function: None,
        wrappers: BTreeMap::new(),
        exports: BTreeMap::new(),
        warnings: Vec::new(),
    };
    let args = checker.declare(ARGS, Type::Array(Simple::String));
    let mut body = checker.block(&script.body)?;
    if checker.definitions[ARGS].mentions > 0 {
        let kind = StatementKind::Define(
            args,
            Expr::new(ExprKind::Arguments, args.ty),
        );
        body.insert(
            0,
            Statement {
                kind,
                place: Point::START,
            },
        );
    }
    warnings.append(&mut checker.warnings);
    Ok(Program {
        body,
        definitions: checker.definitions,
        wrappers: checker.wrappers.into_values().collect(),
        exports: checker.exports,
    })
}

struct Checker {
    definitions: Vec<Definition>,
    /// For each definition met so far, its type or why it has none.
    types: Vec<Result<Type>>,
    signatures: Signatures,
    function: Option<DefinitionId>,
    wrappers: BTreeMap<DefinitionId, Function>,
    exports: BTreeMap<DefinitionId, Export>,
    warnings: Vec<Warning>,
}

impl Checker {
    /// Makes a variable that the program does not name.
    fn add_variable(&mut self, definition: Definition, ty: Type) -> Variable {
        self.definitions.push(definition);
        self.types.push(Ok(ty));
        Variable {
            id: self.definitions.len() - 1,
            ty,
        }
    }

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
                        "`path text` makes a Path, and a literal can hold a String: `./${name}`",
                    )
                }
                Type::INT if found.ty == Type::STRING => error.advising("`int text` makes an Int"),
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
