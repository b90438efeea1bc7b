//! The JSON form of a checked file. Its fields are part of the public interface.

use hindsight_syntax::{TextEdit, TextRange};
use hindsight_typeck::program::Span;
use hindsight_typeck::{FileId, Fix, ProjectFix, Related, UncheckedPart};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::input::{CheckedFile, Found};
use crate::lines::{ColumnUnit, Lines};

pub(super) fn report(
    checked: &CheckedFile,
    found: &[Found],
    unchecked: &[UncheckedPart],
) -> String {
    let mut writer = Writer { checked, lines: FxHashMap::default() };
    let report = json!({
        "file": checked.display_name(checked.file),
        "signature": checked.project.view(checked.file).signature(),
        "diagnostics": found.iter().map(|it| writer.diagnostic(it)).collect::<Value>(),
        "unchecked": unchecked.iter().map(|it| writer.unchecked(it)).collect::<Value>(),
    });
    crate::sanitize::json_line(&report)
}

struct Writer<'a> {
    checked: &'a CheckedFile<'a>,
    lines: FxHashMap<FileId, Lines>,
}

impl Writer<'_> {
    fn diagnostic(
        &mut self,
        Found { diagnostic, stops_build, project_fix, witness }: &Found,
    ) -> Value {
        let file = self.checked.file;
        let mut value = json!({
            "severity": <&str>::from(diagnostic.severity),
            "code": <&str>::from(diagnostic.code),
            "message": diagnostic.message,
            "span": self.span(file, diagnostic.range),
            "stops_build": stops_build,
            "related": diagnostic.related.iter().map(|it| self.related(it)).collect::<Value>(),
            "suspects": diagnostic.suspects.iter().map(|it| self.span(file, *it)).collect::<Value>(),
            "fixes": diagnostic.fixes.iter().map(|it| self.fix(it)).collect::<Value>(),
            "project_fixes": project_fix.iter().map(|it| self.project_fix(it)).collect::<Value>(),
        });
        if let Some(witness) = witness {
            let Span { file, range } =
                witness.span.unwrap_or(Span { file, range: diagnostic.range });
            value["witness"] = crate::show::json::witness(witness);
            value["witness"]["file"] = self.checked.display_name(file).into();
            value["witness"]["span"] = self.span(file, range);
        }
        value
    }

    fn unchecked(&mut self, part: &UncheckedPart) -> Value {
        json!({ "message": part.message, "span": self.span(self.checked.file, part.range) })
    }

    fn related(&mut self, Related { location, message, .. }: &Related) -> Value {
        let file = self.checked.display_name(location.file);
        json!({ "message": message, "file": file, "span": self.span(location.file, location.range) })
    }

    fn fix(&mut self, fix: &Fix) -> Value {
        json!({ "title": fix.title, "edits": self.edits(self.checked.file, &fix.edits) })
    }

    fn project_fix(&mut self, fix: &ProjectFix) -> Value {
        let in_file = |(file, edits): &(FileId, Vec<TextEdit>)| {
            let name = self.checked.display_name(*file);
            json!({ "file": name, "edits": self.edits(*file, edits) })
        };
        json!({ "title": fix.title, "files": fix.edits.iter().map(in_file).collect::<Value>() })
    }

    fn edits(&mut self, file: FileId, edits: &[TextEdit]) -> Value {
        edits
            .iter()
            .map(|it| json!({ "span": self.span(file, it.range), "text": it.text }))
            .collect()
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
