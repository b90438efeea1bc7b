//! The explanation of one definition, or of a part of it: its derivation, the solving of its
//! constraints, and the account of an error.

use hindsight_syntax::text::count_breaks;
use hindsight_syntax::{TextRange, TextSize};

use super::terms::Terms;
use super::typing::SolvedTypes;
use super::variable_names::VariableNames;
use super::{
    Algorithm, Assignment, Derivation, ErrorReport, Refusal, Report, Stop, Subject, algorithm_w,
    conflict, derivation, solving,
};
use crate::base::{Slot, System, limits};
use crate::diagnose::Diagnostic;
use crate::diagnose::wording::purpose;
use crate::driver::Document;
use crate::driver::cache::{Definition, TrackedScope};
use crate::hir::{Body, ExprId, Item, Parents, SourceMap};
use crate::infer::{self, Event, Inference, Questions, Resolution, Solved};
use crate::types::{Printer, Type};

/// What the inference has used that a list of equations and their solving would not show.
fn beyond_equations(inference: &Inference) -> Option<&'static str> {
    let is_gadt = |it: &Resolution| matches!(it, Resolution::Constructor(it) if it.is_gadt());
    if inference.table.has_rows() {
        Some("polymorphic variants")
    } else if inference.table.has_made_equations()
        || inference.facts.resolutions.values().any(is_gadt)
    {
        Some("GADTs and effects")
    } else {
        None
    }
}

/// Whether a report also has the typing derivation and Algorithm W.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Formalisms {
    All,
    OnlyConstraints,
}

/// Ranges count from the start of the definition, unless they are said to be in the file.
pub(super) struct ExplainedDefinition<'a> {
    document: &'a Document,
    definition: &'a Definition,
    pub(super) slot: Slot,
    /// Where the definition starts in the file.
    pub(super) start: TextSize,
    pub(super) body: Body,
    pub(super) map: SourceMap,
    pub(super) parents: Parents,
    /// The text, with blanks in place of its comments.
    code: String,
    pub(super) scope: TrackedScope<'a>,
    /// The expression that is explained, unless it is the whole of a `let`.
    pub(super) focus: Option<ExprId>,
    pub(super) shown: TextRange,
    /// A cursor on one of the names that a `let` defines picks that name's type as the result.
    pub(super) cursor: TextSize,
}

impl<'a> ExplainedDefinition<'a> {
    /// The smallest expression that covers `selection` is explained, or else the whole definition.
    pub(super) fn new(
        document: &'a Document,
        slot: Slot,
        selection: TextRange,
    ) -> Result<Self, Refusal> {
        let definitions = &document.definitions;
        let definition =
            definitions.get(slot).ok_or_else(|| Refusal::new("there is no definition here"))?;
        let range = document.range_of(definition);
        let text = &document.source.text()[range];
        if let Some(error) = definition.syntax.errors.first() {
            return Err(Refusal::at(text, error.range, error.kind.to_string()));
        }
        let selection = selection.checked_sub(range.start()).unwrap_or_default();
        let (body, map) = definition.syntax.lower();
        let focus = match body.item {
            _ if let Some(selected) = selected(&map, selection) => Some(selected),
            Item::Expr(whole) => Some(whole),
            Item::Let(_) => None,
            _ => {
                return Err(Refusal::new("only a `let` or an expression has an inference to show"));
            }
        };
        let shown = focus.map_or(TextRange::up_to(range.len()), |focus| map.range(focus));
        check_size(&map, shown)?;
        Ok(Self {
            document,
            definition,
            slot,
            start: range.start(),
            parents: Parents::of(&body),
            body,
            map,
            code: super::terms::without_comments(&definition.syntax.tree()),
            scope: TrackedScope::before(definitions, definition),
            focus,
            shown,
            cursor: selection.start(),
        })
    }

    /// `errors` are all those of the part that is shown, and `asked` is the one to account for.
    pub(super) fn report(
        &self,
        errors: &[Diagnostic],
        asked: Option<&Diagnostic>,
        algorithm: Algorithm,
        formalisms: Formalisms,
    ) -> Result<Report, Refusal> {
        let inference = self.infer(None);
        if inference.table.is_exhausted() {
            return Err(Refusal::new("this is past the limit on the work of inference"));
        }
        if let Some(feature) = beyond_equations(&inference) {
            return Err(Refusal::new(format!(
                "the steps are left out here: {feature} need more than equations between types, but a hover shows each type"
            )));
        }
        let conflict = asked.and_then(|it| conflict::find(self, &inference, errors, it));
        let failed = conflict.as_ref().map(|it| it.failed);
        let mut names = VariableNames::new(&self.scope, &inference.exports);
        let mut replay = solving::replay_for(&inference, failed);
        let derived = derivation::derive(self, &inference, &mut replay, &mut names);
        let solved = solving::solve(self, &derived, replay, &mut names, failed, algorithm)?;

        // A conflict between a selection and its place is no error of the selection's own.
        let is_ok = solved.solution.failure.is_none()
            && self.found_errors().all(|it| self.focus.is_some() && conflict::is_conflict(&it));
        let errors = if is_ok { &[] } else { errors };
        let ty = solved.solver.solved(derived.ty);
        let (replay, checked) = (&solved.solver.replay, is_ok.then_some(&ty));
        let algorithm_w = match formalisms {
            Formalisms::All => algorithm_w::run(self, &inference, &derived, replay, checked),
            Formalisms::OnlyConstraints => Ok(Vec::new()),
        };
        let mut types = SolvedTypes::new(self, &inference, &solved.solver);
        let shown = is_ok.then(|| types.show(derived.ty));
        let (typing, defined, restriction) = match is_ok && formalisms == Formalisms::All {
            true => (Some(types.typing(&derived)), types.defined(), types.restriction(derived.ty)),
            false => Default::default(),
        };
        let abbreviations = abbreviations(&ty, &mut types.printer);
        let derivation = Derivation {
            system: self.system(),
            judgements: derived.judgements,
            contexts: derived.contexts,
            root: derived.stated_type,
            ty: shown,
            errors: errors.iter().map(|it| (it.code, it.message.clone())).collect(),
        };
        let source = &self.document.source.text()[self.shown_in_file()];
        let subject = Subject::Inference(derivation);
        Ok(Report {
            explanation: solved.solution.explain(source, subject, derived.constraints),
            algorithm,
            terms: derived.terms,
            trivial_steps: solved.trivial_steps,
            abbreviations,
            typing,
            algorithm_w,
            defined,
            restriction,
            reading: None,
            error: asked.filter(|_| !is_ok).map(|it| self.error_report(it, conflict)),
        })
    }

    fn error_report(
        &self,
        error: &Diagnostic,
        conflict: Option<conflict::Conflict>,
    ) -> ErrorReport {
        let text = self.document.source.text();
        let covered = self.shown_in_file().cover(error.range);
        let before = &text[TextRange::up_to(covered.start())];
        let line = before.rsplit('\n').next().unwrap_or_default();
        // An error in an earlier definition is shown from the start of its line.
        let is_whole_line = line.trim().is_empty() || covered != self.shown_in_file();
        let start = covered.start() - TextSize::of(if is_whole_line { line } else { "" });
        let source = TextRange::new(start, covered.end());
        let place = |range: TextRange| {
            let in_file = range + self.start;
            source.contains_range(in_file).then(|| in_file - start)
        };
        let stop = conflict.as_ref().and_then(|it| {
            let reason = it.failed.constraint.reason;
            let is_squiggled = place(self.map.range(reason.node)) == Some(error.range - start);
            let node = if is_squiggled {
                reason.node
            } else {
                purpose(&self.body, &self.parents, reason).0
            };
            Some(Stop { term: self.terms().of(node), range: place(self.map.range(node))? })
        });
        let mut chains = conflict.map(|it| it.chains).unwrap_or_default();
        for link in chains.iter_mut().flat_map(|it| &mut it.links) {
            link.range = link.range.and_then(place);
        }
        ErrorReport {
            source: text[source].into(),
            first_line: count_breaks(before) + 1,
            code: error.code,
            message: error.message.clone(),
            range: error.range - start,
            fixes: error.fixes.iter().map(|it| it.title.clone()).collect(),
            chains,
            stop,
        }
    }

    /// Infers the definition with a trace. The `probe` is inferred apart from its place.
    pub(super) fn infer(&self, probe: Option<ExprId>) -> Inference {
        let task = self.document.definitions.task(self.slot, &self.body, &self.scope);
        infer::infer_with(task, Questions { probe, wants_trace: true, ..Questions::default() })
    }

    /// The errors of the part that is shown, at the places in the file where inference found them.
    pub(super) fn found_errors(&self) -> impl Iterator<Item = Diagnostic> {
        let all = self.definition.result.drafts.iter().map(|draft| &draft.diagnostic);
        all.filter(|it| it.is_mistake() && self.shown.contains_range(it.range)).map(|it| {
            let mut error = it.clone();
            error.shift(self.start);
            error
        })
    }

    pub(super) fn shown_in_file(&self) -> TextRange {
        self.shown + self.start
    }

    /// A range as it counts from the start of the part that is shown.
    pub(super) fn relative(&self, range: TextRange) -> TextRange {
        if self.shown.contains_range(range) {
            range - self.shown.start()
        } else {
            TextRange::default()
        }
    }

    pub(super) fn system(&self) -> System {
        self.document.definitions.context.system
    }

    pub(super) fn terms(&self) -> Terms<'_> {
        Terms { body: &self.body, map: &self.map, code: &self.code }
    }

    pub(super) fn printer<'p>(&'p self, inference: &'p Inference) -> Printer<'p> {
        Printer::in_scope(&self.scope, &inference.exports)
    }
}

/// The constraints of a traced inference, in the order in which they were stated.
pub(super) fn constraints(inference: &Inference) -> impl DoubleEndedIterator<Item = &Solved> {
    inference.observations.events.iter().filter_map(|event| match event {
        Event::Solve(solved) => Some(solved),
        _ => None,
    })
}

fn selected(map: &SourceMap, selection: TextRange) -> Option<ExprId> {
    let covering = map
        .exprs
        .iter()
        .filter(|(_, span)| !selection.is_empty() && span.outer.contains_range(selection));
    covering.min_by_key(|(id, span)| (span.outer.len(), std::cmp::Reverse(*id))).map(|(id, _)| id)
}

fn check_size(map: &SourceMap, shown: TextRange) -> Result<(), Refusal> {
    let spans = map.exprs.values().chain(map.patterns.values()).map(|span| &span.bare);
    let size = spans.chain(map.types.values()).filter(|it| shown.contains_range(**it)).count();
    let limit = limits::EXPLAINED_SIZE;
    if size <= limit {
        return Ok(());
    }
    Err(Refusal::new(format!(
        "this is past the limit on what can be explained, {limit} expressions, patterns and types; choose a part of it"
    )))
}

/// Each abbreviation in `ty` with what it stands for, and so on for those in that.
fn abbreviations(ty: &Type, printer: &mut Printer) -> Vec<Assignment> {
    let (mut pending, mut found) = (vec![ty.clone()], Vec::new());
    while let Some(ty) = pending.pop() {
        ty.walk(&mut |part| {
            if found.len() < limits::UNFOLDINGS
                && let Some(unfolded) = part.unfolded()
                && let entry = (printer.show(part), printer.show(&unfolded))
                && !found.contains(&entry)
            {
                found.push(entry);
                pending.push(unfolded);
            }
        });
    }
    found
}
