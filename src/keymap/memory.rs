//! The kill ring and the other state that the prompt and `read -e` share.

use std::collections::VecDeque;

/// What the editor keeps from one line to the next.
#[derive(Default)]
pub struct EditorMemory {
    /// Keys that have not been acted on.
    pub queue: VecDeque<u8>,
    /// What was killed, the latest last.
    pub kills: VecDeque<Vec<u8>>,
    pub last_search: Vec<u8>,
    pub recording: Option<Vec<u8>>,
    pub recorded: Vec<u8>,
    /// The keys of the last change in vi mode.
    pub last_change: Vec<u8>,
    /// After Ctrl-O, how far from the end the next line's entry is.
    pub next_entry: Option<usize>,
}
