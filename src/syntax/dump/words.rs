//! Words and their parts as JSON.

use super::{Json, Tree, optional, text};

use crate::syntax::ast::{
    Arithmetic, Assignment, Operation, Parameter, Part, PartKind, Subscript,
    Word,
};
use crate::syntax::print;

fn kind_of(part: &Part) -> &'static str {
    match &part.kind {
        PartKind::Literal(_) => "Literal",
        PartKind::Escaped(_) => "Escaped",
        PartKind::SingleQuoted(_) => "SingleQuoted",
        PartKind::DoubleQuoted(_) => "DoubleQuoted",
        PartKind::Tilde(_) => "Tilde",
        PartKind::Variable { .. } | PartKind::Parameter(_) => "Parameter",
        PartKind::Command(_) => "CommandSubstitution",
        PartKind::Funsub {
            yields_reply: false,
            ..
        } => "NoForkSubstitution",
        PartKind::Funsub { .. } => "ReplySubstitution",
        PartKind::Backquoted(_) => "Backquoted",
        PartKind::Arithmetic(_) => "Arithmetic",
        PartKind::Process {
            is_output: false, ..
        } => "InputProcess",
        PartKind::Process { .. } => "OutputProcess",
        PartKind::Array(_) => "Array",
        PartKind::BadSubstitution(_) | PartKind::Unfinished(_) => {
            "BadSubstitution"
        }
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
        self.node(json, "Word", word.span, |json| {
            self.parts(json.key("Parts"), &word.parts)
        });
    }

    pub(super) fn assignment(&self, json: &mut Json, assignment: &Assignment) {
        self.node(json, "Assignment", assignment.span, |json| {
            text(json.key("Name"), &assignment.name);
            self.target(
                json,
                assignment.subscript.as_deref(),
                assignment.appends,
            );
            self.parts(json.key("Parts"), &assignment.value);
        });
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
        match &part.kind {
            PartKind::Variable { name, .. } => parameter(name, Vec::new()),
            PartKind::Parameter(inner) => parameter(
                print::parameter_name(inner)
                    .split(|&byte| byte == b'[')
                    .next()
                    .unwrap_or_default(),
                operands(inner),
            ),
            PartKind::Literal(value)
            | PartKind::Escaped(value)
            | PartKind::SingleQuoted(value)
            | PartKind::Tilde(value)
            | PartKind::Unfinished(value)
            | PartKind::BadSubstitution(value) => text(json.key("Text"), value),
            PartKind::Backquoted(backquoted) => {
                text(json.key("Text"), &backquoted.script)
            }
            PartKind::DoubleQuoted(inner) => {
                self.parts(json.key("Parts"), inner)
            }
            PartKind::Arithmetic(expression) => {
                self.parts(json.key("Parts"), &expression.parts)
            }
            PartKind::Command(body)
            | PartKind::Funsub { body, .. }
            | PartKind::Process { body, .. } => {
                self.list(json.key("Body"), &body.commands)
            }
            PartKind::Array(elements) => {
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
