//! What a substitution yields.

use std::rc::Rc;

use super::cursor::Cursor;
use super::lexer::Lexer;
use super::operators;
use super::reader::{Evaluator, Reader};
use crate::lang::urql::error::{Problem, Syntax};
use crate::lang::urql::load::{Modifier, Substitution};
use crate::lang::urql::value::Value;
use crate::lang::urql::world::World;
use crate::source::decode;
use crate::sys::stack;

impl Evaluator for World {
    fn evaluate(
        &self,
        substitution: &Substitution,
    ) -> Result<Rc<str>, Problem> {
        let mut cursor = Cursor::new(&substitution.nodes);
        let reader = Reader::new(&mut cursor, self.dialect, self);
        stack::with_room(|| result_of(substitution.modifier, reader, self))
    }
}

fn result_of(
    modifier: Modifier,
    mut reader: Reader,
    world: &World,
) -> Result<Rc<str>, Problem> {
    match (modifier, reader.peek()?) {
        (Modifier::None, None) => return Ok(" ".into()),
        (Modifier::AsString, None) => return Ok("".into()),
        (Modifier::None, Some('/')) => {
            reader.advance();
            return match reader.peek()? {
                None => Ok("\n".into()),
                Some(_) => Err(Syntax::MalformedExpression.into()),
            };
        }
        _ => {}
    }
    let value = operators::parse_whole(Lexer::new(reader))?.evaluate(world)?;
    Ok(match (modifier, value) {
        (Modifier::None | Modifier::AsString, value)
            if world.dialect.substitutes_any_type() =>
        {
            world.text_of(&value)
        }
        (Modifier::None, value) => world.format(value.as_number()).into(),
        (Modifier::AsString, Value::String(text, _)) => text,
        (Modifier::AsString, Value::Number(_)) => "".into(),
        (Modifier::CharCode, value) => character_of(value.as_number())
            .ok_or(Problem::BadCharacterCode)?
            .to_string()
            .into(),
    })
}

fn character_of(number: f64) -> Option<char> {
    match number as u32 {
        code if code == 0 || f64::from(code) != number => None,
        code @ ..=255 => Some(decode::windows_1251(code as u8)),
        code => char::from_u32(code),
    }
}
