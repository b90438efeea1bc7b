//! Follows an edit inside a structure, without going through its other definitions.

use hindsight_syntax::ast::{self, AstNode};
use hindsight_syntax::{BlockSplice, Entry, SyntaxNode, TextRange};

use super::{DefinitionSyntax, Definitions};
use crate::base::Slot;
use crate::hir::lower::{self, Part};

impl Definitions {
    /// `None` if the whole entry has to be [spliced](Self::splice), and then nothing has changed.
    pub(crate) fn splice_inside(
        &mut self,
        index: usize,
        entry: &Entry,
        splice: BlockSplice,
    ) -> Option<()> {
        let (modules, structure, inserted) = path_to(entry.item()?, splice.inserted)?;
        let old_end = inserted.end() - splice.inserted.end() + splice.removed.end();
        let (first, all) = (self.entry_start(index), self.in_entry(index));
        // A footer's place is its end, so it is before what starts there.
        let count_before = |offset| {
            all.partition_point(|&it| {
                let syntax = &self.slots[it].syntax;
                syntax.place() < offset || (syntax.place() == offset && syntax.part == Part::Footer)
            })
        };
        let old = first + count_before(inserted.start())..first + count_before(old_end);
        let header = self.slots[self.order[old.start - 1]].block;
        let headers: Vec<Slot> = self.headers_from(header).collect();
        let footers: Vec<Slot> = headers.iter().filter_map(|&it| self.slots[it].footer).collect();

        let mut errors = entry.errors().to_vec();
        errors.retain(|it| inserted.contains(it.range.start()));
        let mut definitions = Vec::new();
        let start = structure.child_or_token_at_range(TextRange::at(inserted.start(), 1.into()));
        let children = std::iter::successors(start, |it| it.next_sibling_or_token());
        for item in children
            .take_while(|it| it.text_range().end() <= inserted.end())
            .filter_map(|it| it.into_node())
        {
            let green = item.green();
            let node = ast::Node::root(&green).at(item.text_range().start());
            if ast::Item::cast(node).is_some() {
                DefinitionSyntax::split_item(node, &mut errors, &mut definitions);
            }
        }
        // A footer has the errors that are in no item.
        if !errors.is_empty() || footers.iter().any(|&it| !self.slots[it].syntax.errors.is_empty())
        {
            return None;
        }

        for position in old.end..self.entry_start(index + 1) {
            let offset = &mut self.slots[self.order[position]].syntax.offset;
            if *offset >= old_end {
                *offset = *offset - old_end + inserted.end();
            }
        }
        for (module, (header, footer)) in modules.iter().rev().zip(headers.into_iter().zip(footers))
        {
            self.renew(header, module, Part::Header, entry);
            self.renew(footer, module, Part::Footer, entry);
        }
        self.replace(old, definitions, header, index + 1);
        Some(())
    }

    /// Gives a header or a footer its module's new tree. Only the items in between have changed.
    fn renew(&mut self, slot: Slot, module: &SyntaxNode, part: Part, entry: &Entry) {
        let green = module.green();
        let node = ast::Node::root(&green).at(module.text_range().start());
        let mut syntax = DefinitionSyntax::new(node, part, Box::default());
        let is_last = part == Part::Footer && module.parent().is_none();
        syntax.uses_notation = entry.uses_notation() && is_last;
        syntax.is_phrase = entry.follows_separator() && is_last;
        self.insert(syntax, None, Some(slot));
        if self.slots[slot].result.is_reportable() {
            self.make_stale(slot);
        }
    }
}

/// The modules around `range` that are split into definitions, outermost first, the structure of the
/// last, and its part that has changed. That is a whole item if `range` is inside one, as in a
/// signature.
fn path_to(
    mut item: SyntaxNode,
    range: TextRange,
) -> Option<(Vec<SyntaxNode>, SyntaxNode, TextRange)> {
    let surrounds = |outer: TextRange| outer.start() < range.start() && range.end() < outer.end();
    let structure_of = |item: &SyntaxNode| {
        let structure = lower::enclosed_structure(ast::ModuleItem::of(item)?)?.range();
        surrounds(structure).then(|| item.covering_element(structure).into_node())?
    };
    let (mut modules, mut structure) = (Vec::new(), structure_of(&item)?);
    loop {
        modules.push(item);
        let child = structure.child_or_token_at_range(range).and_then(|it| it.into_node());
        let Some(child) = child.filter(|it| surrounds(it.text_range())) else {
            return Some((modules, structure, range));
        };
        match structure_of(&child) {
            Some(inner) => (item, structure) = (child, inner),
            None => return Some((modules, structure, child.text_range())),
        }
    }
}
