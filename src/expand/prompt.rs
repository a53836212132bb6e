//! Prompt strings: backslash escapes, and then expansion.

use super::Expander;
use crate::env::{Env, Opt, Result};
use crate::sys::{fd, time, user};
use crate::text::{self, join, quote};

/// What becomes of `\[` and `\]`.
#[derive(Clone, Copy, PartialEq)]
pub enum PromptMarks {
    Dropped,
    /// The bytes 1 and 2, around what takes no room on the screen.
    Kept,
}

impl PromptMarks {
    pub fn for_script(env: &Env) -> Self {
        if env.is_on(Opt::Emacs) || env.is_on(Opt::Vi) {
            Self::Kept
        } else {
            Self::Dropped
        }
    }
}

/// A directory's name must not send commands to the terminal.
fn visible(text: &[u8]) -> Vec<u8> {
    text.iter()
        .flat_map(|&byte| {
            if byte.is_ascii_control() && byte != b'\t' {
                vec![b'^', byte ^ 0x40]
            } else {
                vec![byte]
            }
        })
        .collect()
}

/// In POSIX mode `!` is the history number, and `!!` is a `!`.
fn with_history_escapes(mut template: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    loop {
        let (piece, length): (&[u8], _) = match template {
            [] => return out,
            [b'\\', _, ..] => (&template[..2], 2),
            [b'!', b'!', ..] => (b"!", 2),
            [b'!', ..] => (b"\\!", 1),
            _ => (&template[..1], 1),
        };
        out.extend_from_slice(piece);
        template = &template[length..];
    }
}

impl Expander<'_> {
    /// Leaves `$?` and `$_` as they are.
    pub fn prompt(
        &mut self,
        template: &[u8],
        marks: PromptMarks,
    ) -> Result<Vec<u8>> {
        let expands =
            self.env.is_on(Opt::Promptvars) || self.env.is_on(Opt::Posix);
        let numbered = self
            .env
            .is_on(Opt::Posix)
            .then(|| with_history_escapes(template));
        let decoded = self.decode_prompt(
            numbered.as_deref().unwrap_or(template),
            marks,
            if expands { b"$`\\" } else { b"" },
        );
        if !expands {
            return Ok(decoded);
        }
        let saved = (
            self.env.params.status,
            self.env.params.last_argument.clone(),
        );
        let text = self.template_text(&decoded);
        (self.env.params.status, self.env.params.last_argument) = saved;
        text
    }

    /// What the escapes yield gets a backslash before each `special` byte.
    fn decode_prompt(
        &self,
        mut rest: &[u8],
        marks: PromptMarks,
        special: &[u8],
    ) -> Vec<u8> {
        let mut out = Vec::new();
        while let Some((plain, escape)) = text::split_once(rest, b'\\') {
            out.extend_from_slice(plain);
            rest = escape.get(1..).unwrap_or_default();
            match *escape {
                [b'0'..=b'7', b'0'..=b'7', b'0'..=b'7', ..]
                | [b'0'..=b'7', b'0'..=b'7']
                | [b'0'..=b'7'] => {
                    let digits;
                    (digits, rest) = escape.split_at(escape.len().min(3));
                    out.extend(
                        Some(digits.iter().fold(0_u8, |value, digit| {
                            value << 3 | (digit - b'0')
                        }))
                        .filter(|&byte| byte != 0),
                    );
                }
                [b'D', b'{', ref after @ ..] => {
                    let format;
                    (format, rest) =
                        text::split_once(after, b'}').unwrap_or((after, &[]));
                    quote::escape_into(
                        &self.clock(if format.is_empty() {
                            b"%X"
                        } else {
                            format
                        }),
                        special,
                        &mut out,
                    );
                }
                [b'[' | b']', ..] if marks == PromptMarks::Dropped => {}
                [b'\\', ..] => out.push(b'\\'),
                [b'"', ..] if !special.is_empty() => out.push(b'"'),
                [letter, ..]
                    if let Some(value) = self.prompt_escape(letter) =>
                {
                    quote::escape_into(&value, special, &mut out)
                }
                _ => {
                    out.push(b'\\');
                    rest = escape;
                }
            }
        }
        out.extend_from_slice(rest);
        out
    }

    fn clock(&self, format: &[u8]) -> Vec<u8> {
        time::format(
            format,
            time::since_epoch().as_secs() as i64,
            self.env.time_zone().as_deref(),
        )
    }

    fn prompt_escape(&self, letter: u8) -> Option<Vec<u8>> {
        Some(match letter {
            b'a' => vec![7],
            b'e' => vec![27],
            b'n' => vec![b'\n'],
            b'r' => vec![b'\r'],
            b'[' => vec![1],
            b']' => vec![2],
            b'd' => self.clock(b"%a %b %d"),
            b't' => self.clock(b"%H:%M:%S"),
            b'T' => self.clock(b"%I:%M:%S"),
            b'@' => self.clock(b"%I:%M %p"),
            b'A' => self.clock(b"%H:%M"),
            b'h' => user::host_name()
                .into_iter()
                .take_while(|&byte| byte != b'.')
                .collect(),
            b'H' => user::host_name(),
            b'j' => join!(self.host.job_count()),
            b'l' => {
                let device =
                    fd::with_borrowed(fd::STDIN, |fd| nix::unistd::ttyname(fd));
                device.map_or(join!("tty"), |path| {
                    text::base_name(path.as_os_str().as_encoded_bytes())
                        .to_vec()
                })
            }
            b's' => visible(text::base_name(&self.env.shell_name)),
            b'u' => user::Account::current()
                .map_or(join!("I have no name!"), |account| account.name),
            b'v' => join!("5.3"),
            b'V' => join!("5.3.15"),
            b'w' => visible(&self.trimmed(self.working_directory())),
            b'W' => match self.working_directory() {
                root if root == b"/" => root,
                path => visible(text::base_name(&path)),
            },
            b'!' => join!(self.env.dynamic.history_number.max(1)),
            b'#' => join!(self.env.dynamic.command_number),
            b'$' => join!(if user::effective_id() == 0 { "#" } else { "$" }),
            _ => return None,
        })
    }

    fn working_directory(&self) -> Vec<u8> {
        self.env.abbreviate_home(
            &self
                .env
                .text_of("PWD")
                .unwrap_or_else(|| self.env.directories.current.clone()),
        )
    }

    /// Keeps the last `$PROMPT_DIRTRIM` names of a path.
    fn trimmed(&self, path: Vec<u8>) -> Vec<u8> {
        let kept = self
            .env
            .number_of("PROMPT_DIRTRIM")
            .and_then(|count| usize::try_from(count).ok()?.checked_sub(1));
        let start = if path.starts_with(b"~/") { 2 } else { 0 };
        match kept.and_then(|kept| memchr::memrchr_iter(b'/', &path).nth(kept))
        {
            Some(cut) if cut > start + "...".len() => {
                join!(path[..start], "...", path[cut..])
            }
            _ => path,
        }
    }
}
