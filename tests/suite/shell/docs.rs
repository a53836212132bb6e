//! The `console` blocks of the manual show what the commands really print.

use std::fs;
use std::os::unix::fs::symlink;

use crate::support::sandbox::{Sandbox, binary, project_path};

#[test]
fn each_transcript_is_true() {
    for page in ["README.md", "docs/debugging.md"] {
        let text = fs::read_to_string(project_path(page)).unwrap();
        let blocks: Vec<_> = text
            .split("```console\n")
            .skip(1)
            .map(|rest| rest.split_once("```").unwrap().0)
            .collect();
        assert!(!blocks.is_empty(), "{page}");
        for block in blocks {
            let (commands, output): (Vec<_>, Vec<_>) = block
                .split_inclusive('\n')
                .partition(|line| line.starts_with("$ "));
            let commands: String =
                commands.iter().map(|line| &line[2..]).collect();
            let sandbox = Sandbox::new();
            symlink(binary(), sandbox.path().join("shell")).unwrap();
            let result = sandbox.run(
                &["-c", &format!("exec 2>&1; PATH=$PWD:$PATH\n{commands}")],
                "",
            );
            assert_eq!(result.stdout, output.concat(), "{page}");
        }
    }
}
