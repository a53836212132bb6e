//! Which player a quest was written for.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Dialect {
    #[default]
    Classic,
    /// `dosurq` and `ripurq`: classic, without HTML.
    Dos,
    /// Classic, with the substitutions of `urqw`.
    Akurq,
    Urqw,
}

impl Dialect {
    /// From a value of `urq_mode`.
    pub fn named(name: &str) -> Self {
        match name.trim().to_ascii_lowercase().as_str() {
            "urqw" => Self::Urqw,
            "akurq" => Self::Akurq,
            "dosurq" | "ripurq" => Self::Dos,
            _ => Self::Classic,
        }
    }

    pub fn has_html(self) -> bool {
        self != Self::Dos
    }

    /// Whether `#x$` and `#%x$` both give the value, whatever its type.
    pub fn substitutes_any_type(self) -> bool {
        matches!(self, Self::Urqw | Self::Akurq)
    }
}
