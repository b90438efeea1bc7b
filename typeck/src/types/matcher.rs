//! Approximate comparisons of types that need no inference table. They are cheap enough to try on
//! every name in scope.

use rustc_hash::FxHashMap;

use crate::base::limits;
use crate::types::Type;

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
            _ if let Some(scheme) = self.unfold(scheme) => self.matches(&scheme, target),
            _ => self.unfold(target).is_some_and(|target| self.matches(scheme, &target)),
        }
    }

    fn unfold(&mut self, ty: &Type) -> Option<Type> {
        let unfolded = ty.unfolded()?;
        self.unfoldings = self.unfoldings.checked_sub(1)?;
        Some(unfolded)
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
    let is_abbreviation = |ty: &Type| ty.constructor().is_some_and(|it| it.manifest().is_some());
    match (a, b) {
        _ if is_abbreviation(a) || is_abbreviation(b) => true,
        (Type::Apply(f, these), Type::Apply(g, those)) => {
            f.builds_same_types(g)
                && these.len() == those.len()
                && these.iter().zip(&**those).all(|(a, b)| may_unify(a, b))
        }
        _ => true,
    }
}

/// Whether two types differ only in the names of their variables.
pub(crate) fn is_renaming(a: &Type, b: &Type) -> bool {
    fn compare(a: &Type, b: &Type, pairs: &mut [FxHashMap<u32, u32>; 2]) -> bool {
        match (a, b) {
            (&Type::Variable(a, _), &Type::Variable(b, _)) => {
                *pairs[0].entry(a).or_insert(b) == b && *pairs[1].entry(b).or_insert(a) == a
            }
            (Type::Apply(f, these), Type::Apply(g, those)) => {
                f.builds_same_types(g)
                    && these.len() == those.len()
                    && these.iter().zip(&**those).all(|(a, b)| compare(a, b, pairs))
            }
            _ => a == b,
        }
    }
    compare(a, b, &mut Default::default())
}
