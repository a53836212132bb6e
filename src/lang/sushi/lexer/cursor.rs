//! Characters with their places, and without continued line ends.

use crate::lang::sushi::span::Point;

#[derive(Clone)]
pub struct Cursor<'a> {
    rest: &'a str,
    place: Point,
    /// Where the character last taken was.
    pub last: Point,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            rest: text,
            place: Point::START,
            last: Point::START,
        }
    }

    /// Where the next character is.
    pub fn place(&mut self) -> Point {
        self.peek();
        self.place
    }

    pub fn peek(&mut self) -> Option<char> {
        while self.skip_continuation() {
            while matches!(self.peek_raw(), Some(' ' | '\t')) {
                self.skip_raw();
            }
        }
        self.peek_raw()
    }

    pub fn peek_second(&self) -> Option<char> {
        let mut ahead = self.clone();
        ahead.take();
        ahead.peek()
    }

    pub fn take(&mut self) -> Option<char> {
        self.peek();
        self.take_raw()
    }

    pub fn take_if(
        &mut self,
        is_wanted: impl Fn(char) -> bool,
    ) -> Option<char> {
        self.peek().filter(|&next| is_wanted(next))?;
        self.take_raw()
    }

    pub fn eat(&mut self, wanted: char) -> bool {
        self.take_if(|next| next == wanted).is_some()
    }

    /// Takes the next character even if it is a `\` that ends the line.
    pub fn take_raw(&mut self) -> Option<char> {
        self.last = self.place;
        self.skip_raw()
    }

    pub fn peek_raw(&self) -> Option<char> {
        self.rest.chars().next()
    }

    fn skip_raw(&mut self) -> Option<char> {
        let character = self.peek_raw()?;
        self.rest = &self.rest[character.len_utf8()..];
        self.place = self.place.after(character);
        Some(character)
    }

    /// Skips a `\` that ends a line, with the line break.
    pub fn skip_continuation(&mut self) -> bool {
        let is_there =
            matches!(self.rest.as_bytes(), [b'\\'] | [b'\\', b'\n', ..]);
        if is_there {
            self.skip_raw();
            self.skip_raw();
        }
        is_there
    }

    pub fn skip_to_line_end(&mut self) {
        while self.peek_raw().is_some_and(|next| next != '\n') {
            self.skip_raw();
        }
    }
}
