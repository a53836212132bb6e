//! Running and expanding what the user has typed. All of it happens within
//! [`Shell::aside`].

use crate::env::{Env, Fields, Flow, Opt, Outcome};
use crate::exec::Shell;
use crate::source::{Origin, Source};
use crate::syntax::ast::{CommandKind, List};
use crate::syntax::{self, Input};
use crate::text::join;

fn parse(env: &Env, text: &[u8]) -> Result<List, String> {
    let source =
        Source::new(env.running.source.name.clone(), Origin::Text("debug"), 1);
    syntax::parse_all(text, Input::new(source), &env.syntax_settings()).map_err(
        |error| String::from_utf8_lossy(&error.messages()[0].1).into_owned(),
    )
}

pub fn check_syntax(env: &Env, code: &str) -> Result<(), String> {
    parse(env, code.as_bytes()).map(drop)
}

/// Runs a breakpoint's condition in a subshell, so that it changes nothing. One
/// that could not be run counts as true, after its message.
pub fn holds(shell: &mut Shell, condition: &str) -> bool {
    let is_traced = shell.env.is_on(Opt::Xtrace);
    shell.env.options.set(Opt::Xtrace, false);
    let always_forks = std::mem::take(&mut shell.rt.always_forks);
    let outcome = shell.run_text(&join!("( ", condition, "\n)"), "debug");
    shell.rt.always_forks = always_forks;
    shell.env.options.set(Opt::Xtrace, is_traced);
    outcome != Ok(1)
}

/// The fields of `words`, or `None` after the shell's own message.
pub fn expand(
    shell: &mut Shell,
    words: &str,
) -> Result<Option<Fields>, String> {
    let commands = parse(shell.env, &join!(": ", words))?;
    let simple = match &commands[..] {
        [only]
            if let CommandKind::Simple(simple) = &only.kind
                && only.redirects.is_empty() =>
        {
            simple
        }
        _ => return Err("print takes words; eval runs commands".to_owned()),
    };
    let mut fields = Fields::default();
    let expanded = shell
        .expander()
        .fields(simple.words.get(1..).unwrap_or_default(), &mut fields);
    Ok(expanded.ok().map(|()| fields))
}

/// Of the ways to leave `code`, only `exit` reaches the script.
pub fn run(shell: &mut Shell, code: &str) -> Outcome {
    match shell.run_text(code.as_bytes(), "debug") {
        Err(Flow::Exit(status)) => Err(Flow::Exit(status)),
        outcome => Ok(outcome.unwrap_or_else(Flow::status)),
    }
}
