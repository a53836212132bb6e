//! Runs each script of `growth.txt` at two sizes. Linear growth gives ratios
//! near 10, and quadratic growth 100: `cargo bench --bench growth [NAME]`.
//! `SHELL_UNDER_TEST` names another binary to measure.

use std::process::{Command, ExitCode, Stdio};

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;

const SIZES: [usize; 2] = [20_000, 200_000];
/// Far enough from both that noise does not decide.
const WORST_RATIO: f64 = 40.0;
const ATTEMPTS: usize = 3;

/// Not a limit on processor time, under which every subshell would fork.
const MOST_SECONDS: &str = "40";

const BEFORE: &str = r#"ulimit -v 4000000
printf -v a '%*s' "$n" ''; u=${a// /aé} a=${a// /a}"#;

const AFTER: &str = r#"while IFS=$' \t' read -r name size _; do
    [[ $name != VmHWM: ]] || echo "$size" >&2
done </proc/self/status"#;

fn children_milliseconds() -> f64 {
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN).unwrap();
    (usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e3
}

/// Processor time in milliseconds and peak memory in megabytes, if it ends.
fn measure(template: &str, size: usize) -> Option<[f64; 2]> {
    let script: String = (template.replace('↵', "\n").split(['‹', '›']))
        .zip([1, size].into_iter().cycle())
        .map(|(piece, times)| piece.repeat(times))
        .collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, format!("n={size}; {BEFORE}\n{script}\n{AFTER}\n"))
        .unwrap();
    let before = children_milliseconds();
    let binary = std::env::var_os("SHELL_UNDER_TEST")
        .unwrap_or(env!("CARGO_BIN_EXE_shell").into());
    let output = Command::new("timeout")
        .arg(MOST_SECONDS)
        .arg(binary)
        .arg(file.path())
        .env("LC_ALL", "C.UTF-8")
        .stdout(Stdio::null())
        .output()
        .unwrap();
    let kilobytes: f64 =
        str::from_utf8(&output.stderr).ok()?.trim().parse().ok()?;
    Some([children_milliseconds() - before, kilobytes / 1024.0])
}

/// Prints how a script grew, and says whether that was in step with its size.
fn grows_linearly(name: &str, template: &str) -> bool {
    let [Some(small), Some(large)] = SIZES.map(|size| measure(template, size))
    else {
        println!("{name:30} failed, or ran out of time or memory");
        return false;
    };
    let [time, memory] = [0, 1].map(|at| large[at] / small[at]);
    println!(
        "{name:30} {:7.0} ms  x{time:<5.1} {:5.0} MB  x{memory:.1}",
        large[0], large[1]
    );
    time.max(memory) < WORST_RATIO
}

fn main() -> ExitCode {
    let wanted = std::env::args().skip(1).find(|word| !word.starts_with('-'));
    let faster_than_linear: Vec<_> = include_str!("growth.txt")
        .lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_once(": "))
        .filter(|(name, _)| name.contains(wanted.as_deref().unwrap_or("")))
        .filter(|(name, template)| {
            !(0..ATTEMPTS).any(|_| grows_linearly(name, template))
        })
        .map(|(name, _)| name)
        .collect();
    if faster_than_linear.is_empty() {
        return ExitCode::SUCCESS;
    }
    println!("not linear: {}", faster_than_linear.join(", "));
    ExitCode::FAILURE
}
