//! What comes before a translated program: the helpers that it needs.

use super::layout::Line;
use crate::lang::sushi::definition::PREFIX;
use crate::text::name_length;

/// One paragraph for each helper, which may use only those above it.
const RUNTIME: &str = concat!(
    include_str!("runtime.bash"),
    "\n",
    include_str!("predefined.bash")
);

const HEADER: &str = "#!/bin/bash\n# Translated from Sushiscript.\n\n";

/// `setup` is the commands that must run before any of `lines`. With
/// `has_exports` it becomes a function, so that a child can run it too.
pub fn preamble(setup: &str, lines: &[Line], has_exports: bool) -> String {
    let helpers = helpers_for(lines);
    if !has_exports {
        return format!("{HEADER}{setup}\n{}", paragraphs(&helpers));
    }
    let (functions, variables): (Vec<_>, Vec<_>) = helpers
        .into_iter()
        .partition(|helper| helper.ends_with('}'));
    let setup = format!("{setup}{}", paragraphs(&variables));
    let body: String = setup
        .lines()
        .filter(|line| !line.is_empty())
        .map(|line| format!("  {line}\n"))
        .collect();
    let names: Vec<_> = functions
        .iter()
        .map(|helper| defined_name(helper))
        .collect();
    format!(
        "{HEADER}_sushi_start_() {{\n{body}}}\n\n{}_sushi_start_\n\
         export -f _sushi_start_ {}\n\n",
        paragraphs(&functions),
        names.join(" ")
    )
}

fn paragraphs(helpers: &[&str]) -> String {
    helpers.iter().flat_map(|helper| [helper, "\n\n"]).collect()
}

fn helpers_for(lines: &[Line]) -> Vec<&'static str> {
    let code: String = lines.iter().map(|line| line.code.as_str()).collect();
    let mut helpers: Vec<&str> = Vec::new();
    for paragraph in RUNTIME.trim_end().rsplit("\n\n") {
        let name = defined_name(paragraph);
        if helpers.iter().any(|user| user.contains(name)) || code.contains(name)
        {
            helpers.push(paragraph);
        }
    }
    helpers.reverse();
    helpers
}

fn defined_name(paragraph: &str) -> &str {
    let rest = &paragraph[paragraph.find(PREFIX).unwrap_or_default()..];
    &rest[..name_length(rest.as_bytes())]
}
