use super::{Expr, Fault, Template, UnaryOp};

fn constant(expr: &Expr) -> i64 {
    match expr {
        Expr::Number(value) => *value,
        Expr::Unary(UnaryOp::Minus, operand) => -constant(operand),
        Expr::Chain(first, links) => {
            links.iter().fold(constant(first), |left, link| {
                link.operator.apply(left, constant(&link.operand)).unwrap()
            })
        }
        other => panic!("not a constant: {other:?}"),
    }
}

#[test]
fn precedence_associativity_and_bases() {
    let table = [
        ("", 0),
        ("1 + 2 * 3", 7),
        ("10 - 3 - 2", 5),
        ("2 ** 3 ** 2", 512),
        ("-2 ** 2", 4),
        ("1--2", 3),
        ("1 << 2 + 1", 8),
        ("1 | 2 == 2, 5 % 3", 2),
        ("010 + 0x10 + 2#10 + 64#_", 89),
        ("9223372036854775807 + 1", i64::MIN),
        ("3 ** 4294967297 == 3 * (3 ** 65536) ** 65536", 1),
    ];
    for (text, expected) in table {
        assert_eq!(
            constant(&Template::of_text(text.as_bytes()).unwrap().root),
            expected,
            "{text}"
        );
    }
}

#[test]
fn errors_name_their_token() {
    let table = [
        ("1+*", Fault::OperandExpected, "*"),
        ("1 2", Fault::Syntax, "2"),
        ("1 @ 2", Fault::InvalidOperator, "@ 2"),
        ("08 + 1", Fault::DigitTooGreat, "08"),
        ("99#1", Fault::InvalidBase, "99#1"),
        ("1=2", Fault::NotAVariable, "=2"),
        ("(1", Fault::MissingParenthesis, "1"),
        ("a[1", Fault::BadSubscript, "a[1"),
    ];
    for (text, fault, token) in table {
        let error = Template::of_text(text.as_bytes()).unwrap_err().error;
        assert_eq!((error.fault, &text[error.token]), (fault, token));
    }
}

#[test]
fn a_long_sum_is_not_deep() {
    let text = format!("0{}", "+1".repeat(200_000));
    assert_eq!(
        constant(&Template::of_text(text.as_bytes()).unwrap().root),
        200_000
    );
}
