//! What becomes of a `$"…"`: it is translated, or listed for a translator.

use crate::sys::{fd, gettext};
use crate::text::{append, join, quote};

pub enum Translation {
    Catalogue {
        domain: Vec<u8>,
        directory: Vec<u8>,
        locale: Vec<u8>,
        /// `noexpand_translation`
        is_literal: bool,
    },
    /// `--dump-strings`
    Listed,
    /// `--dump-po-strings`, with the name of the script.
    ListedAsPo(Vec<u8>),
}

impl Translation {
    /// Takes the text between the quotes, and gives any that is to replace it.
    pub(super) fn apply(&self, text: &[u8], line: u32) -> Option<Vec<u8>> {
        let listing = match self {
            // The empty text stands for a catalogue's header.
            Self::Catalogue { .. } if text.is_empty() => return None,
            Self::Catalogue {
                domain,
                directory,
                locale,
                ..
            } => return gettext::translate(text, domain, directory, locale),
            Self::Listed => join!("\"", text, "\"\n"),
            Self::ListedAsPo(file) => join!(
                "#: ",
                file,
                ":",
                line,
                "\nmsgid ",
                po_string(text),
                "\nmsgstr \"\"\n"
            ),
        };
        let _ = fd::write_all(fd::STDOUT, &listing);
        None
    }

    pub(super) fn is_literal(&self) -> bool {
        matches!(
            self,
            Self::Catalogue {
                is_literal: true,
                ..
            }
        )
    }
}

/// A string of a `.po` file, with a row for each of its lines.
fn po_string(text: &[u8]) -> Vec<u8> {
    let mut out = join!(if text.contains(&b'\n') {
        "\"\"\n\""
    } else {
        "\""
    });
    for (index, line) in text.split(|&byte| byte == b'\n').enumerate() {
        append!(&mut out, if index > 0 { "\\n\"\n\"" } else { "" });
        quote::escape_into(line, b"\"\\", &mut out);
    }
    join!(out, "\"")
}
