//! Assigning a whole array: `name=(…)`.

use super::sink::Purpose;
use super::{Expander, Location, Mode};
use crate::env::vars::{Attributes, Key, Scalar, Value};
use crate::env::{Fields, Result};
use crate::syntax::ast::ArrayElement;
use crate::syntax::{Name, print};
use crate::text::{append, join, number, quote};

struct ItemKey {
    /// Which of the values it belongs to.
    position: usize,
    text: Vec<u8>,
    mode: Mode,
}

/// The expanded inside of `(…)`.
#[derive(Default)]
pub struct ArrayItems {
    values: Fields,
    keys: Vec<ItemKey>,
    /// The message about an element that ends the assignment.
    fault: Option<Vec<u8>>,
}

impl From<Fields> for ArrayItems {
    fn from(values: Fields) -> Self {
        Self {
            values,
            keys: Vec::new(),
            fault: None,
        }
    }
}

impl ArrayItems {
    fn iter(&self) -> impl Iterator<Item = (Option<&ItemKey>, &[u8])> {
        let mut keys = self.keys.iter().peekable();
        self.values
            .iter()
            .enumerate()
            .map(move |(position, value)| {
                (keys.next_if(|key| key.position == position), &value[..])
            })
    }

    /// As source text, every piece quoted.
    pub fn text(&self) -> Vec<u8> {
        let mut text = join!("(");
        for (key, value) in self.iter() {
            if let Some(key) = key {
                append!(
                    &mut text,
                    "[",
                    quote::single(&key.text),
                    "]",
                    key.mode.operator()
                );
            }
            append!(&mut text, quote::single(value), " ");
        }
        text.pop_if(|last| *last == b' ');
        join!(text, ")")
    }
}

fn compact(text: &[u8]) -> Scalar {
    number::parse_canonical(text).map_or_else(|| text.into(), Scalar::Integer)
}

impl Expander<'_> {
    /// For an associative array no word is split or matched against files.
    pub fn array_items(
        &mut self,
        elements: &[ArrayElement],
        is_assoc: bool,
    ) -> Result<ArrayItems> {
        let mut items = ArrayItems::from(self.env.pool.fields());
        for element in elements {
            if let Some(key) = &element.key {
                let text = if is_assoc {
                    self.key_text(&key.parts)?
                } else {
                    self.text(&key.parts)?
                };
                if is_assoc && text.is_empty() {
                    items.fault = Some(join!(
                        print::array_element(element),
                        ": bad array subscript"
                    ));
                    break;
                }
                if element.value.has_braces
                    && !is_assoc
                    && self.brace_words(&element.value)?.is_some()
                {
                    // Brace expansion comes first, and leaves ordinary words.
                    let start = items.values.len();
                    self.word(&element.value, &mut items.values)?;
                    items.values[start..].iter_mut().for_each(|value| {
                        *value = join!(
                            "[",
                            text,
                            "]",
                            Mode::of(element.appends).operator(),
                            value
                        )
                    });
                    continue;
                }
                items.keys.push(ItemKey {
                    position: items.values.len(),
                    text,
                    mode: Mode::of(element.appends),
                });
            }
            if is_assoc || element.key.is_some() {
                let purpose = if is_assoc {
                    Purpose::Other
                } else {
                    Purpose::Element
                };
                self.append_text(
                    &element.value.parts,
                    purpose,
                    items.values.add(),
                )?;
                if is_assoc
                    && items.keys.is_empty()
                    && items.values.len() % 2 == 1
                    && items.values.last().is_some_and(Vec::is_empty)
                {
                    self.report_survivable(&join!(
                        print::array_element(element),
                        ": bad array subscript"
                    ))?;
                }
            } else {
                self.word(&element.value, &mut items.values)?;
            }
        }
        Ok(items)
    }

    /// Says whether the array could be written. `name` is no nameref.
    pub fn assign_array(
        &mut self,
        name: &Name,
        scope: Option<u32>,
        mut items: ArrayItems,
        mode: Mode,
    ) -> Result<bool> {
        if !self.check_writable(name, scope)? {
            return Ok(false);
        }
        if self
            .binding(name, scope)
            .is_some_and(|variable| variable.has(Attributes::NAMEREF))
        {
            self.drop_nameref(name, scope);
        }
        if mode == Mode::Append
            && scope.is_none()
            && self.env.running.subshell_depth > 0
            && !items.values.is_empty()
            && let Some(variable) =
                self.binding(name, scope).filter(|it| it.value.count() > 1)
        {
            // Element by element, so that the array need not be saved whole.
            let filled = match variable.value.is_assoc() {
                true => self.fill_assoc(name, scope, &items),
                false => self.fill_indexed(name, scope, &items),
            };
            self.env.pool.recycle_fields(items.values);
            return filled.map(|()| true);
        }
        let variable = self.binding_mut(name, scope);
        let is_assoc = variable.value.is_assoc();
        if mode == Mode::Replace {
            let old = variable.value.take_elements();
            // Here `[key]+=` adds to what the key had before the assignment.
            for key in items
                .keys
                .iter_mut()
                .filter(|key| is_assoc && key.mode == Mode::Append)
            {
                let before = old
                    .get(&Key::Text(key.text.clone()))
                    .map(|value| value.text().to_vec());
                items.values[key.position]
                    .splice(..0, before.unwrap_or_default());
                key.mode = Mode::Replace;
            }
        }
        variable.value.make_array(is_assoc);
        variable.attributes -= Attributes::UNASSIGNED;

        let converts = variable.has(Attributes::INTEGER | Attributes::CASES);
        match &mut variable.value {
            Value::Indexed(array)
                if !converts
                    && items.keys.is_empty()
                    && array
                        .end()
                        .checked_add(items.values.len() as i64)
                        .is_some() =>
            {
                items.values.iter().for_each(|value| {
                    *array.slot(array.end()) = compact(value)
                });
            }
            Value::Assoc(_) => self.fill_assoc(name, scope, &items)?,
            _ => self.fill_indexed(name, scope, &items)?,
        }
        self.env.pool.recycle_fields(items.values);
        self.env.react();
        Ok(true)
    }

    fn fill_indexed(
        &mut self,
        name: &Name,
        scope: Option<u32>,
        items: &ArrayItems,
    ) -> Result<()> {
        let value = self.binding(name, scope).map(|variable| &variable.value);
        let mut next = value.map_or(0, Value::end);
        if value.is_some_and(|value| value.get(&Key::Index(next)).is_some()) {
            next = next.wrapping_add(1);
        }
        for (key, value) in items.iter() {
            if let Some(key) = key {
                let refuse = |expander: &Self, problem: &str| {
                    expander.discard_command(&join!(
                        "[",
                        key.text,
                        "]",
                        key.mode.operator(),
                        value,
                        ": ",
                        problem
                    ))
                };
                let index = match &key.text[..] {
                    b"" => i64::MIN,
                    b"@" | b"*" => {
                        return Err(refuse(
                            self,
                            "cannot assign to non-numeric index",
                        ));
                    }
                    text => self
                        .in_subscript(|expander| expander.try_evaluate(text))?,
                };
                let Key::Index(index @ 0..) = self.index_key(name, index)
                else {
                    return Err(refuse(self, "bad array subscript"));
                };
                next = index;
            }
            if next < 0 {
                return Err(self.discard_command(&join!(
                    name,
                    "[",
                    next,
                    "]: bad array subscript"
                )));
            }
            let location = Location {
                name: name.clone(),
                key: Some(Key::Index(next)),
            };
            self.assign_at(
                &location,
                scope,
                compact(value),
                key.map_or(Mode::Replace, |key| key.mode),
            )?;
            next = next.wrapping_add(1);
        }
        Ok(())
    }

    /// Without a subscript on the first, the words are keys and values in turn.
    fn fill_assoc(
        &mut self,
        name: &Name,
        scope: Option<u32>,
        items: &ArrayItems,
    ) -> Result<()> {
        let at = |key: &[u8]| Location {
            name: name.clone(),
            key: Some(Key::Text(key.to_vec())),
        };
        if items.keys.first().is_none_or(|key| key.position > 0) {
            let whole = |(key, value): (Option<&ItemKey>, &[u8])| {
                key.map_or_else(
                    || value.to_vec(),
                    |key| join!("[", key.text, "]=", value),
                )
            };
            let mut words = items.iter().map(whole);
            while let Some(key) = words.next() {
                let value = words.next().unwrap_or_default();
                if !key.is_empty() {
                    self.assign_at(
                        &at(&key),
                        scope,
                        value.into(),
                        Mode::Replace,
                    )?;
                }
            }
            return self.end_of_items(items);
        }
        for (key, value) in items.iter() {
            match key {
                Some(key) => drop(self.assign_at(
                    &at(&key.text),
                    scope,
                    value.into(),
                    key.mode,
                )?),
                None => {
                    return Err(self.discard_command(&join!(
                        name,
                        ": ",
                        value,
                        ": must use subscript when assigning associative array"
                    )));
                }
            }
        }
        self.end_of_items(items)
    }

    fn end_of_items(&self, items: &ArrayItems) -> Result<()> {
        items
            .fault
            .as_ref()
            .map_or(Ok(()), |fault| Err(self.discard_command(fault)))
    }
}
