//! Printing a tree back as source, laid out as bash does it.
//!
//! Takes a command or a word, and gives bytes. Start at [`command()`].

mod command;
mod word;

use std::rc::Rc;

use super::ast::{
    ArrayElement, Assignment, Command, CommandKind, Function, Heredoc, Node,
    Parameter, Part,
};
use crate::text::append;

#[derive(Default)]
struct Printer {
    out: Vec<u8>,
    indent: usize,
    /// In a function each command has a line of its own.
    is_in_function: bool,
    /// Exported functions are indented by one space, however deep.
    is_compact: bool,
    /// In a substitution, commands that had lines of their own keep them.
    keeps_newlines: bool,
    /// After a here-document bash leaves out the next `;` that ends a line.
    follows_heredoc: bool,
    /// Here-documents whose text is due after the next newline.
    documents: Vec<Rc<Heredoc>>,
}

fn printed(print: impl FnOnce(&mut Printer)) -> Vec<u8> {
    let mut printer = Printer::default();
    print(&mut printer);
    printer.flush_documents();
    printer.out
}

pub fn parts(parts: &[Part]) -> Vec<u8> {
    printed(|printer| printer.parts(parts))
}

/// The name in a parameter, with its subscript.
pub fn parameter_name(parameter: &Parameter) -> Vec<u8> {
    printed(|printer| printer.parameter_name(parameter))
}

pub fn assignment(assignment: &Assignment) -> Vec<u8> {
    printed(|printer| printer.assignment(assignment))
}

pub fn array_element(element: &ArrayElement) -> Vec<u8> {
    printed(|printer| printer.array_element(element))
}

pub fn command(command: &Command) -> Vec<u8> {
    printed(|printer| printer.command(command))
}

/// What `$BASH_COMMAND` and `set -x` show: of a loop or `case`, only its head.
pub fn heading(command: &Command) -> Vec<u8> {
    printed(|printer| match &command.kind {
        CommandKind::For(each) => printer.for_heading("for", each),
        CommandKind::Select(each) => printer.for_heading("select", each),
        CommandKind::Case(case) => printer.case_heading(case),
        _ => printer.command(command),
    })
}

/// As `declare -f` shows it.
pub fn function(function: &Function) -> Vec<u8> {
    printed(|printer| {
        // Without the keyword it would read as an assignment.
        let is_assignment = crate::text::split_once(&function.name, b'=')
            .is_some_and(|split| crate::text::is_name(split.0));
        printer.text(if is_assignment { "function " } else { "" });
        printer.function(function);
    })
}

/// A line's commands, as `--pretty-print` shows them.
pub fn line(commands: &[Node]) -> Vec<u8> {
    match commands {
        [only] if let CommandKind::Function(defined) = &only.kind => {
            function(defined)
        }
        _ => printed(|printer| printer.list(commands)),
    }
}

/// The value of the variable that carries a function to a child shell.
pub fn exported_function(function: &Function) -> Vec<u8> {
    printed(|printer| {
        printer.is_compact = true;
        printer.text("() ");
        printer.function_body(&function.body);
    })
}

impl Printer {
    fn text(&mut self, text: &str) {
        append!(&mut self.out, text);
    }

    fn separated<T>(
        &mut self,
        items: &[T],
        separator: &str,
        print: impl Fn(&mut Self, &T),
    ) {
        for (index, item) in items.iter().enumerate() {
            self.text(if index > 0 { separator } else { "" });
            print(self, item);
        }
    }

    /// Ends the line if here-documents wait for that, and says whether any did.
    fn flush_documents(&mut self) -> bool {
        let documents = std::mem::take(&mut self.documents);
        for (index, document) in documents.iter().enumerate() {
            append!(
                &mut self.out,
                if index == 0 { "\n" } else { "" },
                document.text(),
                document.delimiter,
                "\n"
            );
        }
        self.follows_heredoc |= !documents.is_empty();
        !documents.is_empty()
    }

    fn indentation(&mut self) {
        let width = if self.is_compact {
            self.indent.min(1)
        } else {
            self.indent * 4
        };
        self.out.resize(self.out.len() + width, b' ');
    }

    /// Starts a new line with `text`.
    fn line(&mut self, text: &str) {
        self.flush_documents();
        self.text("\n");
        self.indentation();
        self.text(text);
    }
}
