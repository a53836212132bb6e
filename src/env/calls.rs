//! The call stack, which `FUNCNAME`, `BASH_SOURCE` and `caller` show.

use std::rc::Rc;

use super::Fields;
use crate::source::Source;
use crate::syntax::ast::{Function, Node};

pub enum FrameKind {
    Script,
    Sourced,
    Function(Rc<Function>),
}

pub struct Frame {
    pub kind: FrameKind,
    /// Where the running code was written.
    pub source: Rc<Source>,
    /// The command that made the call, its text and its line.
    pub caller: Option<Node>,
    pub caller_source: Rc<Source>,
    pub call_line: u32,
    /// What `BASH_ARGV` shows of this call.
    pub listed_arguments: Option<Rc<Fields>>,
}

impl Frame {
    pub fn name(&self) -> &[u8] {
        match &self.kind {
            FrameKind::Script => b"main",
            FrameKind::Sourced => b"source",
            FrameKind::Function(function) => &function.name,
        }
    }
}

impl super::Env {
    /// Whether a function or a sourced file is running.
    pub fn can_return(&self) -> bool {
        self.running.is_in_funsub
            || self
                .calls
                .last()
                .is_some_and(|frame| !matches!(frame.kind, FrameKind::Script))
    }

    /// The line that was running when `depth` calls had been made. In an
    /// interactive shell bash counts a function's lines from its start.
    pub fn line_at(&self, depth: usize) -> u32 {
        let line = self
            .calls
            .get(depth)
            .map_or(self.running.line, |it| it.call_line);
        let frames = &self.calls[..depth];
        match frames.last().map(|frame| &frame.kind) {
            Some(FrameKind::Function(function))
                if self.is_on(super::Opt::Interactive)
                    && frames.iter().all(|it| {
                        matches!(it.kind, FrameKind::Function(_))
                    }) =>
            {
                line.saturating_sub(function.body.line) + 1
            }
            _ => line,
        }
    }

    #[inline]
    pub fn push_frame(
        &mut self,
        kind: FrameKind,
        source: Rc<Source>,
        listed_arguments: Option<Rc<Fields>>,
    ) {
        let caller_source =
            std::mem::replace(&mut self.running.source, source.clone());
        self.calls.push(Frame {
            kind,
            source,
            caller: self.running.command.clone(),
            caller_source,
            call_line: self.running.line,
            listed_arguments,
        });
    }

    #[inline]
    pub fn pop_frame(&mut self) {
        if let Some(frame) = self.calls.pop() {
            self.running.source = frame.caller_source;
            self.running.line = frame.call_line;
        }
    }
}
