//! `echo`.

use crate::env::{Field, Opt, Outcome};
use crate::exec::Shell;
use crate::text::escape::{self, Dialect};

pub fn echo(shell: &mut Shell, mut arguments: &[Field]) -> Outcome {
    let mut decodes = shell.env.is_on(Opt::XpgEcho);
    let has_options = !(decodes && shell.env.is_on(Opt::Posix));
    let mut ends_line = true;
    while let Some([b'-', letters @ ..]) = arguments.first().map(Vec::as_slice)
        && has_options
        && !letters.is_empty()
        && letters.iter().all(|letter| b"neE".contains(letter))
    {
        for letter in letters {
            match letter {
                b'n' => ends_line = false,
                _ => decodes = *letter == b'e',
            }
        }
        arguments = &arguments[1..];
    }
    let mut text = shell.env.pool.buffer();
    for (index, argument) in arguments.iter().enumerate() {
        if index > 0 {
            text.push(b' ');
        }
        if !decodes {
            text.extend_from_slice(argument);
        } else if escape::decode(argument, Dialect::Echo, &mut text).is_break()
        {
            ends_line = false;
            break;
        }
    }
    if ends_line {
        text.push(b'\n');
    }
    let outcome = shell.print(&text);
    shell.env.pool.recycle(text);
    outcome
}
