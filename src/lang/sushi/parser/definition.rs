//! `define`, and the types that it declares.

use super::Parser;
use crate::lang::sushi::ast::{Define, Function, Parameter, StatementKind};
use crate::lang::sushi::definition::PREFIX;
use crate::lang::sushi::error::ErrorKind::SyntaxError;
use crate::lang::sushi::error::Result;
use crate::lang::sushi::lexer::Token;
use crate::lang::sushi::types::{Simple, Type};

impl Parser<'_> {
    pub(super) fn definition(&mut self, indent: u32) -> Result<StatementKind> {
        let start = self.start()?;
        let is_exported = self.eat("export")?;
        self.expect("define")?;
        let name = self.name()?;
        if is_exported && name.text.starts_with(PREFIX) {
            let problem = format!(
                "a name that begins with `{PREFIX}` cannot be exported"
            );
            return Err(SyntaxError.at(name.span, problem));
        }
        if !self.is_at("(")? {
            let declared = self.annotation()?;
            let value = self.assigned_value()?;
            return Ok(StatementKind::Define(Define {
                name,
                is_exported,
                declared,
                value,
            }));
        }
        let parameters = self.bracketed(")", Self::parameters)?;
        let result = self.annotation()?;
        self.expect("=")?;
        let outside = (self.is_in_function, self.loops);
        (self.is_in_function, self.loops) = (true, 0);
        let body = self.block(start, indent)?;
        (self.is_in_function, self.loops) = outside;
        Ok(StatementKind::Function(Function {
            name,
            is_exported,
            parameters,
            result,
            body,
        }))
    }

    fn parameters(&mut self) -> Result<Vec<Parameter>> {
        let mut parameters = Vec::new();
        let mut has_more = !self.is_at(")")?;
        while has_more {
            let name = self.name()?;
            self.expect(":")?;
            let declared = self.any_type()?;
            let span = name.span.start.to(self.end);
            parameters.push(Parameter {
                name,
                declared,
                span,
            });
            has_more = self.eat(",")?;
        }
        Ok(parameters)
    }

    fn annotation(&mut self) -> Result<Option<Type>> {
        self.eat(":")?.then(|| self.any_type()).transpose()
    }

    fn any_type(&mut self) -> Result<Type> {
        if self.eat("Array")? {
            return Ok(Type::Array(self.simple_type()?));
        }
        if self.eat("Map")? {
            return Ok(Type::Map(self.simple_type()?, self.simple_type()?));
        }
        let is_function = self.eat("Function")?;
        let first =
            self.type_atom()?.ok_or_else(|| self.unexpected("a type"))?;
        if !is_function {
            return Ok(first);
        }
        let mut parameters = Vec::new();
        while let Some(parameter) = self.type_atom()? {
            parameters.push(parameter);
        }
        Ok(self.signatures.function(first, parameters))
    }

    fn type_atom(&mut self) -> Result<Option<Type>> {
        if !self.is_at("(")? {
            return Ok(self.named_type()?.map(Type::Simple));
        }
        self.bracketed(")", |parser| {
            let is_unit = parser.is_at(")")?;
            Ok(Some(if is_unit {
                Type::UNIT
            } else {
                parser.any_type()?
            }))
        })
    }

    fn simple_type(&mut self) -> Result<Simple> {
        let simple = if self.eat("(")? {
            self.eat(")")?.then_some(Simple::Unit)
        } else {
            self.named_type()?
        };
        simple.ok_or_else(|| {
            self.unexpected("a simple type").advising(
                "an Array or Map cannot hold collections or functions",
            )
        })
    }

    fn named_type(&mut self) -> Result<Option<Simple>> {
        let Token::Fixed(name) = self.peek()? else {
            return Ok(None);
        };
        Ok(Simple::named(name).inspect(|_| self.advance()))
    }
}
