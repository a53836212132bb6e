//! The grey text after the cursor.

use super::{Prompt, RIGHT, Sandbox};

#[test]
fn commands_that_cannot_work_are_passed_over() {
    let sandbox = Sandbox::new();
    sandbox.write("kept/x", "");
    sandbox.write(
        ".shell_history",
        "echo good\nechoo typo\necho a | nope\necho )\ncd kept\ncd gone\nwc ./kept/x\nwc ./gone\n",
    );
    let mut shell = Prompt::start(&sandbox);
    shell.edit("ec", "echo good");
    shell.edit("cd", "cd kept");
    shell.edit("wc", "wc ./kept/x");
}

#[test]
fn a_path_is_known_by_having_been_there() {
    let sandbox = Sandbox::new();
    sandbox.write("日本", "");
    let mut shell = Prompt::start(&sandbox);
    shell.run("true origin/main", "");
    shell.run("true 日本", "");
    shell.edit("tru", "true 日本");
    shell.run("rm *本", "");
    shell.edit("tru", "true origin/main");
    Prompt::start(&sandbox).edit("tru", "true origin/main");
}

#[test]
fn what_was_run_here_comes_first() {
    let sandbox = Sandbox::new();
    sandbox.write("there/x", "");
    let mut shell = Prompt::start(&sandbox);
    for line in ["true at home", "cd there", "true over there", "cd"] {
        shell.run(line, "");
    }
    shell.edit("tru", "true at home");
    let mut shell = Prompt::start(&sandbox);
    shell.edit("tru", "true at home");
    shell.run("cd /", "");
    shell.edit("tru", "true over there");
}

#[test]
fn a_file_name_is_the_last_resort_and_nothing_is_run() {
    let sandbox = Sandbox::new();
    sandbox.write("some dir/日本.txt", "text\n");
    sandbox.write("some", "");
    sandbox.write(".shell_history", "true $(>ran)\n");
    sandbox.write(".shellrc", "spy() { >ran; }; complete -F spy cat");
    let mut shell = Prompt::start(&sandbox);
    shell.edit("tru", "true $(>ran)");
    shell.edit("cd so", r"cd some\ dir/");
    shell.check("cat ~/some\\ d", r"% cat ~/some\ dir/");
    shell.then(&format!("{RIGHT}日"), r"% cat ~/some\ dir/日本.txt");
    shell.press(format!("{RIGHT}\r"));
    shell.expect_last("\ntext\n%");
    assert!(!sandbox.path().join("ran").exists());
}

#[test]
fn notes_that_are_damaged_or_too_many_do_no_harm() {
    let sandbox = Sandbox::new();
    sandbox.write(".shell_history", "true kept\n");
    let notes = "junk\n1 2\n1 2 3 4 ffffffffffffffff:9:zz\n".repeat(5000);
    sandbox.write(".shell_history.notes", notes);
    Prompt::start(&sandbox).edit("tru", "true kept");
    let notes = super::read(&sandbox, ".shell_history.notes");
    assert_eq!(notes.lines().count(), 10_000);
}
