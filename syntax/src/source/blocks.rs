//! Reparsing some items of a `struct … end` or a `sig … end`, and keeping the rest of their entry.
//!
//! It works as for entries: start at the first item that read the edited text, and stop at the end
//! of an old item. If the edit moves the block's `end`, the whole entry is parsed again instead.

use std::ops::Range;

use rowan::{TextRange, TextSize};

use super::{Edit, Entry, EntryExtent, SourceKind};
use crate::SyntaxKind::*;
use crate::builder::Green;
use crate::grammar::{self, ItemPosition};
use crate::parser::{Parser, indentation};
use crate::{SyntaxElement, SyntaxNode, notation};

/// What an edit did inside one entry. The ranges count from the start of the entry's item.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct BlockSplice {
    /// Some whole items of one block in the old text, with the blanks before them.
    pub removed: TextRange,
    /// The items that took their place.
    pub inserted: TextRange,
}

/// A place inside a block from which to parse again.
struct Restart {
    block: SyntaxNode,
    /// The block's opener or one of its items, after which parsing starts.
    after: SyntaxElement,
    margin: usize,
}

impl Entry {
    /// `None` if the edit cannot be confined to a block, and then nothing has changed.
    pub(super) fn reparse_block(
        &mut self,
        extent: &mut EntryExtent,
        edit: &Edit,
    ) -> Option<BlockSplice> {
        let item_start = TextSize::new(extent.start) + self.gap_length();
        // Where an offset of the new text, past the edit, was in the old item.
        let in_old_item = |offset: usize| {
            TextSize::new((offset as u32).wrapping_sub(edit.growth).wrapping_sub(item_start.into()))
        };
        let Restart { block, after, margin } = self.restart(extent.start, edit)?;
        let start = after.text_range().end();
        let mut parser = Parser::new(edit.text, (item_start + start).into())
            .in_block(margin, block.ancestors().count());
        let kind = if block.kind() == StructModule {
            SourceKind::Implementation
        } else {
            SourceKind::Interface
        };
        let position = if after.as_node().is_some() {
            ItemPosition::AfterItem
        } else {
            ItemPosition::AfterSeparator
        };
        // An error at the first token of an item may be of the item before, so the two stay together.
        let meets_old_item = |p: &Parser| {
            p.previous().end > edit.end as usize
                && child_before(&block, in_old_item(p.previous().end))
                    .is_some_and(|it| it.as_node().is_some())
                && !self.has_error_at(in_old_item(p.current().start))
                && p.errors.iter().all(|it| it.range.start() < p.current().range().start())
        };
        let end = match grammar::rest_of_block(&mut parser, kind, position, meets_old_item) {
            true => parser.previous().end,
            false
                if parser.at(EndKw)
                    && parser.current().start >= edit.end as usize
                    && in_old_item(parser.current().end) == block.text_range().end() =>
            {
                parser.current().start
            }
            false => return None,
        };
        if parser.take_too_deep() {
            return None;
        }

        let removed = TextRange::new(start, in_old_item(end));
        let inserted = TextRange::new(start, TextSize::new(end as u32) - item_start);
        let children = after.index() + 1..child_before(&block, removed.end())?.index() + 1;
        if self.uses_notation && !parser.saw_notation && has_notation(&block, children.clone()) {
            return None;
        }
        let splice = BlockSplice { removed, inserted };
        self.take_notes(&mut parser, extent, splice, edit.growth);
        let elements = leading(parser.tree.into_elements(), inserted.len());
        let item = block.replace_with(block.green().splice_children(children, elements));
        self.item_range = TextRange::at(self.gap_length(), item.text_len());
        self.item = Some(item);
        Some(splice)
    }

    /// The latest place, in the innermost block around the edit, before which nothing has read it.
    fn restart(&self, entry_start: u32, edit: &Edit) -> Option<Restart> {
        let (gap, in_entry) = (self.gap_length(), edit.damaged.checked_sub(entry_start)?);
        let (item_start, damaged) =
            (TextSize::new(entry_start) + gap, TextSize::new(in_entry).checked_sub(gap)?);
        let old_end = TextSize::new(edit.end.wrapping_sub(edit.growth)) - item_start;
        let first_reader =
            self.far_reads.iter().filter(|it| it.to >= in_entry).map(|it| it.from).min();
        let latest = first_reader
            .map_or(Some(damaged), |it| TextSize::new(it).checked_sub(gap))?
            .min(damaged);

        let (mut node, mut margin, mut found) = (self.item()?, 0, None);
        while node.text_range().start() < latest && old_end < node.text_range().end() {
            if node.parent().is_none_or(|it| it.kind().is_block()) {
                margin = indentation(edit.text, (item_start + node.text_range().start()).into())
                    .unwrap_or(margin);
            }
            if node.kind().is_block() && node.last_child_or_token()?.kind() == EndKw {
                let after = self.last_unaffected(&node, latest, damaged);
                found = after.map(|after| Restart { block: node.clone(), after, margin }).or(found);
            } else if !can_lead_to_block(&node) {
                break;
            }
            let Some(SyntaxElement::Node(child)) = child_at(&node, latest) else { break };
            node = child;
        }
        found
    }

    /// The last item of a block that ends by `latest` and has not looked at the token at `damaged`,
    /// or else the block's opener.
    fn last_unaffected(
        &self,
        block: &SyntaxNode,
        latest: TextSize,
        damaged: TextSize,
    ) -> Option<SyntaxElement> {
        let is_unaffected = |item: &SyntaxElement| {
            let next =
                item.as_node().and_then(SyntaxNode::next_sibling).and_then(|it| it.first_token());
            item.text_range().end() <= latest
                && next.is_some_and(|it| {
                    it.text_range().end() < damaged && !self.has_error_at(it.text_range().start())
                })
        };
        let mut earlier =
            std::iter::successors(child_at(block, latest), SyntaxElement::prev_sibling_or_token);
        let opener = block
            .first_child_or_token()
            .filter(|it| it.text_range().end() <= latest && it.text_range().end() < damaged);
        earlier.find(is_unaffected).or(opener)
    }

    fn has_error_at(&self, offset: TextSize) -> bool {
        self.errors.binary_search_by_key(&offset, |it| it.range.start()).is_ok()
    }

    /// Replaces what was noted of the removed items by what `parser` noted of the new ones.
    fn take_notes(
        &mut self,
        parser: &mut Parser,
        extent: &mut EntryExtent,
        splice: BlockSplice,
        growth: u32,
    ) {
        let (BlockSplice { removed, inserted }, gap) = (splice, self.gap_length());
        let moved = |offset: TextSize| {
            if offset < removed.end() { offset } else { offset - removed.end() + inserted.end() }
        };
        let kept = self.errors.iter().filter(|it| !removed.contains(it.range.start()));
        let kept = kept
            .map(|it| it.moved(|range| TextRange::new(moved(range.start()), moved(range.end()))));
        let item_start = TextSize::new(extent.start) + gap;
        let mut errors: Vec<_> = kept
            .chain(parser.errors.iter().map(|it| it.moved(|range| range - item_start)))
            .collect();
        errors.sort_by_key(|it| it.range.start());
        self.errors = errors.into();
        self.uses_notation |= parser.saw_notation;

        let before = self.far_reads.iter().filter(|it| it.from < (gap + removed.start()).into());
        let new = parser.far_reads.iter().map(|it| it.moved(extent.start.wrapping_neg()));
        let after = self.far_reads.iter().filter(|it| it.from >= (gap + removed.end()).into());
        self.far_reads =
            before.copied().chain(new).chain(after.map(|it| it.moved(growth))).collect();

        // These two keep the share of the removed items, which at worst causes a longer parse later.
        let lookahead_end = extent.lookahead_end.wrapping_add(growth);
        extent.lookahead_end =
            parser.far_reads.iter().fold(lookahead_end, |end, it| end.max(it.to));
        extent.backtracked = extent
            .backtracked
            .saturating_add(parser.lexer.backtracked().try_into().unwrap_or(u32::MAX));
    }
}

/// A block inside an expression is left out, since the parser may have gone back on a guess there.
fn can_lead_to_block(node: &SyntaxNode) -> bool {
    let is_item = matches!(
        node.kind(),
        ModuleItem | ModuleTypeItem | RecursiveModuleItem | IncludeItem | OpenItem
    );
    let is_module =
        matches!(node.kind(), FunctorModule | FunctorParameter | ParenModule | ApplyModule);
    is_item
        || is_module
        || matches!(node.kind(), FunctorModuleType | ParenModuleType | WithModuleType)
}

fn child_at(node: &SyntaxNode, offset: TextSize) -> Option<SyntaxElement> {
    node.child_or_token_at_range(TextRange::at(offset, 1.into()))
}

/// The child that ends exactly at `offset`.
fn child_before(node: &SyntaxNode, offset: TextSize) -> Option<SyntaxElement> {
    child_at(node, offset.checked_sub(1.into())?).filter(|it| it.text_range().end() == offset)
}

fn has_notation(block: &SyntaxNode, children: Range<usize>) -> bool {
    let items = block.children_with_tokens().take(children.end).skip(children.start);
    let elements =
        items.filter_map(SyntaxElement::into_node).flat_map(|it| it.descendants_with_tokens());
    elements
        .filter_map(SyntaxElement::into_token)
        .any(|it| notation::is_notation(it.kind(), it.text()))
}

/// The first of `elements`, with this length in all.
fn leading(mut elements: Vec<Green>, length: TextSize) -> Vec<Green> {
    let mut end = TextSize::default();
    elements.retain(|it| {
        end += it.text_len();
        end <= length
    });
    elements
}
