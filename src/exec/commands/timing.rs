//! `time` and `$TIMEFORMAT`.

use std::time::{Duration, Instant};

use crate::env::Outcome;
use crate::exec::Shell;
use crate::syntax::ast::Timing;
use crate::sys::time::{CpuTime, format_duration};
use crate::sys::{fd, locale};
use crate::text::{self, join};

struct Spent {
    real: Duration,
    user: Duration,
    system: Duration,
}

impl Spent {
    /// Fails with the character that is no conversion.
    fn format(&self, mut template: &[u8]) -> Result<Vec<u8>, u8> {
        let mut out = Vec::new();
        while let Some((plain, mut rest)) =
            text::split_once(template, b'%').filter(|split| !split.1.is_empty())
        {
            out.extend_from_slice(plain);
            let mut take = |wanted: fn(&u8) -> bool| {
                rest.first()
                    .is_some_and(wanted)
                    .then(|| rest.split_off_first().copied())
                    .flatten()
            };
            let decimals = take(u8::is_ascii_digit)
                .map_or(3, |digit| u32::from(digit - b'0').min(6));
            let has_minutes = take(|&byte| byte == b'l').is_some();
            let shown =
                |duration| format_duration(duration, decimals, has_minutes);
            let busy = (self.user + self.system).as_secs_f64();
            let piece = match take(|_| true).unwrap_or(b' ') {
                b'%' => "%".to_owned(),
                b'R' | b'E' => shown(self.real),
                b'U' => shown(self.user),
                b'S' => shown(self.system),
                b'P' => format!(
                    "{:.2}",
                    100.0 * busy / self.real.as_secs_f64().max(1e-6)
                ),
                other => return Err(other),
            };
            out.extend(locale::with_decimal_point(&piece));
            template = rest;
        }
        Ok(join!(out, template, "\n"))
    }
}

/// User and system time, the children's included.
fn cpu_time() -> (Duration, Duration) {
    let (own, children) = (CpuTime::of_shell(), CpuTime::of_children());
    (own.user + children.user, own.system + children.system)
}

impl Shell<'_> {
    pub(super) fn timed(
        &mut self,
        timing: Timing,
        run: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        self.become_real()?;
        let (start, before) = (Instant::now(), cpu_time());
        let outcome = run(self);
        let after = cpu_time();
        let spent = Spent {
            real: start.elapsed(),
            user: after.0.saturating_sub(before.0),
            system: after.1.saturating_sub(before.1),
        };
        let template = match timing {
            Timing::Portable => join!("real %2R\nuser %2U\nsys %2S"),
            Timing::Default => self
                .env
                .text_of("TIMEFORMAT")
                .unwrap_or(join!("\nreal\t%3lR\nuser\t%3lU\nsys\t%3lS")),
        };
        match spent.format(&template) {
            _ if template.is_empty() => {}
            Ok(report) => drop(fd::write_all(fd::STDERR, &report)),
            Err(character) => self.env.report(&join!(
                "TIMEFORMAT: `",
                character,
                "': invalid format character"
            )),
        }
        outcome
    }
}
