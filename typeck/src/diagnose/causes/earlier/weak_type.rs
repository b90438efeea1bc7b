//! A value that is not polymorphic, and whose one type an earlier use has chosen.

use hindsight_syntax::SyntaxKind::{
    ApplyExpr, Binding, FunExpr, FunctionExpr, LetExpr, NameExpr, NamePattern,
};
use hindsight_syntax::SyntaxNode;
use hindsight_syntax::text::insert;
use itertools::Itertools;

use crate::base::Namespace;
use crate::diagnose::Fix;
use crate::diagnose::causes::{Cause, Clues, LIKELY, Remedy};
use crate::hir::{Expr, NodeId};
use crate::types::{Key, Type};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    if clues.mismatches().next().is_some() {
        found.extend(clues.nodes_so_far(&[Binding]).filter_map(|it| used_twice_here(clues, it)));
    }
    let (trials, passage) = (clues.trials, clues.trials.passage);
    for mismatch in clues.mismatches() {
        for source in mismatch.sources.into_iter().flatten() {
            let NodeId::Expr(expr) = source else { continue };
            let Expr::Variable(name) = trials.body[expr] else { continue };
            let Some(binding) = trials.facts.resolutions.get(name.last).and_then(|it| it.item())
            else {
                continue;
            };
            let Some(ty) = binding.value().map(|it| &it.scheme.body) else { continue };
            let solves = |key: Key| matches!(key, Key::Weak(weak) if ty.any(&mut |it| *it == Type::Weak(weak)));
            let earlier = || passage.items.iter().zip(clues.items_so_far()).take(passage.failing);
            let Some((_, user)) =
                earlier().find(|(it, _)| it.exports.iter().any(|it| solves(it.key)))
            else {
                continue;
            };
            let name = trials.body[name.last].as_str();
            let is_name = |it: &SyntaxNode| clues.text(it.text_range()) == name;
            let first_use =
                user.descendants().find(|it| it.kind() == NameExpr && is_name(it)).unwrap_or(user);
            let at = trials.map.range(mismatch.reason.node);
            let fact = Cause::new(
                at,
                format!("`{name}` is not polymorphic, and an earlier use has fixed its type"),
            )
            .label(first_use.text_range(), "this use came first");
            let definition =
                earlier().find(|(it, _)| it.exports.iter().any(|it| it.origin == binding.origin));
            if let Some((_, item)) = definition
                && let Some(binding) =
                    item.children().find(|it| it.first_child().is_some_and(|it| is_name(&it)))
                && let Some(fix) = add_parameter(&binding, ty)
                && let Some(head) = binding.first_child()
            {
                let message = lacks_parameter(name);
                let cause = Cause { range: head.text_range(), message, ..fact.clone() };
                found.push(cause.remedy(Remedy::Fix(fix)).odds(LIKELY));
            }
            found.push(fact);
        }
    }
}

fn lacks_parameter(name: &str) -> String {
    format!("`{name}` is the result of a call, so it is not polymorphic until it has a parameter")
}

/// A function with no parameter of its own, which the failing item uses at two types.
fn used_twice_here(clues: &Clues, binding: &SyntaxNode) -> Option<Cause> {
    let (head, value) = binding.children().collect_tuple()?;
    if head.kind() != NamePattern || !matches!(value.kind(), ApplyExpr | LetExpr) {
        return None;
    }
    let (head, value) = (head.text_range(), value.text_range());
    let later = clues.tokens[clues.own.clone()].iter().filter(|it| it.range.start() > value.end());
    let (first, _) = later.filter(|it| it.text == clues.text(head)).next_tuple()?;
    let cause = Cause::new(head, lacks_parameter(&clues.quote(head)))
        .label(first.range, "so this use fixes its type for the next");
    let as_function = clues.trials.surrounding(value, "fun it' -> (", ") it'");
    let known = clues.find(Namespace::Value, clues.text(head));
    let fix = known.and_then(|it| add_parameter(binding, &it.value()?.scheme.body));
    Some(cause.remedy(fix.map_or(Remedy::Proof(as_function), Remedy::Fix)).guess())
}

/// Turns `let f = g a`, where `f` has the function type `ty`, into `let f x = g a x`.
pub(in crate::diagnose) fn add_parameter(binding: &SyntaxNode, ty: &Type) -> Option<Fix> {
    let [head, value] = &binding.children().collect::<Vec<_>>()[..] else { return None };
    let (parameter, _) = ty.as_arrow().filter(|_| ty.label().is_none())?;
    // The arguments would be computed again at each call, so they must not make anything mutable.
    let is_plain = |it: SyntaxNode| {
        it.kind() != ApplyExpr
            || it
                .ancestors()
                .take_while(|it| it != value)
                .any(|it| matches!(it.kind(), FunExpr | FunctionExpr))
    };
    if !(head.kind() == NamePattern
        && value.kind() == ApplyExpr
        && value.descendants().skip(1).all(is_plain))
    {
        return None;
    }
    let is_list = parameter
        .constructor()
        .and_then(|it| it.path().name())
        .is_some_and(|it| it.as_str() == "list");
    let is_free =
        |name: &&str| value.descendants().all(|it| it.kind() != NameExpr || it.text() != *name);
    let name = [if is_list { "l" } else { "x" }, "y", "arg"].into_iter().find(is_free)?;
    let edits = [head, value].map(|it| insert(it.text_range().end(), format!(" {name}")));
    Some(Fix::new(format!("Give it the parameter `{name}`"), edits))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn a_function_gets_a_parameter_and_a_reference_is_explained() {
        mends(
            "let flip«→ l» = List.map (fun (a, b) -> (b, a))«→ l»\nlet a = flip [(1, 2)]\nlet b = flip [(\"a\", 2)]",
            "not polymorphic",
        );
        explains("let r = ref []\nlet () = r := [1]\nlet () = r := [true]", "earlier use");
    }

    #[test]
    fn two_uses_in_one_definition() {
        mends(
            "let all«→ l» = List.map Fun.id«→ l»\nlet p = (all [1], all [true])",
            "not polymorphic",
        );
        explains("let p = let all = List.map Fun.id in (all [1], all [true])", "not polymorphic");
    }
}
