//! Clocks and the calendar.

use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::time::{Duration, SystemTime};

use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;

use super::c_string;
use super::locale::{self, Category};

unsafe extern "C" {
    fn tzset();
}

pub fn since_epoch() -> Duration {
    SystemTime::now()
        .duration_since(SystemTime::UNIX_EPOCH)
        .unwrap_or_default()
}

#[derive(Clone, Copy, Default)]
pub struct CpuTime {
    pub user: Duration,
    pub system: Duration,
}

impl CpuTime {
    pub fn of_shell() -> Self {
        Self::of(UsageWho::RUSAGE_SELF)
    }

    pub fn of_children() -> Self {
        Self::of(UsageWho::RUSAGE_CHILDREN)
    }

    fn of(who: UsageWho) -> Self {
        let duration = |time: nix::sys::time::TimeVal| {
            Duration::from_micros(time.num_microseconds() as u64)
        };
        getrusage(who)
            .map(|usage| Self {
                user: duration(usage.user_time()),
                system: duration(usage.system_time()),
            })
            .unwrap_or_default()
    }
}

/// As in bash, a longer result is empty.
const LONGEST_TIME: usize = 128;

/// `strftime` in the time zone `zone`, a value of `TZ`.
pub fn format(template: &[u8], seconds: i64, zone: Option<&[u8]>) -> Vec<u8> {
    locale::load(Category::Time);
    strftime(template, seconds, zone)
}

/// As [`format`], whatever the shell's locale is.
pub fn format_in_c_locale(
    template: &[u8],
    seconds: i64,
    zone: Option<&[u8]>,
) -> Vec<u8> {
    locale::in_c_locale(|| strftime(template, seconds, zone))
}

fn strftime(template: &[u8], seconds: i64, zone: Option<&[u8]>) -> Vec<u8> {
    set_zone(zone);
    let mut text = vec![0; LONGEST_TIME];
    // SAFETY: the strings are C strings, and `strftime` is told the size of
    // the buffer.
    let length = unsafe {
        let mut parts = std::mem::zeroed();
        if libc::localtime_r(&seconds, &mut parts).is_null() {
            libc::localtime_r(&0, &mut parts);
        }
        libc::strftime(
            text.as_mut_ptr().cast(),
            text.len(),
            c_string(template).as_ptr(),
            &parts,
        )
    };
    text.truncate(length);
    text
}

/// As `time` and `times` show it: `1.250`, or with minutes `0m1.250s`.
pub fn format_duration(
    duration: Duration,
    decimals: u32,
    has_minutes: bool,
) -> String {
    let fraction = match decimals as usize {
        0 => String::new(),
        width => format!(
            ".{:0width$}",
            duration.subsec_micros() / 10_u32.pow(6 - decimals)
        ),
    };
    match duration.as_secs() {
        seconds if has_minutes => {
            format!("{}m{}{fraction}s", seconds / 60, seconds % 60)
        }
        seconds => format!("{seconds}{fraction}"),
    }
}

/// The C library takes the zone from the process's environment alone.
fn set_zone(zone: Option<&[u8]>) {
    let zone = zone
        .map(|zone| c_string(zone).into_bytes())
        .map(OsString::from_vec);
    if std::env::var_os("TZ") != zone {
        // Another thread could be inside `getenv`. The shell starts none, but a
        // program that uses this library may have.
        if !is_only_thread() {
            return;
        }
        // SAFETY: no other thread exists, and the value holds no NUL.
        unsafe {
            match zone {
                Some(zone) => std::env::set_var("TZ", zone),
                None => std::env::remove_var("TZ"),
            }
        }
    }
    // SAFETY: takes nothing.
    unsafe { tzset() };
}

/// glibc notes whether a second thread has ever been started.
fn is_only_thread() -> bool {
    unsafe extern "C" {
        static __libc_single_threaded: u8;
    }
    // SAFETY: it is written only by a thread that starts the second one.
    unsafe { __libc_single_threaded != 0 }
}

/// Seconds on a clock that setting the date does not move.
pub fn monotonic_seconds() -> i64 {
    let now = nix::time::clock_gettime(nix::time::ClockId::CLOCK_MONOTONIC);
    now.map_or(0, |now| now.tv_sec())
}
