//! Calls of the predefined functions, most of which go to `predefined.bash`.

use super::Emitter;
use super::operator::equality_helper;
use super::value::{ATOM, Form, Shape, Value};
use crate::lang::sushi::predefined::Predefined;
use crate::lang::sushi::span::Point;
use crate::lang::sushi::typed::Expr;
use crate::lang::sushi::types::{Simple, Type};

/// Holds what `last_status()` gives, in a program that mentions that.
pub const LAST_STATUS: &str = "_sushi_last_status_";

impl Emitter<'_> {
    pub(super) fn predefined(
        &mut self,
        place: Point,
        function: Predefined,
        arguments: &[Expr],
        result: Type,
    ) -> Value {
        use Predefined::*;
        let (ty, rest) = (arguments[0].ty, &arguments[1..]);
        let has_effects = rest.iter().any(|argument| argument.has_effects);
        let mut first = self.operand_before(&arguments[0], has_effects);
        let helper = match (function, ty) {
            (LastStatus, _) => {
                return Value::new(LAST_STATUS, Form::Arithmetic(ATOM), true);
            }
            (Length, Type::Array(_) | Type::Map(..)) => {
                let name = self.named(first).code;
                let count = self.temporary(Shape::Number);
                self.line(format!("{}=${{#{name}[@]}}", count.name));
                return count.value();
            }
            (Has, _) => {
                let key = self.key(&rest[0]);
                return Value::test(super::expression::has_key(
                    &first.code,
                    &key,
                ));
            }
            (Contains, Type::Array(item)) => {
                let (helper, part) =
                    (equality_helper(item), self.operand(&rest[0]).words());
                return Value::test(format!(
                    "_sushi_has_item_ {helper} {part} {}",
                    first.words()
                ));
            }
            (Contains, _) => {
                let part = self.operand(&rest[0]).words();
                return Value::test(format!(
                    "[[ {} == *{part}* ]]",
                    first.words()
                ));
            }
            (IsInt, _) => {
                return Value::test(format!(
                    "_sushi_is_int_ {}",
                    first.words()
                ));
            }
            (Join, _) => {
                if ty == Type::Array(Simple::Bool) {
                    first = self.spelled_bools(first);
                }
                let separator = self.operand(&rest[0]).words();
                return self.call_helper(format!(
                    "_sushi_join_ {separator} {}",
                    first.words()
                ));
            }
            (Keys, Type::Map(key, _))
                if Shape::from(Type::Simple(key)) == Shape::Number =>
            {
                "_sushi_keys_ numbers"
            }
            (Keys, _) => "_sushi_keys_ texts",
            (Int, _) => &format!("_sushi_int_ {place}"),
            (Length, _) => "_sushi_length_",
            (Without, _) => "_sushi_without_",
            (Path, _) => "_sushi_to_path_",
            (Split, _) => "_sushi_split_",
            (Lines, _) => "_sushi_lines_",
            (Trim, _) => "_sushi_trim_",
            (Glob, _) => "_sushi_glob_",
            (Env, _) => "_sushi_env_",
        };
        let mut words = vec![helper.to_owned(), first.words()];
        words
            .extend(rest.iter().map(|argument| self.operand(argument).words()));
        self.line(words.join(" "));
        self.keep_result(result.into())
    }

    /// An Array of Bools as one of `true` and `false`.
    fn spelled_bools(&mut self, bools: Value) -> Value {
        let (item, texts) =
            (self.temporary(Shape::Number), self.temporary(Shape::Array));
        let text = item.value().interpolated(Type::BOOL).code;
        self.line(format!(
            "{0}=(); for {1} in {2}; do {0}+=({text}); done",
            texts.name,
            item.name,
            bools.words()
        ));
        texts.value()
    }
}
