//! Names and syntax that the user's own OCaml lacks, or that later versions have dropped.

use hindsight_syntax::TextRange;
use hindsight_syntax::text::replace;

use super::{MAX_WARNINGS, Valid, numbered, warning};
use crate::base::{Availability, OcamlVersion, Warning};
use crate::diagnose::{Code, Draft, Fix};
use crate::hir::{Expr, ExprKind, Item, NameId, NodeId, Pattern, TypeExpr, UncheckedKind};
use crate::types::{Binding, Entity};

const DROPPED_IN: OcamlVersion = OcamlVersion::new(5, 0);
const EFFECT_SYNTAX: OcamlVersion = OcamlVersion::new(5, 3);

pub(crate) fn find(valid: &Valid) -> Vec<Draft> {
    let own = valid.task.scope.ocaml_version();
    let names = valid.inference.facts.resolutions.iter();
    let mut found = Vec::from_iter(
        names
            .filter_map(|(name, it)| library_name(valid, name, it.item()?, own))
            .take(MAX_WARNINGS),
    );
    found.extend(effect_as_name(valid, own));
    if let Some(own) = own
        && let Some((node, what, since)) = newer_syntax(valid).find(|it| it.2 > own)
    {
        found.push(lacking(
            valid.range(node),
            &format!("{what} came with OCaml {since}"),
            own,
            None,
        ));
    }
    found
}

fn lacking(range: TextRange, fact: &str, own: OcamlVersion, fix: Option<Fix>) -> Draft {
    warning(Code::OtherOcamlVersion, range, format!("{fact}, and yours is {own}"), fix).into()
}

fn library_name(
    valid: &Valid,
    name: NameId,
    binding: &Binding,
    own: Option<OcamlVersion>,
) -> Option<Draft> {
    let (origin, library) = (binding.origin?, valid.task.scope.library());
    origin.definition.file.is_bundled().then_some(())?;
    let availability = match &binding.entity {
        Entity::Value(value) => value.availability,
        Entity::Module(_) if origin.is_of_file() => library.availability(origin.definition.file),
        _ => return None,
    };
    let text = valid.body[name];
    match availability {
        Availability::Always => None,
        Availability::Since(since) => {
            let own = own.filter(|&it| it < since)?;
            Some(lacking(
                valid.range(name),
                &format!("`{text}` came with OCaml {since}"),
                own,
                None,
            ))
        }
        Availability::Dropped { deprecated_in } => {
            let (range, fact) =
                (valid.range(name), format!("`{text}` is gone from OCaml {DROPPED_IN} on"));
            let fix = library.replacement(origin).and_then(|it| replacing(valid, name, it));
            Some(match own {
                Some(own) if own >= DROPPED_IN => lacking(range, &fact, own, fix),
                Some(own) if deprecated_in.is_none_or(|it| own < it) => {
                    warning(Code::DroppedFromOcaml, range, fact, fix).into()
                }
                _ => numbered(Warning::Deprecated, Code::DroppedFromOcaml, range, fact, fix),
            })
        }
    }
}

/// A replacement with no module of its own is in the module of the name that it replaces.
fn replacing(valid: &Valid, name: NameId, replacement: &str) -> Option<Fix> {
    let mut range = valid.range(name);
    if replacement.contains('.') {
        let mut paths = valid.body.exprs.values().filter_map(|it| match it {
            Expr::Variable(path) if path.last == name => Some(path.first),
            _ => None,
        });
        range = range.cover(valid.range(paths.next()?));
    }
    valid.harmless(Fix::new(format!("Write `{replacement}`"), [replace(range, replacement)]))
}

fn effect_as_name(valid: &Valid, own: Option<OcamlVersion>) -> Option<Draft> {
    let (first, _) = valid.body.names.iter().find(|it| it.1.as_str() == "effect")?;
    // Each use has the same fault, so only the declaration is reported.
    let declared = valid
        .inference
        .facts
        .resolutions
        .get(first)
        .and_then(|it| it.origin(valid.task.definition));
    let range = valid.range(first);
    if declared.is_some_and(|it| it.definition != valid.task.definition)
        || &valid.written.text[range] != "effect"
        || valid.written.text[..range.start().into()].ends_with('#')
    {
        return None;
    }
    let fact = format!("`effect` is a keyword from OCaml {EFFECT_SYNTAX} on");
    Some(match own.filter(|&it| it >= EFFECT_SYNTAX) {
        Some(own) => lacking(range, &fact, own, None),
        None => warning(Code::DroppedFromOcaml, range, fact, None).into(),
    })
}

/// Each construct that OCaml 4.13 lacks, with the version that brought it.
fn newer_syntax<'a>(
    valid: &'a Valid,
) -> impl Iterator<Item = (NodeId, &'static str, OcamlVersion)> + 'a {
    const LABELLED_TUPLES: (&str, OcamlVersion) = ("labels in tuples", OcamlVersion::new(5, 4));
    let Valid { body, inference, .. } = valid;
    let may_have_any = body.has_any([ExprKind::LabelledTuple, ExprKind::LetItem]);
    let exprs = body.exprs.iter().take_while(move |_| may_have_any).filter_map(|(id, expr)| {
        let found = match expr {
            Expr::LabelledTuple { .. } => LABELLED_TUPLES,
            Expr::LetItem { item, .. }
                if !matches!(**item, Item::Open(_) | Item::Module { .. } | Item::Exception(_)) =>
            {
                ("this kind of local definition", OcamlVersion::new(5, 5))
            }
            _ => return None,
        };
        Some((id.into(), found))
    });
    let patterns = body.patterns.iter().filter_map(|(id, pattern)| match pattern {
        Pattern::LabelledTuple { .. } => Some((id.into(), LABELLED_TUPLES)),
        Pattern::Effect { .. } => Some((id.into(), ("`effect` in a pattern", EFFECT_SYNTAX))),
        _ => None,
    });
    let types = body.types.iter().filter_map(|(id, ty)| match ty {
        TypeExpr::LabelledTuple { .. } => Some((id.into(), LABELLED_TUPLES)),
        TypeExpr::Open { .. } => {
            Some((id.into(), ("`M.( … )` in a type", OcamlVersion::new(5, 2))))
        }
        TypeExpr::Named { name, .. }
            if body[name.last].as_str() == "iarray"
                && (inference.facts.resolutions.get(name.last))
                    .and_then(|it| it.item()?.origin)
                    .is_some_and(|it| it.definition.file.is_bundled()) =>
        {
            Some((name.last.into(), ("`iarray`", OcamlVersion::new(5, 4))))
        }
        _ => None,
    });
    let unchecked = inference.facts.unchecked.iter().filter_map(|&(node, kind)| {
        let what = match kind {
            UncheckedKind::PolymorphicParameters => "a polymorphic parameter",
            UncheckedKind::DependentFunctions => "a type that names a function's module",
            _ => return None,
        };
        Some((node, (what, OcamlVersion::new(5, 5))))
    });
    exprs
        .chain(patterns)
        .chain(types)
        .chain(unchecked)
        .map(|(node, (what, since))| (node, what, since))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::warns;
    use crate::diagnose::warnings::tests::{check_in_version as check, reported_in_version};

    #[test]
    fn a_dropped_name_gets_its_replacement() {
        warns("let s = String.«lowercase→lowercase_ascii» \"A\"", "dropped-from-ocaml", "5.0");
        warns("let b = «String→Bytes».create 1", "dropped-from-ocaml", "`create`");
        warns("let n = «Pervasives→Stdlib».abs 1", "dropped-from-ocaml", "`Pervasives`");
        warns("let b = true «or→||» false", "dropped-from-ocaml", "`or`");
        check(
            "5.1.1",
            "open String let f = copy",
            &["`copy` is gone from OCaml 5.0 on, and yours is 5.1"],
        );
    }

    #[test]
    fn a_dropped_name_is_ocamls_warning_only_where_it_is_deprecated() {
        let numbers = |text| ["4.13", "4.14"].map(|it| reported_in_version(it, text)[0].number);
        assert_eq!(numbers("let f = String.copy"), [Some(3), Some(3)]);
        assert_eq!(numbers("let f = Stream.peek"), [None, Some(3)]);
        assert_eq!(numbers("let f = Gc.get_credit"), [None, None]);
    }

    #[test]
    fn a_newer_name_is_warned_of_only_if_the_version_is_known() {
        let program = "let f = List.take let g = In_channel.input_lines module S = Set.Make (Int) let h = S.to_list";
        check("", program, &[]);
        check("5.3", program, &[]);
        check(
            "4.13",
            program,
            &[
                "`take` came with OCaml 5.3, and yours is 4.13",
                "`In_channel` came with OCaml 4.14, and yours is 4.13",
                "`input_lines` came with OCaml 5.1, and yours is 4.13",
                "`to_list` came with OCaml 5.1, and yours is 4.13",
            ],
        );
    }

    #[test]
    fn a_result_may_depend_on_a_module_only_from_5_5_on() {
        let program = "let sort (module M : Set.OrderedType) (l : M.t list) = List.sort M.compare l
            let l = sort (module Int) [2; 1]";
        check("5.5", program, &[]);
        assert!(reported_in_version("5.4", program)[0].diagnostic.is_error());
        let wrong = "let f (module M : Set.OrderedType) (x : M.t) = 1 + true";
        assert!(reported_in_version("5.5", wrong)[0].diagnostic.is_error());
    }

    #[test]
    fn newer_syntax() {
        check(
            "5.3",
            "let p = (~x:1, 2)",
            &["labels in tuples came with OCaml 5.4, and yours is 5.3"],
        );
        check("5.4", "let p = (~x:1, 2)", &[]);
        check(
            "5.4",
            "type t = (module M : Set.OrderedType) -> M.t -> int",
            &["a type that names a function's module came with OCaml 5.5, and yours is 5.4"],
        );
        check("", "let effect = 1 let n = effect", &["`effect` is a keyword from OCaml 5.3 on"]);
        check("5.3", "let \\#effect = 1", &[]);
    }
}
