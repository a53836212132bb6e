//! How much longer `benches/workloads` take under `--coverage=FILE`:
//! `cargo bench --bench coverage [-- SCRIPT…]`. It fails above the limit.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

const OURS: &str = env!("CARGO_BIN_EXE_shell");
const LIMIT: f64 = 1.3;
/// Writing the file takes a fixed time, which is all that a shorter run shows.
const SHORTEST_JUDGED: f64 = 0.005;
/// A workload is repeated for about this long, and at least five times.
const SECONDS_EACH: f64 = 2.0;

/// The seconds that a run took, and what it printed.
fn run(options: &[&str], script: &Path, folder: &Path) -> (f64, Vec<u8>) {
    let mut command = Command::new(OURS);
    command.args(options).arg(script).current_dir(folder);
    command
        .env_clear()
        .env("PATH", "/usr/bin:/bin")
        .env("SH", OURS);
    let start = Instant::now();
    let output = command
        .stderr(Stdio::inherit())
        .output()
        .expect("it starts");
    assert!(output.status.success(), "{} fails", script.display());
    (start.elapsed().as_secs_f64(), output.stdout)
}

/// The best times without and with coverage, from runs in turn.
fn compare(script: &Path) -> (f64, f64) {
    let [folder, results] =
        [(); 2].map(|()| tempfile::tempdir().expect("a temporary directory"));
    let option = format!("--coverage={}/lcov.info", results.path().display());
    let (start, mut rounds, mut best) =
        (Instant::now(), 0, (f64::MAX, f64::MAX));
    while rounds < 5 || start.elapsed().as_secs_f64() < SECONDS_EACH {
        let plain = run(&[], script, folder.path());
        let measured = run(&[&option], script, folder.path());
        assert!(plain.1 == measured.1, "{} differs", script.display());
        best = (best.0.min(plain.0), best.1.min(measured.0));
        rounds += 1;
    }
    best
}

fn main() -> ExitCode {
    let mut scripts: Vec<PathBuf> = std::env::args()
        .skip(1)
        .filter(|word| !word.starts_with('-'))
        .map(|name| std::fs::canonicalize(name).expect("the script exists"))
        .collect();
    if scripts.is_empty() {
        let all =
            concat!(env!("CARGO_MANIFEST_DIR"), "/benches/workloads/**/*.sh");
        scripts.extend(glob::glob(all).expect("a valid pattern").flatten());
    }
    println!(
        "{:16}{:>10}{:>10}{:>10}",
        "ms", "plain", "coverage", "ratio"
    );
    let mut is_within_limit = true;
    for script in scripts {
        let (plain, measured) = compare(&script);
        let name = script.file_stem().unwrap_or_default().to_string_lossy();
        let ratio = measured / plain;
        println!(
            "{name:16}{:10.2}{:10.2}{ratio:10.2}",
            plain * 1e3,
            measured * 1e3
        );
        is_within_limit &= ratio <= LIMIT || plain < SHORTEST_JUDGED;
    }
    ExitCode::from(u8::from(!is_within_limit))
}
