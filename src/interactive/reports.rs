//! What the terminal is told: the title, the directory (OSC 7), and where
//! prompts and commands begin and end (OSC 133).

use std::collections::HashSet;

use memchr::memmem;

use super::hooks;
use super::screen::visible;
use crate::env::Status;
use crate::exec::Shell;
use crate::syntax::print;
use crate::sys::{fd, user};
use crate::text::{self, append, join};

bitflags::bitflags! {
    #[derive(Clone, Copy, Default)]
    struct Kinds: u8 {
        const TITLE = 1;
        const DIRECTORY = 1 << 1;
        const MARKS = 1 << 2;
    }
}

/// The starts of the sequences, however their escape character is written.
/// 633 and 1337 are what VS Code and iTerm2 send in their place.
const SEQUENCES: [(&str, Kinds); 7] = [
    ("]0;", Kinds::TITLE),
    ("]2;", Kinds::TITLE),
    ("]7;", Kinds::DIRECTORY),
    ("]133;", Kinds::MARKS),
    ("]633;", Kinds::MARKS.union(Kinds::DIRECTORY)),
    ("]1337;CurrentDir", Kinds::DIRECTORY),
    ("]666;vte.shell", Kinds::MARKS),
];

/// Set to 0, it turns all of them off.
const SWITCH: &str = "SHELL_TERMINAL_REPORTS";

/// The variables through which a set-up runs code around a prompt.
const HOOKS: [&str; 5] = [
    "PROMPT_COMMAND",
    "PS0",
    "PS1",
    "precmd_functions",
    "preexec_functions",
];

#[derive(Default)]
pub struct Reports {
    /// What the set-up sends itself.
    foreign: Kinds,
    /// The hooks in which that was looked for.
    examined: Vec<Vec<u8>>,
    /// The latest prompt had our marks.
    is_marking: bool,
    is_command_marked: bool,
}

fn kinds_in(text: &[u8]) -> Kinds {
    let is_there =
        |it: &&(&str, _)| memmem::find(text, it.0.as_bytes()).is_some();
    SEQUENCES.iter().filter(is_there).map(|it| it.1).collect()
}

/// What these commands would send, and the functions that they name.
fn kinds_sent_by(shell: &Shell, mut texts: Vec<Vec<u8>>) -> Kinds {
    let (mut kinds, mut seen) = (Kinds::empty(), HashSet::new());
    while let Some(text) = texts.pop() {
        kinds |= kinds_in(&text);
        for word in text.split(|&byte| !text::is_name_byte(byte)) {
            if let Some(definition) = shell.env.functions.find(word)
                && seen.insert(word.to_vec())
            {
                texts.push(print::function(&definition.function));
            }
        }
    }
    kinds
}

/// Consoles that would print a sequence that they do not know.
fn is_console(term: &[u8]) -> bool {
    ["linux", "vt", "eterm", "cons", "ansi", "sun"]
        .iter()
        .any(|name| term.starts_with(name.as_bytes()))
}

fn file_url(path: &[u8]) -> Vec<u8> {
    let mut url = join!("file://");
    for byte in join!(user::host_name(), path) {
        match byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte) {
            true => url.push(byte),
            false => append!(&mut url, format!("%{byte:02X}")),
        }
    }
    url
}

fn send(text: &[u8]) {
    let _ = fd::write_all(fd::STDERR, text);
}

impl Reports {
    fn wanted(&mut self, shell: &Shell, prompt: &[u8]) -> Kinds {
        let env = &*shell.env;
        if env.number_of(SWITCH) == Some(0)
            || !fd::is_terminal(fd::STDERR)
            || is_console(&env.text_of("TERM").unwrap_or_default())
        {
            return Kinds::empty();
        }
        let hooks = HOOKS.map(|name| hooks::values_of(shell, name)).concat();
        if hooks != self.examined {
            self.foreign = kinds_sent_by(shell, hooks.clone());
            self.examined = hooks;
        }
        !(self.foreign | kinds_in(prompt))
    }

    /// Sends the title and the directory, and puts marks around the prompt.
    pub fn before_prompt(&mut self, shell: &Shell, prompt: &mut Vec<u8>) {
        let wanted = self.wanted(shell, prompt);
        let (directory, mut text) =
            (&shell.env.directories.current, Vec::new());
        if wanted.contains(Kinds::TITLE) {
            let title = visible(&shell.env.abbreviate_home(directory));
            append!(&mut text, "\x1b]2;", title, "\x07");
        }
        if wanted.contains(Kinds::DIRECTORY) && !directory.is_empty() {
            append!(&mut text, "\x1b]7;", file_url(directory), "\x07");
        }
        send(&text);
        self.is_marking = wanted.contains(Kinds::MARKS);
        if self.is_marking {
            *prompt = join!(
                "\x01\x1b]133;A\x07\x02",
                prompt,
                "\x01\x1b]133;B\x07\x02"
            );
        }
    }

    pub fn before_command(&mut self) {
        self.is_command_marked = std::mem::take(&mut self.is_marking);
        if self.is_command_marked {
            send(b"\x1b]133;C\x07");
        }
    }

    pub fn after_command(&mut self, status: Status) {
        // The command may have been `exec 2>log`.
        if std::mem::take(&mut self.is_command_marked)
            && fd::is_terminal(fd::STDERR)
        {
            send(&join!("\x1b]133;D;", status, "\x07"));
        }
    }
}
