//! Words such as `-eu` and `+o name`, as `set` and the command line take them.

pub struct Flag<'a> {
    pub letter: u8,
    /// Written with `-`, not `+`.
    pub is_on: bool,
    /// The word that a letter such as `o` has taken.
    pub name: Option<&'a [u8]>,
}

impl Flag<'_> {
    /// As written, for a message.
    pub fn spelling(&self) -> [u8; 2] {
        [if self.is_on { b'-' } else { b'+' }, self.letter]
    }
}

/// Takes one group of letters off `words`, if they start with one. Each letter
/// that is in `naming` takes a further word.
pub fn take_flags<'a, W: AsRef<[u8]>>(
    words: &mut &'a [W],
    naming: &[u8],
) -> Option<Vec<Flag<'a>>> {
    let (sign, letters) = match words.first()?.as_ref() {
        b"-" | b"--" => return None,
        [sign @ (b'-' | b'+'), letters @ ..] => (*sign, letters),
        _ => return None,
    };
    words.split_off_first();
    let flags = letters.iter().map(|&letter| {
        let has_name = naming.contains(&letter)
            && !matches!(
                words.first().map(W::as_ref),
                None | Some([] | [b'-' | b'+', ..])
            );
        let name = if has_name {
            words.split_off_first().map(W::as_ref)
        } else {
            None
        };
        Flag {
            letter,
            is_on: sign == b'-',
            name,
        }
    });
    Some(flags.collect())
}
