//! Parses one command, through the `&`, `then` or `else` that ends it.

use super::command::{Command, Ending};
use super::keyword::{Keyword, TextKeyword};
use super::lexer::{Lexer, Token};
use super::open_text::OpenText;
use super::operators;
use super::reader::{Cursor, Reader};
use crate::lang::urql::error::{Problem, Syntax};
use crate::lang::urql::expression::{Expression, Operator, Step};
use crate::lang::urql::text::{Name, squeeze};

type Parsed = Result<(Command, Ending), Problem>;

/// There is no command between two `&`, nor in an empty branch.
pub fn parse(
    mut lexer: Lexer,
    is_in_branch: bool,
) -> Result<(Option<Command>, Ending), Problem> {
    let keyword = lexer.keyword()?;
    if keyword.is_none()
        && let Some(ending) = Ending::of(lexer.peek()?)
    {
        return Ok((None, ending));
    }
    let mut parser = Parser {
        lexer,
        is_in_branch,
    };
    let (command, ending) = match keyword {
        Some(keyword) => parser.command(keyword)?,
        None => parser.assignment()?,
    };
    Ok((Some(command), ending))
}

struct Parser<'r, 'a> {
    lexer: Lexer<'r, 'a>,
    is_in_branch: bool,
}

impl Parser<'_, '_> {
    fn command(&mut self, keyword: Keyword) -> Parsed {
        let command = match keyword {
            Keyword::If => return self.condition(),
            Keyword::Text(keyword) => return self.text_command(keyword),
            Keyword::Inv(sign) => return self.item_change(sign),
            Keyword::Instr => return self.text_assignment(),
            Keyword::Input => Command::Input(self.variable()?),
            Keyword::Pause => {
                Command::Pause(operators::parse(&mut self.lexer)?)
            }
            Keyword::End => Command::End,
            Keyword::ForgetProcs => Command::ForgetProcs,
            Keyword::Perkill => Command::UnsetVariables,
            Keyword::Cls => Command::ClearScreen,
            Keyword::Clsb => Command::ClearButtons,
            Keyword::Quit => Command::Quit,
        };
        self.finish(command)
    }

    fn finish(&mut self, command: Command) -> Parsed {
        let ending =
            Ending::of(&self.lexer.next()?).ok_or(Syntax::ExtraText)?;
        Ok((command, ending))
    }

    fn condition(&mut self) -> Parsed {
        let condition = operators::parse(&mut self.lexer)?;
        match self.lexer.next()? {
            Token::Then => Ok((Command::If(condition), Ending::More)),
            _ => Err(Syntax::MissingThen.into()),
        }
    }

    fn variable(&mut self) -> Result<Name, Problem> {
        Ok(Name::new(
            self.lexer.name()?.ok_or(Syntax::MissingVariable)?,
        ))
    }

    fn assignment(&mut self) -> Parsed {
        let name = match self.lexer.next()? {
            Token::Name(name) if self.lexer.take_equals()? => Name::new(name),
            Token::Operator(Operator::Equal) => {
                return Err(Syntax::MissingVariable.into());
            }
            _ => return Err(Syntax::UnknownCommand.into()),
        };
        let value = operators::parse(&mut self.lexer)?;
        self.finish(Command::Assign(name, value))
    }

    fn text_assignment(&mut self) -> Parsed {
        let name = self.variable()?;
        if !self.lexer.take_equals()? {
            return Err(Syntax::MissingEquals.into());
        }
        let (text, ending) = self.text()?;
        let value = Expression(vec![Step::String(text.trimmed())]);
        Ok((Command::Assign(name, value), ending))
    }

    fn text_command(&mut self, keyword: TextKeyword) -> Parsed {
        self.lexer.reader.begin_text(self.is_in_branch)?;
        let label = match keyword {
            TextKeyword::Btn => match self.text_up_to_comma()? {
                (label, None) => label.trimmed(),
                _ => return Err(Syntax::MissingComma.into()),
            },
            _ => String::new(),
        };
        let (text, ending) = self.text()?;
        let command = match keyword {
            TextKeyword::P | TextKeyword::Pln => Command::Print {
                text: text.whole(),
                ends_line: keyword == TextKeyword::Pln,
            },
            TextKeyword::Btn => Command::Button {
                label,
                caption: text.trimmed(),
            },
            TextKeyword::Goto => Command::Goto(text.trimmed()),
            TextKeyword::Proc => Command::Proc(text.trimmed()),
            TextKeyword::Invkill => item_named(text)
                .map_or(Command::RemoveItems, Command::RemoveItem),
            TextKeyword::Media => Command::Media(text.trimmed()),
        };
        Ok((command, ending))
    }

    fn item_change(&mut self, sign: f64) -> Parsed {
        let (mut amount, (item, ending)) = match self.text_up_to_comma()? {
            (item, Some(ending)) => {
                (Expression(vec![Step::Number(1.0)]), (item, ending))
            }
            (amount, None) => (amount_in(&amount.whole())?, self.text()?),
        };
        amount.0.push(Step::Sign(sign));
        let item = item_named(item).ok_or(Syntax::MissingItem)?;
        Ok((Command::AddItem(item, amount), ending))
    }

    fn text(&mut self) -> Result<(OpenText, Ending), Problem> {
        self.lexer.reader.text(self.is_in_branch)
    }

    fn text_up_to_comma(
        &mut self,
    ) -> Result<(OpenText, Option<Ending>), Problem> {
        self.lexer.reader.text_up_to(Some(','), self.is_in_branch)
    }
}

fn item_named(text: OpenText) -> Option<Name> {
    let spelling = squeeze(&text.trimmed());
    (!spelling.is_empty()).then(|| Name::new(spelling))
}

/// The text is expanded already, so its reader has nothing to evaluate.
fn amount_in(text: &str) -> Result<Expression, Problem> {
    let mut cursor = Cursor::of_text(text);
    operators::parse_whole(Lexer::new(Reader::skipping(&mut cursor)))
}
