//! Message catalogues, from the C library.

use std::ffi::{CStr, c_char};

use super::c_string;

unsafe extern "C" {
    fn bindtextdomain(
        domain: *const c_char,
        directory: *const c_char,
    ) -> *const c_char;
    fn dgettext(domain: *const c_char, text: *const c_char) -> *const c_char;
}

/// What the catalogue of a domain has for `text` in a locale. The shell's own
/// messages are not affected.
pub fn translate(
    text: &[u8],
    domain: &[u8],
    directory: &[u8],
    locale: &[u8],
) -> Option<Vec<u8>> {
    let [text, domain, directory, locale] =
        [text, domain, directory, locale].map(c_string);
    let categories = libc::LC_MESSAGES_MASK | libc::LC_CTYPE_MASK;
    // SAFETY: C strings. The result is copied before the handle is freed, and
    // the previous handle is put back.
    unsafe {
        let handle =
            libc::newlocale(categories, locale.as_ptr(), std::ptr::null_mut());
        if handle.is_null() {
            return None;
        }
        let previous = libc::uselocale(handle);
        bindtextdomain(domain.as_ptr(), directory.as_ptr());
        let found = dgettext(domain.as_ptr(), text.as_ptr());
        let found = (found != text.as_ptr())
            .then(|| CStr::from_ptr(found).to_bytes().to_vec());
        libc::uselocale(previous);
        libc::freelocale(handle);
        found
    }
}
