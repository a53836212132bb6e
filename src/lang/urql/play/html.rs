//! Makes plain text of the HTML that quests for a browser print.

use crate::lang::urql::entity;
use crate::lang::urql::open_text::OpenText;
use crate::lang::urql::text::INERT;

/// Elements whose end breaks the line.
const BLOCKS: &str = "address article aside blockquote caption center dd \
    details div dl dt fieldset figcaption figure footer form h1 h2 h3 h4 h5 h6 \
    header legend li main marquee nav ol p pre section summary table tr ul";

const OTHERS: &str = "a abbr acronym area audio b big blink body br button \
    canvas cite code col colgroup del dfn em embed font head hr html i iframe \
    img input ins kbd label link map mark meta meter nobr object option param \
    picture progress q s samp script select small source span strike strong \
    style sub sup tbody td textarea tfoot th thead title tt u var video wbr";

/// Attributes that need no value. Other bare words show that the `<` is a
/// comparison, as in `a<b and c>d`.
const FLAGS: &str = "allowfullscreen autoplay border checked controls \
    disabled hidden loop muted noshade nowrap open readonly scoped selected";

fn is_among(list: &str, word: &str) -> bool {
    list.split(' ').any(|name| name.eq_ignore_ascii_case(word))
}

/// A style sheet may take many commands to print, so this lasts between them.
#[derive(Default)]
pub struct Html {
    /// The `style` or `script` element whose content is being dropped.
    hiding: Option<String>,
}

impl Html {
    pub fn is_hiding(&self) -> bool {
        self.hiding.is_some()
    }

    /// Most text has no markup, and need not be copied.
    pub fn may_change(&self, text: &OpenText) -> bool {
        self.is_hiding()
            || memchr::memchr2(b'<', b'&', text.written().as_bytes()).is_some()
    }

    pub fn render(&mut self, text: &OpenText) -> String {
        let (written, text) = (text.written(), text.text());
        let mut plain = String::with_capacity(text.len());
        let mut next = 0;
        while next < text.len() {
            let rest = &written[next..];
            let mut length = rest.find(['<', '&']).unwrap_or(rest.len());
            if length == 0
                && let Some(markup) = self.take_markup(rest, &mut plain)
            {
                next += markup;
                continue;
            }
            length = length.max(1);
            if !self.is_hiding() {
                plain.push_str(&text[next..next + length]);
            }
            next += length;
        }
        plain
    }

    /// Carries out the tag or entity at the start of `rest`, and gives its size.
    fn take_markup(&mut self, rest: &str, plain: &mut String) -> Option<usize> {
        if let Some(name) = rest.strip_prefix('&') {
            let (character, length) = entity::after_ampersand(name.chars())?;
            plain.extend((!self.is_hiding()).then_some(character));
            return Some(1 + length);
        }
        let tag = Tag::at_start_of(rest)?;
        match (&self.hiding, tag.name.as_str(), tag.is_end) {
            (Some(hidden), name, true) if hidden == name => self.hiding = None,
            (Some(_), ..) => {}
            (None, "style" | "script", false) => self.hiding = Some(tag.name),
            (None, "br" | "hr", _) => plain.push('\n'),
            // Cells would run into each other.
            (None, "td" | "th", false)
                if !plain.is_empty() && !plain.ends_with(['\n', ' ']) =>
            {
                plain.push(' ')
            }
            (None, name, true)
                if is_among(BLOCKS, name) && !plain.ends_with('\n') =>
            {
                plain.push('\n');
            }
            _ => {}
        }
        Some(tag.length)
    }
}

struct Tag {
    /// In lower case, and empty for a comment.
    name: String,
    is_end: bool,
    length: usize,
}

impl Tag {
    /// `text` starts with `<`. No tag holds another, which keeps this linear.
    fn at_start_of(text: &str) -> Option<Self> {
        let text = &text[1..];
        let text = &text[..text.find('<').unwrap_or(text.len())];
        if text.starts_with("!--") {
            return Some(Self {
                name: String::new(),
                is_end: false,
                length: text.find("-->")? + "<-->".len(),
            });
        }
        let inside = &text[..closing_bracket(text)?];
        let body = inside.trim_start_matches('/').trim_end_matches('/');
        let (name, attributes) =
            body.split_once([' ', '\t']).unwrap_or((body, ""));
        let is_known = is_among(OTHERS, name) || is_among(BLOCKS, name);
        let has_attributes = attributes.contains(['=', INERT])
            || attributes.split_whitespace().all(|it| is_among(FLAGS, it));
        (is_known && has_attributes).then(|| Self {
            name: name.to_ascii_lowercase(),
            is_end: inside.starts_with('/'),
            length: inside.len() + "<>".len(),
        })
    }
}

/// The first `>` outside an attribute's quotes, or if those are uneven, the
/// first of all.
fn closing_bracket(text: &str) -> Option<usize> {
    let mut quote = None;
    let outside_quotes = text.find(|character| {
        match (quote, character) {
            (None, '"' | '\'') => quote = Some(character),
            (Some(open), _) if open == character => quote = None,
            _ => {}
        }
        quote.is_none() && character == '>'
    });
    outside_quotes.or_else(|| text.find('>'))
}
