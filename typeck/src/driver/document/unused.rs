//! The declarations and `open`s that nothing in a file uses, and that it does not export.
//!
//! Each definition keeps its [`Usage`], so this only adds them up. If any definition has none, a use may
//! be hidden or still to be written, and nothing is reported.

use std::rc::Rc;

use hindsight_syntax::{SourceKind, TextRange};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Document, FlagsInForce};
use crate::base::{DefinitionId, Namespace, Origin, Treatment, Warning};
use crate::diagnose::warnings::{Declared, DeclaredKind, Manner, Open, Usage};
use crate::diagnose::{Code, Diagnostic, Draft};
use crate::driver::cache::Definition;
use crate::hir::lower::Part;
use crate::hir::{LongName, NameId};
use crate::types::{Entity, Key, Module, ModuleKind, Signature};

/// What other files can use of this one.
#[derive(Clone, Copy)]
pub(crate) enum Exports<'a> {
    Everything,
    /// Each item that meets a specification of the file's interface, with that specification.
    Interface(&'a [[Origin; 2]]),
    /// The file is where a program starts, and its build gives it an empty interface.
    Nothing,
}

type Uses = FxHashSet<(Origin, Manner)>;

struct Checked<'a> {
    id: DefinitionId,
    definition: &'a Definition,
    usage: &'a Usage,
}

impl Document {
    pub(super) fn unused(&self, exports: Exports, flags: &FlagsInForce) -> Vec<Draft> {
        let checked = self.definitions.in_order().iter().map(|&slot| {
            let definition = self.definitions.get(slot)?;
            let id = DefinitionId { file: self.id(), slot };
            Some(Checked { id, definition, usage: definition.result.usage.as_deref()? })
        });
        let Some(all) = checked.collect::<Option<Vec<_>>>() else { return Vec::new() };
        let mut found = Vec::from_iter(
            unused_opens(&all).into_iter().filter_map(|(id, path)| self.unused_open(id, path)),
        );
        let uses = self.uses(&all, exports);
        for Checked { id, usage, .. } in &all {
            let origin = |name| Origin { definition: *id, name };
            // A type that is reported stands for its constructors and fields.
            let is_reported = |ty: NameId| {
                let is_shown = |it: TextRange| {
                    flags.treatment(Warning::UnusedTypeDeclaration, it.start()) != Treatment::Hidden
                };
                !uses.contains(&(origin(ty), Manner::Plain))
                    && self.locate(origin(ty)).is_some_and(is_shown)
            };
            for declared in &usage.declared {
                let is_used = |manner| uses.contains(&(origin(declared.site), manner));
                let Some((warning, message)) = complaint(declared, &is_used) else { continue };
                let is_excused = match declared.kind {
                    DeclaredKind::Parameter => false,
                    DeclaredKind::Constructor { owner } | DeclaredKind::Field { owner, .. } => {
                        is_reported(owner)
                    }
                    _ => self.source.kind() == SourceKind::Interface,
                };
                if !is_excused && let Some(range) = self.locate(origin(declared.site)) {
                    let message = message + self.why_not_exported(*id, declared, exports);
                    let diagnostic = Diagnostic::warning(Code::UnusedDeclaration, range, message);
                    found.push(Draft::from(diagnostic).numbered(warning));
                }
            }
        }
        found
    }

    fn uses(&self, all: &[Checked], exports: Exports) -> Uses {
        let mut exported = Vec::new();
        match exports {
            Exports::Everything => {
                let file = self.binding();
                let mut seen = FxHashSet::default();
                file.module().into_iter().for_each(|it| add_items(it, &mut seen, &mut exported));
            }
            Exports::Interface(links) => exported.extend(links.iter().map(|it| it[0])),
            Exports::Nothing => {}
        }
        let mut uses = Uses::from_iter(all.iter().flat_map(|it| it.usage.uses.iter().copied()));
        for origin in exported.into_iter().filter(|it| it.definition.file == self.id()) {
            uses.extend([(origin, Manner::Plain), (origin, Manner::Assignment)]);
        }
        for Checked { id, usage, .. } in all.iter().filter(|it| !it.usage.recursive_uses.is_empty())
        {
            let plain = |name| (Origin { definition: *id, name }, Manner::Plain);
            let mut by_user = FxHashMap::<NameId, Vec<NameId>>::default();
            for &[user, used] in &usage.recursive_uses {
                by_user.entry(user).or_default().push(used);
            }
            let mut pending = Vec::from_iter(by_user.keys().copied());
            pending.retain(|&it| uses.contains(&plain(it)));
            while let Some(user) = pending.pop() {
                let used = by_user.remove(&user).unwrap_or_default();
                uses.extend(used.iter().map(|&it| plain(it)));
                pending.extend(used);
            }
        }
        uses
    }

    /// A student may well expect a top-level name to count as used by other files.
    fn why_not_exported(&self, id: DefinitionId, declared: &Declared, exports: Exports) -> &str {
        let is_final = || {
            let file = self.binding();
            let items = file.module().and_then(Module::signature);
            let key = Key::Name(Namespace::Value, declared.name);
            let origin = items.and_then(|it| it.find(key)?.origin);
            origin == Some(Origin { definition: id, name: declared.site })
        };
        match exports {
            Exports::Interface(_) if is_final() => {
                " in this file, and its interface does not list it"
            }
            Exports::Nothing if is_final() => " by this program",
            _ => "",
        }
    }

    fn unused_open(&self, definition: DefinitionId, path: LongName) -> Option<Draft> {
        let [first, last] = [path.first, path.last].map(|name| Origin { definition, name });
        let (range, text) = (self.locate(first)?.cover(self.locate(last)?), self.source.text());
        let has_bang = text[..range.start().into()].trim_end().ends_with('!');
        let warning = if has_bang { Warning::UnusedOpenBang } else { Warning::UnusedOpen };
        let message = format!("`{}` is opened here, but no name needs that", &text[range]);
        Some(Draft::from(Diagnostic::warning(Code::UnusedOpen, range, message)).numbered(warning))
    }
}

fn complaint(declared: &Declared, is_used: &dyn Fn(Manner) -> bool) -> Option<(Warning, String)> {
    let name = declared.name;
    let (warning, noun) = match declared.kind {
        DeclaredKind::Value => (Warning::UnusedValueDeclaration, ""),
        DeclaredKind::Type => (Warning::UnusedTypeDeclaration, "the type "),
        DeclaredKind::Constructor { .. } => (Warning::UnusedConstructor, "the constructor "),
        DeclaredKind::Field { .. } => (Warning::UnusedField, "the field "),
        DeclaredKind::Extension => (Warning::UnusedExtension, ""),
        DeclaredKind::Parameter => (Warning::UnusedFunctorParameter, "the parameter "),
    };
    let fault = match declared.kind {
        DeclaredKind::Field { is_mutable: true, .. }
            if is_used(Manner::Plain) && !is_used(Manner::Assignment) =>
        {
            "is `mutable`, but is never assigned to"
        }
        _ if is_used(Manner::Plain) => return None,
        _ if !is_used(Manner::Partial) && !is_used(Manner::Assignment) => "is never used",
        DeclaredKind::Field { .. } => "is given a value, but is never read",
        _ => "is in patterns, but no value is ever built with it",
    };
    Some((warning, format!("{noun}`{name}` {fault}")))
}

/// Adds all that a module lets others use. A signature may be shared, and is visited once.
fn add_items(module: &Module, seen: &mut FxHashSet<*const Signature>, found: &mut Vec<Origin>) {
    let signature = match &module.kind {
        ModuleKind::Structure(signature) if seen.insert(Rc::as_ptr(signature)) => signature,
        ModuleKind::Functor(functor) => return add_items(&functor.result, seen, found),
        _ => return,
    };
    for item in signature.items() {
        let Some(origin) = item.origin.filter(|it| !it.definition.file.is_library()) else {
            continue;
        };
        found.push(origin);
        found.extend(item.declaration().iter().flat_map(|it| it.members()).map(|it| it.2));
        match &item.entity {
            Entity::Module(inner) => add_items(inner, seen, found),
            Entity::ModuleType(inner) => add_items(&inner.template, seen, found),
            _ => {}
        }
    }
}

/// A name is owed to the innermost `open` that has it.
fn unused_opens(all: &[Checked]) -> Vec<(DefinitionId, LongName)> {
    let (mut found, mut needed) = (Vec::new(), FxHashSet::default());
    // The `open`s in scope, and how many of them were in scope at the start of each open structure.
    let (mut opens, mut marks) = (Vec::<(DefinitionId, &Open)>::new(), Vec::new());
    for Checked { id, definition, usage } in all {
        match definition.syntax.part {
            Part::Header => marks.push(opens.len()),
            Part::Footer => opens.truncate(marks.pop().unwrap_or_default()),
            Part::Whole => {}
        }
        for &key in &usage.unqualified {
            let mut candidates = opens.iter().rev().filter(|it| it.1.binds(key)).map(|it| it.0);
            needed.extend(candidates.next());
            // The type of a constructor or a field may choose one that is hidden.
            if matches!(key, Key::Name(Namespace::Constructor | Namespace::Field, _)) {
                needed.extend(candidates);
            }
        }
        opens.extend(usage.open.iter().map(|it| (*id, it)));
        found.extend(usage.unused_opens.iter().map(|&path| (*id, path)));
    }
    let unneeded = all.iter().filter(|it| !needed.contains(&it.id));
    found.extend(unneeded.filter_map(|it| Some((it.id, it.usage.open.as_ref()?.path))));
    found
}

#[cfg(test)]
mod tests {
    use crate::diagnose::warnings::tests::{builds, reported, stops};

    #[test]
    fn a_value_that_is_hidden() {
        stops("let helper = 1 let n = 2\n---\nval n : int", &[32]);
        stops("let n = 1 let n = 2", &[32]);
        stops("module M : sig val a : int end = struct let a = 1 let b = 2 end", &[32]);
        stops(
            "module S = Set.Make (struct type t = int let compare = compare let x = 1 end)",
            &[32],
        );
        builds("let helper = 1 let n = helper let _spare = 2\n---\nval n : int");
        let found = reported("let helper = 1\n---");
        assert!(found[0].diagnostic.message.contains("its interface does not list it"));
    }

    #[test]
    fn a_recursive_use_counts_only_if_its_user_is_used() {
        stops("let rec f x = g x and g x = f x\n---", &[32, 32]);
        stops("let rec f x = g x and g x = f x and h x = h x let _ = f\n---", &[32]);
        stops("type t = A of t\n---", &[34]);
        builds("let () = let module M = struct type t = int type u = t let _x : u = 1 end in ()");
    }

    #[test]
    fn constructors_and_exceptions() {
        stops("type t = A | B | C let _ = function B -> A | _ -> A\n---", &[37, 37]);
        stops("exception E exception F let _ = try () with E -> ()\n---", &[38, 38]);
        builds("type t = A | B exception E\n---\ntype t = A | B exception E");
        builds("module M = struct type t = A | B end type t = M.t = A | B let _ = A\n---");
    }

    #[test]
    fn fields() {
        let program = "type t = { a : int; mutable b : int } let r = { a = 1; b = 2 }";
        stops(&format!("{program} let _ = r.b\n---"), &[69, 69]);
        builds(&format!("{program} let () = r.b <- r.a + r.b\n---"));
    }

    #[test]
    fn the_parameter_of_a_functors_type() {
        stops("module type F = functor (X : sig end) -> sig end", &[67]);
        builds("module type F = functor (X : Set.OrderedType) -> sig val x : X.t end");
    }

    #[test]
    fn opens() {
        stops("open List let n = List.length", &[33]);
        stops("open List open Array let n = length [||]", &[33]);
        stops("let n = let open List in 1", &[33]);
        stops("module M = struct open List end open List let n = length", &[33]);
        builds("module M = struct type t = A end open M let x : M.t = A");
        builds("open! List open Printf let s = List.(sprintf \"%d\" (length []))");
    }

    #[test]
    fn beside_a_class() {
        stops("let used = 1 let spare = 2 let _ = object method get = used end\n---", &[32]);
        let records = "type a = { x : int } type b = { x : int; y : int }";
        stops(&format!("{records} let _ = fun o -> o#get.x\n---"), &[]);
    }

    #[test]
    fn nothing_while_a_use_may_be_missing() {
        stops("open List let helper = 1 let n = _\n---\nval n : int", &[]);
        stops("let helper = 1 let n = helpr\n---\nval n : int", &[]);
        stops("let lenght = 1\n---\nval length : int", &[]);
    }
}
