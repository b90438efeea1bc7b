//! Tries an edit of any of the project's files, in one definition or in a copy of the project.
//! `diagnose/trial.rs` has the question and its answers.

use hindsight_syntax::{Source, SourceKind, TextEdit};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Analysis;
use crate::base::{FileId, Slot};
use crate::diagnose::warnings::has_weak_type;
use crate::diagnose::{
    Accepts, Code, Draft, Edit, Finding, Findings, Harm, Location, Names, Passage, ProblemChanges,
    Side, Types, compare,
};
use crate::driver::cache::TrackedScope;
use crate::driver::{Document, FileView, Project};
use crate::hir::lower::Part;
use crate::infer;
use crate::types::weak;

type Answer = Result<ProblemChanges, Harm>;

impl Project {
    /// What these edits would do, each to the file of that name, if the caller `accepts` that. A file
    /// that the project lacks starts empty. The answer covers the files of the project that use the
    /// edited ones, which must all have been checked.
    pub fn try_edit(&self, edits: &[(&str, &Edit)], accepts: Accepts) -> Answer {
        self.try_among(edits, accepts, &|| self.users_of(self.modules_of(edits)))
    }

    /// The edited files, and the implementation of each edited interface.
    fn modules_of(&self, edits: &[(&str, &Edit)]) -> Vec<FileId> {
        let edited = edits.iter().filter_map(|it| self.file(it.0));
        let implementations = edited.clone().flat_map(|it| self.implementation_names(it));
        edited.chain(implementations.filter_map(|it| self.file(&it))).collect()
    }

    /// The answer for `files`, which are not needed if one definition settles it.
    fn try_among(
        &self,
        edits: &[(&str, &Edit)],
        accepts: Accepts,
        files: &dyn Fn() -> Vec<FileId>,
    ) -> Answer {
        for &(name, edit) in edits {
            let Some(view) = self.file(name).map(|it| self.view(it)) else { continue };
            if !view.is_editable() {
                return Err(Harm::Impossible);
            }
            if accepts.names == Names::Same
                && let Some(range) = view.unread_near(edit)
            {
                return Err(Harm::Unread(Location { file: view.file, range }));
            }
        }
        if let [(name, edit)] = edits
            && let Some(file) = self.file(name)
            && let Some(answer) = self.view(file).try_in_definition(edit, accepts)
        {
            return answer;
        }
        self.try_in_copy(edits, accepts, &files())
    }

    fn try_in_copy(&self, edits: &[(&str, &Edit)], accepts: Accepts, files: &[FileId]) -> Answer {
        let edited = |&(name, edit): &(&str, &Edit)| {
            let old = self.file(name).and_then(|it| self.source(it)).map_or("", |it| it.text());
            Some((name.to_owned(), TextEdit::apply(old, edit.text_edits())?))
        };
        let texts: Vec<_> =
            edits.iter().map(edited).collect::<Option<_>>().ok_or(Harm::Impossible)?;
        let mut copy = self.lend_scratch();
        let files = copy.check_with(&texts, files);

        let (by_name, unedited) = (FxHashMap::from_iter(edits.iter().copied()), Edit::default());
        let edit_of =
            |name: Option<&str>| name.and_then(|it| by_name.get(it).copied()).unwrap_or(&unedited);
        // A file that is new, or is the bundled library's, has only one id.
        let original = |file| {
            copy.name(file)
                .filter(|_| !file.is_bundled())
                .and_then(|it| self.file(it))
                .unwrap_or(file)
        };
        let (mut before, mut after) = (Findings::default(), Findings::default());
        for (file, rechecked) in files {
            let (old, new) = (self.view(original(file)), copy.view(file));
            let edit = edit_of(copy.name(file));
            before.problems.extend(old.findings(old.file, &unedited));
            after.problems.extend(new.findings(old.file, edit));
            if let Some((old, new)) = old.document().zip(new.document())
                && (accepts.types == Types::Same || accepts.names == Names::Same)
            {
                add_definitions(&mut before, old, affected(old, new, &rechecked, edit));
                add_definitions(&mut after, new, rechecked);
            }
            before.references.extend(old.interface_links());
            after.references.extend(new.interface_links());
        }
        let old_place = |origin| {
            let Location { file, range } = self.locate(origin)?;
            edit_of(self.name(file)).keeps(range.start()).then_some((file, range.start()))
        };
        let new_place = |origin| {
            let Location { file, range } = copy.locate(origin)?;
            Some((original(file), edit_of(copy.name(file)).origin(range.start())?))
        };
        let written: FxHashSet<&str> = edits.iter().flat_map(|it| it.1.written_words()).collect();
        let (before, after) =
            (Side { found: &before, place: &old_place }, Side { found: &after, place: &new_place });
        compare(before, after, &|word| written.contains(word), accepts)
    }
}

impl FileView<'_> {
    /// [`Project::try_edit`] for an edit of this file, where the answer covers only its own module.
    pub fn try_edit(self, edit: &Edit, accepts: Accepts) -> Answer {
        let name = self.project.name(self.file).ok_or(Harm::Impossible)?;
        let edits = &[(name, edit)];
        self.project.try_among(edits, accepts, &|| self.project.modules_of(edits))
    }

    /// The answer from one definition. `None` if the edit reaches outside it, or may matter to others.
    fn try_in_definition(self, edit: &Edit, accepts: Accepts) -> Option<Answer> {
        let (document, edited) = (self.document()?, edit.range()?);
        let (slot, range) = document.definitions.touching(edited, &document.source).find(|it| {
            it.1.contains_range(edited)
                && document.definitions.get(it.0).is_some_and(|it| it.syntax.part == Part::Whole)
        })?;
        let definitions = &document.definitions;
        let cached = definitions.get(slot)?;
        // Any edit of an interface may matter to its implementation.
        if cached.result.differs_if_strict() || document.source.kind() == SourceKind::Interface {
            return None;
        }
        let (body, map) = cached.syntax.lower_at(range.start());
        let scope = TrackedScope::before(definitions, cached);
        let task = definitions.task(slot, &body, &scope);
        let inference = infer::check(task);
        let mut found = Findings::problems_of(task, &inference, &map);
        found.add_references(task.definition, &inference);
        found.exports.clone_from(&inference.exports);

        let source = Source::parse(&document.source.text()[range], document.source.kind());
        let place = |origin| {
            let Location { file, range } = self.project.locate(origin)?;
            (file != self.file || edit.keeps(range.start())).then_some((file, range.start()))
        };
        let is_unfinished = accepts.types == Types::Unfinished;
        let types = if is_unfinished { Types::Unfinished } else { Types::Same };
        let (before, accepts) =
            (Side { found: &found, place: &place }, Accepts { types, ..accepts });
        match Passage::of_one(task, source, range.start())?
            .try_edit(before, edit, accepts, |_| false)
        {
            Ok(outcome) => {
                let (old, new) = (&found.exports, &outcome.found.exports);
                // A later definition may solve a weak variable, or depend on a type that is declared.
                let is_same = old.iter().map(|it| it.key).eq(new.iter().map(|it| it.key))
                    && old.iter().chain(new).all(|it| it.value().is_some() && !has_weak_type(it));
                let is_whole = outcome.stuck_at.is_none() && outcome.bodies.len() <= 1;
                (is_whole && (is_same || is_unfinished)).then_some(Ok(outcome.problems))
            }
            Err(Harm::Problem(it)) if it.code == Code::SyntaxError && task.has_syntax_error => None,
            Err(Harm::Type(_)) => None,
            Err(harm) => Some(Err(harm)),
        }
    }

    /// The problems of this file, which `edit` made of `original`.
    fn findings(self, original: FileId, edit: &Edit) -> impl Iterator<Item = Finding> {
        self.problems().map(move |Draft { diagnostic, .. }| Finding {
            code: diagnostic.code,
            is_error: diagnostic.is_error(),
            place: Location { file: original, range: edit.old_range(diagnostic.range) },
        })
    }
}

/// The definitions of `old` that the edit changes or affects. `new` has the others as they were.
fn affected(old: &Document, new: &Document, rechecked: &FxHashSet<Slot>, edit: &Edit) -> Vec<Slot> {
    let places = |document: &Document| {
        let all = document.definitions.iter();
        Vec::from_iter(all.map(|(slot, it)| (slot, document.range_of(it).start(), it.syntax.part)))
    };
    let same = places(new).into_iter().filter(|it| !rechecked.contains(&it.0));
    let same: FxHashSet<_> = same.map(|(_, start, part)| (edit.origin(start), part)).collect();
    let others = places(old).into_iter().filter(|it| !same.contains(&(Some(it.1), it.2)));
    others.map(|(slot, ..)| slot).collect()
}

fn add_definitions(
    found: &mut Findings,
    document: &Document,
    slots: impl IntoIterator<Item = Slot>,
) {
    for analysis in slots.into_iter().filter_map(|it| Analysis::of(document, it)) {
        found.add_references(analysis.definition, &analysis.inference);
        // The cached exports stay whole after this analysis is dropped.
        let cached = document.definitions.get(analysis.definition.slot);
        let exports = cached.into_iter().flat_map(|it| &it.result.exports);
        found.exports.extend(exports.map(|it| weak::resolve_binding(&analysis.end, it)));
    }
}
