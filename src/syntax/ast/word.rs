//! Words and their parts.

use std::cell::OnceCell;
use std::rc::Rc;

use smallvec::SmallVec;

use super::{Parameter, Subscript, SubshellBody};
use crate::pattern::{self, PatternCache};
use crate::source::{SourceMap, Span};
use crate::syntax::Name;
use crate::syntax::arith::Template;

/// Most pieces of a script are short enough to need no allocation.
pub type Text = SmallVec<[u8; 16]>;

#[derive(Debug)]
pub struct Part {
    pub kind: PartKind,
    pub span: Span,
}

impl PartKind {
    #[inline]
    pub fn at(self, span: Span) -> Part {
        Part { kind: self, span }
    }
}

impl Part {
    /// Whether it is `"${name["{…}"]}"`. To brace expansion the inner quotes end the outer ones.
    #[inline]
    pub fn bares_braces(&self) -> bool {
        let PartKind::DoubleQuoted(inner) = &self.kind else {
            return false;
        };
        inner.iter().any(|part| match &part.kind {
 PartKind::Parameter(parameter) if let Some(Subscript::Index(index)) = &parameter.subscript
 && let Some(PartKind::DoubleQuoted(quoted)) = only(&index.parts) =>
 matches!(only(quoted), Some(PartKind::Literal(text)) if text.starts_with(b"{")),
 _ => false,
 })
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

#[derive(Debug)]
pub enum PartKind {
    /// Characters with no quotes of their own.
    Literal(Text),
    /// A character after a backslash.
    Escaped(Text),
    /// `'…'`, or the value of `$'…'`.
    SingleQuoted(Text),
    DoubleQuoted(Vec<Part>),
    /// What follows a `~`, up to the slash.
    Tilde(Text),
    /// `$name` or `${name}`: the commonest parameter, without a detour.
    Variable {
        name: Name,
        has_braces: bool,
    },
    Parameter(Box<Parameter>),
    /// `$(…)`
    Command(Box<SubshellBody>),
    /// `${ …; }` or, if its value is that of `REPLY`, `${| …; }`.
    NoFork {
        yields_reply: bool,
        body: Box<SubshellBody>,
    },
    Backquoted(Box<Backquoted>),
    /// `$((…))`
    Arithmetic(Box<Arithmetic>),
    /// `<(…)` or, if the script writes to it, `>(…)`.
    Process {
        is_output: bool,
        body: Box<SubshellBody>,
    },
    /// `(…)` after the `=` of an assignment.
    Array(Rc<[ArrayElement]>),
    /// A `${…}` that makes no sense, which is an error only when expanded.
    BadSubstitution(Text),
    /// The `$(` of `"${name-'$('}"`, which is an error only when expanded.
    Unfinished(Text),
}

/// Its syntax errors, too, show only when it is expanded.
#[derive(Debug)]
pub struct Backquoted {
    pub written: Vec<u8>,
    /// Without the backslashes that only the backquotes needed.
    pub script: Vec<u8>,
    pub map: SourceMap,
    /// `None` inside if the script does not parse as a whole.
    pub body: OnceCell<Option<SubshellBody>>,
}

/// An arithmetic expression or a subscript. It is kept as the parts of a word
/// since it expands as text first, and since a subscript may be a key.
#[derive(Debug, Default)]
pub struct Arithmetic {
    pub parts: Vec<Part>,
    template: OnceCell<Option<Box<Template>>>,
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
        let kinds = self.parts.iter().map(|part| &part.kind);
        if kinds
            .clone()
            .any(|kind| matches!(kind, PartKind::Escaped(_)))
        {
            return None;
        }
        let pieces = kinds.map(|kind| match kind {
            PartKind::Literal(text) => Some(&text[..]),
            _ => None,
        });
        Template::of_pieces(pieces).map(Box::new)
    }

    pub fn is_blank(&self) -> bool {
        self.parts.iter().all(|part| matches!(&part.kind, PartKind::Literal(text) if text.trim_ascii().is_empty()))
    }
}

#[derive(Debug, Default)]
pub struct Word {
    pub parts: Vec<Part>,
    pub span: Span,
    /// An unquoted `{` with a `}` after it.
    pub has_braces: bool,
    /// One literal that no expansion touches.
    pub is_plain: bool,
    /// It has the form `name=…`.
    pub is_assignment: bool,
}

impl Word {
    pub fn new(parts: Vec<Part>, span: Span) -> Self {
        let (mut is_open, mut has_braces, mut may_match) =
            (false, false, false);
        for part in &parts {
            let PartKind::Literal(text) = &part.kind else {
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
        let is_plain = !has_braces
            && matches!(only(&parts), Some(PartKind::Literal(text)) if !may_match || !pattern::has_wildcards(text, true));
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
        match only(&self.parts)? {
            PartKind::Literal(text) => Some(text),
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

/// A word that is matched against something.
#[derive(Debug)]
pub struct PatternWord {
    pub parts: Vec<Part>,
    pub is_constant: bool,
    pub cache: PatternCache,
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

#[derive(Debug)]
pub struct Assignment {
    pub name: Name,
    pub subscript: Option<Box<Arithmetic>>,
    pub appends: bool,
    pub value: Vec<Part>,
    /// It is `name=$name…` or `name="$name…"`.
    pub starts_with_itself: bool,
    pub span: Span,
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

#[derive(Debug)]
pub struct ArrayElement {
    /// The `[key]` of `[key]=value`.
    pub key: Option<Arithmetic>,
    pub appends: bool,
    pub value: Word,
}
