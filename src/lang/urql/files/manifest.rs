//! `manifest.json`, of which only `urq_mode` matters here.

use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use serde_json::Value;

use crate::diagnostic;
use crate::lang::urql::dialect::Dialect;
use crate::source::decode;
use crate::text::join;

pub struct Manifest {
    /// `None` if it names none.
    pub dialect: Option<Dialect>,
}

impl Manifest {
    pub fn beside(quest: &Path) -> Option<Self> {
        let path = quest.with_file_name("manifest.json");
        // Opening a FIFO of that name would block.
        let bytes = path.is_file().then(|| std::fs::read(&path).ok())??;
        Some(Self::parse(path.as_os_str().as_bytes(), &bytes))
    }

    /// A broken manifest gets a warning, and counts as one without keys.
    pub fn parse(name: &[u8], bytes: &[u8]) -> Self {
        let text = decode::unicode_or_cyrillic(bytes);
        let json = serde_json::from_str(&text).unwrap_or_else(|error| {
            let cause = format!(": not JSON, so no dialect is read: {error}\n");
            diagnostic::write(&join!(name, cause.as_bytes()));
            Value::Null
        });
        Self {
            dialect: json["urq_mode"].as_str().map(Dialect::named),
        }
    }
}
