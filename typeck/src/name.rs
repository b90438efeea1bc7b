//! Interned identifiers.

use std::cell::RefCell;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use rustc_hash::FxHashMap;

/// An identifier that is copied, compared and hashed as one word. Each thread has its own table,
/// so a name stays on the thread that made it.
#[derive(Clone, Copy)]
pub(crate) struct Name(&'static &'static str, PhantomData<*const ()>);

thread_local! {
    static NAMES: RefCell<FxHashMap<&'static str, Name>> = RefCell::default();
}

impl Name {
    pub(crate) fn new(text: &str) -> Self {
        NAMES.with_borrow_mut(|names| {
            names.get(text).copied().unwrap_or_else(|| {
                let text: &'static str = Box::leak(text.into());
                let name = Self(Box::leak(Box::new(text)), PhantomData);
                names.insert(text, name);
                name
            })
        })
    }

    pub(crate) fn as_str(self) -> &'static str {
        self.0
    }

    /// Whether the name needs parentheses to stand alone, as `+` and `mod` do.
    pub(crate) fn is_operator(self) -> bool {
        let text = self.as_str();
        !text.starts_with(|c: char| c.is_alphabetic() || matches!(c, '_' | '(' | '['))
            || matches!(text, "mod" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr" | "or")
    }

    /// The name as it is declared.
    pub(crate) fn standalone(self) -> String {
        match self.as_str() {
            "::" => "(::)".into(),
            text if self.is_operator() => format!("( {text} )"),
            text => text.into(),
        }
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
