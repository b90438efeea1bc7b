//! An [`Explanation`] in each of its formats.

mod html;
mod json;
mod latex;
mod layout;
mod markdown;
mod text;

use hindsight_typeck::explain::Explanation;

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

pub fn render(explanation: &Explanation, format: Format) -> String {
    match format {
        Format::Text => text::render(&layout::of(explanation)),
        Format::Markdown => markdown::render(&layout::of(explanation)),
        Format::Latex => latex::render(&layout::of(explanation)),
        Format::Json => crate::sanitize::json_line(&json::of(explanation)),
        Format::Html => html::render(explanation),
    }
}
