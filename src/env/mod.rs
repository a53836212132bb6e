//! Everything that a script can read or set: the one environment table.
//!
//! It takes assignments and options, gives values, and runs nothing. It also
//! knows which command is running, as `$LINENO` and `$BASH_COMMAND` need, and so
//! it places messages (`site`) and says by its options how an error ends
//! (`errors`, `flow`). Start at [`Env`], then `vars` for variables and scopes,
//! and `reactions` for what follows from a change.

mod argument_index;
mod calls;
mod dynamic;
mod errors;
mod exports;
mod fields;
mod flow;
mod functions;
mod ifs;
mod import;
mod known;
mod options;
mod paths;
mod random;
mod reactions;
mod secrets;
mod site;
mod snapshot;
mod state;
pub mod traps;
pub mod vars;

use std::rc::Rc;

use crate::source::{Origin, Source, SourceMap};
use crate::syntax::{Aliases, Input, Name, Settings, Translation};
pub use calls::{Frame, FrameKind};
pub use dynamic::{is_computed_once, is_listed_as_last_read};
pub use fields::{Field, Fields, Pool};
pub use flow::{Flow, Jump, Outcome, Result, Status};
pub use functions::{Definition, Functions};
pub use ifs::{Ifs, Separator};
pub use import::NO_DIRECTORY;
pub use known::KnownNames;
pub use options::{Opt, OptionInfo, Options, SET_OPTIONS, SHOPT_OPTIONS};
pub use paths::{DEFAULT_PATH, PathCache, search_path};
use traps::Traps;
use vars::{Scalar, Text, Variable, Variables};

/// The name that messages and `$0` fall back on.
pub const PROGRAM: &str = "shell";

pub struct Env {
    pub vars: Variables,
    pub names: KnownNames,
    pub functions: Functions,
    pub aliases: Rc<Aliases>,
    pub options: Options,
    pub traps: Traps,
    pub paths: PathCache,
    ifs: Rc<Ifs>,
    exports: exports::Exports,
    argument_indexes: argument_index::ArgumentIndexes,
    pub pool: Pool,

    /// The name that the shell was started by.
    pub shell_name: Rc<[u8]>,
    /// Where the shell began, since that name may be a relative path.
    first_directory: Vec<u8>,
    pub params: state::Parameters,
    pub running: state::Running,
    pub calls: Vec<Frame>,
    pub directories: state::Directories,
    pub dynamic: state::Dynamic,
    pub derived: state::Derived,
}

impl Env {
    /// An environment with the shell's own variables and nothing imported.
    pub fn new(shell_name: &[u8]) -> Self {
        let shell_name = Rc::<[u8]>::from(shell_name);
        let mut vars = Variables::new();
        let start_time = crate::sys::time::since_epoch().as_secs() as i64;
        Self {
            names: KnownNames::new(&mut vars),
            vars,
            functions: Functions::default(),
            aliases: Rc::default(),
            options: Options::default(),
            traps: Traps::default(),
            paths: PathCache::default(),
            ifs: Rc::new(Ifs::new(None)),
            exports: exports::Exports::default(),
            argument_indexes: Default::default(),
            pool: Pool::default(),
            params: state::Parameters {
                script_name: shell_name.clone(),
                last_argument: shell_name.to_vec(),
                pid: crate::sys::process::id(),
                arguments: Rc::default(),
                are_arguments_set: false,
                status: 0,
                pipe_status: Default::default(),
                last_background: None,
            },
            running: state::Running {
                is_in_funsub: false,
                source: Source::new(shell_name.clone(), Origin::Stdin, 1),
                command: None,
                line: 0,
                trapped_command: None,
                survives_errors: false,
                builtin: "",
                subshell_depth: 0,
                expansion_depth: 0,
            },
            first_directory: Vec::new(),
            calls: Vec::new(),
            directories: state::Directories::default(),
            dynamic: state::Dynamic {
                start_time,
                seconds_origin: start_time,
                ..Default::default()
            },
            derived: state::Derived::default(),
            shell_name,
        }
    }

    #[inline]
    pub fn is_on(&self, option: Opt) -> bool {
        self.options.is_on(option)
    }

    /// A variable, brought up to date if the shell computes it. A nameref is
    /// returned as it is.
    #[inline]
    pub fn variable(&mut self, name: &Name) -> Option<&Variable> {
        if self.vars.get(name)?.is_dynamic() {
            self.refresh(name);
        }
        self.vars.get(name)
    }

    /// The text of a variable that the shell itself consults.
    pub fn text(&self, name: &Name) -> Option<Text<'_>> {
        let name = self.vars.resolve(name).whole()?;
        self.vars.get(&name)?.value.first().map(Scalar::text)
    }

    /// The text of a variable that is too seldom needed to have a [`Name`] kept.
    pub fn text_of(&self, name: &str) -> Option<Vec<u8>> {
        Some(self.text(&Name::existing(name)?)?.to_vec())
    }

    pub fn number_of(&self, name: &str) -> Option<i64> {
        crate::text::number::parse(&self.text_of(name)?)
    }

    /// Sets a variable for the shell's own purposes, whatever its attributes.
    pub fn store(&mut self, name: &Name, value: impl Into<Scalar>) {
        self.vars.entry(name).set_first(value.into());
        self.react();
    }

    /// Unsets a variable of the shell's own, and gives what it was.
    pub fn take_variable(&mut self, name: &Name) -> Option<Variable> {
        let scope = self.vars.get(name)?.scope();
        let variable = self.vars.remove(name, scope);
        self.react();
        variable
    }

    /// Unsets every variable that is not global, and leaves the scopes.
    pub fn drop_locals(&mut self) {
        for scope in 1..=self.vars.depth() {
            for name in self.vars.names_in(scope) {
                self.vars.remove(&name, scope);
            }
        }
        self.react();
    }

    /// `TZ` counts only if it is exported.
    pub fn time_zone(&self) -> Option<Vec<u8>> {
        let (_, variable) =
            self.vars.exported(Name::existing("TZ")?.index())?;
        Some(variable.value.first()?.text().to_vec())
    }

    /// A path by which this shell can be started again.
    pub fn own_binary(&self) -> Vec<u8> {
        crate::sys::process::own_binary(&self.first_directory)
    }

    /// A path with `~` for the home directory.
    pub fn abbreviate_home(&self, path: &[u8]) -> Vec<u8> {
        let home = self.text(&self.names.home).filter(|home| home.len() > 1);
        match home.and_then(|home| path.strip_prefix(&*home)) {
            Some(rest @ ([] | [b'/', ..])) => [b"~", rest].concat(),
            _ => path.to_vec(),
        }
    }

    pub fn ifs(&self) -> &Rc<Ifs> {
        &self.ifs
    }

    pub fn syntax_settings(&self) -> Settings {
        let expands_aliases =
            self.is_on(Opt::ExpandAliases) && !self.aliases.is_empty();
        Settings {
            aliases: expands_aliases.then(|| self.aliases.clone()),
            extglob: self.is_on(Opt::Extglob),
            posix: self.is_on(Opt::Posix),
            compat51: self.options.is_compatible_with(Opt::Compat51),
            compat42: self.options.is_compatible_with(Opt::Compat42),
            compat41: self.options.is_compatible_with(Opt::Compat41),
            no_comments: self.is_on(Opt::Interactive)
                && !self.is_on(Opt::InteractiveComments),
            no_extquote: !self.is_on(Opt::Extquote),
            verbose: self.is_on(Opt::Verbose).then(|| self.vars.mask.clone()),
            translation: self.translation().map(Rc::new),
        }
    }

    /// An input for text within the running source, which `map` traces back to it.
    pub fn embedded_input(&self, map: SourceMap) -> Input {
        Input::embedded(
            self.running.source.clone(),
            map,
            self.running.line.max(1),
        )
    }

    fn translation(&self) -> Option<Translation> {
        if self.is_on(Opt::DumpPoStrings) {
            let is_argument = self.is_on(Opt::FromArgument);
            return Some(Translation::ListedAsPo(
                if is_argument {
                    b"-c"
                } else {
                    &self.params.script_name[..]
                }
                .to_vec(),
            ));
        }
        if self.is_on(Opt::DumpStrings) {
            return Some(Translation::Listed);
        }
        let setting = |name| self.text_of(name).filter(|it| !it.is_empty());
        Some(Translation::Catalogue {
            domain: setting("TEXTDOMAIN")?,
            locale: ["LC_ALL", "LC_MESSAGES", "LANG"]
                .into_iter()
                .find_map(setting)?,
            directory: setting("TEXTDOMAINDIR")
                .unwrap_or_else(|| b"/usr/share/locale".to_vec()),
            is_literal: self.is_on(Opt::NoexpandTranslation),
        })
    }

    /// The name under which a file of commands runs.
    pub fn source_name(&self, path: &[u8]) -> Rc<[u8]> {
        let resolved = self
            .is_on(Opt::BashSourceFullpath)
            .then(|| crate::sys::fs::real_path(path));
        resolved.flatten().as_deref().unwrap_or(path).into()
    }

    /// A source for text that the current line runs.
    pub fn text_source(&self, what: &'static str) -> Rc<Source> {
        Source::new(
            self.running.source.name.clone(),
            Origin::Text(what),
            self.running.line.max(1),
        )
    }

    /// Whether this is the process that a person is typing at.
    pub fn is_at_prompt_level(&self) -> bool {
        self.is_on(Opt::Interactive) && self.running.subshell_depth == 0
    }
}
