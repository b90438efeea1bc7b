//! A question as plain data, so that another marker has only the answer to read.

use super::{Marker, Question, why_none};
use crate::base::{Name, Order};
use crate::query::explain::Convention;
use crate::query::explain::equations::key;
use crate::types::{Head, Type};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Term {
    /// An index into [`QuestionData::variables`].
    Variable(u32),
    /// The symbol is `->`, `*`, or the key of one of [`QuestionData::symbols`].
    Apply(String, Vec<Term>),
}

#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct QuestionData {
    pub convention: Convention,
    /// The key that all the spellings of each share, and the spelling that is shown.
    pub variables: Vec<(String, String)>,
    /// Likewise, and then the name of its notation.
    pub symbols: Vec<(String, String, &'static str)>,
    pub has_comma_tuples: bool,
    pub is_haskell: bool,
    pub equations: Vec<[Term; 2]>,
    pub abbreviations: Vec<[Term; 2]>,
    /// For equations, the tuple of all their variables.
    pub unknowns: Option<Term>,
    /// The most general type, or what a most general unifier makes of the unknowns.
    pub key: Option<Term>,
    /// Whether the value restriction keeps that type from being polymorphic.
    pub is_weak: bool,
    pub why_none: Option<String>,
}

impl Question<'_> {
    pub fn data(self) -> Option<QuestionData> {
        let Marker { terms, convention, unknowns, key: solution, abbreviations, .. } =
            Marker::new(self.0)?;
        let keys = Vec::from_iter(
            terms.symbols.iter().filter_map(|(key, it)| Some((it.path().name()?, key.as_str()))),
        );
        let term = |ty: &Type| term(ty, &keys);
        let symbol = |&(name, key): &(Name, &str)| {
            Some((key.into(), name.to_string(), terms.notations.get(&name)?.into()))
        };
        let mut symbols = Vec::from_iter(keys.iter().filter_map(symbol));
        symbols.order_by(Ord::cmp);
        Some(QuestionData {
            convention,
            variables: terms.variables.iter().map(|it| (key(it), it.clone())).collect(),
            symbols,
            has_comma_tuples: terms.has_comma_tuples,
            is_haskell: terms.is_haskell,
            equations: terms.equations.iter().map(|it| [&it.left, &it.right].map(term)).collect(),
            abbreviations: abbreviations.iter().map(|(name, ty)| [name, ty].map(term)).collect(),
            unknowns: unknowns.as_ref().map(term),
            key: solution.as_ref().map(term),
            is_weak: self.0.restriction.is_some(),
            why_none: why_none(self.0),
        })
    }
}

fn term(ty: &Type, keys: &[(Name, &str)]) -> Term {
    let symbol = match ty {
        &Type::Variable(index, _) => return Term::Variable(index),
        Type::Apply(Head::Named(it), _) => {
            keys.iter().find(|key| Some(key.0) == it.path().name()).map_or("", |it| it.1)
        }
        Type::Apply(Head::Arrow, _) => "->",
        _ => "*",
    };
    Term::Apply(symbol.into(), ty.arguments().iter().map(|it| term(it, keys)).collect())
}
