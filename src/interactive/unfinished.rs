//! Whether Enter ends a command, or only one of its lines.

use crate::env::Env;
use crate::source::{Lines, ReadError, TextLines};
use crate::syntax::{self, Input, Settings};
use crate::text::join;

struct Typed<'a> {
    rest: TextLines<'a>,
    has_run_out: bool,
}

impl Lines for Typed<'_> {
    fn read_line(&mut self, out: &mut Vec<u8>) -> Result<(), ReadError> {
        self.has_run_out |= self.rest.0.is_empty();
        self.rest.read_line(out)
    }
}

/// Whether the parser would ask for another line. After a syntax error it
/// would not: the command is entered, and the error reported.
pub fn is_unfinished(env: &Env, text: &[u8]) -> bool {
    let text = join!(text, "\n");
    let mut lines = Typed {
        rest: TextLines(&text),
        has_run_out: false,
    };
    let settings = Settings {
        verbose: None,
        ..env.syntax_settings()
    };
    let mut input = Input::new(env.text_source("prompt"));
    while !(lines.rest.0.is_empty() && input.is_drained())
        && let Ok(Some(_)) =
            syntax::parse_next(&mut input, &mut lines, &settings)
    {}
    lines.has_run_out
}
