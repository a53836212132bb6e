//! Standard input, a line at a time.

use std::collections::VecDeque;

use super::Output;
use crate::line_editor::{self, Entry, LineEditor};
use crate::source::decode;
use crate::sys::fd;

pub struct Input {
    editor: Option<LineEditor>,
    /// Lines that came together, as in a whole stream of UTF-16.
    queued: VecDeque<Vec<u8>>,
    line_count: u32,
    is_terminal: bool,
}

impl Input {
    pub fn new() -> Self {
        Self {
            editor: None,
            queued: VecDeque::new(),
            line_count: 0,
            is_terminal: fd::is_terminal(fd::STDIN),
        }
    }

    pub fn enable_editing(&mut self) {
        self.editor = Some(LineEditor::new());
    }

    pub fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    /// Whether what is typed shows where `output` does.
    pub fn echoes_to(&self, output: &Output) -> bool {
        self.is_terminal && output.is_terminal()
    }

    /// How many lines have been handed out.
    pub fn line_count(&self) -> u32 {
        self.line_count
    }

    /// The next line, without a final CR. `output` has been flushed, and its
    /// unfinished line serves as the prompt.
    pub fn read_line(&mut self, output: &mut Output) -> Entry {
        self.ask("", output)
    }

    /// The next line, after a prompt if it comes from a terminal. The editor
    /// prompts once it has the keyboard, so no Ctrl-C or Ctrl-D goes astray.
    pub fn ask(&mut self, prompt: &str, output: &mut Output) -> Entry {
        let is_drawn = self.editor.is_some() && self.queued.is_empty();
        if !is_drawn && self.echoes_to(output) {
            let _ = output.write(prompt.as_bytes());
        }
        if self.queued.is_empty() {
            match self.receive(prompt, output) {
                Entry::Line(text) => self.queue(text),
                other => return other,
            }
        } else if self.echoes_to(output) {
            let _ = output.write(&self.queued[0]);
            let _ = output.finish_line();
        }
        let Some(line) = self.queued.pop_front() else {
            return Entry::End;
        };
        self.line_count = self.line_count.saturating_add(1);
        Entry::Line(line)
    }

    fn receive(&mut self, prompt: &str, output: &mut Output) -> Entry {
        let entry = match &mut self.editor {
            Some(editor) if !prompt.is_empty() => editor.read(prompt),
            Some(editor) => {
                let row = String::from_utf8_lossy(output.row());
                let prompt = editor.prompt_after(&row);
                editor.read(prompt)
            }
            None => line_editor::read_unedited(),
        };
        let is_entered = matches!(entry, Entry::Line(_));
        if self.editor.is_some() || is_entered && self.echoes_to(output) {
            output.note_fresh_line();
        }
        entry
    }

    fn queue(&mut self, mut text: Vec<u8>) {
        if self.line_count == 0 && !self.is_terminal {
            if decode::is_utf16(&text) {
                let mut rest = Vec::new();
                let _ = fd::read_to_end(fd::STDIN, &mut rest);
                // Half of a two-byte newline was taken for the line's end.
                if !rest.is_empty() || text.len() % 2 == 1 {
                    text.push(b'\n');
                }
                text.append(&mut rest);
            }
            text = decode::without_mark(&text).into_owned();
        }
        self.queued
            .extend(decode::basic_lines(&text).map(<[u8]>::to_vec));
    }
}
