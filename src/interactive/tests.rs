//! No run of keys may end the shell, so these try many.

use std::rc::Rc;

use super::complete::{context::Context, quoting};
use super::highlight;
use super::history_view::HistoryView;
use super::keyboard::Keyboard;
use super::screen::{Prompt, Renderer, Row};
use super::search_list;
use super::view::View;
use super::vocabulary::Vocabulary;
use crate::builtins::bind;
use crate::env::Env;
use crate::exec::{Runtime, Shell};
use crate::keymap::EditorMemory;
use crate::keymap::Keymap;
use crate::syntax::Name;
use crate::sys::terminal::Size;
use crate::text::units::unquote;

fn random_text(random: &mut fastrand::Rng, length: usize) -> Vec<u8> {
    let pieces =
        "ab|é|日|\u{301}| | |\n|'|\"|\\|$(|${|`|)|/|=|<<|!|!!|:s|:|^|-|*|2";
    let pieces: Vec<_> = pieces.split('|').collect();
    let piece = |_| match random.u8(..8) {
        0 => vec![random.u8(128..)],
        _ => pieces[random.usize(..pieces.len())].into(),
    };
    (0..length).flat_map(piece).collect()
}

#[test]
fn random_keys_leave_a_line_that_can_be_drawn() {
    let (env, rt) = (&mut Env::new(b"shell"), &mut Runtime::default());
    env.store(&Name::new("INPUTRC"), "/dev/null");
    let mut shell = Shell { env, rt };
    let (keys, random) =
        (bind::keys(&mut shell), &mut fastrand::Rng::with_seed(1));
    for _ in 0..20 {
        shell
            .rt
            .history
            .remember(shell.env, &random_text(random, 8));
    }
    let (vocabulary, size) = (
        Vocabulary::of(&shell),
        Size {
            columns: 9,
            rows: 5,
        },
    );
    for keymap in
        [Keymap::Emacs, Keymap::ViInsert, Keymap::ViCommand].repeat(150)
    {
        let bound: Vec<_> = keys.map(keymap).keys().collect();
        let past =
            HistoryView::new(&shell.rt.history, Rc::default(), Rc::default());
        let mut keyboard = Keyboard::new(
            Rc::clone(&keys),
            keymap,
            past,
            EditorMemory::default(),
            &random_text(random, 9),
        );
        for _ in 0..60 {
            match random.u8(..8) {
                0 | 1 => keyboard.press(&random_text(random, 1)),
                2 => keyboard.press(if keymap == Keymap::Emacs {
                    b"\x05"
                } else {
                    b"\x1b"
                }),
                _ => keyboard.press(bound[random.usize(..bound.len())]),
            }
            while keyboard.advance(random.bool()).is_some() {}
            assert!(keyboard.line.point <= keyboard.line.text.len());
            let view = View {
                prompt: &Prompt::new(b"% "),
                continuation: &Prompt::new(b"> "),
                line: &keyboard.line,
                styles: &highlight::styles(&vocabulary, &keyboard.line.text),
                hint: (b"", ""),
            };
            let list = keyboard.search.as_ref().map(|search| {
                search_list::rows(search, &keyboard.past, size.columns, 3, true)
            });
            assert!(
                keyboard
                    .selection()
                    .is_none_or(|it| it.end <= view.styles.len())
            );
            let frame = view.live(
                size,
                Row::default(),
                list.unwrap_or_default(),
                &mut 0,
            );
            assert!(frame.height() <= size.rows);
            let sent = Renderer::default().draw(frame);
            assert!(str::from_utf8(&sent).is_ok());
        }
    }
}

#[test]
fn any_text_has_a_word_at_the_cursor_and_can_be_expanded() {
    let mut history = crate::history::History::default();
    let (mut env, random) =
        (Env::new(b"shell"), &mut fastrand::Rng::with_seed(2));
    for _ in 0..5000 {
        let text = random_text(random, 10);
        let point = random.usize(..=text.len());
        let context = Context::new(&text, point, b" =:@".into());
        let command = context.command();
        assert!(command.index < command.words.len());
        assert!(text[..point].ends_with(context.typed()));
        assert!(!quoting::like_typed(b"a", context.typed(), false).is_empty());
        let _ = history.expand(&env, b"", &text);
        history.remember(&mut env, &text);
    }
}

#[test]
fn a_completed_name_reads_back_as_itself() {
    let random = &mut fastrand::Rng::with_seed(3);
    for quote in ["", "'", "\""].repeat(500) {
        let mut name = random_text(random, 6);
        name.retain(|&byte| byte != b'\n');
        let written = quoting::like_typed(&name, quote.as_bytes(), false);
        assert_eq!(unquote(&[&written, quote.as_bytes()].concat()), name);
    }
}
