//! Repairs of a wrong name: one that is misspelt, out of scope, or similar to the one that was
//! meant.

use hindsight_syntax::ast::{self, AstNode};
use hindsight_syntax::{Source, SourceKind, SyntaxKind, SyntaxNode};

use super::{Proposals, Slip, insert, may_unify, replace};
use crate::base::{Name, Namespace};
use crate::hir::{Expr, ExprId, LongName, NameId, Role};
use crate::infer::{Probe, Resolution};
use crate::types::Key;

/// Library functions that do one job for different types, or in a different order.
const FAMILIES: [&[&str]; 15] = [
    &["print_int", "print_float", "print_string", "print_char"],
    &["string_of_int", "string_of_float", "string_of_bool"],
    &["int_of_float", "int_of_string", "int_of_char"],
    &["float_of_int", "float_of_string"],
    &["float_of_int", "int_of_float"],
    &["string_of_int", "int_of_string"],
    &["abs", "abs_float"],
    &["fst", "snd"],
    &["List.hd", "List.tl"],
    &["List.length", "String.length", "Array.length"],
    &["List.fold_left", "List.fold_right"],
    &["List.map", "List.iter", "Array.map", "Array.iter"],
    &["List.append", "List.combine", "List.cons"],
    &["List.find", "List.find_opt", "List.filter", "List.exists"],
    &["List.assoc", "List.assoc_opt"],
];

/// The modules in which a name that is not in scope is looked for.
const COMMON_MODULES: [&str; 4] = ["List", "String", "Array", "Printf"];

/// The names that are tried in one place.
const MAX_NAMES: usize = 6;

impl Proposals<'_> {
    pub(super) fn variables(&mut self, expr: ExprId, Probe { wanted, locals, .. }: &Probe) {
        let (range, written) = (self.bare(expr), self.text(self.bare(expr)));
        if !self.is_written_expression(expr) || !written.starts_with(char::is_alphabetic) {
            return;
        }
        let Expr::Variable(name) = self.trials.body[expr] else { return };
        let is_local =
            matches!(self.trials.facts.resolutions.get(name.last), Some(Resolution::Local(_)));
        let others = locals
            .iter()
            .filter(|(_, ty)| {
                is_local
                    && may_unify(ty, wanted)
                    && (self.trials.facts.unchecked.is_empty() || !ty.has_unknown())
            })
            .map(|(name, _)| self.trials.body[*name]);
        for other in others
            .filter(|it| it.as_str() != written && !it.as_str().starts_with('_'))
            .take(MAX_NAMES)
        {
            self.propose(
                Slip::OtherVariable,
                format!("Use `{other}` in place of `{written}`"),
                [replace(range, other.standalone())],
            );
        }
        for other in FAMILIES
            .iter()
            .filter(|it| it.contains(&written))
            .flat_map(|it| *it)
            .filter(|it| **it != written)
        {
            self.propose(Slip::OtherFunction, format!("Use `{other}`"), [replace(range, *other)]);
        }
    }

    pub(super) fn unbound(&mut self, namespace: Namespace, name: LongName) {
        let (body, scope) = (self.trials.body, self.trials.task.scope);
        let (written, range) = (body[name.last], self.trials.map.range(name.last));
        let container = name.qualifiers().last().and_then(|last| {
            match self.trials.facts.resolutions.get(last)? {
                Resolution::Item(binding) => binding.module()?.signature(),
                _ => None,
            }
        });
        if let Some(signature) = container {
            let members = signature
                .bindings()
                .iter()
                .filter_map(|it| it.name())
                .filter(|(kind, _)| *kind == namespace);
            return self.suggest_spellings(name.last, members.map(|(_, name)| name));
        }
        if namespace == Namespace::Value {
            self.missing_rec(name);
        }
        let mut known = scope.names(namespace);
        if namespace != Namespace::Module {
            known.extend(body.names.values());
        }
        self.suggest_spellings(name.last, known.into_iter());
        if namespace == Namespace::Value {
            for module in COMMON_MODULES.iter() {
                let binding = scope.find(Key::Name(Namespace::Module, Name::new(module)));
                let found = binding.and_then(|it| {
                    scope
                        .library()
                        .member(it.module()?, Key::Name(namespace, written), &mut |_| true)
                });
                if found.is_some() {
                    self.propose(
                        Slip::Name,
                        format!("Use `{module}.{written}`"),
                        [insert(range.start(), format!("{module}."))],
                    );
                }
            }
        }
        let lower = written.as_str().to_lowercase();
        if namespace == Namespace::Constructor && matches!(lower.as_str(), "true" | "false") {
            self.propose(Slip::Name, format!("Write `{lower}`"), [replace(range, &lower)]);
        }
    }

    pub(super) fn suggest_spellings(&mut self, name: NameId, known: impl Iterator<Item = Name>) {
        let written = self.trials.body[name].as_str();
        let allowed = match written.len() {
            0..=2 => 0,
            3..=5 => 1,
            6..=9 => 2,
            _ => 3,
        };
        let plain = |name: &str| name.to_ascii_lowercase().replace('_', "");
        let target = plain(written);
        // To save time, a name whose first and last letters both differ is skipped.
        let is_close = |it: &&str| {
            let ends = |name: &str| {
                [name.bytes().next(), name.bytes().last()]
                    .map(|it| it.map(|byte| byte.to_ascii_lowercase()))
            };
            let ([a, z], [b, y]) = (ends(it), ends(written));
            *it != written
                && it.len().abs_diff(written.len()) <= allowed + 2
                && (a == b || z == y)
                && it.len() < 100
        };
        let measured = known
            .map(Name::as_str)
            .filter(is_close)
            .map(|it| (strsim::osa_distance(&plain(it), &target), it));
        let mut near: Vec<(usize, &str)> =
            measured.filter(|(distance, _)| *distance <= allowed).collect();
        near.sort_unstable();
        near.dedup();
        for (_, meant) in near.into_iter().take(MAX_NAMES) {
            self.propose(
                Slip::Name,
                format!("Write `{meant}`"),
                [replace(self.trials.map.range(name), meant)],
            );
        }
    }

    /// Proposes `rec`, if the unbound name is used inside the `let` that defines it.
    fn missing_rec(&mut self, name: LongName) {
        let (body, parents) = (self.trials.body, self.trials.parents);
        let Some((expr, _)) = body.exprs.iter().find(|(_, it)| **it == Expr::Variable(name)) else {
            return;
        };
        if !parents.ancestors(expr).any(|it| matches!(parents.role(it), Role::LetValue(_))) {
            return;
        }
        let tree = Source::parse(self.trials.text, SourceKind::Implementation).tree();
        let at = self.trials.map.range(name.last);
        let lets = tree
            .text_range()
            .contains_range(at)
            .then(|| tree.covering_element(at).ancestors())
            .into_iter()
            .flatten();
        let groups =
            lets.filter(|it| it.kind() == SyntaxKind::Binding).filter_map(|it| it.parent());
        for group in groups.take(MAX_NAMES) {
            let head = |it: SyntaxNode| Some(ast::Binding::of(&it)?.patterns().next()?.range());
            let mut heads = group.children().filter_map(head);
            let keyword = group.first_token().filter(|it| it.kind() == SyntaxKind::LetKw);
            if let Some(keyword) = keyword
                && heads.any(|it| self.text(it) == body[name.last].as_str())
            {
                self.propose(
                    Slip::MissingRec,
                    "Make the definition recursive, with `let rec`".into(),
                    [insert(keyword.text_range().end(), " rec")],
                );
            }
        }
    }
}
