//! Running the user's set-up between commands, without a trace in `$?`.

use crate::env::{Flow, Result};
use crate::exec::Shell;
use crate::expand::PromptMarks;
use crate::syntax::Name;

/// Runs commands of the user's set-up, and leaves `$?` and `$_` as they were.
pub fn aside<T>(
    shell: &mut Shell,
    step: impl FnOnce(&mut Shell) -> Result<T>,
) -> Result<Option<T>> {
    let env = &*shell.env;
    let saved = (
        env.params.status,
        env.params.pipe_status.clone(),
        env.params.last_argument.clone(),
    );
    let result = step(shell);
    let env = &mut *shell.env;
    (
        env.params.status,
        env.params.pipe_status,
        env.params.last_argument,
    ) = saved;
    match result {
        Err(flow @ Flow::Exit(_)) => Err(flow),
        result => Ok(result.ok()),
    }
}

/// A prompt that cannot be expanded is shown as it is written.
pub fn expand_prompt(
    shell: &mut Shell,
    variable: &str,
    marks: PromptMarks,
) -> Result<Vec<u8>> {
    let template = shell.env.text_of(variable).unwrap_or_default();
    let expanded =
        aside(shell, |shell| shell.expander().prompt(&template, marks))?;
    Ok(expanded.unwrap_or(template))
}

/// The elements of a variable such as `PROMPT_COMMAND`, or its one value.
pub fn values_of(shell: &Shell, variable: &str) -> Vec<Vec<u8>> {
    let variable =
        Name::existing(variable).and_then(|it| shell.env.vars.get(&it));
    let values = variable.into_iter().flat_map(|it| it.value.values());
    values.map(|value| value.text().to_vec()).collect()
}
