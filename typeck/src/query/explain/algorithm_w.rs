//! Algorithm W, call by call. `W(Γ, e)` gives a substitution and a type.
//!
//! It shares no rule with the checker: it takes from it only what each name refers to, and the types of
//! other definitions. A call's substitution is the composition of the unifiers that are found
//! during it, and Γ is always shown with those so far applied.

mod rules;

use hindsight_syntax::TextRange;

use super::definition::ExplainedDefinition;
use super::derivation::Derived;
use super::replay::Replay;
use super::rewriting::{Equation, Rewriter};
use super::variable_names::{VariableNames, forall, variables};
use super::{Algorithm, Assignment};
use crate::base::limits;
use crate::hir::{Item, NameId};
use crate::infer::{Assumption, Inference};
use crate::types::{Head, Type, are_equivalent};

/// One line of the run. A call that makes no other is one line, with its result.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct WStep {
    /// How many calls it is inside.
    pub depth: usize,
    /// The Γ and the term of a call that starts here. Γ lists only the term's own names.
    pub call: Option<(Vec<Assignment>, String)>,
    /// The substitution and the type of a call that ends here.
    pub result: Option<(Vec<Assignment>, String)>,
    /// What happens between calls, with types between backticks.
    pub words: String,
    /// The term of the call that it belongs to.
    pub range: TextRange,
}

/// The variables below this index are the checker's: those of annotations and of assumptions.
const FIRST_VARIABLE: u32 = 1 << 30;

/// Why W goes no further.
enum Stop {
    NoUnifier,
    Unknown(&'static str),
    TooLarge,
}

#[derive(Clone)]
struct Scheme {
    quantified: Vec<Type>,
    body: Type,
}

impl From<Type> for Scheme {
    fn from(body: Type) -> Self {
        Self { quantified: Vec::new(), body }
    }
}

struct W<'a> {
    definition: &'a ExplainedDefinition<'a>,
    inference: &'a Inference,
    replay: &'a Replay<'a>,
    names: VariableNames<'a>,
    /// Γ, outermost first.
    context: Vec<(NameId, Scheme)>,
    /// The types in annotations. Their variables are shared by the whole definition.
    annotations: Vec<Type>,
    /// The composition of all the unifiers so far.
    substitution: Vec<(Type, Type)>,
    variables: std::ops::RangeFrom<u32>,
    /// The range of each call that has not ended.
    calls: Vec<TextRange>,
    steps: Vec<WStep>,
    /// How many more characters may be printed.
    room: usize,
}

/// The steps, or else why they cannot be shown. `checked` is the type that the checker has found.
pub(super) fn run(
    definition: &ExplainedDefinition,
    inference: &Inference,
    derived: &Derived,
    replay: &Replay,
    checked: Option<&Type>,
) -> Result<Vec<WStep>, String> {
    let assumed = |(name, assumption): &(NameId, Assumption)| {
        let scheme = match assumption {
            Assumption::Monomorphic(ty) => replay.stated(*ty).into(),
            Assumption::Polymorphic(body, all) => Scheme {
                quantified: all.iter().map(|&it| replay.stated(it)).collect(),
                body: body.clone(),
            },
            Assumption::Closed(body) => Scheme { quantified: variables(body), body: body.clone() },
        };
        (*name, scheme)
    };
    let (annotations, substitution, calls, steps) = Default::default();
    let mut w = W {
        definition,
        inference,
        replay,
        names: VariableNames::new(&definition.scope, &inference.exports),
        context: derived.assumptions[0].iter().map(assumed).collect(),
        annotations,
        substitution,
        variables: FIRST_VARIABLE..,
        calls,
        steps,
        room: limits::STEPS_TEXT,
    };
    let found = match (definition.focus, &definition.body.item) {
        (Some(expr), _) => w.infer(expr),
        (None, Item::Let(bindings)) => w.top_level(bindings),
        (None, _) => Err(Stop::Unknown("this kind of definition")),
    };
    match (found, checked) {
        (Ok(ty), Some(checked)) if are_equivalent(&ty, checked, &Head::builds_same_types) => {
            Ok(w.steps)
        }
        (Err(Stop::NoUnifier), None) => Ok(w.steps),
        (Err(Stop::Unknown(what)), _) => Err(format!("Algorithm W has no case for {what}.")),
        (Err(Stop::TooLarge), _) => {
            Err("This is past the limit on the size of what Algorithm W writes out.".into())
        }
        _ => Err(
            "OCaml has rules for this that Algorithm W lacks, so W would come to another result."
                .into(),
        ),
    }
}

impl W<'_> {
    /// Runs `rule` as the call of W on a term.
    fn call(
        &mut self,
        term: String,
        range: TextRange,
        rule: impl FnOnce(&mut Self) -> Result<Type, Stop>,
    ) -> Result<Type, Stop> {
        if self.steps.len() >= limits::SHOWN_STEPS || self.room == 0 {
            return Err(Stop::TooLarge);
        }
        let (scope, known, first) = (self.context.len(), self.substitution.len(), self.steps.len());
        let (depth, context) = (self.calls.len(), self.shown_context());
        let range = self.definition.relative(range);
        self.steps.push(WStep { depth, call: Some((context, term)), range, ..WStep::default() });
        self.calls.push(range);
        let ty = rule(self)?;
        self.calls.pop();
        self.context.truncate(scope);
        let (ty, own) = (self.apply(&ty)?, self.substitution[known..].to_vec());
        let result = Some((self.shown_substitution(&own), self.show(&ty)));
        match &mut self.steps[first..] {
            [only] => only.result = result,
            _ => self.steps.push(WStep { depth, result, range, ..WStep::default() }),
        }
        Ok(ty)
    }

    fn say(&mut self, words: String) {
        let (depth, range) = (self.calls.len(), self.calls.last().copied().unwrap_or_default());
        self.steps.push(WStep { depth, words, range, ..WStep::default() });
    }

    /// Composes a most general unifier of the two types with the substitution so far.
    fn unify(&mut self, a: &Type, b: &Type) -> Result<(), Stop> {
        let (a, b) = (self.apply(a)?, self.apply(b)?);
        let equation = format!("{} = {}", self.show(&a), self.show(&b));
        let equations = [Equation::new(a, b, 0, TextRange::default())].into();
        let mut rewriter = Rewriter::new(Algorithm::Substitution, equations);
        let solution = rewriter.solve(&mut |ty| self.names.show(ty)).map_err(|_| Stop::TooLarge)?;
        if let Some(failure) = solution.failure {
            self.say(format!("unifying `{equation}` fails: {}", failure.reason));
            return Err(Stop::NoUnifier);
        }
        let unifier = rewriter.into_solved();
        for (_, ty) in &mut self.substitution {
            *ty = substitute(&unifier, ty)?;
        }
        let shown = self.shown_substitution(&unifier).into_iter();
        let shown = Vec::from_iter(shown.map(|(variable, ty)| format!("{variable} ↦ {ty}")));
        self.say(format!("unifying `{equation}` gives `[{}]`", shown.join(", ")));
        self.substitution.extend(unifier);
        Ok(())
    }

    fn apply(&self, ty: &Type) -> Result<Type, Stop> {
        substitute(&self.substitution, ty)
    }

    fn fresh(&mut self) -> Type {
        let variable = Type::Variable(self.variables.next().unwrap_or_default(), None);
        // It gets its number now, so that the numbers follow the order in which they are made.
        self.show(&variable);
        variable
    }

    fn fresh_for(&mut self, subject: &str) -> Type {
        let variable = self.fresh();
        let shown = self.show(&variable);
        self.say(format!("{subject} gets the new variable `{shown}`"));
        variable
    }

    fn instantiate(&mut self, Scheme { quantified, body }: &Scheme) -> Result<Type, Stop> {
        let renaming = Vec::from_iter(quantified.iter().map(|it| (it.clone(), self.fresh())));
        self.apply(&substitute(&renaming, body)?)
    }

    /// The variables that are free in Γ.
    fn free_variables(&self) -> Result<Vec<Type>, Stop> {
        let annotations = self.annotations.iter().cloned().map(Scheme::from);
        let mut free = Vec::new();
        for Scheme { quantified, body } in
            self.context.iter().map(|it| it.1.clone()).chain(annotations)
        {
            free.extend(
                variables(&self.apply(&body)?).into_iter().filter(|it| !quantified.contains(it)),
            );
        }
        Ok(free)
    }

    fn show(&mut self, ty: &Type) -> String {
        let shown = self.names.show(ty);
        self.room = self.room.saturating_sub(shown.len());
        shown
    }

    fn shown_scheme(&mut self, Scheme { quantified, body }: &Scheme) -> String {
        let quantified = Vec::from_iter(quantified.iter().map(|it| self.show(it)));
        let body = self.apply(body).unwrap_or(Type::Error);
        forall(&quantified, self.show(&body))
    }

    fn shown_context(&mut self) -> Vec<Assignment> {
        let (body, context) = (&self.definition.body, self.context.clone());
        let is_visible = |&(at, (name, _)): &(usize, &(NameId, Scheme))| {
            context[at + 1..].iter().all(|it| body[it.0] != body[*name])
        };
        let visible = context.iter().enumerate().filter(is_visible);
        visible
            .map(|(_, (name, scheme))| (body[*name].standalone(), self.shown_scheme(scheme)))
            .collect()
    }

    fn shown_substitution(&mut self, bindings: &[(Type, Type)]) -> Vec<Assignment> {
        bindings.iter().map(|(variable, ty)| (self.show(variable), self.show(ty))).collect()
    }
}

fn substitute(bindings: &[(Type, Type)], ty: &Type) -> Result<Type, Stop> {
    let ty = ty.rewritten(bindings);
    let mut room = 0..limits::SHOWN_TYPE_SIZE;
    if ty.any(&mut |_| room.next().is_none()) { Err(Stop::TooLarge) } else { Ok(ty) }
}
