//! A recursive function that forgets to pass on one of its parameters, or has no base case.

use hindsight_syntax::text::{insert, words};

use super::{Cause, Clues, LIKELY, PLAUSIBLE};
use crate::base::limits;
use crate::hir::{Clause, Expr, ExprId, NameId, Role};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    if clues.mismatches().next().is_none() {
        return;
    }
    let groups = clues.trials.body.all_bindings().filter(|it| it.is_recursive);
    for clause in groups.flat_map(|it| &it.clauses).take(limits::SUSPECTS) {
        let Some(function) = Function::of(clues, clause) else { continue };
        found.extend(function.forgotten_parameter());
        found.extend(function.calls.iter().find_map(|it| missing_base_case(clues, it.0)));
    }
}

struct Function<'a> {
    clues: &'a Clues<'a>,
    name: NameId,
    /// `None` for one that is a pattern, or that of a `function`.
    parameters: Vec<Option<NameId>>,
    /// Its calls of itself, each with its arguments.
    calls: Vec<(ExprId, &'a [ExprId])>,
}

impl<'a> Function<'a> {
    fn of(clues: &'a Clues<'a>, clause: &Clause) -> Option<Self> {
        let (body, facts) = (clues.trials.body, clues.trials.facts);
        let name = body.simple_name(clause.pattern)?;
        let Expr::Fun { parameters, body: inside } = &body[clause.value] else { return None };
        let mut parameters = Vec::from_iter(parameters.iter().map(|&it| body.simple_name(it)));
        parameters.extend(matches!(body[*inside], Expr::Function(_)).then_some(None));
        let calls = facts.recursive_calls(body, name, clause.value).collect();
        Some(Self { clues, name, parameters, calls })
    }

    /// `map t` for `map f t`, in every call that is one argument short.
    fn forgotten_parameter(&self) -> Vec<Cause> {
        let trials = self.clues.trials;
        let short =
            Vec::from_iter(self.calls.iter().filter(|it| it.1.len() + 1 == self.parameters.len()));
        let cause = |(at, parameter): (usize, &Option<NameId>)| {
            let (parameter, first) = ((*parameter)?, short.first()?.0);
            let mut arguments = short.iter().flat_map(|it| it.1);
            let is_inside = |it: &ExprId| {
                words(self.clues.text(trials.bare(*it)))
                    .any(|it| it.1 == trials.body[parameter].as_str())
            };
            (!arguments.any(is_inside)).then_some(())?;
            let (name, text) = (trials.body[self.name], trials.body[parameter].standalone());
            let edits = short.iter().map(|(call, arguments)| match arguments.get(at) {
                Some(&next) => insert(trials.outer(next).start(), format!("{text} ")),
                None => insert(trials.bare(*call).end(), format!(" {text}")),
            });
            let message =
                format!("`{name}` takes `{text}` too, so each call of itself has to pass that on");
            let cause =
                Cause::new(trials.bare(first), message).fix(format!("Pass `{text}` too"), edits);
            // The last parameter is usually the one that changes.
            Some(
                cause
                    .odds(if at + 1 == self.parameters.len() { PLAUSIBLE - 1.0 } else { LIKELY })
                    .guess(),
            )
        };
        self.parameters.iter().enumerate().filter_map(cause).collect()
    }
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
