//! The locale. Names are noted when variables change; a category is loaded
//! only when something depends on it, which ASCII text rarely does.

use std::cell::Cell;
use std::cmp::Ordering;
use std::ffi::{CStr, CString, c_char, c_int, c_uint, c_ulong};

use std::rc::Rc;

use super::{Lasting, c_string, lasting};

unsafe extern "C" {
    fn wctype(name: *const c_char) -> c_ulong;
    fn iswctype(character: c_uint, class: c_ulong) -> c_int;
    fn mbrtowc(
        wide: *mut c_uint,
        text: *const c_char,
        length: usize,
        state: *mut libc::mbstate_t,
    ) -> isize;
    fn wcrtomb(
        text: *mut c_char,
        wide: c_uint,
        state: *mut libc::mbstate_t,
    ) -> isize;
    fn __ctype_get_mb_cur_max() -> usize;
    fn towupper(character: c_uint) -> c_uint;
    fn towlower(character: c_uint) -> c_uint;
}

#[derive(Clone, Copy)]
pub enum Category {
    Characters,
    Collation,
    Time,
    Numbers,
}

const CATEGORY_CODES: [c_int; 4] = [
    libc::LC_CTYPE,
    libc::LC_COLLATE,
    libc::LC_TIME,
    libc::LC_NUMERIC,
];

/// For each category the names that have been selected. As with `setlocale`,
/// the last that exists counts.
#[derive(Clone)]
pub struct Selection(Option<Rc<[Vec<CString>; 4]>>);

thread_local! {
    static SELECTED: Lasting<Selection> = const { lasting(Selection(None)) };
/// For each category, whether the C library has yet to follow the selection.
static IS_STALE: Cell<[bool; 4]> = const { Cell::new([false; 4]) };
static ENCODING: Cell<Option<Encoding>> = const { Cell::new(None) };
    static COLLATES: Cell<bool> = const { Cell::new(false) };
    static IS_TURKIC: Cell<bool> = const { Cell::new(false) };
    static GENERATION: Cell<u32> = const { Cell::new(0) };
}

/// Whether the locale has C's rules for everything but characters.
pub fn is_plain(name: &[u8]) -> bool {
    matches!(name, b"" | b"C" | b"POSIX" | b"C.UTF-8" | b"C.utf8")
}

pub fn select(category: Category, name: &[u8]) {
    let name = if name.is_empty() { b"C" } else { name };
    let is_characters = matches!(category, Category::Characters);
    let wanted = if is_plain(name) && !is_characters {
        b"C"
    } else {
        name
    };
    SELECTED.with_borrow_mut(|selection| {
        let names = &mut Rc::make_mut(selection.0.get_or_insert_default())
            [category as usize];
        let wanted = c_string(wanted);
        names.retain(|earlier| *earlier != wanted && !is_plain(name));
        names.push(wanted);
    });
    note_change();
}

fn note_change() {
    IS_STALE.set([true; 4]);
    ENCODING.set(None);
    COLLATES.set(SELECTED.with_borrow(|selection| {
        let names = selection
            .0
            .as_ref()
            .map(|names| &names[Category::Collation as usize]);
        names
            .and_then(|names| names.last())
            .is_some_and(|name| !is_plain(name.as_bytes()))
    }));
    IS_TURKIC.set(SELECTED.with_borrow(|selection| {
        let names = selection
            .0
            .iter()
            .flat_map(|names| &names[Category::Characters as usize]);
        names.map(CString::as_bytes).any(|name| {
            ["tr_", "az_", "crh_", "ku_", "tt_"]
                .iter()
                .any(|it| name.starts_with(it.as_bytes()))
        })
    }));
    GENERATION.set(GENERATION.get().wrapping_add(1));
}

#[inline]
pub fn selection() -> Selection {
    SELECTED.with_borrow(|selection| Selection::clone(selection))
}

/// Goes back to an earlier selection, as after a subshell.
#[inline]
pub fn restore(earlier: Selection) {
    let address = |selection: &Selection| selection.0.as_ref().map(Rc::as_ptr);
    if SELECTED.with_borrow(|selection| address(selection) != address(&earlier))
    {
        SELECTED.with_borrow_mut(|selection| **selection = earlier);
        note_change();
    }
}

/// Changes with the locale, so that what was compiled under it is dropped.
pub fn generation() -> u32 {
    GENERATION.get()
}

pub fn exists(name: &[u8]) -> bool {
    // SAFETY: the name is a C string, and the handle is freed once.
    unsafe {
        let handle = libc::newlocale(
            libc::LC_CTYPE_MASK,
            c_string(name).as_ptr(),
            std::ptr::null_mut(),
        );
        if !handle.is_null() {
            libc::freelocale(handle);
        }
        !handle.is_null()
    }
}

/// Makes the C library follow the selected locale in this category.
pub fn load(category: Category) {
    let (index, mut is_stale) = (category as usize, IS_STALE.get());
    if !std::mem::take(&mut is_stale[index]) {
        return;
    }
    IS_STALE.set(is_stale);
    let selection = selection();
    let names = selection.0.iter().flat_map(|names| &names[index]);
    // SAFETY: the name is a C string.
    let _ = [c"C"]
        .into_iter()
        .chain(names.map(CString::as_c_str))
        .rfind(|name| {
            !unsafe { libc::setlocale(CATEGORY_CODES[index], name.as_ptr()) }
                .is_null()
        });
}

/// Runs `work` with the C library in the C locale, whatever is loaded.
pub(super) fn in_c_locale<T>(work: impl FnOnce() -> T) -> T {
    // SAFETY: the handle outlives its use, and the previous one is put back.
    unsafe {
        let plain = libc::newlocale(
            libc::LC_ALL_MASK,
            c"C".as_ptr(),
            std::ptr::null_mut(),
        );
        let previous = libc::uselocale(plain);
        let result = work();
        libc::uselocale(previous);
        if !plain.is_null() {
            libc::freelocale(plain);
        }
        result
    }
}

/// How the locale writes characters beyond ASCII.
#[derive(Clone, Copy, PartialEq)]
pub enum Encoding {
    /// Every byte is a character.
    Ascii,
    Utf8,
    /// As in ISO 8859.
    SingleByte,
    /// As in Big5 or Shift JIS, where a later byte may look like ASCII.
    Multibyte,
}

#[inline]
pub fn encoding() -> Encoding {
    ENCODING.get().unwrap_or_else(load_encoding)
}

fn load_encoding() -> Encoding {
    load(Category::Characters);
    // SAFETY: `nl_langinfo` always returns a C string, and the other takes nothing.
    let (name, longest) = unsafe {
        (
            CStr::from_ptr(libc::nl_langinfo(libc::CODESET)),
            __ctype_get_mb_cur_max(),
        )
    };
    let encoding = match name.to_bytes() {
        b"UTF-8" => Encoding::Utf8,
        b"ANSI_X3.4-1968" | b"ASCII" => Encoding::Ascii,
        _ if longest == 1 => Encoding::SingleByte,
        _ => Encoding::Multibyte,
    };
    ENCODING.set(Some(encoding));
    encoding
}

/// The character that `text` starts with and its length, by the C library. The
/// error says whether more bytes could still complete one.
pub fn decode(text: &[u8]) -> Result<(char, usize), bool> {
    const INCOMPLETE: isize = -2;
    load(Category::Characters);
    let mut wide = 0;
    // SAFETY: the length is the text's, and zeroes are the initial state.
    let length = unsafe {
        mbrtowc(
            &mut wide,
            text.as_ptr().cast(),
            text.len(),
            &mut std::mem::zeroed(),
        )
    };
    match (char::from_u32(wide), length) {
        (Some(character), 1..) => Ok((character, length as usize)),
        _ => Err(length == INCOMPLETE),
    }
}

/// The bytes of a character, by the C library; `None` if the locale lacks it.
pub fn encode(character: char) -> Option<Vec<u8>> {
    load(Category::Characters);
    let mut bytes = [0_u8; 32];
    // SAFETY: there is more room than `MB_LEN_MAX`, and zeroes are the initial state.
    let length = unsafe {
        wcrtomb(
            bytes.as_mut_ptr().cast(),
            character.into(),
            &mut std::mem::zeroed(),
        )
    };
    Some(bytes.get(..usize::try_from(length).ok()?)?.to_vec())
}

/// Whether `i` and `I` may be different letters. The other ASCII letters change
/// case alike everywhere.
pub fn may_be_turkic() -> bool {
    IS_TURKIC.get()
}

/// Whether the sort order may differ from that of the bytes.
pub fn collates() -> bool {
    COLLATES.get()
}

pub fn compare(first: &[u8], second: &[u8]) -> Ordering {
    if !collates() {
        return first.cmp(second);
    }
    load(Category::Collation);
    // SAFETY: both are C strings.
    let order = unsafe {
        libc::strcoll(c_string(first).as_ptr(), c_string(second).as_ptr())
    };
    order.cmp(&0).then_with(|| first.cmp(second))
}

/// Whether a character is in a class such as `alpha`.
pub fn is_in_class(character: char, class: &[u8]) -> bool {
    load(Category::Characters);
    // SAFETY: the name is a C string; an unknown class matches nothing.
    unsafe { iswctype(character.into(), wctype(c_string(class).as_ptr())) != 0 }
}

pub fn to_upper(character: char) -> char {
    load(Category::Characters);
    // SAFETY: defined for every character.
    char::from_u32(unsafe { towupper(character.into()) }).unwrap_or(character)
}

pub fn to_lower(character: char) -> char {
    load(Category::Characters);
    // SAFETY: defined for every character.
    char::from_u32(unsafe { towlower(character.into()) }).unwrap_or(character)
}

/// Text with numbers, with the locale's sign in place of each `.`.
pub fn with_decimal_point(text: &str) -> Vec<u8> {
    load(Category::Numbers);
    // SAFETY: `nl_langinfo` always returns a C string.
    let point = unsafe { CStr::from_ptr(libc::nl_langinfo(libc::RADIXCHAR)) };
    let pieces: Vec<_> = text.split('.').map(str::as_bytes).collect();
    pieces.join(point.to_bytes())
}
