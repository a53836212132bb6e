//! Dynamic scope: locals, and the assignments before a command.

use smallvec::SmallVec;

use super::{Bindings, Variable, Variables};
use crate::syntax::Name;

#[derive(Clone, Copy, PartialEq)]
pub enum ScopeKind {
    Global,
    Function,
    /// The `name=value` before a command.
    TemporaryEnvironment,
    /// The `name=value` before a program, which leaves the shell's own settings alone.
    ProgramEnvironment,
}

impl Bindings {
    pub(super) fn entry(&mut self, scope: u32) -> &mut Variable {
        let new = Variable {
            scope,
            ..Variable::default()
        };
        if self
            .visible
            .as_ref()
            .is_none_or(|visible| visible.scope <= scope)
        {
            self.hidden
                .extend(self.visible.take_if(|visible| visible.scope < scope));
            return self.visible.get_or_insert(new);
        }
        let index = self
            .hidden
            .binary_search_by_key(&scope, Variable::scope)
            .unwrap_or_else(|index| {
                self.hidden.insert(index, new);
                index
            });
        &mut self.hidden[index]
    }

    fn remove(&mut self, scope: u32) -> Option<Variable> {
        if self.visible.as_ref()?.scope == scope {
            return std::mem::replace(&mut self.visible, self.hidden.pop());
        }
        let index = self
            .hidden
            .binary_search_by_key(&scope, Variable::scope)
            .ok()?;
        Some(self.hidden.remove(index))
    }
}

impl Variables {
    /// The depth of the innermost scope.
    #[inline]
    pub fn depth(&self) -> u32 {
        self.scopes.len() as u32 - 1
    }

    #[inline]
    pub fn push_scope(&mut self, kind: ScopeKind) {
        self.scopes.push((kind, SmallVec::new()));
    }

    /// The caller follows up with `Env::react`.
    #[inline]
    pub fn pop_scope(&mut self) {
        let scope = self.depth();
        for name in std::mem::take(&mut self.scopes[scope as usize].1) {
            self.remove(&name, scope);
        }
        self.scopes.pop();
    }

    pub fn kind_of(&self, scope: u32) -> ScopeKind {
        self.scopes[scope as usize].0
    }

    /// The scope of the running function.
    pub fn function_scope(&self) -> Option<u32> {
        self.scopes
            .iter()
            .rposition(|scope| scope.0 == ScopeKind::Function)
            .map(|depth| depth as u32)
    }

    /// The binding that would be visible if `scope` were the innermost.
    pub fn seen_from(&self, name: &Name, scope: u32) -> Option<&Variable> {
        let bindings = &self.slots.get(name.index())?.bindings;
        bindings
            .visible
            .iter()
            .chain(bindings.hidden.iter().rev())
            .find(|variable| variable.scope <= scope)
    }

    pub fn get_in(&self, name: &Name, scope: u32) -> Option<&Variable> {
        self.seen_from(name, scope)
            .filter(|variable| variable.scope == scope)
    }

    /// The binding in `scope`, made unset if there is none.
    pub fn entry_in(&mut self, name: &Name, scope: u32) -> &mut Variable {
        if scope > 0 && self.get_in(name, scope).is_none() {
            let names = &mut self.scopes[scope as usize].1;
            // A name that was unset, or set by a subshell, stays listed.
            if names.len() == names.capacity() && names.spilled() {
                names.sort_unstable_by_key(Name::index);
                names.dedup();
                names.reserve(names.len());
            }
            names.push(name.clone());
        }
        self.touch(name, scope).entry(scope)
    }

    pub fn remove(&mut self, name: &Name, scope: u32) -> Option<Variable> {
        self.get_in(name, scope)?;
        let variable = self.touch(name, scope).remove(scope);
        self.release(name);
        variable
    }

    /// The names bound in a scope other than the global one.
    pub fn names_in(&self, scope: u32) -> Vec<Name> {
        let listed = self.scopes[scope as usize].1.iter();
        let mut names: Vec<Name> = listed
            .filter(|name| self.get_in(name, scope).is_some())
            .cloned()
            .collect();
        names.sort_unstable_by(|a, b| a.bytes().cmp(b));
        names.dedup();
        names
    }
}
