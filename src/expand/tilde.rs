//! Tilde expansion: `~`, `~user`, `~+`, `~-` and `~N`.

use super::Expander;
use super::sink::Sink;
use crate::sys::user::Account;
use crate::text::{join, number};

impl Expander<'_> {
    pub(super) fn tilde(&self, prefix: &[u8], sink: &mut dyn Sink) {
        match self.tilde_directory(prefix) {
            Some(directory) => {
                sink.open();
                sink.quoted(&directory);
            }
            None => sink.literal(&join!("~", prefix)),
        }
    }

    /// What `~prefix` stands for.
    pub fn tilde_directory(&self, prefix: &[u8]) -> Option<Vec<u8>> {
        let env = &*self.env;
        let mut stack = env
            .directories
            .stack
            .iter()
            .chain([&env.directories.current]);
        match prefix {
            b"" => env
                .text(&env.names.home)
                .map(|home| home.to_vec())
                .or_else(|| Some(Account::current()?.home)),
            b"+" => env.text_of("PWD"),
            b"-" => env.text_of("OLDPWD"),
            [b'-', digits @ ..]
                if let Some(index) = number::parse_digits(digits) =>
            {
                stack.nth(index).cloned()
            }
            [b'+', digits @ ..] | digits
                if let Some(index) = number::parse_digits(digits) =>
            {
                stack.nth_back(index).cloned()
            }
            user => Some(Account::named(user)?.home),
        }
    }
}
