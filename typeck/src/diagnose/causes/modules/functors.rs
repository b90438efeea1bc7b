//! A functor that is not applied, or a structure that is.

use hindsight_syntax::SyntaxKind::{ApplyModule, ModuleItem, PathModule};
use hindsight_syntax::ast::{self, AstNode};
use hindsight_syntax::text::insert;
use hindsight_syntax::{SyntaxNode, TextRange};

use crate::base::{Name, Namespace, limits};
use crate::diagnose::causes::{Cause, Clues, LIKELY, PLAUSIBLE};
use crate::infer::{ItemMismatch, ProblemKind};
use crate::types::{Module, ModuleKind};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    for (kind, range) in clues.problems() {
        match kind {
            ProblemKind::NotAFunctor => found.extend(functor_inside(clues, range)),
            ProblemKind::NotAStructure => found.extend(unapplied(clues, clues.text(range))),
            ProblemKind::SignatureMismatch(it)
                if matches!(it.mismatch, ItemMismatch::WrongKind) =>
            {
                let name = ast::ModuleItem::of(&clues.item).and_then(|it| it.name());
                found.extend(
                    name.into_iter().flat_map(|it| unapplied(clues, clues.text(it.range()))),
                );
            }
            _ => {}
        }
    }
}

fn is_functor(module: &Module) -> bool {
    matches!(module.kind, ModuleKind::Functor(_))
}

/// `Set (Int)` for `Set.Make (Int)`.
fn functor_inside(clues: &Clues, range: TextRange) -> Vec<Cause> {
    let path = clues.node_around(TextRange::at(range.start(), 1.into()), PathModule);
    let Some(range) = path.map(|it| it.text_range()) else { return Vec::new() };
    let (written, structure) = (clues.quote(range), clues.module_at(clues.text(range)));
    let members =
        structure.iter().filter_map(|it| it.module()?.signature()).flat_map(|it| it.bindings());
    let functors =
        members.filter(|it| it.module().is_some_and(is_functor)).filter_map(|it| it.name());
    let cause = |(_, name): (_, Name)| {
        let message = format!("`{written}` is not a functor, but it has one: `{written}.{name}`");
        Cause::new(range, message)
            .fix(format!("Write `{written}.{name}`"), [insert(range.end(), format!(".{name}"))])
            .odds(if name.as_str() == "Make" { LIKELY + 1.0 } else { PLAUSIBLE })
    };
    functors.map(cause).collect()
}

/// `module M = F` or `module M = F (A)`, where `M` is then used as a structure. Each of the user's
/// modules is tried as the argument that it lacks.
fn unapplied(clues: &Clues, name: &str) -> Vec<Cause> {
    let is_named = |it: &&SyntaxNode| {
        ast::ModuleItem::of(it)
            .and_then(|it| it.name())
            .is_some_and(|it| clues.text(it.range()) == name)
    };
    let body = clues.nodes_so_far(&[ModuleItem]).rfind(is_named).and_then(SyntaxNode::last_child);
    let Some(body) = body.filter(|it| matches!(it.kind(), PathModule | ApplyModule)) else {
        return Vec::new();
    };
    let (range, written) = (body.text_range(), clues.quote(body.text_range()));
    let message = format!("`{written}` is still a functor: it needs a module as its argument");
    let fact = Cause::new(range, message);
    let given = Vec::from_iter(body.descendants().map(|it| clues.text(it.text_range())));
    let earlier =
        clues.nodes_so_far(&[ModuleItem]).filter(|it| it.text_range().end() < range.start());
    let names = earlier.filter_map(|it| Some(clues.text(ast::ModuleItem::of(it)?.name()?.range())));
    let is_structure = |name: &&str| {
        clues
            .find(Namespace::Module, name)
            .is_some_and(|it| it.module().is_some_and(|it| !is_functor(it)))
    };
    let own =
        names.rev().filter(|it| !given.contains(it)).filter(is_structure).map(|it| (it, LIKELY));
    let standard = ["Int", "String", "Char", "Float"].map(|it| (it, PLAUSIBLE));
    let applied = own.take(limits::TRIED_SIGNATURES).chain(standard).map(|(argument, log_odds)| {
        let edit = insert(range.end(), format!(" ({argument})"));
        fact.clone().fix(format!("Apply it to `{argument}`"), [edit]).odds(log_odds).guess()
    });
    let mut causes = Vec::from_iter(applied);
    causes.push(fact.about(clues.item.text_range()));
    causes
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn a_structure_that_has_a_functor() {
        mends("module S = Set«→.Make» (Int)", "`Set.Make`");
    }

    #[test]
    fn a_functor_that_lacks_an_argument() {
        mends("module S = Set.Make«→ (String)»\nlet s = S.singleton \"a\"", "still a functor");
        explains("module S = Set.Make\nlet s = S.empty", "still a functor");
        let modules = "module F (A : sig end) (B : sig end) = struct let n = 1 end module X = struct end module Y = struct end";
        mends(&format!("{modules}\nmodule M = F (X)«→ (Y)»\nlet n = M.n"), "still a functor");
    }
}
