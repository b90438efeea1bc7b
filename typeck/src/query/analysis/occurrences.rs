//! Each name in the text, with the declaration that it refers to.

use hindsight_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::Analysis;
use crate::base::{Namespace, Origin, Slot};
use crate::driver::{Document, FileView, Occurrence, Symbol, SymbolKind};
use crate::hir::NameId;
use crate::infer::Resolution;
use crate::types::Type;

impl Occurrence {
    fn order(&self) -> (TextSize, bool) {
        (self.range.start(), self.kind == SymbolKind::Field)
    }
}

impl FileView<'_> {
    /// Every name that resolves, in the definitions that touch `range`, in order.
    pub fn occurrences(self, range: TextRange) -> Vec<Occurrence> {
        let document = self.document();
        document.map(|it| in_order(it, it.definitions_in(range))).unwrap_or_default()
    }

    /// The occurrences of this name, whatever each refers to, in order.
    pub fn occurrences_of(self, name: &str) -> Vec<Occurrence> {
        let Some(document) = self.any_document() else { return Vec::new() };
        let found = in_order(document, mentioning(document, name)).into_iter();
        let as_written =
            |it: Occurrence| Some(Occurrence { range: document.written_range(it.range)?, ..it });
        found.filter(|it| it.name == name).filter_map(as_written).collect()
    }

    /// Pairs of declarations that must have the same name: an item, and its specification in a
    /// signature.
    pub fn links(self) -> Vec<[Symbol; 2]> {
        let Some(document) = self.document() else { return Vec::new() };
        let within = document.definitions.links();
        within.chain(self.interface_links()).map(|pair| pair.map(Symbol)).collect()
    }
}

/// The definitions whose text contains `name`.
pub(super) fn mentioning(document: &Document, name: &str) -> impl Iterator<Item = Slot> {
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

    fn origin(&self, name: NameId) -> Origin {
        Origin { definition: self.definition, name }
    }

    fn referent(&self, resolution: &Resolution) -> Option<(SymbolKind, Origin)> {
        let kind = match resolution {
            &Resolution::Local(binder) => {
                let shape = |ty| self.inference.table.export(ty, &mut 1, &mut |_, _| Type::Error);
                let kind = self.type_of(binder.into()).map(|ty| SymbolKind::of_value(&shape(ty)));
                kind.unwrap_or(SymbolKind::TypeVariable)
            }
            Resolution::Constructor(_) => SymbolKind::Constructor,
            Resolution::Field(_) | Resolution::Label(_) => SymbolKind::Field,
            Resolution::Item(binding) => SymbolKind::of(binding)?,
        };
        Some((kind, resolution.origin(self.definition)?))
    }
}
