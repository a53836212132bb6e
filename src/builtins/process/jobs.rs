//! `jobs` and `disown`.

use super::job_names::find_job;
use crate::builtins::errors::{fail, for_each};
use crate::builtins::options::Options;
use crate::env::{Field, Outcome, Result};
use crate::exec::Shell;
use crate::exec::jobs::{Job, JobKey};
use crate::sys::process::State;
use crate::text::{append, join, number, quote};

/// The jobs that `-r` or `-s` leaves.
fn selected(shell: &Shell, options: &Options) -> Vec<JobKey> {
    let is_wanted = |job: &&Job| match options.last_of(b"rs") {
        Some(b'r') => job.state() == State::Running,
        Some(_) => matches!(job.state(), State::Stopped(_)),
        None => true,
    };
    shell
        .rt
        .jobs
        .numbered()
        .filter(is_wanted)
        .map(|job| job.key)
        .collect()
}

pub fn jobs(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "lnprsx")?;
    shell.rt.jobs.reap();
    if options.has(b'x') {
        return run_with_ids(shell, &options);
    }
    let mut keys = if options.operands.is_empty() {
        selected(shell, &options)
    } else {
        Vec::new()
    };
    let status = for_each(options.operands, |word| {
        find_job(shell, word).map(|key| keys.push(key))
    })?;
    let (jobs, style) = (&mut shell.rt.jobs, options.last_of(b"lnp"));
    let mut text = Vec::new();
    for job in keys.iter().filter_map(|&key| jobs.get(key)) {
        match style {
            Some(b'p') => append!(&mut text, job.leader(), "\n"),
            Some(b'n') if job.reported == Some(job.state()) => {}
            _ => text.extend(jobs.describe(job, style == Some(b'l'))),
        }
    }
    for key in keys.into_iter().filter(|_| style != Some(b'p')) {
        match shell.rt.jobs.get_mut(key) {
            Some(job) if !job.has_ended() => job.reported = Some(job.state()),
            _ => shell.retire_job(key),
        }
    }
    Ok(shell.print(&text)?.max(status))
}

/// `jobs -x`
fn run_with_ids(shell: &mut Shell, options: &Options) -> Outcome {
    if options.last_of(b"lnp").is_some() {
        return Err(fail(shell, b"no other options allowed with `-x'"));
    }
    let mut command = Vec::new();
    for word in options.operands {
        let job = word
            .starts_with(b"%")
            .then(|| find_job(shell, word))
            .transpose()?;
        append!(
            &mut command,
            job.and_then(|key| shell.rt.jobs.get(key))
                .map_or_else(|| quote::single(word), |job| join!(job.leader())),
            " "
        );
    }
    shell.run_text(&command, "jobs")
}

pub fn disown(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "ahr")?;
    let let_go = |shell: &mut Shell, key| {
        let Some(job) = shell.rt.jobs.get_mut(key) else {
            return;
        };
        job.survives_hangup = true;
        if !options.has(b'h') {
            (job.number, job.is_detached) = (None, true);
        }
    };
    let take = |shell: &mut Shell, word: &[u8]| -> Result<()> {
        let by_pid = number::parse_digits(word).and_then(|pid| {
            shell.rt.jobs.numbered().find(|job| job.has_process(pid))
        });
        let key =
            by_pid.map_or_else(|| find_job(shell, word), |job| Ok(job.key))?;
        let_go(shell, key);
        Ok(())
    };
    match options.operands {
        [] if options.has(b'a') || options.has(b'r') => {
            selected(shell, &options)
                .into_iter()
                .for_each(|key| let_go(shell, key))
        }
        [] => take(shell, b"")?,
        words => return for_each(words, |word| take(shell, word)),
    }
    Ok(0)
}
