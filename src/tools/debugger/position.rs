//! Where in the script this process is, as far as stepping needs to know.

use std::rc::Rc;

use super::session::{Depth, Job};
use crate::exec::Shell;
use crate::source::{Origin, Source};
use crate::syntax::ast::{CommandKind, Node};
use crate::sys::{lazy_fork, process};

/// One run through the commands of a line. A breakpoint stops it only once.
struct Pass {
    source: Rc<Source>,
    latest: Node,
    has_stopped: bool,
}

#[derive(Default)]
pub struct Position {
    pub job: Job,
    /// While a job is being started, the process that does so.
    launcher: Option<u32>,
    pipeline: Option<Node>,
    /// The simple commands that are running as stages, which `next` steps over.
    stages: Vec<Node>,
    /// One for each depth of calls.
    passes: Vec<Option<Pass>>,
}

impl Position {
    pub fn enter(&mut self, node: &Node) {
        if self
            .launcher
            .take_if(|it| *it != lazy_fork::generation())
            .is_some()
        {
            self.job = process::id();
        }
        let is_stage = matches!(
            self.pipeline.as_ref().map(|it| &it.kind),
            Some(CommandKind::Pipeline(it)) if it.stages.iter().any(|it| Rc::ptr_eq(it, node))
        );
        match &node.kind {
            CommandKind::Background(_) | CommandKind::Coprocess(_) => {
                self.launcher = Some(lazy_fork::generation())
            }
            CommandKind::Pipeline(it) if it.stages.len() > 1 => {
                self.pipeline = Some(node.clone())
            }
            CommandKind::Simple(_) if is_stage => {
                self.stages.push(node.clone())
            }
            _ => {}
        }
    }

    pub fn leave(&mut self, node: &Node) {
        self.stages.pop_if(|stage| Rc::ptr_eq(stage, node));
        if matches!(
            node.kind,
            CommandKind::Background(_) | CommandKind::Coprocess(_)
        ) {
            self.launcher = None;
        }
    }

    pub fn depth(&self, shell: &Shell) -> Depth {
        Depth {
            nesting: shell.nesting() + self.stages.len(),
            calls: shell.env.calls.len(),
            subshells: shell.env.running.subshell_depth as usize,
        }
    }

    /// Whether this pass through the line of `node` has stopped already. Text
    /// such as that of `eval` has no lines of its own.
    pub fn has_stopped(
        &mut self,
        shell: &Shell,
        node: &Node,
    ) -> Option<&mut bool> {
        let source = &shell.env.running.source;
        if matches!(source.origin, Origin::Text(_)) {
            return None;
        }
        self.passes.resize_with(shell.env.calls.len() + 1, || None);
        let slot = self.passes.last_mut()?;
        let has_stopped = slot.as_ref().is_some_and(|pass| {
            pass.has_stopped
                && Rc::ptr_eq(&pass.source, source)
                && pass.latest.first_line == node.first_line
                // A loop has come round.
                && pass.latest.span.start <= node.span.start
                && !Rc::ptr_eq(&pass.latest, node)
        });
        let (source, latest) = (source.clone(), node.clone());
        Some(
            &mut slot
                .insert(Pass {
                    source,
                    latest,
                    has_stopped,
                })
                .has_stopped,
        )
    }
}
