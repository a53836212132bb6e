//! The names that expressions and commands use.

use super::Resolver;
use crate::lang::sushi::ast::{Action, Expr, ExprKind, Stage, Word};
use crate::lang::sushi::definition::Role;
use crate::lang::sushi::error::Result;
use crate::sys::stack;
use crate::text;

impl<'a> Resolver<'a> {
    pub(super) fn exprs(
        &mut self,
        exprs: impl IntoIterator<Item = &'a Expr>,
    ) -> Result<()> {
        exprs.into_iter().try_for_each(|expr| self.expr(expr))
    }

    pub(super) fn expr(&mut self, expr: &'a Expr) -> Result<()> {
        stack::with_room(|| match &expr.kind {
            ExprKind::Unit
            | ExprKind::Int(_)
            | ExprKind::Bool(_)
            | ExprKind::Char(_)
            | ExprKind::Fd(_)
            | ExprKind::Text(_) => Ok(()),
            ExprKind::Variable(name) => self.bind(name),
            ExprKind::Paren(inner) | ExprKind::Unary(_, inner) => {
                self.expr(inner)
            }
            ExprKind::Array(parts) | ExprKind::Template(_, parts) => {
                self.exprs(parts)
            }
            ExprKind::Map(entries) => {
                self.exprs(entries.iter().flat_map(|(key, value)| [key, value]))
            }
            ExprKind::Chain(first, links) => {
                self.expr(first)?;
                self.exprs(links.iter().map(|link| &link.right))
            }
            ExprKind::Index(target, subscripts) => {
                self.expr(target)?;
                self.exprs(subscripts.iter().map(|subscript| &subscript.index))
            }
            ExprKind::Pipe(stages) => {
                stages.iter().try_for_each(|stage| self.stage(stage))
            }
        })
    }

    fn stage(&mut self, stage: &'a Stage) -> Result<()> {
        match &stage.action {
            Action::Call { name, arguments } => {
                self.bind(name).map_err(|error| {
                    error.advising_if_silent(format!(
                        "to run a program, write `! {}`",
                        name.text
                    ))
                })?;
                self.exprs(arguments)?;
                if let Role::Predefined(_) = self.definitions[name.id()].role {
                    return self.redirects(stage);
                }
                for argument in arguments {
                    if let ExprKind::Variable(name) = &argument.kind {
                        let definition = &mut self.definitions[name.id()];
                        (definition.is_passed, definition.is_volatile) =
                            (true, true);
                    }
                }
            }
            Action::Command(words) => {
                self.exprs(words.iter().map(|word| &word.expr))?;
                self.bind_read_targets(words);
            }
        }
        self.redirects(stage)
    }

    fn redirects(&mut self, stage: &'a Stage) -> Result<()> {
        self.exprs(
            stage
                .redirects
                .iter()
                .filter_map(|item| item.target.as_ref()),
        )
    }

    /// Finds the variables among the names that end a `read` command.
    fn bind_read_targets(&mut self, words: &[Word]) {
        if words[0].expr.as_raw_word() != Some("read") {
            return;
        }
        for pair in words.windows(2).rev() {
            let name = pair[1].expr.as_raw_word().unwrap_or_default();
            let before = pair[0].expr.as_raw_word().unwrap_or_default();
            if !text::is_name(name.as_bytes())
                || is_read_option_with_value(before)
            {
                return;
            }
            if let Some(&id) = self.visible.get(name)
                && self.definitions[id].role != Role::Function
            {
                pair[1].variable.set(Some(id));
                self.definitions[id].is_volatile = true;
            }
        }
    }
}

/// Whether the next word is this option's value, as `x` is in `read -d x line`.
fn is_read_option_with_value(word: &str) -> bool {
    let letters = word.strip_prefix('-').unwrap_or_default();
    let rest = letters.trim_start_matches(['e', 'r', 's']);
    matches!(rest, "d" | "i" | "n" | "N" | "p" | "t" | "u")
}
