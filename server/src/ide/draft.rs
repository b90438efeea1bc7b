//! A changed copy of a file, checked in a project of its own, to see what an edit would do.

use hindsight_syntax::TextEdit;
use hindsight_typeck::{Code, FileId, Project};

pub(super) struct Draft {
    pub(super) project: Project,
    pub(super) file: FileId,
}

impl Draft {
    pub(super) fn of(original: &Project, file: FileId, edits: &[TextEdit]) -> Option<Self> {
        let text = TextEdit::apply(original.source(file)?.text(), edits)?;
        let mut project = original.blank();
        let file = project.add(original.name(file)?, &text, original);
        project.check(file, original);
        Some(Self { project, file })
    }

    /// Whether it has no more errors of any kind than `file` has. Holes do not count.
    pub(super) fn adds_no_error(&self, original: &Project, file: FileId) -> bool {
        let mut before = errors(original, file);
        errors(&self.project, self.file).into_iter().all(|code| {
            before.iter().position(|it| *it == code).map(|at| before.swap_remove(at)).is_some()
        })
    }
}

/// The codes of a file's errors, holes aside. A weak type is one, as `ocamlc` refuses it.
pub(super) fn errors(project: &Project, file: FileId) -> Vec<Code> {
    let all = project.diagnostics(file).into_iter();
    all.filter(|it| it.is_error() && it.code != Code::TypedHole || it.code == Code::WeakType)
        .map(|it| it.code)
        .collect()
}
