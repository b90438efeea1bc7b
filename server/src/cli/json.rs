//! The JSON form of a checked file. Its fields are part of the public interface.

use hindsight_syntax::TextRange;
use hindsight_typeck::{Diagnostic, FileId, Fix, Related, UncheckedPart};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::input::CheckedFile;
use crate::lines::{ColumnUnit, Lines};

pub(super) fn report(
    checked: &CheckedFile,
    diagnostics: &[Diagnostic],
    stops_build: &[bool],
    unchecked: &[UncheckedPart],
) -> String {
    let mut writer = Writer { checked, lines: FxHashMap::default() };
    let all = diagnostics.iter().zip(stops_build);
    let report = json!({
        "file": checked.display_name(checked.file),
        "signature": checked.project.view(checked.file).signature(),
        "diagnostics": all.map(|(it, &stops)| writer.diagnostic(it, stops)).collect::<Value>(),
        "unchecked": unchecked.iter().map(|it| writer.unchecked(it)).collect::<Value>(),
    });
    crate::sanitize::json_line(&report)
}

struct Writer<'a> {
    checked: &'a CheckedFile<'a>,
    lines: FxHashMap<FileId, Lines>,
}

impl Writer<'_> {
    fn diagnostic(&mut self, diagnostic: &Diagnostic, stops_build: bool) -> Value {
        let file = self.checked.file;
        json!({
            "severity": <&str>::from(diagnostic.severity),
            "code": <&str>::from(diagnostic.code),
            "message": diagnostic.message,
            "span": self.span(file, diagnostic.range),
            "stops_build": stops_build,
            "related": diagnostic.related.iter().map(|it| self.related(it)).collect::<Value>(),
            "suspects": diagnostic.suspects.iter().map(|it| self.span(file, *it)).collect::<Value>(),
            "fixes": diagnostic.fixes.iter().map(|it| self.fix(it)).collect::<Value>(),
        })
    }

    fn unchecked(&mut self, part: &UncheckedPart) -> Value {
        json!({ "message": part.message, "span": self.span(self.checked.file, part.range) })
    }

    fn related(&mut self, Related { location, message, .. }: &Related) -> Value {
        let file = self.checked.display_name(location.file);
        json!({ "message": message, "file": file, "span": self.span(location.file, location.range) })
    }

    fn fix(&mut self, fix: &Fix) -> Value {
        let file = self.checked.file;
        let edits = fix
            .edits
            .iter()
            .map(|edit| json!({ "span": self.span(file, edit.range), "text": edit.text }));
        json!({ "title": fix.title, "edits": edits.collect::<Value>() })
    }

    fn span(&mut self, file: FileId, range: TextRange) -> Value {
        let text = self.checked.text(file);
        let point = self.lines.entry(file).or_insert_with(|| Lines::new(text)).point(
            text,
            range.start(),
            ColumnUnit::Character,
        );
        json!({
            "start": u32::from(range.start()),
            "end": u32::from(range.end()),
            "line": point.line + 1,
            "column": point.column + 1,
        })
    }
}
