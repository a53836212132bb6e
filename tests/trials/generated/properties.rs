//! What must hold for any program, and for any bytes.

use std::io::{Write, pipe};
use std::os::fd::AsFd;
use std::os::unix::process::CommandExt;
use std::time::Instant;

use fastrand::Rng;
use nix::poll::{PollFd, PollFlags, PollTimeout, poll};
use serde_json::{Value, json};

use super::grammar::Derivation;
use crate::support::sandbox::{PATIENCE, Sandbox, finish, wait};

const PRINT: [&str; 3] = ["--pretty-print", "-O", "extglob"];

/// Drops the places, and makes `elif` the `else if` that bash prints for it.
fn normalize(tree: &mut Value) {
    if let Some(Value::Array(branches)) = tree.get_mut("Branches")
        && branches.len() > 1
    {
        let later = branches.split_off(1);
        tree["Else"] = json!([{"Type": "If", "Branches": later, "Else": tree["Else"], "Redirects": []}]);
    }
    match tree {
        Value::Array(items) => items.iter_mut().for_each(normalize),
        Value::Object(fields) => {
            fields.remove("Location");
            fields.values_mut().for_each(normalize);
        }
        _ => {}
    }
}

fn tree(sandbox: &Sandbox, program: &str) -> Option<Value> {
    let mut tree =
        serde_json::from_str(&sandbox.run(&["--dump"], program).stdout).ok()?;
    normalize(&mut tree);
    Some(tree)
}

pub fn a_printed_tree_parses_as_the_same_tree() {
    let sandbox = Sandbox::new();
    let changes = |list: &str| {
        // bash prints these arguments too. In a function the layout differs.
        let list = list.replace("for y;", "for y in \"$@\";");
        let program = format!("{list}\nf() {{ {list}\n}}\n");
        let printed = sandbox.run(&PRINT, &program).stdout;
        let original = tree(&sandbox, &program);
        original.is_none() || original != tree(&sandbox, &printed)
    };
    for seed in super::seeds(200) {
        let derivation = Derivation::new("subject", seed);
        if changes(&derivation.to_string()) {
            panic!("seed {seed}:\n{}", derivation.shrunk(changes));
        }
    }
}

/// Prints a script whose every piece is read before the next is written.
fn print_from_pieces(
    sandbox: &Sandbox,
    mut script: &[u8],
    seed: u64,
) -> String {
    let (reader, mut writer) = pipe().unwrap();
    let output = sandbox.path().join("printed");
    let child = sandbox
        .command()
        .args(PRINT)
        .stdin(reader.try_clone().unwrap())
        .stdout(std::fs::File::create(&output).unwrap())
        .process_group(0)
        .spawn()
        .unwrap();
    let (mut random, started) = (Rng::with_seed(seed), Instant::now());
    while let Some(piece) =
        script.split_off(..random.usize(1..24).min(script.len()))
        && !piece.is_empty()
    {
        writer.write_all(piece).unwrap();
        let mut unread = [PollFd::new(reader.as_fd(), PollFlags::POLLIN)];
        while poll(&mut unread, PollTimeout::ZERO) != Ok(0) {
            assert!(started.elapsed() < PATIENCE, "the shell stopped reading");
            std::thread::sleep(std::time::Duration::from_micros(50));
        }
    }
    drop(writer);
    assert_eq!(wait(child), 0);
    std::fs::read_to_string(output).unwrap()
}

pub fn input_in_pieces_parses_as_it_does_whole() {
    /// A script file is read in blocks of this size.
    const BLOCK: usize = 16 * 1024;
    let sandbox = Sandbox::new();
    for seed in super::seeds(40) {
        let program = Derivation::new("program", seed).to_string();
        let whole =
            finish(sandbox.command().args(PRINT).args(["-c", &program]), "");
        assert_eq!((whole.status, &*whole.stderr), (0, ""), "{program}");
        assert_eq!(
            print_from_pieces(&sandbox, program.as_bytes(), seed),
            whole.stdout
        );

        let cut = Rng::with_seed(seed).usize(..program.len().min(BLOCK));
        sandbox.write("padded", " ".repeat(BLOCK - cut) + &program);
        assert_eq!(
            finish(sandbox.command().args(PRINT).arg("padded"), ""),
            whole
        );
    }
}

/// Any bytes but NUL, with the troublesome ones more often.
fn any_bytes(seed: u64) -> Vec<u8> {
    let pieces = [
        "'", "\"", "\\", "$", "`", "\n", " ", "~", "#", "=", "[", "]", "!",
        "{a,b}", "*", "@", "é", "\u{85}", "\u{1}", "\u{7f}", "7",
    ];
    let mut random = Rng::with_seed(seed);
    let mut bytes = Vec::new();
    for _ in 0..random.usize(..8) {
        match random.choice(pieces).filter(|_| random.u8(..3) > 0) {
            Some(piece) => bytes.extend(piece.bytes()),
            None => bytes.push(random.u8(1..)),
        }
    }
    bytes
}

pub fn quoted_bytes_read_back() {
    let script = r#"
        check() { [[ $2 == "$value" ]] || echo "$1 changed ${value@Q} to ${2@Q}"; }
        mapfile -d '' values
        for value in "${values[@]}"; do
            eval "check %q $(printf %q "$value")"
            eval "check @Q ${value@Q}"
            declare -- scalar=$value
            declare -a list=("$value")
            declare -A table=(["k$value"]=$value) keys=(["${value:-k}"]=1)
            for saved in "$(declare -p scalar list table keys)" \
                "${scalar@A}; ${list[*]@A}; ${table[*]@A}; ${keys[*]@A}"; do
                unset scalar list table keys
                eval "$saved"
                check scalar "$scalar"
                check list "${list[0]}"
                check table "${table["k$value"]}"
                check key "${value:+"${!keys[*]}"}"
            done
        done
        echo "${#values[@]} values""#;
    let values: Vec<_> = super::seeds(1500).map(any_bytes).collect();
    let input = [values.join(&0), vec![0]].concat();
    for locale in ["C", "C.UTF-8"] {
        let sandbox = Sandbox::new();
        let done = finish(
            sandbox.command().env("LC_ALL", locale).args(["-c", script]),
            &input,
        );
        assert_eq!(
            done.stdout + &done.stderr,
            format!("{} values\n", values.len())
        );
    }
}
