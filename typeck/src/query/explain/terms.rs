//! Quotes a part of a definition on one line. A long term keeps its outline and loses its longest
//! parts, as in `if x < v then … else t`, so that nested terms do not look alike.

use std::ops::Range;

use hindsight_syntax::text::clipped;
use hindsight_syntax::{SyntaxKind, SyntaxNode, TextRange};

use crate::base::{Order, limits::SHOWN_TERM_LENGTH as LENGTH};
use crate::hir::{Body, Expr, ExprId, Item, NodeId, Pattern, SourceMap};

#[derive(Clone, Copy)]
pub(super) struct Terms<'a> {
    pub(super) body: &'a Body,
    pub(super) map: &'a SourceMap,
    /// The definition's text, from [`without_comments`].
    pub(super) code: &'a str,
}

impl Terms<'_> {
    pub(super) fn of(&self, node: impl Into<NodeId>) -> String {
        let (range, expr) = match node.into() {
            NodeId::Expr(expr) => (self.map.range(expr), expr),
            NodeId::Pattern(tuple) if matches!(self.body[tuple], Pattern::Tuple(_)) => {
                return one_line(self.code, self.map.patterns[tuple].outer);
            }
            other => return one_line(self.code, self.map.range(other)),
        };
        match self.body[expr] {
            _ if let Some(result) = self.body_of_bare_parameters(expr) => {
                let head = TextRange::new(range.start(), self.map.exprs[result].outer.start());
                let head = one_line(self.code, head);
                let head = head.trim_end_matches(['=', '-', '>', '→', '.', ' ']);
                self.with_term(&format!("fun {head} -> "), result, "")
            }
            Expr::Annotated { inner, ty } if self.is_result_annotation(expr) => {
                self.with_term("(", inner, &format!(" : {})", self.of(ty)))
            }
            Expr::Tuple(_) => self.outline(self.map.exprs[expr].outer, &self.parts(expr)),
            _ => self.outline(range, &self.parts(expr)),
        }
    }

    /// A call up to the end of `range`, which is that of one of its arguments.
    pub(super) fn of_partial_call(&self, call: ExprId, range: TextRange) -> String {
        self.outline(range, &self.parts(call))
    }

    /// The whole of a top-level `let`.
    pub(super) fn of_item(&self, range: TextRange) -> String {
        let Item::Let(bindings) = &self.body.item else { return one_line(self.code, range) };
        let values = bindings.clauses.iter().map(|it| self.written_range(it.value));
        self.outline(range, &values.collect::<Vec<_>>())
    }

    fn with_term(&self, before: &str, term: ExprId, after: &str) -> String {
        let whole = [before, &self.of(term), after].concat();
        if whole.chars().count() <= LENGTH { whole } else { [before, "…", after].concat() }
    }

    /// The `e` of the function `x y = e` in `let f x y = e`, which has no `fun` of its own.
    fn body_of_bare_parameters(&self, expr: ExprId) -> Option<ExprId> {
        let (Expr::Fun { body, .. } | Expr::LabelledFun { body, .. } | Expr::Abstract { body, .. }) =
            self.body[expr]
        else {
            return None;
        };
        let range = self.map.range(expr);
        let text = self.code.get(Range::<usize>::from(range))?;
        let word = text.split(|c: char| !c.is_alphanumeric() && !"_'".contains(c)).next();
        let has_keyword = word == Some("fun") || text.starts_with(['λ', '\\']);
        (!has_keyword && range.contains_range(self.map.exprs[body].outer)).then_some(body)
    }

    /// Whether `expr` is the `: t = e` of `let f x : t = e`.
    fn is_result_annotation(&self, expr: ExprId) -> bool {
        matches!(self.body[expr], Expr::Annotated { inner, ty }
            if self.map.range(ty).end() <= self.map.range(inner).start())
    }

    /// The range of `expr`, without any parameters and annotation that come before a `let`'s `=`.
    fn written_range(&self, expr: ExprId) -> TextRange {
        match self.body[expr] {
            _ if let Some(body) = self.body_of_bare_parameters(expr) => self.written_range(body),
            Expr::Annotated { inner, .. } if self.is_result_annotation(expr) => {
                self.map.range(inner)
            }
            _ => self.map.range(expr),
        }
    }

    /// The ranges in `expr` that may be left out.
    fn parts(&self, expr: ExprId) -> Vec<TextRange> {
        let patterns = self.body[expr].patterns().into_iter();
        let mut parts: Vec<TextRange> = patterns
            .filter(|&it| self.body.simple_name(it).is_none())
            .map(|it| self.map.range(it))
            .collect();
        self.body[expr].for_each_child(|child| match &self.body[child] {
            Expr::Variable(_) => {}
            Expr::Tuple(components) if matches!(self.body[expr], Expr::Construct { .. }) => {
                parts.extend(components.iter().map(|&it| self.map.range(it)));
            }
            _ => parts.push(self.written_range(child)),
        });
        parts.order_by_key(|it| it.start());
        parts
    }

    /// The text of `range`, with as few of the longest `parts` left out as make it fit.
    fn outline(&self, range: TextRange, parts: &[TextRange]) -> String {
        let mut longest: Vec<TextRange> = parts.to_vec();
        longest.retain(|it| range.contains_range(*it) && *it != range && it.len() > 3.into());
        longest.order_by_key(|it| std::cmp::Reverse(it.len()));
        let mut text = String::new();
        for count in 0..=longest.len().min(LENGTH) {
            text = self.omitting(range, &longest[..count]);
            if text.chars().count() <= LENGTH {
                break;
            }
        }
        without_middle(&text)
    }

    fn omitting(&self, range: TextRange, parts: &[TextRange]) -> String {
        let mut parts = parts.to_vec();
        parts.order_by_key(|it| it.start());
        let (mut text, mut done) = (String::new(), usize::from(range.start()));
        for part in parts {
            if let Some(kept) = self.code.get(done..part.start().into()) {
                text.extend([kept, "…"]);
                done = part.end().into();
            }
        }
        text += self.code.get(done..range.end().into()).unwrap_or_default();
        with_single_blanks(&text)
    }
}

pub(super) fn one_line(text: &str, range: TextRange) -> String {
    without_middle(&with_single_blanks(text.get(Range::<usize>::from(range)).unwrap_or_default()))
}

fn with_single_blanks(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The calls `f a b` and `f a b c` start alike, so the end is kept too.
fn without_middle(text: &str) -> String {
    if text.chars().nth(LENGTH).is_none() {
        return text.into();
    }
    let end = text.char_indices().nth_back(LENGTH / 3).map_or("", |(at, _)| &text[at..]);
    let end = end.find(' ').map_or(end, |blank| &end[blank..]);
    format!("{}{end}", clipped(text, LENGTH - 1 - end.chars().count()))
}

/// The text of `tree` with a blank for each byte of a comment, so that all ranges stay the same.
pub(super) fn without_comments(tree: &SyntaxNode) -> String {
    let mut code = String::new();
    for token in tree.descendants_with_tokens().filter_map(|it| it.into_token()) {
        if token.kind() == SyntaxKind::Comment {
            code.extend(std::iter::repeat_n(' ', token.text().len()));
        } else {
            code += token.text();
        }
    }
    code
}
