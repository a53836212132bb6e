//! The environment of programs, rebuilt only after it has changed.

use super::Env;
use super::vars::{Attributes, Value};
use crate::syntax::print;
use crate::sys::spawn::CStrings;

#[derive(Default)]
pub(super) struct Exports {
    block: CStrings,
    /// The slots of the variables in it, ascending.
    indexes: Vec<usize>,
    /// The functions' generation when it was built; `None` to build it anew.
    generation: Option<u32>,
    /// Inherited entries whose names are not the names of variables.
    pub foreign: Vec<&'static [u8]>,
}

impl Env {
    /// The environment for a program, with its `path` as `$_`.
    pub fn environment_for(&mut self, path: Option<&[u8]>) -> &CStrings {
        let is_exported = |index: usize| self.vars.exported(index).is_some();
        let mut is_stale =
            self.exports.generation != Some(self.functions.generation());
        let written = self.vars.written().map(<[u32]>::to_vec);
        let known = &mut self.exports.indexes;
        match written {
            None => {
                *known = (0..self.vars.slot_count())
                    .filter(|&index| is_exported(index))
                    .collect();
                is_stale = true;
            }
            Some(written) => {
                for index in written.into_iter().map(|index| index as usize) {
                    match (known.binary_search(&index), is_exported(index)) {
                        (Err(_), false) => continue,
                        (Err(at), true) => known.insert(at, index),
                        (Ok(at), false) => drop(known.remove(at)),
                        (Ok(_), true) => {}
                    }
                    is_stale = true;
                }
            }
        }
        if is_stale {
            self.build_environment()
        } else {
            self.exports.block.pop()
        }
        self.vars.clear_written();
        match path {
            Some(path) => self.exports.block.push(&[b"_=", path]),
            // There is no last entry to replace next time.
            None => self.exports.generation = None,
        }
        &self.exports.block
    }

    fn build_environment(&mut self) {
        let mut block: CStrings = self.exports.foreign.iter().collect();
        self.exports.generation = Some(self.functions.generation());
        for index in self.exports.indexes.clone() {
            if let Some((name, variable)) = self.vars.exported(index)
                && variable.is_dynamic()
            {
                self.refresh(&name.clone());
                self.exports.generation = None;
            }
            if let Some((name, variable)) = self.vars.exported(index)
                && let Value::Scalar(value) = &variable.value
                && name.bytes() != b"_"
            {
                block.push(&[name, b"=", &value.text()]);
            }
        }
        for definition in self.functions.iter().filter(|definition| {
            definition.attributes.contains(Attributes::EXPORT)
        }) {
            block.push(&[
                b"BASH_FUNC_",
                &definition.function.name,
                b"%%=",
                &print::exported_function(&definition.function),
            ]);
        }
        self.exports.block = block;
    }
}
