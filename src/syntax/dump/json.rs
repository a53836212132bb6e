//! Writes a syntax tree as JSON without building it first, since a tree of
//! JSON values as deep as a long sum could not even be dropped.

use std::fmt::Display;
use std::io::Write;

use crate::source::LineColumn;
use crate::sys::stack;

#[derive(Default)]
pub struct Json {
    text: Vec<u8>,
    needs_comma: bool,
}

impl Json {
    /// The document of a program, with what `write` makes of each line.
    pub fn of_lines<T>(
        language: &str,
        lines: impl IntoIterator<Item = T>,
        write: impl FnMut(&mut Self, T),
    ) -> Self {
        Self::document(language, |json| json.key("Lines").array(lines, write))
    }

    /// An object with `Language`, and then `fields`.
    pub fn document(language: &str, fields: impl FnOnce(&mut Self)) -> Self {
        let mut json = Self::default();
        json.enclose(*b"{}", |json| {
            json.key("Language").string(language);
            fields(json);
        });
        json.text.push(b'\n');
        json
    }

    pub fn text(&self) -> &[u8] {
        &self.text
    }

    /// An object with `Type` and `Location`, and then `fields`.
    pub fn node(
        &mut self,
        kind: &str,
        [first, last]: [LineColumn; 2],
        fields: impl FnOnce(&mut Self),
    ) {
        self.enclose(*b"{}", |json| {
            json.key("Type").string(kind);
            json.key("Location")
                .bare(format_args!("\"{first}-{last}\""));
            stack::with_room(|| fields(json));
        });
    }

    pub fn object(&mut self, fields: impl FnOnce(&mut Self)) {
        self.enclose(*b"{}", |json| stack::with_room(|| fields(json)));
    }

    pub fn array<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T),
    ) {
        self.enclose(*b"[]", |json| {
            for item in items {
                json.separate();
                json.text.push(b'\n');
                write(json, item);
            }
        });
    }

    pub fn key(&mut self, name: &str) -> &mut Self {
        self.separate();
        self.string(name);
        self.text.push(b':');
        self.needs_comma = false;
        self
    }

    pub fn string(&mut self, text: &str) {
        // Writing to memory cannot fail.
        let _ = serde_json::to_writer(&mut self.text, text);
        self.needs_comma = true;
    }

    /// A value that prints as JSON already: a number, or `null`.
    pub fn bare(&mut self, value: impl Display) {
        let _ = write!(self.text, "{value}");
        self.needs_comma = true;
    }

    fn separate(&mut self) {
        if std::mem::take(&mut self.needs_comma) {
            self.text.push(b',');
        }
    }

    fn enclose(&mut self, brackets: [u8; 2], inside: impl FnOnce(&mut Self)) {
        self.text.push(brackets[0]);
        inside(self);
        self.text.push(brackets[1]);
        self.needs_comma = true;
    }
}
