//! Doc comments, as editors show them.

use hindsight_syntax::text::clipped;
use hindsight_typeck::{Location, Project, Symbol};

use super::markup::{Block, MAX_LENGTH, Markup};

/// The doc comment of the name that is declared at `place`.
pub(super) fn at(project: &Project, place: Location) -> Option<Markup> {
    let text = project.source(place.file)?.doc_comment(place.range.start())?;
    Some(Markup(vec![Block::Prose(clipped(&text, MAX_LENGTH).into())]))
}

pub fn of(project: &Project, symbol: Symbol) -> Option<Markup> {
    at(project, project.declaration(symbol)?)
}
