//! Every name in the system's databases, for completion.

use super::copy_c_string;

macro_rules! names {
    ($name:ident: $start:ident, $next:ident, $end:ident, $field:ident) => {
        pub fn $name() -> Vec<Vec<u8>> {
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
