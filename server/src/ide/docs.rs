//! Doc comments, as editors show them.

use hindsight_typeck::{Location, Project, Symbol};

use super::markup::{Block, Markup};

/// The doc comment of the name that is declared at `place`.
pub(super) fn at(project: &Project, place: Location) -> Option<Markup> {
    Some(Markup(vec![Block::Prose(project.source(place.file)?.doc_comment(place.range.start())?)]))
}

pub fn of(project: &Project, symbol: Symbol) -> Option<Markup> {
    at(project, project.declaration(symbol)?)
}
