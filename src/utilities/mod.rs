//! Common utilities as pure functions, so that a script need not start them.
//!
//! Each takes arguments and input that is already there, and gives output and a
//! status, or declines with `None` whenever it is not certain what the GNU
//! program would do. None has an effect or a message. Start at `UTILITIES`,
//! then `call`; `exec/utility` delivers the answer.

mod call;
mod cat;
mod cut;
mod date;
mod environment;
mod expr;
mod grep;
mod head_tail;
mod names;
mod options;
mod paths;
mod regex;
mod sed;
mod seq;
mod sort;
mod system;
mod tr;
mod wc;

use crate::sys::fs::FileId;
use crate::sys::ready_io;
use crate::sys::spawn::CStrings;
pub use call::Answer;
use call::{Call, Status};
use environment::Environment;

pub struct Utility {
    pub name: &'static str,
    /// A string that only the GNU program's file holds.
    marker: &'static [u8],
    /// The program's status after an error of its own.
    pub failure: Status,
    function: fn(&mut Call) -> Option<Status>,
}

const fn coreutil(
    name: &'static str,
    function: fn(&mut Call) -> Option<Status>,
) -> Utility {
    Utility {
        name,
        marker: b"GNU coreutils\0",
        failure: 1,
        function,
    }
}

static UTILITIES: &[Utility] = &[
    coreutil("basename", names::basename),
    coreutil("cat", cat::cat),
    coreutil("cut", cut::cut),
    coreutil("date", date::date),
    coreutil("dirname", names::dirname),
    Utility {
        failure: 3,
        ..coreutil("expr", expr::expr)
    },
    Utility {
        name: "grep",
        marker: b"GNU grep\0",
        failure: 2,
        function: grep::grep,
    },
    coreutil("head", head_tail::head),
    coreutil("id", system::id),
    coreutil("mkdir", paths::mkdir),
    coreutil("readlink", paths::readlink),
    coreutil("realpath", paths::realpath),
    coreutil("rm", paths::rm),
    Utility {
        name: "sed",
        marker: b"GNU sed\0",
        failure: 4,
        function: sed::sed,
    },
    coreutil("seq", seq::seq),
    Utility {
        failure: 2,
        ..coreutil("sort", sort::sort)
    },
    coreutil("tail", head_tail::tail),
    coreutil("tr", tr::tr),
    coreutil("uname", system::uname),
    coreutil("uniq", sort::uniq),
    coreutil("wc", wc::wc),
];

/// The utility whose place `path` is, in the system's own directories.
pub fn at(path: &[u8]) -> Option<&'static Utility> {
    let name = (path.strip_prefix(b"/usr/bin/"))
        .or_else(|| path.strip_prefix(b"/bin/"))?;
    UTILITIES.iter().find(|it| it.name.as_bytes() == name)
}

/// A file, and when it last changed in any way.
type Version = (FileId, i64, i64);

/// What is kept between calls. No script can tell whether it is.
#[derive(Default)]
pub struct Cache {
    /// For each utility the file that was last examined, and whether that was
    /// the GNU program.
    programs: Vec<(&'static str, Version, bool)>,
    regexes: regex::Cache,
}

impl Utility {
    /// `is_last` says that the subshell has nothing to do afterwards.
    pub fn run(
        &self,
        path: &[u8],
        arguments: &[Vec<u8>],
        environment: &CStrings,
        cache: &mut Cache,
        is_last: bool,
    ) -> Option<Answer> {
        let environment = Environment::read(environment, arguments)?;
        let regexes = &mut cache.regexes;
        let mut call = Call::new(arguments, environment, regexes, is_last);
        let status = (self.function)(&mut call)?;
        let answer = call.answer(status)?;
        self.is_installed_at(path, cache).then_some(answer)
    }

    fn is_installed_at(&self, path: &[u8], cache: &mut Cache) -> bool {
        let Some(status) = ready_io::program_status(path) else {
            return false;
        };
        let version = (status.id(), status.0.st_ctime, status.0.st_ctime_nsec);
        let known = cache.programs.iter().find(|it| it.0 == self.name);
        if let Some(&(.., is_gnu)) = known.filter(|it| it.1 == version) {
            return is_gnu;
        }
        let is_gnu = ready_io::program_holds(path, &status, self.marker);
        cache.programs.retain(|it| it.0 != self.name);
        cache.programs.push((self.name, version, is_gnu));
        is_gnu
    }
}
