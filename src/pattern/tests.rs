use super::{Greed, Options, Pattern, has_wildcards};

fn compile(text: &str) -> Pattern {
    Pattern::new(
        text.as_bytes(),
        Options {
            extglob: true,
            ..Options::default()
        },
    )
}

#[test]
fn whole_matches() {
    let table = [
        ("", "", true),
        ("*", "", true),
        ("a*a", "a", false),
        ("a?c*", "abcd", true),
        ("\\*", "a", false),
        ("[]a]", "]", true),
        ("[!a-c]", "b", false),
        ("[a-]", "-", true),
        ("[[:digit:]x]", "7", true),
        ("[a", "[a", true),
        ("@(a|b*)c", "bxc", true),
        ("+(ab)", "ababa", false),
        ("!(*.c)", "x.h", true),
        ("*(a|)b", "aab", true),
    ];
    for (pattern, text, expected) in table {
        assert_eq!(
            compile(pattern).matches(text.as_bytes()),
            expected,
            "{pattern} on {text}"
        );
    }
}

#[test]
fn prefixes_suffixes_and_searches() {
    let text = b"a/b/c.tar.gz";
    for (slash, dot) in [("*/", ".*"), ("@(*/)", "@(.*)")] {
        assert_eq!(compile(slash).prefix(text, Greed::Shortest), Some(2));
        assert_eq!(compile(slash).prefix(text, Greed::Longest), Some(4));
        assert_eq!(compile(dot).suffix(text, Greed::Shortest), Some(9));
        assert_eq!(compile(dot).suffix(text, Greed::Longest), Some(5));
        assert_eq!(compile(dot).find(text), Some(5..12));
    }
}

#[test]
fn many_stars_do_not_backtrack() {
    let text = vec![b'a'; 100_000];
    assert!(!compile("*a*a*a*a*a*a*b*").matches(&text));
    assert!(!compile("*(a|aa)b").matches(&text));
}

#[test]
fn a_leading_dot_needs_a_literal() {
    assert!(!compile("*").matches_hidden(b".a"));
    assert!(!compile("!(b)").matches_hidden(b".a"));
    assert!(compile("@(.a|b)").matches_hidden(b".a"));
}

#[test]
fn wildcards_are_recognised() {
    assert!(has_wildcards(b"a[b]", false));
    assert!(!has_wildcards(b"[", false));
    assert!(!has_wildcards(b"a\\*", false));
}

/// Every short pattern on every short text.
#[test]
fn agrees_with_the_glob_crate() {
    fn sequences(pieces: &[&str], length: usize) -> Vec<String> {
        let mut all = vec![String::new()];
        for _ in 0..length {
            let longer = all.iter().flat_map(|start| {
                pieces.iter().map(move |piece| format!("{start}{piece}"))
            });
            all = longer.chain([String::new()]).collect();
        }
        all
    }
    let texts = sequences(&["a", "b", "c"], 4);
    for source in sequences(&["a", "b", "*", "?", "[ab]", "[!a]", "[b-c]"], 4) {
        if source.contains("**") {
            continue;
        }
        let (ours, theirs) =
            (compile(&source), glob::Pattern::new(&source).unwrap());
        for text in &texts {
            assert_eq!(
                ours.matches(text.as_bytes()),
                theirs.matches(text),
                "{source} on {text}"
            );
        }
    }
}
