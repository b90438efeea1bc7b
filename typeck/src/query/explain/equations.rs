//! Equations between types or first-order terms, read as people paste them from books and slides.

mod convention;
mod parser;
mod print;
mod tokens;

use hindsight_syntax::TextRange;
use rustc_hash::FxHashMap;

pub(super) use self::convention::{BASE_TYPES, Naming, TYPE_CONSTRUCTORS};
pub use self::convention::{Convention, Names, Reading};
pub(super) use self::print::Notation;
pub(super) use self::tokens::{key, spellings};
use super::{Constraint, Refusal};
use crate::base::Name;
use crate::types::{DeclaredTypes, Type, TypeCon};

/// Terms are [`Type`]s, with a type constructor for each function symbol and constant.
#[derive(Default)]
pub(super) struct EquationSet<'t> {
    pub(super) source: &'t str,
    pub(super) equations: Vec<Equation>,
    /// The name of each variable, as it was first written.
    pub(super) variables: Vec<String>,
    /// The names that have no arguments and are not variables.
    constants: Vec<String>,
    /// How each symbol was first written, which is how it is printed.
    pub(super) notations: FxHashMap<Name, Notation>,
    /// Whether a product is written `(a, b)`, and not `a * b`.
    pub(super) has_comma_tuples: bool,
    /// If so, `Maybe (a, b)` has one argument, which is a pair.
    pub(super) is_haskell: bool,
    /// Each variable and each symbol, by the [`key`] that all its spellings share.
    indexes: FxHashMap<String, u32>,
    pub(super) symbols: FxHashMap<String, TypeCon>,
    /// Keeps the symbols' declarations alive.
    declared: DeclaredTypes,
}

pub(super) struct Equation {
    pub(super) left: Type,
    pub(super) right: Type,
    pub(super) range: TextRange,
}

/// Reads the equations, and says how their names were taken.
pub(super) fn parse<'t>(
    source: &'t str,
    names: Names,
) -> Result<(EquationSet<'t>, Reading), Refusal> {
    let tokens = tokens::read(source)?;
    let naming = Naming::of(source, &tokens, names);
    let mut problem = EquationSet { source, ..EquationSet::default() };
    parser::equations(&mut problem, &tokens, &naming)?;
    let reading = naming.reading(&problem.variables, &problem.constants);
    Ok((problem, reading))
}

pub(super) fn convention_of(source: &str) -> Option<Convention> {
    Some(Naming::of(source, &tokens::read(source).ok()?, Names::default()).convention)
}

/// The conventions that the equations could be written in, going by their form alone.
pub(super) fn possible_conventions(source: &str) -> &'static [Convention] {
    tokens::read(source).map_or(&[], |tokens| convention::possible(source, &tokens))
}

impl EquationSet<'_> {
    /// Reads one more term. The names that the set has already keep their meanings.
    pub(super) fn read(&mut self, text: &str, naming: &Naming) -> Result<Type, Refusal> {
        parser::term(self, text, &tokens::read_term(text)?, naming)
    }

    /// Whether some variable is written `_`, and so has no name to be called by.
    pub(super) fn has_anonymous_variable(&self) -> bool {
        self.variables.len() > self.indexes.len()
    }

    pub(super) fn constraints(&self) -> Vec<Constraint> {
        let constraint = |it: &Equation| Constraint {
            equation: format!("{} = {}", self.show(&it.left), self.show(&it.right)),
            range: it.range,
            reason: String::new(),
        };
        self.equations.iter().map(constraint).collect()
    }
}
