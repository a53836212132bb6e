//! `fg`, `bg` and `suspend`.

use super::job_names::find_job;
use crate::builtins::errors::{fail, for_each};
use crate::builtins::options::{Options, operands};
use crate::env::{Field, Flow, Opt, Outcome, Result};
use crate::exec::Shell;
use crate::exec::jobs::Job;
use crate::sys::process;
use crate::text::join;

fn resumable(shell: &mut Shell, word: &[u8]) -> Result<Job> {
    if !shell.rt.jobs.has_control() {
        // A `$( )` lists its parent's jobs, but has none of its own.
        let sees_jobs = shell.env.is_on(Opt::Monitor)
            && shell.rt.jobs.numbered().next().is_some();
        let problem = if sees_jobs {
            "no current jobs"
        } else {
            "no job control"
        };
        return Err(fail(shell, problem.as_bytes()));
    }
    shell.rt.jobs.reap();
    let job = shell.rt.jobs.get(find_job(shell, word)?);
    match job.ok_or(Flow::BuiltinFailed(1))? {
        job if job.group.is_none() || job.is_inherited => {
            let number = job.number.unwrap_or(0);
            let problem = join!("job ", number, " started without job control");
            Err(fail(shell, &problem))
        }
        job if job.has_ended() => Err(fail(shell, b"job has terminated")),
        job => Ok(job.clone()),
    }
}

pub fn fg(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let word = operands(shell, arguments)?.first();
    let job = resumable(shell, word.map_or(&[], Vec::as_slice))?;
    shell.print(&join!(job.text(), "\n"))?;
    shell.bring_to_foreground(job.key)
}

pub fn bg(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let current = [Field::new()];
    let words = match operands(shell, arguments)? {
        [] => &current,
        words => words,
    };
    for_each(words, |word| {
        let job = resumable(shell, word)?;
        let number = job.number.unwrap_or(0);
        if !job.is_stopped() {
            let remark = join!("job ", number, " already in background");
            shell.env.complain(&remark);
            return Ok(());
        }
        let mark = shell.rt.jobs.mark_of(&job);
        shell.print(&join!("[", number, "]", mark, " ", job.text(), " &\n"))?;
        shell.rt.jobs.resume(job.key);
        Ok(())
    })
}

pub fn suspend(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let options = Options::parse(shell, arguments, "f")?;
    if !options.operands.is_empty() {
        return Err(fail(shell, b"too many arguments"));
    }
    if !options.has(b'f') && !shell.rt.jobs.has_control() {
        return Err(fail(shell, b"cannot suspend: no job control"));
    }
    if !options.has(b'f') && shell.env.is_on(Opt::LoginShell) {
        return Err(fail(shell, b"cannot suspend a login shell"));
    }
    let _ = process::kill(0, libc::SIGSTOP);
    Ok(0)
}
