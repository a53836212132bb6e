//! Running a program in one of the small languages.

use std::fs;

use serde_json::Value;

use super::sandbox::{Finished, Sandbox, project_path};
use super::terminal::Terminal;

/// A language, as the name that its programs are saved under.
#[derive(Clone, Copy)]
pub struct Language(pub &'static str);

impl Language {
    pub fn run(self, program: impl AsRef<[u8]>, stdin: &str) -> Finished {
        self.run_with(&[], program, stdin)
    }

    pub fn run_with(
        self,
        options: &[&str],
        program: impl AsRef<[u8]>,
        stdin: &str,
    ) -> Finished {
        let sandbox = Sandbox::new();
        sandbox.write(self.0, program);
        sandbox.run(&[options, &[self.0]].concat(), stdin)
    }

    pub fn run_example(self, name: &str, stdin: &str) -> Finished {
        self.run(
            fs::read(project_path("examples").join(name)).unwrap(),
            stdin,
        )
    }

    pub fn dump(self, program: &str) -> Value {
        serde_json::from_str(&self.run_with(&["--dump"], program, "").stdout)
            .unwrap()
    }

    /// The sandbox has to outlive the terminal.
    pub fn on_terminal(
        self,
        program: &str,
        environment: &[(&str, &str)],
    ) -> (Sandbox, Terminal) {
        let sandbox = Sandbox::new();
        sandbox.write(self.0, program);
        let mut command = sandbox.command();
        command.arg(self.0).envs(environment.iter().copied());
        (sandbox, Terminal::start(&mut command))
    }

    /// A run that prints `stdout`, and then `error` after the file's name.
    pub fn failure(self, stdout: &str, error: &str, status: i32) -> Finished {
        Finished {
            stdout: stdout.to_owned(),
            stderr: format!("{}:{error}\n", self.0),
            status,
        }
    }
}

pub fn success(stdout: &str) -> Finished {
    Finished {
        stdout: stdout.to_owned(),
        stderr: String::new(),
        status: 0,
    }
}

/// `text` in each Unicode encoding that has a mark, and with CR LF.
pub fn as_windows_saves(text: &str) -> [Vec<u8>; 3] {
    let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    [
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.into_bytes(),
    ]
}
