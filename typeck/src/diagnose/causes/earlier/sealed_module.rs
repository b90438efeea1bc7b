//! A signature that hides a type or a value which the code outside the module needs.

use hindsight_syntax::TextRange;
use hindsight_syntax::ast::{self, AstNode};
use hindsight_syntax::text::replace;

use crate::base::Namespace;
use crate::diagnose::causes::{Cause, Clues, LIKELY, Remedy};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    for item in clues.items_so_far().filter(|it| *it != clues.item) {
        let Some(module) = ast::ModuleItem::of(&item) else { continue };
        let (Some(name), Some(signature)) = (module.name(), module.signature()) else { continue };
        let removal =
            vec![replace(TextRange::new(name.range().end(), signature.range().end()), "")];
        let (name, written) = (clues.quote(name.range()), clues.text(signature.range()));
        let hidden = clues
            .unbound
            .iter()
            .find(|it| it.first.is_qualified() && it.namespace != Namespace::Module);
        let message = match hidden {
            Some(member) => format!(
                "the signature of `{name}` hides `{}` from the code outside it",
                member.name
            ),
            None => {
                format!("the signature of `{name}` hides what its type is from the code outside it")
            }
        };
        let place = hidden
            .map(|it| it.ranges[0])
            .or_else(|| Some(clues.trials.map.range(clues.mismatches().next()?.reason.node)));
        // The user's own signature hides things on purpose. One for a functor's argument does not.
        if written.ends_with("OrderedType") || written.ends_with("HashedType") {
            let cause = Cause::new(signature.range(), message).fix("Remove the signature", removal);
            found.push(cause.odds(LIKELY + 1.0));
        } else if let Some(place) = place {
            let first_line = TextRange::at(
                signature.range().start(),
                hindsight_syntax::TextSize::of(written.lines().next().unwrap_or_default()),
            );
            found.push(
                Cause::new(place, message)
                    .label(first_line, "this is the signature")
                    .remedy(Remedy::Proof(removal))
                    .odds(LIKELY),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn by_accident_or_on_purpose() {
        let rest = "struct type t = int let compare = compare end\nmodule S = Set.Make (K)\nlet s = S.singleton 1";
        mends(&format!("module K« : Set.OrderedType→» = {rest}"), "hides what its type is");
        let module = "module C : sig type t val zero : t end = struct type t = int let zero = 0 let one = 1 end";
        explains(&format!("{module}\nlet n = C.zero + 1"), "hides what its type is");
        explains(&format!("{module}\nlet n = C.one"), "hides `one`");
    }
}
