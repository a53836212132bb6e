//! Tab.

use super::{Prompt, Sandbox};

#[test]
fn names_are_completed_with_no_set_up() {
    let sandbox = Sandbox::new();
    for name in ["a dir/it's (1)", "another", "notes.txt"] {
        sandbox.write(name, "");
    }
    let mut shell = Prompt::start(&sandbox);
    shell.run("my_function() { :; }; my_variable=1", "");
    for (keys, line) in [
        ("true && my_f\t.", "true && my_function ."),
        ("cat a\\ \t\t.", r"cat a\ dir/it\'s\ \(1\) ."),
        ("cat \"a d\t\t.", "cat \"a dir/it's (1)\" ."),
        ("cat 'a dir/i\t.", r"cat 'a dir/it'\''s (1)' ."),
        ("cd a\t", r"cd a\ dir/"),
        ("cat ~/no\t$HOME/no\t", "cat ~/notes.txt $HOME/notes.txt"),
        ("x --file=no\t>no\t", "x --file=notes.txt >notes.txt"),
        (
            "echo $my_v\t${my_v\t$HOM\t",
            "echo $my_variable ${my_variable} $HOME/",
        ),
        ("ls ~roo\t", "ls ~root/"),
        ("ls *.tx\t", "ls notes.txt"),
    ] {
        shell.edit(keys, line);
    }
}

#[test]
fn several_candidates_are_listed_or_cycled() {
    let sandbox = Sandbox::new();
    for name in ["file1", "file2/x", "file3.o"] {
        sandbox.write(name, "");
    }
    let mut shell = Prompt::with(&sandbox, &[("FIGNORE", ".o")]);
    shell.check("ls f\t\t", "% ls file\nfile1   file2/");
    shell.cancel();
    shell.check("ls f\x1b?", "% ls f\nfile1   file2/\n% ls f");
    shell.cancel();
    shell.edit("ls f\x1b[Z\x1b[Z", "ls file1");
    shell.run("bind 'set completion-query-items 2'", "");
    shell.check(
        "ls file\t",
        "% ls file\nDisplay all 2 possibilities? (y or n)",
    );
    shell.press("y");
    shell.expect_screen("% ls file\nfile1   file2/");
}

#[test]
fn programmable_completion_drives_tab() {
    let sandbox = Sandbox::new();
    sandbox.write(
        ".shellrc",
        r#"complete -W 'start stop' -o nospace words
           complete -C 'echo "$COMP_POINT"; :' command
           show() { local IFS=,; COMPREPLY=("$COMP_CWORD,${COMP_WORDS[*]},$2,$3"); }
           complete -F show shown"#,
    );
    sandbox.write("completions", "load() { complete -W \"for-$1\" \"$1\"; return 124; }\ncomplete -D -F load; complete -W lost words");
    let mut shell = Prompt::start(&sandbox);
    shell.run("type -t load", "");
    shell.edit("words sta\t.", "words start.");
    shell.edit("command \t", "command 8");
    shell.run("alias w=words; complete -r -D", "");
    shell.edit("w sto\t.", "w stop.");
    shell.run("complete -D -F load", "");
    shell.edit(
        ": ; shown 'a b' c=d\t",
        ": ; shown 'a b' c=4,shown,'a b',c,=,d,d,=",
    );
    shell.edit("other \t", "other for-other");
}

#[test]
fn a_function_may_quote_the_word_again_for_compgen() {
    let sandbox = Sandbox::new();
    sandbox.write("a dir/file", "");
    sandbox.write(
        ".shellrc",
        r#"files() { mapfile -t COMPREPLY < <(compgen -f -- "$(printf %q "${COMP_WORDS[1]}")"); }
           complete -o filenames -F files x"#,
    );
    let mut shell = Prompt::start(&sandbox);
    shell.edit("x \"a dir/f\t", "x \"a dir/file\"");
    shell.edit("x a\\ dir/f\t", r"x a\ dir/file");
}

#[test]
fn tab_runs_nothing_that_is_typed() {
    let sandbox = Sandbox::new();
    sandbox.write(
        ".shellrc",
        "careless() { eval \": $2\"; }; complete -F careless x",
    );
    let mut shell = Prompt::start(&sandbox);
    shell.edit("x $(>ran)/\t ; ls `>ran`/\t.", "x $(>ran)/ ; ls `>ran`/.");
    assert!(!sandbox.path().join("ran").exists());
}

#[test]
fn options_mend_and_expand_directories() {
    let sandbox = Sandbox::new();
    sandbox.write("source/Main.c", "");
    sandbox.write(
        "inputrc",
        "$if Bash\nset completion-ignore-case on\n$endif\n",
    );
    let mut shell = Prompt::start(&sandbox);
    shell.run("shopt -s dirspell direxpand cdspell; d=source", "");
    shell.edit("ls suorce/m\t", "ls source/Main.c");
    shell.edit("ls $d/M\t", "ls source/Main.c");
    shell.run("cd sorce; ls", "source\nMain.c");
}

#[test]
fn without_a_prefix_match_looser_ones_are_tried() {
    let sandbox = Sandbox::new();
    for name in [
        "README.md",
        "my-Übung.txt",
        "src/deep/x",
        "sub/done",
        "Docs/x",
        "docket",
    ] {
        sandbox.write(name, "");
    }
    sandbox.write(
        ".shellrc",
        r#"directories() { mapfile -t COMPREPLY < <(compgen -d -- "$2"); }
           complete -o filenames -F directories go; complete -W 'Start stop' words
           nothing() { :; }; complete -F nothing nothing
           my_Function() { :; }"#,
    );
    let mut shell = Prompt::start(&sandbox);
    for (keys, line) in [
        ("cat rea\t.", "cat README.md ."),
        ("cat übu\t.", "cat my-Übung.txt ."),
        ("cat do\t.", "cat docket ."),
        ("cat s/de\t.", "cat src/deep/."),
        ("cat ~/s/d/\t.", "cat ~/src/deep/x ."),
        ("my_fu\t.", "my_Function ."),
        ("go doc\t.", "go Docs/."),
        ("go s/d\t.", "go src/deep/."),
        ("words art\t.", "words Start ."),
        ("nothing rea\t.", "nothing rea."),
    ] {
        shell.edit(keys, line);
    }
    shell.check("cat s/d\t", "% cat s/d\nsrc/deep/  sub/done");
}

#[test]
fn an_alias_completes_as_its_command() {
    let sandbox = Sandbox::new();
    sandbox.write(
        ".shellrc",
        r#"show() { local IFS=,; COMPREPLY=("${COMP_WORDS[*]}"); }
           complete -F show tool; complete -W own other
           alias t='tool sub' tt='t -v' other=tool"#,
    );
    let mut shell = Prompt::start(&sandbox);
    shell.edit(": | tt x\t", ": | tt tool,sub,-v,x");
    shell.edit("other \t", "other own");
}

#[test]
fn a_wrapper_of_completions_finds_the_package_loaded() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "completions",
        "load() { COMPREPLY=(loaded); }; complete -D -F load",
    );
    sandbox.write(
        ".shellrc",
        r#"complete -D -F wrapper; declare -F load >/dev/null && inner=load
           wrapper() { $inner; COMPREPLY+=-wrapped; }"#,
    );
    Prompt::start(&sandbox).edit("x \t", "x loaded-wrapped");
}

#[test]
fn inputrc_variables_shape_completion() {
    let sandbox = Sandbox::new();
    for name in ["Makefile", "long_name-one", "long_name-two"] {
        sandbox.write(name, "");
    }
    let mut shell = Prompt::start(&sandbox);
    shell.edit("x Makefile\x1b4\x02\t.", "x Makefile .file");
    shell.run("bind 'set skip-completed-text on'", "");
    shell.edit("x Makefile\x1b4\x02\t.", "x Makefile .");
    shell.edit("x long-name_o\t.", "x long-name_o.");
    shell.run("bind 'set completion-'{ignore,map}-case", "");
    shell.edit("x long-name_o\t.", "x long_name-one .");
    shell.run("bind 'set completion-prefix-display-length 4'", "");
    shell.check("x lo\t\t", "% x long_name-\n...one   ...two");
    shell.cancel();
    shell.run(
        "bind 'set menu-complete-display-prefix' TAB:menu-complete",
        "",
    );
    shell.check("x lo\t", "% x long_name-");
    shell.then("\t\t", "% x long_name-two");
    shell.then("\t", "% x long_name-");
}
