//! Builtins that set, show and remove variables.
//!
//! Each takes names or assignments, and gives a status. Start at `declare`,
//! which reads the options and leaves each operand to `declaration`.

mod declaration;
mod declare;
mod getopts;
mod listing;
mod unset;

pub use declare::{declare, export, local, readonly};
pub use getopts::getopts;
pub use listing::list_all;
pub use unset::unset;

use super::errors::fail;
use super::options::after_dashes;
use crate::env::{Field, Flow, Opt, Outcome, Status};
use crate::exec::Shell;
use crate::expand::with_subscripts_quoted;

/// `let`
pub fn let_arithmetic(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let mut last = None;
    for expression in after_dashes(shell, arguments)? {
        let quoted = shell
            .env
            .is_on(Opt::ArrayExpandOnce)
            .then(|| with_subscripts_quoted(expression));
        last = Some(
            shell
                .expander()
                .try_evaluate(quoted.as_ref().unwrap_or(expression))?
                .ok_or(Flow::BuiltinFailed(1))?,
        );
    }
    last.map(|value| Status::from(value == 0))
        .ok_or_else(|| fail(shell, b"expression expected"))
}
