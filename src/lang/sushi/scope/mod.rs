//! Binds each name in a syntax tree to its definition, and gives the table of
//! definitions with how each is used. Start at `resolve`.

mod expression;

use rustc_hash::FxHashMap;

use super::ast::{
    Arm, Block, DefinitionId, Expr, ExprKind, Function, Name, Statement,
    StatementKind,
};
use super::definition::{Definition, Role};
use super::error::ErrorKind::{Redefinition, UndefinedIdentifier};
use super::error::{Error, Result};
use super::predefined::{self, ARGS, ARGS_NAME, Predefined};
use super::span::Point;
use crate::diagnostic::nearest;
use crate::sys::stack;

pub fn resolve(body: &Block) -> Result<Vec<Definition>> {
    let mut resolver = Resolver::default();
    let args =
        Definition::new(ARGS_NAME, Point::START.span(), Role::Variable, None);
    resolver.definitions.insert(ARGS, args);
    resolver.block(body)?;
    Ok(resolver.definitions)
}

#[derive(Default)]
struct Resolver<'a> {
    definitions: Vec<Definition>,
    visible: FxHashMap<&'a str, DefinitionId>,
    /// The names of the open scopes, each with the definition that it hides.
    shadowed: Vec<(&'a str, Option<DefinitionId>)>,
    /// Visible definitions from this one on are in the innermost scope.
    scope_start: DefinitionId,
    function: Option<DefinitionId>,
}

impl<'a> Resolver<'a> {
    fn block(&mut self, body: &'a Block) -> Result<()> {
        self.scope([], Role::Variable, body)
    }

    /// A block whose scope begins with `names`.
    fn scope(
        &mut self,
        names: impl IntoIterator<Item = &'a Name>,
        role: Role,
        body: &'a Block,
    ) -> Result<()> {
        let outer_start =
            std::mem::replace(&mut self.scope_start, self.definitions.len());
        let outer_names = self.shadowed.len();
        for name in names {
            self.define(name, role)?;
        }
        for statement in body {
            stack::with_room(|| self.statement(statement))?;
        }
        for (name, hidden) in self.shadowed.drain(outer_names..) {
            match hidden {
                Some(id) => self.visible.insert(name, id),
                None => self.visible.remove(name),
            };
        }
        self.scope_start = outer_start;
        Ok(())
    }

    fn refuse_redefinition(&self, name: &Name) -> Result<()> {
        match self.visible.get(name.text.as_str()) {
            Some(&id) if id >= self.scope_start => Err(Redefinition
                .at(
                    name.span,
                    format!("`{}` is already defined in this scope", name.text),
                )
                .noting(self.definitions[id].span, "first defined here")),
            _ => Ok(()),
        }
    }

    fn define(
        &mut self,
        name: &'a Name,
        role: Role,
    ) -> Result<&mut Definition> {
        self.refuse_redefinition(name)?;
        let id = self.definitions.len();
        name.definition.set(id);
        self.shadowed
            .push((&name.text, self.visible.insert(&name.text, id)));
        self.definitions.push(Definition::new(
            &name.text,
            name.span,
            role,
            self.function,
        ));
        Ok(&mut self.definitions[id])
    }

    fn bind(&mut self, name: &Name) -> Result<()> {
        let visible = self.visible.get(name.text.as_str()).copied();
        let Some(id) = visible.or_else(|| self.predefined(name)) else {
            return Err(self.undefined(name));
        };
        name.definition.set(id);
        self.definitions[id].mentions += 1;
        self.note_free_name(id);
        Ok(())
    }

    fn undefined(&self, name: &Name) -> Box<Error> {
        let error = UndefinedIdentifier
            .at(name.span, format!("`{}` is not defined here", name.text));
        let mut definitions = self.definitions.iter();
        if let Some(ended) = definitions.rfind(|other| other.name == name.text)
        {
            return error.noting(ended.span, "this one ended with its block");
        }
        match nearest(name.text.as_bytes(), predefined::names()) {
            Some(meant) => error.advising(format!("did you mean `{meant}`?")),
            None => error,
        }
    }

    /// Looks in the scope outside the program's.
    fn predefined(&mut self, name: &Name) -> Option<DefinitionId> {
        if name.text == ARGS_NAME {
            return Some(ARGS);
        }
        let role = Role::Predefined(Predefined::named(&name.text)?);
        self.definitions
            .push(Definition::new(&name.text, name.span, role, None));
        Some(self.definitions.len() - 1)
    }

    /// Definitions are numbered in source order, so a visible one that comes
    /// before the current function is outside it.
    fn note_free_name(&mut self, id: DefinitionId) {
        if let Some(function) = self.function.filter(|&function| id < function)
        {
            self.definitions[function].free_names.insert(id);
        }
    }

    fn statement(&mut self, statement: &'a Statement) -> Result<()> {
        match &statement.kind {
            StatementKind::Define(define) => {
                self.refuse_redefinition(&define.name)?;
                self.expr(&define.value)?;
                self.define(&define.name, Role::Variable)?.is_exported =
                    define.is_exported;
                Ok(())
            }
            StatementKind::Function(function) => self.function(function),
            StatementKind::Assign { target, value } => {
                self.exprs([target, value])?;
                self.note_assignment(target);
                Ok(())
            }
            StatementKind::Return {
                value,
                is_recursive,
            } => {
                let before = self.mentions_of_function();
                self.exprs(value)?;
                is_recursive.set(self.mentions_of_function() != before);
                Ok(())
            }
            StatementKind::If { arms, otherwise } => self.arms(arms, otherwise),
            StatementKind::Switch {
                value,
                cases,
                default,
            } => {
                self.expr(value)?;
                self.arms(cases, default)
            }
            StatementKind::While { condition, body } => {
                self.expr(condition)?;
                self.block(body)
            }
            StatementKind::For { name, range, body } => {
                self.expr(range)?;
                self.scope([name], Role::Variable, body)
            }
            StatementKind::Break(_) | StatementKind::Continue(_) => Ok(()),
            StatementKind::Expr(expr) => self.expr(expr),
        }
    }

    fn mentions_of_function(&self) -> Option<usize> {
        self.function.map(|id| self.definitions[id].mentions)
    }

    fn function(&mut self, function: &'a Function) -> Result<()> {
        self.define(&function.name, Role::Function)?.is_exported =
            function.is_exported;
        let outer = self.function.replace(function.name.id());
        let names = function.parameters.iter().map(|parameter| &parameter.name);
        self.scope(names, Role::Parameter, &function.body)?;
        self.function = outer;
        for id in self.definitions[function.name.id()].free_names.clone() {
            self.note_free_name(id);
        }
        Ok(())
    }

    fn arms(
        &mut self,
        arms: &'a [Arm],
        otherwise: &'a Option<Block>,
    ) -> Result<()> {
        for arm in arms {
            self.expr(&arm.test)?;
            self.block(&arm.body)?;
        }
        otherwise.iter().try_for_each(|body| self.block(body))
    }

    fn note_assignment(&mut self, mut target: &Expr) {
        while let ExprKind::Index(inner, _) = &target.kind {
            target = inner;
        }
        if let ExprKind::Variable(name) = &target.kind {
            let definition = &mut self.definitions[name.id()];
            definition.is_volatile |= definition.owner != self.function;
        }
    }
}
