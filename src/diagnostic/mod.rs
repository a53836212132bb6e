//! Messages, for all four languages.
//!
//! Takes a [`Message`], which is made where the error happens, and the [`Site`]
//! that it is about. Gives bash's one line for a log, and for a person also the
//! source with a caret, help and the calls. Start at [`Message::show`]; every
//! message leaves through [`write`].

mod advice;
mod excerpt;
mod line_report;
mod mask;
mod message;
mod output;
mod printable;
mod site;

pub use advice::nearest;
pub use excerpt::{Excerpt, Mark};
pub use line_report::LineReport;
pub use mask::Mask;
pub use message::Message;
pub use output::{force_explanations, is_color_refused, is_explained, write};
pub use printable::printable;
pub use site::{Call, Site};
