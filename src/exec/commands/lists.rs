//! AND-OR lists, and the `!` and `time` of a pipeline.

use crate::env::Outcome;
use crate::exec::{Shell, Tail};
use crate::syntax::ast::{Connector, Node, Pipeline};

impl Shell<'_> {
    pub(super) fn run_and_or(
        &mut self,
        node: &Node,
        first: &Node,
        rest: &[(Connector, Node)],
        tail: Tail,
    ) -> Outcome {
        let mut status =
            self.suppressing_errexit(|shell| shell.run(first, Tail::No))?;
        for (index, (connector, command)) in rest.iter().enumerate() {
            let is_skipped = (status == 0) != (*connector == Connector::And);
            self.observe_branch(node, 2 * index + usize::from(is_skipped));
            if is_skipped {
                continue;
            }
            status = if index + 1 == rest.len() {
                self.run(command, tail.for_last_part())?
            } else {
                self.suppressing_errexit(|shell| shell.run(command, Tail::No))?
            };
        }
        Ok(status)
    }

    pub(super) fn run_pipeline(
        &mut self,
        node: &Node,
        pipeline: &Pipeline,
    ) -> Outcome {
        let stages = |shell: &mut Self| match &pipeline.stages[..] {
            [] => Ok(0),
            [only] => shell.run(only, Tail::No),
            stages => {
                shell.env.running.line = node.line;
                let status = shell.run_stages(stages)?;
                shell.check_status(node, status, true)
            }
        };
        let negated = |shell: &mut Self| match pipeline.is_negated {
            true => {
                let tested = match &pipeline.stages[..] {
                    [only] => only,
                    _ => node,
                };
                shell.negating(tested, stages)
            }
            false => stages(shell),
        };
        match pipeline.timing {
            Some(timing) => self.timed(timing, negated),
            None => negated(self),
        }
    }
}
