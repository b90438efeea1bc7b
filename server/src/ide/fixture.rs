//! Small programs for tests, with `$` at the cursor. A line `--- name` starts another file.

use hindsight_syntax::{Source, TextRange, TextSize};
use hindsight_typeck::{FileId, Isolated, Location, Project};

pub(super) struct Fixture {
    pub(super) project: Project,
    pub(super) file: FileId,
    pub(super) cursor: TextSize,
}

impl Fixture {
    pub(super) fn new(marked: &str) -> Self {
        let (mut project, mut at) = (Project::default(), None);
        for part in format!("main.hml\n{marked}").split("\n--- ") {
            let (name, text) = part.split_once('\n').unwrap_or((part, ""));
            let file = project.set(name, &text.replacen('$', "", 1));
            at = text.find('$').map(|offset| (file, offset)).or(at).or(Some((file, 0)));
        }
        for file in project.files() {
            project.check(file, &Isolated);
        }
        let (file, offset) = at.expect("a file");
        Self { project, file, cursor: TextSize::new(offset as u32) }
    }

    pub(super) fn source(&self) -> &Source {
        self.project.source(self.file).expect("the file")
    }

    pub(super) fn everything(&self) -> TextRange {
        TextRange::up_to(TextSize::of(self.source().text()))
    }

    /// The line of each place, with the place in angle brackets.
    pub(super) fn lines(&self, places: impl IntoIterator<Item = Location>) -> Vec<String> {
        let line = |Location { file, range }| {
            let text = self.project.source(file).expect("a file").text();
            let before = text[..range.start().into()].rsplit('\n').next().unwrap_or_default();
            let after = text[range.end().into()..].split('\n').next().unwrap_or_default();
            format!("{before}<{}>{after}", &text[range])
        };
        places.into_iter().map(line).collect()
    }
}
