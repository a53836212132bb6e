//! From the lines of a command to its entry.

use super::History;
use crate::env::{Env, Opt};
use crate::syntax::draft::{Draft, Expected, Role};
use crate::sys::fd;
use crate::text::join;

/// What becomes of a line.
pub enum Verdict {
    Run(Vec<u8>),
    /// It goes back to the editor: `histverify` and `histreedit`.
    Edit(Vec<u8>),
    Skip,
}

#[derive(Default)]
pub struct Recorder {
    /// The lines of the command so far, as its entry will have them.
    text: Vec<u8>,
}

/// What can stand for the newline after `text` and keep its meaning.
fn separator(text: &[u8]) -> &'static str {
    let draft = Draft::parse(&join!(text, " "));
    let last = draft.roles.get(text.len().wrapping_sub(1));
    match draft.end.expected {
        _ if draft.end.is_enclosed
            || matches!(last, Some(Role::Comment | Role::Heredoc)) =>
        {
            "\n"
        }
        _ if draft.end.word_start <= text.len() => "",
        Expected::Argument => "; ",
        Expected::Command if draft.end.has_prefix => "; ",
        _ => " ",
    }
}

impl Recorder {
    /// Applies history expansion to a line without its newline, and notes it.
    pub fn take_line(
        &mut self,
        env: &mut Env,
        history: &mut History,
        line: &[u8],
        can_edit: bool,
    ) -> Verdict {
        if !env.is_on(Opt::History) {
            return Verdict::Run(line.to_vec());
        }
        let before =
            join!(self.text, if self.text.is_empty() { "" } else { "\n" });
        let expanded = match env.is_on(Opt::Histexpand) {
            true => history.expand(env, &before, line),
            false => Ok(None),
        };
        let line = match expanded {
            Ok(None) => line.to_vec(),
            Ok(Some(new))
                if can_edit
                    && env.is_on(Opt::Histverify)
                    && !new.is_only_shown =>
            {
                return Verdict::Edit(new.text);
            }
            Ok(Some(new)) => {
                let _ = fd::write_all(fd::STDERR, &join!(new.text, "\n"));
                if new.is_only_shown {
                    history.remember(env, &new.text);
                    return Verdict::Skip;
                }
                new.text
            }
            Err(problem) => {
                env.report(&problem);
                return match can_edit && env.is_on(Opt::Histreedit) {
                    true => Verdict::Edit(line.to_vec()),
                    false => Verdict::Skip,
                };
            }
        };
        self.note(env, history, &line);
        Verdict::Run(line)
    }

    fn note(&mut self, env: &mut Env, history: &mut History, line: &[u8]) {
        if !env.is_on(Opt::Cmdhist) {
            self.commit(env, history);
        }
        let is_comment = line.trim_ascii_start().starts_with(b"#");
        match separator(&self.text) {
            _ if self.text.is_empty() => {}
            "\n" => self.text.push(b'\n'),
            "" => drop(self.text.pop()),
            _ if env.is_on(Opt::Lithist) => self.text.push(b'\n'),
            _ if is_comment => return self.text.push(b'\n'),
            _ if self.text.ends_with(b"\n") => {}
            separator => self.text.extend(separator.bytes()),
        }
        self.text.extend_from_slice(line);
    }

    /// The command has been read to its end.
    pub fn commit(&mut self, env: &mut Env, history: &mut History) {
        let mut text = std::mem::take(&mut self.text);
        if text.contains(&b'\n')
            && Draft::parse(&text).roles.last() == Some(&Role::Heredoc)
        {
            text.push(b'\n');
        }
        history.ends_with_current =
            !text.is_empty() && history.remember(env, &text);
    }
}
