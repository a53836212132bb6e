use std::fs;

use crate::shell::assert_has;
use crate::support::sandbox::{Sandbox, finish};
use crate::support::terminal::{Terminal, text_of};

const PROMPT: &str = "(debug)";

struct Debugged {
    terminal: Terminal,
    sandbox: Sandbox,
}

impl Debugged {
    /// Debugs `script` as `t.sh`, beside a `lib.sh`, up to the first prompt.
    fn start(script: &str) -> Self {
        Self::start_by(script, "exec $SH --debug t.sh")
    }

    fn start_by(script: &str, launcher: &str) -> Self {
        let sandbox = Sandbox::new();
        sandbox.write("t.sh", script);
        sandbox.write(
            "lib.sh",
            "helper() {\n  # Nothing here.\n  echo helped $1\n}\n",
        );
        let mut terminal =
            Terminal::start(sandbox.command().args(["-c", launcher]));
        terminal.expect_last(PROMPT);
        Self { terminal, sandbox }
    }

    /// Clears the screen, and types a line there.
    fn enter(&mut self, line: &str) {
        self.terminal.press(format!("\x0c{line}"));
        let typed = format!("{PROMPT} {line}");
        self.terminal
            .wait_until(&typed, |it| text_of(it) == typed.trim_end());
        self.terminal.press("\r");
    }

    /// What appears between a command and the next prompt.
    #[track_caller]
    fn ask(&mut self, line: &str) -> String {
        self.enter(line);
        let prompt = format!("\n{PROMPT}");
        self.terminal.expect_last(&prompt);
        let text = self.terminal.text();
        let answer = text
            .strip_suffix(PROMPT)
            .unwrap()
            .split_once('\n')
            .unwrap()
            .1;
        answer.trim_end().to_owned()
    }

    /// The command that each of `lines` stops before.
    #[track_caller]
    fn stops(&mut self, lines: &[&str]) -> Vec<String> {
        let next = |text: String| {
            text.rsplit_once("next: ").expect(&text).1.to_owned()
        };
        lines.iter().map(|line| next(self.ask(line))).collect()
    }

    /// What appears until the script has ended, and its status.
    fn end(&mut self, line: &str) -> (String, i32) {
        self.enter(line);
        let status = self.terminal.finish();
        let text = self.terminal.text();
        (
            text.split_once('\n').unwrap_or_default().1.to_owned(),
            status,
        )
    }

    fn has_file(&self, name: &str) -> bool {
        self.sandbox.path().join(name).exists()
    }
}

const CALLS: &str = "\
inner() {
  local depth=$1
  : inner $depth
}
outer() {
  inner 2
  : outer
}
: first
outer
x=$(inner 1; : last of it)
echo end; exit 3
";

#[test]
fn it_stops_before_the_first_command_and_shows_the_source() {
    let mut script =
        Debugged::start("#!/bin/bash\n\necho \"$0\" > made\n: 2\n: 3\n: 4\n");
    assert_eq!(
        script.terminal.text(),
        "t.sh:3
      1  #!/bin/bash
      2
=>    3  echo \"$0\" > made
      4  : 2
      5  : 3
next: echo t.sh >made
(debug)"
    );
    assert_eq!(script.end("quit"), (String::new(), 0));
    assert!(!script.has_file("made"));
}

#[test]
fn step_goes_into_functions_and_substitutions_and_finish_comes_out() {
    let mut script = Debugged::start(CALLS);
    assert_eq!(
        script.stops(&["step", "s", "", ""]),
        ["outer", "inner 2", "local depth=2", ": inner 2"]
    );
    assert_eq!(
        script.ask("bt"),
        "#0  inner at t.sh:3\n#1  outer at t.sh:6\n#2  main at t.sh:10"
    );
    assert_eq!(
        script.stops(&["finish", "fin", "s", "s", "f", "f"]),
        [
            ": outer",
            "x=$(inner 1; : last of it)",
            "inner 1",
            "local depth=1",
            ": last of it",
            "echo end"
        ]
    );
    assert_eq!(
        script.ask("finish"),
        "not in a function, a sourced file or a subshell"
    );
    assert_eq!(script.end("continue"), ("end".to_owned(), 3));
}

#[test]
fn next_goes_over_them() {
    let mut script = Debugged::start(CALLS);
    assert_eq!(
        script.stops(&["next", "n", ""]),
        ["outer", "x=$(inner 1; : last of it)", "echo end"]
    );
}

#[test]
fn next_goes_over_simple_stages_and_into_blocks() {
    let mut script = Debugged::start(
        "f() { cat; }\necho a | f\necho b | while read -r v; do\n  : $v\ndone\n(\n  : in\n)\n: out\n",
    );
    assert_eq!(
        script.stops(&["n"; 6])[1..],
        ["read -r v", ": b", "read -r v", ": in", ": out"]
    );
}

#[test]
fn breakpoints_take_lines_files_functions_and_conditions() {
    let mut script = Debugged::start(
        "\
. ./lib.sh
for i in 1 2 3; do

  a=$i; b=$(echo $i | cat)
  helper $i
done
",
    );
    assert_eq!(script.ask("b 3"), "Breakpoint 1 at t.sh:4");
    assert_eq!(
        script.ask("break lib.sh:2 if ((i == 2))"),
        "Breakpoint 2 at lib.sh:3 if ((i == 2))"
    );
    assert_has(
        &script.ask("break helper if [ $1 = 3 ]"),
        "Breakpoint 3 in helper if",
    );
    assert_eq!(
        script.stops(&["c", "c", "c"]),
        ["a=1", "a=2", "echo helped 2"]
    );
    assert_eq!(script.ask("delete 1"), "");
    assert_eq!(script.ask("info").lines().count(), 2);
    assert_has(
        &script.ask("c"),
        "helped 2\nBreakpoint 3 in helper if [ $1 = 3 ]\n./lib.sh:3, in helper\n",
    );
    assert_eq!(script.end("c"), ("helped 3".to_owned(), 0));
}

#[test]
fn what_is_asked_in_a_subshell_holds_in_its_parent() {
    let mut script = Debugged::start("x=$(\n  echo a\n)\n: skipped\n: $x\n");
    assert_has(&script.ask("s"), "t.sh:2, in a subshell");
    script.ask("b 5");
    assert_eq!(script.stops(&["c"]), [": a"]);
}

#[test]
fn a_watchpoint_stops_after_each_change() {
    let mut script = Debugged::start(
        "n=1\nn=1; other=2\nf() { local n=(a 'b c'); }\nf\nunset n\n",
    );
    assert_eq!(script.ask("watch n"), "Watchpoint 1 on n");
    assert_has(
        &script.ask("c"),
        "on n: changed at t.sh:1\n  old: (unset)\n  new: 1\nt.sh:2\n",
    );
    assert_has(
        &script.ask("c"),
        "at t.sh:3\n  old: 1\n  new: ([0]=a [1]='b c')\n",
    );
    assert_has(&script.ask("c"), "at t.sh:5\n  old: 1\n  new: (unset)\n");
    assert_eq!(script.end("c").1, 0);
}

#[test]
fn print_and_eval_work_in_the_frame_and_keep_the_status() {
    let mut script = Debugged::start(
        "set -eu\nf() {\n  local v='a  b'\n  ! :\n  echo $? $v\n}\nf\n",
    );
    script.ask("b 5");
    script.ask("c");
    assert_eq!(
        script.ask("print \"$v\" $((1 + 2)) $? $(echo c) $LINENO"),
        "a  b 3 1 c 5"
    );
    assert_eq!(script.ask("p $?"), "1");
    assert_eq!(script.ask("p v"), "v='a  b'");
    assert_has(&script.ask("p $nothing"), "nothing: unbound variable");
    assert_eq!(script.ask("eval v=new; echo done; false"), "done\nstatus 1");
    assert_eq!(script.end("c"), ("1 new".to_owned(), 0));
}

#[test]
fn the_next_command_is_expanded_without_any_effect() {
    let mut script = Debugged::start("\
i=1 v='a b'
: $v \"$v\" t.* $((i++)) ${d:=1} \"x$(touch made)\" $(($(echo 1) + 1)) ${e?} <(rm t.sh)
");
    let expected = ": a b 'a b' t.sh 1 1 x$(touch made) $(($(echo 1) + 1)) ${e?} <(rm t.sh)";
    assert_eq!(script.stops(&["n"]), [expected]);
    assert_eq!(script.ask("expand"), expected);
    assert_eq!(script.ask("p $i ${d-unset}"), "1 unset");
    assert!(!script.has_file("made") && script.has_file("t.sh"));
}

#[test]
fn it_stops_where_errexit_or_nounset_would_end_the_script() {
    for (failure, reason, status) in [
        (
            "(exit 4) || sh -c 'exit 4'",
            "set -e: status 4 ends the script",
            4,
        ),
        ("echo $nothing", "This error ends the script", 1),
    ] {
        let mut script = Debugged::start(&format!(
            "set -eu; trap 'echo bye' EXIT\nf() {{\n  local v=kept\n  {failure}\n}}\nfalse || f\necho no\n"
        ));
        assert_has(&script.ask("c"), &format!("{reason}\nt.sh:4, in f\n"));
        assert_eq!(script.ask("p $v"), "kept");
        assert_eq!(script.ask("bt"), "#0  f at t.sh:4\n#1  main at t.sh:6");
        assert_eq!(script.end("c"), ("bye".to_owned(), status));
    }
}

#[test]
fn the_script_keeps_its_streams_and_its_debug_trap() {
    let text = "trap 'echo \"$LINENO $BASH_COMMAND\"' DEBUG\nread -r a\nexec 3>&1\nread -r b\necho $a $b >&3\n";
    let mut script = Debugged::start_by(
        text,
        "printf 'one\\ntwo\\n' | $SH --debug t.sh > out 2>&1",
    );
    assert_eq!(
        script.stops(&["s"; 3]),
        ["read -r a", "exec 3>&1", "read -r b"]
    );
    assert_eq!(script.ask("eval echo $a"), "one");
    assert_eq!(script.end("c"), (String::new(), 0));
    assert_eq!(
        fs::read_to_string(script.sandbox.path().join("out")).unwrap(),
        script.sandbox.run(&["t.sh"], "one\ntwo\n").stdout
    );
}

#[test]
fn of_several_processes_one_has_the_terminal_at_a_time() {
    let mut script =
        Debugged::start("f() {\n  : $1\n}\nf a & f b &\nf c | f d\nwait\n");
    script.ask("b f");
    let mut stops = Vec::new();
    for _ in 0..4 {
        let stop = script.stops(&["c"]).remove(0);
        assert_eq!(format!(": {}", script.ask("p $1")), stop);
        stops.push(stop);
    }
    stops.sort();
    assert_eq!(stops, [": a", ": b", ": c", ": d"]);
    assert_eq!(script.end("c").1, 0);
}

#[test]
fn the_script_goes_on_if_the_process_at_the_prompt_is_killed() {
    let mut script = Debugged::start("(:\n: 2)\n: after\n");
    assert_eq!(
        script.stops(&["s", "eval kill -KILL $BASHPID"]),
        [": 2", ": after"]
    );
}

#[test]
fn quit_in_a_substitution_ends_the_script_before_its_output_is_used() {
    let mut script = Debugged::start(
        "trap 'echo $(echo bye)' EXIT\ntouch made$(\n  echo part\n)\ntouch made\n",
    );
    assert_eq!(script.stops(&["s", "s"])[1], "echo part");
    assert_eq!(script.end("q"), ("bye".to_owned(), 0));
    assert!(!script.has_file("made"));
}

#[test]
fn list_and_help_show_and_mistakes_get_a_message() {
    let mut script = Debugged::start(CALLS);
    assert!(script.ask("list 1").starts_with("      1  inner() {\n"));
    assert!(script.ask("l").starts_with("     11  x="));
    assert_has(&script.ask("help"), "watch NAME");
    for (line, message) in [
        ("frob", "no such command: frob; try `help'"),
        ("b 99", "t.sh has no command from line 99 on"),
        ("b 0", "not a line number: 0"),
        ("b 3 when x", "expected `if COMMAND', not: when x"),
        ("b 3 if )", "syntax error near unexpected token `)'"),
        ("watch 1x", "watch takes the name of a variable"),
        ("p a; b", "print takes words; eval runs commands"),
        ("d 7", "no breakpoint or watchpoint 7"),
        ("info", "no breakpoints or watchpoints"),
    ] {
        assert_eq!(script.ask(line), message);
    }
    script.terminal.press("\x04");
    assert_eq!(script.terminal.finish(), 0);
}

#[test]
fn secrets_are_hidden_at_the_prompt() {
    let launcher = "SHELL_MASK=TOKEN TOKEN=hunter2 $SH --debug t.sh";
    let mut script = Debugged::start_by(":\n: \"x $TOKEN\"\n", launcher);
    assert_eq!(script.stops(&["n"]), [": 'x ***'"]);
    assert_eq!(script.ask("p $TOKEN"), "***");
}

#[test]
fn without_a_terminal_it_says_so() {
    let sandbox = Sandbox::new();
    sandbox.write("t.sh", "echo ran\n");
    let result = finish(
        sandbox.command().args(["-c", "setsid -w $SH --debug t.sh"]),
        "",
    );
    assert_has(&result.stderr, "--debug needs a terminal");
    assert_eq!((&result.stdout[..], result.status), ("", 2));
}
