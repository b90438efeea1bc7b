//! The sections that show an inference as textbooks do, with no constraints.

use hindsight_typeck::explain::{Assignment, Report, Subject, WStep};
use itertools::Itertools;

use super::inline::{code, math, sentence, words};
use super::{Block, Inline, Line, ListEntry, trace};

pub(super) fn typing(report: &Report) -> Vec<Block> {
    derivation(report, "Typing derivation", |_, ty| vec![math(ty)])
}

pub(super) fn blanks(report: &Report) -> Vec<Block> {
    derivation(report, "Fill in the types", |index, _| {
        vec![words(&format!("[{}] ", index + 1)), Inline::Blank]
    })
}

pub(super) fn key(report: &Report) -> Vec<Block> {
    let Some(typing) = &report.typing else {
        return without_type(report, "The types in the blanks");
    };
    let entries = typing.types.iter().zip(&report.terms).zip(1..).map(|((ty, term), number)| {
        ListEntry::new(format!("[{number}]"), [vec![code(term), math(&format!(" : {ty}"))]])
    });
    vec![Block::Heading("The types in the blanks".into()), Block::List(entries.collect())]
}

/// `ty` shows the type of the judgement at an index.
fn derivation(report: &Report, title: &str, ty: impl Fn(usize, &str) -> Line) -> Vec<Block> {
    let Some(typing) = &report.typing else { return without_type(report, title) };
    let tree = trace::tree(report, |index, _| {
        [vec![math(" : ")], ty(index, &typing.types[index])].concat()
    });
    vec![Block::Heading(title.into()), tree, trace::contexts(&typing.contexts)]
}

fn without_type(report: &Report, title: &str) -> Vec<Block> {
    let why = match report.explanation.subject {
        Subject::Inference(_) => "This has no type, so it has no derivation with solved types.",
        Subject::Unification { .. } => "Only a term has a typing derivation.",
    };
    vec![Block::Heading(title.into()), Block::Paragraph(vec![words(why)])]
}

pub(super) fn algorithm_w(report: &Report) -> Vec<Block> {
    let body = match &report.algorithm_w {
        Ok(steps) => Block::Outline(steps.iter().map(|it| (it.depth, w_step(it))).collect()),
        Err(why) => Block::Paragraph(sentence(why, code)),
    };
    vec![Block::Heading("Algorithm W".into()), body]
}

fn w_step(step: &WStep) -> Line {
    let listed =
        |all: &[Assignment], sign| all.iter().map(|(a, b)| format!("{a} {sign} {b}")).join(", ");
    let mut line = sentence(&step.words, math);
    if let Some((context, term)) = &step.call {
        line.extend([
            math(&format!("W({{{}}},", listed(context, ":"))),
            words(" "),
            code(term),
            math(")"),
        ]);
    }
    if let Some((substitution, ty)) = &step.result {
        let sign = if step.call.is_some() { " = " } else { "= " };
        line.extend([words(sign), math(&format!("([{}], {ty})", listed(substitution, "↦")))]);
    }
    line
}
