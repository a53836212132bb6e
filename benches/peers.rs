//! Times `benches/workloads` beside the other shells that are installed:
//! `cargo bench --bench peers [-- KIND-OR-NAME…]`.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

const OURS: &str = env!("CARGO_BIN_EXE_shell");
const PEERS: [&str; 3] = ["bash", "dash", "ksh"];
/// Scripts that use only the language, and those that call utilities.
const KINDS: [&str; 2] = ["language", "everyday"];

/// A workload is repeated for about this long, and at least five times.
const SECONDS_EACH: f64 = 3.0;

/// The seconds that a run took and what it printed, if it succeeded.
fn run(shell: &str, script: &Path, folder: &Path) -> Option<(f64, Vec<u8>)> {
    let mut command = Command::new(shell);
    command
        .arg(script)
        .current_dir(folder)
        .stderr(Stdio::null());
    command
        .env_clear()
        .env("PATH", "/usr/local/bin:/usr/bin:/bin")
        .env("LC_ALL", "C.UTF-8");
    let start = Instant::now();
    let output = command.output().ok()?;
    output
        .status
        .success()
        .then(|| (start.elapsed().as_secs_f64(), output.stdout))
}

/// The median time of each shell; `None` where one does not print what we do.
fn race(shells: &[&str], script: &Path) -> Vec<Option<f64>> {
    let folder = tempfile::tempdir().expect("a temporary directory");
    let run = |shell| run(shell, script, folder.path());
    let expected = run(OURS).expect("the workload runs").1;
    let mut samples: Vec<_> = shells
        .iter()
        .map(|shell| {
            run(shell)
                .filter(|first| first.1 == expected)
                .map(|_| Vec::new())
        })
        .collect();
    let start = Instant::now();
    // Taking turns spreads the machine's noise evenly.
    for _ in (0..).take_while(|&round| {
        round < 5 || start.elapsed().as_secs_f64() < SECONDS_EACH
    }) {
        for (shell, times) in shells.iter().zip(&mut samples) {
            times.iter_mut().for_each(|times| {
                times.extend(run(shell).map(|result| result.0))
            });
        }
    }
    let median = |mut times: Vec<f64>| {
        times.sort_by(f64::total_cmp);
        times.get(times.len() / 2).copied()
    };
    samples
        .into_iter()
        .map(|times| times.and_then(median))
        .collect()
}

fn workloads(kind: &str) -> Vec<PathBuf> {
    let wanted: Vec<_> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .collect();
    let root = glob::Pattern::escape(env!("CARGO_MANIFEST_DIR"));
    let all = glob::glob(&format!("{root}/benches/workloads/{kind}/*.sh"))
        .expect("a valid pattern");
    all.flatten()
        .filter(|path| {
            wanted.is_empty()
                || wanted.iter().any(|name| {
                    name == kind || path.file_stem() == Some(name.as_ref())
                })
        })
        .collect()
}

/// Searching for a program must not count toward its time.
fn installed(name: &str) -> Option<String> {
    let found = std::env::split_paths(&std::env::var_os("PATH")?)
        .map(|folder| folder.join(name))
        .find(|path| path.is_file());
    Some(found?.to_str()?.to_owned())
}

fn main() {
    let (names, paths): (Vec<_>, Vec<_>) = PEERS
        .into_iter()
        .filter_map(|name| Some((name, installed(name)?)))
        .unzip();
    let shells: Vec<_> = [OURS]
        .into_iter()
        .chain(paths.iter().map(String::as_str))
        .collect();
    let headings: String = ["shell"]
        .iter()
        .chain(&names)
        .map(|name| format!("{name:>10}"))
        .collect();
    println!("{:14}{headings}{:>10}", "ms", "/fastest");
    for kind in KINDS {
        report(kind, &shells);
    }
}

fn report(kind: &str, shells: &[&str]) {
    let mut ratios = Vec::new();
    for script in workloads(kind) {
        let times = race(shells, &script);
        let fastest =
            times[1..].iter().flatten().copied().min_by(f64::total_cmp);
        let ratio = times[0].zip(fastest).map(|(ours, fastest)| ours / fastest);
        let cell = |value: Option<f64>| {
            value
                .map_or(format!("{:>10}", "-"), |value| format!("{value:10.2}"))
        };
        let cells: String = times
            .iter()
            .map(|time| cell(time.map(|seconds| seconds * 1000.0)))
            .collect();
        println!(
            "{:14}{cells}{}",
            script.file_stem().unwrap_or_default().display().to_string(),
            cell(ratio)
        );
        ratios.extend(ratio);
    }
    if !ratios.is_empty() {
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>()
            / ratios.len() as f64)
            .exp();
        println!("{kind}: geometric mean against the fastest peer: {mean:.2}");
    }
}
