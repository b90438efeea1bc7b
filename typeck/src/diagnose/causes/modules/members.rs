//! A member that a signature asks for, and that the module misspells, does not repeat, or takes from
//! the wrong module.

use hindsight_syntax::SyntaxKind::{
    ApplyModule, Binding, ExceptionItem, LetItem, Name, NameExpr, OpenKw, SigModuleType,
    StructModule, TypeDeclaration, TypeItem,
};
use hindsight_syntax::text::{insert, replace};
use hindsight_syntax::{SyntaxNode, TextRange};

use crate::base::{self, Namespace};
use crate::diagnose::causes::{CERTAIN, Cause, Clues, LIKELY, layout, likeness};
use crate::infer::{ItemMismatch, ProblemKind};
use crate::types::{BindingKind, Key};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    for (kind, range) in clues.problems() {
        let ProblemKind::SignatureMismatch(it) = kind else { continue };
        let ItemMismatch::Missing(members) = &it.mismatch else { continue };
        let names = Vec::from_iter(members.iter().filter_map(|it| it.name()));
        found.extend(names.iter().flat_map(|it| misspelt(clues, it.1.as_str())));
        found.extend(not_repeated(clues, range, &names));
        found.extend(clues.each(OpenKw).map(|it| only_opened(clues.tokens[it].range)));
    }
    let rejected = clues.rejected_members().filter_map(|it| it.0.name());
    found.extend(rejected.filter_map(|(_, name)| hidden_by_open(clues, name)));
}

/// The name that an item or a declaration gives, in a structure or a signature.
fn declared_name(node: &SyntaxNode) -> Option<SyntaxNode> {
    match node.kind() {
        Binding => {
            node.first_child().filter(|_| node.parent().is_some_and(|it| it.kind() == LetItem))
        }
        _ => node.descendants().find(|it| it.kind() == Name),
    }
}

fn is_in(node: &SyntaxNode, block: hindsight_syntax::SyntaxKind) -> bool {
    node.ancestors().find(|it| it.kind().is_block()).is_some_and(|it| it.kind() == block)
}

fn misspelt(clues: &Clues, wanted: &str) -> Vec<Cause> {
    let members = clues.nodes_so_far(&[Binding, TypeDeclaration, ExceptionItem]);
    let names = members.filter(|it| is_in(it, StructModule)).filter_map(declared_name);
    let cause = |name: SyntaxNode| {
        let (range, written) = (name.text_range(), clues.text(name.text_range()));
        let block = name.ancestors().find(|it| it.kind().is_block())?;
        // In `Set.Make (struct … end)`, a member that the functor does not ask for has no other use.
        let is_argument = block.ancestors().take(3).any(|it| it.kind() == ApplyModule);
        let log_odds = likeness(written, wanted)
            .or(is_argument.then_some(LIKELY - 1.0))
            .filter(|_| written != wanted)?;
        let module = block.text_range();
        let uses = clues.occurrences(range).into_iter().map(|it| it.text_range());
        let edits = uses.filter(|it| module.contains_range(*it)).map(|it| replace(it, wanted));
        let message = format!(
            "the signature asks for `{wanted}`, but here it is spelt `{}`",
            clues.quote(range)
        );
        Some(
            Cause::new(range, message)
                .fix(format!("Write `{wanted}`"), edits)
                .odds(log_odds)
                .guess(),
        )
    };
    names.filter_map(cause).collect()
}

/// A type or an exception that the signature defines has to be defined in the module too.
fn not_repeated(
    clues: &Clues,
    range: TextRange,
    missing: &[(Namespace, base::Name)],
) -> Option<Cause> {
    let is_missing = |item: &&SyntaxNode| {
        let name = declared_name(item).map(|it| clues.text(it.text_range()));
        is_in(item, SigModuleType)
            && (item.kind() == ExceptionItem || clues.text(item.text_range()).contains('='))
            && missing.iter().any(|it| it.0 != Namespace::Value && Some(it.1.as_str()) == name)
    };
    let items = Vec::from_iter(clues.nodes_so_far(&[TypeItem, ExceptionItem]).filter(is_missing));
    (items.len() == missing.len()).then_some(())?;
    let structure = clues.item.descendants().find(|it| it.kind() == StructModule)?;
    let start = structure.first_child()?.text_range().start();
    let indentation = " ".repeat(layout::column(clues.trials.text, start));
    let copies: String = items.iter().map(|it| format!("{it}\n{indentation}")).collect();
    let first = clues.quote(declared_name(items.first()?)?.text_range());
    let message = format!("a signature defines nothing, so the module has to define `{first}` too");
    let cause = Cause::new(range, message);
    Some(cause.fix("Copy it from the signature", [insert(start, copies)]).odds(CERTAIN))
}

fn only_opened(keyword: TextRange) -> Cause {
    let message = "`open` only shortens names; `include` also makes them members of this module";
    Cause::new(keyword, message).fix("Write `include`", [replace(keyword, "include")]).guess()
}

/// `let compare = compare`, after an `open List`.
fn hidden_by_open(clues: &Clues, member: base::Name) -> Option<Cause> {
    let is_member =
        |it: &&SyntaxNode| declared_name(it).is_some_and(|it| it.text() == member.as_str());
    let binding = clues.nodes_so_far(&[Binding]).rfind(is_member)?;
    let scope = clues.trials.task.scope;
    let is_hidden = |node: &SyntaxNode| {
        let key = Key::Name(Namespace::Value, base::Name::new(clues.text(node.text_range())));
        let standard = scope.library().search(key, &mut |_| true);
        standard.zip(scope.find(key)).is_some_and(|(it, found)| {
            found.kind == BindingKind::Opened && found.origin != it.origin
        })
    };
    let range =
        binding.descendants().filter(|it| it.kind() == NameExpr).find(is_hidden)?.text_range();
    let name = clues.quote(range);
    let message =
        format!("an `open` has hidden the usual `{name}`, so this is the opened module's");
    let edit = insert(range.start(), "Stdlib.");
    Some(
        Cause::new(range, message).fix(format!("Write `Stdlib.{name}`"), [edit]).odds(LIKELY + 1.0),
    )
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn misspelt() {
        mends(
            "module M : sig val is_zero : int -> bool end = struct let «isZero→is_zero» n = n = 0 let z = «isZero→is_zero» 0 end",
            "here it is spelt `isZero`",
        );
    }

    #[test]
    fn named_otherwise_in_a_functors_argument() {
        mends(
            "module S = Set.Make (struct type t = int let «order→compare» a b = a - b end)",
            "asks for `compare`",
        );
    }

    #[test]
    fn not_repeated() {
        mends(
            "module M : sig exception Empty val n : int end = struct\n  «→exception Empty\n  »let n = 1\nend",
            "has to define `Empty` too",
        );
    }

    #[test]
    fn only_opened() {
        mends("module M : sig val zero : int end = struct «open→include» Int end", "only shortens");
    }

    #[test]
    fn hidden_by_an_open() {
        mends(
            "open List\nmodule S = Set.Make (struct type t = int let compare = «→Stdlib.»compare end)",
            "an `open` has hidden",
        );
    }
}
