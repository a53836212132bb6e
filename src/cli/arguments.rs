//! Making sense of the command line.

use super::language::Language;
use super::long_options::{self, LongOptions};
use crate::builtins::flags::{Flag, take_flags};
use crate::env::{Opt, Status};
use crate::request::Mode;
use crate::source::Script;
use crate::sys::fd::{self, Fd};
use crate::text::join;

type Word = &'static [u8];

pub struct Invocation<'a> {
    /// The name that the binary was started by.
    pub program: Word,
    pub long: LongOptions,
    pub flags: Vec<Flag<'a>>,
    pub script: Script<'static>,
    /// `$0`, if the command line gives it.
    pub script_name: Option<Word>,
    pub arguments: &'a [Word],
}

/// What to say instead of running anything.
pub struct Refusal {
    text: Vec<u8>,
    stream: Fd,
}

impl Refusal {
    pub fn new(program: &[u8], problem: &[u8]) -> Self {
        Self {
            text: join!(
                program,
                ": ",
                problem,
                "\nFor more information, try '--help'.\n"
            ),
            stream: fd::STDERR,
        }
    }

    pub fn tell(&self) -> Status {
        match fd::write_all(self.stream, &self.text) {
            _ if self.stream == fd::STDERR => 2,
            Ok(()) => 0,
            Err(_) => 1,
        }
    }

    #[cold]
    #[inline(never)]
    fn of_clap(program: &[u8], error: &clap::Error) -> Self {
        let text = error.to_string();
        if !error.use_stderr() {
            return Self {
                text: text.into_bytes(),
                stream: fd::STDOUT,
            };
        }
        let told = text
            .trim_start_matches("error: ")
            .lines()
            .filter(|line| !line.is_empty());
        let told: Vec<_> = told
            .take_while(|line| {
                !line.starts_with("Usage:") && !line.starts_with("For more")
            })
            .collect();
        Self::new(program, told.join("\n").as_bytes())
    }
}

impl<'a> Invocation<'a> {
    pub fn parse(mut words: &'a [Word]) -> Result<Self, Refusal> {
        let program = words
            .split_off_first()
            .copied()
            .unwrap_or(crate::env::PROGRAM.as_bytes());
        let (mut long_words, mut flags) = (Vec::new(), Vec::new());
        while let Some(&word) = words.first() {
            if let Some((name, takes_value)) = long_options::recognize(word) {
                words.split_off_first();
                long_words.push(join!("--", name));
                long_words.extend(
                    takes_value
                        .then(|| words.split_off_first())
                        .flatten()
                        .map(|value| value.to_vec()),
                );
            } else if let Some(group) = take_flags(&mut words, b"oO") {
                flags.extend(group);
                // Unlike `set`, the command line takes any word for a name.
                if let Some(flag) = flags.last_mut().filter(|flag| {
                    b"oO".contains(&flag.letter) && flag.name.is_none()
                }) {
                    flag.name = words.split_off_first().copied();
                }
            } else {
                words = &words[usize::from(word == b"-" || word == b"--")..];
                break;
            }
        }
        let long = LongOptions::parse(&long_words)
            .map_err(|error| Refusal::of_clap(program, &error))?;
        if let Some(flag) = flags.iter().find(|flag| {
            Opt::of_letter(flag.letter).is_none()
                && !b"DloO".contains(&flag.letter)
        }) {
            return Err(Refusal::new(
                program,
                &join!(flag.spelling(), ": invalid option"),
            ));
        }
        let has = |letter| flags.iter().any(|flag| flag.letter == letter);
        let (script, script_name) = if has(b'c') {
            let text = words.split_off_first().ok_or_else(|| {
                Refusal::new(program, b"-c: option requires an argument")
            })?;
            (Script::Text(text), words.split_off_first().copied())
        } else if !has(b's')
            && let Some(&file) = words.split_off_first()
        {
            (Script::File(file), Some(file))
        } else {
            (Script::Stdin, None)
        };
        Ok(Self {
            program,
            long,
            flags,
            script,
            script_name,
            arguments: words,
        })
    }

    /// Whether the last mention of a letter turns it on.
    pub fn has(&self, letter: u8) -> bool {
        self.flags
            .iter()
            .rfind(|flag| flag.letter == letter)
            .is_some_and(|flag| flag.is_on)
    }

    /// The name that decides how the shell behaves, without a login's dash.
    pub fn personality(&self) -> &[u8] {
        let name = crate::text::base_name(self.program);
        name.strip_prefix(b"-").unwrap_or(name)
    }

    /// Under these names the prompt and the files are bash's.
    pub fn passes_for_bash(&self) -> bool {
        matches!(self.personality(), b"bash" | b"rbash" | b"sh")
    }

    pub fn language(&self) -> Language {
        match (self.long.language(), self.script) {
            (Some("sushi"), _) => Language::Sushi,
            (Some("basic"), _) => Language::Basic,
            (Some("urql"), _) => Language::Urql,
            (None, Script::File(path)) => Language::of_file(path),
            _ => Language::Shell,
        }
    }

    pub fn mode(&self) -> Mode {
        match () {
            () if self.long.has("dump") => Mode::Dump,
            () if self.long.has("emit-bash") => Mode::EmitBash,
            () if self.has(b'n') => Mode::Check,
            () => Mode::Run,
        }
    }
}
