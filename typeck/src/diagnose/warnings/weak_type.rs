//! A value whose type still has a weak variable at the end of its file. The toplevel takes such a
//! file, but the compiler rejects it unless it has an interface.

use std::rc::Rc;

use hindsight_syntax::SyntaxKind;

use super::{Valid, warning};
use crate::diagnose::causes::add_parameter;
use crate::diagnose::{Code, Draft};
use crate::types::{Binding, BindingKind, Type};

/// A value with a weak type, and the warning to give if no later definition solves that.
pub(crate) struct WeakValue {
    pub(crate) binding: Rc<Binding>,
    pub(crate) draft: Draft,
}

pub(crate) fn has_weak_type(binding: &Binding) -> bool {
    binding.value().is_some_and(|it| it.scheme.body.any(&mut |it| matches!(it, Type::Weak(_))))
}

pub(crate) fn weak_values(valid: &Valid) -> Vec<WeakValue> {
    let own = valid
        .inference
        .exports
        .iter()
        .filter(|it| it.kind == BindingKind::Declared && has_weak_type(it));
    own.take(super::MAX_WARNINGS).filter_map(|it| weak_value(valid, it)).collect()
}

fn weak_value(valid: &Valid, binding: &Rc<Binding>) -> Option<WeakValue> {
    let name = binding.origin.filter(|it| it.definition == valid.task.definition)?.name;
    let (range, ty) = (valid.range(name), &binding.value()?.scheme.body);
    let mut clauses = (valid.tree)().children().filter(|it| it.kind() == SyntaxKind::Binding);
    let fix = clauses
        .find(|it| it.text_range().contains_range(range))
        .and_then(|it| valid.harmless(add_parameter(&it, ty)?));
    let remedy = match fix {
        Some(_) => "a function that has its own parameter is polymorphic",
        None => "give it a type annotation, or use it at one type",
    };
    let message = format!(
        "the type of `{}` is never decided, which `ocamlc` rejects in a file with no interface\n{remedy}",
        valid.body[name]
    );
    Some(WeakValue {
        binding: binding.clone(),
        draft: warning(Code::WeakType, range, message, fix).into(),
    })
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{is_quiet, warns};

    #[test]
    fn at_the_end_of_the_file() {
        warns("let flip«→ l» = List.fold_left (fun a x -> x :: a) []«→ l»", "weak-type", "`flip`");
        is_quiet("let r = ref []\nlet () = r := [1]", "weak-type");
        is_quiet("let r = ref []\nlet r = 1", "weak-type");
        is_quiet("module M : sig end = struct let r = ref [] end", "weak-type");
    }
}
