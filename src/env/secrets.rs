//! Keeping the mask up to date with the variables that `SHELL_MASK` names.

use super::Env;
use super::vars::Watch;
use crate::diagnostic::mask;

impl Env {
    /// Follows a change to `SHELL_MASK` or to a variable that it covers.
    #[cold]
    pub(super) fn update_mask(&mut self) {
        if mask::set_patterns(&self.text_of("SHELL_MASK").unwrap_or_default()) {
            for name in self.vars.names().iter().filter(|it| mask::covers(it)) {
                self.vars.add_watch(name, Watch::SECRET);
            }
        }
        let secrets = self
            .vars
            .watched(Watch::SECRET)
            .filter(|it| mask::covers(it.0));
        let values = secrets.flat_map(|(_, variable)| variable.value.values());
        mask::update(values.map(|value| value.text().to_vec()).collect());
    }
}
