//! Each name in the text, with the declaration that it refers to.

use hindsight_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::Analysis;
use crate::base::{FileId, Namespace, Origin, Slot};
use crate::diagnose::Location;
use crate::driver::{Document, Occurrence, Project, Symbol, SymbolKind};
use crate::hir::{NameId, UncheckedKind};
use crate::infer::Resolution;
use crate::types::Type;

impl Occurrence {
    fn order(&self) -> (TextSize, bool) {
        (self.range.start(), self.kind == SymbolKind::Field)
    }
}

impl Project {
    /// Every name that resolves, in the definitions that touch `range`, in order.
    pub fn occurrences(&self, file: FileId, range: TextRange) -> Vec<Occurrence> {
        let document = self.document(file);
        document.map(|it| in_order(it, it.definitions_in(range))).unwrap_or_default()
    }

    /// The occurrences of this name, whatever each refers to, in order.
    pub fn occurrences_of(&self, file: FileId, name: &str) -> Vec<Occurrence> {
        let Some(document) = self.any_document(file) else { return Vec::new() };
        let found = in_order(document, mentioning(document, name)).into_iter();
        let as_written =
            |it: Occurrence| Some(Occurrence { range: document.written_range(it.range)?, ..it });
        found.filter(|it| it.name == name).filter_map(as_written).collect()
    }

    /// A place where something of this name is used, and where an unchecked construct leaves it
    /// unknown which declaration is meant. A deriver makes new names from those of a type and its
    /// fields, so it counts as such a use of them. Only `files` are searched.
    pub fn uncertain_use(&self, target: &Occurrence, files: &[FileId]) -> Option<Location> {
        if files.iter().all(|&it| self.unchecked(it).is_empty()) {
            return None;
        }
        files.iter().find_map(|&file| {
            let document = self.document(file)?;
            let analyses =
                mentioning(document, target.name).filter_map(|it| Analysis::of(document, it));
            let known = self.occurrences_of(file, target.name);
            let is_known =
                |range| known.iter().any(|it| it.range == range && it.kind == target.kind);
            let range =
                analyses.flat_map(|it| it.uncertain_uses(target)).find(|&it| !is_known(it))?;
            Some(Location { file, range })
        })
    }

    /// Where a symbol is declared. For the module that a file is, that is the empty range at its
    /// start.
    pub fn declaration(&self, symbol: Symbol) -> Option<Location> {
        self.locate(symbol.0)
    }

    /// Pairs of declarations that must have the same name: an item, and its specification in a
    /// signature.
    pub fn links(&self, file: FileId) -> Vec<[Symbol; 2]> {
        let Some(document) = self.document(file) else { return Vec::new() };
        let within = document.definitions.links();
        within.chain(self.interface_links(file)).map(|pair| pair.map(Symbol)).collect()
    }
}

/// The definitions whose text contains `name`.
fn mentioning(document: &Document, name: &str) -> impl Iterator<Item = Slot> {
    let text = document.source.text();
    document.definitions_in(TextRange::up_to(TextSize::of(text))).filter(move |&slot| {
        document.definitions.get(slot).is_some_and(|it| text[document.range_of(it)].contains(name))
    })
}

fn in_order(document: &Document, slots: impl Iterator<Item = Slot>) -> Vec<Occurrence> {
    let mut all = Vec::new();
    for (slot, definition) in slots.filter_map(|it| Some((it, document.definitions.get(it)?))) {
        let find = || Analysis::of(document, slot).map(|it| it.occurrences()).unwrap_or_default();
        let (own, start) = (
            definition.answers.occurrences.get_or_init(find),
            document.range_of(definition).start(),
        );
        all.extend(own.iter().map(|it| Occurrence { range: it.range + start, ..*it }));
    }
    all.sort_by_key(Occurrence::order);
    // A structure's header and its footer both have its name.
    all.dedup_by(|a, b| {
        a.range == b.range
            && a.kind == b.kind
            && (a.kind == SymbolKind::Module || a.symbol == b.symbol)
    });
    all
}

impl Analysis<'_> {
    fn occurrences(&self) -> Box<[Occurrence]> {
        let resolutions = &self.inference.facts.resolutions;
        let mut known: FxHashMap<NameId, (SymbolKind, Origin)> = FxHashMap::default();
        for (name, resolution) in resolutions.iter() {
            let Some((kind, origin)) = self.referent(resolution) else { continue };
            known.insert(name, (kind, origin));
            let declaration = match resolution {
                Resolution::Item(binding) => binding.declaration(),
                Resolution::Constructor(it) => {
                    Some(it.owner.declaration()).filter(|it| it.is_extension())
                }
                _ => None,
            };
            if let Some(declaration) = declaration
                && origin == self.origin(name)
            {
                let own = declaration
                    .members()
                    .into_iter()
                    .filter(|(.., it)| it.definition == self.definition);
                known.extend(own.map(|(namespace, _, origin)| {
                    let is_field = namespace == Namespace::Field;
                    (
                        origin.name,
                        (
                            if is_field { SymbolKind::Field } else { SymbolKind::Constructor },
                            origin,
                        ),
                    )
                }));
            }
        }
        let occurrence = |(name, (kind, origin)): (NameId, _)| Occurrence {
            range: self.map.range(name),
            name: self.body[name].as_str(),
            kind,
            symbol: Symbol(origin),
            is_declaration: origin == self.origin(name),
        };
        let mut all: Box<[Occurrence]> =
            known.into_iter().map(occurrence).filter(|it| !it.range.is_empty()).collect();
        all.sort_unstable_by_key(Occurrence::order);
        all
    }

    fn uncertain_uses(&self, target: &Occurrence) -> Vec<TextRange> {
        let (facts, Symbol(declared)) = (&self.inference.facts, target.symbol);
        let deriver = facts.unchecked.iter().find(|(_, kind)| *kind == UncheckedKind::Deriving);
        if let Some((deriver, _)) = deriver
            && declared.definition == self.definition
            && target.kind != SymbolKind::TypeVariable
        {
            return vec![self.map.range(*deriver) + self.start];
        }
        // A local variable is found by scope alone, whatever the types are.
        if declared.definition == self.definition && facts.is_binder(declared.name) {
            return Vec::new();
        }
        let namesakes = self.body.names.iter().filter(|(_, name)| name.as_str() == target.name);
        let unresolved = namesakes.filter(|&(id, _)| !facts.resolutions.contains_idx(id));
        unresolved.map(|(id, _)| self.map.range(id) + self.start).collect()
    }

    fn origin(&self, name: NameId) -> Origin {
        Origin { definition: self.definition, name }
    }

    fn referent(&self, resolution: &Resolution) -> Option<(SymbolKind, Origin)> {
        Some(match resolution {
            &Resolution::Local(binder) => {
                let shape = |ty| self.inference.table.export(ty, &mut 1, &mut |_, _| Type::Error);
                let kind = self.type_of(binder.into()).map(|ty| SymbolKind::of_value(&shape(ty)));
                (kind.unwrap_or(SymbolKind::TypeVariable), self.origin(binder))
            }
            Resolution::Constructor(it) => (SymbolKind::Constructor, it.with(|it| it.origin)?),
            Resolution::Field(it) => (SymbolKind::Field, it.with(|it| it.origin)?),
            Resolution::Label(it) => (SymbolKind::Field, it.origin),
            Resolution::Item(binding) => (SymbolKind::of(binding)?, binding.origin?),
        })
    }
}
