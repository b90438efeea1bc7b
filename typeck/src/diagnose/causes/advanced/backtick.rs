//! A tag that is written as a constructor, or a constructor that is written as a tag.

use hindsight_syntax::text::{insert, replace};
use hindsight_syntax::{TextRange, TextSize};

use crate::base::{Name, Namespace, Order};
use crate::diagnose::causes::{CERTAIN, Cause, Clues};
use crate::infer::MismatchKind;
use crate::types::Type;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let constructors = clues.unbound.iter().filter(|it| it.namespace == Namespace::Constructor);
    for unbound in constructors.filter(|it| !it.first.is_qualified() && is_a_tag(clues, it.name)) {
        let message = format!(
            "`{}` is the tag of a polymorphic variant, so it starts with a backtick",
            unbound.name
        );
        let edits = unbound.ranges.iter().map(|it| insert(it.start(), "`"));
        found.push(
            Cause::new(unbound.ranges[0], message).fix("Add the backtick", edits).odds(CERTAIN),
        );
    }
    for mismatch in clues.mismatches() {
        if let MismatchKind::Clash(a, b) = &mismatch.cause {
            found.extend(needless(clues, a, b).or_else(|| needless(clues, b, a)));
        }
    }
}

/// Whether the type of something that the definition names has a tag with this name.
fn is_a_tag(clues: &Clues, name: Name) -> bool {
    let mut has_tag = |ty: &Type| {
        ty.expanded().row().is_some_and(|row| row.tags.iter().any(|it| it.name == name))
    };
    let (facts, table) = (clues.trials.facts, &clues.trials.inference.table);
    let mut values = facts.resolutions.values().filter_map(|it| it.item()?.value());
    values.any(|it| it.scheme.body.any(&mut has_tag))
        || facts.names.values().any(|&ty| table.to_type(ty).any(&mut has_tag))
}

/// The tags of `row` are written for the constructors of `variant`.
fn needless(clues: &Clues, row: &Type, variant: &Type) -> Option<Cause> {
    let (body, owner, tags) = (clues.trials.body, variant.constructor()?, &row.row()?.tags);
    let is_meant =
        |name| owner.constructor(name).is_some() && tags.iter().any(|it| it.name == name);
    let mut names = Vec::from_iter(
        body.tags().filter(|&it| is_meant(body[it])).map(|it| clues.trials.map.range(it)),
    );
    names.order_by_key(|it| it.start());
    let backtick = |name: &TextRange| {
        Some(TextRange::new(name.start().checked_sub(TextSize::of('`'))?, name.start()))
    };
    let marks =
        Vec::from_iter(names.iter().filter_map(backtick).filter(|&it| clues.text(it) == "`"));
    let message = format!(
        "`{}` is a constructor of `{}`, so it has no backtick",
        clues.quote(*names.first()?),
        owner.path().name()?
    );
    let cause = Cause::new(marks.first()?.cover(names[0]), message);
    Some(
        cause.fix("Remove the backtick", marks.into_iter().map(|it| replace(it, ""))).odds(CERTAIN),
    )
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn missing_or_needless() {
        mends(
            "let area = function `Circle r -> r *. r\nlet a = area («→`»Circle 1.)",
            "starts with a backtick",
        );
        mends(
            "type t = [ `A | `B ]\nlet f (x : t) = match x with `A -> 0 | «→`»B -> 1",
            "starts with a backtick",
        );
        mends(
            "type shape = Circle of float\nlet area (Circle r) = r *. r\nlet a = area («`→»Circle 1.)",
            "has no backtick",
        );
    }

    #[test]
    fn not_for_any_unbound_constructor() {
        explains("let a = Circle 1.", "there is no constructor");
    }
}
