//! The parser's state, and the operations that the grammar uses: looking at tokens, building nodes
//! and backtracking.
//!
//! What happens on an error is in [`recovery`].

mod lookahead;
mod recovery;

use rowan::TextRange;

pub(crate) use self::lookahead::FarRead;
pub(crate) use self::recovery::indentation;
use crate::SyntaxKind::{self, *};
use crate::builder::{Checkpoint, Mark, TreeBuilder};
use crate::kind::TokenSet;
use crate::lexer::{Lexer, Token};
use crate::stack::depth_limit;
use crate::{MAX_DEPTH, SyntaxError, backtrack_budget, notation};

pub(crate) struct Parser<'t> {
    pub(crate) lexer: Lexer<'t>,
    pub(crate) tree: TreeBuilder,
    pub(crate) errors: Vec<SyntaxError>,
    /// Whether lecture notation has been seen since this was last cleared.
    pub(crate) saw_notation: bool,
    /// The next token that is not trivia. The trivia before it is already in the tree.
    current: Token,
    previous: Token,
    /// The kind of `current`, or `Eof` if [`end_item_at`](Self::end_item_at) has ended the item
    /// here.
    visible: SyntaxKind,
    item: ItemState,
    depth: usize,
    max_depth: usize,
    too_deep: bool,
    span_start: usize,
    pub(crate) far_reads: Vec<FarRead>,
}

/// What recovery needs to know of the innermost item.
#[derive(Debug, Clone, Copy, Default)]
struct ItemState {
    /// The item's indentation.
    margin: usize,
    /// Whether the item has reported a syntax error. It reports only one, as more would likely
    /// follow from the first.
    failed: bool,
    /// Whether the cursor is inside an object, where `x <- e` assigns to an instance variable.
    is_in_object: bool,
    /// The tokens that the enclosing constructs still expect, which recovery must not skip.
    recovery_set: TokenSet,
}

/// A state to which the parser can return.
#[derive(Clone, Copy)]
pub(crate) struct Snapshot {
    tree: Checkpoint,
    errors: usize,
    current: Token,
    previous: Token,
    item: ItemState,
    saw_notation: bool,
    span_start: usize,
    far_reads: usize,
}

impl<'t> Parser<'t> {
    pub(crate) fn new(text: &'t str, start: usize) -> Self {
        let nothing = Token { kind: Eof, start, end: start };
        let mut parser = Self {
            lexer: Lexer::new(text),
            tree: TreeBuilder::new(),
            errors: Vec::new(),
            saw_notation: false,
            current: nothing,
            previous: nothing,
            visible: Eof,
            item: ItemState::default(),
            depth: 0,
            max_depth: depth_limit(MAX_DEPTH),
            too_deep: false,
            span_start: start,
            far_reads: Vec::new(),
        };
        parser.advance();
        parser
    }

    /// This parser, for the items of a block that is `depth` levels down in an item with this margin.
    pub(crate) fn in_block(mut self, margin: usize, depth: usize) -> Self {
        (self.item.margin, self.max_depth) = (margin, self.max_depth.saturating_sub(depth));
        self
    }

    pub(crate) fn kind(&self) -> SyntaxKind {
        self.visible
    }

    pub(crate) fn at(&self, kind: SyntaxKind) -> bool {
        self.visible == kind
    }

    pub(crate) fn at_any(&self, kinds: TokenSet) -> bool {
        kinds.contains(self.visible)
    }

    pub(crate) fn current(&self) -> Token {
        self.current
    }

    pub(crate) fn previous(&self) -> Token {
        self.previous
    }

    /// Whether the current token touches the previous one.
    pub(crate) fn is_joined(&self) -> bool {
        self.current.start == self.previous.end
    }

    /// Whether an attribute such as `[@@inline]`, which ends an item, is just before the current
    /// token.
    pub(crate) fn follows_item_attribute(&self) -> bool {
        if !self.lexer.text[self.previous.end..self.current.start].contains("[@@") {
            return false;
        }
        let next = |token: &Token| Some(self.lexer.token_at(token.end));
        let mut trivia =
            std::iter::successors(next(&self.previous), next).take_while(|it| it.kind.is_trivia());
        trivia.any(|it| it.kind == Attribute && self.text_of(it).starts_with("[@@"))
    }

    pub(crate) fn is_in_object(&self) -> bool {
        self.item.is_in_object
    }

    pub(crate) fn inside_object(&mut self, members: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.item.is_in_object, true);
        members(self);
        self.item.is_in_object = outer;
    }

    pub(crate) fn text(&self) -> &'t str {
        self.text_of(self.current)
    }

    fn text_of(&self, token: Token) -> &'t str {
        &self.lexer.text[token.start..token.end]
    }

    /// The kinds of the current token and of those after it. At the end of the text, `Eof` repeats
    /// for ever.
    pub(crate) fn ahead(&self) -> impl Iterator<Item = SyntaxKind> {
        let mut offset = self.current.end;
        let later = std::iter::repeat_with(move || self.peek(&mut offset));
        std::iter::once(self.visible).chain(later)
    }

    pub(crate) fn nth(&self, n: usize) -> SyntaxKind {
        let mut offset = self.current.end;
        (0..n).fold(self.visible, |_, _| self.peek(&mut offset))
    }

    /// The kind of the first token from `offset` on that is not trivia. It moves `offset` past that.
    fn peek(&self, offset: &mut usize) -> SyntaxKind {
        loop {
            let token =
                self.lexer.token_at(*offset + usize::from(self.lexer.is_lone_space(*offset)));
            *offset = token.end;
            if !token.kind.is_trivia() {
                return token.kind;
            }
        }
    }

    pub(crate) fn bump(&mut self) {
        if self.visible != Eof {
            self.saw_notation |= notation::is_notation_with(self.visible, || self.text());
            self.tree.token(self.current, self.lexer.text);
            self.previous = self.current;
            self.advance();
        }
    }

    #[inline(always)]
    fn advance(&mut self) {
        let mut offset = self.current.end;
        if self.lexer.is_lone_space(offset) {
            self.tree.space();
            offset += 1;
        }
        let mut token = self.lexer.token_at(offset);
        if token.kind.is_trivia() {
            token = self.pass_trivia(token);
        }
        (self.current, self.visible) = (token, token.kind);
    }

    /// Adds the trivia from `token` on to the tree, and returns what follows it.
    #[inline(never)]
    fn pass_trivia(&mut self, mut token: Token) -> Token {
        while token.kind.is_trivia() {
            self.tree.token(token, self.lexer.text);
            token = self.lexer.token_at(token.end);
        }
        token
    }

    pub(crate) fn eat(&mut self, kind: SyntaxKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    /// Consumes the current token if it has this text.
    pub(crate) fn eat_text(&mut self, text: &str) -> bool {
        let found = !self.at(Eof) && self.text() == text;
        if found {
            self.bump();
        }
        found
    }

    pub(crate) fn mark(&self) -> Mark {
        self.tree.mark()
    }

    /// Makes a node of everything since `mark`. A mark can serve again, to wrap that node.
    pub(crate) fn finish(&mut self, mark: Mark, kind: SyntaxKind) {
        if !self.too_deep && self.tree.node(mark, kind) > self.max_depth {
            self.stop_at_depth_limit();
        }
    }

    pub(crate) fn node(&mut self, kind: SyntaxKind, contents: impl FnOnce(&mut Self)) {
        let mark = self.mark();
        contents(self);
        self.finish(mark, kind);
    }

    /// Runs one level of a recursive production.
    pub(crate) fn nested(&mut self, production: impl FnOnce(&mut Self)) {
        if self.depth >= self.max_depth {
            return self.stop_at_depth_limit();
        }
        self.depth += 1;
        production(self);
        self.depth -= 1;
    }

    fn stop_at_depth_limit(&mut self) {
        self.too_deep = true;
        self.visible = Eof;
    }

    /// Whether the parser stopped at [`MAX_DEPTH`]. It is ready to go on after this.
    pub(crate) fn take_too_deep(&mut self) -> bool {
        std::mem::take(&mut self.too_deep)
    }

    pub(crate) fn snapshot(&self) -> Snapshot {
        let Self { current, previous, item, saw_notation, span_start, .. } = *self;
        let (tree, errors, far_reads) =
            (self.tree.checkpoint(), self.errors.len(), self.far_reads.len());
        Snapshot { tree, errors, current, previous, item, saw_notation, span_start, far_reads }
    }

    pub(crate) fn rewind(&mut self, to: Snapshot) {
        self.lexer.count_backtracking(
            (self.current.start - to.current.start) * backtrack_budget::COST_PER_PARSED_BYTE,
        );
        self.tree.rewind(to.tree);
        self.errors.truncate(to.errors);
        self.merge_spans(to.far_reads);
        self.span_start = to.span_start;
        (self.current, self.previous) = (to.current, to.previous);
        (self.item, self.saw_notation) = (to.item, to.saw_notation);
        self.visible = self.current.kind;
    }

    /// The range from the start of `first` to the end of the last token consumed.
    pub(crate) fn range_from(&self, first: Token) -> TextRange {
        first.range().cover(self.previous.range())
    }
}
