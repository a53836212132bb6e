//! Running a file in this shell: `source`, start-up files and the logout file.

use std::rc::Rc;

use super::Shell;
use crate::env::traps::DEBUG;
use crate::env::{Fields, Flow, FrameKind, Opt, Outcome, Result};
use crate::source::{FileLines, Origin, Source};
use crate::sys::{Errno, fs};
use crate::text::join;

impl Shell<'_> {
    pub fn in_home(&mut self, name: &str) -> Vec<u8> {
        join!(
            self.expander().tilde_directory(b"").unwrap_or_default(),
            "/",
            name
        )
    }

    /// Runs a start-up file or the logout file, and says whether there is one. Of
    /// its errors, only those that end a script reach the caller.
    pub fn run_if_present(&mut self, path: &[u8]) -> Result<bool> {
        let run = |contents| {
            self.run_file(path, &mut FileLines::whole(contents), None)
        };
        match fs::read_file(path).map(run) {
            Err(Errno::ENOENT | Errno::ENOTDIR) => return Ok(false),
            Err(error) => self.env.report_plainly(&join!(path, ": ", error)),
            Ok(Err(flow @ Flow::Exit(_))) => return Err(flow),
            Ok(Err(flow @ Flow::ExitUnlessInteractive(_)))
                if !self.env.is_on(Opt::Interactive) =>
            {
                return Err(flow);
            }
            Ok(_) => {}
        }
        Ok(true)
    }

    /// Runs a file as `source` does, with new arguments if there are any.
    pub fn run_file(
        &mut self,
        path: &[u8],
        lines: &mut FileLines,
        arguments: Option<Fields>,
    ) -> Outcome {
        self.enter_call(path, "source")?;
        let source =
            Source::new(self.env.source_name(path), Origin::Sourced, 1);
        if let Some(files) = &mut self.rt.login.sourced
            && self.env.running.subshell_depth == 0
        {
            files.extend(fs::status(path));
        }
        let given = arguments.map(Rc::new);
        let outer_arguments = given.clone().map(|given| {
            std::mem::replace(&mut self.env.params.arguments, given)
        });
        let listed = match &given {
            Some(given) => self.env.is_on(Opt::Extdebug).then(|| given.clone()),
            None => Some(Rc::new([path].into_iter().collect())),
        };
        let set_aside = self.set_traps_aside(
            (!self.env.is_on(Opt::Functrace)).then_some(DEBUG),
        );
        self.env.params.are_arguments_set = false;
        self.env
            .push_frame(FrameKind::Sourced, source.clone(), listed);

        let outcome = self
            .run_source(source, lines, self.nested_reading())
            .map_err(|flow| self.before_leaving_call(flow));

        self.env.pop_frame();
        self.rt.context.call_depth -= 1;
        // What `set` made of them outside any function is meant to last.
        if let Some(outer) = outer_arguments
            && (!std::mem::take(&mut self.env.params.are_arguments_set)
                || self.env.is_in_function())
        {
            self.env.params.arguments = outer;
        }
        let outcome = self.finish_call(outcome);
        self.restore_traps(set_aside);
        outcome
    }
}
