//! A changed copy of a file, checked in a project of its own, to see what an edit would do.

use hindsight_syntax::TextEdit;
use hindsight_typeck::{Code, FileId, Project, Scratch};

pub(super) struct Draft<'a> {
    pub(super) project: Scratch<'a>,
    pub(super) file: FileId,
}

impl<'a> Draft<'a> {
    /// `None` if it has more errors of any kind than `file` has. Holes do not count.
    pub(super) fn without_new_errors(
        original: &'a Project,
        file: FileId,
        edits: &[TextEdit],
    ) -> Option<Self> {
        let text = TextEdit::apply(original.source(file)?.text(), edits)?;
        let mut project = original.scratch();
        let copy = project.add(original.name(file)?, &text, original);
        project.check(copy, original);
        let mut before = errors(original, file);
        for code in errors(&project, copy) {
            before.swap_remove(before.iter().position(|it| *it == code)?);
        }
        Some(Self { project, file: copy })
    }
}

/// The codes of a file's errors, holes aside. A weak type is one, as `ocamlc` refuses it.
pub(super) fn errors(project: &Project, file: FileId) -> Vec<Code> {
    let all = project.diagnostics(file).into_iter();
    all.filter(|it| it.is_mistake() || it.code == Code::WeakType).map(|it| it.code).collect()
}
