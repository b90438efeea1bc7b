//! What a cause may look at: the failing definition as text, tokens, tree and types.

use std::cell::OnceCell;
use std::ops::Range;
use std::rc::Rc;

use hindsight_syntax::text::clipped_line;
use hindsight_syntax::{SyntaxError, SyntaxKind, SyntaxNode, SyntaxToken, TextRange, TextSize};

use super::tokens::Tokens;
use crate::base::{Name, Namespace, Order, limits};
use crate::diagnose::TrialContext;
use crate::hir::{Expr, ExprId, LongName};
use crate::infer::{ItemMismatch, Mismatch, Probe, ProblemKind};
use crate::types::{Binding, Entity, Key, Printer, Type};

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
    /// Every node of the passage, parents first.
    nodes: OnceCell<Vec<SyntaxNode>>,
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
            nodes: OnceCell::new(),
        }
    }

    pub(super) fn text(&self, range: TextRange) -> &'a str {
        self.trials.slice(range)
    }

    /// The start of some text, short enough for a message.
    pub(super) fn quote(&self, range: TextRange) -> String {
        clipped_line(self.text(range), limits::QUOTED_NAME_LENGTH).into()
    }

    /// A type for a message, with `_` for each variable.
    pub(super) fn show(&self, ty: &Type) -> String {
        let plain = ty
            .map(&mut |it| matches!(it, Type::Variable(..) | Type::Weak(_)).then_some(Type::Error));
        Printer::in_scope(self.trials.task.scope, &[]).show(&plain)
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

    /// Whether `name` is a constructor of `exn`, or of another extensible type.
    pub(super) fn is_exception(&self, name: &str) -> bool {
        self.find(Namespace::Constructor, name).is_some_and(|it| match &it.entity {
            Entity::Constructor(it) => it.owner.declaration().is_extension(),
            _ => false,
        })
    }

    pub(super) fn is_defined_later(&self, unbound: &Unbound) -> bool {
        let key = Key::Name(unbound.namespace, unbound.name);
        !unbound.first.is_qualified() && self.trials.passage.defined_later.contains(&key)
    }

    pub(super) fn is_in_scope(&self, name: &str) -> bool {
        [Namespace::Value, Namespace::Type, Namespace::Field]
            .iter()
            .any(|&it| self.find(it, name).is_some())
    }

    /// The module at a path such as `Shapes.Circle`, which may be in another file.
    pub(super) fn module_at(&self, path: &str) -> Option<Rc<Binding>> {
        let scope = self.trials.task.scope;
        let mut keys = path.split('.').map(|it| Key::Name(Namespace::Module, Name::new(it)));
        let outermost = scope.read_file(scope.find(keys.next()?)?);
        keys.try_fold(outermost, |outer, key| {
            Some(scope.read_file(scope.library().member(outer.module()?, key, &mut |_| true)?))
        })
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

    /// The first few errors, each with its place, unless the item does not parse.
    pub(super) fn problems(&self) -> impl Iterator<Item = (&'a ProblemKind, TextRange)> {
        let all = self.trials.inference.problems.iter();
        let errors = all.filter(|it| self.error.is_none() && it.kind.is_error());
        errors.take(limits::ADVISED_NAMES).map(|it| (&it.kind, self.trials.map.range(it.node)))
    }

    /// Each member of a module that differs from its signature, with what that asks for.
    pub(super) fn rejected_members(&self) -> impl Iterator<Item = (&'a Binding, &'a Binding)> {
        self.problems().filter_map(|(kind, _)| match kind {
            ProblemKind::SignatureMismatch(it)
                if let ItemMismatch::Differs { actual, expected } = &it.mismatch =>
            {
                Some((&**actual, &**expected))
            }
            _ => None,
        })
    }

    /// The line on which the first error starts or, if a signature rejects a value, its `val`.
    pub(super) fn first_error_line(&self) -> Option<TextRange> {
        let rejected = self.rejected_members().find_map(|it| {
            let (_, name) = it.0.name()?;
            let is_named =
                |it: &&SyntaxNode| it.first_child().is_some_and(|it| it.text() == name.as_str());
            Some(self.nodes_so_far(&[SyntaxKind::ValItem]).rfind(is_named)?.text_range())
        });
        let start = rejected.or(self.problems().next().map(|it| it.1))?.start();
        let (before, after) = self.trials.text.split_at(start.into());
        let before = TextSize::of(before.rsplit('\n').next()?);
        Some(TextRange::new(start - before, start + TextSize::of(after.lines().next()?)))
    }

    fn nodes(&self) -> &[SyntaxNode] {
        self.nodes.get_or_init(|| self.tree.descendants().collect())
    }

    /// The nodes of these kinds in [`items_so_far`](Self::items_so_far).
    pub(super) fn nodes_so_far(
        &self,
        kinds: &'static [SyntaxKind],
    ) -> impl DoubleEndedIterator<Item = &SyntaxNode> {
        let end = self.item.text_range().end();
        let so_far = self.nodes().partition_point(|it| it.text_range().start() < end);
        self.nodes()[..so_far].iter().filter(|it| kinds.contains(&it.kind()))
    }

    /// The innermost node of a kind that has `range` in it.
    pub(super) fn node_around(&self, range: TextRange, kind: SyntaxKind) -> Option<SyntaxNode> {
        self.tree.text_range().contains_range(range).then_some(())?;
        self.tree.covering_element(range).ancestors().find(|it| it.kind() == kind)
    }

    /// The calls of a function of this name in the passage, from `start` to where the name is bound again.
    pub(super) fn calls_of(&self, name: &str, start: TextSize) -> Vec<SyntaxNode> {
        let later =
            &self.nodes()[self.nodes().partition_point(|it| it.text_range().start() < start)..];
        let is_head = |node: &SyntaxNode, kind| {
            let head = node.first_child().filter(|_| node.kind() == kind);
            head.is_some_and(|it| self.text(it.text_range()).rsplit('.').next() == Some(name))
        };
        let in_scope = later
            .iter()
            .take_while(|it| it.kind() != SyntaxKind::Binding || !is_head(it, SyntaxKind::Binding));
        in_scope
            .filter(|it| it.kind() == SyntaxKind::ApplyExpr && is_head(it, SyntaxKind::ApplyExpr))
            .cloned()
            .collect()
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
            known.ranges.order_by_key(|it| it.start());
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
