//! Nothing runs that should not.

use super::run;
use crate::support::sandbox::{Sandbox, finish};

#[test]
fn an_imported_function_is_only_a_definition() {
    for (name, value) in [
        ("BASH_FUNC_f%%", "() { :; }; echo ran"),
        ("BASH_FUNC_f%%", "() { :; }\necho ran"),
        ("BASH_FUNC_f%%", "() { :; } && echo ran"),
        ("BASH_FUNC_f%%", "() { :; } > $(echo ran >&3)"),
        ("BASH_FUNC_f%%", "() { (a)=>\\"),
        ("BASH_FUNC_echo ran; f%%", "() { :; }"),
        ("BASH_FUNC_/bin/true%%", "() { echo ran; }"),
        ("true", "() { echo ran; }"),
    ] {
        let result = finish(
            Sandbox::new()
                .command()
                .env(name, value)
                .args(["-c", "exec 3>&1; true; /bin/true; echo done"]),
            "",
        );
        assert_eq!(result.stdout, "done\n", "{name}={value}");
    }
}

#[test]
fn privileged_mode_takes_no_code_from_the_environment() {
    let sandbox = Sandbox::new();
    sandbox.write("env", "echo ran");
    let variables = [
        ("BASH_ENV", "./env"),
        ("BASH_FUNC_true%%", "() { echo ran; }"),
        ("SHELLOPTS", "xtrace"),
    ];
    let result = finish(
        sandbox.command().envs(variables).args(["-p", "-c", "true"]),
        "",
    );
    assert_eq!((&result.stdout[..], &result.stderr[..]), ("", ""));
}

#[test]
fn a_here_document_has_no_name_in_any_directory() {
    let result = run(
        "export TMPDIR=$PWD; printf -v long %0200000d 0; for x in short $long; do { stat -Lc '%F %h' /dev/stdin; ls; } <<< $x; done",
    );
    assert_eq!(result.stdout, "fifo 1\nt.sh\nregular file 0\nt.sh\n");
}
