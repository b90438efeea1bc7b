//! Mistakes in the handlers of effects.

use hindsight_syntax::TextEdit;
use hindsight_syntax::text::{insert, replace};

use crate::base::Namespace;
use crate::diagnose::causes::{CERTAIN, Cause, Clues};
use crate::diagnose::repair::builtin_name;
use crate::hir::{Expr, ExprId, NodeId, Pattern, PatternId};
use crate::infer::{Mismatch, Rule};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    found.extend(
        clues
            .mismatches()
            .filter_map(|it| called_continuation(clues, it).or_else(|| caught_effect(clues, it))),
    );
    if clues.mismatches().next().is_none() {
        return;
    }
    for expr in clues.trials.body.exprs.values() {
        let Expr::Record { fields, .. } = expr else { continue };
        for &(field, value) in
            fields.iter().filter(|(it, _)| clues.trials.body[it.last].as_str() == "effc")
        {
            let cause = Cause::new(
                clues.trials.map.range(field.last),
                "`effc` handles effects of every type, so it needs `(type a)`, and its continuations their types",
            );
            let fixes = ["continuation", "Effect.Shallow.continuation"]
                .into_iter()
                .filter_map(|it| annotations(clues, value, it));
            found.extend(
                fixes.map(|edits| cause.clone().fix("Add the annotations", edits).odds(CERTAIN)),
            );
        }
    }
}

/// `k x`, for `continue k x`.
fn called_continuation(clues: &Clues, mismatch: &Mismatch) -> Option<Cause> {
    let Rule::Application { call, index: 0 } = mismatch.reason.rule else { return None };
    if builtin_name(&mismatch.actual) != Some("continuation") {
        return None;
    }
    let is_open = clues.find(Namespace::Value, "continue").is_some();
    let (range, function) =
        (clues.trials.bare(call), if is_open { "continue" } else { "Effect.Deep.continue" });
    let cause =
        Cause::new(range, "a continuation is not a function; it is resumed with `continue`");
    Some(
        cause
            .fix(format!("Use `{function}`"), [insert(range.start(), format!("{function} "))])
            .odds(CERTAIN),
    )
}

/// `with Ask -> …`, for `with effect Ask, k -> …`.
fn caught_effect(clues: &Clues, mismatch: &Mismatch) -> Option<Cause> {
    let NodeId::Pattern(pattern) = mismatch.reason.node else { return None };
    if [&mismatch.actual, &mismatch.expected].map(builtin_name) != [Some("exn"), Some("eff")] {
        return None;
    }
    let range = clues.trials.map.patterns[pattern].outer;
    let cause = Cause::new(
        range,
        "this is an effect, so its case starts with `effect` and names the continuation",
    );
    Some(
        cause
            .fix("Write `effect …, k`", clues.trials.surrounding(range, "effect ", ", k"))
            .odds(CERTAIN),
    )
}

/// The edits that make a `handler` read `fun (type a) (e : a Effect.t) -> … Some (fun (k : (a, _) continuation) -> …)`.
fn annotations(clues: &Clues, handler: ExprId, continuation: &str) -> Option<Vec<TextEdit>> {
    let (trials, body) = (clues.trials, clues.trials.body);
    let annotated = |pattern: PatternId, before: &str, ty: String| {
        let range = trials.map.patterns[pattern].outer;
        matches!(body[pattern], Pattern::Variable(_)).then(|| {
            replace(range, format!("{before}({} : {ty})", clues.text(trials.map.range(pattern))))
        })
    };
    let (name, mut edits) = match &body[handler] {
        Expr::Abstract { names, .. } => (body[*names.first()?].as_str(), Vec::new()),
        Expr::Fun { parameters, .. } => {
            ("a", vec![annotated(*parameters.first()?, "(type a) ", "a Effect.t".into())?])
        }
        Expr::Function(_) => {
            let keyword = clues.tokens.get(clues.tokens.index_at(trials.bare(handler).start()))?;
            ("a", vec![replace(keyword.range, "fun (type a) (eff : a Effect.t) -> match eff with")])
        }
        _ => return None,
    };
    for (id, expr) in body.exprs.iter() {
        if let Expr::Construct { constructor, argument: Some(function) } = expr
            && body[constructor.last].as_str() == "Some"
            && let Expr::Fun { parameters, .. } = &body[*function]
            && trials.bare(handler).contains_range(trials.bare(id))
        {
            edits.extend(annotated(
                *parameters.first()?,
                "",
                format!("({name}, _) {continuation}"),
            ));
        }
    }
    (!edits.is_empty()).then_some(edits)
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    const ASK: &str = "open Effect.Deep\ntype _ Effect.t += Ask : int Effect.t\nlet run f = ";

    #[test]
    fn in_a_case() {
        mends(
            &format!("{ASK}try f () with effect Ask, k -> «→continue »k 1"),
            "resumed with `continue`",
        );
        mends(&format!("{ASK}try f () with «Ask→effect Ask, k» -> 1"), "starts with `effect`");
    }

    #[test]
    fn in_a_record() {
        let cases = "Ask -> Some (fun «k→(k : (a, _) continuation)» -> continue k 1) | _ -> None }";
        for start in [
            "fun «e→(type a) (e : a Effect.t)» -> match e with",
            "fun (type a) (e : a Effect.t) -> match e with",
            "«function→fun (type a) (eff : a Effect.t) -> match eff with»",
        ] {
            mends(&format!("{ASK}try_with f () {{ effc = {start} {cases}"), "needs `(type a)`");
        }
    }
}
