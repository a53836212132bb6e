//! What a substitution yields.

use std::rc::Rc;

use super::lexer::Lexer;
use super::operators;
use super::reader::{Cursor, Reader};
use crate::lang::urql::error::{Problem, Syntax};
use crate::lang::urql::load::{Modifier, Substitution};
use crate::lang::urql::value::{Value, format_number};
use crate::lang::urql::world::World;
use crate::source::decode;
use crate::sys::stack;

pub fn evaluate(
    substitution: &Substitution,
    world: &World,
) -> Result<Rc<str>, Problem> {
    let mut cursor = Cursor::new(&substitution.nodes);
    let reader = Reader::new(&mut cursor, world);
    stack::with_room(|| result_of(substitution.modifier, reader, world))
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
        (Modifier::None, value) => format_number(value.as_number()).into(),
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
