use crate::support::sandbox::{Finished, Sandbox, project_path};

fn run_example(
    sandbox: &Sandbox,
    name: &str,
    arguments: &[&str],
    stdin: &str,
) -> Finished {
    let path = project_path(&format!("examples/{name}"));
    sandbox.run(&[&[path.to_str().unwrap()], arguments].concat(), stdin)
}

#[test]
fn retry_stops_at_the_first_success_or_the_last_try() {
    let sandbox = Sandbox::new();
    let second_time =
        ["-p", "1", "sh", "-c", "test -e f || { : > f; exit 3; }"];
    let result = run_example(&sandbox, "retry.sh", &second_time, "");
    assert_eq!(
        (&result.stderr[..], result.status),
        ("try 1 of 5 failed with status 3\n", 0)
    );
    let result =
        run_example(&sandbox, "retry.sh", &["-n2", "-p1", "false"], "");
    assert_eq!((result.stderr.lines().count(), result.status), (2, 1));
}

#[test]
fn ini_lists_settings_and_finds_one() {
    let sandbox = Sandbox::new();
    sandbox.write("a.ini", "top=1\n; no = 2\n[db]\n host = a b \nport=5");
    assert_eq!(
        run_example(&sandbox, "ini.sh", &["a.ini"], "").stdout,
        "top=1\ndb.host=a b\ndb.port=5\n"
    );
    assert_eq!(
        run_example(&sandbox, "ini.sh", &["a.ini", "db.port"], "").stdout,
        "5\n"
    );
}

#[test]
fn parallel_keeps_the_order_and_counts_failures() {
    let commands = "sleep 0.1; echo a\necho b; false\necho c\n";
    let result = run_example(&Sandbox::new(), "parallel.sh", &["2"], commands);
    assert_eq!(
        (&result.stdout[..], &result.stderr[..], result.status),
        ("a\nb\nc\n", "1 failed\n", 1)
    );
}
