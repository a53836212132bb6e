//! Finding a byte, through the C library. The `memchr` crate first asks the
//! processor what it can do, which in a virtual machine costs a tenth of the
//! shell's start-up.

/// Below this length a call costs more than it saves.
const SHORT: usize = 16;

fn offset_in(text: &[u8], found: *mut libc::c_void) -> Option<usize> {
    (!found.is_null()).then(|| found.addr() - text.as_ptr().addr())
}

#[inline]
pub fn find(byte: u8, text: &[u8]) -> Option<usize> {
    if text.len() < SHORT {
        return text.iter().position(|&other| other == byte);
    }
    // SAFETY: it reads only the slice.
    offset_in(text, unsafe {
        libc::memchr(text.as_ptr().cast(), byte.into(), text.len())
    })
}

#[inline]
pub fn find_last(byte: u8, text: &[u8]) -> Option<usize> {
    if text.len() < SHORT {
        return text.iter().rposition(|&other| other == byte);
    }
    // SAFETY: it reads only the slice.
    offset_in(text, unsafe {
        libc::memrchr(text.as_ptr().cast(), byte.into(), text.len())
    })
}

/// The offsets at which `byte` stands.
pub fn find_all(byte: u8, text: &[u8]) -> impl Iterator<Item = usize> {
    std::iter::successors(find(byte, text), move |&at| {
        Some(at + 1 + find(byte, &text[at + 1..])?)
    })
}

/// Where `needle` first stands in `text`.
pub fn find_text(needle: &[u8], text: &[u8]) -> Option<usize> {
    // SAFETY: it reads only the slices.
    offset_in(text, unsafe {
        libc::memmem(
            text.as_ptr().cast(),
            text.len(),
            needle.as_ptr().cast(),
            needle.len(),
        )
    })
}
