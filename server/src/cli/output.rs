//! The flags that say how `explain`, `unify`, `exercise` and `trace` print.

use std::io;

use crate::show::{Format, LatexForm, Section, Style};

#[derive(clap::Args)]
pub(super) struct OutputFlags {
    #[command(flatten)]
    format: FormatFlags,
    /// Print only these sections, such as 'constraints,solving'
    #[arg(long, value_enum, value_delimiter = ',')]
    sections: Vec<Section>,
    /// Print the trivial steps of an inference too
    #[arg(long)]
    all_steps: bool,
}

#[derive(clap::Args)]
pub(super) struct FormatFlags {
    /// [default: text]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// LaTeX with no preamble, to go inside a Beamer frame or a document
    #[arg(long, conflicts_with = "beamer")]
    fragment: bool,
    /// LaTeX with no preamble and a Beamer frame for each section
    #[arg(long)]
    beamer: bool,
    /// The same, with overlays that reveal one step at a time
    #[arg(long, conflicts_with = "fragment")]
    overlays: bool,
}

impl FormatFlags {
    pub(super) fn style(self) -> io::Result<Style> {
        let latex_form = match (self.fragment, self.beamer) {
            _ if self.overlays => LatexForm::Overlays,
            (true, _) => LatexForm::Fragment,
            (_, true) => LatexForm::Frames,
            _ => LatexForm::Document,
        };
        let format = match (self.format, latex_form) {
            (format, LatexForm::Document) => format.unwrap_or_default(),
            (None | Some(Format::Latex), _) => Format::Latex,
            _ => {
                return Err(io::Error::other(
                    "`--fragment`, `--beamer` and `--overlays` are forms of `--format latex`",
                ));
            }
        };
        Ok(Style { format, latex_form, ..Style::default() })
    }
}

impl OutputFlags {
    pub(super) fn style(self) -> io::Result<Style> {
        let style = self.format.style()?;
        if matches!(style.format, Format::Json | Format::Html) && !self.sections.is_empty() {
            return Err(io::Error::other(
                "`--sections` is for text, Markdown and LaTeX; JSON and HTML have them all",
            ));
        }
        Ok(Style { sections: self.sections, shows_trivial_steps: self.all_steps, ..style })
    }
}
