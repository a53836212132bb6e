//! The last compiled form of one pattern in a script.

use std::cell::RefCell;
use std::rc::Rc;

use super::{Options, Pattern};
use crate::sys::locale;

#[derive(Debug)]
struct Entry {
    text: Vec<u8>,
    options: Options,
    locale: u32,
    pattern: Rc<Pattern>,
}

#[derive(Debug, Default)]
pub struct PatternCache(RefCell<Option<Box<Entry>>>);

impl PatternCache {
    /// The pattern last compiled here, for a caller whose text never changes.
    #[inline]
    pub fn last(&self, options: Options) -> Option<Rc<Pattern>> {
        let entry = self.0.borrow();
        let entry = entry.as_ref()?;
        (entry.options == options && entry.locale == locale::generation())
            .then(|| entry.pattern.clone())
    }

    pub fn compile(&self, text: &[u8], options: Options) -> Rc<Pattern> {
        let is_same = self
            .0
            .borrow()
            .as_ref()
            .is_some_and(|entry| entry.text == text);
        self.last(options).filter(|_| is_same).unwrap_or_else(|| {
            let pattern = Rc::new(Pattern::new(text, options));
            let entry = Entry {
                text: text.to_vec(),
                options,
                locale: locale::generation(),
                pattern: pattern.clone(),
            };
            self.0.replace(Some(Box::new(entry)));
            pattern
        })
    }
}
