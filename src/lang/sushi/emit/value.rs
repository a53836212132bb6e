//! Pieces of bash code that stand for values.

use std::fmt::Write as _;

use crate::lang::sushi::types::{Simple, Type};

/// How a type is stored.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// Decimal digits, and so the only shape that may enter arithmetic.
    Number,
    Text,
    Array,
    Map,
}

impl From<Type> for Shape {
    fn from(ty: Type) -> Self {
        use Simple::*;
        match ty {
            Type::Simple(Unit | Bool | Int | ExitCode | Fd) => Self::Number,
            Type::Simple(Char | String | Path | RelPath)
            | Type::Function(_) => Self::Text,
            Type::Array(_) => Self::Array,
            Type::Map(..) => Self::Map,
        }
    }
}

/// How tightly arithmetic holds together. Binary operators come below these,
/// at their Sushiscript precedence, which bash shares.
pub const PREFIXED: u8 = 5;
pub const ATOM: u8 = 6;

pub enum Form {
    /// Arithmetic that cannot fail, with its precedence.
    Arithmetic(u8),
    /// One quoted word.
    Word,
    /// Quoted words: an Array's items.
    Items,
    /// The name of an Array or Map.
    Stored(Slot),
    /// A command that succeeds for true. It may have effects, so it must be
    /// written next, once.
    Test {
        /// Whether it has a `&&`, `||` or `!` that would reach outside it.
        has_operator: bool,
    },
}

pub struct Value {
    pub code: String,
    pub form: Form,
    /// Whether a call or a command could change what the code gives.
    pub is_volatile: bool,
}

impl Value {
    pub fn new(code: impl Into<String>, form: Form, is_volatile: bool) -> Self {
        Self {
            code: code.into(),
            form,
            is_volatile,
        }
    }

    pub fn text(text: &str) -> Self {
        Self::new(quote(text.as_bytes()), Form::Word, false)
    }

    pub fn test(command: String) -> Self {
        Self::new(
            command,
            Form::Test {
                has_operator: false,
            },
            true,
        )
    }

    pub fn shape(&self) -> Shape {
        match &self.form {
            Form::Arithmetic(_) | Form::Test { .. } => Shape::Number,
            Form::Word => Shape::Text,
            Form::Items => Shape::Array,
            Form::Stored(slot) => slot.shape,
        }
    }

    pub fn constant(&self) -> Option<i64> {
        self.code.parse().ok()
    }

    /// As one quoted word, or for an Array as one for each item. A Map gives
    /// the name that helpers reach it by.
    pub fn words(self) -> String {
        if let Some(number) = self.constant() {
            return format!("\"{number}\"");
        }
        match self.form {
            Form::Arithmetic(ATOM) => format!("\"${{{}}}\"", self.code),
            Form::Arithmetic(_) => format!("\"$(({}))\"", self.code),
            Form::Stored(slot) if slot.shape == Shape::Array => {
                format!("\"${{{}[@]}}\"", slot.name)
            }
            Form::Stored(slot) => slot.real_name(),
            Form::Word | Form::Items | Form::Test { .. } => self.code,
        }
    }

    /// The `${ }` form of a value of this type.
    pub fn interpolated(self, ty: Type) -> Self {
        let is_volatile = self.is_volatile;
        let word = match ty {
            Type::BOOL => format!("\"${{_sushi_bool_[{}]}}\"", self.code),
            _ => self.words(),
        };
        Self::new(word, Form::Word, is_volatile)
    }

    /// As an operand where arithmetic of at least `precedence` is needed.
    pub fn binding(self, precedence: u8) -> String {
        match self.form {
            Form::Arithmetic(own) if own < precedence => {
                format!("({})", self.code)
            }
            _ => self.code,
        }
    }

    /// A Bool as a command.
    pub fn command(self) -> String {
        match self.form {
            Form::Test { .. } => self.code,
            _ => format!("(( {} ))", self.code),
        }
    }

    /// A Bool as a command that can follow an operator.
    pub fn grouped_command(self) -> String {
        match self.form {
            Form::Test { has_operator: true } => {
                format!("{{ {}; }}", self.code)
            }
            _ => self.command(),
        }
    }

    pub fn negated(self) -> Self {
        let is_volatile = self.is_volatile;
        match self.form {
            Form::Test { .. } => Self::new(
                format!("! {}", self.grouped_command()),
                Form::Test { has_operator: true },
                true,
            ),
            // To bash, `!(` can begin a pattern.
            _ => Self::new(
                format!("! {}", self.binding(ATOM)),
                Form::Arithmetic(PREFIXED),
                is_volatile,
            ),
        }
    }

    /// Two texts, or two Arrays, one after the other.
    pub fn concatenated(self, right: Self) -> Self {
        let is_volatile = self.is_volatile || right.is_volatile;
        let is_array = self.shape() == Shape::Array;
        let (mut code, right) = (self.words(), right.words());
        if !is_array {
            append_to_word(&mut code, &right);
            return Self::new(code, Form::Word, is_volatile);
        }
        if !code.is_empty() && !right.is_empty() {
            code.push(' ');
        }
        Self::new(code + &right, Form::Items, is_volatile)
    }
}

/// Makes one word of two, without needless quotes between them.
fn append_to_word(word: &mut String, more: &str) {
    match more.strip_prefix('"') {
        Some(inside) if word.ends_with('"') => {
            word.pop();
            word.push_str(inside);
        }
        _ => word.push_str(more),
    }
}

/// One word, on one line, that expands to exactly these bytes.
pub fn quote(bytes: &[u8]) -> String {
    let needs_escapes = |text: &str| text.contains(char::is_control);
    if let Ok(text) = str::from_utf8(bytes)
        && !needs_escapes(text)
    {
        let mut word = String::with_capacity(text.len() + 2);
        word.push('"');
        for character in text.chars() {
            if matches!(character, '"' | '\\' | '$' | '`') {
                word.push('\\');
            }
            word.push(character);
        }
        return word + "\"";
    }
    let mut word = "$'".to_owned();
    for &byte in bytes {
        let _ = match byte {
            b'\n' => word.write_str("\\n"),
            b'\t' => word.write_str("\\t"),
            b'\'' | b'\\' => write!(word, "\\{}", byte as char),
            b' '..=b'~' => word.write_char(byte as char),
            _ => write!(word, "\\{byte:03o}"),
        };
    }
    word + "'"
}

/// A variable of the translation.
#[derive(Clone)]
pub struct Slot {
    pub name: String,
    pub shape: Shape,
    /// Whether `name` only refers to the real variable.
    pub is_reference: bool,
    pub is_volatile: bool,
}
