//! The menu of completions.

use super::{DOWN, LEFT, Prompt, RIGHT, Sandbox, UP};

fn with_files(names: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    names
        .iter()
        .for_each(|name| sandbox.write(&format!("d/{name}"), ""));
    sandbox
}

#[test]
fn tab_and_the_arrows_move_through_it() {
    let sandbox = with_files(&["a b", "b/x", "c", "d", "日本"]);
    let mut shell = Prompt::start(&sandbox);
    shell.resize(22);
    let menu = "a b    c      日本\nb/     d";
    shell.check(": d/\t", &format!("% : d/\n{menu}"));
    for (key, word, selected) in [
        ("\t", r"a\ b", (1, "a b")),
        (DOWN, "b/", (2, "b/")),
        (RIGHT, "d", (2, "d")),
        (UP, "c", (1, "c")),
        (LEFT, r"a\ b", (1, "a b")),
        ("\x1b[Z", "日本", (1, "日本")),
    ] {
        shell.then(key, &format!("% : d/{word}\n{menu}"));
        shell.wait_until("the mark", |it| {
            (0..22).any(|column| it.cell(selected.0, column).unwrap().inverse())
        });
        assert_eq!(shell.cells(selected.0, |it| it.inverse()), selected.1);
    }
    shell.resize(40);
    shell.expect_screen("% : d/日本\na b    b/     c      d      日本");
    shell.then("\r!", "% : d/日本 !");
}

#[test]
fn typing_filters_it_and_escape_gives_up() {
    let sandbox = with_files(&["apple", "apricot", "banana", "grape"]);
    let mut shell = Prompt::start(&sandbox);
    shell.check("echo d/\tap", "% echo d/ap\napple     apricot");
    assert_eq!(shell.cells(1, |it| it.underline()), "apap");
    shell.then("e", "% echo d/ape\ngrape");
    shell.then("x", "% echo d/apex");
    shell.then("\x7f\x7f\t", "% echo d/apple\napple     apricot");
    shell.then("\x1b", "% echo d/ap");
    shell.then("\tr\t", "% echo d/apricot");
    shell.cancel();
    shell.check("echo d/\t\r", "% echo d/\nd/\n%");
}

#[test]
fn it_scrolls_through_many_files() {
    let sandbox = with_files(&["00000"]);
    let directory = sandbox.path().join("d");
    for number in 1..50_000 {
        let name = directory.join(format!("{number:05}"));
        std::fs::File::create(name).unwrap();
    }
    let mut shell = Prompt::start(&sandbox);
    shell.resize(20);
    shell.press(": d/\t");
    shell.expect_last("00018   25018\n50000 matches, ro...");
    shell.resize(40);
    shell.press("\x1b[6~");
    shell.expect("% : d/00019\n00001 ");
    shell.press("\x1b[Z".repeat(20));
    shell.expect_last("49999\n50000 matches, rows 9982 to 10000 of ...");
    shell.then("\x07\t4999\t\t", "% : d/49991\n49990   49992   49994   49996   49998\n49991   49993   49995   49997   49999");
}

#[test]
fn commands_and_options_are_described() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "man/man1/zzcut.1",
        ".SH NAME\nzzcut \\- cut things\n.SH OPTIONS\n.TP\n\\fB\\-\\-all\\fR\nCut all. Or more.\n\
         .TP\n.BI \\-\\-at= N\nStart at N\n",
    );
    sandbox.write(
        "man/man1/zzcut-log.1",
        ".SH NAME\nzzcut-log \\- show the log\n",
    );
    sandbox.write(".shellrc", "ln -s /bin/true zzcut; PATH=$PWD:$PATH; alias zzls='ls -l'; zzf() { :; }");
    let mut shell = Prompt::with(&sandbox, &[("MANPATH", "man")]);
    shell.resize(60);
    for (keys, screen) in [
        (
            "zz\t",
            "% zz\nzzcut  cut things\nzzf    function\nzzls   alias for ls -l",
        ),
        (
            "zzcut --\t\t",
            "% zzcut --a\n--all  Cut all\n--at=  Start at N",
        ),
        ("zzcut --al\t--at\t1", "% zzcut --all --at=1"),
    ] {
        shell.check(keys, screen);
        shell.cancel();
    }
    shell.run("complete -W 'list log --all --any' zzcut", "");
    shell.check("zzcut l\t", "% zzcut l\nlist\nlog   show the log");
    shell.then("\x17--a\t", "% zzcut --a\n--all  Cut all\n--any");
}
