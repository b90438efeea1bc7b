//! Small programs for tests, with `$` at the cursor.

use hindsight_syntax::TextSize;
use hindsight_typeck::{FileId, Isolated, Project};

pub(super) struct Fixture {
    pub(super) project: Project,
    pub(super) file: FileId,
    pub(super) cursor: TextSize,
}

impl Fixture {
    pub(super) fn new(marked: &str) -> Self {
        let mut project = Project::default();
        let file = project.set("main.hml", &marked.replacen('$', "", 1));
        project.check(file, &Isolated);
        Self { project, file, cursor: TextSize::new(marked.find('$').unwrap_or(0) as u32) }
    }
}
