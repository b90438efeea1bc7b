//! A text with its tree, and reparsing after an edit.
//!
//! The tree is held as one subtree for each top-level item. Replacing a child of a rowan root
//! costs as much as the root has children, so the root is made only when someone asks for it.

mod blocks;
mod entries;
mod pieces;
mod size;

use std::ops::Range;

use rowan::{GreenNode, GreenToken, Language, TextRange, TextSize};

pub use self::blocks::BlockSplice;
use self::entries::entries;
pub use self::pieces::Piece;
use crate::builder::Green;
use crate::parser::FarRead;
use crate::{
    Ml, SyntaxError, SyntaxKind, SyntaxNode, SyntaxToken, TextEdit, ast, backtrack_budget, lexer,
};

/// Whether a file or a block is an implementation or an interface, which decides the items that it
/// may have.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SourceKind {
    Implementation,
    Interface,
}

impl SourceKind {
    pub fn of_file(name: &str) -> Self {
        let is_interface =
            name.rsplit_once('.').is_some_and(|(_, it)| it.eq_ignore_ascii_case("mli"));
        if is_interface { Self::Interface } else { Self::Implementation }
    }
}

#[derive(Debug)]
pub struct Source {
    text: String,
    kind: SourceKind,
    /// Never empty: the last entry has no item, and holds what follows the last one.
    entries: Vec<Entry>,
    /// One for each entry. They are kept in a separate array so that an edit can shift them
    /// quickly.
    extents: Vec<EntryExtent>,
    /// The sum of `backtracked` over all extents.
    backtracked: usize,
}

/// One top-level item, with the blanks, comments and `;;` before it. It holds no offset into the
/// file: its tree and its errors count from the start of the item.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Entry {
    gap: Box<[GreenToken]>,
    item: Option<GreenNode>,
    /// Where the item is, from the start of `gap`.
    item_range: TextRange,
    errors: Box<[SyntaxError]>,
    uses_notation: bool,
    /// Their offsets count from the start of `gap`.
    far_reads: Box<[FarRead]>,
}

#[derive(Debug, Clone, Copy)]
struct EntryExtent {
    /// Where the entry starts, with the blanks and comments before its item.
    start: u32,
    /// The end of the text that the parser read to make the entry.
    lookahead_end: u32,
    /// See [`backtrack_budget`].
    backtracked: u32,
}

/// An edit that has been made in the text, and not yet in the tree.
struct Edit<'t> {
    text: &'t str,
    /// The earliest offset whose token may have changed.
    damaged: u32,
    /// The end of what it wrote.
    end: u32,
    /// How much longer the text is. A negative amount wraps around.
    growth: u32,
}

impl<'t> Edit<'t> {
    fn new(text: &'t str, written: Range<usize>, growth: u32) -> Self {
        let damaged = lexer::first_affected_offset(text, written.start) as u32;
        Self { text, damaged, end: written.end as u32, growth }
    }
}

/// What an edit did to the entries: those that were at `removed` were replaced by those at
/// `inserted`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Splice {
    pub removed: Range<usize>,
    pub inserted: Range<usize>,
}

/// What an edit would do to the entries: see [`Source::preview`].
#[derive(Debug, Clone)]
pub struct Preview {
    pub removed: Range<usize>,
    /// Each new entry, after the offset of its item in the new text.
    pub inserted: Vec<(TextSize, Entry)>,
}

impl Source {
    /// Parses any text of less than 4 GiB. Deep nesting needs a deep stack: see [`crate::MAX_DEPTH`].
    pub fn parse(text: impl Into<String>, kind: SourceKind) -> Self {
        let text = text.into();
        if !Self::can_parse(&text) {
            return Self::unparsed(text, kind);
        }
        let (entries, extents): (_, Vec<_>) = entries(&text, kind, 0, |_| false).unzip();
        Self { text, kind, backtracked: backtracked_in(&extents), entries, extents }
    }

    /// Replaces `range`, which is first clamped to the text and to whole characters.
    pub fn edit(&mut self, range: TextRange, replacement: &str) -> Splice {
        self.edit_in_detail(range, replacement).0
    }

    /// As [`edit`](Self::edit). If only some items of one block were parsed again, it says which.
    pub fn edit_in_detail(
        &mut self,
        range: TextRange,
        replacement: &str,
    ) -> (Splice, Option<BlockSplice>) {
        let (count, was_over_budget) = (self.entries.len(), self.is_over_budget());
        let start = self.text.floor_char_boundary(range.start().into());
        let end = self.text.floor_char_boundary(range.end().into());
        self.text.replace_range(start..end, replacement);
        if self.is_parsed() && (replacement.len() < size::LONG_EDIT || Self::can_parse(&self.text))
        {
            let outcome = self.reparse(start..end, replacement.len());
            if !was_over_budget && !self.is_over_budget() {
                return outcome;
            }
        }
        *self = Self::parse(std::mem::take(&mut self.text), self.kind);
        (Splice { removed: 0..count, inserted: 0..self.entries.len() }, None)
    }

    /// Whether the file has used half of its [`backtrack_budget`]. Past the whole budget, how an
    /// entry parses depends on all the entries before it, so such a file is parsed again from the
    /// start after each edit.
    fn is_over_budget(&self) -> bool {
        self.backtracked > backtrack_budget::for_text(&self.text) / 2
    }

    /// Brings the tree up to date with the text, in which `length` bytes now stand for the `old` ones.
    fn reparse(&mut self, old: Range<usize>, length: usize) -> (Splice, Option<BlockSplice>) {
        let growth = (length as u32).wrapping_sub(old.len() as u32);
        let edit = Edit::new(&self.text, old.start..old.start + length, growth);
        let first = self.first_reader(&edit);
        let (mut entry, mut extent) = (self.entries[first].clone(), self.extents[first]);
        let in_block = entry.reparse_block(&mut extent, &edit);
        let (kept, fresh) = match in_block {
            Some(_) => (first + 1, vec![(entry, extent)]),
            None => self.parse_again(first, &edit),
        };
        let (entries, extents): (Vec<_>, Vec<_>) = fresh.into_iter().unzip();

        for extent in &mut self.extents[kept..] {
            extent.start = extent.start.wrapping_add(growth);
            extent.lookahead_end = extent.lookahead_end.wrapping_add(growth);
        }
        self.backtracked = self.backtracked + backtracked_in(&extents)
            - backtracked_in(&self.extents[first..kept]);
        let inserted = first..first + entries.len();
        self.extents.splice(first..kept, extents);
        self.entries.splice(first..kept, entries);
        (Splice { removed: first..kept, inserted }, in_block)
    }

    /// What `edits` would do to the entries, without making them. `None` if they are out of order,
    /// overlap, or reach outside the text.
    pub fn preview(&self, edits: &[TextEdit]) -> Option<Preview> {
        let text = TextEdit::apply(&self.text, edits)?;
        let start = usize::from(edits.first()?.range.start());
        let unchanged_tail = self.text.len() - usize::from(edits.last()?.range.end());
        let growth = (text.len() as u32).wrapping_sub(self.text.len() as u32);
        let edit = Edit::new(&text, start..text.len() - unchanged_tail, growth);
        let first = self.first_reader(&edit);
        let (kept, fresh) = self.parse_again(first, &edit);
        let placed = |(entry, extent): (Entry, EntryExtent)| {
            (TextSize::new(extent.start) + entry.gap_length(), entry)
        };
        Some(Preview { removed: first..kept, inserted: fresh.into_iter().map(placed).collect() })
    }

    /// The index of the first entry that read any text that an edit has changed.
    fn first_reader(&self, edit: &Edit) -> usize {
        self.extents.iter().position(|it| it.lookahead_end >= edit.damaged).unwrap_or(0)
    }

    /// Parses from the entry at `first`, and stops as soon as it reaches the start of an old entry past
    /// the edit: from there on nothing can differ. Returns the index of that, and the new entries.
    fn parse_again(&self, first: usize, edit: &Edit) -> (usize, Vec<(Entry, EntryExtent)>) {
        let known = |offset: u32| {
            (offset > edit.end).then_some(())?;
            self.extents.binary_search_by_key(&offset.wrapping_sub(edit.growth), |it| it.start).ok()
        };
        let (mut kept, restart) = (None, self.extents[first].start as usize);
        let fresh = entries(edit.text, self.kind, restart, |offset| {
            kept = known(offset);
            kept.is_some()
        });
        let fresh = fresh.collect();
        (kept.unwrap_or(self.entries.len()), fresh)
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn kind(&self) -> SourceKind {
        self.kind
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// The index of the entry that contains `offset`, in its item or in the blanks before that.
    pub fn entry_at(&self, offset: TextSize) -> usize {
        self.extents.partition_point(|extent| extent.start <= offset.into()).saturating_sub(1)
    }

    /// Where the item of the entry at `index` stands in the text.
    pub fn item_range(&self, index: usize) -> TextRange {
        let (Some(entry), Some(extent)) = (self.entries.get(index), self.extents.get(index)) else {
            return TextRange::empty(TextSize::of(self.text()));
        };
        entry.item_range + TextSize::new(extent.start)
    }

    /// The token that contains the character at `offset`, and the offset at which its item starts.
    /// The token's tree is that of the item alone, so its ranges count from there.
    pub fn token_at(&self, offset: TextSize) -> Option<(SyntaxToken, TextSize)> {
        let index = self.entry_at(offset);
        let range = Some(self.item_range(index)).filter(|range| range.contains(offset))?;
        let character = TextRange::at(offset - range.start(), 1.into());
        let token = self.entries.get(index)?.item()?.covering_element(character).into_token()?;
        Some((token, range.start()))
    }

    /// A tree of the entries that touch `range` and of their neighbours, with the blanks and comments
    /// between them, and the offset that its ranges count from.
    pub fn tree_around(&self, range: TextRange) -> (SyntaxNode, TextSize) {
        let first = self.entry_at(range.start()).saturating_sub(1);
        (self.tree_of(first..self.entry_at(range.end()) + 2), self.entry_start(first))
    }

    /// As [`token_at`](Self::token_at), but in the [tree around](Self::tree_around) it. So it also finds
    /// the blanks, comments and `;;` between items, and can lead from an item to those.
    pub fn token_in_context(&self, offset: TextSize) -> Option<(SyntaxToken, TextSize)> {
        let (tree, start) = self.tree_around(TextRange::empty(offset));
        let character = Some(TextRange::at(offset - start, 1.into()));
        let character = character.filter(|it| tree.text_range().contains_range(*it))?;
        Some((tree.covering_element(character).into_token()?, start))
    }

    /// The whole tree, with the offsets of the text.
    pub fn tree(&self) -> SyntaxNode {
        self.tree_of(0..self.entries.len())
    }

    /// A tree of some of the entries, with offsets from the start of the first.
    pub(crate) fn tree_of(&self, entries: Range<usize>) -> SyntaxNode {
        let entries = self.entries.iter().take(entries.end).skip(entries.start);
        let children: Vec<Green> = entries.flat_map(Entry::elements).collect();
        SyntaxNode::new_root(GreenNode::new(Ml::kind_to_raw(SyntaxKind::SourceFile), children))
    }

    pub(crate) fn entry_start(&self, index: usize) -> TextSize {
        self.extents.get(index).map(|extent| extent.start.into()).unwrap_or_default()
    }

    /// All errors, with the offsets of the text.
    pub fn errors(&self) -> impl Iterator<Item = SyntaxError> {
        self.entries.iter().enumerate().flat_map(move |(index, entry)| {
            entry.errors.iter().map(move |error| error.shifted(self.item_range(index).start()))
        })
    }
}

impl Entry {
    /// The item, as the root of a tree of its own.
    pub fn item(&self) -> Option<SyntaxNode> {
        self.item.clone().map(SyntaxNode::new_root)
    }

    /// The same, for the typed views.
    pub fn node(&self) -> Option<ast::Node<'_>> {
        self.item.as_deref().map(ast::Node::root)
    }

    pub fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }

    /// Whether the item uses lecture notation, which OCaml cannot read.
    pub fn uses_notation(&self) -> bool {
        self.uses_notation
    }

    /// Whether `;;` stands before the item.
    pub fn follows_separator(&self) -> bool {
        self.gap.iter().any(|it| Ml::kind_from_raw(it.kind()) == SyntaxKind::DoubleSemicolon)
    }

    fn gap_length(&self) -> TextSize {
        self.item_range.start()
    }

    fn elements(&self) -> impl Iterator<Item = Green> {
        self.gap.iter().cloned().map(Green::from).chain(self.item.clone().map(Green::from))
    }
}

fn backtracked_in(extents: &[EntryExtent]) -> usize {
    extents.iter().map(|extent| extent.backtracked as usize).sum()
}
