//! A printed explanation as headings, paragraphs, lists and a tree. The text, Markdown and LaTeX
//! formats share these blocks, and each decides only how they look.

mod error;
mod evaluation;
mod exercises;
mod formalisms;
mod inline;
mod trace;

use hindsight_typeck::explain::{Formalism, Report, Subject};

pub(super) use self::evaluation::of_trace;
pub(super) use self::exercises::of_exercises;
pub(super) use self::inline::{Inline, Line};
use super::{Section, Style, View};
use crate::stepping::Witnessed;

pub(super) enum Block {
    Heading(String),
    Source(String),
    Paragraph(Line),
    /// Each judgement comes before its premises.
    Tree(Vec<TreeNode>),
    List(Vec<ListEntry>),
    /// Lines that are each indented by some levels.
    Outline(Vec<(usize, Line)>),
    Rule {
        name: &'static str,
        premises: Vec<Line>,
        conclusion: Line,
    },
    /// A term, and each that it is rewritten to in turn.
    Rewritings(Vec<Rewriting>),
}

pub(super) struct Rewriting {
    pub(super) lines: Vec<Excerpt>,
    /// What happens to the marked part.
    pub(super) label: Line,
    /// Such as `r1 = ref 0`. It may be empty.
    pub(super) store: String,
    pub(super) notes: Vec<Line>,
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
    pub(super) excerpt: Option<Excerpt>,
}

/// A line of source, with the part to highlight.
pub(super) struct Excerpt {
    /// In a list, it starts with the number of the line.
    pub(super) before: String,
    pub(super) marked: String,
    pub(super) after: String,
}

impl ListEntry {
    fn new(label: impl Into<String>, lines: impl IntoIterator<Item = Line>) -> Self {
        Self { label: label.into(), lines: lines.into_iter().collect(), excerpt: None }
    }
}

pub(super) fn of(report: &Report, witness: Option<&Witnessed>, style: &Style) -> Vec<Block> {
    let is_inference = matches!(report.explanation.subject, Subject::Inference(_));
    let is_usual = |it| {
        !matches!(
            it,
            Section::Typing | Section::Blanks | Section::Key | Section::W | Section::Witness
        )
    };
    let is_chosen = |section: Section| match &style.sections[..] {
        // Each step of a unification says what its rule does.
        [] => is_usual(section) && (is_inference || section != Section::Legend),
        chosen => chosen.contains(&section) || is_usual(section) && chosen.contains(&Section::All),
    };
    let is_plain = (is_chosen(Section::Typing) || is_chosen(Section::Blanks))
        && !is_chosen(Section::Derivation);
    let formalism = if is_plain { Formalism::Plain } else { Formalism::Constraints };
    let sections: [(Section, &dyn Fn() -> Vec<Block>); 12] = [
        (Section::Error, &|| {
            report.error.as_ref().map(|it| error::blocks(it, witness)).unwrap_or_default()
        }),
        (Section::Witness, &|| of_witness(witness, style)),
        (Section::Problem, &|| trace::problem(report)),
        (Section::Derivation, &|| trace::derivation(report)),
        (Section::Typing, &|| formalisms::typing(report)),
        (Section::Blanks, &|| formalisms::blanks(report)),
        (Section::Key, &|| formalisms::key(report)),
        (Section::Legend, &|| trace::legend(report, formalism)),
        (Section::Constraints, &|| match is_inference || !is_chosen(Section::Problem) {
            true => trace::constraints(report),
            false => Vec::new(),
        }),
        (Section::Solving, &|| trace::solving(report, style)),
        (Section::W, &|| formalisms::algorithm_w(report)),
        (Section::Result, &|| trace::result(report)),
    ];
    sections.into_iter().filter(|(it, _)| is_chosen(*it)).flat_map(|(_, blocks)| blocks()).collect()
}

fn of_witness(witness: Option<&Witnessed>, style: &Style) -> Vec<Block> {
    let words =
        witness.map_or("No call was found on which this goes wrong", |it| &it.witness.message);
    let traces =
        witness.iter().flat_map(|it| &it.traces).flat_map(|it| of_trace(it, &[View::Steps], style));
    [Block::Heading("Witness".into()), evaluation::paragraph(words)]
        .into_iter()
        .chain(traces)
        .collect()
}
