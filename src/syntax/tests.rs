use std::rc::Rc;

use super::ast::{CommandKind, List, PartKind};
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
