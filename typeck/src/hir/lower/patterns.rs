//! Lowering of patterns.

use hindsight_syntax::ast::{self, AstNode, Segment};
use hindsight_syntax::{SyntaxKind, TextRange};

use super::{Lower, end_of, literal, signed};
use crate::hir::{Literal, Pattern, PatternId, Span};

impl Lower {
    pub(super) fn alloc_pattern(&mut self, pattern: Pattern, range: TextRange) -> PatternId {
        let id = self.body.patterns.alloc(pattern);
        self.write_map(|map| map.patterns.insert(id, Span { bare: range, outer: range }));
        id
    }

    pub(super) fn child_pattern<'t>(
        &mut self,
        child: Option<ast::Pattern>,
        parent: impl AstNode<'t>,
    ) -> PatternId {
        match child {
            Some(child) => self.pattern(child),
            None => self.alloc_pattern(Pattern::Broken, end_of(parent)),
        }
    }

    pub(super) fn patterns<'t>(
        &mut self,
        nodes: impl Iterator<Item = ast::Pattern<'t>>,
    ) -> Box<[PatternId]> {
        nodes.map(|node| self.pattern(node)).collect()
    }

    /// Wraps `inner` in an annotation, if there is one. The result has `range`, or else covers
    /// both.
    pub(super) fn annotated_pattern(
        &mut self,
        inner: PatternId,
        annotation: Option<ast::Annotation>,
        range: Option<TextRange>,
    ) -> PatternId {
        let Some(annotation) = annotation else { return inner };
        let ty = self.child_type(annotation.types().last(), annotation);
        let range = range
            .unwrap_or(self.read_map(|map| map.patterns[inner].outer).cover(annotation.range()));
        self.alloc_pattern(Pattern::Annotated { inner, ty }, range)
    }

    /// The same where only OCaml 5.5 allows a polymorphic type.
    pub(super) fn annotated_parameter(
        &mut self,
        inner: PatternId,
        annotation: Option<ast::Annotation>,
        range: Option<TextRange>,
    ) -> PatternId {
        let id = self.annotated_pattern(inner, annotation, range);
        if let Pattern::Annotated { inner, ty } = self.body[id]
            && annotation.is_some()
        {
            self.body.patterns[id] = Pattern::Annotated { inner, ty: self.parameter_type(ty) };
        }
        id
    }

    pub(super) fn pattern(&mut self, node: ast::Pattern) -> PatternId {
        let range = node.range();
        let pattern = match node {
            ast::Pattern::Paren(it) => {
                let inner = self.child_pattern(it.inner(), it);
                let id = self.annotated_parameter(inner, it.annotation(), Some(range));
                self.write_map(|map| map.patterns[id].outer = range);
                return id;
            }
            ast::Pattern::Wildcard(_) => Some(Pattern::Wildcard),
            ast::Pattern::Name(it) => self.short_name(Some(it)).map(Pattern::Variable),
            ast::Pattern::Literal(it) => {
                signed_literal(it).map(|it| Pattern::Literal(self.noted(it)))
            }
            ast::Pattern::Range(it) => character_range(it),
            ast::Pattern::Constructor(it) => self.long_name(it.path()).map(|constructor| {
                Pattern::Construct { constructor, argument: self.constructor_argument(it) }
            }),
            ast::Pattern::Tuple(it) => Some(self.tuple_pattern(it)),
            ast::Pattern::List(it) => Some(Pattern::List(self.patterns(it.elements()))),
            ast::Pattern::Array(it) => Some(Pattern::Array(self.patterns(it.elements()))),
            ast::Pattern::Or(it) => Some(Pattern::Or(self.patterns(it.alternatives()))),
            ast::Pattern::Cons(it) => it.token(SyntaxKind::ColonColon).map(|token| Pattern::Cons {
                head: self.child_pattern(it.head(), it),
                operator: self.segment(Segment::of(token)),
                tail: self.child_pattern(it.tail(), it),
            }),
            ast::Pattern::Record(it) => Some(self.record_pattern(it)),
            ast::Pattern::Alias(it) => {
                let inner = self.child_pattern(it.inner(), it);
                let Some(name) = self.short_name(it.name()) else { return inner };
                Some(Pattern::Alias { inner, name })
            }
            ast::Pattern::Lazy(it) => Some(Pattern::Lazy(self.child_pattern(it.inner(), it))),
            ast::Pattern::Exception(it) => {
                Some(Pattern::Exception(self.child_pattern(it.inner(), it)))
            }
            ast::Pattern::Open(it) => self
                .long_name(it.module())
                .map(|module| Pattern::Open { module, inner: self.child_pattern(it.inner(), it) }),
            ast::Pattern::Unpack(it) => Some(self.unpack_pattern(it)),
            ast::Pattern::Tag(it) => self.tag_pattern(it),
            ast::Pattern::Effect(it) => {
                let mut parts = it.parts();
                Some(Pattern::Effect {
                    effect: self.child_pattern(parts.next(), it),
                    continuation: self.child_pattern(parts.next(), it),
                })
            }
            ast::Pattern::Tags(it) => self.long_name(it.path()).map(Pattern::Tags),
            ast::Pattern::Extension(it) => Some(Pattern::Unchecked(self.extension(it.extension()))),
            ast::Pattern::Labelled(_)
            | ast::Pattern::AbstractTypes(_)
            | ast::Pattern::Unsupported(_) => None,
        };
        self.alloc_pattern(pattern.unwrap_or(Pattern::Broken), range)
    }

    fn constructor_argument(&mut self, node: ast::ConstructorPattern) -> Option<PatternId> {
        let names = node.existentials().map(|it| self.short_names(it.names()));
        let inner = self.pattern(node.argument()?);
        let range = self.read_map(|map| map.patterns[inner].outer);
        Some(names.map_or(inner, |names| {
            self.alloc_pattern(Pattern::Existential { names, inner }, range)
        }))
    }

    fn record_pattern(&mut self, record: ast::RecordPattern) -> Pattern {
        let fields = record.fields().filter_map(|field| {
            let name = self.long_name(field.path())?;
            let pattern = if field.token(SyntaxKind::Equals).is_some() {
                self.child_pattern(field.pattern(), field)
            } else {
                self.punned_pattern(name.last)
            };
            Some((name, self.annotated_pattern(pattern, field.annotation(), None)))
        });
        Pattern::Record(fields.collect())
    }
}

fn signed_literal(pattern: ast::LiteralPattern) -> Option<Literal> {
    let value = literal(pattern.tokens().last()?)?;
    match pattern.token(SyntaxKind::Sign) {
        // The patterns `-0.` and `0.` match the same values.
        Some(sign) if value != Literal::Float(0) => signed(sign.text(), &value),
        _ => Some(value),
    }
}

fn character_range(pattern: ast::RangePattern) -> Option<Pattern> {
    let mut ends = pattern.tokens().filter(|token| token.kind().is_literal());
    match (literal(ends.next()?)?, literal(ends.next()?)?) {
        (Literal::Char(a), Literal::Char(b)) => Some(Pattern::Range(a.min(b), a.max(b))),
        _ => None,
    }
}
