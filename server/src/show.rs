//! A [`Report`] or an evaluation in each of its formats, and exercises as a page, a sheet or a key.

pub(crate) mod html;
pub(crate) mod json;
mod latex;
mod layout;
mod legend;
mod markdown;
mod text;

use hindsight_typeck::explain::{Explanation, Report};

use self::layout::Block;
use crate::stepping::Witnessed;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// For a terminal of 80 columns
    #[default]
    Text,
    Json,
    Markdown,
    /// A whole document, for pdflatex
    Latex,
    /// One page that steps forward and back, and loads nothing else
    Html,
}

/// A part of a printed explanation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Section {
    /// The error as an editor shows it, and where its two types come from
    Error,
    /// The term, or the equations and how their names were read
    Problem,
    Derivation,
    /// What the symbols and the names of rules mean
    Legend,
    Constraints,
    Solving,
    Result,
    /// All of the above
    All,
    /// The derivation of Γ ⊢ e : τ with its types solved, and no constraints
    Typing,
    /// The same with a numbered blank for each type
    Blanks,
    /// What goes in each blank
    Key,
    /// Algorithm W, call by call
    W,
    /// The steps of a run in which the error goes wrong
    Witness,
}

/// A way to print an evaluation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum View {
    /// Every step
    Steps,
    /// Only the steps at which a function is called or has returned
    Calls,
    /// The tree of calls, with their arguments and results
    Tree,
    /// What the rules that are used mean
    Rules,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum LatexForm {
    #[default]
    Document,
    /// No preamble and no macros, so that it can go inside a frame or a document.
    Fragment,
    /// A Beamer frame for each section.
    Frames,
    /// The same, with overlays that reveal one step at a time.
    Overlays,
}

#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Style {
    pub format: Format,
    pub latex_form: LatexForm,
    /// With none, the usual ones are printed. JSON and HTML always have all.
    pub sections: Vec<Section>,
    pub shows_trivial_steps: bool,
}

impl From<Format> for Style {
    fn from(format: Format) -> Self {
        Self { format, ..Self::default() }
    }
}

/// Which of the two papers of a set of exercises to print.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Paper {
    Sheet,
    Key,
}

pub fn render(explanation: &Explanation, format: Format) -> String {
    render_report(&explanation.clone().into(), &format.into())
}

pub fn render_report(report: &Report, style: &Style) -> String {
    render_witnessed(report, None, style)
}

/// `witness` is that of the report's error.
pub(crate) fn render_witnessed(
    report: &Report,
    witness: Option<&Witnessed>,
    style: &Style,
) -> String {
    match style.format {
        Format::Json => crate::sanitize::json_line(&json::of_witnessed(report, witness)),
        Format::Html => html::explanation(report, witness),
        _ => print(&layout::of(report, witness, style), style),
    }
}

/// JSON and HTML always have all views.
#[cfg(not(target_family = "wasm"))]
pub(crate) fn render_trace(
    traced: &crate::stepping::Traced,
    views: &[View],
    style: &Style,
) -> String {
    let trace = &traced.trace;
    match style.format {
        Format::Json => crate::sanitize::json_line(&json::trace(trace)),
        Format::Html => html::evaluation(traced),
        _ => print(&layout::of_trace(trace, views, style), style),
    }
}

/// The page and the JSON have the answers in them, whichever `paper` is asked for.
pub fn render_exercises(reports: &[Report], seed: &str, paper: Paper, style: &Style) -> String {
    match style.format {
        Format::Json => reports.iter().map(|it| render_report(it, style)).collect(),
        Format::Html => html::exercises(reports, seed),
        _ => print(&layout::of_exercises(reports, seed, paper, style), style),
    }
}

fn print(blocks: &[Block], style: &Style) -> String {
    match style.format {
        Format::Markdown => markdown::render(blocks),
        Format::Latex => latex::render(blocks, style.latex_form),
        _ => text::render(blocks),
    }
}
