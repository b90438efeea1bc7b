//! A signature that hides a type which the code outside has to know, for lack of `with type`.

use hindsight_syntax::SyntaxKind::{ApplyModule, ModuleItem};
use hindsight_syntax::ast::{self, AstNode};
use hindsight_syntax::text::insert;
use hindsight_syntax::{SyntaxNode, TextEdit};
use itertools::Itertools;

use crate::diagnose::causes::{Cause, Clues, LIKELY};
use crate::infer::MismatchKind;
use crate::types::{ModuleKind, PathKind, Representation, Type};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    if clues.mismatches().next().is_none() && clues.rejected_members().next().is_none() {
        return;
    }
    let earlier = clues.nodes_so_far(&[ModuleItem]).filter(|&it| *it != clues.item);
    found.extend(earlier.flat_map(|it| equations(clues, it)).flatten());
    for mismatch in clues.mismatches() {
        let MismatchKind::Clash(a, b) = &mismatch.cause else { continue };
        let range = clues.trials.map.range(mismatch.reason.node);
        let messages = [a, b].into_iter().filter_map(|it| hidden_in_another_file(clues, it));
        found.extend(messages.map(|it| Cause::new(range, it)));
    }
}

/// What to say of an abstract type in the result of one of the user's functors. Its fix is in
/// `query/analysis/signatures.rs`.
fn hidden_in_another_file(clues: &Clues, ty: &Type) -> Option<String> {
    let expanded = ty.expanded();
    let (path, declaration) = expanded.constructor().map(|it| (it.path(), it.declaration()))?;
    let (name, file) = (path.name()?, declaration.origin.definition.file);
    let PathKind::Apply(functor, _) = path.parent()?.kind() else { return None };
    if !matches!(declaration.representation, Representation::Abstract)
        || name.as_str() == "t"
        || file.is_library()
        || file == clues.trials.task.definition.file
    {
        return None;
    }
    let functor = functor.names().iter().join(".");
    let binding = clues.module_at(&functor)?;
    let ModuleKind::Functor(known) = &binding.module()?.kind else { return None };
    let parameter = known.parameter.as_ref()?.path.name()?;
    Some(format!(
        "the signature of `{functor}` hides what `{}` is\nif it is the argument's type, add `with type {name} = {parameter}.t` to that signature, in the `.ml` and in any `.mli`",
        clues.show(ty)
    ))
}

fn equations(clues: &Clues, item: &SyntaxNode) -> Option<Vec<Cause>> {
    let module = ast::ModuleItem::of(item)?;
    let (name, signature) = (clues.text(module.name()?.range()), module.signature()?);
    // Such a signature is better removed: see `sealed_module`.
    if clues.text(signature.range()).ends_with("edType") {
        return None;
    }
    let parameters = Vec::from_iter(
        module.parameters().filter_map(|it| it.name()).map(|it| clues.text(it.range())),
    );
    let is_an_argument = clues.trials.text.contains(&format!("({name})"));
    let cause = |(own, meaning): (String, String)| {
        // To hide `t` is what most signatures are for, unless a functor has to work with it.
        let is_from_parameter = parameters.iter().any(|it| meaning.contains(&format!("{it}.")));
        if own.ends_with(" t") || own == "t" {
            (is_from_parameter || is_an_argument).then_some(())?;
        }
        let message =
            format!("the signature of `{name}` hides that its type `{own}` is `{meaning}`");
        let edit = with_type(item, &own, &meaning)?;
        let title = format!("Add `{}`", edit.text.trim_start());
        let cause = Cause::new(signature.range(), message).fix(title, [edit]);
        Some(cause.odds(LIKELY + 2.0).guess())
    };
    Some(hidden_types(item).into_iter().filter_map(cause).collect())
}

/// The edit that adds an equation to the signature of a module, if that is a named one.
pub(crate) fn with_type(module: &SyntaxNode, own: &str, meaning: &str) -> Option<TextEdit> {
    let signature = ast::ModuleItem::of(module)?.signature()?;
    let keyword = match signature {
        ast::ModuleType::Path(_) => "with",
        ast::ModuleType::With(_) => "and",
        _ => return None,
    };
    Some(insert(signature.range().end(), format!(" {keyword} type {own} = {meaning}")))
}

/// The types of a module that are only other names, each as it is written on the two sides of `=`.
pub(crate) fn hidden_types(module: &SyntaxNode) -> Vec<(String, String)> {
    let Some(body) = module.last_child() else { return Vec::new() };
    if body.kind() == ApplyModule {
        let argument = body.last_child().map(|it| it.to_string()).unwrap_or_default();
        let argument = argument.trim_matches(['(', ')', ' ']);
        return ["elt", "key"].map(|it| (it.into(), format!("{argument}.t"))).into();
    }
    let declarations = body.children().flat_map(|it| it.children());
    declarations.filter_map(|it| ast::TypeDeclaration::of(&it)?.sides()).collect()
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn of_a_functors_result() {
        mends(
            "module type S = sig type key val has : key -> bool end
module Make (K : Set.OrderedType) : S«→ with type key = K.t» = struct type key = K.t let has _ = true end
module D = Make (Int)
let b = D.has 1",
            "hides that its type `key` is `K.t`",
        );
        mends(
            "module S : Set.S«→ with type elt = Int.t» = Set.Make (Int)\nlet s = S.singleton 1",
            "its type `elt`",
        );
    }
}
