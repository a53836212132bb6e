//! The syntax tree as JSON.

use super::ast::{
    Action, Arm, Block, Expr, ExprKind, Function, Link, Redirect, RedirectMode,
    Script, Stage, Statement, StatementKind, Subscript,
};
use super::span::{Point, Span};
use super::types::{Signatures, Type};
use crate::syntax::dump::Json;

pub fn json(script: &Script) -> Json {
    let statements = Statements {
        signatures: &script.signatures,
    };
    Json::document("sushi", |json| {
        statements.block(json.key("Body"), &script.body)
    })
}

fn node(
    json: &mut Json,
    kind: &str,
    span: Span,
    fields: impl FnOnce(&mut Json),
) {
    let ends = [span.start, span.end].map(|Point { line, column }| {
        crate::source::LineColumn { line, column }
    });
    json.node(kind, ends, fields);
}

fn optional<T>(
    json: &mut Json,
    part: Option<T>,
    write: impl FnOnce(&mut Json, T),
) {
    match part {
        Some(part) => write(json, part),
        None => json.bare("null"),
    }
}

/// Statements, unlike expressions, mention types.
struct Statements<'a> {
    signatures: &'a Signatures,
}

impl Statements<'_> {
    fn block(&self, json: &mut Json, block: &Block) {
        json.array(block, |json, statement| self.statement(json, statement));
    }

    fn optional_block(&self, json: &mut Json, block: &Option<Block>) {
        optional(json, block.as_ref(), |json, block| self.block(json, block));
    }

    fn declared(&self, json: &mut Json, ty: Option<Type>) {
        optional(json, ty, |json, ty| {
            json.string(&self.signatures.describe(ty))
        });
    }

    fn statement(&self, json: &mut Json, statement: &Statement) {
        let span = statement.span;
        let mut write =
            |kind, fields: &dyn Fn(&mut Json)| node(json, kind, span, fields);
        match &statement.kind {
            StatementKind::Define(define) => write("Define", &|json| {
                json.key("Name").string(&define.name.text);
                json.key("Export").bare(define.is_exported);
                self.declared(json.key("DeclaredType"), define.declared);
                expr(json.key("Value"), &define.value);
            }),
            StatementKind::Function(function) => {
                write("Function", &|json| self.function(json, function))
            }
            StatementKind::Assign { target, value } => {
                write("Assign", &|json| {
                    expr(json.key("Target"), target);
                    expr(json.key("Value"), value);
                })
            }
            StatementKind::Return { value, .. } => write("Return", &|json| {
                optional(json.key("Value"), value.as_ref(), expr)
            }),
            StatementKind::If { arms, otherwise } => {
                self.if_node(json, arms, otherwise, span.end)
            }
            StatementKind::Switch {
                value,
                cases,
                default,
            } => write("Switch", &|json| {
                expr(json.key("Value"), value);
                json.key("Cases")
                    .array(cases, |json, case| self.case(json, case));
                self.optional_block(json.key("Default"), default);
            }),
            StatementKind::While { condition, body } => {
                write("While", &|json| {
                    expr(json.key("Condition"), condition);
                    self.block(json.key("Body"), body);
                })
            }
            StatementKind::For { name, range, body } => write("For", &|json| {
                json.key("Name").string(&name.text);
                expr(json.key("Range"), range);
                self.block(json.key("Body"), body);
            }),
            StatementKind::Break(level) => {
                write("Break", &|json| json.key("Level").bare(level))
            }
            StatementKind::Continue(level) => {
                write("Continue", &|json| json.key("Level").bare(level))
            }
            StatementKind::Expr(value) => expr(json, value),
        }
    }

    fn function(&self, json: &mut Json, function: &Function) {
        json.key("Name").string(&function.name.text);
        json.key("Export").bare(function.is_exported);
        json.key("Params")
            .array(&function.parameters, |json, parameter| {
                node(json, "Param", parameter.span, |json| {
                    json.key("Name").string(&parameter.name.text);
                    self.declared(
                        json.key("DeclaredType"),
                        Some(parameter.declared),
                    );
                })
            });
        self.declared(json.key("ReturnType"), function.result);
        self.block(json.key("Body"), &function.body);
    }

    /// An `else if` is an `Else` block that holds one `If`.
    fn if_node(
        &self,
        json: &mut Json,
        arms: &[Arm],
        otherwise: &Option<Block>,
        end: Point,
    ) {
        node(json, "If", arms[0].span.start.to(end), |json| {
            expr(json.key("Condition"), &arms[0].test);
            self.block(json.key("Then"), &arms[0].body);
            match &arms[1..] {
                [] => self.optional_block(json.key("Else"), otherwise),
                rest => json.key("Else").array([rest], |json, rest| {
                    self.if_node(json, rest, otherwise, end)
                }),
            }
        });
    }

    fn case(&self, json: &mut Json, case: &Arm) {
        node(json, "Case", case.span, |json| {
            expr(json.key("Value"), &case.test);
            self.block(json.key("Body"), &case.body);
        });
    }
}

fn expr(json: &mut Json, &Expr { ref kind, span }: &Expr) {
    let mut write =
        |kind, fields: &dyn Fn(&mut Json)| node(json, kind, span, fields);
    match kind {
        ExprKind::Unit => write("Unit", &|_| {}),
        ExprKind::Int(value) => {
            write("Int", &|json| json.key("Value").bare(value))
        }
        ExprKind::Bool(value) => {
            write("Bool", &|json| json.key("Value").bare(value))
        }
        ExprKind::Char(value) => {
            write("Char", &|json| json.key("Value").string(&value.to_string()))
        }
        ExprKind::Fd(stream) => {
            write("FD", &|json| json.key("Value").string(stream.spelling()))
        }
        ExprKind::Variable(name) => {
            write("Variable", &|json| json.key("Name").string(&name.text))
        }
        ExprKind::Paren(name) => {
            write("Paren", &|json| expr(json.key("Expr"), name))
        }
        ExprKind::Array(items) => {
            write("Array", &|json| json.key("Items").array(items, expr))
        }
        ExprKind::Map(entries) => write("Map", &|json| {
            json.key("Keys")
                .array(entries.iter().map(|entry| &entry.0), expr);
            json.key("Values")
                .array(entries.iter().map(|entry| &entry.1), expr);
        }),
        ExprKind::Template(template, parts) => {
            write(&format!("{template:?}"), &|json| {
                json.key("Parts").array(parts, expr)
            })
        }
        ExprKind::Text(text) => {
            write("Text", &|json| json.key("Text").string(text))
        }
        ExprKind::Unary(op, operand) => write("Unary", &|json| {
            json.key("Op").string(op.spelling());
            expr(json.key("Operand"), operand);
        }),
        ExprKind::Chain(first, links) => binary(json, span.start, first, links),
        ExprKind::Index(target, subscripts) => {
            index(json, span.start, target, subscripts)
        }
        ExprKind::Pipe(stages) => match &stages[..] {
            [only] => stage(json, only),
            _ => write("Pipe", &|json| json.key("Stages").array(stages, stage)),
        },
    }
}

fn binary(json: &mut Json, start: Point, first: &Expr, links: &[Link]) {
    let Some((last, earlier)) = links.split_last() else {
        return expr(json, first);
    };
    node(json, "Binary", start.to(last.end), |json| {
        json.key("Op").string(last.op.spelling());
        binary(json.key("Left"), start, first, earlier);
        expr(json.key("Right"), &last.right);
    });
}

fn index(
    json: &mut Json,
    start: Point,
    target: &Expr,
    subscripts: &[Subscript],
) {
    let Some((last, earlier)) = subscripts.split_last() else {
        return expr(json, target);
    };
    node(json, "Index", start.to(last.end), |json| {
        index(json.key("Target"), start, target, earlier);
        expr(json.key("Index"), &last.index);
    });
}

fn stage(json: &mut Json, stage: &Stage) {
    let kind = match stage.action {
        Action::Call { .. } => "Call",
        Action::Command(_) => "Command",
    };
    node(json, kind, stage.span, |json| {
        match &stage.action {
            Action::Call { name, arguments } => {
                json.key("Name").string(&name.text);
                json.key("Args").array(arguments, expr);
            }
            Action::Command(words) => json
                .key("Words")
                .array(words.iter().map(|word| &word.expr), expr),
        }
        json.key("Redirects").array(&stage.redirects, redirect);
    });
}

fn redirect(json: &mut Json, redirect: &Redirect) {
    node(json, "Redirect", redirect.span, |json| {
        json.key("FD").string(redirect.stream.spelling());
        json.key("Mode").string(match redirect.mode {
            RedirectMode::To => "to",
            RedirectMode::Append => "append",
            RedirectMode::From => "from",
            RedirectMode::Here => "here",
        });
        optional(json.key("Target"), redirect.target.as_ref(), expr);
    });
}
