//! Conversions between the protocol's types and the checker's.

use std::cell::RefCell;

use hindsight_syntax::text::clipped_line;
use hindsight_syntax::{Source, TextRange, TextSize};
use hindsight_typeck::limits::QUOTED_LENGTH;
use hindsight_typeck::program::Span;
use hindsight_typeck::{self as typeck, Code, FileId, FileView, Project, Severity, UncheckedPart};
use rustc_hash::FxHashMap;
use tower_lsp::lsp_types::*;

use super::documents::{Documents, OpenDocument, text_of};
use super::settings::Settings;
use super::{library_files, uri};
use crate::ide::markup::Markup;
use crate::ide::rename::Changes;
use crate::lines::{ColumnUnit, Lines, Point};
use crate::live::{Failure, Findings};
use crate::workspace::{DuneTarget, Workspace, is_dune_file, path};

/// The client's capabilities and settings.
#[derive(Default)]
pub(super) struct Client {
    pub(super) capabilities: ClientCapabilities,
    pub(super) unit: ColumnUnit,
    pub(super) settings: Settings,
    /// Whether the client requests diagnostics. If so, none are published, or it would show each
    /// twice.
    pub(super) pulls_diagnostics: bool,
}

impl Client {
    pub(super) fn new(capabilities: ClientCapabilities, settings: &Settings) -> Self {
        let encodings = capabilities.general.as_ref().and_then(|it| it.position_encodings.as_ref());
        let has_utf8 = encodings.is_some_and(|it| it.contains(&PositionEncodingKind::UTF8));
        let unit = if has_utf8 { ColumnUnit::Byte } else { ColumnUnit::Utf16 };
        let can_pull =
            capabilities.text_document.as_ref().is_some_and(|it| it.diagnostic.is_some());
        // A client that cannot be told to ask again would miss what an edit does to other files.
        let workspace = capabilities.workspace.as_ref();
        let can_refresh =
            workspace.and_then(|it| it.diagnostic.as_ref()?.refresh_support) == Some(true);
        Self {
            pulls_diagnostics: can_pull && settings.pull_diagnostics.unwrap_or(can_refresh),
            capabilities,
            unit,
            settings: Settings::default(),
        }
    }

    pub(super) fn takes_literal_actions(&self) -> bool {
        self.text(|it| it.code_action.as_ref()?.code_action_literal_support.as_ref()).is_some()
    }

    /// One of the client's capabilities for text documents.
    pub(super) fn text<'a, T>(
        &'a self,
        read: impl FnOnce(&'a TextDocumentClientCapabilities) -> Option<T>,
    ) -> Option<T> {
        read(self.capabilities.text_document.as_ref()?)
    }

    /// The requests that make the client ask again for what it shows, as far as it takes them.
    pub(super) fn refresh_requests(&self) -> Vec<&'static str> {
        let Some(it) = &self.capabilities.workspace else { return Vec::new() };
        let all = [
            (
                "workspace/diagnostic/refresh",
                it.diagnostic
                    .as_ref()
                    .map(|it| it.refresh_support.map(|it| it && self.pulls_diagnostics)),
            ),
            ("workspace/codeLens/refresh", it.code_lens.as_ref().map(|it| it.refresh_support)),
            ("workspace/inlayHint/refresh", it.inlay_hint.as_ref().map(|it| it.refresh_support)),
            (
                "workspace/semanticTokens/refresh",
                it.semantic_tokens.as_ref().map(|it| it.refresh_support),
            ),
        ];
        all.into_iter()
            .filter(|(_, support)| *support == Some(Some(true)))
            .map(|(method, _)| method)
            .collect()
    }

    /// `markup` in the first of the client's `formats`, which is plain text if it names none.
    pub(super) fn markup(
        &self,
        markup: &Markup,
        formats: Option<&Vec<MarkupKind>>,
    ) -> MarkupContent {
        match formats.and_then(|formats| formats.first()) {
            Some(MarkupKind::Markdown) => MarkupContent {
                kind: MarkupKind::Markdown,
                value: markup.markdown_with_language(&self.settings.code_language),
            },
            _ => MarkupContent { kind: MarkupKind::PlainText, value: markup.plain() },
        }
    }

    /// A client that names no format may know only plain strings.
    pub(super) fn documentation(
        &self,
        text: &Markup,
        formats: Option<&Vec<MarkupKind>>,
    ) -> Documentation {
        match formats {
            Some(_) => Documentation::MarkupContent(self.markup(text, formats)),
            None => Documentation::String(text.plain()),
        }
    }
}

/// An open document that has been checked, with what is needed to convert positions in it and in
/// other files.
pub(super) struct View<'a> {
    pub(super) project: &'a Project,
    pub(super) file: FileId,
    pub(super) client: &'a Client,
    documents: &'a Documents,
    /// The text of `file` and its document if it is open, which most conversions need.
    own: (&'a str, Option<&'a OpenDocument>),
    /// The line indexes of files that are not open, made when first needed.
    other_lines: RefCell<FxHashMap<FileId, Lines>>,
}

impl<'a> View<'a> {
    pub(super) fn new(documents: &'a Documents, file: FileId, client: &'a Client) -> Self {
        Self::in_project(&documents.project, documents, file, client)
    }

    /// A view of a file that is in another project than that of `documents`.
    pub(super) fn in_project(
        project: &'a Project,
        documents: &'a Documents,
        file: FileId,
        client: &'a Client,
    ) -> Self {
        let view = Self {
            project,
            file,
            client,
            documents,
            own: ("", None),
            other_lines: RefCell::default(),
        };
        Self { own: (text_of(project, file), view.open(file)), ..view }
    }

    pub(super) fn checked(&self) -> FileView<'a> {
        self.project.view(self.file)
    }

    pub(super) fn document(&self) -> Option<&'a OpenDocument> {
        self.own.1
    }

    /// The live values, if they have been worked out.
    pub(super) fn findings(&self) -> Option<&'a Findings> {
        Some(&self.document()?.values.as_ref()?.findings)
    }

    /// The modules of other files that the document can name.
    pub(super) fn visible_modules(&self) -> Vec<String> {
        self.documents.workspace.visible_modules(self.project.name(self.file).unwrap_or_default())
    }

    pub(super) fn workspace(&self) -> &'a Workspace {
        &self.documents.workspace
    }

    pub(super) fn dune_target(&self) -> Option<DuneTarget> {
        self.documents.workspace.dune_target(self.project.name(self.file)?)
    }

    fn open(&self, file: FileId) -> Option<&'a OpenDocument> {
        let name = self.project.name(file)?;
        self.documents.open.iter().find(|it| it.name == name)
    }

    fn with_lines<T>(&self, file: FileId, read: impl FnOnce(&Lines, &str) -> T) -> T {
        let (text, document) = if file == self.file {
            self.own
        } else {
            (text_of(self.project, file), self.open(file))
        };
        match document {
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
        self.own.0
    }

    pub(super) fn source(&self) -> Option<&'a Source> {
        self.project.source(self.file)
    }

    fn range_in(&self, file: FileId, range: TextRange) -> Range {
        self.with_lines(file, |lines, text| {
            let position = |offset| {
                let Point { line, column } = lines.point(text, offset, self.client.unit);
                Position::new(line, column)
            };
            Range::new(position(range.start()), position(range.end()))
        })
    }

    pub(super) fn range(&self, range: TextRange) -> Range {
        self.range_in(self.file, range)
    }

    fn uri(&self, file: FileId) -> Option<Url> {
        let name = self.project.name(file)?;
        match self.open(file) {
            Some(document) => Some(document.uri.clone()),
            None if file.is_bundled() => {
                let copy = if self.client.settings.virtual_library {
                    None
                } else {
                    library_files::copy_of(self.documents.platform, name)
                };
                copy.or_else(|| Url::parse(&format!("{}{name}", library_files::PREFIX)).ok())
            }
            None => uri::from_name(name),
        }
    }

    pub(super) fn location(
        &self,
        typeck::Location { file, range }: typeck::Location,
    ) -> Option<Location> {
        Some(Location::new(self.uri(file)?, self.range_in(file, range)))
    }

    /// The edit includes document versions if the client supports them, so that it can reject a
    /// stale one.
    pub(super) fn workspace_edit(&self, changes: Changes) -> Option<WorkspaceEdit> {
        let convert = |(file, edits): (FileId, Vec<hindsight_syntax::TextEdit>)| {
            let edits =
                edits.into_iter().map(|it| TextEdit::new(self.range_in(file, it.range), it.text));
            Some((self.uri(file)?, self.open(file).map(|it| it.version), edits.collect::<Vec<_>>()))
        };
        let changes = changes.into_iter().map(convert).collect::<Option<Vec<_>>>()?.into_iter();
        let workspace = self.client.capabilities.workspace.as_ref();
        if workspace.and_then(|it| it.workspace_edit.as_ref()?.document_changes) != Some(true) {
            return Some(WorkspaceEdit::new(changes.map(|(uri, _, edits)| (uri, edits)).collect()));
        }
        let versioned = changes.map(|(uri, version, edits)| TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier { uri, version },
            edits: edits.into_iter().map(OneOf::Left).collect(),
        });
        Some(WorkspaceEdit {
            document_changes: Some(DocumentChanges::Edits(versioned.collect())),
            ..WorkspaceEdit::default()
        })
    }

    /// The warnings of a `dune` file that are shown.
    pub(super) fn dune_problems(&self) -> Vec<typeck::Diagnostic> {
        let mut all =
            self.workspace().dune_problems(self.project.name(self.file).unwrap_or_default());
        all.retain(|it| self.client.settings.shows(it));
        all
    }

    pub(super) fn diagnostics(&self) -> Vec<Diagnostic> {
        if self.project.name(self.file).is_some_and(is_dune_file) {
            return self.dune_problems().iter().map(|it| self.diagnostic(it)).collect();
        }
        let hint = |part: &UncheckedPart| Diagnostic {
            severity: Some(DiagnosticSeverity::HINT),
            ..self.diagnostic(&part.to_error())
        };
        let (problems, unchecked) =
            (self.project.view(self.file).diagnostics(), self.project.view(self.file).unchecked());
        let shown = problems.iter().filter(|it| self.client.settings.shows(it));
        let failures = self.findings().into_iter().flat_map(|it| &it.failures);
        let failures = failures.filter(|it| !self.client.settings.allows(it.code));
        let mut all = Vec::from_iter(shown.map(|it| self.diagnostic(it)));
        for failure in failures.map(|it| self.failure(it)) {
            all.insert(all.partition_point(|it| it.range.start <= failure.range.start), failure);
        }
        all.extend(unchecked.iter().map(hint));
        all
    }

    pub(super) fn diagnostic(&self, diagnostic: &typeck::Diagnostic) -> Diagnostic {
        let tags = self.client.text(|it| it.publish_diagnostics.as_ref()?.tag_support.as_ref());
        let fades =
            matches!(diagnostic.code, Code::UnusedCase | Code::UnusedVariable | Code::UnusedOpen)
                && tags.is_some_and(|it| it.value_set.contains(&DiagnosticTag::UNNECESSARY));
        let related =
            Vec::from_iter(diagnostic.related.iter().map(|it| (it.location, &*it.message)));
        Diagnostic {
            severity: Some(match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
            }),
            tags: fades.then(|| vec![DiagnosticTag::UNNECESSARY]),
            ..self.warning(diagnostic.range, diagnostic.code.into(), &diagnostic.message, &related)
        }
    }

    fn failure(&self, Failure { range, code, message, related }: &Failure) -> Diagnostic {
        let place = |it: &Span| typeck::Location { file: it.file, range: it.range };
        let related = Vec::from_iter(related.iter().map(|(span, text)| (place(span), &**text)));
        self.warning(*range, code, message, &related)
    }

    fn warning(
        &self,
        range: TextRange,
        code: &str,
        message: &str,
        related: &[(typeck::Location, &str)],
    ) -> Diagnostic {
        let shows_related =
            self.client.text(|it| it.publish_diagnostics.as_ref()?.related_information);
        let (places, lines) =
            if shows_related == Some(true) { (related, &[][..]) } else { (&[][..], related) };
        let information = places.iter().filter_map(|&(place, message)| {
            Some(DiagnosticRelatedInformation {
                location: self.location(place)?,
                message: message.into(),
            })
        });
        Diagnostic {
            range: self.range(range),
            severity: Some(DiagnosticSeverity::WARNING),
            code: Some(NumberOrString::String(code.into())),
            source: Some("hindsight".into()),
            message: lines
                .iter()
                .fold(message.into(), |all, it| all + &self.line_about(it.0, it.1)),
            related_information: (!places.is_empty()).then(|| information.collect()),
            ..Diagnostic::default()
        }
    }

    /// A line to add to a message, for a client that shows no related places.
    fn line_about(
        &self,
        typeck::Location { file, range }: typeck::Location,
        message: &str,
    ) -> String {
        let name = self.project.name(file).filter(|_| file != self.file).map(path::base_name);
        let name = name.map_or(String::new(), |it| format!("{it}, "));
        let line = self.range_in(file, range).start.line + 1;
        let code = text_of(self.project, file).get(std::ops::Range::<usize>::from(range));
        let code = clipped_line(code.unwrap_or_default(), QUOTED_LENGTH);
        format!("\n{name}line {line}, at `{code}`: {message}")
    }
}
