//! The items that the player holds, and the actions that they offer.

use rustc_hash::FxHashMap;

use super::labels::{Label, Labels};
use crate::lang::urql::text::squeeze;
use crate::lang::urql::world::World;

pub struct Action<'a> {
    pub verb: String,
    pub label: Label<'a>,
    /// An index into the items, or `None` for `use_inv`.
    item: Option<usize>,
}

/// In the order of their numbers: those of `use_inv`, then item by item.
pub fn actions<'a>(labels: &Labels<'a>, world: &World) -> Vec<Action<'a>> {
    let mut owners = FxHashMap::from_iter([("inv".to_owned(), None)]);
    for (index, item) in world.items().iter().enumerate() {
        owners.insert(item.spelling.to_lowercase(), Some(index));
    }
    let action_of = |&label: &Label<'a>| {
        let (prefix, rest) = label.name.split_once('_')?;
        if !prefix.eq_ignore_ascii_case("use")
            || world.is_on(&format!("hide_{}", label.name))
        {
            return None;
        }
        // An item's name may have a `_` too, so the longest one is tried first.
        let cuts = rest
            .rmatch_indices('_')
            .map(|(at, _)| (&rest[..at], &rest[at + 1..]));
        std::iter::once((rest, "look"))
            .chain(cuts)
            .find_map(|(item, verb)| {
                Some(Action {
                    item: *owners.get(&squeeze(item).to_lowercase())?,
                    verb: verb.replace('_', " "),
                    label,
                })
            })
    };
    let mut actions: Vec<_> =
        labels.in_order().iter().filter_map(action_of).collect();
    actions.sort_by_key(|action| action.item);
    actions
}

/// What `i` shows.
pub fn listing(actions: &[Action], world: &World) -> String {
    let items = world.items();
    let mut text =
        String::from(if items.is_empty() { "(empty)\n" } else { "" });
    let mut actions = (1..).zip(actions).peekable();
    for index in std::iter::once(None).chain((0..items.len()).map(Some)) {
        if let Some(item) = index.map(|index| items[index]) {
            text +=
                &format!("{}: {}\n", item.spelling, world.format(item.count));
        }
        while let Some((number, action)) =
            actions.next_if(|it| it.1.item == index)
        {
            text += &format!("  [u{number}] {}\n", action.verb);
        }
    }
    text
}
