//! What words and redirections need of the subshell that expands them.

use crate::syntax::ast::{
    Arithmetic, Condition, Operation, Parameter, Part, Redirect,
    RedirectOperator, SimpleCommand, Subject, Subscript, Word,
};
use crate::text::number;

/// What commands need, the least first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    Nothing,
    /// They may go on or wait for ever, so a signal must be able to end them.
    Time,
    /// They have a `$(…)`, which may do anything that its own process can.
    Substitution,
    Process,
}

pub const NEEDS: [Need; 4] =
    [Need::Nothing, Need::Time, Need::Substitution, Need::Process];

pub fn most<T>(
    items: impl IntoIterator<Item = T>,
    mut need: impl FnMut(T) -> Need,
) -> Need {
    let mut most = Need::Nothing;
    for item in items {
        most = most.max(need(item));
        if most == Need::Process {
            break;
        }
    }
    most
}

pub fn process_if(is_needed: bool) -> Need {
    if is_needed {
        Need::Process
    } else {
        Need::Nothing
    }
}

pub fn need_of_parts(parts: &[Part]) -> Need {
    most(parts, |part| match part {
        Part::DoubleQuoted(inner) => need_of_parts(inner),
        Part::Variable { name, .. } => process_if(name.bytes() == b"BASHPID"),
        Part::Parameter(parameter) => need_of_parameter(parameter),
        Part::Arithmetic(arithmetic) => need_of_arithmetic(arithmetic),
        Part::Command(_) | Part::Backquoted(_) => Need::Substitution,
        Part::Process { .. } => Need::Process,
        Part::Array(elements) => most(elements.iter(), |element| {
            most(&element.key, need_of_arithmetic)
                .max(need_of_parts(&element.value.parts))
        }),
        _ => Need::Nothing,
    })
}

pub fn need_of_arithmetic(arithmetic: &Arithmetic) -> Need {
    need_of_parts(&arithmetic.parts)
}

fn need_of_parameter(parameter: &Parameter) -> Need {
    let subject = process_if(
        matches!(&parameter.subject, Subject::Variable(name) if name.bytes() == b"BASHPID"),
    );
    let subscript = match &parameter.subscript {
        Some(Subscript::Index(index)) => need_of_arithmetic(index),
        _ => Need::Nothing,
    };
    let operation = match &parameter.operation {
        Operation::Test { word, .. } => need_of_parts(word),
        Operation::Remove { pattern, .. }
        | Operation::ChangeCase { pattern, .. } => {
            need_of_parts(&pattern.parts)
        }
        Operation::Replace {
            pattern,
            replacement,
            ..
        } => need_of_parts(&pattern.parts)
            .max(most(replacement, |parts| need_of_parts(parts))),
        Operation::Slice { offset, length } => {
            need_of_arithmetic(offset).max(most(length, need_of_arithmetic))
        }
        Operation::Transform(b'P') => Need::Substitution,
        _ => Need::Nothing,
    };
    subject.max(subscript).max(operation)
}

pub fn need_of_words(words: &[Word]) -> Need {
    most(words, |word| need_of_parts(&word.parts))
}

/// What expanding a simple command's assignments and words needs.
pub fn need_of_expanding(command: &SimpleCommand) -> Need {
    let assignments = most(&command.assignments, |assignment| {
        need_of_parts(&assignment.value)
            .max(most(assignment.subscript.as_deref(), need_of_arithmetic))
    });
    assignments.max(need_of_words(&command.words))
}

/// What expanding a redirection's word or here-document needs.
pub fn need_of_target(redirect: &Redirect) -> Need {
    let has =
        |text: &[u8], piece: &[u8]| memchr::memmem::find(text, piece).is_some();
    match &redirect.document {
        Some(document) if document.is_quoted => Need::Nothing,
        Some(document) if has(document.text(), b"BASHPID") => Need::Process,
        Some(document)
            if has(document.text(), b"$(") || has(document.text(), b"`") =>
        {
            Need::Substitution
        }
        Some(_) => Need::Nothing,
        None => need_of_parts(&redirect.word.parts),
    }
}

/// Nothing may reach the captured output by its descriptor or by a file name,
/// and no descriptor may outlive its command.
pub fn need_of_redirects(redirects: &[Redirect]) -> Need {
    use RedirectOperator::*;
    let mut is_captured = true;
    most(redirects, |redirect| {
        let literal =
            redirect.word.literal().filter(|_| redirect.word.is_plain);
        let need = match redirect.operator {
            _ if redirect.fd().is_none() => Need::Process,
            HereDocument | HereDocumentWithoutTabs | HereString => {
                Need::Nothing
            }
            CopyInput | CopyOutput => {
                process_if(!literal.is_some_and(|word| {
                    word == b"-"
                        || number::parse_digits::<i32>(word)
                            .is_some_and(|source| source != 1 || !is_captured)
                }))
            }
            _ if literal == Some(b"/dev/null") => Need::Nothing,
            // It may be a named pipe.
            Read => Need::Time,
            _ => Need::Process,
        };
        is_captured &= redirect.fd() != Some(1);
        need.max(need_of_target(redirect))
    })
}

pub fn need_of_condition(condition: &Condition) -> Need {
    match condition {
        Condition::Unary(_, operand) => need_of_parts(operand),
        Condition::Binary { left, right, .. } => {
            need_of_parts(left).max(need_of_parts(&right.parts))
        }
        Condition::Not(inner) | Condition::Parenthesized(inner) => {
            need_of_condition(inner)
        }
        Condition::All(terms) | Condition::Any(terms) => {
            most(terms, need_of_condition)
        }
    }
}
