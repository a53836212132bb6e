//! The helpers in `runtime.bash`, of which a translation gets those it needs.

use super::PREFIX;
use super::layout::Line;
use crate::text::name_length;

/// One paragraph for each helper, which may use only those above it.
const RUNTIME: &str = include_str!("runtime.bash");

pub fn helpers_for(lines: &[Line]) -> String {
    let code: String = lines.iter().map(|line| line.code.as_str()).collect();
    let mut helpers = String::new();
    for paragraph in RUNTIME.trim_end().rsplit("\n\n") {
        let name = defined_name(paragraph);
        if helpers.contains(name) || code.contains(name) {
            helpers = format!("{paragraph}\n\n{helpers}");
        }
    }
    helpers
}

fn defined_name(paragraph: &str) -> &str {
    let rest = &paragraph[paragraph.find(PREFIX).unwrap_or_default()..];
    &rest[..name_length(rest.as_bytes())]
}
