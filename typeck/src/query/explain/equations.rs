//! Equations between types or first-order terms, read as people paste them from books and slides.

mod convention;
mod parser;
mod print;
mod tokens;

use hindsight_syntax::TextRange;
use rustc_hash::FxHashMap;

use self::convention::Naming;
pub use self::convention::{Convention, Reading};
use self::print::Notation;
use super::{Constraint, Refusal};
use crate::base::Name;
use crate::types::{DeclaredTypes, Type};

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
    notations: FxHashMap<Name, Notation>,
    /// Whether a product is written `(a, b)`, and not `a * b`.
    has_comma_tuples: bool,
    /// Keeps the symbols' declarations alive.
    symbols: DeclaredTypes,
}

pub(super) struct Equation {
    pub(super) left: Type,
    pub(super) right: Type,
    pub(super) range: TextRange,
}

/// Reads the equations, and says how their names were taken.
pub(super) fn parse<'t>(
    source: &'t str,
    chosen: Option<&[String]>,
) -> Result<(EquationSet<'t>, Reading), Refusal> {
    let tokens = tokens::read(source)?;
    let naming = Naming::of(&tokens, chosen);
    let problem = parser::parse(source, &tokens, &naming)?;
    let reading = naming.reading(&problem.variables, &problem.constants);
    Ok((problem, reading))
}

impl EquationSet<'_> {
    pub(super) fn constraints(&self) -> Vec<Constraint> {
        let constraint = |it: &Equation| Constraint {
            equation: format!("{} = {}", self.show(&it.left), self.show(&it.right)),
            range: it.range,
            reason: String::new(),
        };
        self.equations.iter().map(constraint).collect()
    }
}
