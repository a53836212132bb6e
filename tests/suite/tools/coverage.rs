//! In these scripts a line that ends in `#N` must be counted N times, and no
//! other line may be listed.

use std::fs;

use crate::support::sandbox::{Finished, Sandbox, finish};

fn sandbox_with(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = Sandbox::new();
    files
        .iter()
        .for_each(|(name, text)| sandbox.write(name, text));
    sandbox
}

fn tracefile(sandbox: &Sandbox) -> String {
    fs::read_to_string(sandbox.path().join("out.info")).unwrap()
}

/// The values of the entries with this tag, in all records for a file.
fn entries(sandbox: &Sandbox, name: &str, tag: &str) -> Vec<String> {
    let path = sandbox.path().canonicalize().unwrap().join(name);
    tracefile(sandbox)
        .split("end_of_record\n")
        .filter(|record| record.contains(&format!("SF:{}\n", path.display())))
        .flat_map(str::lines)
        .filter_map(|line| {
            Some(line.strip_prefix(tag)?.strip_prefix(':')?.into())
        })
        .collect()
}

fn marked_counts(script: &str) -> Vec<String> {
    let count = |line: &str| line.rsplit_once(" #")?.1.parse::<u64>().ok();
    (1..)
        .zip(script.lines())
        .filter_map(|(number, line)| Some(format!("{number},{}", count(line)?)))
        .collect()
}

/// Runs the first file. The result must be as without coverage, and the
/// tracefile the same whether subshells are virtual or not.
#[track_caller]
fn measure(files: &[(&str, &str)]) -> Sandbox {
    let sandbox = sandbox_with(files);
    let plain = sandbox.run(&[files[0].0], "");
    let [lazy, forking] = ["0", "1"].map(|always_forks| {
        let mut command = sandbox.command();
        command.env("SHELL_ALWAYS_FORK", always_forks);
        command.args(["--coverage=out.info", files[0].0]);
        assert_eq!(finish(&mut command, ""), plain);
        tracefile(&sandbox)
    });
    assert_eq!(lazy, forking);
    for (name, script) in files {
        assert_eq!(
            entries(&sandbox, name, "DA"),
            marked_counts(script),
            "{name}"
        );
    }
    sandbox
}

#[track_caller]
fn branches(script: &str) -> String {
    entries(&measure(&[("t.sh", script)]), "t.sh", "BRDA").join(" ")
}

#[test]
fn a_line_counts_once_each_time_it_is_entered() {
    measure(&[(
        "t.sh",
        r#"# A comment.
a=1; b=2; c=$(echo 3) #1

for i in 1 2 3; do #1
  echo "$i" | cat #3
done
while ((a++ < 3)); do #3
  [[ $a ]] #2
done
until true; do #1
  never #0
done
for ((i = 0; i < 2; i++)); do #1
  { : ; } #2
done
select word in a; do #1
  never #0
done 2> /dev/null
cat << END #1
$(echo text)
END
eval 'echo a; echo b' #1
trap 'echo bye' EXIT #1
x=`echo a` #1
x=$( #1
  echo a #1
  false && #1
    never #0
)
exit 3 #1
echo not even read #0
"#,
    )]);
}

#[test]
fn a_command_of_several_lines_counts_at_its_first() {
    let sandbox =
        sandbox_with(&[("t.sh", "\necho a \\\n b 'c\nd'\nx=(\n1\n)\n")]);
    sandbox.run(&["--coverage=out.info", "t.sh"], "");
    assert_eq!(entries(&sandbox, "t.sh", "DA"), ["2,1", "5,1"]);
}

#[test]
fn functions_count_their_calls() {
    let sandbox = measure(&[(
        "t.sh",
        "\
down() {
  (($1)) || return 0 #4
  down $(($1 - 1)) #3
}
unused() { never; } #0
apart() ( : ) #2
down 3 #1
apart; x=$(apart) #1
down() { :; } #1
down #1
",
    )]);
    assert_eq!(
        entries(&sandbox, "t.sh", "FN"),
        ["1,down", "5,unused", "6,apart", "9,down@9"]
    );
    assert_eq!(
        entries(&sandbox, "t.sh", "FNDA"),
        ["4,down", "0,unused", "2,apart", "1,down@9"]
    );
    assert_eq!(entries(&sandbox, "t.sh", "FNH"), ["3"]);
}

#[test]
fn an_if_has_a_branch_for_each_body_and_for_else() {
    let script = "\
for i in 1 2 2 3 3 3; do #1
  if ((i == 1)); then #6
    : #1
  elif ((i == 2)); then #5
    : #2
  fi
done
if true; then :; else #1
  if never; then :; fi #0
fi
";
    assert_eq!(
        branches(script),
        "2,0,0,1 2,0,1,2 2,0,2,3 8,0,0,1 8,0,1,0 9,0,0,- 9,0,1,-"
    );
}

#[test]
fn a_case_has_a_branch_for_each_arm_and_for_no_match() {
    let script = "\
for i in a b b z; do #1
  case $i in #4
    a) : ;& #1
    b) : ;; #3
    c) : ;; #0
  esac
  case $i in a) ;; *) ;; esac #4
done
";
    assert_eq!(
        branches(script),
        "2,0,0,1 2,0,1,3 2,0,2,0 2,0,3,1 7,0,0,1 7,0,1,3"
    );
}

#[test]
fn the_right_side_of_and_or_runs_or_is_skipped() {
    let script = "\
for i in 1 2 3; do #1
  ((i > 1)) && : || : #3
  ((i)) || #3
    never #0
done
";
    assert_eq!(
        branches(script),
        "2,0,0,2 2,0,1,1 2,1,0,1 2,1,1,2 4,0,0,0 4,0,1,3"
    );
}

#[test]
fn a_subshell_that_becomes_real_halfway_counts_each_step_once() {
    let script = "\
x=$( #1
  a=1 #1
  if [ -e /proc/self ]; then #1
    y=$( #1
      b=1 #1
      : $BASHPID && : #1
      env true #1
    )
  fi
  for ((i = 0; i < 3; i++)); do #1
    : #3
  done
)
(
  for ((i = 0; i < 12000; i++)); do #1
    : #12000
  done
)
";
    assert_eq!(branches(script), "3,0,0,1 3,0,1,0 6,0,0,1 6,0,1,0");
}

#[test]
fn pipelines_and_jobs_are_followed() {
    measure(&[(
        "t.sh",
        "\
printf '%s\\n' a b c | #1
  while read -r line; do #4
    echo $line #3
  done |
  sort -r #1
for i in 1 2 3 4 5 6 7 8; do #1
  {
    : #8
  } &
  echo | env true & #8
done
wait #1
cat <( #1
  echo in #1
)
coproc {
  read -r line #1
}
echo >&${COPROC[1]}; wait #1
",
    )]);
}

#[test]
fn sourced_files_child_scripts_and_exec_are_followed() {
    measure(&[
        (
            "t.sh",
            "\
. ./lib.sh #1
(cd sub; . ../lib.sh; env true; . ./late.sh) #1
cd sub #1
$SH child.sh; $SH ./child.sh #1
chmod +x child.sh; ./child.sh #1
exec $SH last.sh #1
never #0
",
        ),
        (
            "lib.sh",
            "[[ $loaded ]] && return #2\nloaded=1 #1\nf() { :; } #0\n",
        ),
        ("sub/late.sh", "return #1\nnever #0\n"),
        ("sub/child.sh", "echo child #3\nexit #3\nnever #0\n"),
        ("sub/last.sh", "echo last #1\nexec env true #1\n"),
    ]);
}

#[test]
fn a_library_counts_the_same_whenever_its_functions_are_first_called() {
    let script = "\
. ./lib #1
(umask 0; used) #1
used #1
. ./lib #1
used #1
one; two #1
";
    let library = "\
used() {
  true && : #3
  false && : #3
}
unused() {
  : && : #0
}
one() { true && :; }; two() { false && :; } #2
";
    let sandbox = measure(&[("t.sh", script), ("lib", library)]);
    assert_eq!(
        entries(&sandbox, "lib", "BRDA").join(" "),
        "2,0,0,3 2,0,1,0 3,0,0,0 3,0,1,3 6,0,0,- 6,0,1,- \
         8,0,0,1 8,0,1,0 8,1,0,0 8,1,1,1"
    );
}

#[test]
fn traps_and_descriptors_are_as_without_it() {
    measure(&[(
        "t.sh",
        "\
trap 'echo \"$LINENO $BASH_COMMAND\"' DEBUG ERR #1
false #1
trap - DEBUG ERR #1
cd /proc/$$/fd; echo * #1
exec 2>&-; exit 4 #1
",
    )]);
}

#[test]
fn a_stage_whose_reader_has_gone_keeps_its_counts() {
    measure(&[(
        "t.sh",
        "\
{
  : $BASHPID #1
  printf '%999999s' #1
  never #0
} | true #1
echo ${PIPESTATUS[@]} #1
",
    )]);
}

#[test]
fn a_file_size_limit_does_not_change_the_status() {
    let sandbox = sandbox_with(&[("t.sh", "(ulimit -f 0; exit 4); exit $?\n")]);
    assert_eq!(sandbox.run(&["--coverage=out.info", "t.sh"], "").status, 4);
    assert_eq!(entries(&sandbox, "t.sh", "DA"), ["1,1"]);
}

fn run_with_variable(sandbox: &Sandbox, script: &str) -> Finished {
    finish(
        sandbox
            .command()
            .env("SHELL_COVERAGE", "out.info")
            .arg(script),
        "",
    )
}

#[test]
fn the_variable_adds_up_shells_that_run_at_once() {
    let sandbox = sandbox_with(&[("t.sh", "cd /\n(: $BASHPID\n: ) & wait\n")]);
    std::thread::scope(|scope| {
        for _ in 0..20 {
            scope.spawn(|| {
                assert_eq!(run_with_variable(&sandbox, "t.sh").stderr, "")
            });
        }
    });
    assert_eq!(entries(&sandbox, "t.sh", "DA"), ["1,20", "2,20", "3,20"]);
    sandbox.run(&["--coverage=out.info", "t.sh"], "");
    assert_eq!(entries(&sandbox, "t.sh", "DA"), ["1,1", "2,1", "3,1"]);
}

#[test]
fn a_killed_process_loses_only_its_own_counts() {
    let child = "true || #1\n  never #0\n";
    let sandbox = sandbox_with(&[
        ("t.sh", "$SH killed.sh\n$SH child.sh\nkill -KILL $$\n"),
        ("killed.sh", "kill -KILL $$\n"),
        ("child.sh", child),
    ]);
    assert_eq!(run_with_variable(&sandbox, "t.sh").status, 137);
    assert_eq!(entries(&sandbox, "child.sh", "DA"), marked_counts(child));
    assert_eq!(tracefile(&sandbox).matches("SF:").count(), 1);
}

#[test]
fn a_record_that_was_cut_short_is_dropped() {
    let sandbox = sandbox_with(&[
        (
            "t.sh",
            "printf 'TN:\\nSF:%s/t.sh\\nDA:1,9' \"$PWD\" >> out.info\n$SH child.sh\n",
        ),
        ("child.sh", ":\n"),
    ]);
    run_with_variable(&sandbox, "t.sh");
    assert_eq!(entries(&sandbox, "t.sh", "DA"), ["1,1", "2,1"]);
    assert_eq!(entries(&sandbox, "child.sh", "DA"), ["1,1"]);
}

#[test]
fn a_job_that_outlives_the_script_still_adds_its_counts() {
    let job =
        "{\n  while kill -0 $$ 2> /dev/null; do sleep 0.01; done\n  :\n} &\n";
    let sandbox = sandbox_with(&[("t.sh", job)]);
    sandbox.run(&["-c", "$SH --coverage=out.info t.sh | cat"], "");
    assert_eq!(entries(&sandbox, "t.sh", "DA")[1..], ["3,1"]);
}

#[test]
fn a_script_that_has_been_deleted_is_left_out() {
    let sandbox =
        measure(&[("t.sh", "echo : > gone.sh; $SH gone.sh; rm gone.sh #1\n")]);
    assert_eq!(tracefile(&sandbox).matches("SF:").count(), 1);
}

#[test]
fn without_a_file_there_is_one_table() {
    let sandbox = sandbox_with(&[
        (
            "t.sh",
            "if false; then\n  a\n\n  b\nfi\n$SH child.sh\nexit 3\nc\n",
        ),
        ("child.sh", "f() { echo hi; }\nf\n"),
    ]);
    let mut command = sandbox.command();
    command
        .env("TMPDIR", sandbox.path())
        .args(["--coverage", "t.sh"]);
    let result = finish(&mut command, "");
    assert_eq!((&result.stdout[..], result.status), ("hi\n", 3));
    assert_eq!(
        result.stderr,
        " lines  functions  branches  file      missed lines
100.0%     100.0%         -  child.sh
 50.0%          -     50.0%  t.sh      2-4, 8
 62.5%     100.0%     50.0%  total
"
    );
    assert_eq!(fs::read_dir(sandbox.path()).unwrap().count(), 2);
}

#[test]
fn a_mistaken_name_costs_no_file() {
    let sandbox =
        sandbox_with(&[("t.sh", "echo ran\n"), ("out.info", "notes\n")]);
    let result = run_with_variable(&sandbox, "t.sh");
    assert_eq!(
        result.stderr,
        "shell: coverage: out.info: not an LCOV file\n"
    );
    assert_eq!(
        (&result.stdout[..], &tracefile(&sandbox)[..]),
        ("ran\n", "notes\n")
    );
    for (file, problem) in [
        ("t.sh", "is the script itself"),
        ("no/out", "No such file or directory"),
        ("/dev/null", "not a regular file"),
    ] {
        let result = sandbox.run(&[&format!("--coverage={file}"), "t.sh"], "");
        assert_eq!(
            result.stderr,
            format!("shell: coverage: {file}: {problem}\n")
        );
        assert_eq!((&result.stdout[..], result.status), ("", 1));
    }
}
