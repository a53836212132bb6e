//! Arbitrary text comes back unchanged, whichever way it travels.

use super::{run_both_ways, sandbox_with};
use crate::support::language::success;

const FRAGMENTS: [&str; 49] = [
    "'",
    "\"",
    "\\",
    "\n",
    "\r",
    "\t",
    " ",
    "*",
    "?",
    "[a-z]",
    "]",
    "@",
    "-",
    "-n",
    "--",
    "~",
    "#",
    "!",
    ";",
    "&",
    "|",
    ">",
    "<",
    "(",
    ")",
    "{a,b}",
    "}",
    "=",
    "%s",
    "$",
    "$HOME",
    "${x}",
    "$(touch ran)",
    "`touch ran`",
    "a[$(touch ran)]",
    "$((1/0))",
    "(a b)",
    "[0]=",
    "\\n",
    "\x01",
    "\x7f",
    "\x1b",
    "\x1f",
    "é",
    "😀",
    "0",
    "k",
    "/",
    ".",
];

/// Shows each of `texts` once for every `show`.
const PROGRAM: &str = r#"
define show(text: String) = ! printf "<%s>\n" ${text}
define same(text: String) = return text
define wrap(text: String) = return {text, text}
define index(text: String) = return {text: text}
define assign(target: String, text: String) = target = text
define relay(text: String) =
  define local = ""
  assign local (text)
  return same (local + "")
define spelled(text: String, length: Int) =
  define copy = ""
  define at = 0
  for at < length:
    copy = copy + "${text[at]}"
    text[at] = text[at]
    at = at + 1
  return copy
define seen: Map String String = {}
export define EXPORTED = ""
define line = ""
for text in texts:
  show text
  show (relay text)
  show (wrap text + {})[1]
  show ({"other": ""} + index text)[text]
  seen[text] = text
  show (spelled text lengths[text])
  show (text * 1)
  show (join (split text "") "")
  show (join (split text "k") "k")
  show (join (split text "é") "é")
  if text != "": show (join (split text text) text)
  else: show text
  show (join (lines (text + "\n")) "\n")
  show (keys (without (index text + index (text + "x")) (text + "x")))[0]
  switch text
  case text + "x": ()
  case (text): if {text} == {same text} and text <= text: show text
  assign EXPORTED text
  ! sh -c "printf '<%s>\\n' \"$EXPORTED\""
  ! sh -c "printf '<%s>\\n' \"$1\"" sh ${text}
  ! echo ${! printf "<%s>" ${text}, redirect to here} | ! cat
  ! printf "<%s>\\0" ${text} | ! read -r -d "" line
  ! printf "%s\n" ${line}
define copy = seen
for text in texts: show copy[text]
"#;
const SHOWINGS_IN_LOOP: usize = 17;

/// SplitMix64, so that a failure repeats.
struct Random(u64);

impl Random {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed ^ mixed >> 31) as usize % limit
    }

    fn text(&mut self) -> String {
        let count = self.below(7);
        (0..count)
            .map(|_| FRAGMENTS[self.below(FRAGMENTS.len())])
            .collect()
    }
}

fn literal(text: &str) -> String {
    let escaped = text
        .replace('\\', "\\\\")
        .replace('"', "\\\"")
        .replace('$', "\\$");
    format!("\"{}\"", escaped.replace('\n', "\\n"))
}

fn assert_round_trip(texts: &[String]) {
    let list = |entry: fn(&str) -> String| {
        texts
            .iter()
            .map(|text| entry(text))
            .collect::<Vec<_>>()
            .join(", ")
    };
    let sandbox = sandbox_with(format!(
        "define texts = {{{}}}\ndefine lengths = {{{}}}{PROGRAM}",
        list(literal),
        list(|text| format!("{}: {}", literal(text), text.chars().count())),
    ));
    let shown = |times| {
        texts
            .iter()
            .map(move |text| format!("<{text}>\n").repeat(times))
    };
    let expected: String = shown(SHOWINGS_IN_LOOP).chain(shown(1)).collect();
    assert_eq!(run_both_ways(&sandbox, ""), success(&expected), "{texts:?}");
    assert!(!sandbox.path().join("ran").exists());
}

#[test]
fn each_fragment_comes_back() {
    assert_round_trip(&FRAGMENTS.map(str::to_owned));
}

#[test]
fn random_text_comes_back() {
    for seed in 0..12 {
        let mut random = Random(seed);
        assert_round_trip(&[(); 25].map(|()| random.text()));
    }
}
