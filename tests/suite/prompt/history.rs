//! Recalling commands, and the file that keeps them.

use std::os::unix::fs::PermissionsExt;

use super::{DOWN, Prompt, Sandbox, UP, read};

const FILE: &str = ".shell_history";

#[test]
fn up_searches_by_prefix_and_down_comes_back() {
    let sandbox = Sandbox::new();
    sandbox.write(FILE, "git one\nls\ngit two\ngit two\npwd\n");
    let mut shell = Prompt::start(&sandbox);
    shell.edit(UP, "pwd");
    shell.edit(&format!("git{UP}{UP}"), "git one");
    shell.edit(&format!("git{UP}{DOWN}!"), "git!");
}

#[test]
fn up_moves_on_from_an_entry_that_was_edited() {
    let sandbox = Sandbox::new();
    sandbox.write(FILE, ": one\n: two\n");
    let mut shell = Prompt::start(&sandbox);
    shell.check(&format!("{UP}x{UP}"), "% : one");
    shell.then(DOWN, "% : twox");
}

#[test]
fn ctrl_r_lists_matches_in_any_case() {
    let sandbox = Sandbox::new();
    sandbox.write(
        FILE,
        "echo Apple 日本\necho grape\nls\necho grape\n: ЯБЛОКО\n",
    );
    let mut shell = Prompt::start(&sandbox);
    let heading = "(reverse-i-search)`ap'";
    shell.check(
        "\x12ap",
        &format!("% echo grape\n{heading}\n* echo grape\n  echo Apple 日本"),
    );
    assert_eq!(shell.cells(3, |it| it.underline()), "Ap");
    let second = format!(
        "% echo Apple 日本\n{heading}\n  echo grape\n* echo Apple 日本"
    );
    shell.then("\x12", &second);
    shell.then("x", "% echo Apple 日本\n(failed reverse-i-search)`apx'");
    shell.then(&format!("\x7f{DOWN}"), &second);
    shell.then("\r", "% echo Apple 日本\nApple 日本\n%");
    shell.edit("draft\x12ls\x07", "draft");
    shell.edit("\x12ябл\x1b", ": ЯБЛОКО");
}

#[test]
fn the_list_scrolls_and_keeps_each_match_in_view() {
    let sandbox = Sandbox::new();
    let entry = |number| format!(": {} key{number}\n", "-".repeat(number));
    sandbox.write(FILE, (1..=30).map(entry).collect::<String>());
    let mut shell = Prompt::start(&sandbox);
    shell.press(format!("\x12key{}", "\x12".repeat(12)));
    shell.expect_last(&format!("* {}", entry(18)));
    shell.resize(24);
    shell.expect_last("\n* ...----- key18");
}

#[test]
fn several_lines_come_back_as_typed_after_a_restart() {
    let sandbox = Sandbox::new();
    let commands = [
        "for i in 1\n  # 日本\ndo echo \\\n  $i\ndone",
        "cat <<E\na\n\nb\nE",
    ];
    let mut shell = Prompt::start(&sandbox);
    for command in commands {
        shell.press(format!("{}\r", command.replace('\n', "\r")));
    }
    shell.expect_last("\nb\n%");
    let shown = commands.map(|it| {
        format!("% {}", it.replace('\n', "\n> ").replace("> \n", ">\n"))
    });
    for mut shell in [shell, Prompt::start(&sandbox)] {
        shell.check(UP, &shown[1]);
        shell.then(UP, &shown[0]);
        shell.then(&format!("{DOWN}{DOWN}"), "%");
    }
    let file = "for i in 1\ndo echo   $i; done\ncat <<E\na\n\nb\nE\n\n";
    assert_eq!(read(&sandbox, FILE), file);
    assert!(!read(&sandbox, ".shell_history.notes").contains("echo"));
}

#[test]
fn bashs_history_serves_until_there_is_one_of_our_own() {
    let sandbox = Sandbox::new();
    let old = "#1700000000\necho from bash\n";
    sandbox.write(".bash_history", old);
    let mut shell = Prompt::start(&sandbox);
    shell.run("history", "    1  history");
    shell.edit(&format!("{UP}{UP}"), "echo from bash");
    shell.check("\x12FROM\r", "% echo from bash\nfrom bash\n%");
    shell.press("\x04");
    assert_eq!(shell.finish(), 0);
    assert_eq!(read(&sandbox, ".bash_history"), old);
    assert_eq!(read(&sandbox, FILE), "history\necho from bash\n");
    Prompt::start(&sandbox).edit(&format!("{UP}{UP}{UP}!"), "history!");
}

#[test]
fn references_are_expanded_shown_and_verified() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.run("echo a b", "a b");
    shell.run("echo !$ '!!'", "echo b '!!'\nb !!");
    shell.run("^b^c", "echo c '!!'\nc !!");
    shell.run("!none", "shell: !none: event not found");
    shell.run("shopt -s histverify", "");
    shell.check("!1\r", "% !1\n% echo a b");
}

#[test]
fn fc_edits_and_runs() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.run("echo old", "old");
    shell.run("fc -e 'sed -i s/old/new/'", "echo new\nnew");
    shell.run(
        "history",
        "    1  echo old\n    2  echo new\n    3  history",
    );
}

#[test]
fn a_command_is_saved_before_it_runs() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::with(&sandbox, &[("HISTCONTROL", "ignoreboth")]);
    shell.press(": one\r: one\r : secret\rkill -9 $$\r");
    assert_eq!(shell.finish(), 137);
    assert_eq!(read(&sandbox, FILE), ": one\nkill -9 $$\n");
    let mode = sandbox
        .path()
        .join(FILE)
        .metadata()
        .unwrap()
        .permissions()
        .mode();
    assert_eq!(mode & 0o777, 0o600);
}

#[test]
fn shells_share_the_file_and_keep_its_bytes() {
    let sandbox = Sandbox::new();
    sandbox.write(FILE, b"caf\xe9");
    let [mut first, mut second] = [(); 2].map(|()| Prompt::start(&sandbox));
    first.run(": a", "");
    second.run(": b", "");
    first.run(
        "history -n; fc -ln -2 | tr -d '\\t'",
        " history -n; fc -ln -2 | tr -d '\\t'\n : b",
    );
    for mut shell in [first, second] {
        shell.press("\x04");
        assert_eq!(shell.finish(), 0);
    }
    let saved = std::fs::read(sandbox.path().join(FILE)).unwrap();
    assert_eq!(
        saved,
        b"caf\xe9\n: a\n: b\nhistory -n; fc -ln -2 | tr -d '\\t'\n"
    );
}

#[test]
fn a_full_disk_costs_no_entry() {
    let sandbox = Sandbox::new();
    let old = format!(": {}\n", "x".repeat(1000));
    sandbox.write(FILE, &old);
    let mut shell = Prompt::with(&sandbox, &[("HISTFILE", FILE)]);
    shell.run("ulimit -Sf 1", "");
    shell.run(
        ": this does not fit",
        "shell: history is not being saved: .shell_history: File too large",
    );
    assert_eq!(read(&sandbox, FILE), format!("{old}ulimit -Sf 1\n"));
    shell.run("ulimit -Sf hard", "");
    shell.run(": later", "");
    assert!(
        read(&sandbox, FILE)
            .ends_with("1\n: this does not fit\nulimit -Sf hard\n: later\n")
    );
}

#[test]
fn options_keep_newlines_and_offer_a_failed_reference_again() {
    let sandbox = Sandbox::new();
    let mut shell = Prompt::start(&sandbox);
    shell.run("shopt -s lithist histreedit", "");
    shell.check("if :\rthen :; fi\r", "% if :\n> then :; fi\n%");
    shell.run("history 2", "    2  if :\nthen :; fi\n    3  history 2");
    shell.check("!none\r", "% !none\nshell: !none: event not found\n% !none");
}
