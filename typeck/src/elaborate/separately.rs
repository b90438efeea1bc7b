//! A program as separate top-level items, so that one can fail and the others still run.

use std::mem::take;

use super::toplevel::shown_expression;
use super::{Elaborate, Elaborator};
use crate::base::{FileId, Slot};
use crate::diagnose::Code;
use crate::driver::cache::Definition;
use crate::driver::{Document, Project};
use crate::program::{Span, Statement, Variable};

/// One definition or expression that is inside no functor, or else one whole functor.
pub struct ProgramItem {
    pub span: Span,
    /// A hole is not counted, since it stops a run only when it is reached.
    pub has_error: bool,
    pub statements: Vec<Statement>,
    /// Each value that it names, with the span of the name. The value of an expression has no name,
    /// and the span of the item.
    pub values: Vec<(Variable, Span)>,
}

/// The items so far, and what is known of the next.
pub(super) struct Items {
    pub(super) finished: Vec<ProgramItem>,
    has_error: bool,
    values: Vec<(Variable, Span)>,
    is_interrupted: Box<dyn Fn() -> bool>,
}

impl Items {
    pub(super) fn new(is_interrupted: Box<dyn Fn() -> bool>) -> Self {
        Self { finished: Vec::new(), has_error: false, values: Vec::new(), is_interrupted }
    }
}

impl Elaborator {
    /// The statements of [`program`](Self::program), item by item. The rest is left out once
    /// `is_interrupted` says so.
    pub fn program_items(
        &mut self,
        project: &Project,
        file: FileId,
        is_interrupted: Box<dyn Fn() -> bool>,
    ) -> Vec<ProgramItem> {
        self.items = Some(Items::new(is_interrupted));
        self.module_file(project, file);
        self.items.take().map(|it| it.finished).unwrap_or_default()
    }

    pub(super) fn separate_definition(
        &mut self,
        project: &Project,
        document: &Document,
        slot: Slot,
    ) -> Option<()> {
        let definition = document.definitions.get(slot)?;
        let items = self.items.as_mut().filter(|it| !(it.is_interrupted)())?;
        items.has_error |= has_error(definition);
        let span = Span { file: document.id(), range: document.range_of(definition) };
        self.in_definition(project, document, slot, |this| this.item_or_result(span));
        let items = self.items.as_mut().filter(|_| self.depth == 0)?;
        items.finished.push(ProgramItem {
            span,
            has_error: take(&mut items.has_error),
            statements: take(&mut self.statements),
            values: take(&mut items.values),
        });
        Some(())
    }
}

pub(super) fn has_error(definition: &Definition) -> bool {
    let mut diagnostics = definition.result.drafts.iter().map(|it| &it.diagnostic);
    diagnostics.any(|it| it.is_error() && it.code != Code::TypedHole)
}

impl Elaborate<'_> {
    fn item_or_result(&mut self, span: Span) {
        let Some(expression) = shown_expression(self.body) else {
            return self.item(&self.body.item);
        };
        let value = self.expr(expression);
        let variable = self.hold(value);
        self.note_value(variable, span);
    }

    pub(super) fn note_value(&mut self, variable: Variable, span: Span) {
        if let Some(items) = &mut self.program.items
            && variable.is_global
        {
            items.values.push((variable, span));
        }
    }
}
