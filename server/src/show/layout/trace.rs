//! The sections that follow inference or unification from the problem to the result.

use std::ops::Range;

use hindsight_syntax::text::clipped;
use hindsight_typeck::explain::{
    Context, Derivation, Explanation, Failure, Formalism, Judgement, Report, Step, Subject,
    solving_rules, typing_figure,
};

use super::inline::{code, math, sentence, set, substitution, words};
use super::{Block, Inline, Line, ListEntry, TreeNode};
use crate::sanitize::sanitize;
use crate::show::{Style, legend};

/// The characters of source that are quoted beside a constraint.
const QUOTE_LENGTH: usize = 36;

/// A Γ that is longer has a line for each name.
const CONTEXT_LENGTH: usize = 66;

pub(super) fn problem(report: &Report) -> Vec<Block> {
    let Subject::Inference(derivation) = &report.explanation.subject else {
        let notes = report.reading.iter().flat_map(|it| {
            let other = legend::other_variables_flag(it).map(|it| sentence(&it, code));
            [sentence(&legend::names(it), math)].into_iter().chain(other)
        });
        return constraints(report).into_iter().chain(notes.map(Block::Paragraph)).collect();
    };
    let source = report.explanation.source.replace("\r\n", "\n").replace('\r', "\n");
    vec![
        Block::Heading(format!("Inference in {}", derivation.system)),
        Block::Source(sanitize(&source)),
    ]
}

pub(super) fn derivation(report: &Report) -> Vec<Block> {
    let Subject::Inference(derivation) = &report.explanation.subject else { return Vec::new() };
    let tree =
        tree(report, |_, it| vec![math(&format!(" : {} ⊣ {}", it.ty, numbers(&it.constraints)))]);
    vec![Block::Heading("Derivation".into()), tree, contexts(&derivation.contexts)]
}

/// `rest` gives what follows the term in the judgement at an index.
pub(super) fn tree(report: &Report, rest: impl Fn(usize, &Judgement) -> Line) -> Block {
    let Subject::Inference(Derivation { judgements, .. }) = &report.explanation.subject else {
        return Block::Tree(Vec::new());
    };
    let nodes =
        judgements.iter().zip(&report.terms).enumerate().map(|(index, (it, term))| TreeNode {
            depth: it.depth,
            rule: it.rule,
            line: [vec![math(&format!("Γ{} ⊢ ", it.context)), code(term)], rest(index, it)]
                .concat(),
        });
    Block::Tree(nodes.collect())
}

pub(super) fn contexts(contexts: &[Context]) -> Block {
    let contexts = contexts.iter().enumerate().map(|(index, context)| {
        let extended = context.extends.map(|it| format!("Γ{it}"));
        let names = context.names.iter().map(|(name, ty)| format!("{name} : {ty}"));
        let parts: Vec<String> = extended.into_iter().chain(names).collect();
        let lines = match parts.iter().map(String::len).sum::<usize>() {
            0..=CONTEXT_LENGTH => vec![set(parts)],
            _ => parts.iter().map(|it| math(it)).collect(),
        };
        ListEntry::new(format!("Γ{index}"), lines.into_iter().map(|it| vec![it]))
    });
    Block::List(contexts.collect())
}

fn numbers(range: &Range<usize>) -> String {
    match range.len() {
        0 => "∅".into(),
        1 => format!("C{}", range.end),
        _ => format!("C{}…C{}", range.start + 1, range.end),
    }
}

pub(super) fn legend(report: &Report, formalism: Formalism) -> Vec<Block> {
    let rules = match report.explanation.subject {
        Subject::Inference(_) => legend::typing_rules(report, formalism),
        Subject::Unification { algorithm, .. } => solving_rules(algorithm),
    };
    let figures = rules.iter().filter_map(|&(name, _)| {
        let figure = typing_figure(name, formalism)?;
        let premises = figure.premises.iter().map(|it| vec![math(it)]).collect();
        Some(Block::Rule { name, premises, conclusion: vec![math(figure.conclusion)] })
    });
    let named = rules.iter().map(|(name, meaning)| (format!("({name})"), *meaning));
    let symbols = legend::symbols(report, formalism)
        .into_iter()
        .map(|(symbol, meaning)| (symbol.into(), meaning));
    let entries =
        symbols.chain(named).map(|(label, meaning)| ListEntry::new(label, [vec![words(meaning)]]));
    [Block::Heading("Legend".into()), Block::List(entries.collect())]
        .into_iter()
        .chain(figures)
        .collect()
}

pub(super) fn constraints(Report { explanation, .. }: &Report) -> Vec<Block> {
    let entries = explanation.constraints.iter().enumerate().map(|(index, it)| {
        let lines = [vec![math(&it.equation)]].into_iter().chain(origin(explanation, index));
        ListEntry::new(format!("C{}", index + 1), lines)
    });
    let is_inference = matches!(explanation.subject, Subject::Inference(_));
    let heading = Block::Heading(if is_inference { "Constraints" } else { "Equations" }.into());
    if explanation.constraints.is_empty() {
        return vec![heading, Block::Paragraph(vec![words("There are none.")])];
    }
    vec![heading, Block::List(entries.collect())]
}

/// The code that stated a constraint, and why. The user's own equations have no such line.
fn origin(explanation: &Explanation, constraint: usize) -> Option<Line> {
    let constraint = explanation.constraints.get(constraint).filter(|it| !it.reason.is_empty())?;
    let source = explanation.source.get(Range::<usize>::from(constraint.range))?;
    let start: Vec<&str> = source.split_whitespace().take(QUOTE_LENGTH).collect();
    Some(vec![
        code(&clipped(&start.join(" "), QUOTE_LENGTH)),
        words(&format!(": {}", constraint.reason)),
    ])
}

pub(super) fn solving(report: &Report, style: &Style) -> Vec<Block> {
    let Explanation { steps, omitted_steps, .. } = &report.explanation;
    if steps.is_empty() {
        return Vec::new();
    }
    let is_shown =
        |index: &usize| style.shows_trivial_steps || !report.trivial_steps.contains(index);
    let entries: Vec<_> = (0..).zip(steps).filter(|(index, _)| is_shown(index)).map(step).collect();
    let notes = [
        match steps.len() - entries.len() {
            0 => None,
            count => Some(format!(
                "Trivial steps, such as those between equal types, are left out: {count}."
            )),
        },
        (*omitted_steps > 0).then(|| format!("{omitted_steps} more steps are not shown.")),
    ];
    let mut blocks = vec![Block::Heading(format!("Solving, by {}", report.algorithm))];
    blocks.extend((!entries.is_empty()).then_some(Block::List(entries)));
    blocks.extend(notes.into_iter().flatten().map(|it| Block::Paragraph(vec![words(&it)])));
    blocks
}

fn step((index, step): (usize, &Step)) -> ListEntry {
    let origin = step.constraint.map(|it| format!(", from C{}", it + 1)).unwrap_or_default();
    let mut lines = vec![
        vec![math(&step.subject)],
        [vec![words(&format!("{}{origin}: ", step.rule))], sentence(&step.effect, math)].concat(),
    ];
    if let Some(remaining) = &step.remaining {
        lines.push(vec![words("solved: "), substitution(&step.substitution)]);
        lines.push(vec![words("left:   "), set(remaining.iter().cloned())]);
    }
    ListEntry::new(format!("{}.", index + 1), lines)
}

pub(super) fn result(report @ Report { explanation, .. }: &Report) -> Vec<Block> {
    let mut blocks = vec![Block::Heading("Result".into())];
    if let Some(failure) = &explanation.failure {
        blocks.extend(history(explanation, failure));
    }
    match &explanation.subject {
        Subject::Inference(Derivation { root, ty: Some(ty), .. }) => {
            blocks.push(Block::Paragraph(vec![
                words("Solved, "),
                math(root),
                words(" is the type "),
                math(ty),
            ]));
            let defined = report.defined.iter().map(|(name, ty)| {
                ListEntry::new("", [vec![code(name), math(&format!(" : {ty}"))]])
            });
            blocks.extend((!report.defined.is_empty()).then(|| Block::List(defined.collect())));
            blocks.extend(report.restriction.iter().map(|it| Block::Paragraph(sentence(it, math))));
        }
        Subject::Inference(Derivation { errors, .. }) => {
            let error =
                |message: &str| sentence(&format!("Error: {}", message.replace('\n', "; ")), code);
            blocks.extend(errors.iter().map(|(_, it)| Block::Paragraph(error(it))));
        }
        Subject::Unification { .. } if explanation.failure.is_some() => {}
        Subject::Unification { unifier, is_shared, .. } => {
            blocks.push(Block::Paragraph(vec![words(match (unifier.is_empty(), is_shared) {
                (true, _) => "The equations hold as they are, so the most general unifier is empty.",
                (_, true) => "A most general unifier, in shared form, where a variable on the right stands for its own solution:",
                (_, false) => "A most general unifier:",
            })]));
            let entries = unifier.chunks(1).map(|it| ListEntry::new("", [vec![substitution(it)]]));
            blocks.extend((!unifier.is_empty()).then(|| Block::List(entries.collect())));
        }
    }
    if let Some(reading) = report.reading.as_ref().filter(|it| !it.other_results.is_empty()) {
        let others = reading.other_results.join(" ");
        let text = format!(
            "{} {others} To choose the reading, use `--reading`.",
            legend::convention(reading)
        );
        blocks.push(Block::Paragraph(sentence(&text, code)));
    }
    blocks
}

/// The equation that has no solution, and the steps that led to it.
fn history(explanation: &Explanation, failure: &Failure) -> [Block; 2] {
    let links = failure.chain.iter().map(|link| {
        let equation =
            vec![math(&link.equation), words(&format!(", from C{}", link.constraint + 1))];
        let lines = [equation].into_iter().chain(origin(explanation, link.constraint));
        ListEntry::new(format!("{}.", link.step + 1), lines)
    });
    let verdict = [no_solution(failure), vec![words(" These steps led there:")]].concat();
    [Block::Paragraph(verdict), Block::List(links.collect())]
}

fn no_solution(Failure { equation, reason, .. }: &Failure) -> Vec<Inline> {
    sentence(&format!("The equation `{equation}` has no solution: {reason}."), math)
}
