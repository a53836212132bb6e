//! Expanded text that remembers which of it a substitution put there. That
//! part is inert: it is never trimmed off, and never syntax, markup or a link.

use super::error::Problem;
use super::text::{INERT, LONGEST, is_blank};

#[derive(Debug, Default)]
pub struct OpenText {
    text: String,
    /// `text` with `INERT` for each inert byte, so offsets hold in both.
    written: String,
    inert_count: usize,
}

impl OpenText {
    pub fn push(&mut self, character: char) {
        self.text.push(character);
        self.written.push(character);
    }

    pub fn push_inert(&mut self, result: &str) -> Result<(), Problem> {
        self.count_inert(result.chars().count())?;
        self.text.push_str(result);
        self.written
            .extend(std::iter::repeat_n(INERT, result.len()));
        Ok(())
    }

    pub fn append(&mut self, other: &Self) -> Result<(), Problem> {
        self.count_inert(other.inert_count)?;
        self.text.push_str(&other.text);
        self.written.push_str(&other.written);
        Ok(())
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where to look for syntax.
    pub fn written(&self) -> &str {
        &self.written
    }

    pub fn into_string(self) -> String {
        self.text
    }

    pub fn trimmed(mut self) -> Self {
        let end = self.written.trim_end_matches(is_blank).len();
        let start =
            end - self.written[..end].trim_start_matches(is_blank).len();
        if end - start < self.text.len() {
            for text in [&mut self.text, &mut self.written] {
                text.truncate(end);
                text.drain(..start);
            }
        }
        self
    }

    /// Fails as soon as the text is sure to be too long, which bounds the
    /// memory that one line can take.
    fn count_inert(&mut self, count: usize) -> Result<(), Problem> {
        self.inert_count += count;
        match self.inert_count {
            ..=LONGEST => Ok(()),
            _ => Err(Problem::TooLong),
        }
    }
}
