//! Proposes small edits that undo common mistakes.
//!
//! Each proposal is parsed and inferred before it is offered, so it only has to be plausible. None
//! inserts `failwith`, drops a computation or invents a constant, since those would type-check
//! without being what the user meant. An edit changes as few characters as it can, which keeps
//! comments and layout.

mod calls;
mod labels;
mod names;
mod operators;
mod patterns;
pub(crate) mod syntax;
#[cfg(test)]
mod tests;
mod values;

use hindsight_syntax::text::{insert, replace};
use hindsight_syntax::{TextEdit, TextRange, TextSize};

use crate::base::{Name, limits};
use crate::diagnose::{CheckedRepair, Fix, TrialContext};
use crate::hir::{Expr, ExprId, NodeId, Role};
use crate::infer::{Probe, Problem, ProblemKind};
use crate::types::{Head, Type, may_unify};

#[derive(Debug, Clone)]
pub(crate) struct Repair {
    pub(crate) slip: Slip,
    pub(crate) fix: Fix,
    /// The suspect that it mends.
    pub(crate) at: Option<ExprId>,
    /// The part of the suspect to underline, if the slip is in one part.
    pub(crate) focus: Option<TextRange>,
    /// Its rank among the repairs of the same slip for this suspect, such as how far away a
    /// variable is bound.
    pub(crate) nearness: usize,
}

/// The kind of mistake that a repair undoes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::IntoStaticStr, strum::VariantArray)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Slip {
    NumberOperator,
    JoinOperator,
    ConsForAppend,
    AppendForCons,
    ConsAtTheEnd,
    SwappedOperands,
    Assignment,
    Arithmetic,
    Literal,
    Conversion,
    MissingList,
    ExtraList,
    MissingSome,
    MissingDereference,
    MissingReference,
    ExtraWrapper,
    Separator,
    Parentheses,
    Tupled,
    Curried,
    SwappedArguments,
    MissingArgument,
    MissingUnit,
    ExtraArgument,
    MissingOperator,
    MissingElse,
    OtherVariable,
    OtherFunction,
    Parameters,
    Pattern,
    MissingRec,
    Name,
    Syntax,
}

/// The repairs to try at one suspect.
pub(crate) fn of_suspect(
    trials: &TrialContext,
    expr: ExprId,
    probe: Option<&Probe>,
) -> Vec<Repair> {
    // An edit that involves an unknown type would pass its trial whether or not it is right.
    if !trials.facts.unchecked.is_empty()
        && probe.is_some_and(|it| it.has.has_unknown() || it.wanted.has_unknown())
    {
        return Vec::new();
    }
    let mut proposals = Proposals { trials, at: Some(expr), repairs: Vec::new() };
    proposals.operators(expr);
    proposals.calls(expr, probe);
    proposals.patterns(expr);
    if let Some(probe) = probe {
        proposals.values(expr, probe);
        proposals.variables(expr, probe);
    }
    proposals.repairs
}

/// The working repairs for a problem whose place is certain, such as an unbound name, best first.
pub(crate) fn of_problem(trials: &mut TrialContext, problem: &Problem) -> Vec<CheckedRepair> {
    let repairs = match (&problem.kind, problem.node) {
        (ProblemKind::ConstructorArity { .. }, NodeId::Expr(expr)) => {
            let around = trials.parents.ancestors(expr).take(2);
            let mut proposals = Proposals { trials, at: None, repairs: Vec::new() };
            around.for_each(|it| proposals.calls(it, None));
            proposals.repairs
        }
        (ProblemKind::Unbound(namespace, name), _) => {
            let mut proposals = Proposals { trials, at: None, repairs: Vec::new() };
            proposals.unbound(*namespace, *name);
            proposals.repairs
        }
        (ProblemKind::UnknownLabel { label, labels, .. }, _) => {
            let mut proposals = Proposals { trials, at: None, repairs: Vec::new() };
            proposals.unknown_label(label.name, labels);
            proposals.repairs
        }
        (ProblemKind::MissingLabel { call, labels }, _) => {
            let mut proposals = Proposals { trials, at: None, repairs: Vec::new() };
            proposals.missing_label(*call, labels);
            proposals.repairs
        }
        (ProblemKind::FieldNotInRecord(record), NodeId::Name(name)) => {
            let mut proposals = Proposals { trials, at: None, repairs: Vec::new() };
            proposals.suggest_spellings(
                name,
                record.declaration().fields().iter().map(|field| field.name),
            );
            proposals.repairs
        }
        _ => Vec::new(),
    };
    let mut checked = trials.test_all(repairs);
    checked.sort_by_key(|it| it.all_errors);
    checked
}

struct Proposals<'a> {
    trials: &'a TrialContext<'a>,
    at: Option<ExprId>,
    repairs: Vec<Repair>,
}

impl<'a> Proposals<'a> {
    fn propose(
        &mut self,
        slip: Slip,
        title: String,
        edits: impl IntoIterator<Item = TextEdit>,
    ) -> &mut Repair {
        let mut edits: Vec<TextEdit> =
            edits.into_iter().filter(|it| self.text(it.range) != it.text).collect();
        edits.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
        let nearness = self.repairs.iter().filter(|it| it.slip == slip).count();
        self.repairs.push_mut(Repair {
            slip,
            fix: Fix { title, edits },
            at: self.at,
            focus: None,
            nearness,
        })
    }

    /// Proposes edits inside `around`. The title is `otherwise`, followed by the new text if that
    /// is short.
    fn rewrite(
        &mut self,
        slip: Slip,
        around: TextRange,
        otherwise: &str,
        edits: impl IntoIterator<Item = TextEdit>,
    ) -> &mut Repair {
        let text = self.trials.text;
        let repair = self.propose(slip, otherwise.into(), edits);
        let around = repair.fix.edits.iter().fold(around, |range, edit| range.cover(edit.range));
        let shifted: Vec<TextEdit> = repair
            .fix
            .edits
            .iter()
            .map(|it| replace(it.range - around.start(), &it.text))
            .collect();
        let result = text
            .get(std::ops::Range::<usize>::from(around))
            .filter(|it| it.len() < 200)
            .and_then(|it| TextEdit::apply(it, &shifted));
        if let Some(result) = result
            .filter(|it| it.chars().count() <= limits::QUOTED_LENGTH && !it.contains(['\n', '\r']))
        {
            repair.fix.title = format!("{otherwise}: `{result}`");
        }
        repair
    }

    fn text(&self, range: TextRange) -> &'a str {
        self.trials.text.get(std::ops::Range::<usize>::from(range)).unwrap_or_default()
    }

    fn bare(&self, expr: ExprId) -> TextRange {
        self.trials.map.exprs[expr].bare
    }

    /// The range of an expression, with any parentheses around it.
    fn outer(&self, expr: ExprId) -> TextRange {
        self.trials.map.exprs[expr].outer
    }

    /// Whether the expression can be an argument as it is written.
    fn is_atom(&self, expr: ExprId) -> bool {
        self.bare(expr) != self.outer(expr)
            || match &self.trials.body[expr] {
                Expr::Literal(_) => !self.text(self.bare(expr)).starts_with(['-', '+']),
                Expr::Apply { .. } => self.text(self.bare(expr)).starts_with('!'),
                Expr::Construct { argument, .. } => argument.is_none(),
                Expr::Field { new_value, .. } | Expr::Index { new_value, .. } => {
                    new_value.is_none()
                }
                other => matches!(
                    other,
                    Expr::Variable(_)
                        | Expr::List(_)
                        | Expr::Array(_)
                        | Expr::Record { .. }
                        | Expr::Annotated { .. }
                ),
            }
    }

    /// Whether an application in this expression's place would need parentheses.
    fn needs_atom(&self, expr: ExprId) -> bool {
        let role = self.trials.parents.role(expr);
        matches!(
            role,
            Role::Argument { .. }
                | Role::LabelledValue { .. }
                | Role::ConstructorArgument { index: None, .. }
                | Role::AccessedRecord(_)
                | Role::Collection
        )
    }

    /// The edits that make `expr` the argument of `function`.
    fn applying(&self, function: &str, expr: ExprId) -> Vec<TextEdit> {
        let inner = if self.is_atom(expr) { ("", "") } else { ("(", ")") };
        let outer = if self.needs_atom(expr) { ("(", ")") } else { ("", "") };
        self.surrounding(
            self.outer(expr),
            &format!("{}{function} {}", outer.0, inner.0),
            &format!("{}{}", inner.1, outer.1),
        )
    }

    fn surrounding(&self, range: TextRange, before: &str, after: &str) -> Vec<TextEdit> {
        let joins_word =
            self.text(TextRange::up_to(range.start())).ends_with(char::is_alphanumeric)
                && before.starts_with(char::is_alphabetic);
        vec![
            insert(range.start(), format!("{}{before}", if joins_word { " " } else { "" })),
            insert(range.end(), after),
        ]
    }

    /// The edits that put `opener` and `closer` in place of a construct's first and last character.
    fn rebracketing(range: TextRange, opener: &str, closer: &str) -> Vec<TextEdit> {
        let one = TextSize::new(1);
        vec![
            replace(TextRange::at(range.start(), one), opener),
            replace(TextRange::at(range.end() - one, one), closer),
        ]
    }

    /// The edits that put `new` in place of the `old` separator between each two of `parts`.
    fn reseparating(&self, parts: &[TextRange], old: &str, new: &str) -> Vec<TextEdit> {
        let between = |pair: &[TextRange]| {
            let gap = TextRange::new(pair[0].end(), pair[1].start().max(pair[0].end()));
            let found = TextRange::at(
                gap.start() + TextSize::new(self.text(gap).find(old)? as u32),
                TextSize::of(old),
            );
            let would_join = new.is_empty() && found == gap;
            Some(replace(found, if would_join { " " } else { new }))
        };
        parts.windows(2).filter_map(between).collect()
    }

    fn swapping(&self, a: TextRange, b: TextRange) -> [TextEdit; 2] {
        [replace(a, self.text(b)), replace(b, self.text(a))]
    }
}

/// The name of a type of the library, such as `list`.
fn builtin_name(ty: &Type) -> Option<&'static str> {
    let Type::Apply(Head::Named(constructor), _) = ty.expanded() else { return None };
    let is_library = constructor.declaration().origin.definition.file.is_bundled();
    if is_library { constructor.path().name().map(Name::as_str) } else { None }
}
