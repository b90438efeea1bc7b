//! A variable that is used outside the `let`, the function or the case that binds it.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::SyntaxNode;
use hindsight_syntax::text::replace;

use crate::base::Namespace;
use crate::diagnose::causes::{Cause, Clues, LIKELY};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    for unbound in clues
        .unbound
        .iter()
        .filter(|it| it.namespace == Namespace::Value && !it.first.is_qualified())
    {
        let (range, name) = (unbound.ranges[0], clues.quote(unbound.ranges[0]));
        let binders = clues.items_so_far().flat_map(|it| it.descendants());
        let binders = binders.filter(|it| {
            it.kind() == NamePattern && clues.text(it.text_range()) == unbound.name.as_str()
        });
        // Another definition's parameters and cases have names that are the same only by chance.
        let is_relevant = |it: &SyntaxNode| {
            clues.item.text_range().contains_range(it.text_range()) || local_let(it).is_some()
        };
        let Some(binder) = binders
            .filter(is_relevant)
            .min_by_key(|it| u32::from(it.text_range().start()).abs_diff(range.start().into()))
        else {
            continue;
        };
        let Some(owner) =
            binder.ancestors().find(|it| matches!(it.kind(), Case | FunExpr | Binding | ForExpr))
        else {
            continue;
        };
        let group = local_let(&binder);
        let message = match (owner.kind(), &group) {
            (_, Some(_)) => format!("`{name}` can be used only after the `in` of its own `let`"),
            (Case, _) => format!("`{name}` can be used only in the case that binds it"),
            (ForExpr, _) => format!("`{name}` can be used only inside its loop"),
            _ if owner.first_child().as_ref() == Some(&binder) => continue,
            _ => {
                format!("`{name}` can be used only inside the function that has it as a parameter")
            }
        };
        let fact = Cause::new(range, message).label(binder.text_range(), "it is bound here");
        let mut between =
            group.iter().flat_map(|it| it.children_with_tokens()).filter(|it| it.kind() == AndKw);
        if let Some(and) = between.find(|it| {
            it.text_range().start() > binder.text_range().start()
                && it.text_range().end() < range.start()
        }) {
            found.push(
                fact.clone()
                    .fix("Write `in let` in place of `and`", [replace(and.text_range(), "in let")])
                    .odds(LIKELY - 1.0),
            );
        }
        found.push(fact);
    }
}

/// The `let … in` that defines this variable.
fn local_let(binder: &SyntaxNode) -> Option<SyntaxNode> {
    let binding = binder.ancestors().find(|it| matches!(it.kind(), Case | FunExpr | Binding))?;
    let is_defined = binding.first_child()?.text_range().contains_range(binder.text_range());
    binding.parent().filter(|it| it.kind() == LetExpr && is_defined)
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn outside_its_let_or_case() {
        explains("let n = (let step = 1 in step) + step", "its own `let`");
        explains("let f () = let step = 1 in step\nlet n = step", "its own `let`");
        explains("let f l = match l with [] -> head | head :: _ -> head + 0", "the case");
        mends("let n = let a = 1 «and→in let» b = a + 1 in a + b", "its own `let`");
    }
}
