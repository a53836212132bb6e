//! `if` and `case`.

use crate::env::{Opt, Outcome, Result};
use crate::exec::Shell;
use crate::expand::pattern_options;
use crate::syntax::ast::{ArmEnding, Case, CaseArm, If, Node};

impl Shell<'_> {
    pub(super) fn run_if(&mut self, node: &Node, command: &If) -> Outcome {
        for (index, (condition, body)) in command.branches.iter().enumerate() {
            if self.suppressing_errexit(|shell| shell.run_list(condition))? == 0
            {
                self.observe_branch(node, index);
                return self.run_list(body);
            }
        }
        self.observe_branch(node, command.branches.len());
        command
            .otherwise
            .as_ref()
            .map_or(Ok(0), |body| self.run_list(body))
    }

    pub(super) fn run_case(&mut self, node: &Node, case: &Case) -> Outcome {
        self.env.running.line = node.line;
        self.trace_heading(node);
        if !self.begin(node)? {
            return Ok(0);
        }
        let subject = self.expander().text(&case.subject.parts)?;
        let (mut status, mut falls_through) = (0, false);
        let mut has_matched = false;
        for (index, arm) in case.arms.iter().enumerate() {
            if !falls_through && !self.arm_matches(arm, &subject)? {
                continue;
            }
            has_matched = true;
            self.observe_branch(node, index);
            status = self.run_list(&arm.body)?;
            falls_through = arm.ending == ArmEnding::FallThrough;
            if arm.ending == ArmEnding::Stop {
                break;
            }
        }
        if !has_matched {
            self.observe_branch(node, case.arms.len());
        }
        self.env.pool.recycle(subject);
        Ok(status)
    }

    fn arm_matches(&mut self, arm: &CaseArm, subject: &[u8]) -> Result<bool> {
        let options = pattern_options(self.env, Some(Opt::Nocasematch));
        for pattern in &arm.patterns {
            if self.expander().pattern(pattern, options)?.matches(subject) {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
