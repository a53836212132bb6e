//! Numbers as the C library reads and prints them in the user's locale.

use std::ffi::{CString, c_char, c_int};

use super::c_string;
use super::locale::{self, Category};

/// Appends what `print` writes, given a buffer and its size.
fn append_printed(
    out: &mut Vec<u8>,
    print: impl Fn(*mut c_char, usize) -> c_int,
) {
    let mut room = 64;
    while out.try_reserve(room).is_ok()
        && let Ok(length) = usize::try_from(print(
            out.spare_capacity_mut().as_mut_ptr().cast(),
            room,
        ))
    {
        if length < room {
            // SAFETY: `snprintf` has written that many.
            return unsafe { out.set_len(out.len() + length) };
        }
        room = length + 1;
    }
}

/// What stands between a `%` and the letter of a conversion.
pub struct Layout<'a> {
    pub flags: &'a [u8],
    pub is_left_aligned: bool,
    pub width: usize,
    pub precision: Option<usize>,
}

impl Layout<'_> {
    /// A format that takes exactly one argument, whatever the fields hold. A
    /// conversion that is not among `allowed` counts as the first of those.
    fn format(&self, size: &str, conversion: u8, allowed: &[u8]) -> CString {
        let mut format = vec![b'%'];
        format.extend(self.flags.iter().filter(|flag| b"#'+ 0".contains(flag)));
        format.extend(self.is_left_aligned.then_some(b'-'));
        if self.width > 0 {
            format.extend(self.width.to_string().bytes());
        }
        if let Some(precision) = self.precision {
            format.extend(format!(".{precision}").bytes());
        }
        format.extend(size.bytes());
        format.push(if allowed.contains(&conversion) {
            conversion
        } else {
            allowed[0]
        });
        c_string(&format)
    }
}

pub fn format_integer(
    layout: &Layout,
    conversion: u8,
    value: i64,
    out: &mut Vec<u8>,
) {
    if layout.flags.contains(&b'\'') {
        locale::load(Category::Numbers);
    }
    let format = layout.format("ll", conversion, b"diouxX");
    // SAFETY: the format takes one `long long`.
    append_printed(out, |buffer, size| unsafe {
        libc::snprintf(buffer, size, format.as_ptr(), value)
    });
}

/// A `long double` where we know how to pass one, since its extra bits decide
/// how `2.675` rounds; elsewhere a `double`.
#[repr(C, align(16))]
pub struct Float {
    bits: [u64; 2],
    is_long: bool,
}

const IS_LONG: bool =
    cfg!(any(target_arch = "x86_64", target_arch = "aarch64"));

impl Float {
    /// The number that `text` starts with, its length, and whether it is out of range.
    pub fn parse(text: &[u8], wants_long: bool) -> (Self, usize, bool) {
        let is_long = wants_long && IS_LONG;
        locale::load(Category::Numbers);
        let text = c_string(text);
        let (mut value, mut end) = (
            Self {
                bits: [0; 2],
                is_long,
            },
            std::ptr::null_mut(),
        );
        // SAFETY: C strings, and room for the largest kind of number.
        unsafe {
            libc::strtod(text.as_ptr(), &mut end);
            let length = end.offset_from(text.as_ptr()) as usize;
            let number = c_string(&text.as_bytes()[..length]);
            nix::errno::Errno::clear();
            libc::sscanf(
                number.as_ptr(),
                if is_long { c"%Lf" } else { c"%lf" }.as_ptr(),
                &raw mut value.bits,
            );
            (
                value,
                length,
                nix::errno::Errno::last() == nix::errno::Errno::ERANGE,
            )
        }
    }

    pub fn format(&self, layout: &Layout, conversion: u8, out: &mut Vec<u8>) {
        let format = layout.format(
            if self.is_long { "L" } else { "" },
            conversion,
            b"fFaAeEgG",
        );
        // SAFETY: the format takes one number, of the kind that is passed.
        append_printed(out, |buffer, size| unsafe {
            if self.is_long {
                let mut arguments = VaList::of(self);
                vsnprintf(buffer, size, format.as_ptr(), &mut arguments)
            } else {
                let value = f64::from_bits(self.bits[0]);
                libc::snprintf(buffer, size, format.as_ptr(), value)
            }
        });
    }
}

unsafe extern "C" {
    fn vsnprintf(
        buffer: *mut c_char,
        size: usize,
        format: *const c_char,
        arguments: &mut VaList,
    ) -> c_int;
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
compile_error!("`VaList` knows the layouts of x86-64 and arm64 only");

/// C's `va_list`, as the ABIs of x86-64 and arm64 lay it out. Rust has no
/// `long double` to pass, but this can point to one.
#[repr(C)]
struct VaList {
    /// How many bytes of the saved integer and float registers have been used.
    #[cfg(target_arch = "x86_64")]
    used: [u32; 2],
    next_in_memory: *const Float,
    /// Where the saved registers are, and on arm64 how many are left.
    registers: [usize; 3],
}

impl VaList {
    /// A list that has no registers left, so that `value` comes next.
    fn of(value: &Float) -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            used: [48, 176],
            next_in_memory: value,
            registers: [0; 3],
        }
    }
}
