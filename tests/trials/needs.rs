//! What a test needs of the machine, and skipping it where that is missing.

use std::path::Path;
use std::process::Command;

use libtest_mimic::{Completion, Failed, Trial};

use crate::support::reference;

/// A test that is reported as ignored, with the reason, where a need is not met.
pub fn trial(
    name: String,
    needs: Vec<String>,
    test: impl FnOnce() -> Result<Completion, Failed> + Send + 'static,
) -> Trial {
    Trial::ignorable_test(name, move || {
        match needs.iter().find(|need| !is_met(need)) {
            Some(need) => Ok(Completion::ignored_with(format!("needs {need}"))),
            None => test(),
        }
    })
}

/// A [`trial`] of a function that panics on failure, named after that.
macro_rules! test {
    ($function:path $(, $need:expr)*) => {{
        let name = std::any::type_name_of_val(&$function);
        let name = name.trim_start_matches("trials::").to_owned();
        crate::needs::trial(name, vec![$($need.to_owned()),*], || {
            $function();
            Ok(libtest_mimic::Completion::Completed)
        })
    }};
}
pub(crate) use test;

fn is_met(need: &str) -> bool {
    match need.split_once(' ') {
        Some(("bash", version)) => {
            let asked = ["-c", "echo $BASH_VERSION"];
            output_of(Command::new(reference::bash()).args(asked))
                .starts_with(&format!("{version}."))
        }
        Some(("locale", name)) => output_of(Command::new("locale").arg("-a"))
            .lines()
            .any(|installed| installed == name),
        Some(_) => panic!("`{need}` is no kind of need"),
        None if need == "root" => nix::unistd::geteuid().is_root(),
        // An absolute path replaces the folder that it is joined to.
        None => ["/usr/bin", "/bin"]
            .iter()
            .any(|folder| Path::new(folder).join(need).exists()),
    }
}

fn output_of(command: &mut Command) -> String {
    let bytes = command.output().map(|done| done.stdout).unwrap_or_default();
    String::from_utf8_lossy(&bytes).into_owned()
}
