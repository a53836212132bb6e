//! `hash`.

use crate::builtins::errors::{bad_operand, fail, for_each, required, usage};
use crate::builtins::options::Options;
use crate::env::vars::bash_hash;
use crate::env::{Field, Opt, Outcome, Result};
use crate::exec::{CommandType, Shell};
use crate::sys::Errno;
use crate::sys::fs::{self, Access};
use crate::text::{append, join};

/// bash lists its table bucket by bucket.
const BUCKETS: usize = 256;

fn as_command(name: &[u8], path: &[u8]) -> Vec<u8> {
    join!("builtin hash -p ", path, " ", name, "\n")
}

fn list(shell: &mut Shell, as_commands: bool) -> Outcome {
    let mut entries: Vec<_> = shell.env.paths.entries().collect();
    entries.sort_by_key(|entry| bash_hash(entry.0) % BUCKETS);
    let mut text = match entries.is_empty() {
        _ if as_commands
            && !shell.env.options.is_compatible_with(Opt::Compat50) =>
        {
            Vec::new()
        }
        true if shell.env.is_on(Opt::Posix) => Vec::new(),
        true => join!("hash: hash table empty\n"),
        false if as_commands => Vec::new(),
        false => join!("hits\tcommand\n"),
    };
    for (name, path, uses) in entries {
        append!(
            &mut text,
            if as_commands {
                as_command(name, path)
            } else {
                join!(format!("{uses:4}\t"), path, "\n")
            }
        );
    }
    shell.print(&text)
}

pub fn hash(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    if !shell.env.is_on(Opt::Hashall) {
        return Err(fail(shell, b"hashing disabled"));
    }
    let options = Options::parse(shell, arguments, "dlp:rt")?;
    if options.has(b'r') {
        shell.env.paths.clear();
    }
    match (options.operands, options.last_of(b"dt")) {
        ([], Some(letter)) => Err(fail(
            shell,
            &join!("-", letter, ": option requires an argument"),
        )),
        ([], _) if options.has(b'p') => Err(usage(shell)),
        ([], _) if options.has(b'r') => Ok(0),
        ([], _) => list(shell, options.has(b'l')),
        (names, _) => for_each(names, |name| take(shell, &options, name)),
    }
}

fn take(shell: &mut Shell, options: &Options, name: &[u8]) -> Result<()> {
    let is_found = if options.has(b't') {
        let path = shell.env.paths.get(name).map(|path| {
            join!(
                if path.starts_with(b"/") || path.starts_with(b"./") {
                    ""
                } else {
                    "./"
                },
                path
            )
        });
        let line = path.as_deref().map(|path| match options.operands.len() {
            _ if options.has(b'l') => as_command(name, path),
            1 => join!(path, "\n"),
            _ => join!(name, "\t", path, "\n"),
        });
        shell.env.paths.count_use(name);
        required(shell.print(line.as_deref().unwrap_or_default())? == 0)?;
        line.is_some()
    } else if name.contains(&b'/') {
        true
    } else if let Some(path) = options.value(b'p') {
        if let Some(message) = shell.env.objection_to_hashing(path) {
            return Err(fail(shell, &message));
        }
        if fs::is_directory(path) {
            return Err(fail(shell, &join!(path, ": ", Errno::EISDIR)));
        }
        shell.env.paths.remember(name, path);
        true
    } else if options.has(b'd') {
        shell.env.paths.forget(name)
    } else if matches!(shell.look_up_command(name), CommandType::Program) {
        shell.env.paths.forget(name);
        let path = shell
            .env
            .search_program(&shell.env.search_list(), name)
            .filter(|path| fs::can(Access::X_OK, path));
        path.inspect(|path| shell.env.paths.remember(name, path))
            .is_some()
    } else {
        true
    };
    if is_found {
        Ok(())
    } else {
        Err(bad_operand(shell, name, "not found"))
    }
}
