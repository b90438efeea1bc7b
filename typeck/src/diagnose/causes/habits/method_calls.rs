//! `l.length` or `l.map(f)`: a method, where OCaml has a function in a module.

use hindsight_syntax::TextRange;
use hindsight_syntax::text::replace;

use super::library_names::functions_for;
use crate::base::Namespace;
use crate::diagnose::causes::{Cause, Clues, LIKELY};
use crate::hir::{Expr, ExprId, Role};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let trials = clues.trials;
    let is_unbound = |field| {
        clues
            .unbound
            .iter()
            .any(|it| it.namespace == Namespace::Field && it.name == trials.body[field])
    };
    for (expr, node) in trials.body.exprs.iter() {
        let Expr::Field { record, field, new_value: None } = *node else { continue };
        // In `list.map f l` it is the capital of a module that is missing.
        let is_module = clues.unbound.iter().any(|it| it.ranges.contains(&trials.bare(record)));
        if !is_unbound(field.last) || is_module {
            continue;
        }
        let (arguments, whole, is_argument) = call(clues, expr);
        let receiver = clues.text(trials.outer(record));
        for (rank, function) in
            functions_for(clues, trials.body[field.last].as_str()).iter().enumerate()
        {
            // The collection is the last argument of `List.map`, and the first of `String.get`.
            let orders = [
                format!("{function}{arguments} {receiver}"),
                format!("{function} {receiver}{arguments}"),
            ];
            for (order, text) in
                orders.into_iter().take(1 + usize::from(!arguments.is_empty())).enumerate()
            {
                let text = if is_argument { format!("({text})") } else { text };
                let message =
                    "OCaml has functions in place of methods, and the function comes first";
                let cause = Cause::new(trials.map.range(field.last), message)
                    .fix(format!("Use `{function}`"), [replace(whole, text)]);
                found.push(cause.odds(LIKELY + 1.0 - 1.5 * (rank.min(1) + order) as f32));
            }
        }
    }
}

/// The arguments of a method as OCaml writes them, the whole call, and whether that is an argument.
fn call(clues: &Clues, method: ExprId) -> (String, TextRange, bool) {
    let (trials, tokens) = (clues.trials, &clues.tokens);
    let range = trials.bare(method);
    let is_argument = matches!(trials.parents.role(method), Role::Argument { .. })
        && trials.outer(method) == range;
    let opener = tokens.index_at(range.end());
    let Some(closer) =
        tokens.get(opener).filter(|it| it.is_joined && it.text == "(").and_then(|it| it.partner)
    else {
        return (String::new(), range, is_argument);
    };
    let group = tokens.span(opener, closer);
    let given =
        trials.body.exprs.iter().rfind(|&(it, _)| trials.outer(it) == group && closer > opener + 1);
    let parts: Vec<ExprId> = match given {
        Some((_, Expr::Tuple(parts))) => parts.to_vec(),
        _ => Vec::from_iter(given.map(|(it, _)| it)),
    };
    let argument = |it: ExprId| {
        let own = tokens.within(trials.bare(it));
        let text = clues.text(trials.bare(it));
        if tokens.atom_end(own.start) == own.end.checked_sub(1) {
            format!(" {text}")
        } else {
            format!(" ({text})")
        }
    };
    (parts.into_iter().map(argument).collect(), range.cover(group), is_argument)
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn the_type_chooses_the_module() {
        mends("let f l = «l.length→List.length l» + 1", "in place of methods");
        mends(
            "let f (s : string) = print_int «s.length()→(String.length s)»",
            "in place of methods",
        );
        mends("let f l = «l.map(succ)→List.map succ l»", "in place of methods");
    }

    #[test]
    fn no_fix_if_no_function_fits() {
        explains("let l = [1]\nlet m = l.append(4)", "in place of methods");
    }
}
