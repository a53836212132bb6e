//! What a game remembers: variables, items, and where the player has been.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::dialect::Dialect;
use super::error::Problem;
use super::special::{self, Special, Style};
use super::text::{Name, squeeze};
use super::value::{DECIMALS, Value, format_number};

/// A double has no more digits than this.
const MOST_DECIMALS: usize = 17;

pub struct Item {
    /// As it was spelled when it was acquired.
    pub spelling: String,
    pub count: f64,
    rank: u64,
}

#[derive(Default)]
pub struct World {
    pub dialect: Dialect,
    /// In the form of a name's key.
    labels: FxHashSet<String>,
    variables: FxHashMap<String, Value>,
    items: FxHashMap<String, Item>,
    acquisitions: u64,
    current_location: Rc<str>,
    previous_location: Rc<str>,
}

impl World {
    /// `labels` are the quest's, in order.
    pub fn new<'l>(
        dialect: Dialect,
        labels: impl IntoIterator<Item = &'l str>,
    ) -> Self {
        let mut labels = labels.into_iter().peekable();
        let first: Rc<str> = labels.peek().copied().unwrap_or_default().into();
        Self {
            dialect,
            labels: labels.map(key_of).collect(),
            current_location: first.clone(),
            previous_location: first,
            ..Self::default()
        }
    }

    pub fn value_of(&self, name: &Name) -> Result<Value, Problem> {
        if let Some(value) = self.variables.get(&name.key) {
            return Ok(value.clone());
        }
        match (Special::of(name), self.items.get(&name.key)) {
            (Some(Special::Fraction), _) => Value::number(fastrand::f64()),
            (Some(Special::Die(sides)), _) => {
                Value::number((fastrand::f64() * sides).trunc() + 1.0)
            }
            (Some(Special::CurrentLocation), _) => {
                Value::string(&self.current_location)
            }
            (Some(Special::PreviousLocation), _) => {
                Value::string(&self.previous_location)
            }
            (Some(Special::Count(item)), _) => {
                Value::number(self.count_of(&item))
            }
            (Some(Special::Color(default)), _) => Value::number(default.into()),
            (_, Some(item)) => Value::number(item.count),
            (Some(Special::Number(default)), _) => Value::number(default),
            (Some(Special::String(default)), _) => Value::string(default),
            (Some(Special::Time), _) => {
                Value::number(special::seconds_since_midnight())
            }
            (None, None) if self.labels.contains(&name.key) => {
                let count = self.variables.get(&format!("count_{}", name.key));
                Value::number(count.map_or(0.0, Value::as_number))
            }
            (None, None) => Value::number(0.0),
        }
    }

    pub fn assign(&mut self, name: Name, value: Value) {
        match (Special::of(&name), &value) {
            (Some(Special::Fraction | Special::Die(_)), _)
            | (Some(Special::Color(_)), Value::String(..)) => {}
            (Some(Special::CurrentLocation), _) => {
                self.current_location = self.text_of(&value)
            }
            (Some(Special::PreviousLocation), _) => {
                self.previous_location = self.text_of(&value)
            }
            (Some(Special::Count(item)), _) => {
                self.set_count(item, value.as_number())
            }
            _ => drop(self.variables.insert(name.key, value)),
        }
    }

    /// Whether the variable is set, and neither 0 nor empty.
    pub fn is_on(&self, variable: &str) -> bool {
        self.variables
            .get(&key_of(variable))
            .is_some_and(Value::is_true)
    }

    /// With as many decimals as `fp_prec` allows.
    pub fn format(&self, number: f64) -> String {
        let wanted = self.variables.get("fp_prec").map(Value::as_number);
        let decimals = wanted.map_or(DECIMALS, |count| count as usize);
        format_number(number, decimals.min(MOST_DECIMALS))
    }

    pub fn text_of(&self, value: &Value) -> Rc<str> {
        match value {
            Value::String(text, _) => text.clone(),
            Value::Number(number) => self.format(*number).into(),
        }
    }

    /// Sets `token1`, `token2`… to the pieces of `value`, and `tokens_num`.
    pub fn cut_into_tokens(&mut self, value: &Value) -> Result<(), Problem> {
        let text = self.text_of(value);
        let delimiters =
            self.value_of(&Name::new("tokens_delim".to_owned()))?;
        let pieces: Vec<_> = match &*self.text_of(&delimiters) {
            "char" => text.split("").collect(),
            delimiters => {
                let delimiters: FxHashSet<char> = delimiters.chars().collect();
                text.split(|c| delimiters.contains(&c)).collect()
            }
        };
        let mut count = 0u32;
        for piece in pieces.into_iter().filter(|piece| !piece.is_empty()) {
            count += 1;
            self.variables
                .insert(format!("token{count}"), Value::string(piece)?);
        }
        self.variables
            .insert("tokens_num".to_owned(), Value::Number(count.into()));
        Ok(())
    }

    pub fn holds_string(&self, name: &Name) -> bool {
        matches!(self.variables.get(&name.key), Some(Value::String(..)))
    }

    pub fn unset_variables(&mut self) {
        self.variables.clear();
    }

    pub fn count_of(&self, item: &Name) -> f64 {
        self.items.get(&item.key).map_or(0.0, |item| item.count)
    }

    pub fn set_count(&mut self, name: Name, count: f64) {
        if count <= 0.0 {
            self.items.remove(&name.key);
            return;
        }
        self.acquisitions += 1;
        let new = Item {
            spelling: name.spelling,
            count,
            rank: self.acquisitions,
        };
        self.items.entry(name.key).or_insert(new).count = count;
    }

    pub fn remove_items(&mut self) {
        self.items.clear();
    }

    /// In the order in which they were acquired.
    pub fn items(&self) -> Vec<&Item> {
        let mut items: Vec<_> = self.items.values().collect();
        items.sort_unstable_by_key(|item| item.rank);
        items
    }

    /// Raises `count_LABEL`.
    pub fn count_visit(&mut self, label: &str) {
        let mut key = key_of(label);
        key.insert_str(0, "count_");
        let count = self.variables.entry(key).or_insert(Value::Number(0.0));
        *count = Value::Number(count.as_number() + 1.0);
    }

    /// Notes that a button has led to `label`.
    pub fn move_to(&mut self, label: &str) {
        self.previous_location =
            std::mem::replace(&mut self.current_location, label.into());
    }

    pub fn common_label(&self) -> String {
        match self.variables.get("common") {
            Some(&Value::Number(number)) if number != 0.0 => {
                format!("common_{}", format_number(number, DECIMALS))
            }
            _ => "common".to_owned(),
        }
    }

    /// The DOS attribute byte.
    pub fn color(&self, style: Style) -> u8 {
        let (variable, default) = style.variable_and_default();
        match self.variables.get(variable).map(Value::as_number) {
            None => default,
            Some(color @ 0.0..=255.0) => color as u8,
            Some(_) => 128,
        }
    }
}

/// The key of the variable that is named as `text` is.
fn key_of(text: &str) -> String {
    squeeze(text).to_lowercase()
}
