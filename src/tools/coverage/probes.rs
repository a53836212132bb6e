//! Deciding what is counted at each command.
//!
//! A line counts once each time that it is entered. So a command counts for its
//! line only if it can be reached without passing another that does. That is
//! known from the tree alone, and the counts of all processes simply add up.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::syntax::Name;
use crate::syntax::ast::{Case, CommandKind, Function, Node};
use crate::sys::stack;
use crate::tools::walk;

/// One `if`, `case`, `&&` or `||`.
#[derive(PartialEq)]
pub struct Block {
    pub line: u32,
    /// Which of those on its line it is.
    pub number: u32,
    pub branches: u32,
}

/// What one command's counters mean. The first counts its runs, and the
/// branches of its blocks follow.
#[derive(PartialEq)]
pub struct Probe {
    /// The line that each run counts for.
    pub line: Option<u32>,
    /// The line and the name of the function whose body it is.
    pub function: Option<(u32, Name)>,
    pub blocks: SmallVec<[Block; 1]>,
}

impl Probe {
    pub fn counters(&self) -> usize {
        1 + self
            .blocks
            .iter()
            .map(|it| it.branches as usize)
            .sum::<usize>()
    }
}

#[derive(Clone, Copy)]
enum Role<'a> {
    Plain,
    /// It follows `&&` or `||`, whose branches need a line to be shown on.
    Operand,
    BodyOf(&'a Function),
}

/// The line that has surely been counted on the way to a command, or 0.
type Counted = u32;

struct Planner<'a> {
    place: &'a mut dyn FnMut(&Node, Probe),
    blocks_on_line: FxHashMap<u32, u32>,
}

/// Calls `place` for each command that needs counters.
pub fn plan(commands: &[Node], place: &mut dyn FnMut(&Node, Probe)) {
    Planner::new(place).list(commands, 0);
}

/// Does what [`plan`] does for a function that is alone on its lines.
pub fn plan_body(function: &Function, place: &mut dyn FnMut(&Node, Probe)) {
    Planner::new(place).command(&function.body, Role::BodyOf(function), 0);
}

fn has_default_arm(case: &Case) -> bool {
    let mut patterns = case.arms.iter().flat_map(|arm| &arm.patterns);
    patterns.any(
        |it| matches!(&it.parts[..], [only] if only.literal() == Some(b"*")),
    )
}

/// `$(< file)` runs no command.
fn is_lone_redirection(commands: &[Node]) -> bool {
    matches!(commands, [node] if matches!(&node.kind, CommandKind::Simple(simple)
        if simple.words.is_empty() && simple.assignments.is_empty()))
}

impl<'a> Planner<'a> {
    fn new(place: &'a mut dyn FnMut(&Node, Probe)) -> Self {
        Self {
            place,
            blocks_on_line: FxHashMap::default(),
        }
    }

    fn list(&mut self, commands: &[Node], counted: Counted) -> Counted {
        commands.iter().fold(counted, |counted, node| {
            stack::with_room(|| self.command(node, Role::Plain, counted))
        })
    }

    fn block(&mut self, line: u32, branches: usize) -> Block {
        let count = self.blocks_on_line.entry(line).or_default();
        *count += 1;
        Block {
            line,
            number: *count - 1,
            branches: branches as u32,
        }
    }

    fn blocks(&mut self, node: &Node) -> SmallVec<[Block; 1]> {
        let branches = match &node.kind {
            CommandKind::If(command) => command.branches.len() + 1,
            CommandKind::Case(case) => {
                case.arms.len() + usize::from(!has_default_arm(case))
            }
            CommandKind::AndOr(_, rest) => {
                let lines = rest.iter().map(|(_, operand)| operand.first_line);
                return lines.map(|line| self.block(line, 2)).collect();
            }
            _ => return SmallVec::new(),
        };
        [self.block(node.first_line, branches)].into()
    }

    fn command(
        &mut self,
        node: &Node,
        role: Role,
        counted: Counted,
    ) -> Counted {
        use CommandKind::*;
        let only_holds_others = matches!(
            node.kind,
            Pipeline(_)
                | AndOr(..)
                | Background(_)
                | Group(_)
                | Subshell(_)
                | Loop(_)
                | Function(_)
                | Coprocess(_)
        );
        let is_line = !only_holds_others || matches!(role, Role::Operand);
        let probe = Probe {
            line: Some(node.first_line)
                .filter(|&line| is_line && line != counted),
            function: match role {
                Role::BodyOf(it) => Some((it.first_line, it.name.clone())),
                _ => None,
            },
            blocks: self.blocks(node),
        };
        let counted = probe.line.unwrap_or(counted);
        if probe.line.is_some()
            || probe.function.is_some()
            || !probe.blocks.is_empty()
        {
            (self.place)(node, probe);
        }
        let mut substituted = counted;
        walk::substitutions(node, &mut |commands| {
            if !is_lone_redirection(commands) {
                substituted = self.list(commands, substituted);
            }
        });
        self.bodies(node, counted)
    }

    fn bodies(&mut self, node: &Node, mut counted: Counted) -> Counted {
        match &node.kind {
            CommandKind::Function(function) => {
                self.command(&function.body, Role::BodyOf(function), 0);
            }
            CommandKind::AndOr(first, rest) => {
                counted = self.command(first, Role::Plain, counted);
                let (mut before, mut previous) = (counted, None);
                for (connector, operand) in rest {
                    // In `a && b || c`, the last can run without `b`.
                    if previous.replace(connector) != Some(connector) {
                        before = counted;
                    }
                    before = self.command(operand, Role::Operand, before);
                }
            }
            CommandKind::If(command) => {
                let mut tested = counted;
                for (condition, body) in &command.branches {
                    tested = self.list(condition, tested);
                    self.list(body, tested);
                }
                self.list(
                    command.otherwise.as_deref().unwrap_or_default(),
                    tested,
                );
            }
            CommandKind::Loop(command) => {
                counted = self.list(&command.condition, counted);
                self.list(&command.body, counted);
            }
            CommandKind::Case(_)
            | CommandKind::For(_)
            | CommandKind::Select(_)
            | CommandKind::ArithmeticFor(_) => {
                walk::bodies(node, &mut |body| _ = self.list(body, counted))
            }
            _ => walk::bodies(node, &mut |body| {
                counted = self.list(body, counted)
            }),
        }
        counted
    }
}
