//! Builtins that set, show and remove variables.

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
use crate::env::{Field, Flow, Outcome, Status};
use crate::exec::Shell;

/// `let`
pub fn let_arithmetic(shell: &mut Shell, arguments: &[Field]) -> Outcome {
    let mut last = None;
    for expression in after_dashes(shell, arguments)? {
        last = Some(
            shell
                .expander()
                .try_evaluate(expression)?
                .ok_or(Flow::BuiltinFailed(1))?,
        );
    }
    last.map(|value| Status::from(value == 0))
        .ok_or_else(|| fail(shell, b"expression expected"))
}
