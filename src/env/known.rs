//! The variables that the shell itself reads, watches or computes.

use super::vars::{Attributes, Variables, Watch};
use crate::syntax::Name;

/// Names that are needed too often to be looked up by their text.
pub struct KnownNames {
    pub ifs: Name,
    pub path: Name,
    pub home: Name,
    pub reply: Name,
    pub rematch: Name,
    pub funcnest: Name,
    pub timeout: Name,
}

const WATCHED: [(&str, Watch); 24] = [
    ("SHELL_MASK", Watch::SECRET),
    ("BASH_COMPAT", Watch::COMPAT),
    ("IFS", Watch::IFS),
    ("PATH", Watch::PATH),
    ("LC_ALL", Watch::LOCALE),
    ("LC_CTYPE", Watch::LOCALE),
    ("LC_COLLATE", Watch::LOCALE),
    ("LC_TIME", Watch::LOCALE),
    ("LC_NUMERIC", Watch::LOCALE),
    ("LANG", Watch::LOCALE),
    ("RANDOM", Watch::RANDOM),
    ("SECONDS", Watch::SECONDS),
    ("OPTIND", Watch::OPTIND),
    ("POSIXLY_CORRECT", Watch::POSIX),
    ("GLOBIGNORE", Watch::GLOBIGNORE),
    ("BASH_ARGV0", Watch::ARGV0),
    ("BASH_ALIASES", Watch::ALIASES),
    ("BASH_CMDS", Watch::COMMANDS),
    ("DIRSTACK", Watch::DIRSTACK),
    ("BASH_SUBSHELL", Watch::SUBSHELL),
    ("IGNOREEOF", Watch::IGNOREEOF),
    ("BASH_XTRACEFD", Watch::XTRACEFD),
    ("HISTFILESIZE", Watch::HISTFILESIZE),
    ("EXECIGNORE", Watch::PATH),
];

const READONLY_INTEGER: Attributes =
    Attributes::READONLY.union(Attributes::INTEGER);

const COMPUTED_SCALARS: [(&str, Attributes); 18] = [
    ("_", Attributes::empty()),
    ("BASH_ARGV0", Attributes::empty()),
    ("BASH_COMMAND", Attributes::empty()),
    ("BASH_MONOSECONDS", Attributes::empty()),
    ("BASH_SUBSHELL", Attributes::empty()),
    ("EPOCHREALTIME", Attributes::empty()),
    ("EPOCHSECONDS", Attributes::empty()),
    ("LINENO", Attributes::empty()),
    ("BASHPID", Attributes::INTEGER),
    ("HISTCMD", Attributes::INTEGER),
    ("RANDOM", Attributes::INTEGER),
    ("SECONDS", Attributes::INTEGER),
    ("SRANDOM", Attributes::INTEGER),
    ("BASHOPTS", Attributes::READONLY),
    ("SHELLOPTS", Attributes::READONLY),
    ("EUID", READONLY_INTEGER),
    ("UID", READONLY_INTEGER),
    ("BASH", Attributes::empty()),
];

const COMPUTED_ARRAYS: [&str; 10] = [
    "BASH_ARGC",
    "BASH_ARGV",
    "BASH_LINENO",
    "BASH_SOURCE",
    "DIRSTACK",
    "FUNCNAME",
    "GROUPS",
    "PIPESTATUS",
    "BASH_ALIASES",
    "BASH_CMDS",
];

impl KnownNames {
    pub(super) fn new(vars: &mut Variables) -> Self {
        for (name, attributes) in COMPUTED_SCALARS {
            vars.entry(&Name::new(name)).attributes =
                attributes | Attributes::DYNAMIC;
        }
        for name in COMPUTED_ARRAYS {
            let variable = vars.entry(&Name::new(name));
            variable.attributes = Attributes::DYNAMIC;
            variable
                .value
                .make_array(matches!(name, "BASH_ALIASES" | "BASH_CMDS"));
        }
        for (name, watch) in WATCHED {
            vars.watch(&Name::new(name), watch);
        }
        Self {
            ifs: Name::new("IFS"),
            path: Name::new("PATH"),
            home: Name::new("HOME"),
            reply: Name::new("REPLY"),
            rematch: Name::new("BASH_REMATCH"),
            funcnest: Name::new("FUNCNEST"),
            timeout: Name::new("TMOUT"),
        }
    }
}
