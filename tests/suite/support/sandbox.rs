//! Runs the binary in a directory and an environment of its own.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use nix::sys::signal::{Signal, killpg};
use nix::unistd::Pid;
use tempfile::TempDir;

/// Long enough for a loaded machine: it only keeps a hang from blocking CI.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// The binary to test. `SHELL_UNDER_TEST` checks the cases against another.
pub fn binary() -> PathBuf {
    std::env::var_os("SHELL_UNDER_TEST")
        .map_or_else(|| env!("CARGO_BIN_EXE_shell").into(), PathBuf::from)
}

/// A path in the project.
pub fn project_path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

#[derive(Clone, Debug, PartialEq)]
pub struct Finished {
    pub stdout: String,
    pub stderr: String,
    /// The exit status, or 128 plus the signal.
    pub status: i32,
}

pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    /// The binary, named `shell`, with `$SH` as its path.
    pub fn command(&self) -> Command {
        let mut command = self.program(binary());
        command.arg0("shell");
        command
    }

    /// Any program, in the directory and environment that the binary gets.
    pub fn program(&self, path: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(path);
        command
            .current_dir(self.path())
            .env_clear()
            .env("PATH", "/usr/bin:/bin")
            .env("LC_ALL", "C.UTF-8")
            .env("HOME", self.path())
            .env("SH", binary());
        command
    }

    pub fn run(
        &self,
        arguments: &[impl AsRef<OsStr>],
        stdin: impl AsRef<[u8]>,
    ) -> Finished {
        finish(self.command().args(arguments), stdin)
    }
}

/// Runs `command` to its end, in a process group of its own.
pub fn finish(command: &mut Command, stdin: impl AsRef<[u8]>) -> Finished {
    capture(command.process_group(0), stdin)
}

/// Runs a command that is to lead a process group to its end.
pub fn capture(command: &mut Command, stdin: impl AsRef<[u8]>) -> Finished {
    let [mut input, stdout, stderr] =
        [(); 3].map(|()| tempfile::tempfile().unwrap());
    input.write_all(stdin.as_ref()).unwrap();
    input.rewind().unwrap();
    let child = command
        .stdin(input)
        .stdout(stdout.try_clone().unwrap())
        .stderr(stderr.try_clone().unwrap())
        .spawn()
        .unwrap();
    let status = wait(child);
    Finished {
        stdout: text_of(stdout),
        stderr: text_of(stderr),
        status,
    }
}

/// The status of a child that leads its process group.
pub fn wait(child: Child) -> i32 {
    let status = within_patience(child, |mut child| child.wait().unwrap());
    status.code().or(status.signal().map(|n| 128 + n)).unwrap()
}

/// Runs `wait`, and kills the child's process group if that takes too long.
pub fn within_patience<T: Send + 'static>(
    child: Child,
    wait: fn(Child) -> T,
) -> T {
    let group = Pid::from_raw(child.id().try_into().unwrap());
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(wait(child)));
    receiver.recv_timeout(PATIENCE).unwrap_or_else(|_| {
        killpg(group, Signal::SIGKILL).unwrap();
        receiver.recv().unwrap()
    })
}

fn text_of(mut file: File) -> String {
    let mut bytes = Vec::new();
    file.rewind().unwrap();
    file.read_to_end(&mut bytes).unwrap();
    String::from_utf8_lossy(&bytes).into_owned()
}
