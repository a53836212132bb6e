//! Here-documents: queued at `<<`, and filled at the next newline.

use std::rc::Rc;

use super::state::State;
use super::{Lexer, Role};
use crate::source::SourceMap;
use crate::syntax::ast::{
    Heredoc, Joining, Operation, Part, PartKind, Subject, Subscript, Word,
};
use crate::syntax::{Result, Warning, print};
use crate::sys::{bytes, stack};

/// A delimiter loses its quotes and is not expanded.
fn push_unquoted(parts: &[Part], out: &mut Vec<u8>) {
    for part in parts {
        match &part.kind {
            PartKind::Escaped(text) | PartKind::SingleQuoted(text) => {
                out.extend_from_slice(text)
            }
            PartKind::DoubleQuoted(inner) => push_unquoted(inner, out),
            _ => out.extend(print::parts(std::slice::from_ref(part))),
        }
    }
}

/// In a here-document bash joins `$*`, and most of what is made of `${a[*]}`,
/// by spaces, whatever IFS is.
fn join_by_spaces(parts: &mut [Part]) {
    use Operation::{Keys, Remove, Slice, Test, Transform, Value};
    for part in parts {
        let parameter = match &mut part.kind {
            PartKind::DoubleQuoted(inner) => {
                join_by_spaces(inner);
                continue;
            }
            PartKind::Parameter(parameter) => &mut **parameter,
            _ => continue,
        };
        match (
            &mut parameter.subject,
            &mut parameter.subscript,
            &parameter.operation,
        ) {
            (
                Subject::Arguments(joining),
                _,
                Value
                | Test { .. }
                | Slice { .. }
                | Remove { .. }
                | Transform(_),
            )
            | (
                _,
                Some(Subscript::All(joining)),
                Keys | Slice { .. } | Remove { .. } | Transform(_),
            ) => *joining = Joining::Separate,
            _ => {}
        }
        if let Test { word, .. } = &mut parameter.operation {
            stack::with_room(|| join_by_spaces(word));
        }
    }
}

impl Lexer<'_> {
    pub fn queue_here_document(
        &mut self,
        word: &Word,
        strips_tabs: bool,
    ) -> Rc<Heredoc> {
        let mut delimiter = Vec::new();
        push_unquoted(&word.parts, &mut delimiter);
        let is_quote = |part: &Part| {
            matches!(
                part.kind,
                PartKind::Escaped(_)
                    | PartKind::SingleQuoted(_)
                    | PartKind::DoubleQuoted(_)
            )
        };
        let document = Rc::new(Heredoc {
            delimiter,
            is_quoted: word.parts.iter().any(is_quote),
            strips_tabs,
            span: word.span,
            body: Default::default(),
            parts: Default::default(),
        });
        self.unread_documents.push(document.clone());
        document
    }

    #[inline(always)]
    pub(super) fn read_here_documents(&mut self) {
        if !self.unread_documents.is_empty() {
            self.read_queued_documents();
        }
    }

    #[inline(never)]
    fn read_queued_documents(&mut self) {
        for document in std::mem::take(&mut self.unread_documents) {
            let start = self.input.at;
            let text = self.heredoc_text(&document);
            self.note_role(start, Role::Heredoc);
            document.body.get_or_init(|| text);
        }
        self.heredocs_end = self.position().offset;
    }

    fn heredoc_text(&mut self, document: &Heredoc) -> (Vec<u8>, SourceMap) {
        let (mut text, first_line) = (Vec::new(), self.line());
        let mut map = SourceMap::copied_from(self.position().offset);
        while self.peek_raw().is_some() {
            // The delimiter may itself start with a tab.
            while document.strips_tabs
                && self.rest().first() == Some(&b'\t')
                && self.rest().strip_suffix(b"\n") != Some(&document.delimiter)
            {
                self.skip(1);
            }
            // `END)` closes both the document and the substitution around it.
            let after = self
                .rest()
                .strip_prefix(&document.delimiter[..])
                .unwrap_or_default();
            let next = after.iter().find(|byte| !b" \t".contains(byte));
            if next.is_some_and(|&next| self.awaited == Some(next)) {
                self.skip(document.delimiter.len());
                break;
            }
            let start = text.len();
            self.heredoc_line(!document.is_quoted, &mut text, &mut map);
            if text[start..] == document.delimiter {
                text.truncate(start);
                return (text, map);
            }
            text.push(b'\n');
        }
        self.input.warnings.push(Warning::unclosed(
            document,
            first_line,
            self.input.last_line(),
        ));
        (text, map)
    }

    /// Appends a line without its newline.
    fn heredoc_line(
        &mut self,
        joins_lines: bool,
        out: &mut Vec<u8>,
        map: &mut SourceMap,
    ) {
        while self.peek_raw().is_some() {
            map.resume(out.len(), self.position().offset);
            let end = bytes::find(b'\n', self.rest());
            let line = &self.rest()[..end.unwrap_or(self.rest().len())];
            let backslashes =
                line.iter().rev().take_while(|&&byte| byte == b'\\').count();
            out.extend_from_slice(line);
            self.skip(line.len() + usize::from(end.is_some()));
            if !joins_lines || backslashes % 2 == 0 || end.is_none() {
                return;
            }
            out.pop();
        }
    }

    pub fn heredoc_parts(&mut self) -> Result<Vec<Part>> {
        let mut parts = Vec::new();
        // The text starts on the line after its command's.
        self.command_line = Some(self.input.next_line);
        self.input.next_line = self.input.next_line.saturating_add(1);
        self.is_in_heredoc = true;
        self.scan(State::Heredoc, &mut parts)?;
        join_by_spaces(&mut parts);
        Ok(parts)
    }
}
