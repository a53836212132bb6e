//! The keys that rustyline has decoded, as the bytes that `bind` knows.

use rustyline::{KeyCode, KeyEvent, Modifiers};

use crate::env::keys::notation::{ESCAPE, RUBOUT, control};
use crate::text::join;

pub fn bytes_of(KeyEvent(code, modifiers): KeyEvent) -> Vec<u8> {
    let has = |modifier| modifiers.contains(modifier);
    let weight = 1
        + u32::from(has(Modifiers::SHIFT))
        + 2 * u32::from(has(Modifiers::ALT))
        + 4 * u32::from(has(Modifiers::CTRL));
    let lettered = |plain: &str, letter: u8| match weight {
        1 => join!(ESCAPE, plain, letter),
        _ => join!("\x1b[1;", weight, letter),
    };
    let numbered = |number: u32| match weight {
        1 => join!("\x1b[", number, "~"),
        _ => join!("\x1b[", number, ";", weight, "~"),
    };
    let single =
        |key: &[u8]| join!(if has(Modifiers::ALT) { "\x1b" } else { "" }, key);
    match code {
        KeyCode::Char(key) if has(Modifiers::CTRL) && key.is_ascii() => {
            single(&[control(key as u8)])
        }
        KeyCode::Char(key) => single(key.to_string().as_bytes()),
        KeyCode::Backspace => single(&[RUBOUT]),
        KeyCode::Enter => single(b"\r"),
        KeyCode::Esc => single(&[ESCAPE]),
        KeyCode::Tab => single(b"\t"),
        KeyCode::BackTab => join!("\x1b[Z"),
        KeyCode::Up => lettered("[", b'A'),
        KeyCode::Down => lettered("[", b'B'),
        KeyCode::Right => lettered("[", b'C'),
        KeyCode::Left => lettered("[", b'D'),
        KeyCode::End => lettered("[", b'F'),
        KeyCode::Home => lettered("[", b'H'),
        KeyCode::F(number @ 1..=4) => lettered("O", b'O' + number),
        KeyCode::F(number @ 5..=12) => {
            numbered([15, 17, 18, 19, 20, 21, 23, 24][usize::from(number - 5)])
        }
        KeyCode::Insert => numbered(2),
        KeyCode::Delete => numbered(3),
        KeyCode::PageUp => numbered(5),
        KeyCode::PageDown => numbered(6),
        KeyCode::BracketedPasteStart => numbered(200),
        KeyCode::BracketedPasteEnd => numbered(201),
        _ => Vec::new(),
    }
}
