//! Approximate comparisons of types that need no inference table. They are cheap enough to try on
//! every name in scope.

use rustc_hash::FxHashMap;

use crate::base::limits;
use crate::types::{Head, Type, Weak};

/// Tells whether a scheme has a given type as an instance. Only the scheme's variables are solved.
#[derive(Clone)]
pub(crate) struct Matcher {
    solved: FxHashMap<u32, Type>,
    unfoldings: usize,
}

impl Matcher {
    pub(crate) fn new() -> Self {
        Self { solved: FxHashMap::default(), unfoldings: limits::UNFOLDINGS }
    }

    /// A matcher under which each variable of `ty` stands for itself.
    pub(crate) fn fixing(ty: &Type) -> Self {
        let mut matcher = Self::new();
        ty.walk(&mut |part| {
            if let Type::Variable(index, _) = part {
                matcher.solved.insert(*index, part.clone());
            }
        });
        matcher
    }

    pub(crate) fn matches(&mut self, scheme: &Type, target: &Type) -> bool {
        match (scheme, target) {
            (Type::Variable(a, _), Type::Variable(b, _))
                if let Some(Type::Variable(known, _)) = self.solved.get(a) =>
            {
                known == b
            }
            (Type::Variable(index, _), _) => match self.solved.get(index) {
                Some(known @ Type::Apply(..)) => Self::fixing(known).matches(known, target),
                Some(known) => known == target,
                None => self.solved.insert(*index, target.clone()).is_none(),
            },
            (Type::Weak(a), Type::Weak(b)) => a == b,
            (Type::Apply(f, these), Type::Apply(g, those))
                if f.builds_same_types(g) && these.len() == those.len() =>
            {
                these.iter().zip(&**those).all(|(a, b)| self.matches(a, b))
            }
            _ if let Some(scheme) = unfold(scheme, &mut self.unfoldings) => {
                self.matches(&scheme, target)
            }
            _ => unfold(target, &mut self.unfoldings)
                .is_some_and(|target| self.matches(scheme, &target)),
        }
    }

    pub(super) fn solution(&self, variable: u32) -> Option<Type> {
        self.solved.get(&variable).cloned()
    }

    /// How much the scheme had to be specialised. It is 0 if the target differs only in the names
    /// of variables.
    pub(crate) fn distance(&self) -> usize {
        let mut distance = 0;
        for (index, ty) in &self.solved {
            let is_repeat = self.solved.iter().any(|(other, it)| other < index && it == ty);
            distance += usize::from(is_repeat);
            ty.walk(&mut |part| distance += usize::from(matches!(part, Type::Apply(..))));
        }
        distance
    }
}

/// Whether two types might unify. Each variable is taken to match anything, so this can say yes
/// wrongly, but never no. It rules out repairs before they are tried.
pub(crate) fn may_unify(a: &Type, b: &Type) -> bool {
    let is_abbreviation = |ty: &Type| ty.constructor().is_some_and(|it| it.is_abbreviation());
    match (a, b) {
        _ if is_abbreviation(a) || is_abbreviation(b) => true,
        _ if a.row().and(b.row()).is_some() => true,
        (Type::Apply(f, these), Type::Apply(g, those)) => {
            f.builds_same_types(g)
                && these.len() == those.len()
                && these.iter().zip(&**those).all(|(a, b)| may_unify(a, b))
        }
        _ => true,
    }
}

/// Whether two types are written alike, but for the names of their variables.
pub(crate) fn is_renaming(a: &Type, b: &Type) -> bool {
    Renaming { same_head: &Head::builds_same_types, pairs: Default::default(), unfoldings: 0 }
        .holds(a, b)
}

/// Whether two schemes have the same instances. Their abbreviations are expanded, and `same_head`
/// says which head of the one is which of the other.
pub(crate) fn are_equivalent(a: &Type, b: &Type, same_head: &dyn Fn(&Head, &Head) -> bool) -> bool {
    Renaming { same_head, pairs: Default::default(), unfoldings: limits::UNFOLDINGS }.holds(a, b)
}

struct Renaming<'a> {
    same_head: &'a dyn Fn(&Head, &Head) -> bool,
    /// For each variable of either type, its counterpart in the other.
    pairs: [FxHashMap<VariableId, VariableId>; 2],
    unfoldings: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum VariableId {
    Quantified(u32),
    Weak(Weak),
}

impl Renaming<'_> {
    fn holds(&mut self, a: &Type, b: &Type) -> bool {
        match (a, b) {
            (&Type::Variable(a, _), &Type::Variable(b, _)) => {
                self.pair(VariableId::Quantified(a), VariableId::Quantified(b))
            }
            (&Type::Weak(a), &Type::Weak(b)) => self.pair(VariableId::Weak(a), VariableId::Weak(b)),
            (Type::Apply(f, these), Type::Apply(g, those))
                if (self.same_head)(f, g) && these.len() == those.len() =>
            {
                these.iter().zip(&**those).all(|(a, b)| self.holds(a, b))
            }
            (Type::Error, Type::Error) => true,
            _ if let Some(a) = unfold(a, &mut self.unfoldings) => self.holds(&a, b),
            _ => unfold(b, &mut self.unfoldings).is_some_and(|b| self.holds(a, &b)),
        }
    }

    fn pair(&mut self, a: VariableId, b: VariableId) -> bool {
        *self.pairs[0].entry(a).or_insert(b) == b && *self.pairs[1].entry(b).or_insert(a) == a
    }
}

/// What the abbreviation at the head of `ty` stands for, if any `unfoldings` are left.
fn unfold(ty: &Type, unfoldings: &mut usize) -> Option<Type> {
    let unfolded = ty.unfolded()?;
    *unfoldings = unfoldings.checked_sub(1)?;
    Some(unfolded)
}
