//! Printing words and redirections.

use super::Printer;
use crate::pattern::Greed;
use crate::syntax::ast::{
    ArrayElement, Assignment, CommandKind, Descriptor, Node, Operation,
    Parameter, Part, PartKind, Redirect, RedirectOperator, ReplaceScope, Side,
    Subject, Subscript, SubshellBody,
};
use crate::sys::stack;
use crate::text::chars::Case;
use crate::text::{append, number, quote};

fn substituted(commands: &[Node]) -> Vec<u8> {
    super::printed(|printer| {
        printer.keeps_newlines = true;
        printer.list(commands);
    })
}

impl Printer {
    pub(super) fn parts(&mut self, parts: &[Part]) {
        stack::with_room(|| parts.iter().for_each(|part| self.part(part)));
    }

    pub(super) fn enclosed(
        &mut self,
        opener: &str,
        parts: &[Part],
        closer: &str,
    ) {
        self.text(opener);
        self.parts(parts);
        self.text(closer);
    }

    fn part(&mut self, part: &Part) {
        match &part.kind {
            PartKind::Literal(text)
            | PartKind::BadSubstitution(text)
            | PartKind::Unfinished(text) => {
                append!(&mut self.out, text)
            }
            PartKind::Escaped(text) => append!(&mut self.out, "\\", text),
            PartKind::SingleQuoted(text) => {
                append!(&mut self.out, quote::single(text))
            }
            PartKind::DoubleQuoted(inner) => self.enclosed("\"", inner, "\""),
            PartKind::Tilde(user) => append!(&mut self.out, "~", user),
            PartKind::Variable {
                name,
                has_braces: false,
            } => append!(&mut self.out, "$", name),
            PartKind::Variable {
                name,
                has_braces: true,
            } => append!(&mut self.out, "${", name, "}"),
            PartKind::Parameter(parameter) => self.parameter(parameter),
            PartKind::Command(body) => self.substitution("$(", body),
            PartKind::Funsub { yields_reply, body } => {
                self.funsub(*yields_reply, &body.commands)
            }
            PartKind::Backquoted(backquoted) => {
                append!(&mut self.out, "`", backquoted.written, "`")
            }
            PartKind::Arithmetic(arithmetic) => {
                self.enclosed("$((", &arithmetic.parts, "))")
            }
            PartKind::Process { is_output, body } => {
                self.substitution(if *is_output { ">(" } else { "<(" }, body)
            }
            PartKind::Array(elements) => {
                self.text("(");
                self.separated(elements, " ", Self::array_element);
                self.text(")");
            }
        }
    }

    fn funsub(&mut self, yields_reply: bool, commands: &[Node]) {
        let Some(last) = commands.last() else {
            return self.text("${ }");
        };
        let closer = match last.kind {
            _ if last.ends_line => "\n }",
            CommandKind::Background(_) => " }",
            _ => "; }",
        };
        let text = substituted(commands);
        // A `;` cannot follow a here-document.
        let closer = if text.ends_with(b"\n") {
            "\n }"
        } else {
            closer
        };
        append!(
            &mut self.out,
            if yields_reply { "${|" } else { "${ " },
            text,
            closer
        );
    }

    fn substitution(&mut self, opener: &str, body: &SubshellBody) {
        let text = substituted(&body.commands);
        // `$((` would be arithmetic.
        let is_arithmetic_like = text.starts_with(b"(")
            && !matches!(body.commands[0].kind, CommandKind::Function(_));
        append!(
            &mut self.out,
            opener,
            if is_arithmetic_like { " " } else { "" },
            text,
            ")"
        );
    }

    pub(super) fn array_element(&mut self, element: &ArrayElement) {
        if let Some(key) = &element.key {
            self.enclosed(
                "[",
                &key.parts,
                if element.appends { "]+=" } else { "]=" },
            );
        }
        self.parts(&element.value.parts);
    }

    pub(super) fn assignment(&mut self, assignment: &Assignment) {
        append!(&mut self.out, assignment.name);
        if let Some(subscript) = &assignment.subscript {
            self.enclosed("[", &subscript.parts, "]");
        }
        self.enclosed(
            if assignment.appends { "+=" } else { "=" },
            &assignment.value,
            "",
        );
    }

    pub(super) fn parameter_name(&mut self, parameter: &Parameter) {
        match &parameter.subject {
            Subject::Variable(name) => append!(&mut self.out, name),
            Subject::Positional(index) => append!(&mut self.out, index),
            Subject::Arguments(joining) => self.out.push(joining.symbol()),
            Subject::Special(symbol) => self.out.push(*symbol),
        }
        match &parameter.subscript {
            Some(Subscript::All(joining)) => {
                append!(&mut self.out, "[", joining.symbol(), "]")
            }
            Some(Subscript::Index(index)) => {
                self.enclosed("[", &index.parts, "]")
            }
            None => {}
        }
    }

    fn parameter(&mut self, parameter: &Parameter) {
        self.text(match parameter.operation {
            _ if !parameter.has_braces => "$",
            Operation::Length => "${#",
            Operation::Keys | Operation::Names(_) => "${!",
            _ if parameter.is_indirect => "${!",
            _ => "${",
        });
        self.parameter_name(parameter);
        self.operation(&parameter.operation);
        self.text(if parameter.has_braces { "}" } else { "" });
    }

    fn operation(&mut self, operation: &Operation) {
        match operation {
            Operation::Value | Operation::Length | Operation::Keys => {}
            Operation::Names(joining) => self.out.push(joining.symbol()),
            Operation::Transform(letter) => append!(&mut self.out, "@", letter),
            Operation::Test {
                test,
                has_colon,
                word,
            } => {
                append!(
                    &mut self.out,
                    if *has_colon { ":" } else { "" },
                    *test as u8
                );
                self.parts(word);
            }
            Operation::Remove {
                side,
                greed,
                pattern,
            } => {
                let operator = if *side == Side::Start { "##" } else { "%%" };
                self.enclosed(
                    &operator[usize::from(*greed == Greed::Shortest)..],
                    &pattern.parts,
                    "",
                );
            }
            Operation::ChangeCase {
                case,
                is_for_all,
                pattern,
            } => {
                let operator = match case {
                    Case::Upper => "^^",
                    Case::Lower => ",,",
                    Case::Toggle => "~~",
                };
                self.enclosed(
                    &operator[usize::from(!is_for_all)..],
                    &pattern.parts,
                    "",
                );
            }
            Operation::Replace {
                scope,
                pattern,
                replacement,
            } => {
                let operator = match scope {
                    ReplaceScope::First => "/",
                    ReplaceScope::All => "//",
                    ReplaceScope::Anchored(Side::Start) => "/#",
                    ReplaceScope::Anchored(Side::End) => "/%",
                };
                self.enclosed(operator, &pattern.parts, "");
                if let Some(replacement) = replacement {
                    self.enclosed("/", replacement, "");
                }
            }
            Operation::Slice { offset, length } => {
                for bound in [offset].into_iter().chain(length) {
                    self.enclosed(":", &bound.parts, "");
                }
            }
        }
    }

    pub(super) fn redirect(&mut self, redirect: &Redirect) {
        use RedirectOperator::{CopyInput, CopyOutput};
        let is_copy = matches!(redirect.operator, CopyInput | CopyOutput);
        let target = redirect.word.literal().unwrap_or_default();
        let closes = is_copy && target == b"-";
        let always_shows_number = closes
            || is_copy
                && number::is_digits(
                    target.strip_suffix(b"-").unwrap_or(target),
                );
        match (&redirect.descriptor, redirect.fd()) {
            (Descriptor::Variable(name), _) => {
                append!(&mut self.out, "{", name, "}")
            }
            (_, Some(fd))
                if always_shows_number
                    || fd != redirect.operator.default_fd() =>
            {
                append!(&mut self.out, fd)
            }
            _ => {}
        }
        self.text(if closes {
            ">&"
        } else {
            redirect.operator.text()
        });
        let Some(document) = &redirect.document else {
            return self.enclosed(
                if is_copy { "" } else { " " },
                &redirect.word.parts,
                "",
            );
        };
        let delimiter = &document.delimiter;
        let shown = if document.is_quoted {
            &quote::single(delimiter)
        } else {
            delimiter
        };
        append!(
            &mut self.out,
            if shown.starts_with(b"-") { " " } else { "" },
            shown
        );
        self.documents.push(document.clone());
    }
}
