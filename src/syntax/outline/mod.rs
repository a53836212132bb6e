//! The shape of text that may be unfinished or wrong, as a line is while it is
//! being typed. Nothing here fails, reads further lines or runs anything.

mod units;

pub use units::{unit_end, unquote};
