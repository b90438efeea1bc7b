//! A recursive function that forgets to pass on one of its parameters, or has no base case.

use hindsight_syntax::text::{insert, words};

use super::{Cause, Clues, LIKELY, PLAUSIBLE};
use crate::base::limits;
use crate::hir::{Expr, ExprId, NameId, RecursiveFunction, Role};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    if clues.mismatches().next().is_none() {
        return;
    }
    let (body, facts) = (clues.trials.body, clues.trials.facts);
    for function in body.recursive_functions().take(limits::SUSPECTS) {
        let calls = Vec::from_iter(facts.recursive_calls(body, function.name, function.body));
        found.extend(forgotten_parameter(clues, function, &calls));
        found.extend(calls.iter().find_map(|it| missing_base_case(clues, it.0)));
    }
}

/// `map t` for `map f t`, in every call that is one argument short.
fn forgotten_parameter(
    clues: &Clues,
    function: RecursiveFunction,
    calls: &[(ExprId, &[ExprId])],
) -> Vec<Cause> {
    let (trials, mut parameters) = (clues.trials, function.parameters);
    parameters.extend(matches!(trials.body[function.body], Expr::Function(_)).then_some(None));
    let short = Vec::from_iter(calls.iter().filter(|it| it.1.len() + 1 == parameters.len()));
    let cause = |(at, parameter): (usize, &Option<NameId>)| {
        let (parameter, first) = ((*parameter)?, short.first()?.0);
        let mut arguments = short.iter().flat_map(|it| it.1);
        let is_inside = |it: &ExprId| {
            words(clues.text(trials.bare(*it))).any(|it| it.1 == trials.body[parameter].as_str())
        };
        (!arguments.any(is_inside)).then_some(())?;
        let (name, text) = (trials.body[function.name], trials.body[parameter].standalone());
        let edits = short.iter().map(|(call, arguments)| match arguments.get(at) {
            Some(&next) => insert(trials.outer(next).start(), format!("{text} ")),
            None => insert(trials.bare(*call).end(), format!(" {text}")),
        });
        let message =
            format!("`{name}` takes `{text}` too, so each call of itself has to pass that on");
        let cause =
            Cause::new(trials.bare(first), message).fix(format!("Pass `{text}` too"), edits);
        // The last parameter is usually the one that changes.
        Some(cause.odds(if at + 1 == parameters.len() { PLAUSIBLE - 1.0 } else { LIKELY }).guess())
    };
    parameters.iter().enumerate().filter_map(cause).collect()
}

/// `if n > 0 then n :: down (n - 1)`
fn missing_base_case(clues: &Clues, call: ExprId) -> Option<Cause> {
    let (trials, parents) = (clues.trials, clues.trials.parents);
    let branch = parents.parent(call).filter(|_| parents.role(call) == Role::Tail)?;
    let whole = parents.parent(branch).filter(|_| parents.role(branch) == Role::ThenWithoutElse)?;
    let cause = Cause::new(
        trials.bare(whole),
        "this `if` gives a list, so it needs an `else` for when the recursion ends",
    );
    Some(
        cause
            .fix("Add `else []`", [insert(trials.outer(branch).end(), " else []")])
            .odds(LIKELY - 1.0)
            .guess(),
    )
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn a_parameter_that_is_not_passed_on() {
        mends(
            "let rec map f l = match l with [] -> [] | h :: t -> f h :: map «→f »t",
            "pass that on",
        );
        mends(
            "type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
let rec map f = function Leaf -> Leaf | Node (l, x, r) -> Node (map «→f »l, f x, map «→f »r)",
            "takes `f` too",
        );
    }

    #[test]
    fn no_base_case() {
        mends("let rec down n = if n > 0 then n :: down (n - 1)«→ else []»", "needs an `else`");
    }
}
