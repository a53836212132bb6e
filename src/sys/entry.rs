//! What the process was started with.

use std::ffi::{CStr, c_char};

/// Defines the C `main`, so that Rust's runtime neither ignores SIGPIPE nor
/// reopens closed standard descriptors: children would inherit both.
#[doc(hidden)]
#[macro_export]
macro_rules! define_main {
    () => {
        #[global_allocator]
        static ALLOCATOR: $crate::Allocator = $crate::Allocator;

        #[allow(unsafe_code)]
        #[unsafe(no_mangle)]
        extern "C" fn main(
            _count: std::ffi::c_int,
            arguments: *const *const std::ffi::c_char,
            environment: *const *const std::ffi::c_char,
        ) -> std::ffi::c_int {
            // SAFETY: the C runtime passes two lists that live forever.
            let (arguments, environment) = unsafe {
                ($crate::c_list(arguments), $crate::c_list(environment))
            };
            let status = $crate::run(&arguments, &environment);
            // SAFETY: nothing is buffered, and destructors would only take time.
            unsafe { libc::_exit(status) }
        }
    };
}

/// # Safety
/// `list` is a null-terminated list of C strings that are never freed.
pub unsafe fn c_list(mut list: *const *const c_char) -> Vec<&'static [u8]> {
    let mut items = Vec::new();
    // SAFETY: the caller's promise.
    unsafe {
        while !(*list).is_null() {
            items.push(CStr::from_ptr(*list).to_bytes());
            list = list.add(1);
        }
    }
    items
}
