//! Keeping the mask up to date with the variables that `SHELL_MASK` names.

use super::Env;
use super::vars::Watch;

impl Env {
    /// Follows a change to `SHELL_MASK` or to a variable that it covers.
    #[cold]
    pub(super) fn update_mask(&mut self) {
        let setting = self.text_of("SHELL_MASK").unwrap_or_default();
        let vars = &mut self.vars;
        if vars.mask.set_patterns(&setting) {
            for name in vars.names() {
                if vars.mask.covers(&name) {
                    vars.add_watch(&name, Watch::SECRET);
                }
            }
        }
        let values = (vars.watched(Watch::SECRET))
            .filter(|(name, _)| vars.mask.covers(name))
            .flat_map(|(_, variable)| variable.value.values())
            .map(|value| value.text().to_vec())
            .collect();
        vars.mask.update(values);
    }
}
