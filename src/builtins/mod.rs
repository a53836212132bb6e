//! The builtins: one file for each, or for a family.
//!
//! Each takes the shell and its arguments, and gives a status. Start at
//! [`TABLE`], which the executor is handed.

pub mod bind;
pub mod completion;
mod control;
mod directories;
mod errors;
pub mod flags;
mod help;
mod help_topics;
pub mod history;
mod io;
mod lookup;
mod options;
mod process;
mod settings;
mod test;
mod variables;

use crate::env::{Field, Outcome};
use crate::exec::{Builtin, Entry, Shell};
pub use directories::spelling::corrected as corrected_directory;
pub use help_topics::summary as help_summary;
pub use settings::{apply_flag, list_shopt_options};

const fn builtin(
    name: &'static str,
    run: fn(&mut Shell, &[Field]) -> Outcome,
    usage: &'static str,
) -> Builtin {
    Builtin {
        name,
        entry: Entry::Plain(run),
        usage,
        needs_process: true,
    }
}

/// A builtin that a virtual subshell may run.
const fn forkless(
    name: &'static str,
    run: fn(&mut Shell, &[Field]) -> Outcome,
    usage: &'static str,
) -> Builtin {
    Builtin {
        needs_process: false,
        ..builtin(name, run, usage)
    }
}

/// A builtin that a virtual subshell may run, and that takes more than fields.
const fn forkless_with(
    name: &'static str,
    entry: Entry,
    usage: &'static str,
) -> Builtin {
    Builtin {
        name,
        entry,
        usage,
        needs_process: false,
    }
}

const DECLARE_USAGE: &str = "[-aAfFgiIlnrtux] [name[=value] ...] or declare -p [-aAfFilnrtux] [name ...]";
const MAPFILE_USAGE: &str = "[-d delim] [-n count] [-O origin] [-s count] [-t] [-u fd] [-C callback] [-c quantum] [array]";

/// Sorted by name. The usage lines are bash's, since they show in messages.
#[rustfmt::skip]
pub static TABLE: &[Builtin] = &[
    forkless(".", control::source, "[-p path] filename [arguments]"),
    forkless(":", |_, _| Ok(0), ""),
    forkless("[", test::bracket, "arg... ]"),
    forkless("alias", lookup::alias, "[-p] [name[=value] ... ]"),
    builtin("bg", process::bg, "[job_spec ...]"),
    builtin("bind", bind::bind, "[-lpsvPSVX] [-m keymap] [-f filename] [-q name] [-u name] [-r keyseq] [-x keyseq:shell-command] [keyseq:readline-function or readline-command]"),
    forkless("break", control::break_loops, "[n]"),
    forkless("builtin", lookup::builtin, "[shell-builtin [arg ...]]"),
    forkless("caller", control::caller, "[expr]"),
    forkless("cd", directories::cd, "[-L|[-P [-e]]] [-@] [dir]"),
    forkless("command", lookup::command, "[-pVv] command [arg ...]"),
    builtin("compgen", completion::compgen, "[-V varname] [-abcdefgjksuv] [-o option] [-A action] [-G globpat] [-W wordlist] [-F function] [-C command] [-X filterpat] [-P prefix] [-S suffix] [word]"),
    builtin("complete", completion::complete, "[-abcdefgjksuv] [-pr] [-DEI] [-o option] [-A action] [-G globpat] [-W wordlist] [-F function] [-C command] [-X filterpat] [-P prefix] [-S suffix] [name ...]"),
    builtin("compopt", completion::compopt, "[-o|+o option] [-DEI] [name ...]"),
    forkless("continue", control::continue_loop, "[n]"),
    forkless_with("declare", Entry::Declaration(variables::declare), DECLARE_USAGE),
    forkless("dirs", directories::dirs, "[-clpv] [+N] [-N]"),
    builtin("disown", process::disown, "[-h] [-ar] [jobspec ... | pid ...]"),
    forkless("echo", io::echo, "[-neE] [arg ...]"),
    builtin("enable", lookup::enable, "[-a] [-dnps] [-f filename] [name ...]"),
    forkless("eval", control::eval, "[arg ...]"),
    builtin("exec", control::exec, "[-cl] [-a name] [command [argument ...]] [redirection ...]"),
    forkless("exit", control::exit, "[n]"),
    forkless_with("export", Entry::Declaration(variables::export), "[-fn] [name[=value] ...] or export -p [-f]"),
    forkless("false", |_, _| Ok(1), ""),
    builtin("fc", history::fc, "[-e ename] [-lnr] [first] [last] or fc -s [pat=rep] [command]"),
    builtin("fg", process::fg, "[job_spec]"),
    forkless("getopts", variables::getopts, "optstring name [arg ...]"),
    forkless("hash", lookup::hash, "[-lr] [-p pathname] [-dt] [name ...]"),
    builtin("help", help::help, "[-dms] [pattern ...]"),
    builtin("history", history::history, "[-c] [-d offset] [n] or history -anrw [filename] or history -ps arg [arg...]"),
    builtin("jobs", process::jobs, "[-lnprs] [jobspec ...] or jobs -x command [args]"),
    builtin("kill", process::kill, "[-s sigspec | -n signum | -sigspec] pid | jobspec ... or kill -l [sigspec]"),
    forkless("let", variables::let_arithmetic, "arg [arg ...]"),
    forkless_with("local", Entry::Declaration(variables::local), "[option] name[=value] ..."),
    builtin("logout", control::logout, "[n]"),
    forkless("mapfile", io::mapfile, MAPFILE_USAGE),
    forkless("popd", directories::popd, "[-n] [+N | -N]"),
    forkless("printf", io::printf, "[-v var] format [arguments]"),
    forkless("pushd", directories::pushd, "[-n] [+N | -N | dir]"),
    forkless("pwd", directories::pwd, "[-LP]"),
    forkless_with("read", Entry::Reader(io::read), "[-Eers] [-a array] [-d delim] [-i text] [-n nchars] [-N nchars] [-p prompt] [-t timeout] [-u fd] [name ...]"),
    forkless("readarray", io::mapfile, MAPFILE_USAGE),
    forkless_with("readonly", Entry::Declaration(variables::readonly), "[-aAf] [name[=value] ...] or readonly -p"),
    forkless("return", control::return_from, "[n]"),
    forkless("set", settings::set, "[-abefhkmnptuvxBCEHPT] [-o option-name] [--] [-] [arg ...]"),
    forkless("shift", control::shift, "[n]"),
    forkless("shopt", settings::shopt, "[-pqsu] [-o] [optname ...]"),
    forkless("source", control::source, "[-p path] filename [arguments]"),
    builtin("suspend", process::suspend, "[-f]"),
    forkless("test", test::test, "[expr]"),
    builtin("times", process::times, ""),
    builtin("trap", process::trap, "[-Plp] [[action] signal_spec ...]"),
    forkless("true", |_, _| Ok(0), ""),
    forkless("type", lookup::type_of, "[-afptP] name [name ...]"),
    forkless_with("typeset", Entry::Declaration(variables::declare), "[-aAfFgiIlnrtux] name[=value] ... or typeset -p [-aAfFilnrtux] [name ...]"),
    builtin("ulimit", process::ulimit, "[-SHabcdefiklmnpqrstuvxPRT] [limit]"),
    builtin("umask", process::umask, "[-p] [-S] [mode]"),
    forkless("unalias", lookup::unalias, "[-a] name [name ...]"),
    forkless("unset", variables::unset, "[-f] [-v] [-n] [name ...]"),
    builtin("wait", process::wait, "[-fn] [-p var] [id ...]"),
];

#[cfg(test)]
mod tests {
    #[test]
    fn the_table_is_sorted_for_binary_search() {
        assert!(super::TABLE.is_sorted_by_key(|builtin| builtin.name));
    }
}
