//! `==` on strings: `*` is any run, `?` one character, and case is ignored.

use rustc_hash::FxHashMap;

pub fn matches(text: &str, mask: &str) -> bool {
    let (text, mask) = (folded(text), folded(mask));
    let mut pieces = mask.split(|&character| character == '*');
    let first = pieces.next().unwrap_or_default();
    let Some(last) = pieces.next_back() else {
        return fits(&text, first);
    };
    let Some(spare) = text.len().checked_sub(first.len() + last.len()) else {
        return false;
    };
    let (start, rest) = text.split_at(first.len());
    let (middle, end) = rest.split_at(spare);
    // The earliest place for each piece leaves most room for the others.
    fits(start, first)
        && fits(end, last)
        && pieces.try_fold(middle, after_first).is_some()
}

/// One character for each, so that `?` counts what a reader would.
fn folded(text: &str) -> Vec<char> {
    let lower = |c: char| c.to_lowercase().next().unwrap_or(c);
    text.chars().map(lower).collect()
}

fn fits(text: &[char], piece: &[char]) -> bool {
    text.len() == piece.len()
        && text
            .iter()
            .zip(piece)
            .all(|(found, &c)| c == '?' || c == *found)
}

/// What follows the first stretch of `text` that `piece` fits.
///
/// This is the shift-and search, which tries 64 places in one step: trying
/// them one by one could take minutes on the longest strings.
fn after_first<'a>(text: &'a [char], piece: &[char]) -> Option<&'a [char]> {
    let Some(last) = piece.len().checked_sub(1) else {
        return Some(text);
    };
    let mut wildcards = vec![0u64; last / 64 + 1];
    // For each character: the words in which the piece has it, and where.
    let mut places: FxHashMap<char, Vec<(usize, u64)>> = FxHashMap::default();
    for (index, &character) in piece.iter().enumerate() {
        let (word, bit) = (index / 64, 1 << (index % 64));
        if character == '?' {
            wildcards[word] |= bit;
            continue;
        }
        let words = places.entry(character).or_default();
        match words.last_mut() {
            Some((known, bits)) if *known == word => *bits |= bit,
            _ => words.push((word, bit)),
        }
    }
    // Bit n says that the piece's first n + 1 characters fit those just read.
    let mut fitting = vec![0u64; wildcards.len()];
    let mut allowed = wildcards.clone();
    for (index, character) in text.iter().enumerate() {
        allowed.copy_from_slice(&wildcards);
        for &(word, bits) in places.get(character).into_iter().flatten() {
            allowed[word] |= bits;
        }
        let mut carry = 1;
        for (bits, allowed) in fitting.iter_mut().zip(&allowed) {
            (*bits, carry) = ((*bits << 1 | carry) & allowed, *bits >> 63);
        }
        if fitting[last / 64] >> (last % 64) & 1 == 1 {
            return Some(&text[index + 1..]);
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::matches;

    fn by_definition(text: &[u8], mask: &[u8]) -> bool {
        match (text, mask) {
            (_, []) => text.is_empty(),
            (_, [b'*', mask @ ..]) => {
                (0..=text.len()).any(|n| by_definition(&text[n..], mask))
            }
            ([found, text @ ..], [wanted, mask @ ..]) => {
                (*wanted == b'?' || found == wanted)
                    && by_definition(text, mask)
            }
            ([], _) => false,
        }
    }

    fn all_strings(alphabet: &str, longest: usize) -> Vec<String> {
        let mut all = vec![String::new()];
        if longest > 0 {
            for rest in all_strings(alphabet, longest - 1) {
                all.extend(alphabet.chars().map(|c| format!("{c}{rest}")));
            }
        }
        all
    }

    #[test]
    fn every_short_mask_means_what_its_definition_says() {
        let texts = all_strings("ab", 4);
        for mask in all_strings("ab*?", 5) {
            for text in &texts {
                let expected = by_definition(text.as_bytes(), mask.as_bytes());
                assert_eq!(matches(text, &mask), expected, "{text} == {mask}");
            }
        }
    }

    #[test]
    fn a_piece_may_be_longer_than_a_machine_word() {
        let mask = format!("*{}Я*", "a?".repeat(70));
        assert!(matches(&format!("{}я!", "A".repeat(140)), &mask));
        assert!(!matches(&format!("b{}я!", "A".repeat(139)), &mask));
    }
}
