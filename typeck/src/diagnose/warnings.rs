//! Warnings about a valid definition: OCaml's own, which have numbers, and others about code that is
//! surely not what was meant.
//!
//! Every definition is looked at, so each warning first asks a cheap question of the [`Body`], and
//! reads the text only if it has something to say.

pub(crate) mod assignment;
mod doubtful_values;
mod endless_recursion;
mod escapes;
mod hidden_parameter;
mod indentation;
mod labels;
mod loops;
mod overrides;
mod patterns;
mod physical_equality;
mod shared_name;
pub(crate) mod strict_sequence;
mod tail_calls;
#[cfg(test)]
pub(crate) mod tests;
mod unchanged_accumulator;
mod unused_variable;
mod usage;
pub(crate) mod versions;
mod wasted_code;
mod weak_type;

use std::cell::{Cell, LazyCell};

use hindsight_syntax::{Source, SourceKind, SyntaxNode, TextRange, TextSize};

pub(crate) use self::usage::{Declared, DeclaredKind, Manner, Open, Usage};
pub(crate) use self::weak_type::{WeakValue, has_weak_type, weak_values};
use super::{
    Accepts, Code, Diagnostic, Draft, Finding, Findings, Fix, Location, Passage, Related, Side,
    Written,
};
use crate::base::{Warning, limits};
use crate::hir::{Body, ExprId, NameId, NodeId, RecursiveFunction};
use crate::infer::{Inference, Task};
use crate::types::Type;

/// A definition with no error.
pub(crate) struct Valid<'a> {
    task: Task<'a>,
    body: &'a Body,
    inference: &'a Inference,
    tree: &'a dyn Fn() -> SyntaxNode,
    written: LazyCell<Written, &'a dyn Fn() -> Written>,
    /// Whether an edit that leaves the body as it is, such as one of indentation, could add a warning.
    pub(crate) depends_on_layout: Cell<bool>,
}

/// The most warnings of one kind that a definition gets, since each tries its fix.
const MAX_WARNINGS: usize = 8;

pub(crate) fn find(valid: &Valid) -> Vec<Draft> {
    let ignored = Vec::from_iter(valid.body.ignored_values());
    let mut found = physical_equality::find(valid);
    found.extend(indentation::find(valid));
    found.extend(hidden_parameter::find(valid));
    found.extend(loops::find(valid));
    found.extend(doubtful_values::find(valid, &ignored));
    let has_plain_parameters = |it: &RecursiveFunction| !it.parameters.contains(&None);
    let functions = valid.body.recursive_functions().filter(has_plain_parameters);
    functions.take(MAX_WARNINGS).for_each(|function| {
        found.extend(endless_recursion::find(valid, &function));
        found.extend(unchanged_accumulator::find(valid, &function));
    });
    let mut found = Vec::from_iter(found.into_iter().map(Draft::from));
    found.extend(labels::find(valid));
    found.extend(patterns::arguments(valid));
    found.extend(wasted_code::find(valid, &ignored));
    found.extend(tail_calls::find(valid));
    found.extend(overrides::find(valid));
    if valid.body.has_backslash {
        valid.depends_on_layout.set(true);
        found.extend(escapes::find(valid));
    }
    found
}

/// The warnings that OCaml gives only if a build asks for them.
pub(crate) fn find_optional(valid: &Valid) -> Vec<Draft> {
    let mut found = unused_variable::variables(valid);
    found.extend(unused_variable::recursion(valid));
    found.extend(unused_variable::abstract_types(valid));
    found.extend(shared_name::find(valid));
    for (pattern, others) in patterns::partial_records(valid).iter().take(limits::DIAGNOSTICS) {
        valid.depends_on_layout.set(true);
        found.extend(patterns::missing_fields(valid, *pattern, others));
    }
    found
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
            depends_on_layout: indentation::depends_on_layout(body).into(),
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

    fn type_of(&self, expr: ExprId) -> Option<Type> {
        Some(self.inference.table.to_type(*self.inference.facts.exprs.get(expr)?))
    }

    fn binder(&self, expr: ExprId) -> Option<NameId> {
        self.inference.facts.binder_of(self.body, expr)
    }

    fn library_name(&self, expr: ExprId) -> Option<&'static str> {
        self.inference.facts.library_name_of(self.body, expr)
    }

    /// The calls that a function makes of itself, each with its arguments.
    fn calls(&self, function: &RecursiveFunction) -> impl Iterator<Item = (ExprId, &'a [ExprId])> {
        self.inference.facts.recursive_calls(self.body, function.name, function.body)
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

fn numbered(
    number: Warning,
    code: Code,
    range: TextRange,
    message: impl Into<String>,
    fix: Option<Fix>,
) -> Draft {
    Draft::from(warning(code, range, message, fix)).numbered(number)
}
