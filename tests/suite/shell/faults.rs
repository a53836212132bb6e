//! What the system refuses gets a message and the right status.

use std::io::Write;
use std::process::Stdio;

use nix::fcntl::{FcntlArg, OFlag, fcntl};

use super::{assert_has, run};
use crate::support::sandbox::Sandbox;

#[track_caller]
fn assert_runs(script: &str, stdout: &str, message: &str) {
    let result = run(script);
    assert_eq!(result.stdout, stdout, "{}", result.stderr);
    if message.is_empty() {
        assert_eq!(result.stderr, "")
    } else {
        assert_has(&result.stderr, message)
    }
}

/// Root is above the limit on processes, so the shell runs as nobody there.
const AS_USER: &str = r#"
    cp "$SH" copy; chmod a+rx . copy
    ((EUID)) || as_user=(setpriv --reuid 65534 --regid 65534 --clear-groups)
"#;

#[test]
fn a_failing_fork_is_retried_and_then_ends_the_script() {
    let script = r#"
        for command in 'env true' '(umask)' ': | cat' 'x=$(umask)' ': &'; do
            { "${as_user[@]}" ./copy -c "ulimit -u 0; $command
                echo went on" 2>&1; echo "status $?"; } | sed 's/.*fork: //' | uniq -c > "$((++n))" &
        done
        wait; sort -u [1-5]"#;
    assert_runs(
        &format!("{AS_USER}{script}"),
        "      1 Resource temporarily unavailable\n      1 status 254\n      4 retry: Resource temporarily unavailable\n",
        "",
    );
}

#[test]
fn no_descriptors_left() {
    let fill = "ulimit -n 32; while { exec {x}< /dev/null; } 2> /dev/null; do :; done; exec 3<&0 4<&0 5<&0 6<&0 7<&0 8<&0 9<&0; exec {x}<&0 {x}<&0\n";
    assert_runs(
        &format!("trap 'echo $?' EXIT; {fill}echo a | cat\necho went on"),
        "254\n",
        "pipe error: Too many open files",
    );
    assert_runs(
        &format!("{fill}echo a > f; echo $?"),
        "1\n",
        "f: Too many open files",
    );
    assert_runs(
        &format!("{fill}cat <<< a; echo $?"),
        "1\n",
        "Too many open files",
    );
}

#[test]
fn a_tiny_limit_on_descriptors_still_allows_pipes_and_redirections() {
    assert_runs(
        "ulimit -n 9; echo a | cat > f; x=$(cat f); echo $x > g; cat g",
        "a\n",
        "",
    );
}

#[test]
fn an_argument_list_too_long() {
    assert_runs(
        "printf -v x %0200000d 0; env true $x; echo $?; : $x; echo $?",
        "126\n0\n",
        "env: Argument list too long",
    );
}

#[test]
fn a_full_disk() {
    assert_runs(
        "for c in echo 'printf a' pwd 'declare -p PWD' 'type cd' umask set; do $c > /dev/full; printf $?; done",
        "1111111",
        "write error: No space left on device",
    );
}

#[test]
fn a_closed_reader() {
    assert_runs(
        "while :; do echo y; done | head -1; echo ${PIPESTATUS[@]}",
        "y\n141 0\n",
        "",
    );
    assert_runs(
        "trap '' PIPE; while echo y; do :; done | head -1; echo ${PIPESTATUS[@]}",
        "y\n0 0\n",
        "echo: write error: Broken pipe",
    );
}

#[test]
fn a_deleted_working_directory() {
    assert_runs(
        "mkdir d; cd d; rmdir ../d; pwd -P; echo $? *; \"$SH\" -c 'echo runs; cd /; pwd'",
        "1 *\nruns\n/\n",
        "getcwd: cannot access parent directories",
    );
}

#[test]
fn non_blocking_input_is_waited_for() {
    let (reader, mut writer) = std::io::pipe().unwrap();
    fcntl(&reader, FcntlArg::F_SETFL(OFlag::O_NONBLOCK)).unwrap();
    let sandbox = Sandbox::new();
    let child = sandbox
        .command()
        .stdin(reader)
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    writer
        .write_all(b": > waiting; read x; echo got $x\n")
        .unwrap();
    while !sandbox.path().join("waiting").exists() {
        std::thread::yield_now();
    }
    writer.write_all(b"data\necho end\n").unwrap();
    drop(writer);
    assert_eq!(child.wait_with_output().unwrap().stdout, b"got data\nend\n");
}

/// Signals the shell once it sleeps, and then runs `after`.
fn when_asleep(signal: &str, after: &str) -> String {
    format!(
        "{{ until [[ -e ready && $(< /proc/$$/stat) == *') S '* ]]; do sleep 0.01; done; kill -{signal} $$; {after} }} &\n"
    )
}

#[test]
fn a_signal_during_read_runs_its_trap_and_reading_goes_on() {
    let sender = when_asleep(
        "USR1",
        "until [[ -e trapped ]]; do sleep 0.01; done; echo line >&3;",
    );
    assert_runs(
        &format!(
            "mkfifo p; exec 3<> p; trap 'echo trap; : > trapped' USR1\n{sender}: > ready; read -u3 x; echo $? $x"
        ),
        "trap\n0 line\n",
        "",
    );
}

#[test]
fn a_signal_during_wait_ends_it() {
    let sender = when_asleep("USR1", "");
    assert_runs(
        &format!(
            "trap 'echo trap' USR1; sleep 60 & job=$!\n{sender}: > ready; wait $job; echo $?; kill $job"
        ),
        "trap\n138\n",
        "",
    );
}

#[test]
fn a_trap_waits_for_a_substitution_and_a_fatal_signal_does_not() {
    assert_runs(
        "trap 'echo trap $x' USR1; x=$(kill -USR1 $$; sleep 0.05; echo whole); echo $?",
        "trap whole\n0\n",
        "",
    );
    let sender = when_asleep("TERM", "");
    let result = run(&format!(
        "mkfifo p; exec 3<> p; trap 'echo bye $x; echo >&3' EXIT; x=outer\n{sender}: > ready; y=$(x=inner; read -u3); echo no"
    ));
    assert_eq!((&result.stdout[..], result.status), ("bye outer\n", 143));
}

#[test]
fn a_fatal_signal_does_not_wait_for_a_forked_substitution_either() {
    let sender = when_asleep("TERM", "");
    let result = run(&format!(
        "mkfifo p; exec 3<> p; trap 'echo bye; echo >&3' EXIT\n{sender}: > ready; y=$(cd /; read -u3); echo no"
    ));
    assert_eq!((&result.stdout[..], result.status), ("bye\n", 143));
}

#[test]
fn a_storm_of_ending_children_loses_no_status_or_data() {
    let script = "for i in {1..300}; do (exit $((i % 7))) & pids[i]=$!; done
        seq 2000 | { while read n; do ((sum += n)); done; echo $sum; }
        for i in {1..300}; do wait ${pids[i]}; (($? == i % 7)) || echo lost $i; done";
    assert_runs(script, "2001000\n", "");
}

#[test]
fn children_killed_by_real_time_signals() {
    assert_runs(
        "\"$SH\" -c 'kill -RTMIN+2 $$'; echo $?; sleep 60 & kill -RTMAX $!; wait $!; echo $?",
        "164\n192\n",
        "Real-time signal",
    );
}

#[test]
fn no_descriptor_or_zombie_is_left_after_ten_thousand_commands() {
    let script = r#"
        before=(/proc/$$/fd/*)
        for i in {1..1000}; do
            echo a > f; read x < f; x=$(echo b); x=$(cat f); echo c | cat > f
            read x < <(echo d); read x <<< e; { :; } 2>&1 3< f; : < missing; : &
        done 2> /dev/null
        wait; after=(/proc/$$/fd/*)
        echo $((${#after[@]} - ${#before[@]}))
        for i in {1..500}; do read -r children < /proc/$$/task/$$/children; [[ $children ]] || break; sleep 0.01; done
        echo "<$children>""#;
    assert_runs(script, "0\n<>\n", "");
}
