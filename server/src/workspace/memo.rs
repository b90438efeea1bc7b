//! A cache that is filled through a shared reference.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

/// Past this it starts again, since some keys are names that the user types.
const MAX_KEYS: usize = 10_000;

pub(super) struct Memo<T>(RefCell<FxHashMap<Box<str>, Rc<T>>>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(RefCell::default())
    }
}

impl<T> Memo<T> {
    /// The value for `key`, made on the first call. `make` may use this cache for other keys.
    pub(super) fn get(&self, key: &str, make: impl FnOnce() -> T) -> Rc<T> {
        if let Some(known) = self.0.borrow().get(key) {
            return known.clone();
        }
        let value = Rc::new(make());
        let mut known = self.0.borrow_mut();
        if known.len() >= MAX_KEYS {
            known.clear();
        }
        known.insert(key.into(), value.clone());
        value
    }
}
