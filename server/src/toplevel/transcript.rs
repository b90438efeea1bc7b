//! The file that holds a session's phrases, and the way back from it to what the user wrote.

use hindsight_syntax::text::line_number;
use hindsight_syntax::{TextRange, TextSize};
use hindsight_typeck::{Diagnostic, FileId, Host, Project};

use super::phrases::Input;

/// A directive shows the checker that this is a script, in which a type may be defined again.
const START: &str = "#use \"topfind\";;\n";

/// A phrase between these is still checked, but its names are not in scope. Each phrase comes after
/// as many blanks, so that hiding it moves nothing.
const HIDING: [&str; 2] = ["module _ = struct", "end;;\n"];

pub(super) struct Transcript {
    pub(super) file: FileId,
    /// Each with where its text starts in the file.
    phrases: Vec<(TextSize, Input)>,
}

impl Transcript {
    pub(super) fn new(project: &mut Project, name: &str, files: &dyn Host) -> Self {
        Self { file: project.add(name, START, files), phrases: Vec::new() }
    }

    fn text<'p>(&self, project: &'p Project) -> &'p str {
        project.source(self.file).map_or("", |it| it.text())
    }

    fn append(&self, project: &mut Project, text: &str) {
        project.edit(self.file, TextRange::empty(TextSize::of(self.text(project))), text);
    }

    /// Returns where the phrase starts.
    pub(super) fn add(&mut self, project: &mut Project, input: Input) -> TextSize {
        let room = " ".repeat(HIDING[0].len()) + "\n";
        let start = TextSize::of(self.text(project)) + TextSize::of(&room);
        let end = if input.text().ends_with(";;") { "\n" } else { "\n;;\n" };
        self.append(project, &format!("{room}{}{end}", input.text()));
        self.phrases.push((start, input));
        start
    }

    /// The blanks before a phrase.
    fn room_before(start: TextSize) -> TextRange {
        TextRange::at(start - TextSize::of(HIDING[0]) - TextSize::of('\n'), TextSize::of(HIDING[0]))
    }

    pub(super) fn remove_last(&mut self, project: &mut Project) {
        if let Some((start, _)) = self.phrases.pop() {
            let range =
                TextRange::new(Self::room_before(start).start(), TextSize::of(self.text(project)));
            project.edit(self.file, range, "");
        }
    }

    pub(super) fn hide_last(&mut self, project: &mut Project) {
        match self.phrases.last() {
            // A directive cannot be inside a module.
            Some((_, input)) if input.directive().is_some() => self.remove_last(project),
            Some(&(start, _)) => {
                self.append(project, HIDING[1]);
                project.edit(self.file, Self::room_before(start), HIDING[0]);
            }
            None => {}
        }
    }

    /// The name and the text of what the user wrote, and the same range in that.
    pub(super) fn locate(&self, range: TextRange) -> Option<(String, &str, TextRange)> {
        let index = self.phrases.partition_point(|it| it.0 <= range.start()).saturating_sub(1);
        let (start, input) = self.phrases.get(index)?;
        let moved = |offset: TextSize| {
            (input.range.start() + offset.max(*start) - start).min(input.range.end())
        };
        Some((
            input.name.clone(),
            &input.source,
            TextRange::new(moved(range.start()), moved(range.end())),
        ))
    }

    /// Makes each "line 7" of a diagnostic's own words count as the user does.
    pub(super) fn renumber_lines(&self, diagnostic: &mut Diagnostic, project: &Project) {
        let own = self.locate(diagnostic.range).map(|it| it.0);
        let renumbered = |line: &str| {
            let before = self
                .text(project)
                .split_inclusive('\n')
                .take(line.parse::<usize>().ok()?.checked_sub(1)?);
            let (name, text, range) =
                self.locate(TextRange::empty(before.map(TextSize::of).sum()))?;
            let line = line_number(text, range.start());
            Some(if Some(&name) == own.as_ref() {
                line.to_string()
            } else {
                format!("{line} of {name}")
            })
        };
        let in_words = |words: &str| {
            let mut parts = words.split("line ");
            let first = parts.next().unwrap_or_default().to_owned();
            parts.fold(first, |done, part| {
                let (line, rest) =
                    part.split_at(part.bytes().take_while(u8::is_ascii_digit).count());
                format!("{done}line {}{rest}", renumbered(line).as_deref().unwrap_or(line))
            })
        };
        let Diagnostic { message, label, related, fixes, .. } = diagnostic;
        let others = related
            .iter_mut()
            .map(|it| &mut it.message)
            .chain(fixes.iter_mut().map(|it| &mut it.title));
        for text in others.chain(label).chain([message]) {
            // What is between backticks is the user's code.
            let parts = text
                .split('`')
                .enumerate()
                .map(|(at, it)| if at % 2 == 0 { in_words(it) } else { it.into() });
            *text = Vec::from_iter(parts).join("`");
        }
    }
}
