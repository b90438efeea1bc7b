//! An edit that moves code.

use hindsight_syntax::text::replace;
use hindsight_syntax::{Source, TextEdit, TextRange, TextSize};
use hindsight_typeck::{Accepts, Edit, Fix, Fragment};

use super::ActionContext;
use crate::ide::indent::{self, Style};

impl ActionContext<'_> {
    /// The text of `range`, to be written elsewhere.
    pub(super) fn copy(&self, range: TextRange) -> Fragment {
        Fragment { text: self.text[range].into(), origin: Some(range.start()) }
    }

    /// The fix, if it adds no error and changes no type and no name's meaning.
    pub(super) fn rewrite(&self, title: impl Into<String>, edit: &Edit) -> Option<Fix> {
        self.view.try_edit(edit, Accepts::WARNINGS).ok()?;
        Some(Fix { title: title.into(), edits: indented(self.source, edit.text_edits())? })
    }
}

/// The `edits`, with the lines that start inside each of them indented.
fn indented(old: &Source, edits: &[TextEdit]) -> Option<Vec<TextEdit>> {
    let edited = edits.first()?.range.cover(edits.last()?.range);
    let items = edited.cover(old.item_range(old.entry_at(edited.start())));
    let within = |it: &TextEdit| replace(it.range - items.start(), &it.text);
    let new = TextEdit::apply(&old.text()[items], &Vec::from_iter(edits.iter().map(within)))?;
    let (new, mut edits) = (Source::parse(new, old.kind()), edits.to_vec());

    let (mut added, mut removed) = (TextSize::default(), items.start());
    for TextEdit { range, text } in &mut edits {
        let now = TextRange::at(range.start() + added - removed, TextSize::of(&*text));
        (added, removed) = (added + now.len(), removed + range.len());
        let (Some(first), Some(last)) = (text.find('\n'), text.trim_end().rfind('\n')) else {
            continue;
        };
        let lines = TextRange::new(TextSize::of(&text[..=first]), TextSize::of(&text[..=last]));
        let inside = indent::indent(&new, lines + now.start(), Style::default())
            .into_iter()
            .filter(|it| now.contains_range(it.range));
        let inside: Vec<_> =
            inside.map(|it| TextEdit { range: it.range - now.start(), ..it }).collect();
        *text = TextEdit::apply(text, &inside)?;
    }
    Some(edits)
}
