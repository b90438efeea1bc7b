//! Random terms for exercises in inference.
//!
//! A term grows by replacing one leaf at a time with a small construct. A change that loses the
//! type is taken back, unless it is the last and a failure is wanted.

use super::Random;
use crate::base::{Choice, System};
use crate::query::explain::open_term::explain_without_blame;
use crate::query::explain::{FailureKind, Subject};

const PARAMETERS: [&str; 4] = ["f", "g", "x", "y"];
const LOCALS: [&str; 4] = ["z", "w", "u", "v"];
const CONSTANTS: [&str; 4] = ["0", "1", "true", "false"];
/// The changes that are tried at each step before the term is given up.
const TRIES: usize = 12;

#[derive(Clone)]
enum Term {
    Leaf(&'static str),
    Apply(Box<[Term; 2]>),
    Infix(&'static str, Box<[Term; 2]>),
    Pair(Box<[Term; 2]>),
    If(Box<[Term; 3]>),
    Fun(&'static str, Box<Term>),
    Let(&'static str, Box<[Term; 2]>),
}

/// A term that uses all its variables, and that fails in the given way or else has a type.
pub(super) fn generate(
    random: &mut Random,
    system: System,
    size: usize,
    failure: Option<FailureKind>,
) -> Option<String> {
    let count = (1 + size / 3 + random.below(2)).min(PARAMETERS.len());
    let parameters = match count {
        1 => &PARAMETERS[2..3],
        2 => &[PARAMETERS[random.below(2)], "x"][..],
        _ => &PARAMETERS[..count],
    };
    let body = Term::Leaf(random.one_of(parameters)?);
    let mut term = parameters.iter().rfold(body, |body, name| Term::Fun(name, Box::new(body)));
    // One change alone makes too few different terms.
    let steps = size + 1;
    for step in 1..=steps {
        let wanted = if step == steps { failure } else { None };
        term = (0..TRIES).find_map(|_| {
            let mut grown = term.clone();
            let (mut leaf, used) = (random.below(term.leaves().len()), term.leaves());
            grown.grow(&mut leaf, &mut Grower { random, system, scope: Vec::new(), used });
            let is_whole = step < steps || grown.uses_all_variables();
            (is_whole && ends_in(&grown.text(), system, wanted)).then_some(grown)
        })?;
    }
    Some(term.text())
}

/// Whether a term fails as wanted, or has a type that is short enough to write down.
pub(super) fn ends_in(text: &str, system: System, wanted: Option<FailureKind>) -> bool {
    explain_without_blame(text, Choice::Forced(system)).is_some_and(|it| match &it.subject {
        Subject::Inference(derivation) if wanted.is_none() => {
            derivation.ty.as_ref().is_some_and(|ty| ty.len() <= 80)
        }
        Subject::Inference(derivation) => {
            it.failure.map(|it| it.kind) == wanted && derivation.errors.len() == 1
        }
        Subject::Unification { .. } => false,
    })
}

struct Grower<'r> {
    random: &'r mut Random,
    system: System,
    scope: Vec<&'static str>,
    /// The leaves of the whole term.
    used: Vec<&'static str>,
}

impl Grower<'_> {
    /// A construct that has `old` in it. The simply typed λ-calculus has no `let`, pair or list.
    fn construct(&mut self, old: Term) -> Term {
        let local = LOCALS.into_iter().find(|it| !self.used.contains(it));
        let choices = if self.system == System::Stlc { 9 } else { 13 };
        match (self.random.below(choices), local) {
            (0 | 1, _) => apply(old, self.leaf()),
            (2, _) => Term::Infix("+", Box::new([old, self.leaf()])),
            (3, _) => Term::If(Box::new([self.variable(), old, self.leaf()])),
            (4, Some(name)) => Term::Fun(name, Box::new(apply(old, Term::Leaf(name)))),
            (5, Some(name)) => Term::Fun(name, Box::new(apply(Term::Leaf(name), old))),
            (9, _) => Term::Pair(Box::new([old, self.leaf()])),
            (10, _) => Term::Infix("::", Box::new([self.leaf(), old])),
            (11, Some(name)) => {
                let (value, body) =
                    (apply(self.variable(), old), apply(self.variable(), Term::Leaf(name)));
                Term::Let(name, Box::new([value, body]))
            }
            (12, Some(name)) if !self.used.contains(&"h") => self.function_used_twice(name, old),
            _ => apply(self.variable(), old),
        }
    }

    /// `let h = λz. … in (h a, h b)`, whose type depends on whether `let` is polymorphic.
    fn function_used_twice(&mut self, parameter: &'static str, argument: Term) -> Term {
        let body = match self.random.below(3) {
            0 => Term::Leaf(parameter),
            1 => apply(self.variable(), Term::Leaf(parameter)),
            _ => Term::Pair(Box::new([Term::Leaf(parameter), self.variable()])),
        };
        let uses = [argument, self.leaf()].map(|it| apply(Term::Leaf("h"), it));
        Term::Let("h", Box::new([Term::Fun(parameter, Box::new(body)), Term::Pair(Box::new(uses))]))
    }

    fn leaf(&mut self) -> Term {
        match self.random.one_of(&CONSTANTS) {
            Some(constant) if self.random.below(5) == 0 => Term::Leaf(constant),
            _ => self.variable(),
        }
    }

    /// A variable in scope, and one that is not used yet if there is any.
    fn variable(&mut self) -> Term {
        let unused: Vec<_> =
            self.scope.iter().copied().filter(|it| !self.used.contains(it)).collect();
        let name = *self
            .random
            .one_of(if unused.is_empty() { &self.scope } else { &unused })
            .unwrap_or(&"0");
        self.used.push(name);
        Term::Leaf(name)
    }
}

fn apply(function: Term, argument: Term) -> Term {
    Term::Apply(Box::new([function, argument]))
}

impl Term {
    /// Replaces the leaf that has `skipped` leaves before it.
    fn grow(&mut self, skipped: &mut usize, grower: &mut Grower) {
        let depth = grower.scope.len();
        match self {
            Self::Leaf(_) => {
                if *skipped == 0 {
                    *self = grower.construct(self.clone());
                }
                *skipped = skipped.wrapping_sub(1);
            }
            Self::Fun(name, body) => {
                grower.scope.push(name);
                body.grow(skipped, grower);
            }
            Self::Let(name, parts) => {
                parts[0].grow(skipped, grower);
                grower.scope.push(name);
                parts[1].grow(skipped, grower);
            }
            Self::Apply(parts) | Self::Infix(_, parts) | Self::Pair(parts) => {
                parts.iter_mut().for_each(|it| it.grow(skipped, grower));
            }
            Self::If(parts) => parts.iter_mut().for_each(|it| it.grow(skipped, grower)),
        }
        grower.scope.truncate(depth);
    }

    fn parts(&self) -> &[Self] {
        match self {
            Self::Leaf(_) => &[],
            Self::Fun(_, body) => std::slice::from_ref(body),
            Self::Apply(parts)
            | Self::Infix(_, parts)
            | Self::Pair(parts)
            | Self::Let(_, parts) => &**parts,
            Self::If(parts) => &**parts,
        }
    }

    fn leaves(&self) -> Vec<&'static str> {
        match self {
            Self::Leaf(name) => vec![name],
            _ => self.parts().iter().flat_map(Self::leaves).collect(),
        }
    }

    fn uses_all_variables(&self) -> bool {
        let is_used = match self {
            Self::Fun(name, _) | Self::Let(name, _) => self.leaves().contains(name),
            _ => true,
        };
        is_used && self.parts().iter().all(Self::uses_all_variables)
    }

    fn text(&self) -> String {
        match self {
            Self::Leaf(name) => (*name).into(),
            Self::Apply(parts) => format!("{} {}", parts[0].operand(), parts[1].argument()),
            Self::Infix(operator, parts) => {
                format!("{} {operator} {}", parts[0].operand(), parts[1].operand())
            }
            Self::Pair(parts) => format!("({}, {})", parts[0].closed(), parts[1].closed()),
            Self::If(parts) => {
                let [condition, then, otherwise] = parts.each_ref().map(Self::closed);
                format!("if {condition} then {then} else {otherwise}")
            }
            Self::Fun(name, body) => format!("λ{name}. {}", body.text()),
            Self::Let(name, parts) => {
                format!("let {name} = {} in {}", parts[0].text(), parts[1].text())
            }
        }
    }

    /// In parentheses if it would take in what follows it.
    fn closed(&self) -> String {
        if let Self::Infix(..) = self { self.text() } else { self.operand() }
    }

    fn operand(&self) -> String {
        if let Self::Apply(_) = self { self.text() } else { self.argument() }
    }

    fn argument(&self) -> String {
        match self {
            Self::Leaf(_) | Self::Pair(_) => self.text(),
            _ => format!("({})", self.text()),
        }
    }
}
