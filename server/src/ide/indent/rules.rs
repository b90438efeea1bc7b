//! Where each part of a construct goes.
//!
//! A node gets a [`Slot`] from its parent, and gives one to each of its own parts. A node that
//! starts a line is measured from its own column. One that starts in the middle of a line either
//! *hangs*, as if it had started the next line, or is *aligned* with where it does start:
//!
//! ```text
//! let f x = match x with        let n = g (if a
//!   | [] -> 0                              then b
//! ```

use hindsight_syntax::SyntaxKind::{self, *};
use hindsight_syntax::TextRange;
use hindsight_syntax::ast::{Node, NodeOrToken};

use super::lines::{Attributes, LineWriter, Position};

/// The columns of `| ` before a pattern or a constructor.
const BAR: usize = 2;

#[derive(Clone, Copy)]
struct Slot {
    /// The column of the first token, if that starts a line. With `None` it stays where it is.
    indent: Option<usize>,
    /// The column that it hangs from otherwise. With `None` it is aligned.
    hangs_from: Option<usize>,
    /// The furthest column for a body that starts the next line, as in `f (fun x ->`.
    limit: Option<usize>,
    /// The column of the operators, if it goes on a chain of them that started earlier.
    chain: Option<usize>,
    /// Whether a `fun` that starts the line after a definition's `=` has its body in its own column.
    is_flat: bool,
}

fn hanging(indent: usize) -> Slot {
    Slot { hangs_from: Some(indent), ..aligned(indent) }
}

fn aligned(indent: usize) -> Slot {
    Slot { indent: Some(indent), ..UNMOVED }
}

const UNMOVED: Slot =
    Slot { indent: None, hangs_from: None, limit: None, chain: None, is_flat: false };

/// A node whose parts are being placed.
struct Frame {
    kind: SyntaxKind,
    /// The columns of one level.
    level: usize,
    start: Position,
    hangs: bool,
    /// The column that its parts are measured from.
    base: usize,
    limit: usize,
    /// The column that the node would have had on a line of its own.
    own_line: Option<usize>,
    chain: Option<usize>,
    is_flat: bool,
    /// The last of the node's own tokens so far.
    previous: Option<SyntaxKind>,
    /// The column of the first case, element or constructor, which the others line up with.
    items: Option<usize>,
    /// Whether that first one starts a line, or in a `fun` whether a parameter does.
    has_block: bool,
}

pub(super) fn file(writer: &mut LineWriter, root: Node) {
    for element in root.elements() {
        match element {
            NodeOrToken::Node(item) if writer.touches(item.range()) => {
                _ = node(writer, item, Slot { is_flat: true, ..hanging(0) })
            }
            NodeOrToken::Token(token) if token.kind().is_trivia() => writer.trivia(token),
            NodeOrToken::Node(_) | NodeOrToken::Token(_) => {
                _ = pass_over(writer, element_range(element), Some(0))
            }
        }
    }
}

/// Places the start of some text, and does not look inside it.
fn pass_over(writer: &mut LineWriter, range: TextRange, indent: Option<usize>) -> Position {
    writer.place_comments(indent);
    let start = writer.place(range.start(), indent);
    writer.pass(range.end());
    writer.attributes = Attributes::Unmoved;
    start
}

type Element<'t> = NodeOrToken<Node<'t>, hindsight_syntax::ast::Token<'t>>;

fn element_range(element: Element) -> TextRange {
    match element {
        NodeOrToken::Node(it) => it.range(),
        NodeOrToken::Token(it) => it.range(),
    }
}

fn node(writer: &mut LineWriter, node: Node, slot: Slot) -> Position {
    let indent = match node.kind() {
        Error => None,
        Variants
            if node.first_child().is_some_and(|it| it.range().start() == node.range().start()) =>
        {
            slot.indent.map(|it| it + BAR)
        }
        _ => slot.indent,
    };
    writer.place_comments(indent);
    let start = writer.place(node.range().start(), indent);
    parts(writer, node, slot, start);
    start
}

/// Places what is inside a node whose first token is at `start`.
fn parts(writer: &mut LineWriter, parent: Node, slot: Slot, start: Position) {
    let mut frame = Frame::new(parent.kind(), slot, start, writer.style.size);
    for (index, element) in parent.elements().enumerate() {
        let (kind, range) = match element {
            NodeOrToken::Token(token) if token.kind().is_trivia() => {
                writer.trivia(token);
                continue;
            }
            NodeOrToken::Token(it) => (it.kind(), it.range()),
            NodeOrToken::Node(it) => (it.kind(), it.range()),
        };
        let is_on_a_later_line = index > 0 && writer.is_on_a_later_line(range.start());
        let own =
            if index == 0 { frame.first_slot(slot) } else { frame.slot(kind, is_on_a_later_line) };
        let own = Slot { is_flat: frame.is_flat_for(kind, is_on_a_later_line), ..own };
        let position = match element {
            NodeOrToken::Node(child) if index == 0 => {
                parts(writer, child, own, start);
                start
            }
            NodeOrToken::Node(_) if frame.kind.is_block() && !writer.touches(range) => {
                pass_over(writer, range, own.indent)
            }
            NodeOrToken::Node(child) => node(writer, child, own),
            NodeOrToken::Token(_) => {
                writer.place_comments(frame.comment_before(kind).or(own.indent));
                let position =
                    if index == 0 { start } else { writer.place(range.start(), own.indent) };
                writer.pass(range.end());
                writer.attributes = Attributes::WithNextToken;
                frame.previous = Some(kind);
                position
            }
        };
        frame.note(kind, index, position);
    }
    if let Some(column) = frame.attribute_column() {
        writer.attributes = Attributes::At(column);
    }
}

fn is_closer(kind: SyntaxKind) -> bool {
    matches!(kind, RightParen | RightBracket | RightArray | RightBrace | RightCopy | EndKw)
}

/// The nodes that are between a pair of brackets, or between a keyword and `end`.
fn is_bracketed(kind: SyntaxKind) -> bool {
    matches!(
        kind,
        ParenExpr
            | ListExpr
            | ArrayExpr
            | RecordExpr
            | CopyExpr
            | ObjectExpr
            | PackExpr
            | ParenPattern
            | ListPattern
            | ArrayPattern
            | RecordPattern
            | ParenType
            | RecordType
            | TagsType
            | ClassSignature
            | Extension
            | StructModule
            | SigModuleType
            | ParenModule
            | ParenModuleType
            | FunctorParameter
    )
}

impl Frame {
    fn new(kind: SyntaxKind, slot: Slot, start: Position, level: usize) -> Self {
        let hangs_from = if start.starts_line { None } else { slot.hangs_from };
        let inherited = if start.starts_line { None } else { slot.limit };
        Self {
            kind,
            level,
            start,
            hangs: hangs_from.is_some(),
            base: hangs_from.unwrap_or(
                start.column.saturating_sub(if matches!(kind, Case | Variant) { BAR } else { 0 }),
            ),
            own_line: slot.indent,
            chain: slot.chain,
            is_flat: slot.is_flat,
            limit: inherited.unwrap_or(start.line + 2 * level),
            previous: None,
            items: None,
            has_block: false,
        }
    }

    /// The slot of a first part, which starts where the whole node does.
    fn first_slot(&self, own: Slot) -> Slot {
        match self.kind {
            TupleExpr | TuplePattern | TupleType => Slot { hangs_from: None, ..own },
            Case => Slot { chain: Some(self.base), ..own },
            _ => own,
        }
    }

    /// Records where the first of the node's cases, elements or constructors is.
    fn note(&mut self, part: SyntaxKind, index: usize, position: Position) {
        let column = match (self.kind, part) {
            (FunExpr, _) => return self.has_block |= index > 0 && position.starts_line,
            _ if self.items.is_some() => return,
            (MatchExpr | TryExpr | FunctionExpr | Variants | TagsType, Bar) => position.column,
            (MatchExpr | TryExpr | FunctionExpr | Variants, Case | Variant) => {
                position.column.saturating_sub(BAR)
            }
            (kind, _) if is_bracketed(kind) && index > 0 => position.column,
            (Variant, _) if self.previous == Some(OfKw) && part != OfKw => position.column,
            _ => return,
        };
        (self.items, self.has_block) = (Some(column), position.starts_line);
    }

    /// See [`Slot::is_flat`]. As in ocp-indent, the first item of a structure is an exception.
    fn is_flat_for(&self, part: SyntaxKind, is_on_a_later_line: bool) -> bool {
        match (self.kind, part) {
            (StructModule, LetItem) => self.items.is_some(),
            (LetItem, Binding) | (FunExpr, FunExpr) => self.is_flat,
            (Binding, FunExpr) => self.is_flat && is_on_a_later_line,
            _ => false,
        }
    }

    /// The column of an attribute `[@…]` on the line after this node, if it is the node's.
    fn attribute_column(&self) -> Option<usize> {
        match self.kind {
            Variant => self.items.or(Some(self.start.column)),
            LiteralExpr | NameExpr | ConstructorExpr | ApplyExpr | InfixExpr | PrefixExpr
            | FieldExpr | IndexExpr | NamedType | VariableType | ArrowType | TupleType
            | NamePattern | ConstructorPattern => Some(self.start.column),
            kind => (is_bracketed(kind) && !kind.is_block()).then_some(self.start.column),
        }
    }

    /// A comment before a closer belongs with what it closes.
    fn comment_before(&self, part: SyntaxKind) -> Option<usize> {
        match part {
            DoneKw => Some(self.base + self.level),
            _ if is_closer(part) && is_bracketed(self.kind) => self.items.or(Some(self.body())),
            _ => None,
        }
    }

    /// The column of a body that starts the line after `fun x ->`, `(` or `struct`.
    fn body(&self) -> usize {
        match self.own_line {
            _ if self.hangs => self.base,
            Some(own) if is_bracketed(self.kind) && !self.start.starts_line => own.min(self.limit),
            _ => (self.base + self.level).min(self.limit),
        }
    }

    /// The slot of a part that is not the first.
    fn slot(&self, part: SyntaxKind, is_on_a_later_line: bool) -> Slot {
        let Self { base, level, previous, .. } = *self;
        let (column, inner) = (self.start.column, base + level);
        let within_limit = |slot: Slot| Slot { limit: Some(self.limit), ..slot };
        match (self.kind, part) {
            (Error, _) => UNMOVED,
            (_, Deriving) => aligned(base),
            (kind, _) if is_bracketed(kind) => self.slot_in_brackets(part, is_on_a_later_line),
            (
                LetItem | LetExpr | LetItemExpr | LetOperatorExpr | TypeItem | ClassItem
                | RecursiveModuleItem,
                _,
            ) => match (previous, part) {
                (Some(InKw), _) | (_, InKw | AndKw | BindingOperator) => hanging(base),
                (Some(AndKw), _) => Slot { indent: Some(inner), ..hanging(base) },
                _ => Slot { indent: Some(column + level), ..hanging(base) },
            },
            (Binding, Equals | Annotation) => hanging(inner),
            (Binding, _) if previous == Some(Equals) => Slot {
                indent: self.own_line.filter(|_| self.hangs).or(Some(inner)),
                ..hanging(inner)
            },
            (Binding, _) => aligned(inner + level),
            (MatchExpr | TryExpr | FunctionExpr, Bar | Case) => self.slot_of_case(part),
            (MatchExpr | TryExpr, WithKw) | (IfExpr, ThenKw | ElseKw) => hanging(base),
            (IfExpr, IfExpr) if previous == Some(ElseKw) => hanging(base),
            (WhileExpr | ForExpr, DoKw | DoneKw) => hanging(base),
            (Case, Guard) => aligned(inner),
            (Case, ApplyExpr) => aligned(inner),
            (Case, _) if is_bracketed(part) && previous == Some(Arrow) => {
                Slot { indent: Some(inner), ..hanging(inner + level) }
            }
            (OrPattern, Bar) => hanging(self.chain.unwrap_or(column.saturating_sub(BAR))),
            (NamedType, _) if previous.is_some() => aligned(column + 1),
            (FunExpr, _)
                if previous == Some(Arrow)
                    && (self.start.starts_line && part == FunExpr
                        || self.is_flat && !self.has_block) =>
            {
                Slot { indent: Some(self.start.line), ..hanging(self.body()) }
            }
            (FunExpr | LambdaExpr, _) if matches!(previous, Some(Arrow | Dot)) => {
                hanging(self.body())
            }
            (FunExpr | LambdaExpr, Arrow | Dot) => hanging(self.body()),
            (SequenceExpr, _) => hanging(base),
            (ApplyExpr | ApplyModule, _) if self.hangs => {
                within_limit(aligned(inner.min(self.start.line + 2 * level)))
            }
            (ApplyExpr | ApplyModule, _) => within_limit(aligned(inner)),
            (LabelledExpr | OpenExpr, _) => within_limit(aligned(column + level)),
            (InfixExpr, _) if previous == Some(ColonEquals) => hanging(inner),
            (InfixExpr, FunExpr | FunctionExpr | MatchExpr | TryExpr | LambdaExpr) => {
                Slot { indent: Some(column), ..hanging(base) }
            }
            (InfixExpr, _) => {
                let chain = self.chain.unwrap_or(column);
                Slot { chain: Some(chain), ..hanging(chain) }
            }
            (TupleExpr | TuplePattern | TupleType | ConsPattern | OrPattern, _) => hanging(column),
            (TypeDeclaration | TypeExtension, Variants) => aligned(inner),
            (ExceptionItem, Variant) => Slot { indent: Some(inner), ..hanging(base) },
            (Variants, Bar) => hanging(self.items.unwrap_or(column)),
            (Variants, _) => Slot {
                indent: Some(self.items.unwrap_or(column) + BAR),
                ..hanging(self.items.unwrap_or(column))
            },
            (Variant, _) => hanging(inner + level),
            (ArrowType | ForallType | Annotation, _) => hanging(base),
            (
                ModuleItem | ModuleTypeItem | FunctorModule | FunctorModuleType,
                StructModule | SigModuleType,
            ) => {
                let outer = if matches!(self.kind, FunctorModule | FunctorModuleType) && self.hangs
                {
                    base.saturating_sub(level)
                } else {
                    base
                };
                Slot { indent: Some(outer), ..hanging(outer + level) }
            }
            (ModuleItem, FunctorParameter) => aligned(inner + level),
            (FunctorModule | FunctorModuleType, _) => hanging(self.body()),
            _ => hanging(inner),
        }
    }

    fn slot_of_case(&self, part: SyntaxKind) -> Slot {
        let bars =
            self.items.unwrap_or(if self.hangs { self.base } else { self.base.min(self.limit) });
        Slot { indent: Some(if part == Bar { bars } else { bars + BAR }), ..hanging(bars) }
    }

    fn slot_in_brackets(&self, part: SyntaxKind, is_on_a_later_line: bool) -> Slot {
        let has_block = self.has_block || self.items.is_none() && is_on_a_later_line;
        let items = self.items.unwrap_or(self.body());
        match part {
            _ if part == EndKw && self.kind == ParenExpr || is_closer(part) && has_block => {
                hanging(self.body().saturating_sub(self.level))
            }
            Semicolon | Bar if !has_block => hanging(self.start.column),
            _ if is_closer(part) => hanging(self.start.column),
            _ if has_block => aligned(items),
            _ if self.previous == Some(BeginKw) => hanging(self.body()),
            _ => Slot { limit: Some(self.limit), ..aligned(items) },
        }
    }
}
