//! The terminal while a line is edited: its modes, and the frame that is on it.

use super::screen::{Frame, Reflow, Renderer};
use crate::env::Env;
use crate::sys::fd::{self, Fd};
use crate::sys::terminal::{self, Size};
use crate::sys::typing::TypingMode;
use crate::text::join;

pub struct Console {
    input: Fd,
    output: Fd,
    reflow: Reflow,
    renderer: Renderer,
    /// Keys are not echoed and need no Enter. Unset while commands run.
    typing: Option<TypingMode>,
    brackets_pastes: bool,
    /// The rows of the prompt above its last are on the screen.
    has_head: bool,
}

/// No request asks a terminal this, so it is judged by its variables.
fn reflow_of(env: &Env) -> Reflow {
    const REFLOWING_TERMS: [&str; 8] = [
        "tmux",
        "screen",
        "alacritty",
        "foot",
        "kitty",
        "ghostty",
        "wezterm",
        "rxvt",
    ];
    const REFLOWING_MARKS: [&str; 5] = [
        "TMUX",
        "TERM_PROGRAM",
        "VTE_VERSION",
        "KONSOLE_VERSION",
        "WT_SESSION",
    ];
    let term = env.text_of("TERM").unwrap_or_default();
    let term = String::from_utf8_lossy(&term);
    let is_set = |name: &str| env.text_of(name).is_some();
    if REFLOWING_TERMS.iter().any(|name| term.contains(name)) {
        Reflow::Yes
    } else if is_set("XTERM_VERSION") {
        Reflow::No
    } else if REFLOWING_MARKS.into_iter().any(is_set) {
        Reflow::Yes
    } else if matches!(&*term, "xterm" | "linux") || term.starts_with("vt") {
        Reflow::No
    } else {
        Reflow::Unknown
    }
}

impl Console {
    /// It draws on descriptor 2, as bash does. But the question of `read -e` must
    /// be seen, and goes to the terminal if that descriptor leads elsewhere.
    pub fn new(env: &Env, input: Fd, is_command: bool) -> Self {
        let uses_stderr = is_command || fd::is_terminal(fd::STDERR);
        Self {
            input,
            output: if uses_stderr { fd::STDERR } else { input },
            reflow: reflow_of(env),
            renderer: Renderer::default(),
            typing: None,
            brackets_pastes: false,
            has_head: false,
        }
    }

    pub fn write(&self, text: impl AsRef<[u8]>) {
        if !text.as_ref().is_empty() {
            let _ = fd::write_all(self.output, text.as_ref());
        }
    }

    pub fn size(&self) -> Size {
        terminal::size(self.input).unwrap_or(Size {
            columns: 80,
            rows: 24,
        })
    }

    /// Takes every key as it is pressed, Ctrl-C among them.
    pub fn hold(&mut self, brackets_pastes: bool) {
        if self.typing.is_none() {
            self.typing = TypingMode::for_editing(self.input);
            self.brackets_pastes = brackets_pastes;
            self.write(if brackets_pastes { "\x1b[?2004h" } else { "" });
        }
    }

    /// Gives the terminal the modes that commands expect.
    pub fn release(&mut self) {
        self.typing = None;
        if std::mem::take(&mut self.brackets_pastes) {
            self.write("\x1b[?2004l");
        }
    }

    /// Takes the frame off the screen. The prompt's head stays.
    pub fn erase(&mut self) {
        let erasure = self.renderer.erase(self.size().columns, self.reflow);
        self.write(erasure);
    }

    pub fn clear_screen(&mut self) {
        self.write("\x1b[H\x1b[2J");
        self.renderer.forget();
        self.has_head = false;
    }

    /// What has to be sent before a frame of this width.
    fn approach(&mut self, head: &str, columns: usize) -> Vec<u8> {
        if self.renderer.is_stale(columns) {
            return self.renderer.erase(columns, self.reflow);
        }
        if self.renderer.is_showing() {
            return Vec::new();
        }
        let has_head = std::mem::replace(&mut self.has_head, true);
        // A row's worth of blanks wraps only after output with no newline.
        join!(
            " ".repeat(columns),
            "\r\x1b[K",
            if has_head { "" } else { head }
        )
    }

    pub fn draw(&mut self, head: &str, frame: Frame) {
        let approach = self.approach(head, frame.columns());
        let difference = self.renderer.draw(frame);
        self.write(join!(approach, difference));
    }

    /// Writes rows that stay, where there is no frame.
    pub fn print(&self, frame: Frame) {
        self.write(Renderer::default().finish(frame));
    }

    /// Draws a frame for good, and goes below it.
    pub fn leave(&mut self, head: &str, frame: Frame) {
        let approach = self.approach(head, frame.columns());
        let difference = self.renderer.finish(frame);
        self.write(join!(approach, difference));
        self.has_head = false;
    }
}
