//! Filling the table at start-up.

use std::rc::Rc;

use super::vars::{Attributes, Scalar, Value};
use super::{DEFAULT_PATH, Env, Opt, OptionInfo, SET_OPTIONS, SHOPT_OPTIONS};
use crate::source::{Origin, Source};
use crate::syntax::ast::CommandKind;
use crate::syntax::{self, Name, Settings};
use crate::sys::{fs, process, user};
use crate::text::{self, join};

/// What precedes the reason why the working directory has no path.
pub const NO_DIRECTORY: &str = "error retrieving current directory: getcwd: cannot access parent directories: ";

const ARCHITECTURE: &str = std::env::consts::ARCH;
/// As autoconf's `config.guess` names it.
const VENDOR: &str = match cfg!(target_arch = "x86_64") {
    true => "pc",
    false => "unknown",
};

impl Env {
    /// Takes over the process's environment, and sets the standard variables.
    pub fn import(&mut self, environment: &[&'static [u8]]) {
        for &entry in environment {
            match text::split_once(entry, b'=') {
                Some((name, value)) if text::is_name(name) => {
                    self.import_variable(name, value)
                }
                Some((name, value)) if self.import_function(name, value) => {}
                _ => self.exports.foreign.push(entry),
            }
        }
        self.set_standard_variables();
        self.find_directory();
        self.check_locale(
            b"LC_ALL",
            &self.text_of("LC_ALL").unwrap_or_default(),
        );
        self.react();
    }

    fn import_variable(&mut self, name: &[u8], value: &[u8]) {
        match name {
            b"_" => return self.params.last_argument = value.to_vec(),
            b"SHELLOPTS" => self.import_options(SET_OPTIONS, value),
            b"BASHOPTS" => self.import_options(SHOPT_OPTIONS, value),
            // It would run commands as root.
            b"PS4" if user::effective_id() == 0 => return,
            _ => {}
        }
        let variable = self.vars.entry(&Name::new(name));
        if !variable.value.is_array() {
            variable.set_first(value.into());
            variable.attributes |= Attributes::EXPORT;
        }
    }

    fn import_options(&mut self, table: &[OptionInfo], names: &[u8]) {
        if self.is_on(Opt::Privileged)
            || self.is_on(Opt::Restricted)
            || user::is_privileged()
        {
            return;
        }
        for name in names
            .split(|&byte| byte == b':')
            .filter(|it| !it.is_empty())
        {
            match Opt::named(table, name) {
                Some(Opt::LoginShell | Opt::RestrictedShell) => {}
                Some(option) => self.set_option(option, true),
                None if table.len() == SET_OPTIONS.len() => self
                    .report_plainly(&join!(
                        "line 0: ",
                        name,
                        ": invalid option name"
                    )),
                None => {}
            }
        }
    }

    /// Says whether the entry was meant as a function. Its text is parsed and
    /// never run: anything but one definition is refused.
    fn import_function(&mut self, variable: &[u8], value: &[u8]) -> bool {
        let name = variable
            .strip_prefix(b"BASH_FUNC_")
            .and_then(|rest| rest.strip_suffix(b"%%"));
        let is_trusting = !self.is_on(Opt::Privileged)
            && !self.is_on(Opt::Restricted)
            && !user::is_privileged();
        let Some(name) = name.filter(|name| {
            is_trusting && value.starts_with(b"() {") && !name.contains(&b'/')
        }) else {
            return false;
        };
        if self.is_on(Opt::Posix) && !text::is_name(name) {
            self.refuse_function(name);
            return false;
        }
        let source =
            Source::new(Rc::from(&b"environment"[..]), Origin::Environment, 0);
        let settings = Settings {
            extglob: true,
            ..Settings::default()
        };
        let commands = syntax::parse_all(
            &join!(name, " ", value),
            syntax::Input::new(source),
            &settings,
        )
        .unwrap_or_default();
        match &commands[..] {
            [command]
                if let CommandKind::Function(function) = &command.kind
                    && function.name.bytes() == name =>
            {
                self.functions.define(function.clone());
                self.functions.change_attributes(
                    &function.name,
                    Attributes::EXPORT,
                    Attributes::empty(),
                );
            }
            _ => self.refuse_function(name),
        }
        true
    }

    fn refuse_function(&self, name: &[u8]) {
        self.report_plainly(&join!(
            "error importing function definition for `",
            name,
            "'"
        ));
    }

    fn define(
        &mut self,
        name: &str,
        value: impl Into<Scalar>,
        attributes: Attributes,
    ) {
        let variable = self.vars.entry(&Name::new(name));
        variable.set_first(value.into());
        variable.attributes |= attributes;
    }

    fn set_standard_variables(&mut self) {
        let none = Attributes::empty();
        let machine = join!(ARCHITECTURE, "-", VENDOR, "-linux-gnu");
        let fallbacks: [(&str, &[u8]); 6] = [
            ("PATH", DEFAULT_PATH.as_bytes()),
            ("PS4", b"+ "),
            ("TERM", b"dumb"),
            ("HOSTTYPE", ARCHITECTURE.as_bytes()),
            ("OSTYPE", b"linux-gnu"),
            ("MACHTYPE", &machine),
        ];
        for (name, value) in fallbacks {
            let variable = self.vars.entry(&Name::new(name));
            if !variable.is_assigned() {
                variable.set_first(value.into());
            }
        }
        for name in ["HOSTNAME", "SHELL"] {
            let variable = self.vars.entry(&Name::new(name));
            variable
                .attributes
                .set(Attributes::DYNAMIC, !variable.is_assigned());
        }
        self.define("IFS", " \t\n", none);
        self.define("OPTIND", 1, Attributes::INTEGER);
        self.define("OPTERR", 1, none);
        self.define(
            "PPID",
            i64::from(process::parent_id()),
            Attributes::INTEGER | Attributes::READONLY,
        );
        self.define("COMP_WORDBREAKS", " \t\n\"'@><=;|&(:", none);
        self.define("BASH_VERSION", "5.3.15(1)-release", none);
        self.define("SHELL_VERSION", env!("CARGO_PKG_VERSION"), none);
        let version = self.vars.entry(&Name::new("BASH_VERSINFO"));
        version.value =
            Value::list([&b"5"[..], b"3", b"15", b"1", b"release", &machine]);
        version.attributes = Attributes::READONLY;
        self.change_shell_level(1);
    }

    pub fn change_shell_level(&mut self, step: i64) {
        let level = self
            .number_of("SHLVL")
            .unwrap_or(0)
            .saturating_add(step)
            .max(0);
        self.define(
            "SHLVL",
            if level < 1000 { level } else { 1 },
            Attributes::EXPORT,
        );
    }

    /// Keeps an inherited `$PWD` that leads here, symbolic links and all.
    fn find_directory(&mut self) {
        let is_direct = |path: &[u8]| {
            path.split(|&byte| byte == b'/')
                .all(|step| step != b"." && step != b"..")
        };
        let inherited = self.text_of("PWD").filter(|path| {
            path.starts_with(b"/")
                && is_direct(path)
                && fs::is_same_file(path, b".")
        });
        match inherited.map_or_else(fs::current_directory, Ok) {
            Ok(path) => {
                self.define("PWD", path.clone(), Attributes::EXPORT);
                self.first_directory = path.clone();
                self.directories.current = path;
            }
            Err(error) => self.report_plainly(&join!(NO_DIRECTORY, error)),
        }
        let is_usable = self
            .text_of("OLDPWD")
            .is_some_and(|path| fs::is_directory(&path));
        let previous = self.vars.entry(&Name::new("OLDPWD"));
        previous.attributes |= Attributes::EXPORT;
        if !is_usable {
            previous.value = Value::Unset;
        }
    }
}
