//! Marks a student's answer. Any right one is accepted, whatever it calls its variables.
//!
//! The practice page has to mark with no server, so its script repeats the steps of this module
//! and of the reader of terms. All its tables and words come from [`Conventions`], and a test holds
//! the two to the same verdicts.

mod answers;
mod conventions;
mod data;

use hindsight_syntax::text::clipped;
use itertools::Itertools;

pub use self::conventions::Conventions;
use self::conventions::{self as tables, Words};
pub use self::data::{QuestionData, Term};
use super::equations::{self, EquationSet, Naming};
use super::terms::one_line;
use super::{Convention, Failure, Names, Report, Step, Subject};
use crate::types::{Head, Type};

#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mark {
    pub is_right: bool,
    /// With types and terms between backticks.
    pub words: String,
}

type Substitution = Vec<(Type, Type)>;

/// What a report asks of a student: a most general type or unifier, or that there is none.
#[derive(Clone, Copy)]
pub struct Question<'r>(&'r Report);

impl<'r> Question<'r> {
    /// `None` if the answer is not one that a student could write.
    pub fn of(report: &'r Report) -> Option<Self> {
        Marker::new(report).map(|_| Self(report))
    }

    pub fn mark(self, answer: &str) -> Mark {
        let marked = Marker::new(self.0).map(|mut it| it.mark(answer));
        marked.unwrap_or(Err(Words::Empty.with(&[]))).unwrap_or_else(|it| it)
    }
}

/// Why a problem has no solution, in words that need none of its steps.
pub fn why_none(Report { explanation, .. }: &Report) -> Option<String> {
    let Failure { equation, reason, chain, .. } = explanation.failure.as_ref()?;
    let Subject::Inference(_) = explanation.subject else {
        return Some(format!("Solving comes to `{equation}`, and {reason}."));
    };
    let origin = explanation.constraints.get(chain.last()?.constraint)?;
    let (term, rest) = (
        one_line(&explanation.source, origin.range),
        with_letters(&format!("`{equation}`, and {reason}")),
    );
    Some(format!("At `{term}`, where {}, the types come to {rest}.", origin.reason))
}

/// Writes `'a`, `'b`, … for `t7`, `t3`, …, which mean something only in a derivation.
fn with_letters(text: &str) -> String {
    let (is_separator, mut seen) =
        (|c: char| !c.is_alphanumeric() && !"_'".contains(c), Vec::new());
    let rename = |piece: &str| {
        let word = piece.trim_end_matches(is_separator);
        let Some(number) = word.strip_prefix('t').and_then(|it| it.parse::<u32>().ok()) else {
            return piece.into();
        };
        seen.push(number);
        let index = seen.iter().unique().take_while(|&&it| it != number).count();
        ('a'..='z')
            .nth(index)
            .map_or(piece.into(), |letter| format!("'{letter}{}", &piece[word.len()..]))
    };
    text.split_inclusive(is_separator).map::<String, _>(rename).collect()
}

/// The rules that a student may name for a step. Two equal terms may also be taken apart.
pub fn right_rules(step: &Step) -> Vec<&'static str> {
    match step.subject.split_once(" = ") {
        Some((left, right)) if left == right && left.contains([' ', '(', '[']) => {
            vec!["delete", "decompose"]
        }
        Some((left, right)) if left == right => vec!["delete", step.rule],
        _ => vec![step.rule],
    }
}

/// The problem, with the names that one answer adds to it.
struct Marker<'r> {
    report: &'r Report,
    terms: EquationSet<'r>,
    convention: Convention,
    /// For equations, the tuple of all their variables.
    unknowns: Option<Type>,
    /// The most general type, or what a most general unifier makes of the unknowns.
    key: Option<Type>,
    abbreviations: Substitution,
}

impl<'r> Marker<'r> {
    fn new(report: &'r Report) -> Option<Self> {
        let explanation = &report.explanation;
        (explanation.is_ok() || why_none(report).is_some()).then_some(())?;
        match (&explanation.subject, &report.reading) {
            (Subject::Inference(derivation), _) => {
                let (mut terms, convention) = (EquationSet::default(), Convention::Types);
                let naming = Naming::new(convention, Some(&["'*".into()]));
                let mut read = |text: &str| terms.read(text, &naming).ok();
                let key = match &derivation.ty {
                    Some(ty) => Some(read(ty)?),
                    None => None,
                };
                let abbreviations =
                    report.abbreviations.iter().map(|(name, ty)| read(name).zip(read(ty)));
                let abbreviations = abbreviations.collect::<Option<_>>()?;
                let is_whole = !terms.has_anonymous_variable() && report.defined.is_empty();
                is_whole.then_some(Self {
                    report,
                    terms,
                    convention,
                    unknowns: None,
                    key,
                    abbreviations,
                })
            }
            (Subject::Unification { unifier, is_shared: false, .. }, Some(reading)) => {
                let names = Names::new(Some(reading.convention), Some(&reading.variables));
                let (mut terms, _) = equations::parse(&explanation.source, names).ok()?;
                (!terms.has_anonymous_variable()).then_some(())?;
                let unknowns =
                    tuple((0..terms.variables.len() as u32).map(|it| Type::Variable(it, None)));
                let naming = Naming::new(reading.convention, None);
                let mut read = |text: &str| terms.read(text, &naming).ok();
                let unifier = unifier.iter().map(|(variable, term)| read(variable).zip(read(term)));
                let key = unknowns.rewritten(&unifier.collect::<Option<Substitution>>()?);
                let (convention, key) = (reading.convention, explanation.is_ok().then_some(key));
                Some(Self {
                    report,
                    terms,
                    convention,
                    unknowns: Some(unknowns),
                    key,
                    abbreviations: Vec::new(),
                })
            }
            _ => None,
        }
    }

    /// `Err` is the mark of an answer that cannot be read.
    fn mark(&mut self, answer: &str) -> Result<Mark, Mark> {
        let answer = answers::respelt(answer)?;
        match (self.unknowns.clone(), why_none(self.report)) {
            (_, Some(why)) if answers::says_none(&answer) => Ok(Words::RightNone.with(&[&why])),
            (None, None) if answers::says_none(&answer) => Ok(Words::HasType.with(&[])),
            (Some(_), None) if answers::says_none(&answer) => Ok(Words::HasUnifier.with(&[])),
            (Some(unknowns), _) => self.mark_unifier(&unknowns, &answer),
            (None, _) => self.mark_type(&answers::type_in(&answer)),
        }
    }

    fn mark_type(&mut self, answer: &str) -> Result<Mark, Mark> {
        let given = self.read(answer)?;
        let Some(key) = &self.key else { return Ok(Words::NoType.with(&[])) };
        let (key, given) = (self.expanded(key), self.expanded(&given));
        // In the notation of lectures `B` is `bool`, but it may as well be a variable.
        let as_bool = given.rewritten(&[(self.read("B")?, self.read("bool")?)]);
        if [&given, &as_bool]
            .iter()
            .any(|it| matching(&key, it).is_some() && matching(it, &key).is_some())
        {
            let is_weak = self.report.restriction.is_some();
            return Ok(if is_weak { Words::RightWeakType } else { Words::RightType }.with(&[]));
        }
        let narrower = matching(&key, &given)
            .and_then(|it| self.loss(&it, [Words::TypeFixed, Words::TypeMerged]));
        let wider =
            || self.loss(&matching(&given, &key)?, [Words::TypeTooFree, Words::TypeTooSeparate]);
        Ok(narrower.or_else(wider).unwrap_or_else(|| first_difference(&key, &given)))
    }

    fn mark_unifier(&mut self, unknowns: &Type, answer: &str) -> Result<Mark, Mark> {
        let readings = self.substitutions(answer)?.into_iter().flat_map(|it| [resolved(&it), it]);
        let marks = Vec::from_iter(readings.map(|it| self.mark_substitution(unknowns, &it)));
        let right = marks.iter().flatten().find(|it| it.is_right);
        let best = right
            .or(marks.iter().flatten().next())
            .or(marks.iter().find_map(|it| it.as_ref().err()));
        best.cloned().ok_or(Words::Empty.with(&[]))
    }

    /// `Err` if it is no unifier.
    fn mark_substitution(&self, unknowns: &Type, given: &Substitution) -> Result<Mark, Mark> {
        for (equation, number) in self.terms.equations.iter().zip(1..) {
            let [left, right] = [&equation.left, &equation.right].map(|it| it.rewritten(given));
            if left != right {
                return Err(Words::NoUnifier.with(&[
                    &format!("{number}"),
                    &self.show(&left),
                    &self.show(&right),
                ]));
            }
        }
        let instance = self.key.as_ref().and_then(|it| matching(it, &unknowns.rewritten(given)));
        let loss =
            instance.and_then(|it| self.loss(&it, [Words::UnifierFixed, Words::UnifierMerged]));
        Ok(loss.unwrap_or(Words::RightUnifier.with(&[])))
    }

    /// Why a substitution is more than a renaming: it fixes a variable to a term, or merges two into one.
    fn loss(&self, bindings: &Substitution, [fixed, merged]: [Words; 2]) -> Option<Mark> {
        if let Some((variable, term)) =
            bindings.iter().find(|it| !matches!(it.1, Type::Variable(..)))
        {
            return Some(fixed.with(&[&self.show(variable), &self.show(term)]));
        }
        bindings.iter().enumerate().find_map(|(at, (second, image))| {
            let (first, _) = bindings[..at].iter().find(|it| it.1 == *image)?;
            Some(merged.with(&[&self.show(first), &self.show(second), &self.show(image)]))
        })
    }

    fn expanded(&self, ty: &Type) -> Type {
        ty.map(&mut |part| {
            let unfold =
                |(name, meaning): &(Type, Type)| Some(meaning.rewritten(&matching(name, part)?));
            self.abbreviations.iter().find_map(unfold).map(|it| self.expanded(&it))
        })
    }

    fn show(&self, term: &Type) -> String {
        clipped(&self.terms.show(term), tables::SHOWN_LENGTH).into()
    }
}

/// Names the first parameter at which two types part ways, without giving the answer.
fn first_difference(key: &Type, given: &Type) -> Mark {
    let [wanted, written] =
        [key, given].map(|ty| Vec::from_iter(ty.parameters().chain([ty.result()])));
    if wanted.len() != written.len() {
        return if written.len() > wanted.len() {
            Words::MoreArguments
        } else {
            Words::FewerArguments
        }
        .with(&[]);
    }
    let differs = |&count: &usize| {
        let [a, b] = [&wanted, &written].map(|it| tuple(it[..count].iter().cloned()));
        matching(&a, &b).is_none() || matching(&b, &a).is_none()
    };
    match (1..wanted.len()).find(differs) {
        Some(number) => Words::WrongArgument.with(&[&number.to_string()]),
        None => Words::WrongResult.with(&[]),
    }
}

fn tuple(parts: impl Iterator<Item = Type>) -> Type {
    Type::Apply(Head::Tuple, parts.collect())
}

/// The substitution that makes `general` into `instance`, if there is one.
fn matching(general: &Type, instance: &Type) -> Option<Substitution> {
    let (mut bindings, mut pending) = (Substitution::new(), vec![(general, instance)]);
    while let Some((general, instance)) = pending.pop() {
        match (general, instance) {
            (Type::Variable(..), _) => match bindings.iter().find(|it| it.0 == *general) {
                Some((_, known)) => (known == instance).then_some(())?,
                None => bindings.push((general.clone(), instance.clone())),
            },
            (Type::Apply(f, these), Type::Apply(g, those))
                if f == g && these.len() == those.len() =>
            {
                pending.extend(these.iter().zip(&**those).rev());
            }
            _ => return None,
        }
    }
    Some(bindings)
}

/// Reads `x = g(y), y = a` as `x = g(a), y = a`, unless the bindings go round in a circle.
fn resolved(bindings: &Substitution) -> Substitution {
    let mut current = bindings.clone();
    for _ in 0..=bindings.len() {
        let next =
            Vec::from_iter(current.iter().map(|(it, term)| (it.clone(), term.rewritten(bindings))));
        let mut room = 0..tables::RESOLVED_SIZE;
        if next.iter().any(|it| it.1.any(&mut |_| room.next().is_none())) {
            break;
        }
        if next == current {
            return current;
        }
        current = next;
    }
    bindings.clone()
}
