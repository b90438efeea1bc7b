//! Parameters and variables of patterns that nothing uses, and a `rec` that nothing needs. OCaml
//! warns of these only when it is asked to, as Dune asks.

use hindsight_syntax::text::{insert, replace};
use hindsight_syntax::{SyntaxKind, TextEdit};
use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{MAX_WARNINGS, Valid, numbered};
use crate::base::{Origin, Warning, limits};
use crate::diagnose::{Code, Draft, Fix};
use crate::hir::{Bindings, Expr, NameId, NodeId, Pattern};
use crate::infer::{Resolution, VariableUses};

pub(super) fn variables(valid: &Valid) -> Vec<Draft> {
    let Valid { body, inference, .. } = valid;
    if !inference.facts.resolves_every_variable(body) {
        return Vec::new();
    }
    let uses = VariableUses::of(body, &inference.facts);
    let mut unused = Vec::from_iter(body.patterns.values().filter_map(Pattern::bound_name));
    unused.retain(|&it| uses.is_unused(it));
    if unused.is_empty() {
        return Vec::new();
    }
    // The variables of items, and those that inference has warned of already.
    let mut others = FxHashSet::from_iter(inference.problems.iter().map(|it| it.node));
    for clause in body.item_bindings().flat_map(|it| &it.clauses) {
        others.extend(body.variables_of(clause.pattern).into_iter().map(NodeId::from));
    }
    let mut own_numbers = FxHashMap::default();
    for expr in body.exprs.values() {
        let mut add =
            |pattern, warning| own_numbers.extend(body.simple_name(pattern).zip(Some(warning)));
        match expr {
            Expr::For { counter, .. } => add(*counter, Warning::UnusedForIndex),
            Expr::Object { members, .. } => members
                .iter()
                .filter_map(|it| it.pattern())
                .for_each(|it| add(it, Warning::UnusedAncestor)),
            _ => {}
        }
    }
    let describe = |name: NameId| {
        let warning = own_numbers.get(&name).copied().unwrap_or(Warning::UnusedVarStrict);
        let message = format!("`{}` is never used", body[name]);
        numbered(warning, Code::UnusedVariable, valid.range(name), message, wildcard(valid, name))
    };
    unused.retain(|&it| !others.contains(&it.into()));
    unused.into_iter().take(limits::DIAGNOSTICS).map(describe).collect()
}

/// Writes `_` for a variable, in each alternative that binds it.
fn wildcard(valid: &Valid, binder: NameId) -> Option<Fix> {
    let names = valid.inference.facts.resolutions.iter();
    let places = names.filter(|(_, it)| it.binder() == Some(binder));
    let edits = places.map(|(name, _)| without_name(valid, name)).collect::<Option<Vec<_>>>()?;
    Some(Fix::new(format!("Write `_` in place of `{}`", valid.body[binder]), edits.concat()))
}

/// The `a` of `fun (type a) -> …`, if no annotation has it.
pub(super) fn abstract_types(valid: &Valid) -> Vec<Draft> {
    let Valid { body, inference, task, .. } = valid;
    let is_unused = |&name: &NameId| {
        let own = Some(Origin { definition: task.definition, name });
        let mut others = inference.facts.resolutions.iter().filter(|it| it.0 != name);
        !body[name].as_str().starts_with('_')
            && others.all(|(_, it)| it.origin(task.definition) != own)
    };
    let declared = body.exprs.values().flat_map(|it| match it {
        Expr::Abstract { names, .. } => &names[..],
        _ => &[],
    });
    let describe = |name: NameId| {
        let (range, message) =
            (valid.range(name), format!("the type `{}` is never used", body[name]));
        numbered(Warning::UnusedTypeDeclaration, Code::UnusedDeclaration, range, message, None)
    };
    declared.copied().take(MAX_WARNINGS).filter(is_unused).map(describe).collect()
}

/// The name of a label or a field stays, where it stood for the variable too.
fn without_name(valid: &Valid, name: NameId) -> Option<Vec<TextEdit>> {
    let (range, text) = (valid.range(name), valid.body[name]);
    let node = (valid.tree)().covering_element(range).ancestors().next()?;
    let parent = node.parent()?;
    let is_plain = node.kind() == SyntaxKind::NamePattern;
    Some(match parent.kind() {
        // A function of a `let rec` has to have a name.
        SyntaxKind::Binding if parent.first_child() == Some(node) => return None,
        _ if is_plain => vec![replace(range, "_")],
        SyntaxKind::FieldPattern => {
            let end = parent.text_range().end();
            vec![insert(end, " = _")]
        }
        SyntaxKind::LabelledPattern => {
            let after_mark = parent.first_token()?.text_range().end();
            if after_mark == range.start() {
                vec![replace(range, format!("{text}:_"))]
            } else {
                vec![insert(after_mark, format!("{text}:")), replace(range, "_")]
            }
        }
        _ => return None,
    })
}

pub(super) fn recursion(valid: &Valid) -> Vec<Draft> {
    let Valid { body, inference, .. } = valid;
    let mut groups = body.all_bindings().filter(|it| it.is_recursive).peekable();
    if groups.peek().is_none() {
        return Vec::new();
    }
    // Children are numbered before their parents, so a variable's first use says whether any is
    // inside its own `let rec`.
    let mut first_uses = ArenaMap::<NameId, _>::default();
    for (id, expr) in body.exprs.iter() {
        if let Expr::Variable(name) = expr
            && let Some(&Resolution::Local(binder)) = inference.facts.resolutions.get(name.last)
        {
            first_uses.entry(binder).or_insert(id);
        }
    }
    let unneeded = |Bindings { clauses, .. }: &Bindings| {
        let last = clauses.last()?.value;
        let names: Vec<NameId> =
            clauses.iter().map(|it| body.simple_name(it.pattern)).collect::<Option<_>>()?;
        if names.iter().any(|&it| first_uses.get(it).is_some_and(|&first| first <= last)) {
            return None;
        }
        let message = match names[..] {
            [only] => format!("`{}` never calls itself, so it needs no `rec`", body[only]),
            _ => "none of these definitions uses another or itself, so they need no `rec`".into(),
        };
        Some(numbered(
            Warning::UnusedRecFlag,
            Code::UnusedRec,
            valid.range(names[0]),
            message,
            None,
        ))
    };
    groups.filter_map(unneeded).collect()
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::is_quiet;
    use crate::diagnose::warnings::tests::{builds, stops, stops_and_is_mended};

    #[test]
    fn in_a_pattern_or_a_parameter() {
        stops_and_is_mended("let rec len = function [] -> 0 | «h→_» :: t -> 1 + len t", 27);
        stops_and_is_mended("let f («x→_» : int) y = y", 27);
        stops_and_is_mended("let f = function («x→_», 0) | (0, «x→_») -> 1 | _ -> 2", 27);
        stops_and_is_mended("let f p = let a, «b→_» = p in a", 27);
        stops_and_is_mended("let () = for «i→_» = 1 to 2 do print_newline () done", 35);
    }

    #[test]
    fn in_a_class() {
        stops_and_is_mended("class c «start→_» = object val x = 1 end", 27);
        stops_and_is_mended("let o = object («self→_») method get = 1 end", 27);
        stops("class a = object end class b = object inherit a as super end", &[36]);
        builds(
            "class c start = object (self) val mutable n = start method next = n <- self#get + 1 method get = n end",
        );
    }

    #[test]
    fn a_locally_abstract_type() {
        stops("let f (type a) x = x", &[34]);
        builds("let f (type a) (x : a) = x let g : type a. a -> a = fun x -> x");
    }

    #[test]
    fn a_label_or_a_field_keeps_its_name() {
        stops_and_is_mended("let f ~«x→x:_» () = 1", 27);
        stops_and_is_mended("let f ?«(x→x:(_» = 1) () = 1", 27);
        stops_and_is_mended("type t = { x : int } let f { x«→ = _» } = 1", 27);
    }

    #[test]
    fn not_outside_a_build_nor_in_unfinished_code() {
        is_quiet("let rec f x = 1", "unused-variable");
        builds("let f _x (_, y) = y");
        stops("let f x = _", &[]);
        stops("let f total = totl", &[]);
    }

    #[test]
    fn a_rec_that_is_not_needed() {
        stops("let rec f x = x", &[39]);
        stops("let n = let rec f x = x in f 1", &[39]);
        builds("let rec f x = g x and g x = x");
    }
}
