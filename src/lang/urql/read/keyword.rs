//! The words that start a command.

use super::lexer::{Lexer, Token};
use crate::lang::urql::error::Problem;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Keyword {
    If,
    /// One that is followed by open text.
    Text(TextKeyword),
    /// `inv+` or `inv-`, as the factor 1 or -1.
    Inv(f64),
    Instr,
    Input,
    Pause,
    End,
    ForgetProcs,
    Perkill,
    Cls,
    Clsb,
    Quit,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TextKeyword {
    P,
    Pln,
    Btn,
    Goto,
    Proc,
    Invkill,
    Media,
}

impl Lexer<'_, '_> {
    /// Takes the command's keyword. Any other word stays, as the start of the
    /// next token.
    pub fn keyword(&mut self) -> Result<Option<Keyword>, Problem> {
        use TextKeyword::*;
        if !self.is_at_word()? {
            return Ok(None);
        }
        let word = self.word()?;
        Ok(Some(match word.to_lowercase().as_str() {
            "if" => Keyword::If,
            "p" | "print" => Keyword::Text(P),
            "pln" | "println" => Keyword::Text(Pln),
            "btn" => Keyword::Text(Btn),
            "goto" => Keyword::Text(Goto),
            "proc" => Keyword::Text(Proc),
            "invkill" => Keyword::Text(Invkill),
            "save" | "music" | "play" | "image" => Keyword::Text(Media),
            "inv" if let Some(sign) = self.sign()? => Keyword::Inv(sign),
            "instr" => Keyword::Instr,
            "input" => Keyword::Input,
            "pause" => Keyword::Pause,
            "end" => Keyword::End,
            "forget_procs" => Keyword::ForgetProcs,
            "perkill" => Keyword::Perkill,
            "cls" => Keyword::Cls,
            "clsb" => Keyword::Clsb,
            "quit" => Keyword::Quit,
            _ => {
                self.put_back(word);
                return Ok(None);
            }
        }))
    }

    /// Takes a name, if that is what comes.
    pub fn name(&mut self) -> Result<Option<String>, Problem> {
        Ok(
            match self.take_if(|token| matches!(token, Token::Name(_)))? {
                Some(Token::Name(name)) => Some(name),
                _ => None,
            },
        )
    }

    fn sign(&mut self) -> Result<Option<f64>, Problem> {
        self.reader.skip_blanks()?;
        Ok(if self.reader.take('+')? {
            Some(1.0)
        } else {
            self.reader.take('-')?.then_some(-1.0)
        })
    }
}
