//! A constructor that is given its arguments one by one, or all in one variable.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::text::{insert, replace};

use crate::base::Namespace;
use crate::diagnose::causes::{CERTAIN, Cause, Clues, LIKELY};
use crate::hir::{Expr, NameId, NodeId, Pattern};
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
        if let (ProblemKind::ConstructorArity { constructor, given: 0, .. }, NodeId::Pattern(_)) =
            (&problem.kind, problem.node)
        {
            let range = clues.trials.map.range(*constructor);
            let name = clues.quote(range);
            let message =
                format!("`{name}` carries a value, so its pattern needs a name or `_` for that");
            let fix = [insert(range.end(), " _")];
            found.push(Cause::new(range, message).fix(format!("Write `{name} _`"), fix).guess());
        }
        if let ProblemKind::InlineRecordExpected(constructor) = problem.kind {
            found.extend(without_field_names(clues, constructor));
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
    let first = tokens[constructor + 1];
    let inside =
        std::iter::successors(Some(constructor + 2), |&it| Some(tokens.next_outside_brackets(it)));
    let has_them_all = first.kind == LeftParen
        && inside.take_while(|&it| it < ends[0]).filter(|&it| tokens.kind(it) == Comma).count() + 1
            == known.arity();
    if has_them_all {
        let message = format!(
            "`{}` has all its arguments in the parentheses, so this is one too many",
            tokens[constructor].text
        );
        return Some(
            Cause::new(tokens.span(ends[0] + 1, ends[1]), message)
                .about(tokens.span(constructor, last)),
        );
    }
    let commas = others.iter().map(|&it| insert(tokens[it].range.end(), ","));
    let message = "a constructor takes its arguments together, in parentheses and with commas";
    let edits = tokens.parenthesizing(constructor + 1, last).into_iter().chain(commas);
    Some(
        Cause::new(tokens.span(constructor, last), message)
            .fix("Write the arguments as a tuple", edits)
            .odds(CERTAIN),
    )
}

/// `Rect (2, 5)` for `Rect { w = 2; h = 5 }`.
fn without_field_names(clues: &Clues, constructor: NameId) -> Option<Cause> {
    let trials = clues.trials;
    let argument = trials.body.exprs.values().find_map(|it| match *it {
        Expr::Construct { constructor: name, argument } if name.last == constructor => argument,
        _ => None,
    })?;
    let Expr::Tuple(parts) = &trials.body[argument] else { return None };
    let name = trials.body[constructor];
    let Entity::Constructor(known) = &clues.find(Namespace::Constructor, name.as_str())?.entity
    else {
        return None;
    };
    let record = known.with(|it| it.inline_record().cloned())??.declaration();
    let field = |(field, &part): (&crate::types::FieldDeclaration, _)| {
        format!("{} = {}", field.name, clues.text(trials.outer(part)))
    };
    let fields = Vec::from_iter(record.fields().iter().zip(parts).map(field));
    let range = trials.outer(argument);
    let cause = Cause::new(range, format!("`{name}` takes its fields by name, in braces"));
    let edit = replace(range, format!("{{ {} }}", fields.join("; ")));
    (fields.len() == parts.len()).then(|| cause.fix("Name the fields", [edit]).guess())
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
    use crate::diagnose::causes::tests::{explains, mends};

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
    fn none_in_a_pattern() {
        mends("let f g = try g () with Failure«→ _» -> 0", "carries a value");
    }

    #[test]
    fn one_too_many() {
        explains("type p = Pair of int * int\nlet f = function Pair (a, b) z -> a", "one too many");
    }

    #[test]
    fn for_an_inline_record() {
        mends(
            "type s = Rect of { w : int; h : int }\nlet door = Rect «(2, 5)→{ w = 2; h = 5 }»",
            "in braces",
        );
    }

    #[test]
    fn in_one_variable() {
        mends("type t = At of int * int\nlet f «p→(x, y)» = At «p→(x, y)»", "2 arguments");
    }
}
