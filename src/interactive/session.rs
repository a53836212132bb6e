//! The loop of an interactive shell: prompt, read, run.

use std::collections::VecDeque;
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::editing::PromptContext;
use super::hooks::{self, aside, expand_prompt};
use super::line_reader;
use super::mail::Mail;
use super::reports::Reports;
use super::simple::SimplePrompt;
use super::status::{Finished, StatusWatch};
use super::suggest;
use super::vocabulary::Vocabulary;
use crate::env::{Flow, Opt, Outcome, Result};
use crate::exec::{Answer, Question, Shell};
use crate::expand::PromptMarks;
use crate::history::notes::Notes;
use crate::history::{Entries, History, Recorder, Verdict, history_path};
use crate::source::{Lines, Origin, ReadError, Source};
use crate::syntax::{self, Input, Problem};
use crate::sys::fd;

const SYNTAX_ERROR: i32 = 2;

/// Only `exit` ends the shell, however else the commands were left.
fn survive(shell: &mut Shell, outcome: Outcome) -> Result<()> {
    shell.env.params.status = match outcome {
        Err(flow @ Flow::Exit(_)) => return Err(flow),
        Err(Flow::Interrupt) => {
            let _ = fd::write_all(fd::STDERR, b"\n");
            Flow::Interrupt.status()
        }
        outcome => outcome.unwrap_or_else(Flow::status),
    };
    Ok(())
}

/// bash's history, while there is none of our own. Its file is only read.
fn borrow_bash_history(shell: &mut Shell) -> Rc<Entries> {
    let (mut borrowed, own) = (History::default(), &shell.rt.history);
    if own.entries().is_empty()
        && own.saves_at_once
        && history_path(shell.env) == Some(shell.in_home(".shell_history"))
    {
        let path = shell.in_home(".bash_history");
        let _ = borrowed.read_file(shell.env, &path, false);
    }
    borrowed.shared()
}

struct Session<'a, 'b> {
    shell: &'a mut Shell<'b>,
    recorder: Recorder,
    /// The lines of a paste that have not been asked for yet.
    waiting: VecDeque<Vec<u8>>,
    /// The command being read has its first line.
    is_continued: bool,
    /// How often in a row the input has ended.
    ends_seen: i64,
    /// How a hook or a trap ended the shell while a line was being read.
    exit: Option<Flow>,
    /// The lines of that command so far.
    typed: Vec<Vec<u8>>,
    borrowed: Rc<Entries>,
    notes: Rc<Notes>,
    mail: Mail,
    reports: Reports,
    status: StatusWatch,
    simple: SimplePrompt,
}

#[inline(never)]
pub fn run(shell: &mut Shell) -> Outcome {
    let source = Source::new(b"main"[..].into(), Origin::Stdin, 1);
    shell.env.running.source = source.clone();
    let mut input = Input::new(source);
    let mut session = Session {
        typed: Vec::new(),
        borrowed: borrow_bash_history(shell),
        notes: Rc::new(match shell.rt.history.saves_at_once {
            true => {
                Notes::open(shell.env, !shell.rt.history.entries().is_empty())
            }
            false => Notes::default(),
        }),
        mail: Mail::new(shell),
        reports: Reports::default(),
        status: StatusWatch::new(shell.env),
        simple: SimplePrompt::default(),
        shell,
        recorder: Recorder::default(),
        waiting: VecDeque::new(),
        is_continued: false,
        ends_seen: 0,
        exit: None,
    };
    loop {
        session.take_command(&mut input)?;
        if session.shell.env.is_on(Opt::Onecmd) {
            return Ok(session.shell.env.params.status);
        }
    }
}

impl Session<'_, '_> {
    fn take_command(&mut self, input: &mut Input) -> Result<()> {
        self.shell.rt.history.ends_with_current = false;
        self.is_continued = !input.is_drained();
        if self.waiting.is_empty() && !self.is_continued {
            self.prepare_prompt()?;
        }
        self.typed.clear();
        let settings = self.shell.env.syntax_settings();
        let parsed = syntax::parse_next(input, self, &settings);
        self.exit.take().map_or(Ok(()), Err)?;
        let shell = &mut *self.shell;
        if parsed
            .as_ref()
            .is_err_and(|it| matches!(it.problem, Problem::Read(_)))
        {
            self.recorder = Recorder::default();
            input.warnings.clear();
            shell.env.params.status = Flow::Interrupt.status();
            return Ok(());
        }
        self.recorder.commit(shell.env, &mut shell.rt.history);
        self.take_note();
        let shell = &mut *self.shell;
        let began = Instant::now();
        let outcome = match shell.report_parsing(input, parsed) {
            Ok(None) => return self.end_of_input(),
            Ok(Some(commands)) if commands.is_empty() => return Ok(()),
            Ok(Some(commands)) => {
                let notice = expand_prompt(shell, "PS0", PromptMarks::Dropped)?;
                let _ = fd::write_all(fd::STDERR, &notice);
                self.reports.before_command();
                let outcome = shell.run_list(&commands);
                shell.env.dynamic.command_number += 1;
                outcome
            }
            Err(_) => Err(Flow::DiscardToTopLevel(SYNTAX_ERROR)),
        };
        if matches!(outcome, Err(Flow::Interrupt | Flow::DiscardToTopLevel(_)))
        {
            self.waiting.clear();
        }
        survive(shell, outcome)?;
        self.status.finished = Some(Finished {
            status: shell.env.params.status,
            duration: began.elapsed(),
        });
        self.reports.after_command(shell.env.params.status);
        Ok(())
    }

    /// Notes where and how the latest entry was typed, before it runs.
    fn take_note(&mut self) {
        let (env, history) = (&*self.shell.env, &self.shell.rt.history);
        if let Some(entry) = history.entries().back()
            && history.ends_with_current
            && history.saves_at_once
        {
            let paths =
                suggest::paths_in(&Vocabulary::of(self.shell), &entry.text);
            let typed = if env.is_on(Opt::Cmdhist) {
                &self.typed[..]
            } else {
                &[]
            };
            Rc::make_mut(&mut self.notes).add(env, &entry.text, typed, paths);
        }
    }

    fn prepare_prompt(&mut self) -> Result<()> {
        let shell = &mut *self.shell;
        aside(shell, |shell| shell.handle_signals())?;
        shell.rt.jobs.reap();
        shell.give_notices();
        aside(shell, |shell| self.mail.check(shell))?;
        for hook in hooks::values_of(shell, "PROMPT_COMMAND") {
            aside(shell, |shell| shell.run_text(&hook, "PROMPT_COMMAND"))?;
        }
        let history = &shell.rt.history;
        shell.env.dynamic.history_number =
            history.number_of(history.entries().len());
        Ok(())
    }

    fn end_of_input(&mut self) -> Result<()> {
        let shell = &mut *self.shell;
        let word = if shell.env.is_on(Opt::LoginShell) {
            "logout"
        } else {
            "exit"
        };
        let is_terminal = fd::is_terminal(fd::STDIN);
        self.ends_seen += 1;
        if is_terminal
            && shell.env.is_on(Opt::IgnoreEof)
            && self.ends_seen <= shell.env.number_of("IGNOREEOF").unwrap_or(10)
        {
            let advice = format!("Use \"{word}\" to leave the shell.\n");
            let _ = fd::write_all(fd::STDERR, advice.as_bytes());
            return Ok(());
        }
        let _ = fd::write_all(fd::STDERR, format!("{word}\n").as_bytes());
        if is_terminal && shell.hesitates_to_exit() {
            shell.env.dynamic.command_number += 1;
            return Ok(());
        }
        Err(shell.exit(shell.env.params.status))
    }

    /// Fills `waiting`, unless the input has ended.
    fn ask(&mut self, initial: &[u8]) -> Result<()> {
        let variable = if self.is_continued { "PS2" } else { "PS1" };
        let mut prompt =
            expand_prompt(self.shell, variable, PromptMarks::Kept)?;
        let mut prompt_context = PromptContext {
            borrowed: self.borrowed.clone(),
            notes: self.notes.clone(),
            ..PromptContext::default()
        };
        if !self.is_continued && line_reader::can_edit(self.shell) {
            self.reports.before_prompt(self.shell, &mut prompt);
            prompt_context.starts_command = true;
            prompt_context.status = self.status.look(self.shell.env);
        }
        let timeout = self
            .shell
            .env
            .number_of("TMOUT")
            .filter(|&seconds| seconds > 0);
        let question = Question {
            input: fd::STDIN,
            prompt: &prompt,
            initial,
            deadline: timeout.and_then(|it| {
                Instant::now().checked_add(Duration::from_secs(it as u64))
            }),
            is_command: true,
            completes_commands: true,
            delimiter: None,
            limit: None,
        };
        let answer = line_reader::ask_for_command(
            self.shell,
            &question,
            prompt_context,
            &mut self.simple,
        )?;
        if self.shell.env.is_on(Opt::Checkwinsize) {
            self.shell.note_window_size();
        }
        match answer {
            Answer::Line(text) => {
                self.ends_seen = 0;
                self.waiting.extend(
                    text.split(|&byte| byte == b'\n').map(<[u8]>::to_vec),
                );
            }
            Answer::End => {}
            Answer::TimedOut => {
                let _ = fd::write_all(
                    fd::STDERR,
                    b"timed out waiting for input: auto-logout\n",
                );
                return Err(self.shell.exit(self.shell.env.params.status));
            }
        }
        Ok(())
    }

    fn next_line(&mut self) -> Result<Option<Vec<u8>>> {
        let mut initial = Vec::new();
        loop {
            if self.waiting.is_empty() {
                self.ask(&initial)?;
            }
            let Some(line) = self.waiting.pop_front() else {
                return Ok(None);
            };
            let can_edit =
                self.waiting.is_empty() && line_reader::can_edit(self.shell);
            match self.recorder.take_line(
                self.shell.env,
                &mut self.shell.rt.history,
                &line,
                can_edit,
            ) {
                Verdict::Run(line) => return Ok(Some(line)),
                Verdict::Skip => return Ok(Some(Vec::new())),
                Verdict::Edit(line) => initial = line,
            }
        }
    }
}

impl Lines for Session<'_, '_> {
    fn read_line(
        &mut self,
        out: &mut Vec<u8>,
    ) -> std::result::Result<(), ReadError> {
        let line = self.next_line().map_err(|flow| {
            self.exit = Some(flow).filter(|flow| matches!(flow, Flow::Exit(_)));
            ReadError::Interrupted
        })?;
        if let Some(line) = line {
            self.typed.push(line.clone());
            out.extend(
                line.into_iter().filter(|&byte| byte != 0).chain([b'\n']),
            );
            self.is_continued = true;
        }
        Ok(())
    }
}
