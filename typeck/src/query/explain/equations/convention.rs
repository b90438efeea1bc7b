//! Which names are variables. Each field has a convention for that, and the way that a problem is
//! written tells which field it is from.

use super::tokens::{self, Token, TokenKind};

#[derive(
    Debug,
    Clone,
    Copy,
    Default,
    PartialEq,
    Eq,
    strum::Display,
    strum::EnumString,
    strum::VariantNames,
    strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
pub enum Convention {
    /// Every name is a variable, except `int` and its like, and capitalised words such as `Foo`.
    #[default]
    Types,
    /// The names that start with a capital are variables.
    Prolog,
    /// `u` to `z`, with any digits or primes, are variables.
    Logic,
}

/// How to take the names of a problem. What is not given is told from the way that it is written.
#[derive(Debug, Clone, Copy, Default)]
#[non_exhaustive]
pub struct Names<'a> {
    pub convention: Option<Convention>,
    /// Just these names are variables. One that ends in `*` stands for all that start so.
    pub variables: Option<&'a [String]>,
}

impl<'a> Names<'a> {
    pub fn new(convention: Option<Convention>, variables: Option<&'a [String]>) -> Self {
        Self { convention, variables }
    }
}

impl Convention {
    /// [`Naming::is_variable`] as a regular expression, for a name that is no base type.
    pub(in crate::query::explain) fn variable_pattern(self) -> &'static str {
        match self {
            Self::Types => "^(?![A-Z][A-Za-z]{2})[^0-9]",
            Self::Prolog => "^[^a-z0-9]",
            Self::Logic => "^([^A-Za-z0-9]|[u-z][0-9']*$)",
        }
    }
}

/// How the names of a problem were taken.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Reading {
    pub convention: Convention,
    /// Whether the caller chose the variables. The convention then only decides what `[a]` is.
    pub is_chosen: bool,
    pub variables: Vec<String>,
    pub constants: Vec<String>,
    /// The variables under another plausible reading, if there is one.
    pub alternative: Option<Vec<String>>,
    /// A sentence for each other convention in which the problem has another result, with names
    /// between backticks.
    pub other_results: Vec<String>,
}

/// The names that are never variables, in any letter case.
pub(in crate::query::explain) const BASE_TYPES: [&str; 13] = [
    "int", "bool", "float", "char", "string", "unit", "nat", "real", "exn", "bytes", "integer",
    "double", "boolean",
];

pub(in crate::query::explain) const TYPE_CONSTRUCTORS: [&str; 14] = [
    "list", "option", "array", "ref", "tree", "maybe", "either", "io", "pair", "prod", "tuple",
    "fun", "arr", "arrow",
];

/// Whether `name` is a well-known type, and so the same one in any letter case.
pub(super) fn is_known_type(name: &str) -> bool {
    is_one_of(&BASE_TYPES, name) || is_one_of(&TYPE_CONSTRUCTORS, name)
}

/// Whether `name` looks like a type that takes arguments, as `list` and `Maybe` do.
pub(super) fn is_type_constructor(name: &str) -> bool {
    is_one_of(&TYPE_CONSTRUCTORS, name)
        || (is_capitalised_word(name) && !is_one_of(&BASE_TYPES, name))
}

/// Whether `name` is the `f` of `f x`.
pub(super) fn is_function_letter(name: &str) -> bool {
    is_letter_in('f'..='h', name)
}

/// Whether `name` is the `x` of `f x`, and not a type with a parameter, such as the `t` of `f t`.
pub(super) fn is_argument(name: &str) -> bool {
    is_number(name)
        || is_marked_as_variable(name)
        || is_one_of(&BASE_TYPES, name)
        || stem(name).len() == 1 && name != "t"
}

/// The conventions that are not ruled out.
pub(super) fn possible(source: &str, tokens: &[Token]) -> &'static [Convention] {
    match Signs::of(tokens) {
        _ if source.trim_start().starts_with("?-") => &[Convention::Prolog],
        signs if signs.is_surely_types() => &[Convention::Types],
        _ => <Convention as strum::VariantArray>::VARIANTS,
    }
}

pub(in crate::query::explain) struct Naming {
    pub(super) convention: Convention,
    chosen: Option<Vec<String>>,
}

impl Naming {
    pub(in crate::query::explain) fn new(
        convention: Convention,
        chosen: Option<&[String]>,
    ) -> Self {
        Self {
            convention,
            chosen: chosen.map(|names| names.iter().map(|it| tokens::key(it.trim())).collect()),
        }
    }

    pub(super) fn of(source: &str, tokens: &[Token], names: Names) -> Self {
        let convention = names.convention.unwrap_or_else(|| match possible(source, tokens) {
            &[only] => only,
            _ => Signs::of(tokens).likeliest_convention(),
        });
        Self::new(convention, names.variables)
    }

    pub(super) fn is_variable(&self, name: &str) -> bool {
        let is_named = |pattern: &String| {
            pattern.strip_suffix('*').map_or(pattern == name, |start| name.starts_with(start))
        };
        match (&self.chosen, self.convention) {
            (Some(chosen), _) => chosen.iter().any(is_named),
            _ if is_one_of(&BASE_TYPES, name) || is_number(name) => false,
            _ if is_marked_as_variable(name) => true,
            (_, Convention::Types) => !is_capitalised_word(name),
            (_, Convention::Prolog) => is_capital(name),
            (_, Convention::Logic) => is_letter_in('u'..='z', name),
        }
    }

    pub(super) fn reading(&self, variables: &[String], constants: &[String]) -> Reading {
        let alternative = self.alternative(variables, constants);
        Reading {
            convention: self.convention,
            is_chosen: self.chosen.is_some(),
            variables: variables.to_vec(),
            constants: constants.to_vec(),
            alternative: alternative.filter(|it| !it.is_empty() && it != variables),
            other_results: Vec::new(),
        }
    }

    /// A constant that is one letter may have been meant as a variable, and a variable that is a
    /// whole word as a constant.
    fn alternative(&self, variables: &[String], constants: &[String]) -> Option<Vec<String>> {
        let is_letter = |name: &&String| stem(&tokens::key(name)).chars().count() == 1;
        let is_word = |name: &&String| !is_letter(name) && !is_marked_as_variable(name);
        let letters = constants.iter().filter(is_letter);
        match self.convention {
            _ if self.chosen.is_some() => None,
            Convention::Types => {
                Some(variables.iter().filter(|it| !is_word(it)).cloned().collect())
            }
            Convention::Prolog | Convention::Logic => {
                Some(variables.iter().chain(letters).cloned().collect())
            }
        }
    }
}

/// What a problem's tokens show of the field that it is from.
#[derive(Default)]
struct Signs<'k> {
    /// The `f` of each `f(…)`.
    functions: Vec<&'k str>,
    /// The other names, except the base types.
    leaves: Vec<&'k str>,
    has_base_type: bool,
    has_arrow: bool,
    has_product: bool,
    /// As in `a list` and `Maybe a`.
    has_juxtaposition: bool,
    /// As in `[]`, `[1, 2]` and `[H|T]`, none of which is a type.
    has_list_term: bool,
}

impl<'k> Signs<'k> {
    fn of(tokens: &'k [Token]) -> Self {
        use TokenKind::*;
        let (mut signs, mut brackets) = (Self::default(), Vec::new());
        for (token, next) in tokens.iter().zip(&tokens[1..]) {
            match token.kind {
                Name if next.kind == Open => signs.functions.push(&token.key),
                Name if is_one_of(&BASE_TYPES, without_type_prefix(&token.key)) => {
                    signs.has_base_type = true;
                }
                Name => signs.leaves.push(&token.key),
                Arrow => signs.has_arrow = true,
                Times => signs.has_product = true,
                Open | OpenList => brackets.push(token.kind),
                Close | CloseList => _ = brackets.pop(),
                Comma | Bar => signs.has_list_term |= brackets.last() == Some(&OpenList),
                _ => {}
            }
            signs.has_list_term |= (token.kind, next.kind) == (OpenList, CloseList);
            signs.has_juxtaposition |=
                token.kind.ends_term() && matches!(next.kind, Name | OpenList);
        }
        signs
    }

    fn is_surely_types(&self) -> bool {
        self.has_juxtaposition
            || self.has_leaf(|it| it.starts_with('\''))
            || (self.has_arrow && self.functions.iter().all(is_type_function))
    }

    fn likeliest_convention(&self) -> Convention {
        if self.functions.is_empty() && !self.has_list_term {
            return self.convention_of_bare_names();
        }
        let has_capital_function = self.functions.iter().any(|it| is_capital(it));
        let has_logic_variable = self.has_leaf(|it| is_letter_in('u'..='z', it));
        if !has_capital_function && self.has_leaf(|it| is_capital(it) || it.starts_with('_')) {
            Convention::Prolog
        } else if self.has_arrow || self.functions.iter().any(is_type_function) {
            Convention::Types
        } else if has_logic_variable {
            Convention::Logic
        } else if self.has_leaf(|it| is_letter_in('U'..='Z', it)) {
            Convention::Prolog
        } else if self.has_base_type || self.has_constructor_of_letters() {
            Convention::Types
        } else {
            Convention::Logic
        }
    }

    /// `a = b` is between types, but `X = a` and `Food = bread` are Prolog, and `x = a` is logic.
    fn convention_of_bare_names(&self) -> Convention {
        let is_atom =
            |it: &str| it.starts_with(|c: char| c.is_ascii_lowercase()) && stem(it).len() > 2;
        if !self.has_base_type
            && !self.has_product
            && self.has_leaf(is_atom)
            && self.has_leaf(is_capital)
        {
            return Convention::Prolog;
        }
        let has_constant = self.has_leaf(|it| is_letter_in('a'..='e', it) || is_number(it));
        if self.has_base_type || self.has_product || !has_constant {
            Convention::Types
        } else if self.has_leaf(|it| is_letter_in('A'..='Z', it)) {
            Convention::Prolog
        } else if self.has_leaf(|it| is_letter_in('u'..='z', it)) {
            Convention::Logic
        } else {
            Convention::Types
        }
    }

    /// As in `Node(a, b)`, where `P(a, b)` would be a predicate of constants.
    fn has_constructor_of_letters(&self) -> bool {
        self.functions.iter().any(|it| is_capitalised_word(it))
            && self.has_leaf(|it| is_letter_in('a'..='t', it))
    }

    fn has_leaf(&self, test: impl Fn(&str) -> bool) -> bool {
        self.leaves.iter().any(|it| test(it))
    }
}

fn is_type_function(name: &&str) -> bool {
    is_one_of(&TYPE_CONSTRUCTORS, without_type_prefix(name))
}

fn is_one_of(names: &[&str], name: &str) -> bool {
    names.iter().any(|it| it.eq_ignore_ascii_case(name))
}

/// An interpreter's own names for types are `TInt`, `TyFun` and so on.
fn without_type_prefix(name: &str) -> &str {
    let rest = name.strip_prefix("Ty").or(name.strip_prefix('T'));
    rest.filter(|it| is_capital(it)).unwrap_or(name)
}

/// `α`, `\alpha`, `'a`, `?x` and `_X` are variables under every convention.
fn is_marked_as_variable(name: &str) -> bool {
    !name.starts_with(|c: char| c.is_ascii_alphanumeric())
}

/// The `x` of `x1` and `x'`.
fn stem(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'')
}

fn is_letter_in(letters: std::ops::RangeInclusive<char>, name: &str) -> bool {
    stem(name).strip_prefix(|c| letters.contains(&c)) == Some("")
}

fn is_capital(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_uppercase())
}

/// `Foo`, but not `T` or `Tx`.
fn is_capitalised_word(name: &str) -> bool {
    is_capital(name) && stem(name).chars().take_while(char::is_ascii_alphabetic).count() >= 3
}

fn is_number(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_digit())
}
