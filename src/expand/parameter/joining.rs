//! Where bash joins `$@` as if it were `$*`, and the other way round.

use super::{Output, ParameterValue};
use crate::env::Env;
use crate::expand::sink::{Purpose, Quoting};
use crate::syntax::ast::{Joining, Operation};

impl ParameterValue {
    pub fn fit_joining(
        &mut self,
        env: &Env,
        operation: &Operation,
        out: &Output,
    ) {
        let purpose = out.sink.purpose();
        match self {
            Self::Arguments(joining)
                if env.ifs().is_empty()
                    && spaces_arguments(purpose, out.quoting) =>
            {
                *joining = Joining::Separate
            }
            Self::Arguments(joining) | Self::Array(_, joining)
                if purpose.is_assignment()
                    && !env.ifs().is_empty()
                    && joins_with_ifs(operation, out.quoting) =>
            {
                *joining = Joining::Joined
            }
            _ => {}
        }
    }
}

/// Whether `$*` gets spaces although `IFS` is empty.
fn spaces_arguments(purpose: Purpose, quoting: Quoting) -> bool {
    match purpose {
        Purpose::Value => quoting == Quoting::Operand,
        Purpose::Declaration | Purpose::Element => quoting != Quoting::Quoted,
        Purpose::Other => false,
    }
}

/// Whether `IFS` joins the result in an assignment, even that of `$@`.
fn joins_with_ifs(operation: &Operation, quoting: Quoting) -> bool {
    match operation {
        Operation::Remove { .. } | Operation::Transform(_) => true,
        Operation::Replace { .. }
        | Operation::Slice { .. }
        | Operation::ChangeCase { .. }
        | Operation::Keys => quoting == Quoting::Quoted,
        _ => false,
    }
}
