//! Random equations for exercises in unification.
//!
//! The two sides of an equation share their outer symbols, and have a variable wherever they
//! differ. So a failure is never plain to see: it comes from a variable that is used twice.

use super::Random;
use crate::query::explain::{Algorithm, Convention, FailureKind, Names, Subject, solve_equations};

/// The words of one convention. Each `#` in a form is the place of an argument.
struct Vocabulary {
    variables: &'static [&'static str],
    constants: &'static [&'static str],
    unary: &'static str,
    binary: &'static [&'static str],
}

const TYPES: Vocabulary = Vocabulary {
    variables: &["t1", "t2", "t3", "t4", "t5", "t6", "t7", "t8", "t9", "t10", "t11"],
    constants: &["int", "bool"],
    unary: "(# list)",
    binary: &["(# -> #)", "(# -> #)", "(# * #)"],
};

const PROLOG: Vocabulary = Vocabulary {
    variables: &["X", "Y", "Z", "U", "V", "W", "X1", "Y1", "Z1", "U1", "V1"],
    constants: &["a", "b"],
    unary: "g(#)",
    binary: &["f(#, #)", "h(#, #)", "[#, #]"],
};

const LOGIC: Vocabulary = Vocabulary {
    variables: &["x", "y", "z", "u", "v", "w", "x1", "y1", "z1", "u1", "v1"],
    constants: &["a", "b"],
    unary: "g(#)",
    binary: &["f(#, #)", "h(#, #)"],
};

/// Equations that fail in the given way or else have a unifier, as the checker prints them.
pub(super) fn generate(
    random: &mut Random,
    convention: Convention,
    size: usize,
    failure: Option<FailureKind>,
) -> Option<String> {
    let vocabulary = match convention {
        Convention::Types => &TYPES,
        Convention::Prolog => &PROLOG,
        Convention::Logic => &LOGIC,
    };
    let places = size + 1;
    let variables = &vocabulary.variables[..places.min(vocabulary.variables.len())];
    let mut generator = Generator { random, vocabulary, variables };
    let count = places.div_ceil(4);
    let sides = (0..count).map(|at| generator.sides((places + at) / count));
    let mut equations: Vec<String> = sides.map(|it| it.join(" = ")).collect();

    let report =
        solve_equations(&equations.join(", "), Names::default(), Algorithm::Substitution).ok()?;
    equations.reverse();
    let backwards =
        solve_equations(&equations.join(", "), Names::default(), Algorithm::Substitution).ok()?;
    let ends_as_wanted = [&report, &backwards]
        .iter()
        .all(|it| it.explanation.failure.as_ref().map(|it| it.kind) == failure);
    let Subject::Unification { unifier, .. } = &report.explanation.subject else { return None };
    let is_short = unifier.iter().all(|(_, term)| term.len() <= 48);
    let is_read_as_meant = report.reading.is_some_and(|it| it.convention == convention);
    let printed: Vec<_> =
        report.explanation.constraints.iter().map(|it| it.equation.as_str()).collect();
    (ends_as_wanted && is_short && is_read_as_meant).then(|| printed.join(", "))
}

struct Generator<'a> {
    random: &'a mut Random,
    vocabulary: &'a Vocabulary,
    variables: &'a [&'static str],
}

impl Generator<'_> {
    /// Two terms that differ in this many places.
    fn sides(&mut self, places: usize) -> [String; 2] {
        if places <= 1 {
            let variable = self.choose(self.variables);
            let others: Vec<_> =
                self.variables.iter().copied().filter(|it| *it != variable).collect();
            let mut sides = [variable.into(), self.small_term(&others)];
            sides.rotate_left(self.random.below(2));
            return sides;
        }
        let first = 1 + self.random.below(places - 1);
        let arguments = [self.sides(first), self.sides(places - first)];
        let form = self.choose(self.vocabulary.binary);
        let outer = if self.random.below(6) == 0 { self.vocabulary.unary } else { "#" };
        [0, 1].map(|side| fill(outer, [&*fill(form, arguments.iter().map(|it| &*it[side]))]))
    }

    fn small_term(&mut self, variables: &[&'static str]) -> String {
        let form = match self.random.below(6) {
            0..3 => "#",
            3 => self.vocabulary.unary,
            _ => self.choose(self.vocabulary.binary),
        };
        fill(form, [self.leaf(variables), self.leaf(variables)])
    }

    fn leaf(&mut self, variables: &[&'static str]) -> &'static str {
        let is_constant = self.random.below(3) == 0;
        self.choose(if is_constant { self.vocabulary.constants } else { variables })
    }

    fn choose(&mut self, words: &[&'static str]) -> &'static str {
        self.random.one_of(words).copied().unwrap_or_default()
    }
}

fn fill<'a>(form: &str, arguments: impl IntoIterator<Item = &'a str>) -> String {
    arguments.into_iter().fold(form.into(), |text, argument| text.replacen('#', argument, 1))
}
