//! Stage 7: a line that starts with `:` is a label.

use super::tree::{Content, Line, Node, after_blanks, text_of};
use crate::lang::urql::error::{Error, Problem};
use crate::lang::urql::text::is_blank;

pub fn recognise(line: &mut Line) -> Result<(), Error> {
    let (colon, name) = match after_blanks(line.characters) {
        [first, rest @ ..] if first.value == ':' => (first, text_of(rest)),
        _ => return Ok(()),
    };
    if line.has_substitution() {
        return Err(Problem::SubstitutionInLabel.at(colon.place));
    }
    match name.trim_matches(is_blank) {
        "" => return Err(Problem::EmptyLabel.at(colon.place)),
        name => line.content = Content::Label(name.to_owned()),
    }
    Ok(())
}

impl Line<'_> {
    pub fn has_substitution(&self) -> bool {
        matches!(&self.content, Content::Code(nodes) if !matches!(**nodes, [Node::Text(_)]))
    }
}
