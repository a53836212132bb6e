//! `--coverage` and `SHELL_COVERAGE`: exact counts of lines, functions and
//! branches.
//!
//! `probes` decides what to count, each process counts in its own `counters`,
//! and when it ends it adds them to the `tracefile`. The shell that began the
//! run is its owner, and merges the file or prints the `table`.
//!
//! Takes the executor's events, and gives LCOV or a table. Start at
//! [`Coverage::begin`].

mod counters;
mod lcov;
mod probes;
mod table;
mod tracefile;

use std::cell::RefCell;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::os::unix::ffi::OsStringExt;
use std::os::unix::fs::OpenOptionsExt;
use std::rc::Rc;

use crate::env::vars::Attributes;
use crate::env::{Env, Result};
use crate::exec::{Observer, Shell, Then};
use crate::source::Source;
use crate::syntax::Name;
use crate::syntax::ast::{Function, FunctionBody, Node};
use crate::sys::process::{self, Pid};
use crate::sys::{self, Errno, signal, user};
use crate::text::{self, join, number};
use counters::Counters;
use tracefile::{Tracefile, as_path};

/// Names the tracefile.
const VARIABLE: &str = "SHELL_COVERAGE";
/// `PID:FORM:FILE`, by which child scripts know that the run has an owner.
const OWNER_VARIABLE: &str = "SHELL_COVERAGE_OWNER";

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Lcov,
    /// The tracefile is temporary.
    Table,
}

pub struct Coverage {
    path: Vec<u8>,
    form: Form,
    owner: Pid,
    /// Where the script began, for short names in the table.
    directory: Vec<u8>,
    counters: RefCell<Counters>,
}

/// What to tell the user.
type Problem = Vec<u8>;

fn describe(path: &[u8], error: &io::Error) -> Problem {
    let cause = match error.raw_os_error() {
        Some(number) => join!(Errno::from_raw(number)),
        None => error.to_string().into_bytes(),
    };
    join!("coverage: ", path, ": ", cause)
}

fn create_temporary(env: &Env) -> std::result::Result<Vec<u8>, Problem> {
    let directory = env.text_of("TMPDIR").filter(|it| it.starts_with(b"/"));
    let name = format!("/shell-coverage-{:08x}", user::random());
    let path = join!(directory.as_deref().unwrap_or(b"/tmp"), name);
    let mut options = File::options();
    match options
        .write(true)
        .create_new(true)
        .mode(0o600)
        .open(as_path(&path))
    {
        Ok(_) => Ok(path),
        Err(error) => Err(describe(&path, &error)),
    }
}

/// The absolute path of a tracefile that `prepare` has accepted.
fn open(
    path: &[u8],
    prepare: fn(&Tracefile) -> io::Result<()>,
) -> std::result::Result<Vec<u8>, Problem> {
    Tracefile::lock(path, true)
        .and_then(|file| prepare(&file))
        .and_then(|()| fs::canonicalize(as_path(path)))
        .map(|path| path.into_os_string().into_vec())
        .map_err(|error| describe(path, &error))
}

/// The owner and the form of the run that writes to `path`.
fn inherited_run(env: &Env, path: &[u8]) -> Option<(Pid, Form)> {
    let text = env.text_of(OWNER_VARIABLE)?;
    let (owner, rest) = text::split_once(&text, b':')?;
    let (form, file) = text::split_once(rest, b':')?;
    let form = if form == b"table" {
        Form::Table
    } else {
        Form::Lcov
    };
    let owner = number::parse_digits(owner)?;
    (file == path).then_some((owner, form))
}

impl Coverage {
    /// Begins a run that writes `file` afresh, or without one ends in a table.
    pub fn begin(
        env: &mut Env,
        file: Option<&[u8]>,
    ) -> std::result::Result<Self, Problem> {
        Ok(match file {
            Some(file) => {
                Self::own(env, open(file, Tracefile::clear)?, Form::Lcov)
            }
            None => Self::own(env, create_temporary(env)?, Form::Table),
        })
    }

    /// Joins the run that the environment names, if there is one.
    pub fn join(env: &mut Env) -> Option<std::result::Result<Self, Problem>> {
        let path = env.text_of(VARIABLE).filter(|path| !path.is_empty())?;
        Some(match inherited_run(env, &path) {
            // The owner has printed its table, and has become this shell by `exec`.
            Some((owner, Form::Table)) if owner == env.params.pid => {
                Self::begin(env, None)
            }
            Some((owner, form)) => Ok(Self::new(path, form, owner)),
            None => open(&path, Tracefile::check_format)
                .map(|path| Self::own(env, path, Form::Lcov)),
        })
    }

    fn new(path: Vec<u8>, form: Form, owner: Pid) -> Self {
        Self {
            path,
            form,
            owner,
            directory: Vec::new(),
            counters: RefCell::default(),
        }
    }

    fn own(env: &mut Env, path: Vec<u8>, form: Form) -> Self {
        let owner = env.params.pid;
        let form_name = if form == Form::Table { "table" } else { "lcov" };
        let run = join!(owner, ":", form_name, ":", path);
        for (name, value) in [(VARIABLE, path.clone()), (OWNER_VARIABLE, run)] {
            let name = Name::new(name);
            env.vars.entry(&name).attributes |= Attributes::EXPORT;
            env.store(&name, value);
        }
        Self {
            directory: sys::fs::current_directory().unwrap_or_default(),
            ..Self::new(path, form, owner)
        }
    }

    fn write(&self, env: &Env, is_owner: bool) -> io::Result<()> {
        let report = self.counters.borrow_mut().take_report();
        if report.0.is_empty() && !is_owner {
            return Ok(());
        }
        let mut file =
            match Tracefile::lock(&self.path, self.form == Form::Lcov) {
                // The table has been printed without this job.
                Err(error)
                    if self.form == Form::Table
                        && error.kind() == ErrorKind::NotFound =>
                {
                    return Ok(());
                }
                locked => locked?,
            };
        let has_outlived_owner =
            || process::kill(self.owner, 0) == Err(Errno::ESRCH);
        match self.form {
            Form::Table if is_owner => {
                fs::remove_file(as_path(&self.path))?;
                let table = table::table(&file.sum(report)?, &self.directory);
                env.write_stderr(table.as_bytes());
                Ok(())
            }
            Form::Lcov if is_owner || has_outlived_owner() => {
                file.merge(report)
            }
            _ => {
                let _blocked = signal::Blocked::all();
                file.append(report)
            }
        }
    }
}

impl Observer for Coverage {
    fn parsed(&self, source: &Rc<Source>, commands: &[Node]) {
        self.counters.borrow_mut().place(source, commands);
    }

    fn before_command(&self, _: &mut Shell, node: &Node) -> Result<Then> {
        if let counter @ 1.. = node.counter.get() as usize {
            self.counters.borrow_mut().count(counter);
        }
        Ok(Then::Nothing)
    }

    fn enter_function(&self, function: &Function) {
        if let FunctionBody::Deferred(body) = &function.body
            && body.counter.get() == 0
        {
            self.counters.borrow_mut().place_body(function);
        }
    }

    fn branch(&self, node: &Node, taken: usize) {
        if let counter @ 1.. = node.counter.get() as usize {
            self.counters.borrow_mut().count(counter + 1 + taken);
        }
    }

    fn needs_to_outlive_programs(&self) -> bool {
        self.form == Form::Table && self.owner == process::id()
    }

    fn finish(&self, shell: &mut Shell) {
        let is_owner = self.owner == process::id();
        // The script's `ulimit -f` must not change how it ends.
        if let Err(error) =
            signal::ignoring(libc::SIGXFSZ, || self.write(shell.env, is_owner))
        {
            shell.env.report_plainly(&describe(&self.path, &error));
        }
        // What `exec` puts in our place may be no shell, and would never merge.
        if is_owner && self.form == Form::Lcov {
            shell.env.take_variable(&Name::new(OWNER_VARIABLE));
        }
    }
}
