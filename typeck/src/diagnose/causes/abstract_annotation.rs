//! A function over a GADT whose type does not start with `type a.`, so that its first case decides
//! what all the others must match.

use hindsight_syntax::SyntaxKind::TypeVariable;
use hindsight_syntax::TextRange;
use hindsight_syntax::text::replace;

use super::{CERTAIN, Cause, Clues};
use crate::hir::{NodeId, Pattern, PatternId, TypeExpr, TypeExprId};
use crate::infer::{Mismatch, MismatchKind};
use crate::types::{Constructor, Type};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let trials = clues.trials;
    let Some((pattern, name)) = clues.mismatches().find_map(|it| unrefined(clues, it)) else {
        return;
    };
    let range = trials.map.range(pattern);
    let message = format!(
        "a function that matches on every kind of `{name}` needs `type a.` in its annotation\nwrite its whole type, as in `let f : type a. a {name} -> … = function …`"
    );
    let cause = Cause::new(range, message);
    found.push(cause.clone());
    for pattern in trials.body.patterns.values() {
        if let &Pattern::Annotated { inner, ty } = pattern
            && trials.body.simple_name(inner).is_some()
            && let Some(text) = with_abstract_types(clues, ty)
        {
            let edit = replace(trials.map.range(ty), text.as_str());
            found.push(cause.clone().fix(format!("Write `{text}`"), [edit]).odds(CERTAIN));
        }
    }
}

/// The pattern of a GADT that fails only because another such pattern, or a `'a.`, has fixed the
/// matched type. With it comes the name of that GADT.
fn unrefined(clues: &Clues, mismatch: &Mismatch) -> Option<(PatternId, &'static str)> {
    let trials = clues.trials;
    let is_gadt = |node| matches!(node, NodeId::Pattern(it) if trials.facts.has_constructor(trials.body, it, &Constructor::is_gadt));
    let (NodeId::Pattern(pattern), MismatchKind::Clash(part, _)) =
        (mismatch.reason.node, &mismatch.cause)
    else {
        return None;
    };
    let owner =
        mismatch.expected.constructor().filter(|&it| mismatch.actual.constructor() == Some(it))?;
    let is_fixed = matches!(part, Type::Variable(..)) || mismatch.sources[0].is_some_and(is_gadt);
    (is_fixed && is_gadt(pattern.into())).then_some((pattern, owner.path().name()?.as_str()))
}

/// The annotation `'a t -> 'a` or `'a. 'a t -> 'a`, written as `type a. a t -> a`.
fn with_abstract_types(clues: &Clues, mut ty: TypeExprId) -> Option<String> {
    let trials = clues.trials;
    if let TypeExpr::Forall { body, .. } = trials.body[ty] {
        ty = body;
    }
    let TypeExpr::Arrow(..) = trials.body[ty] else { return None };
    let whole = trials.map.range(ty);
    let (mut names, mut text, mut done) = (Vec::new(), String::new(), whole.start());
    for token in clues
        .each(TypeVariable)
        .map(|it| clues.tokens[it])
        .filter(|it| whole.contains_range(it.range))
    {
        let name = token.text.strip_prefix('\'')?;
        text += clues.text(TextRange::new(done, token.range.start()));
        text += name;
        done = token.range.end();
        if !names.contains(&name) {
            names.push(name);
        }
    }
    text += clues.text(TextRange::new(done, whole.end()));
    (!names.is_empty()).then(|| format!("type {}. {text}", names.join(" ")))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    const TERM: &str = "type _ t = I : int -> int t | B : bool -> bool t\n";

    #[test]
    fn with_type_variables() {
        for annotation in ["'a t -> 'a", "'a. 'a t -> 'a"] {
            let function =
                format!("let f : «{annotation}→type a. a t -> a» = function I n -> n | B b -> b");
            mends(&format!("{TERM}{function}"), "needs `type a.`");
        }
    }

    #[test]
    fn with_no_annotation() {
        explains(&format!("{TERM}let f = function I n -> n | B _ -> 0"), "needs `type a.`");
    }
}
