//! Fixes that edit another file than the one with the error: a `dune` file, an interface, or a module
//! that it uses.

use hindsight_syntax::Source;
use hindsight_syntax::ast::{self, AstNode};
use hindsight_typeck::{Code, Diagnostic, FileId, Fix, Host, Project, ProjectFix};

use crate::ide::interface::{self, InterfaceChange};
use crate::workspace::Workspace;

pub(crate) fn fix(
    project: &mut Project,
    workspace: &Workspace,
    file: FileId,
    error: &Diagnostic,
) -> Option<ProjectFix> {
    list_library(project, workspace, file, error)
        .or_else(|| in_signature(project, workspace, file, error))
}

fn list_library(
    project: &mut Project,
    workspace: &Workspace,
    file: FileId,
    error: &Diagnostic,
) -> Option<ProjectFix> {
    (error.code == Code::UnboundName).then_some(())?;
    let module = &project.source(file)?.text()[error.range];
    let (name, Fix { title, edits }) = workspace.listing_fix(project.name(file)?, module)?;
    // The project has the `dune` file only for its text.
    let text = workspace.read(&name)?;
    let known =
        project.file(&name).filter(|&it| project.source(it).is_some_and(|it| it.text() == text));
    let dune_file = known.unwrap_or_else(|| project.add(&name, &text, workspace));
    Some(ProjectFix::new(title, vec![(dune_file, edits)]))
}

/// Checking a file reads only the interfaces that it uses, so this may read the code behind them.
fn in_signature(
    project: &mut Project,
    host: &dyn Host,
    file: FileId,
    error: &Diagnostic,
) -> Option<ProjectFix> {
    let may_have_one = match error.code {
        Code::SignatureMismatch => true,
        Code::UnboundName | Code::TypeMismatch => {
            error.fixes.is_empty() && project.view(file).dependencies().len() > 1
        }
        _ => false,
    };
    may_have_one.then(|| project.check_program(file, host))?;
    let view = project.view(file);
    let in_interface = |InterfaceChange { title, file, edits, .. }| {
        Some(ProjectFix::new(title, vec![(file?, edits)]))
    };
    match error.code {
        Code::SignatureMismatch => {
            let update = in_interface(interface::update_item(project, file, error.range.start())?)?;
            view.mends(error, &update.edits).then_some(update)
        }
        Code::UnboundName => view.dependencies().into_iter().find_map(|used| {
            let defined = project.implementation(used).filter(|&it| it != used)?;
            let definition =
                project.view(defined).definition_of(&project.source(file)?.text()[error.range])?;
            let listing =
                in_interface(interface::update_item(project, defined, definition.range.start())?)?;
            let abstracted = with_abstract_types(&listing, project.source(defined)?);
            [listing, abstracted].into_iter().find(|it| view.mends(error, &it.edits))
        }),
        _ => view.reveal_hidden_type(error),
    }
}

/// Inference shows `'a list` where the interface has only `'a t`, if the implementation says that they are one.
fn with_abstract_types(listing: &ProjectFix, implementation: &Source) -> ProjectFix {
    let mut listing = listing.clone();
    let declarations = implementation.tree().children().flat_map(|it| it.children());
    for (own, meaning) in declarations.filter_map(|it| ast::TypeDeclaration::of(&it)?.sides()) {
        for edit in listing.edits.iter_mut().flat_map(|it| &mut it.1) {
            edit.text = edit.text.replace(&format!(" {meaning}"), &format!(" {own}"));
        }
    }
    listing
}

#[cfg(test)]
mod tests {
    use hindsight_syntax::TextEdit;
    use hindsight_typeck::Isolated;

    use crate::ide::fixture::Fixture;

    /// The files that the fix of the first error changes, as they then are.
    #[track_caller]
    fn check(files: &str, expected: &[&str]) {
        let Fixture { mut project, file, .. } = Fixture::new(files);
        let error = project.view(file).diagnostics().remove(0);
        let edits = super::in_signature(&mut project, &Isolated, file, &error)
            .map(|it| it.edits)
            .unwrap_or_default();
        let changed = |(file, edits): &(_, Vec<_>)| {
            TextEdit::apply(project.source(*file).unwrap().text(), edits).unwrap()
        };
        assert_eq!(Vec::from_iter(edits.iter().map(changed)), expected);
    }

    #[test]
    fn a_value_is_listed_in_its_interface() {
        let pile = "--- pile.ml\nlet empty = [ 0 ] let size l = List.length l\n--- pile.mli\nval empty : int list";
        check(
            &format!("$let n = Pile.size Pile.empty\n{pile}"),
            &["val empty : int list\n\nval size : 'a list -> int\n"],
        );
        check(&format!("$let n = Pile.size 1\n{pile}"), &[]);
        check(&format!("$let n = Pile.height\n{pile}"), &[]);
    }

    #[test]
    fn a_listed_value_has_the_abstract_type() {
        let interface = "type 'a t\nval empty : 'a t";
        let pile = format!(
            "--- pile.ml\ntype 'a t = 'a list let empty = [] let size l = List.length l\n--- pile.mli\n{interface}"
        );
        check(
            &format!("$let n = Pile.size Pile.empty\n{pile}"),
            &[&format!("{interface}\n\nval size : 'a t -> int\n")],
        );
    }

    #[test]
    fn a_val_follows_its_definition() {
        check(
            "$let area r = r *. r\n--- main.mli\nval area : float -> int",
            &["val area : float -> float"],
        );
    }

    #[test]
    fn also_where_the_cause_is_in_the_interface() {
        check(
            "$let n = 1 let up ?(by = 1) n = n + by\n--- main.mli\nval up : by:int -> int -> int",
            &["val up : ?by:int -> int -> int"],
        );
    }

    #[test]
    fn a_type_is_revealed_in_both_files() {
        let head = |equation| {
            format!(
                "module type S = sig type key type t val has : key -> t end\nmodule Make (K : Set.OrderedType) : S{equation}"
            )
        };
        let whole = |equation| {
            head(equation) + " = struct type key = K.t type t = bool let has _ = true end"
        };
        let files = |used| {
            format!(
                "$module D = Dict.Make (Int) let b = {used}\n--- dict.ml\n{}\n--- dict.mli\n{}",
                whole(""),
                head("")
            )
        };
        let equation = " with type key = K.t";
        check(&files("D.has 1"), &[&whole(equation), &head(equation)]);
        check(&files("D.has \"one\""), &[]);
    }
}
