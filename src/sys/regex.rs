//! POSIX regular expressions, from the C library as in bash.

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
    /// C library is several times faster then. An error is in that library's words.
    pub fn new(
        source: &[u8],
        groups: usize,
        ignore_case: bool,
        ascii_only: bool,
    ) -> Result<Self, String> {
        let flags =
            libc::REG_EXTENDED | if ignore_case { libc::REG_ICASE } else { 0 };
        let compile = || Self::compile(source, groups, flags);
        if ascii_only && !locale::collates() {
            locale::in_c_locale(compile)
        } else {
            locale::load(Category::Characters);
            locale::load(Category::Collation);
            compile()
        }
    }

    fn compile(
        source: &[u8],
        groups: usize,
        flags: i32,
    ) -> Result<Self, String> {
        let mut compiled = Box::new(MaybeUninit::<libc::regex_t>::zeroed());
        let source = c_string(source);
        // SAFETY: the source is a C string and `compiled` is writable.
        let error = unsafe {
            libc::regcomp(compiled.as_mut_ptr(), source.as_ptr(), flags)
        };
        if error != 0 {
            let mut words = [0_u8; 128];
            // SAFETY: as much room as announced.
            let length = unsafe {
                libc::regerror(
                    error,
                    compiled.as_ptr(),
                    words.as_mut_ptr().cast(),
                    words.len(),
                )
            };
            return Err(String::from_utf8_lossy(
                &words[..length.clamp(1, words.len()) - 1],
            )
            .into());
        }
        // SAFETY: `regcomp` has filled it in.
        Ok(Self {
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
        (error == 0).then(|| found.iter().map(range_of).collect())
    }
}

/// A basic or an extended expression in the C locale, whatever the shell's is.
pub struct ByteRegex(Regex);

impl ByteRegex {
    pub fn new(
        source: &[u8],
        is_extended: bool,
        ignore_case: bool,
    ) -> Option<Self> {
        let flags = if is_extended { libc::REG_EXTENDED } else { 0 }
            | if ignore_case { libc::REG_ICASE } else { 0 };
        locale::in_c_locale(|| Regex::compile(source, 0, flags))
            .ok()
            .map(Self)
    }

    /// Whether there is a match at `start` or later. It fills `found` with the
    /// whole match and then the groups; one that took no part is empty.
    pub fn find(
        &self,
        text: &[u8],
        start: usize,
        found: &mut [Range<usize>],
    ) -> Option<bool> {
        let mut places = [libc::regmatch_t {
            rm_so: start.min(text.len()).try_into().ok()?,
            rm_eo: text.len().try_into().ok()?,
        }; 10];
        let count = found.len().min(places.len());
        // SAFETY: compiled, no more places than there are, and with
        // `REG_STARTEND` it reads only as far as the first one says.
        let error = locale::in_c_locale(|| unsafe {
            libc::regexec(
                &*self.0.compiled,
                text.as_ptr().cast(),
                count,
                places.as_mut_ptr(),
                libc::REG_STARTEND,
            )
        });
        for (range, place) in found.iter_mut().zip(&places) {
            *range = range_of(place);
        }
        matches!(error, 0 | libc::REG_NOMATCH).then_some(error == 0)
    }
}

fn range_of(group: &libc::regmatch_t) -> Range<usize> {
    let start = group.rm_so.max(0);
    start as usize..group.rm_eo.max(start) as usize
}

impl Drop for Regex {
    fn drop(&mut self) {
        // SAFETY: compiled by `new` and freed once.
        unsafe { libc::regfree(&mut *self.compiled) };
    }
}
