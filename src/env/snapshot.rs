//! Entering a subshell, and coming back from it.

use std::rc::Rc;

use super::random::Random;
use super::state::{Derived, Directories, Dynamic, Parameters, Running};
use super::traps::{DEBUG, ERR, RETURN, Traps};
use super::vars::Checkpoint;
use super::{Env, Functions, Ifs, Opt, Options, PathCache};
use crate::diagnostic::Mask;
use crate::syntax::Aliases;
use crate::sys::locale;

/// Lists every field of [`Env`] with what becomes of it, so that a new field
/// does not compile until it has been decided.
macro_rules! snapshot {
    (copied { $($copied:ident: $kind:ty,)* } others { $($other:ident,)* }) => {
        struct Copied { $($copied: $kind,)* }

        impl Env {
            #[inline]
            fn copy(&self) -> Copied {
                let Env { $($copied,)* $($other: _,)* } = self;
                Copied { $($copied: $copied.clone(),)* }
            }

            #[inline]
            fn put_back(&mut self, copied: Copied) {
                $(self.$copied = copied.$copied;)*
            }
        }
    };
}

snapshot! {
    copied {
        options: Options,
        aliases: Rc<Aliases>,
        paths: PathCache,
        ifs: Rc<Ifs>,
        params: Parameters,
        running: Running,
        directories: Directories,
        dynamic: Dynamic,
        derived: Derived,
    }
    others {
        // Saved in their own ways, below.
        vars, functions, traps,
        // Constant, or caches.
        names, exports, argument_indexes, pool, shell_name, first_directory,
        // Each call takes its frame off again, on every way out.
        calls,
    }
}

/// The state to come back to after a subshell.
pub struct Snapshot {
    copied: Copied,
    variables: Checkpoint,
    functions: Functions,
    traps: Traps,
    locale: locale::Selection,
    mask: Mask,
}

impl Env {
    #[inline]
    pub fn enter_subshell(&mut self) -> Snapshot {
        let is_traced = u128::from(self.is_on(Opt::Functrace));
        let inherited = is_traced << DEBUG
            | is_traced << RETURN
            | u128::from(self.is_on(Opt::Errtrace)) << ERR;
        let snapshot = Snapshot {
            copied: self.copy(),
            variables: self.vars.checkpoint(),
            functions: self.functions.clone(),
            traps: self.traps.enter_subshell(inherited),
            locale: locale::selection(),
            mask: self.vars.mask.clone(),
        };
        self.deepen_subshell();
        snapshot
    }

    /// What sets a subshell apart from its parent, even where it takes the
    /// parent's place.
    #[inline]
    pub fn deepen_subshell(&mut self) {
        self.running.subshell_depth += 1;
        self.dynamic.random = Random::default();
        self.running.builtin = "";
    }

    #[inline]
    pub fn leave_subshell(&mut self, snapshot: Snapshot) {
        self.vars.roll_back(&snapshot.variables);
        // All that follows from the variables is put back with them.
        self.vars.take_changes();
        self.functions.restore(&snapshot.functions);
        self.traps = snapshot.traps;
        locale::restore(snapshot.locale);
        self.vars.mask = snapshot.mask;
        self.put_back(snapshot.copied);
    }

    /// bash does not count the process of a simple stage in `$BASH_SUBSHELL`.
    pub fn hide_subshell_level(&mut self) {
        self.dynamic.subshell_offset =
            self.dynamic.subshell_offset.wrapping_sub(1);
    }

    /// Marks a state of the variables to come back to.
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.vars.checkpoint()
    }

    pub fn roll_back(&mut self, checkpoint: &Checkpoint) {
        self.vars.roll_back(checkpoint);
        self.react();
    }
}
