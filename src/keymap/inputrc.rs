//! The lines of an inputrc file, which are also the arguments of `bind`.

use std::rc::Rc;

use crate::env::{Env, Opt};
use crate::keymap::function::Function;
use crate::keymap::notation::{self, ESCAPE};
use crate::keymap::{Binding, Keymap, Keys};
use crate::sys::{self, fs};
use crate::text::{join, split_once};

const DEEPEST_INCLUDES: u32 = 5;

/// A keymap, and the keys that lead to the part of it that was named.
#[derive(Clone, Copy)]
pub struct Target(pub Keymap, pub &'static [u8]);

impl Target {
    pub fn current(env: &Env) -> Self {
        Self(
            if env.is_on(Opt::Vi) {
                Keymap::ViInsert
            } else {
                Keymap::Emacs
            },
            b"",
        )
    }

    pub fn named(name: &[u8]) -> Option<Self> {
        Some(match name {
            b"emacs" | b"emacs-standard" => Self(Keymap::Emacs, b""),
            b"emacs-meta" => Self(Keymap::Emacs, &[ESCAPE]),
            b"emacs-ctlx" => Self(Keymap::Emacs, b"\x18"),
            b"vi" | b"vi-move" | b"vi-command" => Self(Keymap::ViCommand, b""),
            b"vi-insert" => Self(Keymap::ViInsert, b""),
            _ => return None,
        })
    }
}

/// What stands between the quotes that `text` starts with, and what follows.
pub fn split_quoted(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let quote = *text.first().filter(|first| b"\"'".contains(first))?;
    let mut at = 1;
    while *text.get(at)? != quote {
        at += 1 + usize::from(text[at] == b'\\');
    }
    Some((&text[1..at], &text[at + 1..]))
}

fn split_word(text: &[u8]) -> (&[u8], &[u8]) {
    let end = text
        .iter()
        .position(u8::is_ascii_whitespace)
        .unwrap_or(text.len());
    (&text[..end], text[end..].trim_ascii())
}

/// The keys before the colon, and the text after it.
pub fn split_binding(line: &[u8]) -> Result<(Vec<u8>, &[u8]), Vec<u8>> {
    let no_colon = || join!(line, ": no key sequence terminator");
    if !line.starts_with(b"\"") {
        let (name, rest) = split_once(line, b':').ok_or_else(no_colon)?;
        let keys = notation::decode_name(name.trim_ascii());
        return Ok((
            keys.ok_or_else(|| join!(name, ": unknown key name"))?,
            rest.trim_ascii(),
        ));
    }
    let (keys, rest) = split_quoted(line)
        .ok_or_else(|| join!(line, ": no closing `\"' in key binding"))?;
    let rest = rest.trim_ascii();
    let action = rest.strip_prefix(b":").unwrap_or(rest).trim_ascii();
    if rest.is_empty() {
        Err(no_colon())
    } else {
        Ok((notation::decode(keys), action))
    }
}

pub struct Reader<'a> {
    pub env: &'a mut Env,
    pub keys: &'a mut Keys,
    pub target: Target,
    /// For each open `$if`, whether its lines count.
    conditions: Vec<bool>,
    depth: u32,
}

impl<'a> Reader<'a> {
    pub fn new(env: &'a mut Env, keys: &'a mut Rc<Keys>) -> Self {
        Self {
            target: Target::current(env),
            env,
            keys: Rc::make_mut(keys),
            conditions: Vec::new(),
            depth: 0,
        }
    }

    pub fn read_defaults(&mut self) {
        let mut targets = Vec::new();
        for line in include_str!("defaults.inputrc").lines() {
            match line.strip_prefix("set ").and_then(|it| it.split_once(' ')) {
                Some(("keymap", names)) => {
                    targets = names
                        .split(' ')
                        .filter_map(|it| Target::named(it.as_bytes()))
                        .collect()
                }
                Some((name, value)) => {
                    drop(self.keys.settings.insert(name.into(), value.into()))
                }
                None => {
                    for &target in &targets {
                        self.target = target;
                        let _ = self.read_line(line.as_bytes());
                    }
                }
            }
        }
        self.target = Target::current(self.env);
    }

    /// `$INPUTRC`, or else the first of the usual two that exists.
    pub fn read_own_file(&mut self) {
        let _ = match self.env.text_of("INPUTRC").filter(|it| !it.is_empty()) {
            Some(path) => self.read_file(&path),
            None => self
                .read_file(b"~/.inputrc")
                .or_else(|_| self.read_file(b"/etc/inputrc")),
        };
    }

    pub fn read_file(&mut self, path: &[u8]) -> sys::Result<()> {
        let path = match (path.strip_prefix(b"~/"), self.env.text_of("HOME")) {
            (Some(rest), Some(home)) => join!(home, "/", rest),
            _ => path.to_vec(),
        };
        let text = fs::read_file(&path)?;
        let open_conditions = self.conditions.len();
        for (index, line) in text.split(|&byte| byte == b'\n').enumerate() {
            if let Err(problem) = self.read_line(line) {
                self.env.report_plainly(&join!(
                    path,
                    ": line ",
                    index + 1,
                    ": ",
                    problem
                ));
            }
        }
        self.conditions.truncate(open_conditions);
        Ok(())
    }

    /// The error is a message.
    pub fn read_line(&mut self, line: &[u8]) -> Result<(), Vec<u8>> {
        let line = line.trim_ascii();
        match split_word(line) {
            ([] | [b'#', ..], _) => {}
            (b"$if", test) => self.conditions.push(self.holds(test)),
            (b"$else", _) => {
                *self
                    .conditions
                    .last_mut()
                    .ok_or("$else found without matching $if")? ^= true
            }
            (b"$endif", _) => drop(
                self.conditions.pop().ok_or("$endif without matching $if")?,
            ),
            _ if self.conditions.contains(&false) => {}
            (b"$include", _) if self.depth == DEEPEST_INCLUDES => {
                return Err(join!(
                    "$include nests deeper than ",
                    DEEPEST_INCLUDES
                ));
            }
            (b"$include", path) => {
                self.depth += 1;
                let _ = self.read_file(path);
                self.depth -= 1;
            }
            (b"set", rest) => self.set(split_word(rest))?,
            _ => {
                let (keys, action) = split_binding(line)?;
                let name = split_word(action).0;
                let binding = match split_quoted(action) {
                    Some((text, _)) => {
                        Some(Binding::Macro(notation::decode(text).into()))
                    }
                    // As in readline, an unknown name frees the key.
                    None => Function::named(name).map(Binding::Function),
                };
                self.bind(&keys, binding);
            }
        }
        Ok(())
    }

    pub fn bind(&mut self, keys: &[u8], binding: Option<Binding>) {
        self.keys
            .set(self.target.0, &join!(self.target.1, keys), binding);
    }

    fn holds(&self, test: &[u8]) -> bool {
        let test = String::from_utf8_lossy(test)
            .to_ascii_lowercase()
            .replace(' ', "");
        let (name, rest) = test
            .split_at(test.find(['=', '!', '<', '>']).unwrap_or(test.len()));
        let wanted = rest.trim_start_matches(['=', '!', '<', '>']);
        let order = match name {
            "bash" => return true,
            "version" => 8.2_f32.total_cmp(&wanted.parse().unwrap_or(0.0)),
            "mode" | "editing-mode" => if self.env.is_on(Opt::Vi) {
                "vi"
            } else {
                "emacs"
            }
            .cmp(wanted),
            "term" => {
                let term = self.env.text_of("TERM").unwrap_or_default();
                let family =
                    split_once(&term, b'-').map_or(&term[..], |it| it.0);
                return [family, &term].contains(&wanted.as_bytes());
            }
            _ => self.keys.setting(name).cmp(wanted.as_bytes()),
        };
        match &rest[..rest.len() - wanted.len()] {
            "=" | "==" => order.is_eq(),
            "!=" => order.is_ne(),
            "<" => order.is_lt(),
            "<=" => order.is_le(),
            ">" => order.is_gt(),
            ">=" => order.is_ge(),
            _ => false,
        }
    }

    fn set(&mut self, (name, value): (&[u8], &[u8])) -> Result<(), Vec<u8>> {
        let name = String::from_utf8_lossy(name).to_ascii_lowercase();
        let word = split_word(value).0.to_ascii_lowercase();
        let refusal = || join!(name, ": could not set value to `", value, "'");
        match (&name[..], self.keys.settings.get_mut(&name)) {
            ("keymap", _) => {
                self.target = Target::named(&word).ok_or_else(refusal)?
            }
            ("editing-mode", _) => {
                let mode = match &word[..] {
                    b"vi" => Opt::Vi,
                    b"emacs" => Opt::Emacs,
                    _ => return Err(refusal()),
                };
                self.env.set_option(mode, true);
                self.target = Target::current(self.env);
            }
            (_, None) => return Err(join!(name, ": unknown variable name")),
            (_, Some(old))
                if matches!(&old[..], b"on" | b"off")
                    && name != "bell-style" =>
            {
                let is_on = matches!(&word[..], b"" | b"on" | b"1");
                *old = join!(if is_on { "on" } else { "off" });
            }
            (_, Some(old)) => {
                *old = notation::decode(
                    split_quoted(value).map_or(value, |it| it.0),
                )
            }
        }
        self.keys.chosen.insert(name);
        Ok(())
    }
}
