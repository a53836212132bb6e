//! Blocks, branches and loops.

use super::Emitter;
use super::value::Shape;
use crate::lang::sushi::typed::{
    Block, Expr, Statement, StatementKind, Variable,
};
use crate::sys::stack;

/// Bash handles a block's statements, and `elif`s, by recursion. More than
/// this many are split up.
const LONGEST_LIST: usize = 50;

impl Emitter<'_> {
    pub(super) fn statements(&mut self, block: &[Statement]) {
        let is_top_level = self.indent == 0;
        if is_top_level || block.len() <= LONGEST_LIST {
            for statement in block {
                stack::with_room(|| self.statement(statement));
            }
            return;
        }
        let size = block.len().div_ceil(LONGEST_LIST).max(LONGEST_LIST);
        for part in block.chunks(size) {
            self.line("{");
            self.body(part);
            self.line("}");
        }
    }

    /// An indented block, which bash does not allow to be empty.
    fn body(&mut self, block: &[Statement]) {
        self.indented(|emitter| emitter.statements(block));
    }

    pub(super) fn indented(&mut self, generate: impl FnOnce(&mut Self)) {
        let start = self.lines.len();
        self.indent += 1;
        generate(self);
        if self.lines[start..]
            .iter()
            .all(|line| line.code.starts_with('#'))
        {
            self.line(":");
        }
        self.indent -= 1;
    }

    fn statement(&mut self, &Statement { ref kind, place }: &Statement) {
        self.source_line = place.line;
        self.quote_source(place);
        match kind {
            StatementKind::Define(variable, value) => {
                self.define(*variable, value)
            }
            StatementKind::Function(function) => self.function(function, place),
            StatementKind::Assign(target, value) => {
                self.assign(place, target, value)
            }
            StatementKind::Return(value) => self.return_statement(value),
            StatementKind::If(arms, otherwise) => {
                self.if_statement(arms, otherwise)
            }
            StatementKind::While(condition, body) => {
                let condition = self.condition(condition);
                self.line(format!("while {condition}; do"));
                self.body(body);
                self.line("done");
            }
            StatementKind::For(variable, range, body) => {
                self.for_statement(*variable, range, body)
            }
            StatementKind::Break(level) => self.line(format!("break {level}")),
            StatementKind::Continue(level) => {
                self.line(format!("continue {level}"))
            }
            StatementKind::Discard(expr) => self.discard(expr),
        }
    }

    /// A test together with its preparation.
    fn condition(&mut self, condition: &Expr) -> String {
        self.inline(|emitter| emitter.evaluate(condition).command())
            .code
    }

    fn if_statement(&mut self, arms: &[(Expr, Block)], otherwise: &Block) {
        if arms.len() <= LONGEST_LIST {
            let otherwise = (!otherwise.is_empty())
                .then_some(|emitter: &mut Self| emitter.statements(otherwise));
            return self.branches(None, arms, otherwise);
        }
        // Each part says whether it left the choice open for the next.
        let is_open = self.temporary(Shape::Number).name;
        self.line(format!("{is_open}=1"));
        for part in arms.chunks(LONGEST_LIST) {
            let guard =
                format!("(( ! {is_open} )) || {{ {is_open}=0; false; }}");
            self.branches(
                Some(guard),
                part,
                Some(|emitter: &mut Self| emitter.line(format!("{is_open}=1"))),
            );
        }
        self.line(format!("if (( {is_open} )); then"));
        self.body(otherwise);
        self.line("fi");
    }

    /// One `if`, which does nothing when the command `skip` succeeds.
    fn branches(
        &mut self,
        skip: Option<String>,
        arms: &[(Expr, Block)],
        otherwise: Option<impl FnOnce(&mut Self)>,
    ) {
        let mut keyword = "if";
        if let Some(skip) = skip {
            self.line(format!("if {skip}; then :"));
            keyword = "elif";
        }
        for (condition, body) in arms {
            let condition = self.condition(condition);
            self.line(format!("{keyword} {condition}; then"));
            self.body(body);
            keyword = "elif";
        }
        if let Some(otherwise) = otherwise {
            self.line("else");
            self.indented(otherwise);
        }
        self.line("fi");
    }

    fn for_statement(
        &mut self,
        variable: Variable,
        range: &Expr,
        body: &Block,
    ) {
        let items = self.operand(range).words();
        let slot = self.declare(variable);
        if slot.is_reference {
            // `for` would point a reference elsewhere, not assign through it.
            let item = self.temporary(slot.shape);
            self.line(format!("for {} in {items}; do", item.name));
            self.indented(|emitter| emitter.store(&slot, item.value()));
        } else {
            self.line(format!("for {} in {items}; do", slot.name));
        }
        self.body(body);
        self.line("done");
    }
}
