//! A constructor that is given its arguments one by one, or all in one variable.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::text::{insert, replace};

use crate::base::Namespace;
use crate::diagnose::causes::{CERTAIN, Cause, Clues, LIKELY};
use crate::hir::{Expr, NodeId, Pattern};
use crate::infer::ProblemKind;
use crate::types::Entity;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    found.extend(clues.each(UpperName).filter_map(|it| one_by_one(clues, it)));
    for problem in &clues.trials.inference.problems {
        if let (ProblemKind::ConstructorArity { expected, given: 1, .. }, NodeId::Expr(expr)) =
            (&problem.kind, problem.node)
            && let Expr::Construct { argument: Some(argument), .. } = clues.trials.body[expr]
        {
            found.extend(in_one_variable(clues, argument, *expected));
        }
    }
}

fn one_by_one(clues: &Clues, constructor: usize) -> Option<Cause> {
    let tokens = &clues.tokens;
    let Entity::Constructor(known) =
        &clues.find(Namespace::Constructor, tokens[constructor].text)?.entity
    else {
        return None;
    };
    let ends =
        std::iter::successors(tokens.atom_end(constructor + 1), |&it| tokens.atom_end(it + 1));
    let ends: Vec<usize> = ends.take(known.arity()).collect();
    let (&last, others) =
        ends.split_last().filter(|_| ends.len() == known.arity() && ends.len() > 1)?;
    let commas = others.iter().map(|&it| insert(tokens[it].range.end(), ","));
    let message = "a constructor takes its arguments together, in parentheses and with commas";
    let edits = tokens.parenthesizing(constructor + 1, last).into_iter().chain(commas);
    Some(
        Cause::new(tokens.span(constructor, last), message)
            .fix("Write the arguments as a tuple", edits)
            .odds(CERTAIN),
    )
}

/// `C pair`, where `pair` is a variable that is used only here, becomes `C (x, y)` at both places.
fn in_one_variable(clues: &Clues, argument: crate::hir::ExprId, arity: usize) -> Option<Cause> {
    let trials = clues.trials;
    let binder = trials.facts.binder_of(trials.body, argument)?;
    trials.body.patterns.values().find(|it| **it == Pattern::Variable(binder))?;
    let is_free = |name: &&str| clues.tokens[clues.own.clone()].iter().all(|it| it.text != *name);
    let names: Vec<&str> =
        ["x", "y", "z", "a", "b", "c"].into_iter().filter(is_free).take(arity).collect();
    let tuple = format!("({})", names.join(", "));
    let message =
        format!("the constructor takes {arity} arguments, which one tuple cannot stand for");
    let edits = [trials.map.range(binder), trials.bare(argument)].map(|it| replace(it, &tuple));
    Some(
        Cause::new(trials.bare(argument), message)
            .fix(format!("Name the parts: `{tuple}`"), edits)
            .odds(LIKELY),
    )
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    const TREE: &str = "type t = Leaf | Node of t * int * t\n";

    #[test]
    fn one_by_one() {
        mends(&format!("{TREE}let t = Node «Leaf 1 Leaf→(Leaf, 1, Leaf)»"), "together");
        mends(
            &format!("{TREE}let f = function Leaf -> 0 | Node «_ n _→(_, n, _)» -> n"),
            "together",
        );
    }

    #[test]
    fn in_one_variable() {
        mends("type t = At of int * int\nlet f «p→(x, y)» = At «p→(x, y)»", "2 arguments");
    }
}
