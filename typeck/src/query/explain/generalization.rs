//! The step that makes the scheme of a name, and says why each variable is quantified or is not.

use hindsight_syntax::TextRange;
use itertools::Itertools;

use super::Step;
use super::variable_names::{VariableNames, forall, variables};
use crate::base::{System, limits};
use crate::diagnose::wording::enumerate;
use crate::infer::TypeId;
use crate::types::Type;

pub(super) struct Generalization<'a> {
    pub(super) name: String,
    pub(super) ty: TypeId,
    pub(super) range: TextRange,
    pub(super) quantified: &'a [TypeId],
    /// The variables that were not free in Γ, whether or not they were quantified.
    pub(super) not_in_context: Vec<TypeId>,
    /// The local names in Γ, outermost first.
    pub(super) context: Vec<(String, TypeId)>,
    /// The type system, if it has no polymorphism at this `let`.
    pub(super) forbidden_by: Option<System>,
}

/// What became of one variable of the type.
#[derive(PartialEq, Eq)]
enum Outcome<'a> {
    Quantified,
    /// It is in the type of this name.
    FreeInContext(&'a str),
    ValueRestriction,
    Forbidden(System),
    /// It is named in an annotation, or is a weak variable of an earlier definition.
    FixedOutside,
}

impl Generalization<'_> {
    /// `known` gives a type as it is solved so far.
    pub(super) fn step(&self, known: &dyn Fn(TypeId) -> Type, names: &mut VariableNames) -> Step {
        let ty = known(self.ty);
        let shown = names.show(&ty);
        let mut groups: Vec<(Outcome, Vec<String>)> = Vec::new();
        for variable in variables(&ty) {
            let (outcome, name) = (self.outcome(&variable, known), names.show(&variable));
            match groups.iter_mut().find(|(it, _)| *it == outcome) {
                Some((_, group)) => group.push(name),
                None => groups.push((outcome, vec![name])),
            }
        }
        let quantified = groups.iter().find(|(it, _)| *it == Outcome::Quantified);
        let scheme = forall(quantified.map_or(&[], |(_, names)| names), shown);
        let effect = match &groups[..] {
            [] => "the type has no variable to generalise".into(),
            _ => groups.iter().map(|(outcome, names)| reason(outcome, names)).join("; "),
        };
        let subject = format!("{} : {scheme}", self.name);
        Step { rule: "generalize", subject, effect, range: self.range, ..Step::default() }
    }

    fn outcome(&self, variable: &Type, known: &dyn Fn(TypeId) -> Type) -> Outcome<'_> {
        let is_among = |all: &[TypeId]| {
            all.iter().take(limits::SHOWN_TYPE_SIZE).any(|&it| known(it) == *variable)
        };
        let mentions = |ty: TypeId| known(ty).any(&mut |part| part == variable);
        if is_among(self.quantified) {
            Outcome::Quantified
        } else if is_among(&self.not_in_context) {
            self.forbidden_by.map_or(Outcome::ValueRestriction, Outcome::Forbidden)
        } else if let Some((name, _)) = self.context.iter().find(|(_, ty)| mentions(*ty)) {
            Outcome::FreeInContext(name)
        } else {
            Outcome::FixedOutside
        }
    }
}

fn reason(outcome: &Outcome, variables: &[String]) -> String {
    let (is, it) = if variables.len() == 1 { ("is", "it") } else { ("are", "they") };
    let names = enumerate(variables.iter().map(|it| format!("`{it}`")));
    let why = match outcome {
        Outcome::Quantified => {
            let them = if variables.len() == 1 { "it" } else { "them" };
            return format!("{names} {is} not free in Γ, so each use can choose {them} anew");
        }
        Outcome::FreeInContext(name) => format!("{it} {is} free in Γ, in the type of `{name}`"),
        Outcome::ValueRestriction => {
            "of the value restriction: this is a computation, which might make a mutable cell"
                .into()
        }
        Outcome::Forbidden(System::Stlc) => "no let is polymorphic in stlc".into(),
        Outcome::Forbidden(system) => format!("only a top-level let is polymorphic in {system}"),
        Outcome::FixedOutside => format!("{it} {is} shared with code outside this let"),
    };
    format!("{names} {is} not generalised, because {why}")
}
