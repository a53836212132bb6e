//! Parses one command, through the `&`, `then` or `else` that ends it.

use super::arguments::TextKind;
use super::command::{Choice, Command, Ending};
use super::cursor::Cursor;
use super::lexer::{Head, Lexer, Token};
use super::reader::Reader;
use super::{operators, target};
use crate::lang::urql::dialect::Dialect;
use crate::lang::urql::error::{Problem, Syntax};
use crate::lang::urql::expression::{Expression, Step};
use crate::lang::urql::keyword::{Keyword, TextKeyword};
use crate::lang::urql::open_text::OpenText;
use crate::lang::urql::text::{Name, squeeze};

type Parsed<'a> = Result<(Command<'a>, Ending), Problem>;

/// There is no command between two `&`, nor in an empty branch.
pub fn parse<'a>(
    lexer: Lexer<'_, 'a>,
    is_in_branch: bool,
) -> Result<(Option<Command<'a>>, Ending), Problem> {
    let mut parser = Parser {
        lexer,
        is_in_branch,
    };
    let (command, ending) = match parser.lexer.head()? {
        Head::Keyword(keyword) => parser.command(keyword)?,
        Head::Else => return Ok((None, Ending::Else)),
        Head::Word(word) => match parser.lexer.reader.peek()? {
            None | Some('&') if word.is_empty() => {
                return Ok((None, parser.ending()?));
            }
            _ => parser.assignment(word)?,
        },
    };
    Ok((Some(command), ending))
}

struct Parser<'r, 'a> {
    lexer: Lexer<'r, 'a>,
    is_in_branch: bool,
}

impl<'a> Parser<'_, 'a> {
    fn command(&mut self, keyword: Keyword) -> Parsed<'a> {
        let command = match keyword {
            Keyword::If => return self.condition(),
            Keyword::Text(keyword) => return self.text_command(keyword),
            Keyword::Inv => return self.item_change(),
            Keyword::Instr => return self.text_assignment(),
            Keyword::Input => Command::Input(Name::new(
                self.lexer.name()?.ok_or(Syntax::MissingVariable)?,
            )),
            Keyword::Anykey => {
                Command::AnyKey(self.lexer.name()?.map(Name::new))
            }
            Keyword::Tokens => {
                Command::Tokens(operators::parse(&mut self.lexer)?)
            }
            Keyword::Pause => {
                Command::Pause(operators::parse(&mut self.lexer)?)
            }
            Keyword::End => Command::End,
            Keyword::ForgetProcs => Command::ForgetProcs,
            Keyword::Perkill => Command::UnsetVariables,
            Keyword::Cls => Command::ClearScreen,
            Keyword::Clsb => Command::ClearButtons,
            Keyword::Clsl => Command::ClearLinks,
            Keyword::Quit => Command::Quit,
        };
        Ok((command, self.ending()?))
    }

    fn ending(&mut self) -> Result<Ending, Problem> {
        Ok(Ending::of(&self.lexer.next()?).ok_or(Syntax::ExtraText)?)
    }

    fn condition(&mut self) -> Parsed<'a> {
        let condition = operators::parse(&mut self.lexer)?;
        match self.lexer.next()? {
            Token::Then => Ok((Command::If(condition), Ending::More)),
            _ => Err(Syntax::MissingThen.into()),
        }
    }

    /// The variable before an `=`. Without an `=`, the fault is `otherwise`.
    fn variable(
        &mut self,
        start: String,
        otherwise: Syntax,
    ) -> Result<Name, Problem> {
        match self.lexer.target(start, self.is_in_branch)? {
            None => Err(otherwise.into()),
            Some(name) if name.is_empty() => {
                Err(Syntax::MissingVariable.into())
            }
            Some(name) => Ok(Name::new(name)),
        }
    }

    fn assignment(&mut self, first_word: String) -> Parsed<'a> {
        let name = self.variable(first_word, Syntax::UnknownCommand)?;
        let value = operators::parse(&mut self.lexer)?;
        Ok((Command::Assign(name, value), self.ending()?))
    }

    fn text_assignment(&mut self) -> Parsed<'a> {
        let name = self.variable(String::new(), Syntax::MissingEquals)?;
        let (text, ending) = self.trimmed_text()?;
        let value = Expression(vec![Step::String(text)]);
        Ok((Command::Assign(name, value), ending))
    }

    fn text_command(&mut self, keyword: TextKeyword) -> Parsed<'a> {
        self.lexer.reader.begin_text(self.is_in_branch)?;
        let command_with: fn(String) -> Command<'a> = match keyword {
            TextKeyword::P => return self.print(false),
            TextKeyword::Pln => return self.print(true),
            TextKeyword::Btn => return self.button(),
            TextKeyword::Goto => Command::Goto,
            TextKeyword::Proc => Command::Proc,
            TextKeyword::Invkill => |text| {
                item_named(&text)
                    .map_or(Command::RemoveItems, Command::RemoveItem)
            },
            TextKeyword::Media => Command::Media,
            TextKeyword::Javascript => |_| Command::Javascript,
        };
        let (text, ending) = self.trimmed_text()?;
        Ok((command_with(text), ending))
    }

    fn print(&mut self, ends_line: bool) -> Parsed<'a> {
        let mut links = Vec::new();
        let (text, ending) = self.text(TextKind::Printed(&mut links))?;
        let command = Command::Print {
            text,
            links,
            ends_line,
        };
        Ok((command, ending))
    }

    fn button(&mut self) -> Parsed<'a> {
        let reader = &mut self.lexer.reader;
        let written = reader.button_target(self.is_in_branch);
        let target =
            target::parse(reader, &written.ok_or(Syntax::MissingComma)?)?;
        let (caption, ending) = self.text(TextKind::Caption)?;
        Ok((Command::Button(Choice { target, caption }), ending))
    }

    fn item_change(&mut self) -> Parsed<'a> {
        let reader = &mut self.lexer.reader;
        reader.skip_blanks()?;
        let sign = if reader.peek()? == Some('-') {
            -1.0
        } else {
            1.0
        };
        reader.advance();
        let (first, ending) =
            reader.text_or_part(TextKind::UpToComma, self.is_in_branch)?;
        let (mut amount, (item, ending)) = match ending {
            Some(ending) => (
                Expression(vec![Step::Number(1.0)]),
                (first.trimmed().into_string(), ending),
            ),
            None => (
                amount_in(first.text(), reader.dialect)?,
                self.trimmed_text()?,
            ),
        };
        amount.0.push(Step::Sign(sign));
        let item = item_named(&item).ok_or(Syntax::MissingItem)?;
        Ok((Command::AddItem(item, amount), ending))
    }

    fn text(
        &mut self,
        kind: TextKind<'_, 'a>,
    ) -> Result<(OpenText, Ending), Problem> {
        self.lexer.reader.text(kind, self.is_in_branch)
    }

    fn trimmed_text(&mut self) -> Result<(String, Ending), Problem> {
        let (text, ending) = self.text(TextKind::Plain)?;
        Ok((text.trimmed().into_string(), ending))
    }
}

fn item_named(text: &str) -> Option<Name> {
    (!text.is_empty()).then(|| Name::new(squeeze(text)))
}

/// The text is expanded already, so its reader has nothing to evaluate.
fn amount_in(text: &str, dialect: Dialect) -> Result<Expression, Problem> {
    let mut cursor = Cursor::of_text(text);
    operators::parse_whole(Lexer::new(Reader::skipping(&mut cursor, dialect)))
}
