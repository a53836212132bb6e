//! What happens when a watched variable or an option changes.

use std::rc::Rc;

use super::random::Random;
use super::vars::{ScopeKind, Value, Watch};
use super::{Env, Ifs, Opt};
use crate::syntax::Name;
use crate::sys::locale::{self, Category};
use crate::sys::{Errno, fd, time};
use crate::text::{join, number};

const OPTIONS_OF_POSIX_MODE: [Opt; 5] = [
    Opt::ExpandAliases,
    Opt::ShiftVerbose,
    Opt::InheritErrexit,
    Opt::InteractiveComments,
    Opt::Sourcepath,
];

const CURRENT_LEVEL: &str = "53";
const COMPATIBILITY_LEVELS: [(Opt, &str); 10] = [
    (Opt::Compat31, "31"),
    (Opt::Compat32, "32"),
    (Opt::Compat40, "40"),
    (Opt::Compat41, "41"),
    (Opt::Compat42, "42"),
    (Opt::Compat43, "43"),
    (Opt::Compat44, "44"),
    (Opt::Compat50, "50"),
    (Opt::Compat51, "51"),
    (Opt::Compat52, "52"),
];

impl Env {
    /// Follows up on changes to variables. Whoever changes one calls this.
    #[inline]
    pub fn react(&mut self) {
        let changes = self.vars.take_changes();
        if !changes.is_empty() {
            changes.iter().for_each(|change| self.react_to(change));
        }
    }

    pub(super) fn react_to(&mut self, change: Watch) {
        match change {
            Watch::IFS => {
                let ifs = Ifs::new(self.text(&self.names.ifs).as_deref());
                self.ifs = Rc::new(ifs);
            }
            Watch::SECRET => self.update_mask(),
            Watch::PATH => self.paths.clear(),
            Watch::LOCALE => self.select_locale(),
            Watch::OPTIND => self.derived.option_offset = 0,
            Watch::POSIX => {
                self.set_posix_mode(self.text_of("POSIXLY_CORRECT").is_some())
            }
            Watch::IGNOREEOF => self
                .options
                .set(Opt::IgnoreEof, self.text_of("IGNOREEOF").is_some()),
            Watch::GLOBIGNORE => match self.text_of("GLOBIGNORE") {
                Some(patterns) if patterns.is_empty() => {}
                patterns => self.options.set(Opt::Dotglob, patterns.is_some()),
            },
            Watch::COMPAT => self.select_compatibility(),
            // Not for a value that a script has merely inherited.
            Watch::HISTFILESIZE => {
                self.derived.is_history_file_size_new =
                    self.running.command.is_some()
            }
            Watch::PS1 => self.derived.is_ps1_assigned = true,
            Watch::XTRACEFD => self.select_trace_fd(),
            _ => self.react_to_computed(change),
        }
    }

    /// An assignment to one of these sets the state that it is computed from.
    fn react_to_computed(&mut self, change: Watch) {
        let assigned = |name: &str| {
            Some(
                self.vars
                    .get(&Name::existing(name)?)
                    .filter(|variable| variable.is_dynamic())?
                    .value
                    .clone(),
            )
        };
        let text = |name| {
            assigned(name)
                .and_then(|value| Some(value.first()?.text().to_vec()))
        };
        let integer =
            |name| text(name).map(|text| number::parse(&text).unwrap_or(0));
        let pairs = |name| -> Vec<(Vec<u8>, Vec<u8>)> {
            let value: Value = assigned(name).unwrap_or_default();
            value
                .entries()
                .map(|(key, value)| (key.to_vec(), value.text().to_vec()))
                .collect()
        };
        match change {
            Watch::RANDOM => {
                self.dynamic.random = integer("RANDOM")
                    .map_or(self.dynamic.random, Random::seeded)
            }
            Watch::SECONDS => {
                let now = time::since_epoch().as_secs() as i64;
                self.dynamic.seconds_origin = integer("SECONDS")
                    .map_or(self.dynamic.seconds_origin, |seconds| {
                        now.wrapping_sub(seconds)
                    });
            }
            Watch::SUBSHELL => {
                self.dynamic.subshell_offset =
                    integer("BASH_SUBSHELL").map_or(0, |depth| {
                        depth.wrapping_sub(self.running.subshell_depth.into())
                    })
            }
            Watch::ARGV0 => {
                self.params.script_name = text("BASH_ARGV0")
                    .map_or(self.params.script_name.clone(), Rc::from)
            }
            Watch::ALIASES => {
                for (name, value) in pairs("BASH_ALIASES") {
                    match crate::syntax::is_alias_name(&name) {
                        true => drop(
                            Rc::make_mut(&mut self.aliases).insert(name, value),
                        ),
                        false => self.report(&join!(
                            "`",
                            name,
                            "': invalid alias name"
                        )),
                    }
                }
            }
            Watch::COMMANDS => {
                for (name, path) in pairs("BASH_CMDS") {
                    if self.paths.get(&name) == Some(&path) {
                        continue;
                    }
                    match self.objection_to_hashing(&path) {
                        Some(message) => self.report(&message),
                        None => self.paths.remember(&name, &path),
                    }
                }
            }
            Watch::DIRSTACK => {
                let assigned = pairs("DIRSTACK").into_iter().skip(1);
                self.directories
                    .stack
                    .iter_mut()
                    .rev()
                    .zip(assigned)
                    .for_each(|(saved, new)| *saved = new.1);
            }
            _ => {}
        }
    }

    fn select_compatibility(&mut self) {
        let text = self.text_of("BASH_COMPAT").unwrap_or_default();
        let digits = match text[..] {
            [major, b'.', minor] => vec![major, minor],
            _ => text.clone(),
        };
        let wanted = COMPATIBILITY_LEVELS
            .iter()
            .find(|level| level.1.as_bytes() == digits);
        if wanted.is_none()
            && !digits.is_empty()
            && digits != CURRENT_LEVEL.as_bytes()
        {
            self.report(&join!(
                "BASH_COMPAT: ",
                text,
                ": compatibility value out of range"
            ));
        }
        for level in &COMPATIBILITY_LEVELS {
            self.options.set(level.0, wanted == Some(level));
        }
    }

    fn select_trace_fd(&mut self) {
        let text = self.text_of("BASH_XTRACEFD").unwrap_or_default();
        let chosen = number::parse_digits(&text).filter(|&it| fd::is_open(it));
        if text.is_empty() || chosen.is_some() {
            self.derived.trace_fd = chosen;
        } else {
            self.report(&join!(
                "BASH_XTRACEFD: ",
                text,
                ": invalid value for trace file descriptor"
            ));
        }
    }

    fn select_locale(&mut self) {
        let setting =
            |name| self.text_of(name).filter(|value| !value.is_empty());
        let (all, language) = (setting("LC_ALL"), setting("LANG"));
        let categories = [
            (Category::Characters, "LC_CTYPE"),
            (Category::Collation, "LC_COLLATE"),
            (Category::Time, "LC_TIME"),
            (Category::Numbers, "LC_NUMERIC"),
        ];
        for (category, variable) in categories {
            let own = setting(variable);
            locale::select(
                category,
                all.as_ref()
                    .or(own.as_ref())
                    .or(language.as_ref())
                    .map_or(b"C", |name| name),
            );
        }
    }

    /// Warns, as bash does when a script assigns it, of a locale that is missing.
    pub fn check_locale(&self, variable: &[u8], value: &[u8]) {
        if variable.starts_with(b"LC_")
            && matches!(
                &variable[3..],
                b"ALL"
                    | b"CTYPE"
                    | b"COLLATE"
                    | b"TIME"
                    | b"NUMERIC"
                    | b"MESSAGES"
            )
            && (variable == b"LC_ALL"
                || self.text_of("LC_ALL").is_none_or(|all| all.is_empty()))
            && !locale::is_plain(value)
            && !locale::exists(value)
        {
            self.report(&join!(
                "warning: setlocale: ",
                variable,
                ": cannot change locale (",
                value,
                "): ",
                Errno::ENOENT
            ));
        }
    }

    fn set_posix_mode(&mut self, is_on: bool) {
        if is_on == self.is_on(Opt::Posix) {
            return;
        }
        self.options.set(Opt::Posix, is_on);
        let before = OPTIONS_OF_POSIX_MODE.map(|option| self.is_on(option));
        let after = match self.derived.options_before_posix.take() {
            _ if is_on => [true; 5],
            Some(saved) => saved,
            None => [
                self.is_on(Opt::Interactive),
                false,
                before[2],
                before[3],
                before[4],
            ],
        };
        for (option, is_on) in OPTIONS_OF_POSIX_MODE.into_iter().zip(after) {
            self.options.set(option, is_on);
        }
        let is_temporary = self
            .vars
            .get(&Name::new("POSIXLY_CORRECT"))
            .is_some_and(|variable| {
                self.vars.kind_of(variable.scope())
                    == ScopeKind::TemporaryEnvironment
            });
        self.derived.options_before_posix =
            (is_on && is_temporary).then_some(before);
        self.functions.note_change();
    }

    /// Sets an option, and whatever goes with it.
    pub fn set_option(&mut self, option: Opt, is_on: bool) {
        match option {
            Opt::Posix => self.mirror_option("POSIXLY_CORRECT", "y", is_on),
            Opt::IgnoreEof => self.mirror_option("IGNOREEOF", "10", is_on),
            Opt::Vi if is_on => self.options.set(Opt::Emacs, false),
            Opt::Emacs if is_on => self.options.set(Opt::Vi, false),
            Opt::Extdebug => [Opt::Functrace, Opt::Errtrace]
                .into_iter()
                .for_each(|implied| self.options.set(implied, is_on)),
            _ if let Some(level) =
                COMPATIBILITY_LEVELS.iter().find(|level| level.0 == option) =>
            {
                let other = COMPATIBILITY_LEVELS
                    .iter()
                    .find(|other| other.0 != option && self.is_on(other.0));
                let kept = other.map_or(CURRENT_LEVEL, |other| other.1);
                self.store(
                    &Name::new("BASH_COMPAT"),
                    if is_on { level.1 } else { kept },
                )
            }
            // Nobody could turn it off again.
            Opt::Noexec if self.is_at_prompt_level() => return,
            _ => {}
        }
        self.options.set(option, is_on);
    }

    /// Turns on restricted mode, which nothing turns off.
    pub fn restrict(&mut self) {
        self.options.set(Opt::Restricted, true);
        for name in ["PATH", "SHELL", "ENV", "BASH_ENV", "HISTFILE"] {
            self.vars.entry(&Name::new(name)).attributes |=
                super::vars::Attributes::READONLY;
        }
        // No value has changed, so the programs that were found stay known.
        self.vars.take_changes();
    }

    fn mirror_option(&mut self, variable: &str, value: &str, is_on: bool) {
        let name = Name::new(variable);
        match self.vars.get(&name).map(|variable| variable.scope()) {
            Some(scope) if !is_on => drop(self.vars.remove(&name, scope)),
            None if is_on => self.store(&name, value),
            _ => {}
        }
        self.react();
    }
}
