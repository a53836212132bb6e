//! Showing any bytes safely.

/// Text that cannot steer a terminal: control characters and stray bytes are
/// written as escapes.
pub fn printable(text: &[u8]) -> String {
    let mut shown = String::new();
    for chunk in text.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\t' => shown.push(character),
                '\r' | '\n' => shown.extend(character.escape_default()),
                _ if character.is_control() => {
                    shown += &format!("\\x{:02x}", character as u32)
                }
                _ => shown.push(character),
            }
        }
        shown.extend(
            chunk.invalid().iter().map(|byte| format!("\\x{byte:02x}")),
        );
    }
    shown
}
