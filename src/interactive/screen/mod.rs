//! Drawing on a terminal. It knows nothing of shells or of editing.
//!
//! Takes a [`Frame`] of cells, and gives the bytes that turn the frame before
//! it into that one. Start at [`Renderer`].

mod frame;
mod prompt;
mod renderer;

pub use frame::{Frame, Row, visible, width_of};
pub use prompt::Prompt;
pub use renderer::{Reflow, Renderer};

/// The parameters of an SGR sequence; empty for plain text.
pub type Style = &'static str;
