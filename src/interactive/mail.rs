//! Watching `$MAIL` and `$MAILPATH`.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use crate::env::{Opt, Result};
use crate::exec::Shell;
use crate::sys::{fd, fs};
use crate::text::join;

#[derive(Clone, Copy, Default)]
struct Mailbox {
    size: i64,
    modified: (i64, i64),
    accessed: (i64, i64),
}

impl Mailbox {
    fn at(path: &[u8]) -> Self {
        fs::status(path).map_or(Self::default(), |status| Self {
            size: status.0.st_size,
            modified: status.modified(),
            accessed: (status.0.st_atime, status.0.st_atime_nsec),
        })
    }
}

pub struct Mail {
    known: HashMap<Vec<u8>, Mailbox>,
    checked: Instant,
}

/// Each file, with the message that follows its `?` or `%`.
fn watched(shell: &Shell) -> Vec<(Vec<u8>, Option<Vec<u8>>)> {
    let Some(list) = shell.env.text_of("MAILPATH") else {
        return Vec::from_iter(
            shell.env.text_of("MAIL").map(|path| (path, None)),
        );
    };
    let split = |entry: &[u8]| match memchr::memchr2(b'?', b'%', entry) {
        Some(at) => (entry[..at].to_vec(), Some(entry[at + 1..].to_vec())),
        None => (entry.to_vec(), None),
    };
    list.split(|&byte| byte == b':').map(split).collect()
}

impl Mail {
    pub fn new(shell: &Shell) -> Self {
        let paths = watched(shell).into_iter().map(|entry| entry.0);
        Self {
            known: paths
                .map(|path| (path.clone(), Mailbox::at(&path)))
                .collect(),
            checked: Instant::now(),
        }
    }

    /// Looks at most every `$MAILCHECK` seconds.
    pub fn check(&mut self, shell: &mut Shell) -> Result<()> {
        let interval = shell
            .env
            .number_of("MAILCHECK")
            .and_then(|it| u64::try_from(it).ok());
        if interval
            .is_none_or(|it| self.checked.elapsed() < Duration::from_secs(it))
        {
            return Ok(());
        }
        self.checked = Instant::now();
        for (path, message) in watched(shell) {
            let now = Mailbox::at(&path);
            let before = self.known.insert(path.clone(), now).unwrap_or(now);
            let text =
                if now.size > before.size && now.modified > before.modified {
                    shell.env.params.last_argument = path;
                    let message =
                        message.unwrap_or(join!("You have new mail in $_"));
                    shell.expander().template_text(&message)?
                } else if shell.env.is_on(Opt::Mailwarn)
                    && now.size > 0
                    && now.accessed > before.accessed
                {
                    join!("The mail in ", path, " has been read")
                } else {
                    continue;
                };
            let _ = fd::write_all(fd::STDOUT, &join!(text, "\n"));
        }
        Ok(())
    }
}
