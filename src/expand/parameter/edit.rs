//! The operators that change a value by a pattern.

use std::ops::Range;
use std::rc::Rc;

use super::{Output, ParameterValue};
use crate::env::{Opt, Result};
use crate::expand::sink::{Escaping, Quoting};
use crate::expand::{Expander, pattern_options};
use crate::pattern::{Greed, Pattern};
use crate::syntax::ast::{Part, PartKind, PatternWord, ReplaceScope, Side};
use crate::text::chars::{self, Case};

fn without<'t>(
    text: &'t [u8],
    pattern: &Pattern,
    side: Side,
    greed: Greed,
) -> &'t [u8] {
    match side {
        Side::Start => &text[pattern.prefix(text, greed).unwrap_or(0)..],
        Side::End => &text[..pattern.suffix(text, greed).unwrap_or(text.len())],
    }
}

struct Replacement {
    text: Vec<u8>,
    /// `&` stands for the match, and a backslash quotes it.
    has_marks: bool,
}

impl Replacement {
    fn append(&self, matched: &[u8], out: &mut Vec<u8>) {
        if !self.has_marks {
            return out.extend_from_slice(&self.text);
        }
        let mut bytes = self.text.iter().copied().peekable();
        while let Some(byte) = bytes.next() {
            match byte {
                b'&' => out.extend_from_slice(matched),
                b'\\' => out.push(
                    bytes.next_if(|next| b"&\\".contains(next)).unwrap_or(byte),
                ),
                _ => out.push(byte),
            }
        }
    }

    fn apply(
        &self,
        mut text: &[u8],
        pattern: &Pattern,
        scope: ReplaceScope,
    ) -> Vec<u8> {
        let find = |text: &[u8]| -> Option<Range<usize>> {
            match scope {
                // In an empty value bash looks only for a star, or for nothing.
                _ if text.is_empty()
                    && scope != ReplaceScope::Anchored(Side::End)
                    && !(pattern.starts_with_star || pattern.is_empty()) =>
                {
                    None
                }
                ReplaceScope::Anchored(Side::Start) => {
                    Some(0..pattern.prefix(text, Greed::Longest)?)
                }
                ReplaceScope::Anchored(Side::End) => {
                    Some(pattern.suffix(text, Greed::Longest)?..text.len())
                }
                _ => pattern.find(text),
            }
        };
        let mut out = Vec::with_capacity(text.len());
        while let Some(found) = find(text) {
            out.extend_from_slice(&text[..found.start]);
            self.append(&text[found.clone()], &mut out);
            text = &text[found.end..];
            // After an empty match one character is passed over.
            let passed = if found.is_empty() {
                chars::offset(text, 1)
            } else {
                0
            };
            out.extend_from_slice(&text[..passed]);
            text = &text[passed..];
            if scope != ReplaceScope::All || text.is_empty() {
                break;
            }
        }
        out.extend_from_slice(text);
        out
    }
}

impl Expander<'_> {
    pub(super) fn remove(
        &mut self,
        held: &ParameterValue,
        side: Side,
        greed: Greed,
        word: &PatternWord,
        out: &mut Output,
    ) -> Result<()> {
        let pattern = self.pattern(word, pattern_options(self.env, None))?;
        match held.text(self.env) {
            Some(text) => out.text(without(&text, &pattern, side, greed)),
            None => out.mapped(self.env, held, |item| {
                without(item, &pattern, side, greed).to_vec()
            }),
        }
        Ok(())
    }

    /// A `#` or `%` anchors the pattern even if an expansion gave it.
    fn search_pattern(
        &mut self,
        word: &PatternWord,
        scope: ReplaceScope,
    ) -> Result<(Rc<Pattern>, ReplaceScope)> {
        let options = pattern_options(self.env, Some(Opt::Nocasematch));
        if scope != ReplaceScope::First
            || !matches!(
                word.parts.first().map(|part| &part.kind),
                Some(PartKind::Variable { .. } | PartKind::Parameter(_))
            )
        {
            return Ok((self.pattern(word, options)?, scope));
        }
        let text = self.pattern_text(&word.parts)?;
        let (text, scope) = match &text[..] {
            [b'#', rest @ ..] => (rest, ReplaceScope::Anchored(Side::Start)),
            [b'%', rest @ ..] => (rest, ReplaceScope::Anchored(Side::End)),
            whole => (whole, scope),
        };
        Ok((word.cache.compile(text, options), scope))
    }

    pub(super) fn replace(
        &mut self,
        held: &ParameterValue,
        scope: ReplaceScope,
        word: &PatternWord,
        replacement: &[Part],
        out: &mut Output,
    ) -> Result<()> {
        let (pattern, scope) = self.search_pattern(word, scope)?;
        let allows_marks = self.env.is_on(Opt::PatsubReplacement);
        let mut text = Vec::new();
        let escaping = if allows_marks {
            Escaping::Before(b"&\\")
        } else {
            Escaping::None
        };
        if out.quoting == Quoting::Quoted
            && self.env.options.is_compatible_with(Opt::Compat42)
        {
            self.replacement_with_quotes(replacement, escaping, &mut text)?;
        } else {
            self.escaped_text(replacement, escaping, &mut text)?;
        }
        let replacement = Replacement {
            has_marks: allows_marks
                && text.iter().any(|byte| b"&\\".contains(byte)),
            text,
        };
        if pattern.is_empty() && !matches!(scope, ReplaceScope::Anchored(_)) {
            out.held(self.env, held);
        } else {
            out.mapped(self.env, held, |item| {
                // Each byte may be replaced. The parent of a subshell that
                // forks here has no use for the result.
                let largest = item.len().saturating_mul(replacement.text.len());
                match crate::sys::lazy_fork::spend_bytes(largest) {
                    Ok(()) => replacement.apply(item, &pattern, scope),
                    Err(_) => Vec::new(),
                }
            });
        }
        Ok(())
    }

    /// Up to bash 4.2, single quotes and most backslashes in a replacement stayed
    /// if double quotes were around it.
    #[cold]
    fn replacement_with_quotes(
        &mut self,
        parts: &[Part],
        escaping: Escaping,
        out: &mut Vec<u8>,
    ) -> Result<()> {
        for part in parts {
            let written = (part.span.end - part.span.start) as usize;
            let (before, after) = match &part.kind {
                PartKind::SingleQuoted(text) if written == text.len() + 2 => {
                    ("'", "'")
                }
                PartKind::Escaped(text)
                    if !matches!(
                        text[..],
                        [b'$' | b'`' | b'"' | b'\\' | b'&' | b'/']
                    ) =>
                {
                    ("\\", "")
                }
                _ => ("", ""),
            };
            out.extend(before.bytes());
            self.escaped_text(std::slice::from_ref(part), escaping, out)?;
            out.extend(after.bytes());
        }
        Ok(())
    }

    pub(super) fn change_case(
        &mut self,
        held: &ParameterValue,
        case: Case,
        is_for_all: bool,
        word: &PatternWord,
        out: &mut Output,
    ) -> Result<()> {
        let pattern = self.pattern(word, pattern_options(self.env, None))?;
        out.mapped(self.env, held, |item| {
            let mut changed = Vec::with_capacity(item.len());
            for (index, character) in chars::split(item).enumerate() {
                if (is_for_all || index == 0)
                    && (pattern.is_empty() || pattern.matches(character))
                {
                    case.append(character, &mut changed);
                } else {
                    changed.extend_from_slice(character);
                }
            }
            changed
        });
        Ok(())
    }
}
