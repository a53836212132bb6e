//! The values of the variables that are computed when they are read.

use super::vars::{AssocArray, Attributes, Scalar, Value};
use super::{
    Env, Fields, Frame, FrameKind, Opt, SET_OPTIONS, SHOPT_OPTIONS, search_path,
};
use crate::syntax::{Name, print};
use crate::sys::{lazy_fork, locale, process, time, user};
use crate::text::join;

/// One of bash's own tables, whose number of buckets decides its order.
fn table<'a>(
    buckets: usize,
    entries: impl Iterator<Item = (&'a [u8], &'a [u8])>,
) -> Value {
    let mut array = AssocArray::with_buckets(buckets);
    for (key, value) in entries {
        *array.slot(key) = value.into();
    }
    Value::Assoc(Box::new(array))
}

/// These are ordinary variables that were only too dear for start-up.
pub fn is_computed_once(name: &[u8]) -> bool {
    matches!(name, b"BASH" | b"HOSTNAME" | b"SHELL")
}

/// A listing of variables shows these as they were last read.
pub fn is_listed_as_last_read(name: &[u8]) -> bool {
    matches!(
        name,
        b"BASHPID"
            | b"BASH_ARGC"
            | b"BASH_ARGV"
            | b"BASH_ARGV0"
            | b"BASH_COMMAND"
            | b"BASH_MONOSECONDS"
            | b"BASH_SUBSHELL"
            | b"DIRSTACK"
            | b"EPOCHREALTIME"
            | b"EPOCHSECONDS"
            | b"GROUPS"
            | b"HISTCMD"
            | b"LINENO"
            | b"RANDOM"
            | b"SECONDS"
            | b"SRANDOM"
    )
}

impl Env {
    #[cold]
    pub(super) fn refresh(&mut self, name: &Name) {
        if let Some(value) = self
            .computed_array(name)
            .or_else(|| self.computed_scalar(name).map(Value::Scalar))
        {
            self.vars.set_computed(name, value);
        }
        match name.bytes() {
            b"FUNCNAME" => {
                let is_outside = !self.is_in_function();
                self.vars
                    .entry(name)
                    .attributes
                    .set(Attributes::UNASSIGNED, is_outside);
            }
            b"_" => self.vars.entry(name).attributes -= Attributes::EXPORT,
            _ if is_computed_once(name) => {
                self.vars.entry(name).attributes -= Attributes::DYNAMIC
            }
            _ => {}
        }
    }

    fn computed_scalar(&mut self, name: &[u8]) -> Option<Scalar> {
        let number = |value: i64| Scalar::Integer(value);
        Some(match name {
            b"_" => self.params.last_argument.clone().into(),
            b"BASH" => self.own_path().into(),
            b"BASHOPTS" => self.options.names(SHOPT_OPTIONS).into(),
            b"BASHPID" => {
                lazy_fork::become_real().ok()?;
                number(process::id().into())
            }
            b"BASH_ARGV0" => (*self.params.script_name).into(),
            b"BASH_COMMAND" => {
                let command = self
                    .running
                    .trapped_command
                    .as_ref()
                    .unwrap_or(&self.running.command);
                command
                    .as_deref()
                    .map(print::heading)
                    .unwrap_or_default()
                    .into()
            }
            b"BASH_MONOSECONDS" => number(time::monotonic_seconds()),
            b"BASH_SUBSHELL" => number(
                self.dynamic
                    .subshell_offset
                    .wrapping_add(self.running.subshell_depth.into()),
            ),
            b"EPOCHREALTIME" => {
                let now = time::since_epoch();
                locale::with_decimal_point(&format!(
                    "{}.{:06}",
                    now.as_secs(),
                    now.subsec_micros()
                ))
                .into()
            }
            b"EPOCHSECONDS" => number(time::since_epoch().as_secs() as i64),
            b"EUID" => number(user::effective_id().into()),
            b"HISTCMD" => number(self.dynamic.history_number as i64),
            b"HOSTNAME" => user::host_name().into(),
            b"LINENO" => number(self.line_at(self.calls.len()).into()),
            b"RANDOM" => {
                let is_folded = !self.options.is_compatible_with(Opt::Compat50);
                number(self.dynamic.random.draw(is_folded).into())
            }
            b"SECONDS" => number(
                (time::since_epoch().as_secs() as i64)
                    .wrapping_sub(self.dynamic.seconds_origin),
            ),
            b"SHELL" => user::Account::current()
                .map_or(join!("/bin/sh"), |account| account.shell)
                .into(),
            b"SHELLOPTS" => self.options.names(SET_OPTIONS).into(),
            b"SRANDOM" => number(user::random().into()),
            b"UID" => number(user::real_id().into()),
            _ => return None,
        })
    }

    fn computed_array(&self, name: &[u8]) -> Option<Value> {
        let frames = self.calls.iter().rev();
        let listed_arguments = frames
            .clone()
            .filter_map(|frame| frame.listed_arguments.as_deref());
        // Without a script there is no frame for the shell's own arguments.
        let none = Fields::default();
        let is_top_listed = !matches!(
            self.calls.first(),
            Some(Frame {
                kind: FrameKind::Script,
                ..
            })
        ) && (self.calls.is_empty()
            || listed_arguments.clone().next().is_some());
        let top = if self.is_in_function() {
            &none
        } else {
            &*self.params.arguments
        };
        let listed_arguments =
            listed_arguments.chain(is_top_listed.then_some(top));
        Some(match name {
            b"BASH_ALIASES" => table(
                64,
                self.aliases
                    .iter()
                    .map(|(name, value)| (&name[..], &value[..])),
            ),
            b"BASH_ARGC" => Value::list(
                listed_arguments.map(|arguments| arguments.len() as i64),
            ),
            b"BASH_ARGV" => Value::list(
                listed_arguments
                    .flat_map(|arguments| arguments.iter().rev().cloned()),
            ),
            b"BASH_CMDS" => table(
                256,
                self.paths.entries().map(|(name, path, _)| (name, path)),
            ),
            b"BASH_LINENO" => {
                let depths = (0..self.calls.len()).rev();
                Value::list(depths.map(|depth| i64::from(self.line_at(depth))))
            }
            b"BASH_SOURCE" => {
                Value::list(frames.map(|frame| &*frame.source.name))
            }
            b"DIRSTACK" => {
                Value::list([&*self.directories.current].into_iter().chain(
                    self.directories.stack.iter().rev().map(Vec::as_slice),
                ))
            }
            b"FUNCNAME" => Value::list(
                frames
                    .filter(|_| self.is_in_function())
                    .map(|frame| frame.name()),
            ),
            b"GROUPS" => Value::list(user::groups().into_iter().map(i64::from)),
            b"PIPESTATUS" => Value::list(
                self.params
                    .pipe_status
                    .iter()
                    .map(|&status| i64::from(status)),
            ),
            _ => return None,
        })
    }

    pub fn is_in_function(&self) -> bool {
        self.calls
            .iter()
            .rev()
            .any(|frame| matches!(frame.kind, FrameKind::Function(_)))
    }

    /// The shell's own file, as `$BASH` gives it.
    fn own_path(&self) -> Vec<u8> {
        let name = self
            .shell_name
            .strip_prefix(b"-")
            .unwrap_or(&self.shell_name);
        let running = self.own_binary();
        let found = match name {
            [b'/', ..] => Some(name.to_vec()),
            _ if name.contains(&b'/') => None,
            _ => search_path(&self.search_list(), name)
                .find(|path| crate::sys::fs::is_same_file(path, &running)),
        };
        found.unwrap_or(running)
    }
}
