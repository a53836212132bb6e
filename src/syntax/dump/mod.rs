//! The JSON of `--dump`, which `docs/debugging.md` describes.
//!
//! Takes a shell script's tree and gives a document; start at [`script`]. The
//! other languages write theirs with [`Json`] too.

mod commands;
mod json;
mod words;

use super::ast::Node;
use crate::source::{LineIndex, Span};
pub use json::Json;

/// The document for `commands`, which were parsed from `text`.
pub fn script(commands: &[Node], text: &[u8]) -> Json {
    let tree = Tree {
        lines: LineIndex::new(text),
    };
    Json::document("sh", |json| tree.list(json.key("Body"), commands))
}

struct Tree<'a> {
    lines: LineIndex<'a>,
}

impl Tree<'_> {
    fn node(
        &self,
        json: &mut Json,
        kind: &str,
        span: Span,
        fields: impl FnOnce(&mut Json),
    ) {
        let ends = [span.start, span.end.saturating_sub(1)];
        json.node(kind, ends.map(|end| self.lines.locate(end)), fields);
    }
}

fn text(json: &mut Json, bytes: &[u8]) {
    json.string(&String::from_utf8_lossy(bytes));
}

fn optional<T>(
    json: &mut Json,
    value: Option<T>,
    write: impl FnOnce(&mut Json, T),
) {
    match value {
        Some(value) => write(json, value),
        None => json.bare("null"),
    }
}
