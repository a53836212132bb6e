//! The four parsers, and whatever walks their trees. Nothing is run.

use std::rc::Rc;

use crate::lang::{self, Language, Mode, Reply, Request};
use crate::source::{Origin, Script, Source};
use crate::syntax::ast::List;
use crate::syntax::{self, Aliases, Settings, SyntaxError, print};

fn serve(language: Language, mode: Mode, input: &[u8]) -> Reply {
    let request = Request {
        program: b"fuzz",
        script: Script::Text(input),
        mode,
    };
    lang::serve(language, &request)
}

fn parse(text: &[u8], settings: &Settings) -> Result<List, Box<SyntaxError>> {
    let source = Source::new(b"fuzz"[..].into(), Origin::Script, 1);
    syntax::parse_all(text, source, settings)
}

pub(super) fn shell(input: &[u8]) {
    serve(Language::Shell, Mode::Dump, input);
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
    serve(Language::Sushi, Mode::Dump, input);
    // In this mode the translation is handed back, not run.
    if let Reply::Translated(code) = serve(Language::Sushi, Mode::Run, input) {
        let parsed = parse(&code, &Settings::default());
        assert!(parsed.is_ok(), "the translation is not shell: {parsed:?}");
        serve(Language::Sushi, Mode::EmitBash, input);
    }
}

pub(super) fn check_and_dump(language: Language, input: &[u8]) {
    serve(language, Mode::Check, input);
    serve(language, Mode::Dump, input);
}
