//! The long options, `--help` among them. Nothing here runs without one.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::OsStrExt;

use clap::builder::ValueParser;
use clap::{Arg, ArgAction, ArgMatches, Command};

const USAGE: &str = "\
shell [OPTIONS]                    a prompt, or commands from stdin
       shell [OPTIONS] -c SCRIPT [NAME [ARG]...]
       shell [OPTIONS] FILE [ARG]...";

pub(super) const EXAMPLES: &str = "\
bash's options work too: -c -s -i -l -n -r -e -u -x, -o NAME, -O NAME, +x,
--posix, --login, --norc, --noprofile, --rcfile FILE and the rest.
Examples:
  shell -euo pipefail build.sh      shell --profile slow.sh
  shell -c 'echo \"$1\"' name hello   shell --lang basic";

/// bash's own, which it also accepts after one dash.
const BASH_FLAGS: [&str; 10] = [
    "dump-po-strings",
    "dump-strings",
    "login",
    "noediting",
    "noprofile",
    "norc",
    "posix",
    "pretty-print",
    "restricted",
    "verbose",
];
const BASH_FILES: [&str; 2] = ["rcfile", "init-file"];
const OUR_VALUES: [&str; 4] = ["lang", "stdin", "stdout", "stderr"];

/// If `word` is a long option: its name, and whether the next word is its value.
pub fn recognize(word: &[u8]) -> Option<(&[u8], bool)> {
    let is_among = |names: &[&str], name: &[u8]| {
        names.iter().any(|known| known.as_bytes() == name)
    };
    let name = match word {
        [b'-', b'-', name @ ..] if !name.is_empty() => name,
        [b'-', name @ ..]
            if is_among(&BASH_FLAGS, name)
                || is_among(&BASH_FILES, name)
                || is_among(&["help", "version"], name) =>
        {
            name
        }
        _ => return None,
    };
    Some((
        name,
        is_among(&BASH_FILES, name) || is_among(&OUR_VALUES, name),
    ))
}

pub fn command() -> Command {
    let flag = |name| Arg::new(name).long(name).action(ArgAction::SetTrue);
    let file = |name| {
        Arg::new(name)
            .long(name)
            .value_name("FILE")
            .allow_hyphen_values(true)
            .value_parser(ValueParser::os_string())
    };
    let optional_file = |name| {
        file(name)
            .num_args(0..=1)
            .require_equals(true)
            .default_missing_value("")
    };
    Command::new("shell")
        .version(concat!(
            env!("CARGO_PKG_VERSION"),
            ", compatible with bash version 5.3"
        ))
        .about(env!("CARGO_PKG_DESCRIPTION"))
        .override_usage(USAGE)
        .after_help(EXAMPLES)
        .help_template(
            "{about}\n{usage-heading} {usage}\n\n{options}{after-help}",
        )
        .no_binary_name(true)
        .args_override_self(true)
        .disable_help_flag(true)
        .disable_version_flag(true)
        .args([
            Arg::new("lang")
                .long("lang")
                .value_name("NAME")
                .value_parser(["sh", "sushi", "basic", "urql"])
                .hide_possible_values(true)
                .help("sh, sushi, basic or urql (default: by extension)"),
            file("stdin").help("Read standard input from FILE"),
            file("stdout").help("Write standard output to FILE"),
            file("stderr").help("Write standard error to FILE"),
            flag("explain").help("Explain errors even without a terminal"),
            optional_file("profile")
                .help("Report where the time went; to FILE as folded stacks"),
            optional_file("coverage")
                .help("Report which lines ran; to FILE as LCOV"),
            flag("debug").help("Step through the script, with breakpoints"),
            flag("dump").help("Print the syntax tree as JSON"),
            flag("emit-bash")
                .conflicts_with("dump")
                .help("Translate Sushiscript to bash"),
            flag("manual").help("Print the manual page, for man"),
            flag("import-bash")
                .help("Write start-up files that run your bash set-up"),
            flag("help").action(ArgAction::Help).help("Print this help"),
            flag("version")
                .action(ArgAction::Version)
                .help("Print the version"),
            file("rcfile").alias("init-file").hide(true),
        ])
        .args(BASH_FLAGS.map(|name| flag(name).hide(true)))
}

/// The long options that were given.
#[derive(Default)]
pub struct LongOptions(Option<ArgMatches>);

impl LongOptions {
    /// The error may be the text that `--help` or `--version` asked for.
    pub fn parse(words: &[Vec<u8>]) -> Result<Self, clap::Error> {
        if words.is_empty() {
            Ok(Self(None))
        } else {
            Self::parse_with_clap(words)
        }
    }

    #[cold]
    #[inline(never)]
    fn parse_with_clap(words: &[Vec<u8>]) -> Result<Self, clap::Error> {
        command()
            .try_get_matches_from(
                words.iter().map(|word| OsStr::from_bytes(word)),
            )
            .map(|matches| Self(Some(matches)))
    }

    pub fn has(&self, flag: &str) -> bool {
        self.0
            .as_ref()
            .is_some_and(|matches| matches.get_flag(flag))
    }

    pub fn file(&self, option: &str) -> Option<&[u8]> {
        Some(self.0.as_ref()?.get_one::<OsString>(option)?.as_bytes())
    }

    pub fn language(&self) -> Option<&str> {
        Some(self.0.as_ref()?.get_one::<String>("lang")?)
    }
}
