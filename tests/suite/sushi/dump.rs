//! `--dump`.

use serde_json::{Value, json};

use super::{FILE, sandbox_with};

fn dump(program: &str) -> Value {
    let found = sandbox_with(program).run(&["--dump", FILE], "");
    assert_eq!((found.status, &*found.stderr), (0, ""));
    serde_json::from_str(&found.stdout).unwrap()
}

/// `Type(Field=value …)`, without the locations that every node must have.
fn outline(value: &Value) -> String {
    match value {
        Value::Object(node) => {
            assert!(node["Location"].is_string());
            let fields = node.iter().filter(|(key, _)| {
                !matches!(key.as_str(), "Type" | "Location")
            });
            let fields: Vec<_> = fields
                .map(|(key, value)| format!("{key}={}", outline(value)))
                .collect();
            format!("{}({})", outline(&node["Type"]), fields.join(" "))
        }
        Value::Array(items) => format!(
            "[{}]",
            items.iter().map(outline).collect::<Vec<_>>().join(" ")
        ),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

fn assert_outlines(programs: &[(&str, &str)]) {
    for (program, expected) in programs {
        assert_eq!(outline(&dump(program)["Body"][0]), *expected);
    }
}

#[test]
fn locations_are_the_first_and_last_character() {
    let text =
        json!({"Type": "Text", "Location": "[1, 2]-[1, 2]", "Text": "é"});
    let expected = json!({"Language": "sushi", "Body": [{
        "Type": "Binary", "Location": "[1, 1]-[2, 5]", "Op": "+",
        "Left": {"Type": "String", "Location": "[1, 1]-[1, 3]", "Parts": [text]},
        "Right": {"Type": "Int", "Location": "[2, 3]-[2, 4]", "Value": 10},
    }]});
    assert_eq!(dump("\"é\" +\n (10) # comment\n"), expected);
}

#[test]
fn statements() {
    assert_outlines(&[
        (
            "export define m: Map Int FD = {}",
            "Define(Name=m Export=true DeclaredType=Map Int FD Value=Array(Items=[]))",
        ),
        (
            "define f(g: Function (Array Int) Int) = return",
            "Function(Name=f Export=false Params=[Param(Name=g DeclaredType=Function (Array Int) Int)] \
             ReturnType=null Body=[Return(Value=null)])",
        ),
        ("x = ()", "Assign(Target=Variable(Name=x) Value=Unit())"),
        (
            "if 1: 2\nelse if 3: 4\nelse: 5",
            "If(Condition=Int(Value=1) Then=[Int(Value=2)] \
             Else=[If(Condition=Int(Value=3) Then=[Int(Value=4)] Else=[Int(Value=5)])])",
        ),
        (
            "switch 1\ncase 'c':",
            "Switch(Value=Int(Value=1) Cases=[Case(Value=Char(Value=c) Body=[])] Default=null)",
        ),
        (
            "for true: for x in a: break 2; continue",
            "While(Condition=Bool(Value=true) \
             Body=[For(Name=x Range=Variable(Name=a) Body=[Break(Level=2) Continue(Level=1)])])",
        ),
    ]);
}

#[test]
fn expressions() {
    assert_outlines(&[
        (
            "1 - 2 - -(3)",
            "Binary(Op=- Left=Binary(Op=- Left=Int(Value=1) Right=Int(Value=2)) \
             Right=Unary(Op=- Operand=Int(Value=3)))",
        ),
        (
            "(a)[1][2]",
            "Index(Target=Index(Target=Paren(Expr=Variable(Name=a)) Index=Int(Value=1)) Index=Int(Value=2))",
        ),
        (
            "{~/${a}: ..}",
            "Map(Keys=[Path(Parts=[Text(Text=~/) Variable(Name=a)])] Values=[RelPath(Parts=[Text(Text=..)])])",
        ),
        (
            "f stdin redirect from a, to b append | ! c, redirect stderr to here",
            "Pipe(Stages=[Call(Name=f Args=[FD(Value=stdin)] \
             Redirects=[Redirect(FD=stdin Mode=from Target=Variable(Name=a)) \
             Redirect(FD=stdout Mode=append Target=Variable(Name=b))]) \
             Command(Words=[Word(Parts=[Text(Text=c)])] Redirects=[Redirect(FD=stderr Mode=here Target=null)])])",
        ),
    ]);
}
