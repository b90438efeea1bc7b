//! What a cause may look at: the failing definition as text, tokens, tree and types.

use std::ops::Range;
use std::rc::Rc;

use hindsight_syntax::text::clipped_line;
use hindsight_syntax::{SyntaxError, SyntaxKind, SyntaxNode, SyntaxToken, TextRange};

use super::tokens::Tokens;
use crate::base::{Name, Namespace, limits};
use crate::diagnose::TrialContext;
use crate::hir::{Expr, ExprId, LongName};
use crate::infer::{Mismatch, Probe, ProblemKind};
use crate::types::{Binding, Key};

pub(super) struct Clues<'a> {
    pub(super) trials: &'a TrialContext<'a>,
    /// The tree of the whole passage, and that of the failing item in it.
    pub(super) tree: SyntaxNode,
    pub(super) item: SyntaxNode,
    /// The tokens of the failing item, of the broken items straight after it, and of one more on
    /// each side.
    pub(super) tokens: Tokens<'a>,
    /// The indexes of those tokens, without the one more item on each side.
    pub(super) own: Range<usize>,
    /// The item's first syntax error.
    pub(super) error: Option<SyntaxError>,
    pub(super) unbound: Vec<Unbound>,
}

/// A name that is not in scope, with every place where the definition has it.
pub(super) struct Unbound {
    pub(super) namespace: Namespace,
    pub(super) name: Name,
    pub(super) first: LongName,
    pub(super) ranges: Vec<TextRange>,
    /// For a variable, its first use, and what that place wants and has in scope.
    pub(super) first_use: Option<(ExprId, Probe)>,
}

impl<'a> Clues<'a> {
    pub(super) fn new(trials: &'a TrialContext<'a>, unbound: Vec<Unbound>) -> Self {
        let (source, failing) = (&trials.passage.source, trials.passage.failing);
        let errors = |index: usize| source.entries().get(index).map_or(&[][..], |it| it.errors());
        let last = (failing..).find(|&it| errors(it + 1).is_empty()).unwrap_or(failing);
        let span = |first, last| source.item_range(first).cover(source.item_range(last));
        let tree = source.tree();
        let tokens = Tokens::of(&tree, trials.text, span(failing.saturating_sub(1), last + 1));
        let error = errors(failing).first().filter(|_| trials.task.has_syntax_error);
        Self {
            trials,
            item: tree.children().nth(failing).unwrap_or_else(|| tree.clone()),
            own: tokens.within(span(failing, last)),
            error: error.map(|it| it.shifted(trials.range().start())),
            tree,
            tokens,
            unbound,
        }
    }

    pub(super) fn text(&self, range: TextRange) -> &'a str {
        self.trials.slice(range)
    }

    /// The start of some text, short enough for a message.
    pub(super) fn quote(&self, range: TextRange) -> String {
        clipped_line(self.text(range), limits::QUOTED_NAME_LENGTH).into()
    }

    /// The indexes of the item's own tokens of one kind.
    pub(super) fn each(&self, kind: SyntaxKind) -> impl Iterator<Item = usize> {
        self.own.clone().filter(move |&it| self.tokens[it].kind == kind)
    }

    /// The index of the token at which the parser could not go on.
    pub(super) fn stuck(&self) -> Option<usize> {
        let error = self.error.as_ref()?;
        let is_after = error.due_after.is_some()
            || matches!(error.kind, hindsight_syntax::ErrorKind::Missing { .. });
        let range = error.due_after.unwrap_or(error.range);
        Some(self.tokens.index_at(if is_after { range.end() } else { range.start() }))
    }

    /// The column of the first token of the item that a token is in.
    pub(super) fn margin(&self, index: usize) -> usize {
        self.tokens[self.item_start(index)].indentation
    }

    pub(super) fn item_start(&self, index: usize) -> usize {
        let source = &self.trials.passage.source;
        let item = source.item_range(source.entry_at(self.tokens[index].range.start()));
        self.tokens.index_at(item.start()).min(index)
    }

    pub(super) fn find(&self, namespace: Namespace, name: &str) -> Option<Rc<Binding>> {
        self.trials.task.scope.find_without_files(Key::Name(namespace, Name::new(name)))
    }

    /// Whether the user has defined a value or a constructor of this name, here or above.
    pub(super) fn is_users_own(&self, name: &str) -> bool {
        let mut bound_here = self.trials.body.patterns.values().filter_map(|it| it.bound_name());
        let above = [Namespace::Value, Namespace::Constructor].map(|it| self.find(it, name));
        above.iter().flatten().any(|it| !is_bundled(it))
            || self.error.is_none() && bound_here.any(|it| self.trials.body[it].as_str() == name)
    }

    pub(super) fn mismatches(&self) -> impl Iterator<Item = &'a Mismatch> {
        let problems = self.trials.inference.problems.iter();
        let trusted = problems.filter(|_| self.error.is_none());
        trusted.filter_map(|it| match &it.kind {
            ProblemKind::Mismatch(mismatch) => Some(&**mismatch),
            _ => None,
        })
    }

    /// The items up to the failing one, and that one too.
    pub(super) fn items_so_far(&self) -> impl Iterator<Item = SyntaxNode> {
        self.tree.children().take(self.trials.passage.failing + 1)
    }

    /// Every token with this text from `start` to the end of the passage.
    pub(super) fn occurrences(&self, start: TextRange) -> Vec<SyntaxToken> {
        let items = self.tree.children().filter(|it| it.text_range().end() >= start.end());
        let tokens =
            items.flat_map(|it| it.descendants_with_tokens()).filter_map(|it| it.into_token());
        let text = self.text(start);
        tokens.filter(|it| it.text() == text && it.text_range().start() >= start.start()).collect()
    }
}

pub(super) fn is_bundled(binding: &Binding) -> bool {
    binding.origin.is_none_or(|it| it.definition.file.is_bundled())
}

/// The first few names that a definition lacks.
pub(super) fn unbound_names(trials: &mut TrialContext) -> Vec<Unbound> {
    let (body, mut found) = (trials.body, Vec::<Unbound>::new());
    let problems = if trials.task.has_syntax_error { &[][..] } else { &trials.inference.problems };
    for problem in problems {
        let ProblemKind::Unbound(namespace, first) = problem.kind else { continue };
        let range = trials.map.range(first.last);
        let is_same = |it: &&mut Unbound| {
            it.namespace == namespace && body.spell(it.first) == body.spell(first)
        };
        if let Some(known) = found.iter_mut().find(is_same) {
            known.ranges.push(range);
            known.ranges.sort_by_key(|it| it.start());
            known.ranges.dedup();
        } else if found.len() < limits::ADVISED_NAMES && trials.spend_on_names() {
            let expr = body.exprs.iter().find(|(_, it)| **it == Expr::Variable(first));
            let first_use = expr.and_then(|(expr, _)| Some((expr, trials.probe(expr)?)));
            found.push(Unbound {
                namespace,
                name: body[first.last],
                first,
                ranges: vec![range],
                first_use,
            });
        }
    }
    found
}
