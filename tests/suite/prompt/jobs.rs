//! Job control.

use nix::sys::signal::Signal;

use super::{Prompt, Sandbox};

/// Prints once it has the terminal, so that a key can be aimed at it.
const WAITER: &str = "sh -c 'echo $((1+1))up; exec cat'";

fn start_waiter(shell: &mut Prompt, line: &str) {
    shell.check(&format!("{line}\r"), &format!("% {line}\n2up"));
}

#[test]
fn a_job_stops_resumes_and_is_interrupted() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    start_waiter(&mut shell, &format!("{WAITER} | cat"));
    shell.press("\x1a");
    let stopped = format!("[1]+  Stopped                    {WAITER} | cat");
    shell.expect_last(&format!("{stopped}\n%"));
    shell.run("echo $?; jobs", &format!("148\n{stopped}"));
    shell.check("%sh\r", &format!("% %sh\n{WAITER} | cat"));
    shell.press("again\r");
    shell.expect_last("again\nagain");
    shell.press("\x03");
    shell.expect_last("^C\n%");
    shell.run("echo $?; jobs", "130");
}

#[test]
fn a_background_job_is_announced_before_the_prompt() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.press("sh -c 'kill -STOP $$; exit 3'\r");
    shell.expect_last("exit 3'\n%");
    shell.press(
        "bg; while kill -0 %1 2>&- && [ -n \"$(jobs -r)\" ]; do :; done\r",
    );
    shell.expect("[1]+ sh -c 'kill -STOP $$; exit 3' &");
    shell.expect("[1]+  Exit 3 ");
}

#[test]
fn notify_announces_while_a_line_is_edited() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.press("set -b; until [ -e go ]; do sleep 0.01; done &\rhalf");
    shell.expect_last("% half");
    sandbox.write("go", "");
    shell.expect("[1]+  Done ");
    shell.expect_last("done\n% half");
}

#[test]
fn ctrl_c_ends_a_loop_and_the_rest_of_its_line() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    for body in [":", "sleep 1", "x=$(sleep 1)", "read -t 1 x"] {
        start_waiter(
            &mut shell,
            &format!("echo $((2))up; while :; do {body}; done; echo no"),
        );
        shell.press("\x03");
        shell.expect_last("2up\n^C\n%");
    }
}

#[test]
fn the_modes_come_back_after_a_kill_or_a_stop() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    let echoes = "stty -a | grep -ow -- '-\\?echo'";
    let killed = "sh -c 'stty -echo; kill -9 $$'";
    shell.run(killed, &format!("{:27}{killed}", "Killed"));
    shell.run(echoes, "echo");
    sandbox.write(
        "job",
        format!("stty -echo; kill -STOP $$; {echoes}; stty echo"),
    );
    shell.run("sh job", "\n[1]+  Stopped                    sh job");
    shell.run(echoes, "echo");
    shell.run("fg >/dev/null", "-echo");
}

#[test]
fn leaving_a_stopped_job_takes_two_tries() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.press("sh -c 'kill -STOP $$'\r");
    shell.expect("Stopped");
    shell.run("exit", "exit\nThere are stopped jobs.");
    shell.press("exit 4\r");
    assert_eq!(shell.finish(), 4);
}

#[test]
fn a_hangup_reaches_the_jobs_but_not_a_disowned_one() {
    let sandbox = Sandbox::new();
    sandbox.write("job", "trap 'echo $1 hung up; >go; exit' HUP; echo $1 ready\nuntil [ -e go ]; do sleep 0.01 & wait; done; echo $1 lives");
    let mut shell = Prompt::start(&sandbox);
    shell.press("$SH\rsh job one & disown; sh job two &\r");
    shell.expect("one ready");
    shell.expect("two ready");
    shell.press("kill -HUP $$\r");
    shell.expect("two hung up");
    shell.expect("one lives");
    shell.send_signal(Signal::SIGHUP);
    assert_eq!(shell.finish(), 129);
}

#[test]
fn a_nested_shell_suspends_itself() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.run("$SH", "");
    shell.run("suspend", "\n[1]+  Stopped                    $SH");
    shell.run("fg", "$SH");
    shell.run("echo $SHLVL; exit", "2\nexit");
    shell.run("echo $SHLVL", "1");
}

#[test]
fn huponexit_hangs_up_the_jobs_of_a_login_shell() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "job",
        "trap 'echo hung up; exit' HUP; echo ready
         for i in $(seq 600); do sleep 0.1 & wait; done",
    );
    let mut shell = Prompt::start(&sandbox);
    shell.press("$SH -l --noprofile\rshopt -s huponexit; sh job &\r");
    shell.expect("ready");
    shell.press("exit\r");
    shell.expect("hung up");
}
