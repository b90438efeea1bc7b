//! An edit that moves code, and the check that each name still refers to what it did.

use hindsight_syntax::{TextEdit, TextRange, TextSize};
use hindsight_typeck::{FileId, Fix, Location, Occurrence, Project};
use rustc_hash::FxHashMap;

use crate::ide::draft::Draft;
use crate::ide::indent::{self, Style};

#[derive(Clone)]
pub(super) enum Piece {
    New(String),
    /// Text of the file as it is.
    Copy(TextRange),
}

impl From<&str> for Piece {
    fn from(text: &str) -> Self {
        Self::New(text.into())
    }
}

pub(super) struct Rewrite {
    title: String,
    /// The part of the file whose names could change their meaning.
    scope: TextRange,
    /// In order.
    replacements: Vec<(TextRange, Vec<Piece>)>,
}

impl Rewrite {
    pub(super) fn new(title: String, scope: TextRange) -> Self {
        Self { title, scope, replacements: Vec::new() }
    }

    pub(super) fn replace(
        mut self,
        range: TextRange,
        pieces: impl IntoIterator<Item = Piece>,
    ) -> Self {
        self.scope = self.scope.cover(range);
        self.replacements.push((range, pieces.into_iter().collect()));
        self
    }

    /// The fix, if it adds no error, keeps the meaning of each name, and keeps the file's signature
    /// apart from new items.
    pub(super) fn checked(self, project: &Project, file: FileId) -> Option<Fix> {
        let (edits, draft) = self.tried(project, file)?;
        let (before, after) = (project.signature(file), draft.project.signature(draft.file));
        let mut later = after.split_whitespace();
        let is_kept = before.split_whitespace().all(|word| later.any(|it| it == word));
        is_kept.then(|| Fix { edits: indented(edits, &draft), title: self.title })
    }

    /// The same, for a change after which the same types may be written in another way.
    pub(super) fn checked_for_names(self, project: &Project, file: FileId) -> Option<Fix> {
        Some(Fix { edits: self.tried(project, file)?.0, title: self.title })
    }

    fn tried<'a>(&self, project: &'a Project, file: FileId) -> Option<(Vec<TextEdit>, Draft<'a>)> {
        let text = project.source(file)?.text();
        let spell = |piece: &Piece| match piece {
            Piece::New(new) => new.clone(),
            Piece::Copy(range) => text[*range].into(),
        };
        let edit = |(range, pieces): &(TextRange, Vec<Piece>)| TextEdit {
            range: *range,
            text: pieces.iter().map(spell).collect(),
        };
        let edits: Vec<TextEdit> = self.replacements.iter().map(edit).collect();
        let draft = Draft::without_new_errors(project, file, &edits)?;
        self.keeps_names(project, file, &draft)?.then_some((edits, draft))
    }

    /// Each part of the new text that is a copy: where it is now, and where it started before.
    fn copies(&self, length: TextSize) -> Vec<(TextRange, TextSize)> {
        let (mut copies, mut done, mut end) =
            (Vec::new(), TextSize::default(), TextSize::default());
        for (range, pieces) in
            self.replacements.iter().chain([&(TextRange::empty(length), Vec::new())])
        {
            for piece in [Piece::Copy(TextRange::new(done, range.start()))].iter().chain(pieces) {
                end += match piece {
                    Piece::New(text) => TextSize::of(text),
                    Piece::Copy(old) => {
                        copies.push((TextRange::at(end, old.len()), old.start()));
                        old.len()
                    }
                };
            }
            done = range.end();
        }
        copies
    }

    /// Whether each name that was copied refers to a copy of its old declaration, or to a new one of
    /// its name that the rewrite itself wrote, such as a parameter.
    fn keeps_names(&self, project: &Project, file: FileId, draft: &Draft) -> Option<bool> {
        let (old_length, new_length) = (
            TextSize::of(project.source(file)?.text()),
            TextSize::of(draft.project.source(draft.file)?.text()),
        );
        let copies = self.copies(old_length);
        let origin = |offset: TextSize| {
            let (range, start) = copies.iter().find(|(it, _)| it.contains(offset))?;
            Some(*start + (offset - range.start()))
        };
        let mut before: FxHashMap<TextSize, Vec<Occurrence>> = FxHashMap::default();
        for it in project.occurrences(file, self.scope) {
            before.entry(it.range.start()).or_default().push(it);
        }
        let is_same = |old: Location, new: Location| match new.file == draft.file {
            true => origin(new.range.start())
                .is_none_or(|it| old.file == file && it == old.range.start()),
            false => {
                old.range == new.range && project.name(old.file) == draft.project.name(new.file)
            }
        };
        let scope =
            TextRange::new(self.scope.start(), new_length - (old_length - self.scope.end()));
        Some(draft.project.occurrences(draft.file, scope).iter().all(|new| {
            let Some(olds) = origin(new.range.start()).and_then(|it| before.get(&it)) else {
                return true;
            };
            olds.iter().any(|old| {
                let places =
                    project.declaration(old.symbol).zip(draft.project.declaration(new.symbol));
                places.is_none_or(|(old, new)| is_same(old, new))
            })
        }))
    }
}

/// The `edits` that made `draft`, with the lines that start inside each of them indented.
fn indented(mut edits: Vec<TextEdit>, draft: &Draft) -> Vec<TextEdit> {
    let Some(source) = draft.project.source(draft.file) else { return edits };
    let (mut added, mut removed) = (TextSize::default(), TextSize::default());
    for TextEdit { range, text } in &mut edits {
        let now = TextRange::at(range.start() + added - removed, TextSize::of(&*text));
        (added, removed) = (added + now.len(), removed + range.len());
        let (Some(first), Some(last)) = (text.find('\n'), text.trim_end().rfind('\n')) else {
            continue;
        };
        let lines = TextRange::new(TextSize::of(&text[..=first]), TextSize::of(&text[..=last]));
        let inside = indent::indent(source, lines + now.start(), Style::default())
            .into_iter()
            .filter(|it| now.contains_range(it.range));
        let inside: Vec<_> =
            inside.map(|it| TextEdit { range: it.range - now.start(), ..it }).collect();
        *text = TextEdit::apply(text, &inside).unwrap_or(text.clone());
    }
    edits
}
