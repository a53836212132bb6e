//! The syntax tree as JSON. It is written as it is walked: a long chain of
//! operators is a deep document, too deep to hold as a tree of values.

use super::ast::{
    Action, Arm, Block, Expr, ExprKind, Function, Link, Parameter, Redirect,
    RedirectMode, Script, Stage, Statement, StatementKind, Subscript, Word,
};
use super::span::Span;
use super::types::{Signatures, Type};
use crate::sys::stack;
use crate::text::append;

pub fn to_json(script: &Script) -> Vec<u8> {
    let mut json = Json {
        out: Vec::new(),
        signatures: &script.signatures,
    };
    json.raw("{\"Language\": \"sushi\"")
        .field("Body", &script.body)
        .raw("}\n");
    json.out
}

struct Json<'a> {
    out: Vec<u8>,
    signatures: &'a Signatures,
}

impl Json<'_> {
    fn raw(&mut self, text: &str) -> &mut Self {
        append!(&mut self.out, text);
        self
    }

    fn open(&mut self, kind: &str, Span { start, end }: Span) -> &mut Self {
        append!(
            &mut self.out,
            "{\"Type\": \"",
            kind,
            "\", \"Location\": \"["
        );
        append!(&mut self.out, start.line, ", ", start.column, "]-[");
        append!(&mut self.out, end.line, ", ", end.column, "]\"");
        self
    }

    fn key(&mut self, name: &str) -> &mut Self {
        self.raw(", \"").raw(name).raw("\": ")
    }

    fn field(&mut self, name: &str, value: &(impl Node + ?Sized)) -> &mut Self {
        value.write(self.key(name));
        self
    }

    fn list<'n, N: Node + 'n>(
        &mut self,
        items: impl IntoIterator<Item = &'n N>,
    ) -> &mut Self {
        self.raw("[");
        for (index, item) in items.into_iter().enumerate() {
            item.write(self.raw(if index == 0 { "" } else { ", " }));
        }
        self.raw("]")
    }

    fn close(&mut self) {
        self.raw("}");
    }
}

trait Node {
    fn write(&self, json: &mut Json);
}

macro_rules! impl_scalar_node {
    ($($kind:ty),*) => {$(
        impl Node for $kind {
            fn write(&self, json: &mut Json) {
                // Writing these to memory cannot fail.
                let _ = serde_json::to_writer(&mut json.out, self);
            }
        }
    )*};
}

impl_scalar_node!(str, String, char, bool, i64, usize);

impl<N: Node> Node for Option<N> {
    fn write(&self, json: &mut Json) {
        match self {
            Some(node) => node.write(json),
            None => _ = json.raw("null"),
        }
    }
}

impl<N: Node> Node for Vec<N> {
    fn write(&self, json: &mut Json) {
        stack::with_room(|| json.list(self));
    }
}

impl Node for Type {
    fn write(&self, json: &mut Json) {
        json.signatures.describe(*self).write(json);
    }
}

impl Node for Statement {
    fn write(&self, json: &mut Json) {
        let span = self.span;
        match &self.kind {
            StatementKind::Expr(expr) => return expr.write(json),
            StatementKind::If { arms, otherwise } => {
                return write_if(json, arms, otherwise, span);
            }
            StatementKind::Define(define) => json
                .open("Define", span)
                .field("Name", &define.name.text)
                .field("Export", &define.is_exported)
                .field("DeclaredType", &define.declared)
                .field("Value", &define.value),
            StatementKind::Function(Function {
                name,
                is_exported,
                parameters,
                result,
                body,
            }) => json
                .open("Function", span)
                .field("Name", &name.text)
                .field("Export", is_exported)
                .field("Params", parameters)
                .field("ReturnType", result)
                .field("Body", body),
            StatementKind::Assign { target, value } => json
                .open("Assign", span)
                .field("Target", target)
                .field("Value", value),
            StatementKind::Return { value, .. } => {
                json.open("Return", span).field("Value", value)
            }
            StatementKind::Switch {
                value,
                cases,
                default,
            } => json
                .open("Switch", span)
                .field("Value", value)
                .field("Cases", cases)
                .field("Default", default),
            StatementKind::While { condition, body } => json
                .open("While", span)
                .field("Condition", condition)
                .field("Body", body),
            StatementKind::For { name, range, body } => json
                .open("For", span)
                .field("Name", &name.text)
                .field("Range", range)
                .field("Body", body),
            StatementKind::Break(level) => {
                json.open("Break", span).field("Level", level)
            }
            StatementKind::Continue(level) => {
                json.open("Continue", span).field("Level", level)
            }
        }
        .close();
    }
}

/// An `else if` is an `Else` block that holds one `If`.
fn write_if(
    json: &mut Json,
    arms: &[Arm],
    otherwise: &Option<Block>,
    span: Span,
) {
    for (index, arm) in arms.iter().enumerate() {
        json.raw(if index == 0 { "" } else { "[" })
            .open("If", arm.span.start.to(span.end))
            .field("Condition", &arm.test)
            .field("Then", &arm.body)
            .key("Else");
    }
    otherwise.write(json);
    json.raw(&"}]".repeat(arms.len() - 1)).close();
}

impl Node for Arm {
    fn write(&self, json: &mut Json) {
        json.open("Case", self.span)
            .field("Value", &self.test)
            .field("Body", &self.body)
            .close();
    }
}

impl Node for Parameter {
    fn write(&self, json: &mut Json) {
        json.open("Param", self.span)
            .field("Name", &self.name.text)
            .field("DeclaredType", &self.declared)
            .close();
    }
}

impl Node for Expr {
    fn write(&self, json: &mut Json) {
        stack::with_room(|| write_expr(json, &self.kind, self.span));
    }
}

fn write_expr(json: &mut Json, kind: &ExprKind, span: Span) {
    match kind {
        ExprKind::Unit => json.open("Unit", span),
        ExprKind::Int(value) => json.open("Int", span).field("Value", value),
        ExprKind::Bool(value) => json.open("Bool", span).field("Value", value),
        ExprKind::Char(value) => json.open("Char", span).field("Value", value),
        ExprKind::Fd(stream) => {
            json.open("FD", span).field("Value", stream.spelling())
        }
        ExprKind::Variable(name) => {
            json.open("Variable", span).field("Name", &name.text)
        }
        ExprKind::Paren(name) => {
            json.open("Paren", span).field("Expr", &**name)
        }
        ExprKind::Array(items) => {
            json.open("Array", span).field("Items", items)
        }
        ExprKind::Map(entries) => json
            .open("Map", span)
            .key("Keys")
            .list(entries.iter().map(|entry| &entry.0))
            .key("Values")
            .list(entries.iter().map(|entry| &entry.1)),
        ExprKind::Template(template, parts) => json
            .open(&format!("{template:?}"), span)
            .field("Parts", parts),
        ExprKind::Text(text) => json.open("Text", span).field("Text", text),
        ExprKind::Unary(op, operand) => json
            .open("Unary", span)
            .field("Op", op.spelling())
            .field("Operand", &**operand),
        ExprKind::Chain(first, links) => {
            return write_chain(json, first, links, span);
        }
        ExprKind::Index(target, subscripts) => {
            return write_index(json, target, subscripts, span);
        }
        ExprKind::Pipe(stages) => match &stages[..] {
            [stage] => return stage.write(json),
            _ => json.open("Pipe", span).field("Stages", stages),
        },
    }
    .close();
}

fn write_chain(json: &mut Json, first: &Expr, links: &[Link], span: Span) {
    for link in links.iter().rev() {
        json.open("Binary", span.start.to(link.end))
            .field("Op", link.op.spelling())
            .key("Left");
    }
    first.write(json);
    for link in links {
        json.field("Right", &link.right).close();
    }
}

fn write_index(
    json: &mut Json,
    target: &Expr,
    subscripts: &[Subscript],
    span: Span,
) {
    for subscript in subscripts.iter().rev() {
        json.open("Index", span.start.to(subscript.end))
            .key("Target");
    }
    target.write(json);
    for subscript in subscripts {
        json.field("Index", &subscript.index).close();
    }
}

impl Node for Stage {
    fn write(&self, json: &mut Json) {
        match &self.action {
            Action::Call { name, arguments } => json
                .open("Call", self.span)
                .field("Name", &name.text)
                .field("Args", arguments),
            Action::Command(words) => {
                json.open("Command", self.span).field("Words", words)
            }
        }
        .field("Redirects", &self.redirects)
        .close();
    }
}

impl Node for Word {
    fn write(&self, json: &mut Json) {
        self.expr.write(json);
    }
}

impl Node for Redirect {
    fn write(&self, json: &mut Json) {
        let mode = match self.mode {
            RedirectMode::To => "to",
            RedirectMode::Append => "append",
            RedirectMode::From => "from",
            RedirectMode::Here => "here",
        };
        json.open("Redirect", self.span)
            .field("FD", self.stream.spelling())
            .field("Mode", mode)
            .field("Target", &self.target)
            .close();
    }
}
