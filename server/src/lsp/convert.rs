//! Between the protocol's terms and the checker's.

use std::cell::RefCell;

use hindsight_syntax::{TextRange, TextSize};
use hindsight_typeck::{self as typeck, Code, FileId, Project, Severity};
use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::*;

use super::session::{Document, Folder, text_of};
use crate::ide::markup::Markup;
use crate::lines::{Lines, Point, Unit};

/// Where the library's files are said to be. They are inside the program, and on no disk.
pub(super) const LIBRARY: &str = "hindsight:/library/";

/// What the client said of itself.
#[derive(Default)]
pub(super) struct Client {
    pub(super) capabilities: ClientCapabilities,
    pub(super) unit: Unit,
}

impl Client {
    pub(super) fn new(capabilities: ClientCapabilities) -> Self {
        let encodings = capabilities.general.as_ref().and_then(|it| it.position_encodings.as_ref());
        let has_utf8 = encodings.is_some_and(|it| it.contains(&PositionEncodingKind::UTF8));
        Self { capabilities, unit: if has_utf8 { Unit::Byte } else { Unit::Utf16 } }
    }

    /// One of the client's capabilities for text documents.
    pub(super) fn text<'a, T>(
        &'a self,
        read: impl FnOnce(&'a TextDocumentClientCapabilities) -> Option<T>,
    ) -> Option<T> {
        read(self.capabilities.text_document.as_ref()?)
    }
}

/// `markup` in the first of the client's `formats`, which is plain text if it names none.
pub(super) fn markup(markup: &Markup, formats: Option<&Vec<MarkupKind>>) -> MarkupContent {
    match formats.and_then(|formats| formats.first()) {
        Some(MarkupKind::Markdown) => {
            MarkupContent { kind: MarkupKind::Markdown, value: markup.markdown() }
        }
        _ => MarkupContent { kind: MarkupKind::PlainText, value: markup.plain() },
    }
}

/// An open document that is checked, with all that it takes to speak of places in and around it.
pub(super) struct View<'a> {
    pub(super) project: &'a Project,
    pub(super) file: FileId,
    pub(super) client: &'a Client,
    folder: &'a Folder,
    /// For the files that are not open.
    other_lines: RefCell<FxHashMap<FileId, Lines>>,
}

impl<'a> View<'a> {
    pub(super) fn new(folder: &'a Folder, index: usize, client: &'a Client) -> Self {
        Self {
            project: &folder.project,
            file: folder.documents[index].file,
            client,
            folder,
            other_lines: RefCell::default(),
        }
    }

    fn open(&self, file: FileId) -> Option<&'a Document> {
        self.folder.documents.iter().find(|it| it.file == file)
    }

    fn with_lines<T>(&self, file: FileId, read: impl FnOnce(&Lines, &str) -> T) -> T {
        let text = text_of(self.project, file);
        match self.open(file) {
            Some(document) => read(&document.lines, text),
            None => read(
                self.other_lines.borrow_mut().entry(file).or_insert_with(|| Lines::new(text)),
                text,
            ),
        }
    }

    pub(super) fn offset(&self, Position { line, character }: Position) -> TextSize {
        self.with_lines(self.file, |lines, text| {
            lines.offset(text, Point { line, column: character }, self.client.unit)
        })
    }

    pub(super) fn text_range(&self, Range { start, end }: Range) -> TextRange {
        TextRange::new(self.offset(start.min(end)), self.offset(start.max(end)))
    }

    pub(super) fn text(&self) -> &'a str {
        text_of(self.project, self.file)
    }

    fn position_in(&self, file: FileId, offset: TextSize) -> Position {
        let point =
            self.with_lines(file, |lines, text| lines.point(text, offset, self.client.unit));
        Position::new(point.line, point.column)
    }

    fn range_in(&self, file: FileId, range: TextRange) -> Range {
        Range::new(self.position_in(file, range.start()), self.position_in(file, range.end()))
    }

    pub(super) fn range(&self, range: TextRange) -> Range {
        self.range_in(self.file, range)
    }

    fn uri(&self, file: FileId) -> Option<Url> {
        let name = self.project.name(file)?;
        match self.open(file) {
            Some(document) => Some(document.uri.clone()),
            None if file.is_library() => Url::parse(&format!("{LIBRARY}{name}")).ok(),
            None => self.folder.uri.join(name).ok(),
        }
    }

    pub(super) fn location(
        &self,
        typeck::Location { file, range }: typeck::Location,
    ) -> Option<Location> {
        Some(Location::new(self.uri(file)?, self.range_in(file, range)))
    }

    pub(super) fn diagnostics(&self) -> Vec<Diagnostic> {
        self.project.diagnostics(self.file).iter().map(|it| self.diagnostic(it)).collect()
    }

    pub(super) fn diagnostic(&self, diagnostic: &typeck::Diagnostic) -> Diagnostic {
        let capabilities = self.client.text(|it| it.publish_diagnostics.as_ref());
        let related = diagnostic.related.iter().filter_map(|it| {
            Some(DiagnosticRelatedInformation {
                location: self.location(it.location)?,
                message: it.message.clone(),
            })
        });
        let shows_related = capabilities.is_some_and(|it| it.related_information == Some(true));
        let tags = capabilities.and_then(|it| it.tag_support.as_ref());
        let fades = matches!(diagnostic.code, Code::UnusedCase | Code::UnusedVariable)
            && tags.is_some_and(|it| it.value_set.contains(&DiagnosticTag::UNNECESSARY));
        Diagnostic {
            range: self.range(diagnostic.range),
            severity: Some(match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
            }),
            code: Some(NumberOrString::String(diagnostic.code.to_string())),
            source: Some("hindsight".into()),
            message: diagnostic.message.clone(),
            related_information: (shows_related && !diagnostic.related.is_empty())
                .then(|| related.collect()),
            tags: fades.then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..Diagnostic::default()
        }
    }
}
