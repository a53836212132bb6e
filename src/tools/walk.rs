//! Finding the commands inside a command, and those of a whole file.

use std::rc::Rc;

use crate::source::{FileLines, Lines, Origin, Source, TextLines};
use crate::syntax::ast::{
    Command, CommandKind, Condition, List, Node, Operation, Parameter, Part,
    PartKind, Subscript, Word,
};
use crate::syntax::{self, Input, Settings};
use crate::sys::{fs, stack};

type Visit<'a> = &'a mut dyn FnMut(&[Node]);

/// The text of a script in a regular file, as the parser gets it.
pub fn text_of_file(path: &[u8]) -> Option<Vec<u8>> {
    fs::status(path).ok().filter(fs::Status::is_regular)?;
    let mut lines = FileLines::whole(fs::read_file(path).ok()?);
    let mut text = Vec::new();
    loop {
        let length = text.len();
        lines.read_line(&mut text).ok()?;
        if text.len() == length {
            return Some(text);
        }
    }
}

/// A script's commands up to its first syntax error, read without aliases.
pub fn commands_of(text: &[u8]) -> List {
    let mut lines = TextLines(text);
    let mut input = Input::new(Source::new(Rc::default(), Origin::Script, 1));
    let settings = Settings {
        extglob: true,
        ..Settings::default()
    };
    let next = || syntax::parse_next(&mut input, &mut lines, &settings).ok()?;
    std::iter::from_fn(next).flatten().collect()
}

/// Visits each list of commands that is part of a compound command.
pub fn bodies(command: &Command, visit: Visit) {
    use std::slice::from_ref;
    match &command.kind {
        CommandKind::Simple(_)
        | CommandKind::Arithmetic(_)
        | CommandKind::Conditional(_) => {}
        CommandKind::Pipeline(pipeline) => visit(&pipeline.stages),
        CommandKind::AndOr(first, rest) => {
            visit(from_ref(first));
            rest.iter().for_each(|(_, node)| visit(from_ref(node)));
        }
        CommandKind::Background(node) => visit(from_ref(node)),
        CommandKind::Group(list) => visit(list),
        CommandKind::Subshell(body) => visit(&body.commands),
        CommandKind::If(command) => {
            for (condition, body) in &command.branches {
                visit(condition);
                visit(body);
            }
            command.otherwise.iter().for_each(|body| visit(body));
        }
        CommandKind::Loop(command) => {
            visit(&command.condition);
            visit(&command.body);
        }
        CommandKind::For(each) | CommandKind::Select(each) => visit(&each.body),
        CommandKind::ArithmeticFor(command) => visit(&command.body),
        CommandKind::Case(case) => {
            case.arms.iter().for_each(|arm| visit(&arm.body))
        }
        CommandKind::Function(function) => visit(from_ref(&function.body)),
        CommandKind::Coprocess(coprocess) => visit(from_ref(&coprocess.body)),
    }
}

/// Visits the commands of each `$(…)` and `<(…)` in a command's own words.
/// Backquotes and here-documents are left out: they are parsed when they run.
pub fn substitutions(command: &Command, visit: Visit) {
    match &command.kind {
        CommandKind::Simple(simple) => {
            for assignment in &simple.assignments {
                if let Some(subscript) = &assignment.subscript {
                    in_parts(&subscript.parts, visit);
                }
                in_parts(&assignment.value, visit);
            }
            in_words(&simple.words, visit);
        }
        CommandKind::For(each) | CommandKind::Select(each) => {
            in_words(each.words.as_deref().unwrap_or_default(), visit)
        }
        CommandKind::ArithmeticFor(command) => {
            for expression in [&command.start, &command.test, &command.step] {
                in_parts(&expression.parts, visit);
            }
        }
        CommandKind::Case(case) => {
            in_parts(&case.subject.parts, visit);
            for pattern in case.arms.iter().flat_map(|arm| &arm.patterns) {
                in_parts(&pattern.parts, visit);
            }
        }
        CommandKind::Arithmetic(expression) => {
            in_parts(&expression.parts, visit)
        }
        CommandKind::Conditional(condition) => in_condition(condition, visit),
        _ => {}
    }
    for redirect in command.redirects.iter().filter(|it| it.document.is_none())
    {
        in_parts(&redirect.word.parts, visit);
    }
}

fn in_words(words: &[Word], visit: Visit) {
    for word in words.iter().filter(|word| !word.is_plain) {
        in_parts(&word.parts, visit);
    }
}

fn in_condition(condition: &Condition, visit: Visit) {
    stack::with_room(|| match condition {
        Condition::Unary(_, parts) => in_parts(parts, visit),
        Condition::Binary { left, right, .. } => {
            in_parts(left, visit);
            in_parts(&right.parts, visit);
        }
        Condition::Not(inner) | Condition::Parenthesized(inner) => {
            in_condition(inner, visit)
        }
        Condition::All(all) | Condition::Any(all) => {
            all.iter().for_each(|inner| in_condition(inner, visit))
        }
    })
}

fn in_parts(parts: &[Part], visit: Visit) {
    for part in parts {
        match &part.kind {
            PartKind::Command(body)
            | PartKind::Funsub { body, .. }
            | PartKind::Process { body, .. } => visit(&body.commands),
            PartKind::DoubleQuoted(inner) => in_parts(inner, visit),
            PartKind::Parameter(parameter) => {
                stack::with_room(|| in_parameter(parameter, visit))
            }
            PartKind::Arithmetic(expression) => {
                stack::with_room(|| in_parts(&expression.parts, visit))
            }
            PartKind::Array(elements) => {
                for element in elements.iter() {
                    if let Some(key) = &element.key {
                        in_parts(&key.parts, visit);
                    }
                    in_parts(&element.value.parts, visit);
                }
            }
            _ => {}
        }
    }
}

fn in_parameter(parameter: &Parameter, visit: Visit) {
    if let Some(Subscript::Index(index)) = &parameter.subscript {
        in_parts(&index.parts, visit);
    }
    match &parameter.operation {
        Operation::Test { word, .. } => in_parts(word, visit),
        Operation::Remove { pattern, .. }
        | Operation::ChangeCase { pattern, .. } => {
            in_parts(&pattern.parts, visit)
        }
        Operation::Replace {
            pattern,
            replacement,
            ..
        } => {
            in_parts(&pattern.parts, visit);
            in_parts(replacement.as_deref().unwrap_or_default(), visit);
        }
        Operation::Slice { offset, length } => {
            for bound in [offset].into_iter().chain(length) {
                in_parts(&bound.parts, visit);
            }
        }
        _ => {}
    }
}
