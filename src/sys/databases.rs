//! The system's databases of users, groups, services and hosts.

use std::ffi::{c_char, c_int};
use std::sync::Once;

use super::copy_c_string;

/// Comes before any look-up. It keeps a static binary from loading the modules
/// that `nsswitch.conf` names, which only work with the system's C library.
pub(super) fn prepare() {
    unsafe extern "C" {
        fn __nss_configure_lookup(
            database: *const c_char,
            sources: *const c_char,
        ) -> c_int;
    }
    static ONCE: Once = Once::new();
    if cfg!(all(target_env = "gnu", target_feature = "crt-static")) {
        // SAFETY: each call takes two C strings.
        ONCE.call_once(|| unsafe {
            for database in [c"passwd", c"group", c"services"] {
                __nss_configure_lookup(database.as_ptr(), c"files".as_ptr());
            }
            __nss_configure_lookup(c"hosts".as_ptr(), c"files dns".as_ptr());
        });
    }
}

macro_rules! names {
    ($name:ident: $start:ident, $next:ident, $end:ident, $field:ident) => {
        /// Every name in the database, for completion.
        pub fn $name() -> Vec<Vec<u8>> {
            prepare();
            let mut names = Vec::new();
            // SAFETY: the shell has one thread, and each name is copied
            // before the next call overwrites its entry.
            unsafe {
                $start();
                while let Some(entry) = libc::$next().as_ref() {
                    names.push(copy_c_string(entry.$field));
                }
                libc::$end();
            }
            names
        }
    };
}

use libc::{setgrent, setpwent};

unsafe fn rewind_services() {
    // SAFETY: takes only an integer.
    unsafe { libc::setservent(0) }
}

names!(users: setpwent, getpwent, endpwent, pw_name);
names!(groups: setgrent, getgrent, endgrent, gr_name);
names!(services: rewind_services, getservent, endservent, s_name);
