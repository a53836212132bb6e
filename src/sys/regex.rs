//! POSIX extended regular expressions, from the C library as in bash.

use std::mem::MaybeUninit;
use std::ops::Range;

use super::c_string;
use super::locale::{self, Category};

pub struct Regex {
    compiled: Box<libc::regex_t>,
    groups: usize,
}

impl Regex {
    /// `groups` is the number of parenthesised groups. With `ascii_only` the
    /// expression is compiled for, and may be used on, ASCII text alone: the
    /// C library is several times faster then.
    pub fn new(
        source: &[u8],
        groups: usize,
        ignore_case: bool,
        ascii_only: bool,
    ) -> Option<Self> {
        let mut compiled = Box::new(MaybeUninit::<libc::regex_t>::zeroed());
        let flags =
            libc::REG_EXTENDED | if ignore_case { libc::REG_ICASE } else { 0 };
        // SAFETY: the source is a C string and `compiled` is writable.
        let mut compile = || unsafe {
            libc::regcomp(
                compiled.as_mut_ptr(),
                c_string(source).as_ptr(),
                flags,
            )
        };
        let error = if ascii_only && !locale::collates() {
            locale::in_c_locale(compile)
        } else {
            locale::load(Category::Characters);
            locale::load(Category::Collation);
            compile()
        };
        // SAFETY: `regcomp` has filled it in.
        (error == 0).then(|| Self {
            compiled: unsafe { compiled.assume_init() },
            groups,
        })
    }

    /// The whole match, then each group; empty if it took no part.
    pub fn captures(&self, text: &[u8]) -> Option<Vec<Range<usize>>> {
        let mut found = vec![
            libc::regmatch_t {
                rm_so: -1,
                rm_eo: -1
            };
            self.groups + 1
        ];
        // SAFETY: compiled, a C string, and as many places as announced.
        let error = unsafe {
            libc::regexec(
                &*self.compiled,
                c_string(text).as_ptr(),
                found.len(),
                found.as_mut_ptr(),
                0,
            )
        };
        let range = |group: &libc::regmatch_t| {
            let start = group.rm_so.max(0);
            start as usize..group.rm_eo.max(start) as usize
        };
        (error == 0).then(|| found.iter().map(range).collect())
    }
}

impl Drop for Regex {
    fn drop(&mut self) {
        // SAFETY: compiled by `new` and freed once.
        unsafe { libc::regfree(&mut *self.compiled) };
    }
}
