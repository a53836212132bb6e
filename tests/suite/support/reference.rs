//! The bash that the tests compare the shell with.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use super::sandbox::{Finished, Sandbox, finish, project_path};

/// `$REFERENCE_BASH`, else the one that `../shared/tools/reference` names, else
/// the system's.
pub fn bash() -> &'static Path {
    static PATH: LazyLock<PathBuf> = LazyLock::new(|| {
        std::env::var_os("REFERENCE_BASH")
            .map(PathBuf::from)
            .or_else(shared_reference)
            .unwrap_or_else(|| "/bin/bash".into())
    });
    &PATH
}

fn shared_reference() -> Option<PathBuf> {
    let tool = project_path("../shared/tools/reference");
    tool.exists().then(|| {
        let output = Command::new(&tool).output().unwrap();
        assert!(output.status.success(), "{}: {output:?}", tool.display());
        str::from_utf8(&output.stdout).unwrap().trim_end().into()
    })
}

/// Translates the Sushiscript program `file`, and runs that under bash.
pub fn run_translation(
    sandbox: &Sandbox,
    file: &str,
    arguments: &[&str],
    stdin: &str,
) -> Finished {
    let translation = sandbox.run(&["--emit-bash", file], "");
    assert_eq!((translation.status, &*translation.stderr), (0, ""));
    let script = tempfile::NamedTempFile::new().unwrap();
    fs::write(&script, translation.stdout).unwrap();
    finish(
        sandbox.program(bash()).arg(script.path()).args(arguments),
        stdin,
    )
}
