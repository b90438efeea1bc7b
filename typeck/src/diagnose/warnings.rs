//! Warnings about valid code on which OCaml is silent, and which is surely not what was meant.
//!
//! Every definition is looked at, so each warning first asks a cheap question of the [`Body`], and
//! reads the text only if it has something to say.

mod endless_recursion;
mod hidden_parameter;
mod indentation;
mod physical_equality;
mod unchanged_accumulator;
mod weak_type;

use std::cell::LazyCell;

use hindsight_syntax::{Source, SourceKind, SyntaxNode, TextRange, TextSize};

pub(crate) use self::weak_type::{WeakValue, has_weak_type, weak_values};
use super::{
    Accepts, Code, Diagnostic, Draft, Finding, Findings, Fix, Location, Passage, Related, Side,
    Written,
};
use crate::hir::{Body, Expr, ExprId, Item, NameId, NodeId, Pattern};
use crate::infer::{Inference, Task};

/// A definition with no error.
pub(crate) struct Valid<'a> {
    task: Task<'a>,
    body: &'a Body,
    inference: &'a Inference,
    tree: &'a dyn Fn() -> SyntaxNode,
    written: LazyCell<Written, &'a dyn Fn() -> Written>,
    /// Whether a change of indentation alone could add a warning.
    pub(crate) depends_on_layout: bool,
}

/// The most warnings of one kind that a definition gets, since each tries its fix.
const MAX_WARNINGS: usize = 8;

pub(crate) fn find(valid: &Valid) -> Vec<Draft> {
    let mut found = physical_equality::find(valid);
    found.extend(indentation::find(valid));
    found.extend(hidden_parameter::find(valid));
    for function in valid.recursive_functions().take(MAX_WARNINGS) {
        found.extend(endless_recursion::find(valid, &function));
        found.extend(unchanged_accumulator::find(valid, &function));
    }
    found.into_iter().map(Draft::from).collect()
}

/// `let rec name parameters = body`, where each parameter is a variable.
struct RecursiveFunction {
    name: NameId,
    parameters: Vec<NameId>,
    body: ExprId,
}

impl<'a> Valid<'a> {
    pub(crate) fn new(
        task: Task<'a>,
        inference: &'a Inference,
        tree: &'a dyn Fn() -> SyntaxNode,
        written: &'a dyn Fn() -> Written,
    ) -> Self {
        let (body, written) = (task.body, LazyCell::new(written));
        Self {
            task,
            body,
            inference,
            tree,
            written,
            depends_on_layout: indentation::depends_on_layout(body),
        }
    }

    fn range(&self, node: impl Into<NodeId>) -> TextRange {
        self.written.map.range(node)
    }

    fn outer(&self, expr: ExprId) -> TextRange {
        self.written.map.exprs[expr].outer
    }

    fn label(&self, range: TextRange, message: impl Into<String>) -> Related {
        Related::cause(Location { file: self.task.definition.file, range }, message.into())
    }

    /// The fix, if the definition has no error and no new missing case with it.
    fn harmless(&self, fix: Fix) -> Option<Fix> {
        let Written { text, map, .. } = &*self.written;
        let passage = Passage::of_one(
            self.task,
            Source::parse(text, SourceKind::Implementation),
            TextSize::default(),
        )?;
        let new_problem = &|it: &Finding| !it.is_error && it.code != Code::NonExhaustiveMatch;
        let accepts = Accepts { new_problem, ..Accepts::ANYTHING };
        let found = Findings::problems_of(self.task, self.inference, map);
        let tried =
            passage.try_edit(Side::unplaced(&found), &fix.edits[..].into(), accepts, |_| false);
        tried.is_ok().then_some(fix)
    }

    fn binder(&self, expr: ExprId) -> Option<NameId> {
        self.inference.facts.binder_of(self.body, expr)
    }

    fn library_name(&self, expr: ExprId) -> Option<&'static str> {
        self.inference.facts.library_name_of(self.body, expr)
    }

    fn recursive_functions(&self) -> impl Iterator<Item = RecursiveFunction> {
        let body = self.body;
        let top = if let Item::Let(bindings) = &body.item { Some(bindings) } else { None };
        let local = body.exprs.values().filter_map(|it| {
            if let Expr::Let { bindings, .. } = it { Some(bindings) } else { None }
        });
        let clauses =
            top.into_iter().chain(local).filter(|it| it.is_recursive).flat_map(|it| &it.clauses);
        clauses.filter_map(move |clause| {
            let (Pattern::Variable(name), Expr::Fun { parameters, body: inside }) =
                (&body[clause.pattern], &body[clause.value])
            else {
                return None;
            };
            let parameters =
                parameters.iter().map(|&it| body.simple_name(it)).collect::<Option<_>>()?;
            Some(RecursiveFunction { name: *name, parameters, body: *inside })
        })
    }

    /// The calls that a function makes of itself, each with its arguments.
    fn calls(&self, function: &RecursiveFunction) -> impl Iterator<Item = (ExprId, &'a [ExprId])> {
        let (name, last) = (function.name, function.body);
        // Children are numbered before their parents, so the calls inside come no later than `last`.
        let inside = self.body.exprs.iter().take_while(move |(it, _)| *it <= last);
        inside.filter_map(move |(call, node)| match node {
            Expr::Apply { function, arguments } if self.binder(*function) == Some(name) => {
                Some((call, &arguments[..]))
            }
            _ => None,
        })
    }
}

fn warning(
    code: Code,
    range: TextRange,
    message: impl Into<String>,
    fix: Option<Fix>,
) -> Diagnostic {
    Diagnostic { fixes: Vec::from_iter(fix), ..Diagnostic::warning(code, range, message) }
}
