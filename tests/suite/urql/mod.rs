//! URQL. Plain quests are in `tests/cases/urql`.

mod errors;
mod files;
mod terminal;

use std::time::UNIX_EPOCH;

use serde_json::json;

use crate::support::language::{Language, as_windows_saves, success};
use crate::support::sandbox::{Sandbox, finish};

const URQL: Language = Language("a.qst");

#[test]
fn every_encoding_reads_the_same() {
    let quest = "goto ЁЖ\n:ёж\npln «Да» №1\n";
    let cyrillic =
        b"goto \xa8\xc6\r\n:\xb8\xe6\r\npln \xab\xc4\xe0\xbb \xb91\r\n";
    let dump = |bytes: &[u8]| URQL.run_with(&["--dump"], bytes, "");
    for bytes in as_windows_saves(quest).into_iter().chain([cyrillic.into()]) {
        assert_eq!(URQL.run(&bytes, ""), success("«Да» №1\n"));
        assert_eq!(dump(&bytes), dump(quest.as_bytes()));
    }
}

#[test]
fn blanks_at_the_end_of_text_and_after_a_number_stay() {
    assert_eq!(
        URQL.run("pln  a ; b\nbtn x,\n:x", ""),
        success(" a \n\n[1] \n")
    );
}

#[test]
fn dump_has_labels_text_and_substitutions() {
    let lines = json!([
        {"Type": "Label", "Name": "a", "Location": "[1, 1]-[1, 2]"},
        {"Type": "Code", "Location": "[2, 1]-[2, 12]", "Nodes": [
            {"Type": "String", "Text": "pln ", "Location": "[2, 1]-[2, 4]"},
            {"Type": "Substitution", "Modifier": "AsString", "Location": "[2, 5]-[2, 11]", "Nodes": [
                {"Type": "String", "Text": "v", "Location": "[2, 7]-[2, 7]"},
                {"Type": "Substitution", "Modifier": "None", "Location": "[2, 8]-[2, 10]", "Nodes": [
                    {"Type": "String", "Text": "i", "Location": "[2, 9]-[2, 9]"}]}]},
            {"Type": "String", "Text": "!", "Location": "[2, 12]-[2, 12]"}]}
    ]);
    assert_eq!(
        URQL.dump(":a\npln #%v#i$$!"),
        json!({"Language": "urql", "Lines": lines})
    );
}

#[test]
fn dump_locations_refer_to_the_file() {
    let lines = json!([
        {"Type": "Label", "Name": "Я", "Location": "[1, 1]-[1, 4]"},
        {"Type": "Code", "Location": "[3, 1]-[5, 4]", "Nodes": [
            {"Type": "String", "Text": "a\" ", "Location": "[3, 1]-[5, 2]"},
            {"Type": "Substitution", "Modifier": "None", "Location": "[5, 3]-[5, 4]", "Nodes": []}]}
    ]);
    assert_eq!(URQL.dump("\t:Я ;c\n\na/*\n*/\"\n_ #$")["Lines"], lines);
}

#[test]
fn check_runs_nothing_and_trusts_substitutions() {
    let quest = "pln a\nx = 1/0 & goto nowhere\n#x$ junk (\n\
                 if 1 then if 0 then pln a else end else pln b else c\n";
    assert_eq!(URQL.run_with(&["-n"], quest, ""), success(""));
}

#[test]
fn check_parses_what_would_never_run() {
    for (quest, error) in [
        ("end\nquit & junk", "2:8: syntax error: unknown command"),
        ("if 0 then junk", "1:11: syntax error: unknown command"),
        (
            "if 1 then else x =",
            "1:16: syntax error: malformed expression",
        ),
        (
            "if 1 then else else",
            "1:16: syntax error: `else` without `if`",
        ),
    ] {
        assert_eq!(
            URQL.run_with(&["-n"], quest, ""),
            URQL.failure("", error, 2)
        );
    }
}

#[test]
fn check_lists_every_fault() {
    let found = URQL.run_with(&["-n"], "one & pln a & two\nbtn a\n", "");
    let places: Vec<_> = found.stderr.lines().map(|it| &it[..10]).collect();
    assert_eq!(places, ["a.qst:1:1:", "a.qst:1:15", "a.qst:2:1:"]);
    assert_eq!(found.status, 2);
}

#[test]
fn dump_makes_no_allowance_for_a_dialect() {
    let dump = URQL.dump("urq_mode=\"urqw\"\npln a;b\n_c");
    assert_eq!(dump["Lines"][1]["Nodes"][0]["Text"], "pln a");
    assert_eq!(dump["Lines"][2]["Nodes"][0]["Text"], "_c");
}

#[test]
fn time_is_the_seconds_since_local_midnight() {
    let sandbox = Sandbox::new();
    sandbox.write("a.qst", "p #time$");
    let day = 24 * 3600;
    let before = UNIX_EPOCH.elapsed().unwrap().as_secs() + 3 * 3600;
    let found = finish(sandbox.command().arg("a.qst").env("TZ", "MSK-3"), "");
    let time: u64 = found.stdout.trim().parse().unwrap();
    assert!(
        time < day && (time + day - before % day) % day < 60,
        "{time}"
    );
}

#[test]
fn the_example_has_a_link_and_an_action() {
    let played = URQL.run_example("lighthouse.qst", "Ann\n1\ni\nu1\n");
    assert!(played.stdout.contains("> [1] a cottage\n"), "{played:?}");
    assert!(
        played
            .stdout
            .contains("> [u1] look\nIt gives you 75 minutes")
    );
}

#[test]
fn the_example_can_be_won_and_lost() {
    let play = |choices: &str| {
        let typed = format!("Ann\n{}\n", choices.replace(' ', "\n"));
        URQL.run_example("lighthouse.qst", &typed)
    };
    let won = play("2 1 1 1 1 1 1 1 3 1 2 1 1");
    assert!(
        won.stdout.contains("the ferry turns. Well done, Ann."),
        "{won:?}"
    );
    assert_eq!((won.stderr.as_str(), won.status), ("", 0));
    assert!(
        play(&"3 ".repeat(16))
            .stdout
            .ends_with("You are too late.\n")
    );
}
