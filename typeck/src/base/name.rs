//! Interned identifiers.

use std::cell::Cell;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::{Mutex, PoisonError};

use hindsight_syntax::SyntaxKind;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// An identifier that is copied, compared and hashed as one word.
#[derive(Clone, Copy)]
pub(crate) struct Name(&'static &'static str);

static ALL: Mutex<FxHashMap<&'static str, Name>> =
    Mutex::new(FxHashMap::with_hasher(FxBuildHasher));

const RECENT_NAMES: usize = 4096;

thread_local! {
    /// The name that this thread last looked up with each hash, so that most look-ups take no lock.
    static RECENT: [Cell<Option<Name>>; RECENT_NAMES] = const { [const { Cell::new(None) }; _] };
}

impl Name {
    pub(crate) fn new(text: &str) -> Self {
        RECENT.with(|recent| {
            let slot = &recent[FxBuildHasher.hash_one(text) as usize % RECENT_NAMES];
            let name =
                slot.get().filter(|it| it.as_str() == text).unwrap_or_else(|| Self::intern(text));
            slot.set(Some(name));
            name
        })
    }

    #[cold]
    fn intern(text: &str) -> Self {
        let mut all = ALL.lock().unwrap_or_else(PoisonError::into_inner);
        all.get(text).copied().unwrap_or_else(|| {
            let name = Self(Box::leak(Box::new(&*Box::leak(text.into()))));
            all.insert(name.as_str(), name);
            name
        })
    }

    pub(crate) fn as_str(self) -> &'static str {
        self.0
    }

    /// Its first byte, in lower case.
    pub(crate) fn initial(self) -> u8 {
        self.as_str().bytes().next().unwrap_or_default().to_ascii_lowercase()
    }

    /// Whether the name needs parentheses to stand alone, as `+` and `mod` do.
    pub(crate) fn is_operator(self) -> bool {
        let text = self.as_str();
        !text.starts_with(|c: char| c.is_alphabetic() || matches!(c, '_' | '(' | '['))
            || text.starts_with(char::is_lowercase)
                && text.ends_with(|c| "$&*+-/<=>@^|!%:?".contains(c))
            || matches!(text, "mod" | "land" | "lor" | "lxor" | "lsl" | "lsr" | "asr" | "or")
    }

    /// The name as a `val` would declare it: `x`, or `( + )` for an operator.
    pub(crate) fn standalone(self) -> String {
        match self.as_str() {
            "::" => "(::)".into(),
            text if self.is_operator() => format!("( {text} )"),
            text if SyntaxKind::is_keyword_text(text) && !matches!(text, "true" | "false") => {
                format!("\\#{text}")
            }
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

/// The kinds of name. A value and a type can have the same name without clashing.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, strum::Display)]
#[strum(serialize_all = "lowercase")]
pub(crate) enum Namespace {
    Value,
    Constructor,
    /// Exceptions are constructors too. This finds one that a variant's constructor hides.
    Exception,
    Field,
    Type,
    Module,
    #[strum(to_string = "module type")]
    ModuleType,
    /// Classes and class types. Each also declares a type of the same name.
    Class,
    /// Instance variables are values too. This finds one that a parameter hides.
    #[strum(to_string = "instance variable")]
    InstanceVariable,
    /// Every name that appears in a definition with a syntax error. That definition may be meant to
    /// define the name, so a later use is not reported as unbound.
    MaybeDefined,
}
