//! What the check of one file found. The `query` layer adds the questions that editors ask.

use hindsight_syntax::{TextRange, TextSize};

use super::{Conformance, Progress, Project};
use crate::base::{FileId, Name, Namespace, Order, Origin, Slot, Treatment, limits};
use crate::diagnose::blame::Evidence;
use crate::diagnose::{
    Code, Diagnostic, Draft, Location, Related, Reported, UncheckedPart, wording,
};
use crate::driver::document::{Exports, FlagsInForce};
use crate::driver::{Build, Chunk, Document, Owner};
use crate::types::{DeclaredTypes, Key, restate};

/// One file of a [`Project`].
///
/// Answers are about the text as of the last [`check`](Project::check) that finished. A file that
/// the project does not have gets empty answers.
#[derive(Clone, Copy)]
pub struct FileView<'a> {
    pub(crate) project: &'a Project,
    pub(crate) file: FileId,
}

impl<'a> FileView<'a> {
    pub(crate) fn any_document(self) -> Option<&'a Document> {
        self.project.any_document(self.file)
    }

    /// The document, if it can answer questions about its offsets, as a translated one cannot.
    pub(crate) fn document(self) -> Option<&'a Document> {
        self.any_document().filter(|it| !it.is_translated())
    }

    /// The document, if its diagnostics are reported.
    fn users_document(self) -> Option<&'a Document> {
        self.document().filter(|it| !it.id().is_library())
    }

    /// Whether Hindsight may offer to edit the file. It may not if a library or a tool owns it, or if
    /// it is a `.mll` or `.mly` file, which is read only in part.
    pub fn is_editable(self) -> bool {
        self.users_document().is_some_and(|it| it.settings.owner == Owner::User)
    }

    /// Runs the slow part of [`diagnostics`](Self::diagnostics), the search for blame and fixes, in
    /// advance and in a way that can be interrupted.
    pub fn search_for_blame(self, is_interrupted: &dyn Fn() -> bool) -> Progress {
        let Some(document) = self.users_document() else { return Progress::Done };
        for slot in document.failing() {
            if is_interrupted() {
                return Progress::Interrupted;
            }
            document.definitions.blamed(slot, &document.source, self.project.model.as_deref());
        }
        Progress::Done
    }

    /// The file's errors and warnings, in the order of the text.
    pub fn diagnostics(self) -> Vec<Diagnostic> {
        self.reported().into_iter().map(|it| it.diagnostic).collect()
    }

    /// The same, each with what the file's build makes of it.
    pub fn reported(self) -> Vec<Reported> {
        let Some(document) = self.users_document() else { return Vec::new() };
        let flags = document.flags_in_force();
        let mut drafts = document.drafts(self.project.model.as_deref(), &flags);
        drafts.extend(
            self.advice_on_interface(document).unwrap_or_else(|| self.drafts_on_exports(document)),
        );
        drafts.extend(document.build_warnings(self.exports(document), &flags));
        let mut all =
            Vec::from_iter(drafts.into_iter().map(|it| self.under_build(it, document, &flags)));
        all.order_by_key(|it| it.diagnostic.range.start());
        if let Some(range) = all.get(limits::DIAGNOSTICS).map(|it| it.diagnostic.range) {
            let stops_build = all.drain(limits::DIAGNOSTICS..).any(|it| it.stops_build);
            let message = format!(
                "the file is past the limit on diagnostics, {}, so none are shown from here on",
                limits::DIAGNOSTICS
            );
            let rest = if document.has_errors() { Diagnostic::error } else { Diagnostic::warning };
            let diagnostic = rest(Code::LimitExceeded, range, message);
            let stops_build = stops_build && !diagnostic.is_error();
            all.push(Reported { diagnostic, stops_build, number: None });
        }
        all
    }

    fn under_build(self, draft: Draft, document: &Document, flags: &FlagsInForce) -> Reported {
        let warning = draft.warning;
        let mut diagnostic = self.finish(draft, document.source.text());
        let is_fatal = match warning {
            Some(it) => flags.treatment(it, diagnostic.range.start()) == Treatment::Fatal,
            // Hindsight takes these, but the compiler does not.
            None => matches!(
                diagnostic.code,
                Code::WeakType
                    | Code::LectureNotation
                    | Code::ToplevelOnly
                    | Code::OtherOcamlVersion
            ),
        };
        let stopped = document.build.as_ref().filter(|_| is_fatal);
        if let Some(Build { command, .. }) = stopped {
            diagnostic.message += &format!("\nthis stops `{command}`");
        }
        let stops_build = stopped.is_some() || diagnostic.code == Code::InvalidBuildFile;
        Reported { diagnostic, stops_build, number: warning.map(|it| it as u8) }
    }

    /// `None` if the file does not match its interface.
    fn exports(self, document: &Document) -> Option<Exports<'a>> {
        match self.project.conformance.get(&self.file) {
            Some(it) if it.drafts.iter().any(|it| it.diagnostic.is_error()) => None,
            Some(it) => self.is_interface_whole().then_some(Exports::Interface(&it.links)),
            None if document.build.as_ref()?.has_empty_interface => Some(Exports::Nothing),
            None => Some(Exports::Everything),
        }
    }

    /// Whether no error or unchecked part of the file's interface may hide an item of it.
    fn is_interface_whole(self) -> bool {
        let interface =
            self.project.conformance.get(&self.file).and_then(|it| it.modules[1].origin);
        let document = interface.and_then(|it| self.project.any_document(it.definition.file));
        document.is_some_and(|it| !it.has_errors() && it.unchecked().is_empty())
    }

    /// The file's problems at the places where they were found, with no search for blame.
    pub(crate) fn problems(self) -> impl Iterator<Item = Draft> + 'a {
        self.users_document()
            .into_iter()
            .flat_map(move |it| it.problems().chain(self.drafts_on_exports(it)))
    }

    /// How the file differs from its interface or, if it has none, its weak types.
    fn drafts_on_exports(self, document: &Document) -> Vec<Draft> {
        let conformance = self.project.conformance.get(&self.file);
        conformance.map_or_else(|| document.weak_types(), |it| it.drafts.clone())
    }

    /// How the file differs from its interface, with the causes. `None` if those are not looked for.
    fn advice_on_interface(self, document: &Document) -> Option<Vec<Draft>> {
        let Conformance { modules, drafts, .. } = self.project.conformance.get(&self.file)?;
        if drafts.iter().all(|it| !it.diagnostic.is_error()) || document.has_errors() {
            return None;
        }
        let interface = modules[1].origin?.definition.file;
        let signature = self.project.any_document(interface)?.source.text();
        document.definitions.advise_on_interface(
            drafts,
            document.source.text(),
            (interface, signature),
        )
    }

    /// The items of a signature that the module whose mismatch is at `offset` does not define.
    pub fn missing_members(self, offset: TextSize) -> Vec<Location> {
        let drafts = self.problems().filter(|it| it.diagnostic.range.start() == offset);
        drafts.flat_map(|it| it.missing).filter_map(|it| self.project.locate(it)).collect()
    }

    /// The definition whose check gave this error of the file.
    pub(crate) fn reporter_of(self, error: &Diagnostic) -> Option<Slot> {
        self.document()?.reporter_of(error.range, self.project.model.as_deref())
    }

    /// The constructs in the file that are read but not checked, in the order of the text.
    pub fn unchecked(self) -> Vec<UncheckedPart> {
        let message = match self.project.documents.get(&self.file) {
            None => return Vec::new(),
            Some(_) if self.file.is_installed() => {
                "this file is part of an installed library, so its errors are not reported"
            }
            Some(it) if it.is_translated() => {
                "Hindsight reads what a lexer or a parser exports, and does not check it"
            }
            Some(it) => return it.unchecked(),
        };
        vec![UncheckedPart { range: TextRange::default(), message: message.into() }]
    }

    fn finish(
        self,
        Draft { mut diagnostic, declarations, anchor, .. }: Draft,
        text: &str,
    ) -> Diagnostic {
        diagnostic.message = wording::with_short_first_line(diagnostic.message);
        diagnostic.say_where_fixes_are(text);
        if let Some(Location { range, .. }) = anchor.and_then(|anchor| self.project.locate(anchor))
        {
            (diagnostic.range, diagnostic.suspects) = (range, vec![range]);
        }
        let related =
            |(origin, message)| Some(Related::cause(self.project.locate(origin)?, message));
        diagnostic.related.extend(declarations.into_iter().filter_map(related));
        diagnostic
    }

    pub(crate) fn interface_links(self) -> impl Iterator<Item = [Origin; 2]> + 'a {
        self.project.conformance.get(&self.file).into_iter().flat_map(|it| it.links.iter().copied())
    }

    /// The input of the blame model for the file's first conflict.
    pub fn evidence(self) -> Option<Evidence> {
        self.document()?.evidence()
    }

    /// The file's signature, as `ocamlc -i` prints it. What an error leaves unknown is `_`.
    pub fn signature(self) -> String {
        self.any_document().map(Document::signature).unwrap_or_default()
    }

    /// The same, but a value's type has the abbreviations that its `val` in `interface` has, as far
    /// as they still fit.
    pub fn signature_like(self, interface: FileId) -> String {
        let Some(document) = self.any_document() else { return String::new() };
        let (own, like) =
            (document.binding(), self.project.any_document(interface).map(Document::binding));
        let modules = own.module().zip(like.as_ref().and_then(|it| it.module()));
        let mut declared = DeclaredTypes::default();
        document.show(modules.map(|(own, like)| restate(own, like, &mut declared)).as_ref())
    }

    /// Where the file defines the value that it exports as `name`, or `M.name`.
    pub fn definition_of(self, name: &str) -> Option<Location> {
        let mut binding = self.document()?.binding();
        for part in name.split_inclusive('.').take_while(|it| it.starts_with(char::is_uppercase)) {
            let key = Key::Name(Namespace::Module, Name::new(part.trim_end_matches('.')));
            binding = binding.module()?.signature()?.find(key)?.clone();
        }
        let last = name
            .split_inclusive('.')
            .skip_while(|it| it.starts_with(char::is_uppercase))
            .collect::<String>();
        let key = Key::Name(Namespace::Value, Name::new(last.trim_matches(['(', ' ', ')'])));
        self.project
            .locate(binding.module()?.signature()?.find(key)?.origin?)
            .filter(|it| it.file == self.file)
    }

    /// The file in parts, for a caller that keeps what it works out about each.
    pub fn chunks(self) -> Vec<Chunk> {
        self.document().map(|it| it.definitions.chunks(&it.source)).unwrap_or_default()
    }

    /// The ranges of the definitions that the file's latest check had to check again.
    pub fn rechecked(self) -> Vec<TextRange> {
        let Some(document) = self.document() else { return Vec::new() };
        let definitions = document
            .definitions
            .rechecked
            .iter()
            .filter_map(|&slot| document.definitions.get(slot));
        definitions.map(|definition| document.range_of(definition)).collect()
    }
}
