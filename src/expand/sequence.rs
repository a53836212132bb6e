//! The `{1..9..2}` and `{a..z}` of brace expansion.

pub(super) struct Sequence {
    first: i64,
    step: i128,
    pub count: u64,
    /// How wide numbers are padded with zeros; `None` for letters.
    width: Option<usize>,
}

impl Sequence {
    pub fn parse(text: &[u8]) -> Option<Self> {
        if text.contains(&b'{') {
            return None;
        }
        let mut bounds = str::from_utf8(text).ok()?.splitn(3, "..");
        let (from, to) = (bounds.next()?, bounds.next()?);
        let stride = bounds
            .next()
            .map_or(Some(1), |step| step.parse::<i64>().ok())?
            .unsigned_abs()
            .max(1);
        let (first, last, width): (i64, i64, _) =
            match (from.as_bytes(), to.as_bytes()) {
                (&[first], &[last])
                    if first.is_ascii_alphabetic()
                        && last.is_ascii_alphabetic() =>
                {
                    (first.into(), last.into(), None)
                }
                _ => {
                    let is_padded = |bound: &str| {
                        matches!(
                            bound.as_bytes(),
                            [b'0', _, ..] | [b'-', b'0', _, ..]
                        )
                    };
                    let width = if is_padded(from) || is_padded(to) {
                        from.len().max(to.len())
                    } else {
                        0
                    };
                    (from.parse().ok()?, to.parse().ok()?, Some(width))
                }
            };
        let step = if first <= last {
            i128::from(stride)
        } else {
            -i128::from(stride)
        };
        Some(Self {
            first,
            step,
            count: (first.abs_diff(last) / stride).saturating_add(1),
            width,
        })
    }

    pub fn word(&self, index: u64) -> Vec<u8> {
        let value =
            (i128::from(self.first) + self.step * i128::from(index)) as i64;
        let Some(width) = self.width else {
            // bash takes it for a quote, which leaves an empty word.
            return match value as u8 {
                b'\\' => b"''".to_vec(),
                letter => vec![letter],
            };
        };
        let mut word = crate::text::join!(value);
        let sign = usize::from(value < 0);
        word.splice(
            sign..sign,
            std::iter::repeat_n(b'0', width.saturating_sub(word.len())),
        );
        word
    }
}
