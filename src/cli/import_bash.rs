//! `--import-bash`: start-up files of our own that run bash's.

use std::ffi::OsStr;
use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::os::unix::ffi::OsStrExt;

use crate::env::Status;
use crate::exec::Shell;
use crate::sys::user::Account;
use crate::sys::{Errno, fd, fs};
use crate::text::join;

/// Set in an interactive login shell whose profile has run `~/.bashrc`.
pub const BASHRC_WAS_READ: &str = "SHELL_BASHRC_WAS_READ";

struct Bridge {
    name: &'static str,
    /// It is written only if one of bash's files is there.
    sources: &'static [&'static str],
    comment: &'static str,
    command: &'static str,
}

const BRIDGES: [Bridge; 3] = [
    Bridge {
        name: ".shellrc",
        sources: &[".bashrc"],
        comment: "bash's set-up, unless the login profile has run it already.",
        command: "[[ ${SHELL_BASHRC_WAS_READ-} || ! -r ~/.bashrc ]] || . ~/.bashrc",
    },
    Bridge {
        name: ".shell_profile",
        sources: &[".bash_profile", ".bash_login", ".profile"],
        comment: "The login file that bash would choose.",
        command: "if [[ -r ~/.bash_profile ]]; then . ~/.bash_profile\n\
            elif [[ -r ~/.bash_login ]]; then . ~/.bash_login\n\
            elif [[ -r ~/.profile ]]; then . ~/.profile\n\
            fi",
    },
    Bridge {
        name: ".shell_logout",
        sources: &[".bash_logout"],
        comment: "What bash runs when a login shell exits.",
        command: "[[ ! -r ~/.bash_logout ]] || . ~/.bash_logout",
    },
];

/// Fails if the name is taken, be it by a link that leads nowhere.
fn create(path: &[u8], text: &[u8]) -> io::Result<()> {
    let path = OsStr::from_bytes(path);
    let written = File::create_new(path)?.write_all(text);
    // Half a file would keep the next try from writing a whole one.
    written.inspect_err(|_| drop(std::fs::remove_file(path)))
}

impl Bridge {
    /// What was done; `None` if bash has no such file.
    fn build(&self, home: &[u8]) -> Option<io::Result<Vec<u8>>> {
        let Self { name, command, .. } = *self;
        let is_there =
            |name: &&&str| fs::status(&join!(home, "/", name)).is_ok();
        let (source, path) =
            (self.sources.iter().find(is_there)?, join!(home, "/", name));
        Some(
            match create(&path, &join!("# ", self.comment, "\n", command, "\n"))
            {
                Ok(()) => Ok(join!(
                    "Wrote ~/",
                    name,
                    ", which runs ~/",
                    source,
                    ".\n"
                )),
                Err(error) if error.kind() != ErrorKind::AlreadyExists => {
                    Err(error)
                }
                Err(_) => {
                    let text = fs::read_file(&path).unwrap_or_default();
                    Ok(match memchr::memmem::find(&text, command.as_bytes()) {
                        Some(_) => join!(
                            "Kept ~/",
                            name,
                            ", which runs ~/",
                            source,
                            " already.\n"
                        ),
                        None => join!(
                            "Kept ~/",
                            name,
                            " as it is. To run ~/",
                            source,
                            " from it, use:\n    ",
                            command.replace('\n', "\n    "),
                            "\n"
                        ),
                    })
                }
            },
        )
    }
}

#[cold]
#[inline(never)]
pub fn run(program: &[u8], environment: &[&[u8]]) -> Status {
    let fail = |problem: &[u8]| {
        let _ = fd::write_all(
            fd::STDERR,
            &join!(program, ": --import-bash: ", problem, "\n"),
        );
        1
    };
    let given = environment.iter().find_map(|it| it.strip_prefix(b"HOME="));
    let home = given
        .map(<[u8]>::to_vec)
        .or_else(|| Some(Account::current()?.home));
    let Some(home) = home.filter(|it| !it.is_empty()) else {
        return fail(b"there is no home directory");
    };
    let (mut told, mut status) = (Vec::new(), 0);
    for bridge in &BRIDGES {
        match bridge.build(&home) {
            None => {}
            Some(Ok(line)) => told.extend(line),
            Some(Err(error)) => {
                let error =
                    Errno::from_raw(error.raw_os_error().unwrap_or(libc::EIO));
                status = fail(&join!(home, "/", bridge.name, ": ", error));
            }
        }
    }
    told.extend(match (told.is_empty(), status) {
        (true, 0) => join!(
            "There is no bash set-up in ",
            home,
            ", so nothing was written.\n"
        ),
        (false, 0) => {
            join!("This takes effect in the next shell that you start.\n")
        }
        _ => Vec::new(),
    });
    fd::write_all(fd::STDOUT, &told).map_or(1, |()| status)
}

/// One line for whoever has a `~/.bashrc` and no `~/.shellrc` yet.
pub fn offer(shell: &mut Shell) {
    if fs::link_status(&shell.in_home(".shellrc")).is_err()
        && fs::status(&shell.in_home(".bashrc")).is_ok()
    {
        let line =
            "To bring your bash set-up along, run: shell --import-bash\n";
        let _ = fd::write_all(fd::STDERR, line.as_bytes());
    }
}
