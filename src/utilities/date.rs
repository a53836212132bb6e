//! `date [-u] +FORMAT`, for the present time.

use super::call::{Call, Status, require};
use super::environment::Locale;
use super::options::Options;
use crate::sys::time;
use crate::text::append;

/// The conversions that are the same in every locale.
const NUMERIC: &[u8] = b"CdDeFgGHIjklmMRSTuUVwWyYzZ";
const NAMES: &[u8] = b"aAbBhp";

pub fn date(call: &mut Call) -> Option<Status> {
    let options = Options::parse(call.arguments, "u")?;
    let [[b'+', template @ ..]] = options.operands[..] else {
        return None;
    };
    require(call.is_text(template) && template.len() <= 256)?;
    let zone = match options.has(b'u') {
        true => Some(&b"UTC0"[..]),
        false => call.environment.zone,
    };
    let has_english_names = call.environment.time_locale <= Locale::Plain;
    let now = time::since_epoch();
    let seconds = i64::try_from(now.as_secs()).ok()?;
    let mut bytes = template.iter();
    let mut vetted = Vec::new();
    while let Some(&byte) = bytes.next() {
        if byte != b'%' {
            vetted.push(byte);
            continue;
        }
        match *bytes.next()? {
            b's' => append!(&mut vetted, seconds),
            b'-' => {
                let letter = bytes.next().filter(|it| b"dHIjmMS".contains(it));
                vetted.extend([b'%', b'-', *letter?]);
            }
            b'N' => append!(&mut vetted, format!("{:09}", now.subsec_nanos())),
            letter
                if NUMERIC.contains(&letter)
                    || b"%nt".contains(&letter)
                    || has_english_names && NAMES.contains(&letter) =>
            {
                vetted.extend([b'%', letter])
            }
            _ => return None,
        }
    }
    let text = time::format_in_c_locale(&vetted, seconds, zone);
    // An empty result may stand for one that is too long.
    require(!text.is_empty())?;
    call.print_line(&text);
    Some(0)
}
