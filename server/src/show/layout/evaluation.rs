//! The views of an evaluation: every step, calls and returns only, and the tree of calls.

use std::ops::Range;

use hindsight_eval::{Outcome, Rule, Step, Trace, TracedCall};
use hindsight_syntax::literal::write_string;
use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::inline::{code, sentence, words};
use super::{Block, Excerpt, Line, ListEntry, Rewriting};
use crate::sanitize::sanitize;
use crate::show::{Format, LatexForm, Style, View};

/// How many characters of a term fit on a line, on a page and on a slide.
const ON_A_PAGE: usize = 76;
const ON_A_SLIDE: usize = 62;

pub(in crate::show) fn of_trace(trace: &Trace, views: &[View], style: &Style) -> Vec<Block> {
    let is_slide = style.format == Format::Latex && style.latex_form != LatexForm::Document;
    let width = if is_slide { ON_A_SLIDE } else { ON_A_PAGE };
    let view = |view: &View| match view {
        View::Steps => titled("Evaluation", steps(trace, width), trace),
        View::Calls => titled("Calls and returns", calls(trace, width), trace),
        View::Tree => titled("Tree of calls", vec![tree(&trace.calls)], trace),
        View::Rules => rules(trace),
    };
    views.iter().flat_map(view).collect()
}

fn titled(title: &str, blocks: Vec<Block>, trace: &Trace) -> Vec<Block> {
    let ending = (trace.ending.outcome != Outcome::Value).then(|| paragraph(&trace.ending.message));
    [Block::Heading(title.into())].into_iter().chain(blocks).chain(ending).collect()
}

/// A clause as a sentence.
pub(super) fn paragraph(clause: &str) -> Block {
    let mut characters = clause.chars();
    let first = characters.next().map(|it| it.to_ascii_uppercase());
    Block::Paragraph(sentence(
        &format!("{}.", String::from_iter(first.into_iter().chain(characters))),
        code,
    ))
}

fn steps(trace: &Trace, width: usize) -> Vec<Block> {
    let rule = |next: &Step| {
        let mut line = vec![words(next.rule.map_or("", Rule::name))];
        for (index, (name, value)) in next.substitution.iter().enumerate() {
            line.extend([
                words(if index == 0 { ", with " } else { ", " }),
                code(&format!("{name} = {value}")),
            ]);
        }
        line
    };
    let shown = trace
        .steps
        .iter()
        .enumerate()
        .map(|(at, it)| (at, it.redex.clone(), trace.steps.get(at + 1).map(rule)));
    rewritings(trace, shown, width)
}

fn calls(trace: &Trace, width: usize) -> Vec<Block> {
    let seen = || trace.calls.iter().filter(|it| !it.is_unseen);
    let made = FxHashMap::from_iter(seen().map(|it| (it.first_step, it)));
    let returned = FxHashMap::from_iter(
        seen().rev().filter(|it| !it.is_tail_call).map(|it| (it.last_step, it)),
    );
    let shown = trace.steps.iter().enumerate().filter_map(|(at, step)| {
        match (made.get(&at), returned.get(&Some(at))) {
            (Some(call), _) => Some((
                at,
                step.redex.clone(),
                Some(vec![words(if call.is_tail_call { "tail call" } else { "call" })]),
            )),
            (None, Some(call)) => {
                Some((at, step.changed.clone(), Some(vec![words("from "), code(&call.text)])))
            }
            (None, None) => (at == 0 || at + 1 == trace.steps.len()).then_some((at, None, None)),
        }
    });
    rewritings(trace, shown, width)
}

/// Each of the `shown` is the index of a step, the bytes to mark in it, and the words for them.
fn rewritings(
    trace: &Trace,
    shown: impl Iterator<Item = (usize, Option<Range<usize>>, Option<Line>)>,
    width: usize,
) -> Vec<Block> {
    let (shown, mut rows, mut defined) = (Vec::from_iter(shown), Vec::new(), &[] as &[String]);
    for (index, (at, mark, label)) in shown.iter().cloned().enumerate() {
        let (step, mut label) = (&trace.steps[at], label.unwrap_or_default());
        let until = shown.get(index + 1).map_or(at, |it| it.0);
        let output: String = trace.steps[at + 1..=until].iter().map(|it| &*it.output).collect();
        if !output.is_empty() {
            let start = if label.is_empty() { "prints " } else { ", prints " };
            label.extend([words(start), code(&write_string(output.as_bytes()))]);
        }
        let new = step.definitions.iter().filter(|it| !defined.contains(it));
        let definitions = new.map(|it| {
            vec![
                words("where "),
                code(&one_line(it.trim_start_matches("let ").trim_start_matches("rec "))),
            ]
        });
        let store = step
            .store
            .iter()
            .map(|(name, contents)| format!("{name} = {}", one_line(contents)))
            .join(", ");
        let lines =
            lines(&step.body, mark.filter(|_| !label.is_empty()).unwrap_or_default(), width);
        rows.push(Rewriting {
            lines,
            label,
            store: sanitize(&store),
            notes: definitions.collect(),
        });
        defined = &step.definitions;
    }
    vec![Block::Rewritings(rows)]
}

fn one_line(code: &str) -> String {
    code.lines().map(str::trim_start).join(" ")
}

/// The lines of a term, none longer than `width`, each with its part of the mark.
fn lines(term: &str, mark: Range<usize>, width: usize) -> Vec<Excerpt> {
    let (mut all, mut start, mut indent) = (Vec::new(), 0, "");
    while start < term.len() {
        let line = term[start..].split('\n').next().unwrap_or_default();
        let fitting = line.char_indices().nth(width - indent.len()).map_or(line.len(), |it| it.0);
        let blanks = line.len() - line.trim_start().len();
        let space = line[..fitting].rfind(' ').filter(|&at| at > blanks && fitting < line.len());
        let end = start + space.unwrap_or(fitting);
        let [from, to] = [mark.start, mark.end].map(|it| it.clamp(end.min(start + blanks), end));
        let [before, marked, after] =
            [start..from, from..to, to..end].map(|it| sanitize(&term[it]));
        all.push(Excerpt { before: format!("{indent}{before}"), marked, after });
        indent = if fitting < line.len() { "    " } else { "" };
        start = end + usize::from(space.is_some() || fitting == line.len());
    }
    all
}

fn tree(calls: &[TracedCall]) -> Block {
    let line = |call: &TracedCall| {
        let mut line = vec![words(if call.is_tail_call { "then " } else { "" }), code(&call.text)];
        line.extend(call.result.iter().flat_map(|it| [words(" → "), code(it)]));
        (call.depth, line)
    };
    match calls {
        [] => Block::Paragraph(vec![words("It calls none of the program's functions.")]),
        _ => Block::Outline(calls.iter().map(line).collect()),
    }
}

fn rules(trace: &Trace) -> Vec<Block> {
    let used = trace.steps.iter().filter_map(|it| it.rule).unique_by(|it| it.name());
    let entries =
        used.map(|it| ListEntry::new(format!("({})", it.name()), [sentence(it.meaning(), code)]));
    vec![Block::Heading("Rules".into()), Block::List(entries.collect())]
}
