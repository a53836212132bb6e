//! Runs each script of `growth.txt` at two sizes. Linear growth gives ratios
//! of 10 at most, and quadratic growth 100: `cargo bench --bench growth [NAME]`.

use std::process::{Command, Stdio};

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;

const SIZES: [usize; 2] = [20_000, 200_000];

const BEFORE: &str = r#"ulimit -t 20 -v 4000000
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
    let output = Command::new(env!("CARGO_BIN_EXE_shell"))
        .arg(file.path())
        .env("LC_ALL", "C.UTF-8")
        .stdout(Stdio::null())
        .output()
        .unwrap();
    let kilobytes: f64 =
        str::from_utf8(&output.stderr).ok()?.trim().parse().ok()?;
    Some([children_milliseconds() - before, kilobytes / 1024.0])
}

fn main() {
    let wanted = std::env::args().skip(1).find(|word| !word.starts_with('-'));
    let scripts = include_str!("growth.txt")
        .lines()
        .filter(|line| !line.starts_with('#'))
        .filter_map(|line| line.split_once(": "))
        .filter(|(name, _)| name.contains(wanted.as_deref().unwrap_or("")));
    for (name, template) in scripts {
        let [Some(small), Some(large)] =
            SIZES.map(|size| measure(template, size))
        else {
            println!("{name:30} failed, or ran out of time or memory");
            continue;
        };
        let [time, memory] = [0, 1].map(|at| large[at] / small[at]);
        println!(
            "{name:30} {:7.0} ms  x{time:<5.1} {:5.0} MB  x{memory:.1}",
            large[0], large[1]
        );
    }
}
