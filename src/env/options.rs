//! The options of `set` and `shopt`.

use crate::text::append;

pub struct OptionInfo {
    pub option: Opt,
    pub name: &'static str,
}

macro_rules! options {
    (set: $($set:ident $set_name:literal),*; shopt: $($shopt:ident $shopt_name:literal),*; other: $($(#[$doc:meta])* $other:ident),*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Opt { $($set,)* $($shopt,)* $($(#[$doc])* $other,)* }

        /// In the order in which they are listed.
        pub const SET_OPTIONS: &[OptionInfo] = &[$(OptionInfo { option: Opt::$set, name: $set_name }),*];
        pub const SHOPT_OPTIONS: &[OptionInfo] = &[$(OptionInfo { option: Opt::$shopt, name: $shopt_name }),*];
    };
}

options! {
    set:
        Allexport "allexport", Braceexpand "braceexpand", Emacs "emacs",
        Errexit "errexit", Errtrace "errtrace", Functrace "functrace",
        Hashall "hashall", Histexpand "histexpand", History "history",
        IgnoreEof "ignoreeof", SetComments "interactive-comments",
        Keyword "keyword", Monitor "monitor", Noclobber "noclobber",
        Noexec "noexec", Noglob "noglob", Nolog "nolog", Notify "notify",
        Nounset "nounset", Onecmd "onecmd", Physical "physical",
        Pipefail "pipefail", Posix "posix", Privileged "privileged",
        Verbose "verbose", Vi "vi", Xtrace "xtrace";
    shopt:
        ArrayExpandOnce "array_expand_once",
        AssocExpandOnce "assoc_expand_once", Autocd "autocd",
        BashSourceFullpath "bash_source_fullpath",
        CdableVars "cdable_vars", Cdspell "cdspell", Checkhash "checkhash",
        Checkjobs "checkjobs", Checkwinsize "checkwinsize", Cmdhist "cmdhist",
        Compat31 "compat31", Compat32 "compat32", Compat40 "compat40",
        Compat41 "compat41", Compat42 "compat42", Compat43 "compat43",
        Compat44 "compat44", CompleteFullquote "complete_fullquote",
        Direxpand "direxpand", Dirspell "dirspell", Dotglob "dotglob",
        Execfail "execfail", ExpandAliases "expand_aliases",
        Extdebug "extdebug", Extglob "extglob", Extquote "extquote",
        Failglob "failglob", ForceFignore "force_fignore",
        Globasciiranges "globasciiranges", Globskipdots "globskipdots",
        Globstar "globstar", GnuErrfmt "gnu_errfmt", Histappend "histappend",
        Histreedit "histreedit", Histverify "histverify",
        Hostcomplete "hostcomplete", Huponexit "huponexit",
        InheritErrexit "inherit_errexit",
        InteractiveComments "interactive_comments", Lastpipe "lastpipe",
        Lithist "lithist", LocalvarInherit "localvar_inherit",
        LocalvarUnset "localvar_unset", LoginShell "login_shell",
        Mailwarn "mailwarn", NoEmptyCmdCompletion "no_empty_cmd_completion",
        Nocaseglob "nocaseglob", Nocasematch "nocasematch",
        NoexpandTranslation "noexpand_translation", Nullglob "nullglob",
        PatsubReplacement "patsub_replacement", Progcomp "progcomp",
        ProgcompAlias "progcomp_alias", Promptvars "promptvars",
        RestrictedShell "restricted_shell", ShiftVerbose "shift_verbose",
        Sourcepath "sourcepath", VarredirClose "varredir_close",
        XpgEcho "xpg_echo";
    other:
        /// The levels of `BASH_COMPAT` that have no `shopt` name.
        Compat50, Compat51, Compat52,
        Interactive,
        Restricted,
        /// `-D` and `--dump-po-strings`.
        DumpStrings, DumpPoStrings,
        /// Started with `-c`.
        FromArgument,
        /// Reading commands from standard input.
        FromStdin
}

/// In the order of `$-`.
const LETTERS: [(u8, Opt); 23] = [
    (b'a', Opt::Allexport),
    (b'b', Opt::Notify),
    (b'e', Opt::Errexit),
    (b'f', Opt::Noglob),
    (b'h', Opt::Hashall),
    (b'i', Opt::Interactive),
    (b'k', Opt::Keyword),
    (b'm', Opt::Monitor),
    (b'n', Opt::Noexec),
    (b'p', Opt::Privileged),
    (b'r', Opt::Restricted),
    (b't', Opt::Onecmd),
    (b'u', Opt::Nounset),
    (b'v', Opt::Verbose),
    (b'x', Opt::Xtrace),
    (b'B', Opt::Braceexpand),
    (b'C', Opt::Noclobber),
    (b'E', Opt::Errtrace),
    (b'H', Opt::Histexpand),
    (b'P', Opt::Physical),
    (b'T', Opt::Functrace),
    (b'c', Opt::FromArgument),
    (b's', Opt::FromStdin),
];

impl Opt {
    pub fn named(table: &[OptionInfo], name: &[u8]) -> Option<Self> {
        table
            .iter()
            .find(|info| info.name.as_bytes() == name)
            .map(|info| info.option)
    }

    pub fn of_letter(letter: u8) -> Option<Self> {
        LETTERS
            .iter()
            .find(|known| known.0 == letter)
            .map(|known| known.1)
    }

    #[inline]
    fn bit(self) -> u128 {
        // Two options have two names each.
        1 << match self {
            Self::SetComments => Self::InteractiveComments,
            Self::AssocExpandOnce => Self::ArrayExpandOnce,
            option => option,
        } as u32
    }
}

#[derive(Clone, Copy, PartialEq)]
pub struct Options(u128);

impl Default for Options {
    fn default() -> Self {
        use Opt::*;
        let on = [
            Braceexpand,
            Hashall,
            Checkwinsize,
            Cmdhist,
            CompleteFullquote,
            Extquote,
            ForceFignore,
            Globasciiranges,
            Globskipdots,
            Hostcomplete,
            InteractiveComments,
            PatsubReplacement,
            Progcomp,
            Promptvars,
            Sourcepath,
        ];
        Self(on.into_iter().map(Opt::bit).sum())
    }
}

impl Options {
    #[inline]
    pub fn is_on(&self, option: Opt) -> bool {
        self.0 & option.bit() != 0
    }

    /// Only the flag; `Env::set_option` does what goes with it.
    #[inline]
    pub fn set(&mut self, option: Opt, is_on: bool) {
        self.0 = self.0 & !option.bit() | if is_on { option.bit() } else { 0 };
    }

    /// `$-`
    pub fn letters(&self) -> Vec<u8> {
        LETTERS
            .iter()
            .filter(|known| self.is_on(known.1))
            .map(|known| known.0)
            .collect()
    }

    /// The options of a table that are on, joined by colons.
    pub fn names(&self, table: &[OptionInfo]) -> Vec<u8> {
        let mut names = Vec::new();
        for info in table.iter().filter(|info| self.is_on(info.option)) {
            append!(&mut names, info.name, ":");
        }
        names.pop();
        names
    }

    /// Whether `BASH_COMPAT` asks for this version of bash or an older.
    #[inline]
    pub fn is_compatible_with(&self, level: Opt) -> bool {
        let range = |first: Opt, last: Opt| last.bit() * 2 - first.bit();
        let levels = match level {
            Opt::Compat50 | Opt::Compat51 | Opt::Compat52 => {
                range(Opt::Compat31, Opt::Compat44)
                    | range(Opt::Compat50, level)
            }
            _ => range(Opt::Compat31, level),
        };
        self.0 & levels != 0
    }
}
