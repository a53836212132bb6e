//! Words and their parts as JSON.

use super::{Tree, optional, text};
use crate::lang::common::Json;
use crate::syntax::ast::{
    Arithmetic, Assignment, Operation, Parameter, Part, Subscript, Word,
};
use crate::syntax::print;

fn kind_of(part: &Part) -> &'static str {
    match part {
        Part::Literal(_) => "Literal",
        Part::Escaped(_) => "Escaped",
        Part::SingleQuoted(_) => "SingleQuoted",
        Part::DoubleQuoted(_) => "DoubleQuoted",
        Part::Tilde(_) => "Tilde",
        Part::Variable { .. } | Part::Parameter(_) => "Parameter",
        Part::Command(_) => "CommandSubstitution",
        Part::Backquoted(_) => "Backquoted",
        Part::Arithmetic(_) => "Arithmetic",
        Part::Process {
            is_output: false, ..
        } => "InputProcess",
        Part::Process { .. } => "OutputProcess",
        Part::Array(_) => "Array",
        Part::BadSubstitution(_) => "BadSubstitution",
    }
}

/// The words inside `${…}`, the subscript first.
fn operands(parameter: &Parameter) -> Vec<&[Part]> {
    let subscript = match &parameter.subscript {
        Some(Subscript::Index(index)) => Some(&index.parts),
        _ => None,
    };
    let (first, second) = match &parameter.operation {
        Operation::Test { word, .. } => (Some(word), None),
        Operation::Remove { pattern, .. }
        | Operation::ChangeCase { pattern, .. } => (Some(&pattern.parts), None),
        Operation::Replace {
            pattern,
            replacement,
            ..
        } => (Some(&pattern.parts), replacement.as_ref()),
        Operation::Slice { offset, length } => (
            Some(&offset.parts),
            length.as_ref().map(|length| &length.parts),
        ),
        _ => (None, None),
    };
    [subscript, first, second]
        .into_iter()
        .flatten()
        .map(Vec::as_slice)
        .collect()
}

impl Tree<'_> {
    pub(super) fn words(&self, json: &mut Json, words: &[Word]) {
        json.array(words, |json, word| self.word(json, word));
    }

    pub(super) fn word(&self, json: &mut Json, word: &Word) {
        self.node(json, "Word", [word.position, word.end], |json| {
            self.parts(json.key("Parts"), &word.parts)
        });
    }

    pub(super) fn assignment(&self, json: &mut Json, assignment: &Assignment) {
        self.node(
            json,
            "Assignment",
            [assignment.position, assignment.end],
            |json| {
                text(json.key("Name"), &assignment.name);
                self.target(
                    json,
                    assignment.subscript.as_deref(),
                    assignment.appends,
                );
                self.parts(json.key("Parts"), &assignment.value);
            },
        );
    }

    fn target(
        &self,
        json: &mut Json,
        subscript: Option<&Arithmetic>,
        appends: bool,
    ) {
        optional(json.key("Subscript"), subscript, |json, subscript| {
            self.parts(json, &subscript.parts)
        });
        json.key("Appends").bare(appends);
    }

    pub(super) fn parts(&self, json: &mut Json, parts: &[Part]) {
        json.array(parts, |json, part| {
            json.object(|json| self.part(json, part))
        });
    }

    fn part(&self, json: &mut Json, part: &Part) {
        json.key("Kind").string(kind_of(part));
        let mut parameter = |name: &[u8], operands: Vec<&[Part]>| {
            text(json.key("Name"), name);
            text(json.key("Text"), &print::parts(std::slice::from_ref(part)));
            json.key("Operands")
                .array(operands, |json, parts| self.parts(json, parts));
        };
        match part {
            Part::Variable { name, .. } => parameter(name, Vec::new()),
            Part::Parameter(inner) => parameter(
                print::parameter_name(inner)
                    .split(|&byte| byte == b'[')
                    .next()
                    .unwrap_or_default(),
                operands(inner),
            ),
            Part::Literal(value)
            | Part::Escaped(value)
            | Part::SingleQuoted(value)
            | Part::Tilde(value)
            | Part::BadSubstitution(value) => text(json.key("Text"), value),
            Part::Backquoted(backquoted) => {
                text(json.key("Text"), &backquoted.script)
            }
            Part::DoubleQuoted(inner) => self.parts(json.key("Parts"), inner),
            Part::Arithmetic(expression) => {
                self.parts(json.key("Parts"), &expression.parts)
            }
            Part::Command(body) | Part::Process { body, .. } => {
                self.list(json.key("Body"), &body.commands)
            }
            Part::Array(elements) => {
                json.key("Elements")
                    .array(elements.iter(), |json, element| {
                        json.object(|json| {
                            self.target(
                                json,
                                element.key.as_ref(),
                                element.appends,
                            );
                            self.word(json.key("Word"), &element.value);
                        })
                    })
            }
        }
    }
}
