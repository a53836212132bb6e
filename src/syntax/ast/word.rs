//! Making words and their parts, and what can be asked of them.

use std::cell::OnceCell;

use super::nodes::{
    Arithmetic, ArrayElement, Assignment, Part, PartKind, PatternWord,
    Subscript, Word,
};
use crate::pattern::{self, PatternCache};
use crate::source::Span;
use crate::syntax::arith::Template;

impl PartKind {
    #[inline]
    pub fn at(self, span: Span) -> Part {
        Part { kind: self, span }
    }
}

impl Part {
    /// The text, if it has no quotes of its own.
    #[inline]
    pub fn literal(&self) -> Option<&[u8]> {
        match &self.kind {
            PartKind::Literal(text) => Some(text),
            _ => None,
        }
    }

    /// The parts inside, if it is `"…"`.
    #[inline]
    pub fn double_quoted(&self) -> Option<&[Part]> {
        match &self.kind {
            PartKind::DoubleQuoted(inner) => Some(inner),
            _ => None,
        }
    }

    /// Whether it is `"${name["{…}"]}"`. To brace expansion the inner quotes end
    /// the outer ones.
    #[inline]
    pub fn bares_braces(&self) -> bool {
        let inner = self.double_quoted().unwrap_or_default();
        inner.iter().any(|part| {
            if let PartKind::Parameter(parameter) = &part.kind
                && let Some(Subscript::Index(index)) = &parameter.subscript
                && let Some(PartKind::DoubleQuoted(quoted)) = only(&index.parts)
                && let Some(PartKind::Literal(text)) = only(quoted)
            {
                return text.starts_with(b"{");
            }
            false
        })
    }
}

/// From the first of the parts to the last, or nothing at all.
#[inline]
pub fn span_of(parts: &[Part]) -> Span {
    match parts.first().zip(parts.last()) {
        Some((first, last)) => Span {
            start: first.span.start,
            end: last.span.end,
        },
        None => Span::default(),
    }
}

/// What the parts are, if there is only one.
#[inline(always)]
pub fn only(parts: &[Part]) -> Option<&PartKind> {
    match parts {
        [part] => Some(&part.kind),
        _ => None,
    }
}

impl From<Vec<Part>> for Arithmetic {
    fn from(parts: Vec<Part>) -> Self {
        Self {
            parts,
            template: OnceCell::new(),
        }
    }
}

impl Arithmetic {
    /// The compiled form, which holds while each expansion gives an integer.
    #[inline]
    pub fn template(&self) -> Option<&Template> {
        self.template.get_or_init(|| self.compile()).as_deref()
    }

    fn compile(&self) -> Option<Box<Template>> {
        let mut kinds = self.parts.iter().map(|part| &part.kind);
        if kinds.any(|kind| matches!(kind, PartKind::Escaped(_))) {
            return None;
        }
        let pieces = self.parts.iter().map(Part::literal);
        Template::of_pieces(pieces).map(Box::new)
    }

    pub fn is_blank(&self) -> bool {
        self.parts.iter().all(|part| {
            part.literal()
                .is_some_and(|text| text.trim_ascii().is_empty())
        })
    }
}

/// [`Word::has_braces`] and [`Word::is_plain`].
fn classify(parts: &[Part]) -> (bool, bool) {
    let (mut is_open, mut has_braces, mut may_match) = (false, false, false);
    for part in parts {
        let Some(text) = part.literal() else {
            has_braces |= part.bares_braces();
            continue;
        };
        for byte in text {
            match byte {
                b'{' => is_open = true,
                b'}' => has_braces |= is_open,
                b'*' | b'?' | b'[' | b'(' => may_match = true,
                _ => {}
            }
        }
    }
    let is_plain = match only(parts) {
        Some(PartKind::Literal(text)) if !has_braces => {
            !may_match || !pattern::has_wildcards(text, true)
        }
        _ => false,
    };
    (has_braces, is_plain)
}

impl Word {
    #[inline(always)]
    pub fn new(parts: Vec<Part>, span: Span) -> Self {
        let (has_braces, is_plain) = classify(&parts);
        Self {
            parts,
            span,
            has_braces,
            is_plain,
            is_assignment: false,
        }
    }

    /// The text, if it has neither quotes nor expansions.
    #[inline]
    pub fn literal(&self) -> Option<&[u8]> {
        match &self.parts[..] {
            [part] => part.literal(),
            _ => None,
        }
    }
}

/// Whether the parts are only text and quotes.
pub fn is_constant(parts: &[Part]) -> bool {
    parts.iter().all(|part| match &part.kind {
        PartKind::Literal(_)
        | PartKind::Escaped(_)
        | PartKind::SingleQuoted(_) => true,
        PartKind::DoubleQuoted(inner) => is_constant(inner),
        _ => false,
    })
}

/// The text after quote removal, if the parts are only text and quotes.
pub fn constant_text(parts: &[Part]) -> Option<Vec<u8>> {
    let mut text = Vec::new();
    for part in parts {
        match &part.kind {
            PartKind::Literal(piece)
            | PartKind::Escaped(piece)
            | PartKind::SingleQuoted(piece) => text.extend_from_slice(piece),
            PartKind::DoubleQuoted(inner) => text.extend(constant_text(inner)?),
            _ => return None,
        }
    }
    Some(text)
}

impl From<Vec<Part>> for PatternWord {
    fn from(parts: Vec<Part>) -> Self {
        Self {
            is_constant: is_constant(&parts),
            parts,
            cache: PatternCache::default(),
        }
    }
}

impl Assignment {
    /// What follows a leading `$name` in the value: in its quotes, and after.
    pub fn after_own_name(&self) -> Option<[&[Part]; 2]> {
        let (first, bare) = self.value.split_first()?;
        let (first, quoted) = match &first.kind {
            PartKind::DoubleQuoted(inner) => inner.split_first()?,
            _ => (first, &[][..]),
        };
        matches!(&first.kind, PartKind::Variable { name, .. } if *name == self.name)
            .then_some([quoted, bare])
    }

    /// The elements, if the value is `(…)`.
    pub fn array(&self) -> Option<&[ArrayElement]> {
        match only(&self.value)? {
            PartKind::Array(elements) => Some(elements),
            _ => None,
        }
    }
}
