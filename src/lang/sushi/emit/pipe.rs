//! Calls, commands, redirections and captures.

use super::predefined::LAST_STATUS;
use super::value::{ATOM, Form, Shape, Value};
use super::{Emitter, layout};
use crate::lang::sushi::ast::{RedirectMode, Stream};
use crate::lang::sushi::typed::{
    Action, Argument, Expr, ExprKind, Redirect, Stage, Variable,
};
use crate::lang::sushi::types::Type;

/// Descriptors that a capture borrows, clear of those that scripts pass down.
const CAPTURE: u8 = 97;
const SAVED_STDOUT: u8 = 98;
const SAVED_STDERR: u8 = 99;

/// A line for the start of a program with captures, which copy stderr.
pub fn open_stderr_if_closed() -> String {
    format!("true {SAVED_STDERR}>&2 || exec 2>/dev/null\n")
}

/// What the status of a written pipe, or its output, stands for.
enum Outcome {
    Status,
    FunctionResult,
    Capture,
}

fn outcome(last: &Stage) -> Outcome {
    match last.action {
        _ if last.redirects.iter().any(is_capture) => Outcome::Capture,
        Action::Call(..) => Outcome::FunctionResult,
        Action::Command(_) => Outcome::Status,
    }
}

fn is_capture(redirect: &Redirect) -> bool {
    redirect.mode == RedirectMode::Here
}

/// Whether stdout goes to the capture before anything else, as it does in `$( )`.
fn captures_plainly(stage: &Stage) -> bool {
    let first = stage.redirects.first();
    first.is_some_and(|item| is_capture(item) && item.stream == Stream::Stdout)
}

fn last(stages: &[Stage]) -> &Stage {
    &stages[stages.len() - 1]
}

/// The expressions of a stage, in the order of evaluation.
fn operands(stage: &Stage) -> impl Iterator<Item = &Expr> {
    let (callee, arguments) = match &stage.action {
        Action::Call(callee, arguments) => (Some(callee), arguments),
        Action::Command(words) => (None, words),
    };
    let values = arguments.iter().filter_map(|argument| match argument {
        Argument::Value(value) => Some(value),
        Argument::Shared(_) => None,
    });
    let targets = stage
        .redirects
        .iter()
        .filter_map(|item| item.target.as_ref());
    callee.into_iter().chain(values).chain(targets)
}

/// How many operands with effects a pipe has still to evaluate.
struct Pending(usize);

impl Pending {
    /// Whether any come after `operand`, which is next.
    fn after(&mut self, operand: &Expr) -> bool {
        self.0 -= usize::from(operand.has_effects);
        self.0 > 0
    }
}

impl Emitter<'_> {
    pub(super) fn pipe(&mut self, stages: &[Stage], ty: Type) -> Value {
        let pipeline = self.pipeline(stages);
        match outcome(last(stages)) {
            Outcome::Capture => self.capture(&pipeline, last(stages)),
            Outcome::FunctionResult => {
                self.line(pipeline);
                match ty {
                    Type::UNIT => {
                        Value::new("0", Form::Arithmetic(ATOM), false)
                    }
                    _ => self.keep_result(ty.into()),
                }
            }
            Outcome::Status => {
                let status = self.temporary(Shape::Number);
                self.line(format!("{pipeline}; {}=$?", status.name));
                if self.keeps_status {
                    self.line(format!(
                        "{LAST_STATUS}={}",
                        status.value().words()
                    ));
                }
                for variable in self.exports_read(stages) {
                    self.update_environment(variable);
                }
                status.value()
            }
        }
    }

    /// An ExitCode as a Bool.
    pub(super) fn succeeded(&mut self, status: &Expr) -> Value {
        if let ExprKind::Pipe(stages) = &status.kind
            && matches!(outcome(last(stages)), Outcome::Status)
            && !self.has_follow_up(stages)
        {
            return Value::test(self.pipeline(stages));
        }
        self.operand(status).negated()
    }

    /// An expression that is a statement.
    pub(super) fn discard(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Pipe(stages)
                if !matches!(outcome(last(stages)), Outcome::Capture)
                    && !self.has_follow_up(stages) =>
            {
                let pipeline = self.pipeline(stages);
                self.line(pipeline);
            }
            _ => {
                if let test @ Value {
                    form: Form::Test { .. },
                    ..
                } = self.evaluate(expr)
                {
                    self.line(test.code);
                }
            }
        }
    }

    /// Whether code must run right after the pipe's final command.
    fn has_follow_up(&self, stages: &[Stage]) -> bool {
        self.keeps_status && matches!(outcome(last(stages)), Outcome::Status)
            || !self.exports_read(stages).is_empty()
    }

    /// What a final `read` assigns that the environment must follow.
    fn exports_read(&self, stages: &[Stage]) -> Vec<Variable> {
        let Action::Command(words) = &last(stages).action else {
            return Vec::new();
        };
        let exported = words.iter().filter_map(|word| match *word {
            Argument::Shared(variable) if self.may_be_exported(variable) => {
                Some(variable)
            }
            _ => None,
        });
        exported.collect()
    }

    /// Evaluates all operands, and gives the command that uses them.
    fn pipeline(&mut self, stages: &[Stage]) -> String {
        let with_effects = stages
            .iter()
            .flat_map(operands)
            .filter(|operand| operand.has_effects);
        let mut pending = Pending(with_effects.count());
        let start = self.lines.len();
        let commands: Vec<_> = stages
            .iter()
            .map(|stage| self.stage(stage, &mut pending))
            .collect();
        layout::group_long_list(&mut self.lines, start);
        commands.join(" | ")
    }

    fn stage(&mut self, stage: &Stage, pending: &mut Pending) -> String {
        let place = stage.place;
        self.source_line = place.line;
        let mut words = Vec::new();
        match &stage.action {
            Action::Command(arguments) => {
                words.push("command --".to_owned());
                words.extend(arguments.iter().map(|argument| match argument {
                    Argument::Shared(variable) => self.slot(*variable).name,
                    Argument::Value(word) => self.word(word, pending),
                }));
            }
            Action::Call(callee, arguments) => {
                words.extend([self.word(callee, pending), place.to_string()]);
                words.extend(
                    arguments
                        .iter()
                        .map(|argument| self.reference(argument, pending)),
                );
            }
        }
        let redirects =
            &stage.redirects[usize::from(captures_plainly(stage))..];
        words.extend(redirects.iter().map(|item| self.redirect(item, pending)));
        if redirects.iter().any(is_capture) {
            words.push(format!("{CAPTURE}>&-"));
        }
        let command = words.join(" ");
        match stage.action {
            // A function's own status is always 0.
            Action::Call(..) if !redirects.is_empty() => {
                format!(
                    "{{ {command} || _sushi_fail_ {place} 'redirection failed'; }}"
                )
            }
            _ => command,
        }
    }

    fn word(&mut self, expr: &Expr, pending: &mut Pending) -> String {
        self.operand_before(expr, pending.after(expr)).words()
    }

    /// The word that names an argument to a function.
    fn reference(
        &mut self,
        argument: &Argument,
        pending: &mut Pending,
    ) -> String {
        match argument {
            Argument::Shared(variable) => self.slot(*variable).real_name(),
            Argument::Value(expr) => {
                pending.after(expr);
                let value = self.operand(expr);
                if expr.ty == Type::UNIT {
                    "_sushi_unit_".to_owned()
                } else {
                    self.lend(value)
                }
            }
        }
    }

    fn redirect(
        &mut self,
        redirect: &Redirect,
        pending: &mut Pending,
    ) -> String {
        let stream = redirect.stream as u8;
        let Some(target) = &redirect.target else {
            return format!("{stream}>&{CAPTURE}");
        };
        let operator = match redirect.mode {
            _ if target.ty == Type::FD => ">&",
            RedirectMode::From => "<",
            RedirectMode::Append => ">>",
            RedirectMode::To | RedirectMode::Here => ">",
        };
        format!("{stream}{operator}{}", self.word(target, pending))
    }

    /// Inside the substitution the pipe gets its real streams back. Outside it
    /// stderr is off, since bash would warn of each NUL that it drops.
    fn capture(&mut self, pipeline: &str, last: &Stage) -> Value {
        let text = self.temporary(Shape::Text);
        self.has_captures = true;
        let mut inside = format!("2>&{SAVED_STDERR} {SAVED_STDERR}>&-");
        let mut outside = format!("{SAVED_STDERR}>&2 2>/dev/null");
        if !captures_plainly(last) {
            inside +=
                &format!(" {CAPTURE}>&1 1>&{SAVED_STDOUT} {SAVED_STDOUT}>&-");
            outside += &format!(" {SAVED_STDOUT}>&1");
        }
        // A function's own status is always 0, so its latest command's counts.
        let exit = match last.action {
            Action::Call(..) if self.keeps_status => {
                format!("; exit \"${LAST_STATUS}\"")
            }
            _ => String::new(),
        };
        let after = if self.keeps_status {
            format!("; {LAST_STATUS}=$?")
        } else {
            String::new()
        };
        self.line(format!(
            "{{ {}=$({{ {pipeline}{exit}; }} {inside}); }} {outside}{after}",
            text.name
        ));
        text.value()
    }
}
