//! Reads the format of `tests/cases`, which `tests/README.md` describes.

use crate::support::sandbox::Finished;

#[derive(Clone)]
pub struct Case {
    pub name: String,
    pub script: String,
    pub stdin: String,
    pub needs: Vec<String>,
    /// Why it does not pass yet.
    pub known_failure: Option<String>,
    pub expected: Finished,
}

pub fn parse(text: &str) -> Vec<Case> {
    let text = format!("\n{text}");
    text.split("\n#### ").skip(1).map(parse_case).collect()
}

fn parse_case(text: &str) -> Case {
    let mut sections = text.trim_end_matches('\n').split("\n---- ");
    let (name, script) = heading_and_body(sections.next().unwrap());
    let mut case = Case {
        name: name.to_owned(),
        script,
        stdin: String::new(),
        needs: Vec::new(),
        known_failure: None,
        expected: Finished {
            stdout: String::new(),
            stderr: String::new(),
            status: 0,
        },
    };
    for (heading, body) in sections.map(heading_and_body) {
        match heading {
            "stdin" => case.stdin = body,
            "stdout" => case.expected.stdout = body,
            "stderr" => case.expected.stderr = body,
            _ if let Some(need) = heading.strip_prefix("needs ") => {
                case.needs.push(need.to_owned())
            }
            _ if let Some(reason) = heading.strip_prefix("known failure: ") => {
                case.known_failure = Some(reason.to_owned())
            }
            _ => {
                case.expected.status = heading
                    .strip_prefix("status ")
                    .and_then(|status| status.parse().ok())
                    .unwrap_or_else(|| panic!("{name}: bad `{heading}`"));
            }
        }
    }
    case
}

fn heading_and_body(section: &str) -> (&str, String) {
    match section.split_once('\n') {
        Some((heading, body)) => (heading, format!("{body}\n")),
        None => (section, String::new()),
    }
}
