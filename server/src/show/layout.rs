//! The sections of a printed explanation, in order. The text, Markdown and LaTeX formats share
//! them, and each decides only how they look.

use std::ops::Range;

use hindsight_syntax::TextRange;
use hindsight_syntax::text::clipped;
use hindsight_typeck::explain::{Assignment, Derivation, Explanation, Step, Subject};

use crate::sanitize::sanitize;

pub(super) enum Section {
    Heading(String),
    Source(String),
    Paragraph(Line),
    /// Each judgement comes before its premises.
    Tree(Vec<TreeNode>),
    List(Vec<ListEntry>),
}

pub(super) type Line = Vec<Inline>;

#[derive(Clone)]
pub(super) enum Inline {
    Words(String),
    /// A type, a term or an equation, with the symbols of a lecture.
    Math(String),
    /// A piece of the program, on one line.
    Code(String),
}

impl Inline {
    pub(super) fn text(&self) -> &str {
        let (Self::Words(text) | Self::Math(text) | Self::Code(text)) = self;
        text
    }
}

pub(super) struct TreeNode {
    pub(super) depth: usize,
    pub(super) rule: &'static str,
    pub(super) line: Line,
}

pub(super) struct ListEntry {
    pub(super) label: String,
    /// The first line is the entry itself, and the others are notes on it.
    pub(super) lines: Vec<Line>,
}

/// The characters of source that are quoted in a judgement or beside a constraint.
const QUOTE_LENGTH: usize = 36;

pub(super) fn of(explanation: &Explanation) -> Vec<Section> {
    let Explanation { source, subject, constraints, steps, omitted_steps, .. } = explanation;
    let mut blocks = Vec::new();
    match subject {
        Subject::Inference(derivation) => {
            blocks.push(Section::Heading(format!("Inference in {}", derivation.system)));
            blocks
                .push(Section::Source(sanitize(&source.replace("\r\n", "\n").replace('\r', "\n"))));
            blocks.extend(derivation_blocks(derivation, source));
            blocks.push(Section::Heading("Constraints".into()));
        }
        Subject::Unification { .. } => blocks.push(Section::Heading("Equations".into())),
    }
    let entries = constraints.iter().enumerate().map(|(index, it)| {
        let why = vec![quote(source, it.range), words(&format!(": {}", it.reason))];
        ListEntry {
            label: format!("C{}", index + 1),
            lines: [vec![math(&it.equation)]]
                .into_iter()
                .chain((!it.reason.is_empty()).then_some(why))
                .collect(),
        }
    });
    blocks.push(if constraints.is_empty() {
        Section::Paragraph(vec![words("There are none.")])
    } else {
        Section::List(entries.collect())
    });
    if !steps.is_empty() {
        blocks.push(Section::Heading(match subject {
            Subject::Unification { algorithm, .. } => format!("Solving, by {algorithm}"),
            Subject::Inference(_) => "Solving".into(),
        }));
        blocks.push(Section::List(steps.iter().enumerate().map(step).collect()));
    }
    if *omitted_steps > 0 {
        blocks.push(Section::Paragraph(vec![words(&format!(
            "{omitted_steps} more steps are not shown."
        ))]));
    }
    blocks.push(Section::Heading("Result".into()));
    blocks.extend(result(explanation));
    blocks
}

fn derivation_blocks(
    Derivation { judgements, contexts, .. }: &Derivation,
    source: &str,
) -> [Section; 3] {
    let nodes = judgements.iter().map(|it| TreeNode {
        depth: it.depth,
        rule: it.rule,
        line: vec![
            math(&format!("Γ{} ⊢ ", it.context)),
            quote(source, it.range),
            math(&format!(" : {} ⊣ {}", it.ty, numbers(&it.constraints))),
        ],
    });
    let contexts = contexts.iter().enumerate().map(|(index, context)| {
        let extended = context.extends.map(|it| format!("Γ{it}"));
        let parts: Vec<String> = extended
            .into_iter()
            .chain(context.names.iter().map(|(name, ty)| format!("{name} : {ty}")))
            .collect();
        ListEntry { label: format!("Γ{index}"), lines: vec![vec![math(&set_or_empty(parts))]] }
    });
    [
        Section::Heading("Derivation".into()),
        Section::Tree(nodes.collect()),
        Section::List(contexts.collect()),
    ]
}

fn numbers(range: &Range<usize>) -> String {
    match range.len() {
        0 => "∅".into(),
        1 => format!("C{}", range.end),
        _ => format!("C{}…C{}", range.start + 1, range.end),
    }
}

fn step((index, step): (usize, &Step)) -> ListEntry {
    let origin = step.constraint.map(|it| format!(", from C{}", it + 1)).unwrap_or_default();
    let mut lines = vec![
        vec![math(&step.subject)],
        [vec![words(&format!("{}{origin}: ", step.rule))], sentence(&step.effect)].concat(),
    ];
    if let Some(remaining) = &step.remaining {
        lines.push(vec![words("solved: "), math(&substitution(&step.substitution))]);
        lines.push(vec![words("left:   "), math(&set_or_empty(remaining.clone()))]);
    }
    ListEntry { label: format!("{}.", index + 1), lines }
}

fn result(Explanation { subject, failure, .. }: &Explanation) -> Vec<Section> {
    let mut blocks = Vec::new();
    if let Some(failure) = failure {
        let verdict =
            [words("The equation "), math(&failure.equation), words(" has no solution: ")];
        blocks.push(Section::Paragraph(
            [&verdict[..], &sentence(&failure.reason), &[words(". These steps led there:")]]
                .concat(),
        ));
        let links = failure.chain.iter().map(|link| ListEntry {
            label: format!("{}.", link.step + 1),
            lines: vec![vec![
                math(&link.equation),
                words(&format!(", from C{}", link.constraint + 1)),
            ]],
        });
        blocks.push(Section::List(links.collect()));
    }
    match subject {
        Subject::Inference(Derivation { root, ty: Some(ty), .. }) => {
            blocks.push(Section::Paragraph(vec![
                words("Solved, "),
                math(root),
                words(" is the type "),
                math(ty),
            ]));
        }
        Subject::Inference(Derivation { errors, .. }) => {
            let as_code =
                |span| if let Inline::Math(text) = span { Inline::Code(text) } else { span };
            let error = |(_, message): &(_, String)| {
                [words("Error: ")].into_iter().chain(quoted(message).map(as_code)).collect()
            };
            blocks.extend(errors.iter().map(error).map(Section::Paragraph));
        }
        Subject::Unification { .. } if failure.is_some() => {}
        Subject::Unification { unifier, is_shared, .. } => {
            blocks.push(Section::Paragraph(vec![words(match (unifier.is_empty(), is_shared) {
                (true, _) => "The equations hold as they are, so the most general unifier is empty.",
                (_, true) => "A most general unifier, in shared form, where a variable on the right stands for its own solution:",
                (_, false) => "A most general unifier:",
            })]));
            let entry = |it: &Assignment| ListEntry {
                label: String::new(),
                lines: vec![vec![math(&substitution(std::slice::from_ref(it)))]],
            };
            blocks.extend(
                (!unifier.is_empty()).then(|| Section::List(unifier.iter().map(entry).collect())),
            );
        }
    }
    blocks
}

fn substitution(assignments: &[Assignment]) -> String {
    set_or_empty(
        assignments.iter().map(|(variable, term)| format!("{variable} ↦ {term}")).collect(),
    )
}

fn set_or_empty(parts: Vec<String>) -> String {
    if parts.is_empty() { "∅".into() } else { parts.join(", ") }
}

fn words(text: &str) -> Inline {
    Inline::Words(sanitize(text))
}

fn math(text: &str) -> Inline {
    Inline::Math(
        sanitize(text)
            .replace("->", "→")
            .replace(" * ", " × ")
            .replace("( × )", "( * )")
            .replace(" = ", " ≐ ")
            .replace("( ≐ )", "( = )")
            .replace("forall ", "∀"),
    )
}

/// Words, with types and terms between backticks.
fn sentence(text: &str) -> Line {
    quoted(text)
        .map(|span| if let Inline::Math(text) = span { math(&text) } else { span })
        .collect()
}

fn quoted(text: &str) -> impl Iterator<Item = Inline> {
    text.split('`').enumerate().map(|(index, part)| {
        if index % 2 == 0 { words(part) } else { Inline::Math(sanitize(part)) }
    })
}

fn quote(source: &str, range: TextRange) -> Inline {
    let pieces = source
        .get(Range::<usize>::from(range))
        .unwrap_or_default()
        .split_whitespace()
        .take(QUOTE_LENGTH);
    Inline::Code(sanitize(&clipped(&pieces.collect::<Vec<_>>().join(" "), QUOTE_LENGTH)))
}
