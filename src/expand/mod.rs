//! From words to fields; arithmetic; and assignment, which needs both.
//!
//! Takes words of the tree and an environment, and reaches the executor only
//! through [`Host`]. Start at `word`; word splitting is in `sink`, and pathname
//! expansion in `glob`.

mod append;
mod arith;
mod array;
mod assign;
mod brace;
mod errors;
pub mod glob;
mod glob_order;
mod location;
mod operand;
mod parameter;
mod prompt;
mod sequence;
mod sink;
mod tilde;
mod word;

use std::rc::Rc;

use crate::env::vars::Scalar;
use crate::env::{Env, Field, Fields, Opt, Result};
use crate::pattern::{self, Pattern, regex};
use crate::source::{SourceMap, Span};
use crate::syntax::ast::{
    Backquoted, Node, Parameter, Part, PartKind, PatternWord, SubshellBody,
    Word, only,
};
use crate::syntax::{Fragment, SyntaxError};
use crate::text::join;
pub use arith::with_subscripts_quoted;
pub use array::ArrayItems;
pub use assign::{Mode, ignores_assignment};
pub use location::Location;
pub use prompt::PromptMarks;
use sink::{Escaping, Purpose, Quoting, TextSink};

/// How many fields one brace expansion may yield.
pub const MOST_BRACE_WORDS: u64 = 20_000_000;

/// What expansion needs from the executor.
pub trait Host {
    /// Appends the output of commands to `out`, and sets `$?`.
    fn capture(
        &mut self,
        env: &mut Env,
        body: &SubshellBody,
        out: &mut Vec<u8>,
    ) -> Result<()>;

    fn capture_backquoted(
        &mut self,
        env: &mut Env,
        backquoted: &Backquoted,
        out: &mut Vec<u8>,
    ) -> Result<()>;

    /// Appends the output of `${ …; }` to `out`, and sets `$?`.
    fn capture_in_place(
        &mut self,
        env: &mut Env,
        commands: &[Node],
        out: &mut Vec<u8>,
    ) -> Result<()>;

    /// The value of `${| …; }`. Sets `$?`.
    fn reply_of(&mut self, env: &mut Env, commands: &[Node])
    -> Result<Vec<u8>>;

    /// Starts the commands of `<(…)` or `>(…)`, and returns the file's name.
    fn substitute_process(
        &mut self,
        env: &mut Env,
        body: &SubshellBody,
        is_output: bool,
    ) -> Result<Vec<u8>>;

    fn job_count(&self) -> usize;
}

pub struct Expander<'a> {
    pub env: &'a mut Env,
    host: &'a mut dyn Host,
    /// The parameter whose offset is being evaluated, which signs an error.
    sliced: Option<&'a Parameter>,
    /// The innermost part that is being expanded, at which an error points.
    span: Option<Span>,
}

impl<'a> Expander<'a> {
    #[inline]
    pub fn new(env: &'a mut Env, host: &'a mut dyn Host) -> Self {
        Self {
            env,
            host,
            sliced: None,
            span: None,
        }
    }

    /// Appends what the words become, after every kind of expansion.
    #[inline]
    pub fn fields(&mut self, words: &[Word], out: &mut Fields) -> Result<()> {
        words.iter().try_for_each(|word| self.word(word, out))
    }

    /// Appends one string: no splitting and no pathname expansion.
    #[inline]
    fn append_text(
        &mut self,
        parts: &[Part],
        purpose: Purpose,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        match self.ready_text(parts) {
            Some(text) => out.extend_from_slice(&text),
            None => self.parts(
                parts,
                Quoting::Bare,
                &mut TextSink::new(out, purpose),
            )?,
        }
        Ok(())
    }

    /// One string, in a buffer that may go back to the pool.
    #[inline]
    pub fn text(&mut self, parts: &[Part]) -> Result<Field> {
        let mut text = self.env.pool.buffer();
        self.append_text(parts, Purpose::Other, &mut text)?;
        Ok(text)
    }

    /// Expands what is assigned, or follows `<<<`, without word splitting.
    #[inline]
    pub fn value_text(&mut self, parts: &[Part]) -> Result<Field> {
        let mut text = self.env.pool.buffer();
        self.append_text(parts, Purpose::Value, &mut text)?;
        Ok(text)
    }

    /// Expands what is assigned; a number stays a number.
    #[inline]
    pub fn scalar(&mut self, parts: &[Part]) -> Result<Scalar> {
        match only(parts) {
            Some(PartKind::Arithmetic(arithmetic)) => self
                .within(parts[0].span, |it| it.arithmetic(arithmetic))
                .map(Scalar::Integer),
            Some(PartKind::DoubleQuoted(inner))
                if matches!(
                    only(inner),
                    Some(PartKind::Variable { .. } | PartKind::Arithmetic(_))
                ) =>
            {
                self.scalar(inner)
            }
            Some(PartKind::Variable { name, .. })
                if let Some(&Scalar::Integer(number)) =
                    self.env.vars.plain(name) =>
            {
                Ok(number.into())
            }
            _ => self.value_text(parts).map(Scalar::Text),
        }
    }

    fn escaped_text(
        &mut self,
        parts: &[Part],
        escaping: Escaping,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        let mut sink = TextSink {
            escaping,
            ..TextSink::new(out, Purpose::Other)
        };
        self.parts(parts, Quoting::Bare, &mut sink)
    }

    /// The text of a pattern, with a backslash before what was quoted.
    pub fn pattern_text(&mut self, parts: &[Part]) -> Result<Field> {
        let mut text = self.env.pool.buffer();
        self.escaped_text(
            parts,
            Escaping::Before(pattern::SPECIAL),
            &mut text,
        )?;
        self.check_nesting(&text)?;
        Ok(text)
    }

    #[inline]
    fn check_nesting(&self, pattern: &[u8]) -> Result<()> {
        if pattern::nests_too_deep(pattern) {
            return Err(self.discard_command(&join!(
                "pattern: maximum nesting level exceeded (",
                pattern::DEEPEST_GROUP,
                ")"
            )));
        }
        Ok(())
    }

    /// Expands a regular expression, with backslashes before what was quoted.
    pub fn regex_text(&mut self, parts: &[Part]) -> Result<Field> {
        let quotes_count = !self.env.options.is_compatible_with(Opt::Compat31);
        let mut text = self.env.pool.buffer();
        self.escaped_text(
            parts,
            if quotes_count {
                Escaping::Regex(0)
            } else {
                Escaping::None
            },
            &mut text,
        )?;
        if regex::is_too_large(&text) {
            return Err(self.discard_command(&join!(
                "regular expression: more than ",
                regex::MOST_OPERATORS,
                " operators"
            )));
        }
        Ok(text)
    }

    #[inline]
    pub fn pattern(
        &mut self,
        word: &PatternWord,
        options: pattern::Options,
    ) -> Result<Rc<Pattern>> {
        if word.is_constant
            && let Some(pattern) = word.cache.last(options)
        {
            return Ok(pattern);
        }
        let text = self.pattern_text(&word.parts)?;
        let pattern = word.cache.compile(&text, options);
        self.env.pool.recycle(text);
        Ok(pattern)
    }

    /// Expands parts as if they stood in double quotes.
    pub fn quoted_text(&mut self, parts: &[Part]) -> Result<Field> {
        let mut text = self.env.pool.buffer();
        self.parts(
            parts,
            Quoting::Quoted,
            &mut TextSink::new(&mut text, Purpose::Other),
        )?;
        Ok(text)
    }

    /// Parses text that turns up while the script runs.
    pub fn parse<T>(
        &self,
        text: &[u8],
        read: impl FnOnce(Fragment) -> std::result::Result<T, Box<SyntaxError>>,
    ) -> Result<T> {
        let running = self
            .env
            .running
            .current_command()
            .map(|command| command.span);
        self.parse_mapped(
            text,
            SourceMap::standing_for(self.span.or(running).unwrap_or_default()),
            read,
        )
    }

    /// Parses text that `map` traces back to the running source.
    pub fn parse_mapped<T>(
        &self,
        text: &[u8],
        map: SourceMap,
        read: impl FnOnce(Fragment) -> std::result::Result<T, Box<SyntaxError>>,
    ) -> Result<T> {
        read(Fragment {
            text,
            input: self.env.embedded_input(map),
            settings: &self.env.syntax_settings(),
        })
        .map_err(|error| {
            let source = &self.env.running.source;
            error.show(
                |line| self.env.site(source, "command substitution", line),
                false,
            );
            self.env.discard_flow()
        })
    }

    /// Expands text as the body of a here-document would be.
    pub fn template_text(&mut self, text: &[u8]) -> Result<Field> {
        if !text.iter().any(|byte| b"$`\\".contains(byte)) {
            return Ok(text.to_vec());
        }
        let parts = self.parse(text, |fragment| fragment.heredoc())?;
        self.deeper(|expander| expander.quoted_text(&parts))
    }

    /// Runs a step that a value, and not the script's text, has asked for.
    fn deeper<T>(
        &mut self,
        step: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        const DEEPEST: u32 = crate::syntax::arith::DEEPEST_ARITHMETIC;
        if self.env.running.expansion_depth >= DEEPEST {
            return Err(self.discard_command(&join!(
                "expression recursion level exceeded (",
                DEEPEST,
                ")"
            )));
        }
        self.env.running.expansion_depth += 1;
        let result = crate::sys::stack::with_room(|| step(self));
        self.env.running.expansion_depth -= 1;
        result
    }
}

/// The options for matching; `ignore_case` is the one that applies there.
#[inline]
pub fn pattern_options(
    env: &Env,
    ignore_case: Option<Opt>,
) -> pattern::Options {
    pattern::Options {
        extglob: env.is_on(Opt::Extglob),
        ignore_case: ignore_case.is_some_and(|option| env.is_on(option)),
        collate_ranges: !env.is_on(Opt::Globasciiranges),
    }
}
