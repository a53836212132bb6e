//! The operators that `test` and `[[ ]]` share.

use super::Shell;

use crate::env::vars::Variable;
use crate::env::{Flow, Opt, Result, SET_OPTIONS};
use crate::syntax::Name;
use crate::syntax::ast::BinaryTest;
use crate::sys::fs::{self, Access};
use crate::sys::{fd, private_fd, user};
use crate::text::{join, number};

/// `-nt`, `-ot` and `-ef`. A missing file is older than any other.
pub fn compare_files(left: &[u8], operator: BinaryTest, right: &[u8]) -> bool {
    let modified = |path| fs::status(path).ok().map(|status| status.modified());
    match operator {
        BinaryTest::Newer => modified(left) > modified(right),
        BinaryTest::Older => modified(left) < modified(right),
        _ => fs::is_same_file(left, right),
    }
}

fn file_holds(letter: u8, status: &fs::Status) -> bool {
    let has_bit = |bit| status.0.st_mode & bit != 0;
    match letter {
        b'b' => status.format() == libc::S_IFBLK,
        b'c' => status.format() == libc::S_IFCHR,
        b'd' => status.is_directory(),
        b'f' => status.is_regular(),
        b'p' => status.format() == libc::S_IFIFO,
        b'S' => status.format() == libc::S_IFSOCK,
        b'g' => has_bit(libc::S_ISGID),
        b'k' => has_bit(libc::S_ISVTX),
        b'u' => has_bit(libc::S_ISUID),
        b's' => status.0.st_size > 0,
        b'G' => status.0.st_gid == user::effective_group(),
        b'O' => status.0.st_uid == user::effective_id(),
        b'N' => status.modified() > (status.0.st_atime, status.0.st_atime_nsec),
        _ => true,
    }
}

impl Shell<'_> {
    /// Applies a unary operator, given by its letter.
    #[inline]
    pub fn holds(&mut self, letter: u8, operand: &[u8]) -> Result<bool> {
        Ok(match letter {
            b'n' => !operand.is_empty(),
            b'z' => operand.is_empty(),
            b'v' => {
                let expands_keys = !self.env.is_on(Opt::AssocExpandOnce);
                self.expander().is_set(operand, expands_keys)?
            }
            b't' if number::parse(operand).is_none() => {
                self.env.complain(&join!(operand, ": integer expected"));
                return Err(Flow::BuiltinFailed(2));
            }
            _ => self.holds_of_system(letter, operand),
        })
    }

    fn holds_of_system(&self, letter: u8, operand: &[u8]) -> bool {
        match letter {
            b'o' => Opt::named(SET_OPTIONS, operand)
                .is_some_and(|option| self.env.is_on(option)),
            b'R' => Name::existing(operand).is_some_and(|name| {
                self.env.vars.is_nameref(&name)
                    && self
                        .env
                        .vars
                        .get(&name)
                        .is_some_and(Variable::is_assigned)
            }),
            b't' => number::parse(operand)
                .and_then(|number| number.try_into().ok())
                .is_some_and(|number| {
                    !private_fd::is_private(number) && fd::is_terminal(number)
                }),
            b'h' | b'L' => fs::link_status(operand)
                .is_ok_and(|status| status.format() == libc::S_IFLNK),
            b'r' => fs::can(Access::R_OK, operand),
            b'w' => fs::can(Access::W_OK, operand),
            b'x' => fs::can(Access::X_OK, operand),
            _ => fs::status(operand)
                .is_ok_and(|status| file_holds(letter, &status)),
        }
    }
}
