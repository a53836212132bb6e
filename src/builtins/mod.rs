//! The builtins: one file for each, or for a family.

pub mod bind;
pub mod completion;
mod control;
mod directories;
mod errors;
mod help;
pub mod history;
mod io;
mod lookup;
mod options;
mod process;
mod settings;
mod test;
mod variables;

use crate::env::{Field, Outcome};
use crate::exec::{Builtin, Shell};
pub use directories::spelling::corrected as corrected_directory;
pub use settings::{apply_flag, list_shopt_options};

const fn builtin(
    name: &'static str,
    run: fn(&mut Shell, &[Field]) -> Outcome,
    usage: &'static str,
) -> Builtin {
    Builtin { name, run, usage }
}

const DECLARE_USAGE: &str = "[-aAfFgiIlnrtux] [name[=value] ...] or declare -p [-aAfFilnrtux] [name ...]";
const MAPFILE_USAGE: &str = "[-d delim] [-n count] [-O origin] [-s count] [-t] [-u fd] [-C callback] [-c quantum] [array]";

/// Sorted by name. The usage lines are bash's, since they show in messages.
#[rustfmt::skip]
pub static TABLE: &[Builtin] = &[
    builtin(".", control::source, "filename [arguments]"),
    builtin(":", |_, _| Ok(0), ""),
    builtin("[", test::bracket, "arg... ]"),
    builtin("alias", lookup::alias, "[-p] [name[=value] ... ]"),
    builtin("bg", process::bg, "[job_spec ...]"),
    builtin("bind", bind::bind, "[-lpsvPSVX] [-m keymap] [-f filename] [-q name] [-u name] [-r keyseq] [-x keyseq:shell-command] [keyseq:readline-function or readline-command]"),
    builtin("break", control::break_loops, "[n]"),
    builtin("builtin", lookup::builtin, "[shell-builtin [arg ...]]"),
    builtin("caller", control::caller, "[expr]"),
    builtin("cd", directories::cd, "[-L|[-P [-e]] [-@]] [dir]"),
    builtin("command", lookup::command, "[-pVv] command [arg ...]"),
    builtin("compgen", completion::compgen, "[-abcdefgjksuv] [-o option] [-A action] [-G globpat] [-W wordlist] [-F function] [-C command] [-X filterpat] [-P prefix] [-S suffix] [word]"),
    builtin("complete", completion::complete, "[-abcdefgjksuv] [-pr] [-DEI] [-o option] [-A action] [-G globpat] [-W wordlist] [-F function] [-C command] [-X filterpat] [-P prefix] [-S suffix] [name ...]"),
    builtin("compopt", completion::compopt, "[-o|+o option] [-DEI] [name ...]"),
    builtin("continue", control::continue_loop, "[n]"),
    builtin("declare", variables::declare, DECLARE_USAGE),
    builtin("dirs", directories::dirs, "[-clpv] [+N] [-N]"),
    builtin("disown", process::disown, "[-h] [-ar] [jobspec ... | pid ...]"),
    builtin("echo", io::echo, "[-neE] [arg ...]"),
    builtin("enable", lookup::enable, "[-a] [-dnps] [-f filename] [name ...]"),
    builtin("eval", control::eval, "[arg ...]"),
    builtin("exec", control::exec, "[-cl] [-a name] [command [argument ...]] [redirection ...]"),
    builtin("exit", control::exit, "[n]"),
    builtin("export", variables::export, "[-fn] [name[=value] ...] or export -p"),
    builtin("false", |_, _| Ok(1), ""),
    builtin("fc", history::fc, "[-e ename] [-lnr] [first] [last] or fc -s [pat=rep] [command]"),
    builtin("fg", process::fg, "[job_spec]"),
    builtin("getopts", variables::getopts, "optstring name [arg ...]"),
    builtin("hash", lookup::hash, "[-lr] [-p pathname] [-dt] [name ...]"),
    builtin("help", help::help, "[-dms] [pattern ...]"),
    builtin("history", history::history, "[-c] [-d offset] [n] or history -anrw [filename] or history -ps arg [arg...]"),
    builtin("jobs", process::jobs, "[-lnprs] [jobspec ...] or jobs -x command [args]"),
    builtin("kill", process::kill, "[-s sigspec | -n signum | -sigspec] pid | jobspec ... or kill -l [sigspec]"),
    builtin("let", variables::let_arithmetic, "arg [arg ...]"),
    builtin("local", variables::local, "[option] name[=value] ..."),
    builtin("logout", control::logout, "[n]"),
    builtin("mapfile", io::mapfile, MAPFILE_USAGE),
    builtin("popd", directories::popd, "[-n] [+N | -N]"),
    builtin("printf", io::printf, "[-v var] format [arguments]"),
    builtin("pushd", directories::pushd, "[-n] [+N | -N | dir]"),
    builtin("pwd", directories::pwd, "[-LP]"),
    builtin("read", io::read, "[-ers] [-a array] [-d delim] [-i text] [-n nchars] [-N nchars] [-p prompt] [-t timeout] [-u fd] [name ...]"),
    builtin("readarray", io::mapfile, MAPFILE_USAGE),
    builtin("readonly", variables::readonly, "[-aAf] [name[=value] ...] or readonly -p"),
    builtin("return", control::return_from, "[n]"),
    builtin("set", settings::set, "[-abefhkmnptuvxBCEHPT] [-o option-name] [--] [-] [arg ...]"),
    builtin("shift", control::shift, "[n]"),
    builtin("shopt", settings::shopt, "[-pqsu] [-o] [optname ...]"),
    builtin("source", control::source, "filename [arguments]"),
    builtin("suspend", process::suspend, "[-f]"),
    builtin("test", test::test, "[expr]"),
    builtin("times", process::times, ""),
    builtin("trap", process::trap, "[-lp] [[arg] signal_spec ...]"),
    builtin("true", |_, _| Ok(0), ""),
    builtin("type", lookup::type_of, "[-afptP] name [name ...]"),
    builtin("typeset", variables::declare, "[-aAfFgiIlnrtux] name[=value] ... or typeset -p [-aAfFilnrtux] [name ...]"),
    builtin("ulimit", process::ulimit, "[-SHabcdefiklmnpqrstuvxPRT] [limit]"),
    builtin("umask", process::umask, "[-p] [-S] [mode]"),
    builtin("unalias", lookup::unalias, "[-a] name [name ...]"),
    builtin("unset", variables::unset, "[-f] [-v] [-n] [name ...]"),
    builtin("wait", process::wait, "[-fn] [-p var] [id ...]"),
];

#[cfg(test)]
mod tests {
    #[test]
    fn the_table_is_sorted_for_binary_search() {
        assert!(super::TABLE.is_sorted_by_key(|builtin| builtin.name));
    }
}
