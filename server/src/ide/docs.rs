//! Doc comments, as editors show them.

use hindsight_syntax::text::clipped;
use hindsight_typeck::{Availability, Location, Project, Symbol};

use super::definition;
use super::markup::{Block, MAX_LENGTH, Markup};

/// The doc comment of the name that is declared at `place`.
pub(super) fn at(project: &Project, place: Location) -> Option<Markup> {
    let comment = project.source(place.file)?.doc_comment(place.range.start());
    let text = match (comment, project.availability(place)) {
        (Some(text), Availability::Since(version)) => format!("{text} Since OCaml {version}."),
        (None, Availability::Since(version)) => format!("Since OCaml {version}."),
        (None, Availability::Dropped { .. }) => "Gone from OCaml 5.".into(),
        (comment, _) => comment?,
    };
    Some(Markup(vec![Block::Prose(clipped(&text, MAX_LENGTH).into())]))
}

pub fn of(project: &Project, symbol: Symbol) -> Option<Markup> {
    at(project, project.declaration(symbol)?)
}

/// The same as [`at`], or else the comment on the other side of a signature: that of the `val` for a
/// definition, and that of the definition for a `val`.
pub(super) fn of_name_at(project: &Project, place: Location) -> Option<Markup> {
    at(project, place).or_else(|| {
        let mut counterparts = definition::specifications(project, place);
        if let [only] = definition::implementations_of(project, place)[..] {
            counterparts.push(only);
        }
        counterparts.into_iter().find_map(|it| at(project, it))
    })
}
