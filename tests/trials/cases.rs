//! Makes a test of every case in `tests/cases`, for each way to run it.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use libtest_mimic::{Completion, Failed, Trial};

use crate::case_file::{self, Case};
use crate::support::reference;
use crate::support::sandbox::{
    Finished, Sandbox, binary, capture, project_path,
};
use crate::{needs, session};

#[derive(Clone, Copy)]
enum Way {
    Plain,
    /// A script must not be able to tell whether its subshells fork.
    AlwaysFork,
    /// Sushiscript's translation, run by bash.
    UnderBash,
}

impl Way {
    fn suffix(self) -> &'static str {
        match self {
            Self::Plain => "",
            Self::AlwaysFork => "::always_fork",
            Self::UnderBash => "::under_bash",
        }
    }

    fn run(self, file: &str, case: &Case) -> Finished {
        let sandbox = Sandbox::new();
        sandbox.write(file, &case.script);
        let mut command = session::command(&sandbox, &binary());
        if case.needs.iter().any(|need| need.starts_with("bash ")) {
            command.env("REFERENCE_BASH", reference::bash());
        }
        match self {
            Self::Plain => {}
            Self::AlwaysFork => _ = command.env("SHELL_ALWAYS_FORK", "1"),
            Self::UnderBash => {
                return reference::run_translation(
                    &sandbox,
                    file,
                    &[],
                    &case.stdin,
                );
            }
        }
        let mut found = capture(command.arg(file), &case.stdin);
        for (path, name) in [(&*binary(), "<SH>"), (sandbox.path(), "<HOME>")] {
            for text in [&mut found.stdout, &mut found.stderr] {
                *text = text.replace(path.to_str().unwrap(), name);
            }
        }
        found
    }
}

/// The folder of a case file says which language its cases are in.
fn script_name_and_ways(topic: &Path) -> (&'static str, &'static [Way]) {
    match topic.parent().and_then(Path::to_str) {
        Some("sushi") => {
            ("case.sushi", &[Way::Plain, Way::AlwaysFork, Way::UnderBash])
        }
        Some("basic") => ("case.bas", &[Way::Plain]),
        Some("urql") => ("case.qst", &[Way::Plain]),
        _ => ("case.sh", &[Way::Plain, Way::AlwaysFork]),
    }
}

pub fn trials() -> Vec<Trial> {
    let folder = project_path("tests/cases");
    let escaped = glob::Pattern::escape(folder.to_str().unwrap());
    let mut trials = Vec::new();
    for path in glob::glob(&format!("{escaped}/**/*.txt")).unwrap() {
        let path = path.unwrap();
        let topic = path.strip_prefix(&folder).unwrap().with_extension("");
        let (file, ways) = script_name_and_ways(&topic);
        let module = topic.to_str().unwrap().replace('/', "::");
        let mut titles = HashSet::new();
        for case in case_file::parse(&fs::read_to_string(&path).unwrap()) {
            let title = identifier(&case.name);
            let is_new = titles.insert(title.clone());
            assert!(is_new, "{}: two cases are named {title}", path.display());
            trials.extend(ways.iter().map(|&way| {
                let name = format!("cases::{module}::{title}{}", way.suffix());
                let case = case.clone();
                needs::trial(name, case.needs.clone(), move || {
                    check(way, file, &case)
                })
            }));
        }
    }
    assert!(!trials.is_empty(), "no cases in {}", folder.display());
    trials
}

/// A title as one word, which needs no quotes on a command line.
fn identifier(title: &str) -> String {
    let words = title.split(|character: char| !character.is_alphanumeric());
    words
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("_")
}

fn check(way: Way, file: &str, case: &Case) -> Result<Completion, Failed> {
    let mut found = way.run(file, case);
    // A busy machine can upset a case that counts on timing.
    if found != case.expected && case.script.contains("sleep 0.") {
        eprintln!("{file}: `{}` differed, and is run once more", case.name);
        found = way.run(file, case);
    }
    let is_strict = std::env::var_os("SHOW_KNOWN_FAILURES").is_some();
    match (difference(&case.expected, &found), &case.known_failure) {
        (None, _) => Ok(Completion::Completed),
        (Some(_), Some(reason)) if !is_strict => {
            Ok(Completion::ignored_with(format!("known failure: {reason}")))
        }
        (Some(difference), _) => {
            Err(format!("{}{difference}", case.script).into())
        }
    }
}

/// The sections that differ, each as expected and as found.
fn difference(expected: &Finished, found: &Finished) -> Option<String> {
    let status = |run: &Finished| format!("{}\n", run.status);
    let sections = [
        ("stdout", &expected.stdout, &found.stdout),
        ("stderr", &expected.stderr, &found.stderr),
        ("status", &status(expected), &status(found)),
    ];
    let differing = sections.iter().filter(|(_, one, other)| one != other);
    (expected != found).then(|| {
        differing
            .map(|(name, expected, found)| format!("---- {name}, expected\n{expected}---- {name}, found\n{found}"))
            .collect()
    })
}
