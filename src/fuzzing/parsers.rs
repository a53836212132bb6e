//! The four parsers, and whatever walks their trees. Nothing is run.

use std::rc::Rc;

use crate::lang::{self, Reply};
use crate::request::{Mode, Request};
use crate::source::{Origin, Script, Source};
use crate::syntax::ast::List;
use crate::syntax::{self, Aliases, Input, Settings, SyntaxError, print};

fn request(mode: Mode, input: &[u8]) -> Request<'_> {
    Request {
        program: b"fuzz",
        script: Script::Text(input),
        mode,
    }
}

fn parse(text: &[u8], settings: &Settings) -> Result<List, Box<SyntaxError>> {
    let source = Source::new(b"fuzz"[..].into(), Origin::Script, 1);
    syntax::parse_all(text, Input::new(source), settings)
}

pub(super) fn shell(input: &[u8]) {
    if let Ok(commands) = parse(input, &Settings::default()) {
        syntax::dump::script(&commands, input);
    }
    let aliases = [("a", "b "), ("b", "a; {"), ("c", "cat <<E\n"), ("d", "'")]
        .map(|(name, value)| (name.into(), value.into()));
    let settings = Settings {
        aliases: Some(Rc::new(Aliases::from(aliases))),
        posix: input.len() % 2 == 1,
        ..Settings::default()
    };
    for command in parse(input, &settings).unwrap_or_default() {
        print::command(&command);
    }
}

pub(super) fn sushi(input: &[u8]) {
    lang::serve_sushi(&request(Mode::Dump, input));
    // In this mode the translation is handed back, not run.
    if let Reply::Translated(code) =
        lang::serve_sushi(&request(Mode::Run, input))
    {
        let parsed = parse(&code, &Settings::default());
        assert!(parsed.is_ok(), "the translation is not shell: {parsed:?}");
        lang::serve_sushi(&request(Mode::EmitBash, input));
    }
}

pub(super) fn check_and_dump<T>(serve: fn(&Request) -> T, input: &[u8]) {
    serve(&request(Mode::Check, input));
    serve(&request(Mode::Dump, input));
}
