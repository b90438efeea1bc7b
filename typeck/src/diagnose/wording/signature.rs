//! The words for a module that does not match its signature.

use hindsight_syntax::TextRange;
use itertools::Itertools;

use super::{Wording, clip, count, enumerate, ordinal};
use crate::diagnose::{Code, Diagnostic, Draft};
use crate::infer::{ItemMismatch, SignatureMismatch};
use crate::types::{Binding, Declaration, Entity, Type, may_unify};

impl Wording<'_> {
    pub(super) fn signature_mismatch(
        &mut self,
        SignatureMismatch { within, mismatch, blames_item }: &SignatureMismatch,
        range: TextRange,
    ) -> Draft {
        let prefix: String = within.iter().map(|module| format!("{module}.")).collect();
        let title = |binding: &Binding| {
            binding
                .name()
                .map_or_else(String::new, |(kind, name)| format!("the {kind} `{prefix}{name}`"))
        };
        let error = |message: String| {
            Draft::from(Diagnostic::error(Code::SignatureMismatch, range, message))
        };
        match mismatch {
            ItemMismatch::WrongKind => error("the module and its signature do not agree on whether it is a functor, or on its parameters".into()),
            ItemMismatch::Abstract => error("this module has another module type than the one wanted: a `module type` with no definition matches only itself".into()),
            ItemMismatch::Missing(items) => {
                let message = format!("the signature asks for {}, which the module does not define", enumerate(items.iter().map(|it| title(it))));
                let own = items.iter().filter_map(|it| it.origin).filter(|_| within.is_empty());
                items.iter().take(8).fold(Draft { missing: own.collect(), ..error(message) }, |draft, item| {
                    draft.declared(item.origin, &format!("the signature has `{}`", clip(self.printer.show_item_inline(item))))
                })
            }
            ItemMismatch::Differs { actual, expected } => {
                let [offered, wanted] = [actual, expected].map(|binding| {
                    self.printer.forget_variables();
                    match &binding.entity {
                        Entity::Value(value) if value.primitives.is_none() => self.ty(&value.scheme.body),
                        _ => format!("`{}`", clip(self.printer.show_item_inline(binding))),
                    }
                });
                let whole = match actual.entity {
                    Entity::Value(_) => format!("{} has type {offered}, but the signature asks for {wanted}", title(actual)),
                    _ if offered == wanted => format!("{} has the wrong definition\nit names another type than the signature's does", title(actual)),
                    _ => format!("the module has {offered}, but the signature asks for {wanted}"),
                };
                let draft = error(match self.differing_part(actual, expected) {
                    Some(part) => format!("{part}\n{whole}"),
                    None => whole,
                });
                let draft = draft.declared(expected.origin, &format!("the signature asks for {wanted} here"));
                let anchor = actual.origin.filter(|it| *blames_item && it.definition.file == self.file);
                if anchor.is_some() { Draft { anchor, ..draft } } else { draft.declared(actual.origin, "the module defines it here") }
            }
        }
    }

    /// A sentence on the one part in which two types of functions, or two definitions differ.
    fn differing_part(&mut self, actual: &Binding, expected: &Binding) -> Option<String> {
        let (_, name) = actual.name()?;
        self.printer.forget_variables();
        if let Some((actual, expected)) = actual.declaration().zip(expected.declaration()) {
            return Some(format!("the type `{name}` {}", differing_member(&actual, &expected)?));
        }
        let [actual, expected] = [actual, expected].map(|it| Some(parts(&it.value()?.scheme.body)));
        let (actual, expected) = actual.zip(expected).filter(|it| it.0.len() == it.1.len())?;
        // The signature's own types are still abstract here, so each agrees with anything.
        let is_own = |it: &Type| {
            it.constructor().is_some_and(|it| !it.declaration().origin.definition.file.is_library())
        };
        let differs = |&at: &usize| {
            !may_unify(&actual[at], &expected[at].map(&mut |it| is_own(it).then_some(Type::Error)))
        };
        let at =
            (0..actual.len()).filter(differs).exactly_one().ok().filter(|_| actual.len() > 1)?;
        let part = if at + 1 == actual.len() {
            "result".into()
        } else {
            format!("{} parameter", ordinal(at))
        };
        let (offered, wanted) = (self.ty(&actual[at]), self.ty(&expected[at]));
        Some(format!("the {part} of `{name}` has type {offered}, but the signature has {wanted}"))
    }
}

/// A function's parameters, and then its result.
fn parts(ty: &Type) -> Vec<Type> {
    ty.parameters().chain([ty.result()]).collect()
}

/// How a type's parameters, or the names of its constructors or fields, are not the signature's.
fn differing_member(actual: &Declaration, expected: &Declaration) -> Option<String> {
    if actual.parameters.len() != expected.parameters.len() {
        let [has, wanted] = [actual, expected].map(|it| count(it.parameters.len(), "parameter"));
        return Some(format!("has {has}, but in the signature it has {wanted}"));
    }
    let [has, wanted] =
        [actual, expected].map(|it| Vec::from_iter(it.members().iter().map(|it| (it.0, it.1))));
    if wanted.is_empty() {
        return None;
    }
    if has.is_empty() && actual.manifest.is_some() {
        return Some(
            "is only another name here, and has to repeat the signature's definition".into(),
        );
    }
    if let Some((kind, name)) = wanted.iter().find(|it| !has.contains(it)) {
        return Some(format!("lacks the signature's {kind} `{name}`"));
    }
    if let Some((kind, name)) = has.iter().find(|it| !wanted.contains(it)) {
        return Some(format!("has the {kind} `{name}`, which the signature does not list"));
    }
    (has != wanted).then(|| format!("has its {}s in another order than the signature", has[0].0))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::explains;

    #[track_caller]
    fn differs(signature: &str, structure: &str, words: &str) {
        explains(&format!("module M : sig {signature} end = struct {structure} end"), words);
    }

    #[test]
    fn a_part_of_a_function() {
        let sum = "let f a l = a + List.hd l";
        differs(
            "val f : int -> bool list -> int",
            sum,
            "second parameter of `f` has type `int list`",
        );
        differs("val f : int -> int list -> bool", sum, "the result of `f` has type `int`");
        differs(
            "type t val f : t -> int * t",
            "type t = int let f n = Some (n + 1)",
            "the result of `f` has type `int option`",
        );
    }

    #[test]
    fn a_part_of_a_type() {
        differs("type t = A | B", "type t = A", "lacks the signature's constructor `B`");
        differs("type t = A", "type t = A | B", "has the constructor `B`");
        differs(
            "type t = { a : int; b : int }",
            "type t = { b : int; a : int }",
            "fields in another order",
        );
        differs("type t = A", "type u = A type t = u", "only another name");
        differs("type t = A of int", "type t = A of bool", "the module has `type t = A of bool`");
    }
}
