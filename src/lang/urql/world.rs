//! What a game remembers: variables, items, and where the player has been.

use rustc_hash::FxHashMap;

use super::error::Problem;
use super::text::{Name, is_digits, squeeze};
use super::value::{Value, format_number};

#[derive(Clone, Copy)]
pub enum Style {
    Text,
    Button,
}

impl Style {
    fn variable_and_default(self) -> (&'static str, u8) {
        match self {
            Self::Text => ("style_dos_textcolor", 7),
            Self::Button => ("style_dos_buttoncolor", 15),
        }
    }
}

/// What a name stands for.
enum Meaning {
    Ordinary,
    /// `rnd`
    Fraction,
    /// `rndN`
    Die(f64),
    CurrentLocation,
    PreviousLocation,
    /// `inv_ITEM`
    Count(Name),
    /// With its value until it is set.
    Color(u8),
}

impl Meaning {
    fn of(name: &Name) -> Self {
        let key = name.key.as_str();
        if let Some(sides) = key.strip_prefix("rnd")
            && is_digits(sides)
            && let Ok(sides @ 1.0..) = sides.parse()
        {
            return Self::Die(sides);
        }
        if key
            .strip_prefix("inv_")
            .is_some_and(|item| !item.is_empty())
            && let Some((_, item)) = name.spelling.split_once('_')
        {
            return Self::Count(Name::new(item.trim_start().to_owned()));
        }
        let styles =
            [Style::Text, Style::Button].map(Style::variable_and_default);
        match (key, styles.iter().find(|style| style.0 == key)) {
            (_, Some(&(_, default))) => Self::Color(default),
            ("rnd", _) => Self::Fraction,
            ("current_loc", _) => Self::CurrentLocation,
            ("previous_loc", _) => Self::PreviousLocation,
            _ => Self::Ordinary,
        }
    }
}

pub struct Item {
    /// As it was spelled when it was acquired.
    pub spelling: String,
    pub count: f64,
    rank: u64,
}

#[derive(Default)]
pub struct World {
    variables: FxHashMap<String, Value>,
    items: FxHashMap<String, Item>,
    acquisitions: u64,
    current_location: String,
    previous_location: String,
}

impl World {
    pub fn value_of(&self, name: &Name) -> Result<Value, Problem> {
        if let Some(value) = self.variables.get(&name.key) {
            return Ok(value.clone());
        }
        match Meaning::of(name) {
            Meaning::Ordinary => Value::number(self.count_of(name)),
            Meaning::Fraction => Value::number(fastrand::f64()),
            Meaning::Die(sides) => {
                Value::number((fastrand::f64() * sides).trunc() + 1.0)
            }
            Meaning::CurrentLocation => Value::string(&self.current_location),
            Meaning::PreviousLocation => Value::string(&self.previous_location),
            Meaning::Count(item) => Value::number(self.count_of(&item)),
            Meaning::Color(default) => Value::number(default.into()),
        }
    }

    pub fn assign(&mut self, name: Name, value: Value) {
        match (Meaning::of(&name), &value) {
            (Meaning::Ordinary, _) | (Meaning::Color(_), Value::Number(_)) => {
                self.variables.insert(name.key, value);
            }
            (Meaning::Count(item), _) => {
                self.set_count(item, value.as_number())
            }
            _ => {}
        }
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
        let key = ["count_", &squeeze(label).to_lowercase()].concat();
        let count = self.variables.entry(key).or_insert(Value::Number(0.0));
        *count = Value::Number(count.as_number() + 1.0);
    }

    /// Notes that a button has led to `label`.
    pub fn move_to(&mut self, label: &str) {
        self.previous_location =
            std::mem::replace(&mut self.current_location, label.to_owned());
    }

    pub fn common_label(&self) -> String {
        match self.variables.get("common") {
            Some(&Value::Number(number)) if number != 0.0 => {
                format!("common_{}", format_number(number))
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
