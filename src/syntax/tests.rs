use std::rc::Rc;

use super::ast::{CommandKind, FunctionBody, List, PartKind};
use super::{Input, Name, Problem, Result, Settings, parse_all, print};
use crate::source::{Origin, Source};

fn parse_with(text: &str, settings: &Settings) -> Result<List> {
    parse_all(
        text.as_bytes(),
        Input::new(Source::new(Rc::from(&b"test"[..]), Origin::Script, 1)),
        settings,
    )
}

fn reprint(text: &str, settings: &Settings) -> String {
    let commands: Vec<_> = parse_with(text, settings)
        .unwrap()
        .iter()
        .map(|command| print::command(command))
        .collect();
    String::from_utf8(commands.join(&b'\n')).unwrap()
}

#[test]
fn a_word_is_split_into_parts() {
    let text = r#"~/a\ 'b'"c$d"${e}`f`$(g)$((1))"#;
    let list = parse_with(text, &Settings::default()).unwrap();
    let CommandKind::Simple(simple) = &list[0].kind else {
        panic!("not a simple command")
    };
    let parts = &simple.words[0].parts;
    let written: Vec<_> =
        parts.iter().map(|part| &text[part.span.range()]).collect();
    assert_eq!(
        written.join("|"),
        r#"~|/a|\ |'b'|"c$d"|${e}|`f`|$(g)|$((1))"#
    );
    assert!(matches!(
        Vec::from_iter(parts.iter().map(|part| &part.kind))[..],
        [
            PartKind::Tilde(_),
            PartKind::Literal(_),
            PartKind::Escaped(_),
            PartKind::SingleQuoted(_),
            PartKind::DoubleQuoted(_),
            PartKind::Variable { .. },
            PartKind::Backquoted(_),
            PartKind::Command(_),
            PartKind::Arithmetic(_)
        ]
    ));
}

#[test]
fn tokens_end_where_the_state_says() {
    let table = [
        ("a;b&c|d", "a\nb &\nc | d"),
        ("ec\\\nho 2>f a2>g #c", "echo a2 2> f > g"),
        ("a[1 + 2]=x b=(1 [2]=y)", "a[1 + 2]=x b=(1 [2]=y)"),
        (
            "echo $(case x in x) y;; esac)",
            "echo $(case x in \n    x)\n        y\n    ;;\nesac)",
        ),
        ("((a); (b))", "( ( a ); ( b ) )"),
        (
            "echo \"${x:-'}'}\" ${x//\\//y} ${x:a?1:2:3}",
            "echo \"${x:-'}'}\" ${x//\\//y} ${x:a?1:2:3}",
        ),
        ("[[ a =~ (b c)|d && 1<2 ]]", "[[ a =~ (b c)|d && 1 < 2 ]]"),
        ("cat <<-E\n\tx\n\tE\n", "cat <<-E\nx\nE\n"),
    ];
    for (text, expected) in table {
        assert_eq!(reprint(text, &Settings::default()), expected);
    }
}

#[test]
fn aliases_expand_once_and_chain_after_a_blank() {
    let aliases = [("ls", "ls -l"), ("sudo", "sudo ")]
        .map(|(name, value)| (name.into(), value.into()));
    let settings = Settings {
        aliases: Some(Rc::new(aliases.into())),
        ..Settings::default()
    };
    assert_eq!(
        reprint("sudo ls ls; 'ls'", &settings),
        "sudo ls -l ls\n'ls'"
    );
}

#[test]
fn errors_have_a_kind_and_a_line() {
    let table = [
        ("a\n\"b\nc", Problem::Unclosed(b'"'), 2),
        ("if a; then\nb\n", Problem::UnexpectedEnd, 3),
        ("a\nfi", Problem::UnexpectedToken(b"fi".to_vec()), 2),
        ("a >", Problem::UnexpectedToken(b"newline".to_vec()), 1),
    ];
    for (text, problem, line) in table {
        let error = parse_with(text, &Settings::default()).unwrap_err();
        assert_eq!(
            (error.problem, error.position.line),
            (problem, line),
            "{text}"
        );
    }
}

#[test]
fn unused_names_give_their_numbers_back() {
    let kept = Name::new("kept");
    let highest = (0..100_000)
        .map(|number| Name::new(format!("v{number}")).index())
        .max();
    assert!(highest < Some(2048));
    assert_eq!(Name::new("kept"), kept);
}

/// The trees of the functions that a script defines, as `Debug` shows them.
fn function_trees(text: &[u8], origin: Origin) -> Vec<(bool, String)> {
    let input = Input::new(Source::new([].into(), origin, 1));
    let commands = parse_all(text, input, &Settings::default());
    let trees = commands.iter().flatten().filter_map(|command| {
        let CommandKind::Function(function) = &command.kind else {
            return None;
        };
        let is_deferred = matches!(function.body, FunctionBody::Deferred(_));
        let tree = format!("{:?}", function.body);
        // The source of a nested function differs in its origin.
        Some((is_deferred, tree.replace("origin: Script", "origin: Stdin")))
    });
    trees.collect()
}

#[test]
fn a_body_that_is_parsed_again_is_the_same() {
    let mut scripts = Vec::from([
        "f() { a <<A; }\nb\nA\ng() { c; } <<B\nd\nB\n",
        "a <<A; f() {\nb\nA\nc; }\ng()\n{\nd <<-B\n\te\n\tB\n} 2>&1 >f\n",
        "f() ((1)); g() [[ a ]]; h() ((a); (b)); i() { `a` \\\n $(b\n); }\\\n;",
    ].map(String::from));
    let cases = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases/*.txt");
    for path in glob::glob(cases).unwrap() {
        let file = std::fs::read_to_string(path.unwrap()).unwrap();
        scripts.extend(file.split("\n---- ").map(|piece| {
            piece
                .rsplit("####")
                .next()
                .unwrap()
                .to_owned()
                .replacen(' ', "#", 1)
        }));
    }
    let mut deferred = 0;
    for script in scripts {
        let kept = function_trees(script.as_bytes(), Origin::Stdin);
        let found = function_trees(script.as_bytes(), Origin::Script);
        for (kept, found) in kept.into_iter().zip(found) {
            assert_eq!(kept, (false, found.1), "{script}");
            deferred += usize::from(found.0);
        }
    }
    assert!(deferred >= 5, "{deferred}");
}
