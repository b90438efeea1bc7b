//! A file's diagnostics: those of its definitions, and those about the whole of it.

use hindsight_syntax::{MAX_TOKENS, TextRange, TextSize, notation};
use itertools::Itertools;
use rustc_hash::FxHashSet;
use strum::VariantNames;

use super::{Document, Exports, FlagsInForce};
use crate::base::{Order, Origin, Slot, System, limits};
use crate::diagnose::blame::{Evidence, Model};
use crate::diagnose::warnings::{WeakValue, has_weak_type};
use crate::diagnose::{Code, Diagnostic, Draft, Fix, UncheckedPart, wording};
use crate::driver::cache::{Definition, TrackedScope};
use crate::hir::UncheckedKind;
use crate::types::{Binding, Key, Scope};

impl Document {
    /// The file's own diagnostics, with the offsets of its text.
    pub(crate) fn drafts(&self, model: Option<&Model>, flags: &FlagsInForce) -> Vec<Draft> {
        let reportable = self.definitions.reportable();
        let mut drafts: Vec<Draft> = self
            .unknown_system()
            .into_iter()
            .chain(self.build_problem())
            .chain(self.too_long())
            .chain(self.notation(&reportable))
            .map(Draft::from)
            .collect();
        // A mistake that causes errors in several definitions is reported once.
        let mut explained: FxHashSet<Slot> = FxHashSet::default();
        let mut searches = 0..limits::BLAMED_DEFINITIONS;
        let mut by_definition: Vec<(Slot, Draft)> = Vec::new();
        for (slot, definition) in reportable {
            if by_definition.len() > limits::DIAGNOSTICS {
                break;
            }
            let is_searched = definition.result.has_errors()
                && searches.next().is_some()
                && !explained.contains(&slot);
            let blamed = is_searched.then(|| self.definitions.blamed(slot, &self.source, model));
            let (own, start) = match &blamed {
                Some(Some((result, start))) => {
                    explained.extend(&result.explains);
                    (&result.drafts, *start)
                }
                _ => (&definition.result.drafts, self.range_of(definition).start()),
            };
            for mut draft in own.iter().filter(|it| flags.shows(it, start)).cloned() {
                draft.diagnostic.shift(start);
                by_definition.push((slot, draft));
            }
        }
        by_definition.retain(|(slot, _)| !explained.contains(slot));
        drafts.extend(by_definition.into_iter().map(|(_, draft)| draft));
        drafts
    }

    /// The warnings that need the whole file, which only a build asks for. `exports` is `None` if that is
    /// not known, because the file does not match its interface.
    pub(crate) fn build_warnings(
        &self,
        exports: Option<Exports>,
        flags: &FlagsInForce,
    ) -> Vec<Draft> {
        if self.build.is_none() || self.has_errors() {
            return Vec::new();
        }
        let mut drafts = self.comment_warnings();
        drafts.extend(exports.into_iter().flat_map(|it| self.unused(it, flags)));
        drafts.retain(|it| flags.shows(it, TextSize::default()));
        drafts
    }

    /// The diagnostics of the definitions, before any search for blame.
    pub(crate) fn problems(&self) -> impl Iterator<Item = Draft> {
        self.definitions.reportable().into_iter().flat_map(|(_, definition)| {
            let start = self.range_of(definition).start();
            definition.result.drafts.iter().cloned().update(move |it| it.diagnostic.shift(start))
        })
    }

    /// A warning for each value that the file exports with a weak type. A script is only ever run
    /// by the toplevel, and an error may be the reason why a type is still undecided.
    pub(crate) fn weak_types(&self) -> Vec<Draft> {
        let reportable = self.definitions.reportable();
        if reportable.iter().all(|(_, it)| it.result.weak_values.is_empty())
            || !self.name.ends_with(".ml")
            || self.build.as_ref().is_some_and(|it| it.has_empty_interface)
            || TrackedScope::at_end(&self.definitions).find(Key::Toplevel).is_some()
            || self.has_errors()
        {
            return Vec::new();
        }
        let (mut exported, mut found) = (FxHashSet::default(), Vec::new());
        add_weak_exports(&self.binding(), &mut exported);
        for (_, definition) in reportable {
            for WeakValue { binding, draft } in &definition.result.weak_values {
                if binding.origin.is_some_and(|it| exported.contains(&it)) {
                    let mut draft = draft.clone();
                    draft.diagnostic.shift(self.range_of(definition).start());
                    found.push(draft);
                }
            }
        }
        found
    }

    /// What is not checked, in the order of the text. A range ends with its first line. Something
    /// that cannot be read is listed only where it is first used.
    pub(crate) fn unchecked(&self) -> Vec<UncheckedPart> {
        let all = self.definitions.reportable().into_iter().flat_map(|(_, definition)| {
            let in_file = move |&(range, kind): &(TextRange, _)| {
                (range + self.range_of(definition).start(), kind)
            };
            definition.result.unchecked.iter().map(in_file)
        });
        let mut hints = FxHashSet::default();
        let listed = all.filter(|(_, kind)| match kind {
            UncheckedKind::Unreadable(hint) => hints.insert(*hint),
            _ => true,
        });
        let part = |(range, kind): (TextRange, _)| {
            let first_line = self.source.text()[range].lines().next().unwrap_or_default();
            let range = TextRange::at(range.start(), TextSize::of(first_line));
            UncheckedPart { range, message: wording::unchecked(kind) }
        };
        let mut parts: Vec<UncheckedPart> = listed.map(part).take(limits::DIAGNOSTICS).collect();
        parts.order_by_key(|it| it.range.start());
        parts
    }

    /// The definitions that [`Self::drafts`] searches for blame and fixes.
    pub(crate) fn failing(&self) -> impl Iterator<Item = Slot> {
        let failing =
            self.definitions.reportable().into_iter().filter(|(_, it)| it.result.has_errors());
        failing.map(|(slot, _)| slot).take(limits::BLAMED_DEFINITIONS)
    }

    /// The definition whose check gave the error at `range`. That may come after the error, if the
    /// cause is in an earlier definition.
    pub(crate) fn reporter_of(&self, range: TextRange, model: Option<&Model>) -> Option<Slot> {
        let reports_it = |slot: &Slot| {
            self.definitions.blamed(*slot, &self.source, model).is_some_and(|(result, start)| {
                result.drafts.iter().any(|it| it.diagnostic.range + start == range)
            })
        };
        self.failing().find(reports_it).or(self.definitions_at(range.start()).first().copied())
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.failing().next().is_some()
    }

    /// The input of the blame model for the file's first conflict.
    pub(crate) fn evidence(&self) -> Option<Evidence> {
        self.definitions.evidence(self.failing().next()?, &self.source)
    }

    fn too_long(&self) -> Option<Diagnostic> {
        (!self.source.is_parsed()).then(|| {
            let message =
                format!("the file is past the limit on tokens, {MAX_TOKENS}, so it is not checked");
            Diagnostic::error(Code::LimitExceeded, TextRange::default(), message)
        })
    }

    fn build_problem(&self) -> Option<Diagnostic> {
        let message = self.settings.problem.as_ref()?;
        Some(Diagnostic::warning(Code::InvalidBuildFile, TextRange::default(), message))
    }

    fn unknown_system(&self) -> Option<Diagnostic> {
        let (start, name) = System::directive(self.source.text())
            .filter(|(_, name)| name.parse::<System>().is_err())?;
        let range = TextRange::at(TextSize::new(start as u32), TextSize::of(name));
        let message =
            format!("this is not a type system; choose one of `{}`", System::VARIANTS.join("`, `"));
        Some(Diagnostic::warning(Code::UnknownSystem, range, message))
    }

    /// One warning for all the lecture notation in a `.ml` or `.mli` file, which OCaml should be
    /// able to read.
    fn notation(&self, reportable: &[(Slot, &Definition)]) -> Option<Diagnostic> {
        let is_ocaml = self.name.ends_with(".ml") || self.name.ends_with(".mli");
        let (mut first, mut edits) = (None, Vec::new());
        for (_, definition) in
            reportable.iter().filter(|(_, it)| is_ocaml && it.syntax.uses_notation)
        {
            let (syntax, start) = (definition.syntax.tree(), self.range_of(definition).start());
            let mut tokens =
                syntax.descendants_with_tokens().filter_map(|element| element.into_token());
            let is_sound = definition.syntax.errors.is_empty();
            let found =
                tokens.find(|token| is_sound && notation::is_notation(token.kind(), token.text()));
            first = first.or(found.map(|token| token.text_range() + start));
            if is_sound {
                for mut edit in notation::to_ocaml(&syntax).into_iter() {
                    edit.range += start;
                    edits.push(edit);
                }
            }
        }
        let message =
            "OCaml cannot read lecture notation; rewrite it, or give the file the extension `.hml`";
        let fix = Fix { title: "Rewrite the lecture notation as OCaml".into(), edits };
        let fixes =
            Vec::from_iter(Some(fix).filter(|it| it.edits.len() <= limits::REWRITTEN_NOTATION));
        Some(Diagnostic { fixes, ..Diagnostic::warning(Code::LectureNotation, first?, message) })
    }
}

/// Adds the values with a weak type in a module, or in one inside it, that are not hidden or sealed.
fn add_weak_exports(module: &Binding, found: &mut FxHashSet<Origin>) {
    let members =
        module.module().and_then(|it| it.signature()).into_iter().flat_map(|it| it.items());
    for member in members {
        let Some(origin) = member.origin.filter(|it| !it.definition.file.is_library()) else {
            continue;
        };
        if has_weak_type(member) {
            found.insert(origin);
        } else if member.module().is_some_and(|it| it.alias_of.is_none()) {
            add_weak_exports(member, found);
        }
    }
}
