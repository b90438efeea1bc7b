//! One declaration, definition or pattern that several places disagree with, while they agree with
//! each other. It is then likelier to be wrong than they all are.

use hindsight_syntax::SyntaxKind::{
    Annotation, Binding, FieldDeclaration, LetItem, NamePattern, NamedType, ValItem, Variant,
};
use hindsight_syntax::text::{insert, replace};
use hindsight_syntax::{SyntaxNode, TextRange};
use itertools::Itertools;

use super::{Cause, Clues, LIKELY, PLAUSIBLE, Remedy};
use crate::base::{Namespace, limits};
use crate::hir::{Expr, NodeId, Pattern};
use crate::infer::{Mismatch, MismatchKind};
use crate::types::Type;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let Some(mismatch) = clues.mismatches().next() else { return };
    found.extend(first_case(clues, mismatch));
    let passage = clues.trials.passage;
    if passage.items[passage.failing + 1..].iter().all(|it| it.errors == 0) {
        return;
    }
    let line = clues.first_error_line().unwrap_or_default();
    let words = Vec::from_iter(clues.tokens[clues.tokens.within(line)].iter().map(|it| it.text));
    if let MismatchKind::Clash(a, b) = &mismatch.cause {
        found.extend(written_types(clues, &words, a, b));
        found.extend(written_types(clues, &words, b, a));
    }
    found.extend(definitions(clues, &words));
}

/// The first case sets the type that the others are held to.
fn first_case(clues: &Clues, mismatch: &Mismatch) -> Option<Cause> {
    let (trials, NodeId::Pattern(_)) = (clues.trials, mismatch.reason.node) else { return None };
    let (Expr::Match { cases, .. } | Expr::Function(cases)) =
        &trials.body[trials.parents.enclosing_expr(mismatch.reason.node)?]
    else {
        return None;
    };
    let [first, second, ..] = &cases[..] else { return None };
    let is_specific = |it: &&crate::hir::Case| {
        !matches!(trials.body[it.pattern], Pattern::Wildcard | Pattern::Variable(_))
    };
    if cases[1..].iter().filter(is_specific).count() < 2 {
        return None;
    }
    let [pattern, next] = [first, second].map(|it| trials.map.patterns[it.pattern].outer);
    let others = trials.map.range(mismatch.reason.node);
    let cause =
        Cause::new(pattern, "this pattern is for another type than those of the other cases")
            .label(others, format!("this is for `{}`", clues.show(&mismatch.expected)));
    let without_it = replace(TextRange::new(pattern.start(), next.start()), "");
    Some(cause.remedy(Remedy::Proof(vec![without_it])).odds(PLAUSIBLE + 0.2).guess())
}

/// Each place that says `written`, in the declaration of one of the `words`.
fn written_types(clues: &Clues, words: &[&str], written: &Type, used: &Type) -> Vec<Cause> {
    let (written, used) = (clues.show(written), clues.show(used));
    if used.contains(['_', '*', '>']) {
        return Vec::new();
    }
    let cause = |node: &SyntaxNode| {
        let is_declaration = |it: &SyntaxNode| match it.kind() {
            Variant | FieldDeclaration | ValItem => true,
            Binding => node.ancestors().any(|it| it.kind() == Annotation),
            _ => false,
        };
        let name = node.ancestors().find(is_declaration)?.first_child()?.text_range();
        let range = node.text_range();
        let message = format!(
            "`{}` is declared with `{written}` here, but its uses have `{used}`",
            clues.quote(name)
        );
        let cause =
            Cause::new(range, message).fix(format!("Write `{used}`"), [replace(range, &used)]);
        words.contains(&clues.text(name)).then(|| cause.odds(LIKELY).mending(1))
    };
    let nodes =
        clues.nodes_so_far(&[NamedType]).filter(|it| clues.text(it.text_range()) == written);
    nodes.rev().filter_map(cause).take(limits::SUSPECTS).collect()
}

/// Each earlier definition of one of the `words` is tried with a weak type, which all its uses must
/// agree on.
fn definitions(clues: &Clues, words: &[&str]) -> Vec<Cause> {
    let name_of = |it: &SyntaxNode| {
        Some(it.first_child().filter(|it| it.kind() == NamePattern)?.text_range())
    };
    let earlier = clues.nodes_so_far(&[Binding]).rev().filter(|it| {
        it.parent().is_some_and(|it| it.kind() == LetItem && it.parent() == clues.item.parent())
            && it.text_range().end() < clues.item.text_range().start()
    });
    let named = earlier.filter_map(|it| Some((it, name_of(it)?)));
    let cause = |(binding, head): (&SyntaxNode, TextRange)| {
        let ty = clues.find(Namespace::Value, clues.text(head))?.value()?.scheme.body.clone();
        let message = format!(
            "the uses of `{}` agree with each other, but not with its definition\nit has type `{}`",
            clues.quote(head),
            clues.show(&ty)
        );
        let (rest, value) = (
            TextRange::new(head.end(), binding.text_range().end()),
            binding.last_child()?.text_range(),
        );
        let cause = Cause::new(head, message).odds(PLAUSIBLE).mending(2);
        let proof = cause.clone().remedy(Remedy::Proof(vec![replace(rest, " = Stdlib.exit 1")]));
        let as_float = clues.text(value).bytes().all(|it| it.is_ascii_digit()).then(|| {
            let title = format!("Write `{}.`", clues.quote(value));
            proof.or_fix(title, [insert(value.end(), ".")]).odds(LIKELY + 1.0)
        });
        Some([proof].into_iter().chain(as_float))
    };
    let used =
        named.unique_by(|it| clues.text(it.1)).filter(|it| words.contains(&clues.text(it.1)));
    used.take(limits::SUSPECTS).filter_map(cause).flatten().collect()
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{diagnostics, explains, mends};

    #[test]
    fn the_first_pattern() {
        explains(
            "let f = function [] -> 0 | Some n -> n | None -> 1",
            "than those of the other cases",
        );
        let found = diagnostics("let f = function [] -> 0 | Some n -> n | _ -> 1");
        assert!(found[0].message.contains("`Some n`"), "{found:?}");
    }

    #[test]
    fn a_type_in_a_declaration() {
        let uses = "let a = { age = 3 }\nlet older p = p.age + 1";
        mends(&format!("type p = {{ age : «string→int» }}\n{uses}"), "its uses have `int`");
        let uses = "let area (Dot r) = r *. r\nlet unit = Dot 1.";
        mends(&format!("type s = Dot of «int→float»\n{uses}"), "`Dot` is declared with `int`");
        let found = diagnostics("type p = { age : string }\nlet a = { age = 3 }");
        assert!(found[0].message.contains("should have type `string`"), "{found:?}");
    }

    #[test]
    fn a_definition() {
        let uses = "let a = rate *. 2.\nlet b x = x /. rate\nlet c = sqrt rate";
        mends(&format!("let rate = 2«→.»\n{uses}"), "the uses of `rate` agree");
        explains(&format!("let rate = \"a\" ^ \"b\"\n{uses}"), "the uses of `rate` agree");
    }
}
