//! The phrases of a toplevel, whose session is one file that grows.

use std::mem::take;
use std::rc::Rc;

use hindsight_syntax::{TextRange, TextSize};

use super::Elaborator;
use super::environment::{Access, Mark};
use crate::base::{FileId, Name, Namespace, Slot};
use crate::driver::cache::TrackedScope;
use crate::driver::{FileView, Project};
use crate::hir::{Bindings, Body, Clause, ExprId, Item, Pattern};
use crate::infer::infer;
use crate::program::{Inspect, Member, Span, Statement, Term, Variable};
use crate::types::{Binding, BindingKind, Printer, Signature, weak};

/// What is typed up to a `;;`.
pub struct Phrase {
    pub statements: Vec<Statement>,
    /// What to say once they have run.
    pub answer: Answer,
    before: Mark,
    /// The modules that had been run before it.
    known_files: Vec<FileId>,
}

pub struct Answer {
    /// The definitions that are not inside a module.
    definitions: Vec<Slot>,
    /// If the phrase is only an expression, the variable for its value.
    result: Option<Variable>,
    values: Vec<(Name, Variable)>,
}

impl Elaborator {
    /// Elaborates what `file` has from `start` on. Its names stay in scope for later phrases.
    /// `written_at` is the name and the line at which the user wrote it, as `Assert_failure` is to say.
    pub fn phrase(
        &mut self,
        project: &Project,
        file: FileId,
        start: TextSize,
        written_at: (&str, u32),
    ) -> Option<Phrase> {
        let known_files = self.files.keys().copied().collect();
        self.phrase_start = Some((
            Span { file, range: TextRange::empty(start) },
            Name::new(written_at.0),
            written_at.1,
        ));
        let (document, before) = (project.any_document(file)?, self.environment.mark());
        self.line_starts.remove(&file);
        self.modules_used_by(project, document);
        let all = document.definitions.in_order();
        let is_earlier = |slot: &Slot| {
            document.definitions.get(*slot).is_some_and(|it| document.range_of(it).start() < start)
        };
        let slots = &all[all.partition_point(is_earlier)..];
        let mut answer = Answer { definitions: Vec::new(), result: None, values: Vec::new() };
        for &slot in slots {
            self.in_definition(project, document, slot, |this| match shown_expression(this.body) {
                Some(expr) if slots.len() == 1 => {
                    let value = this.expr(expr);
                    answer.result = Some(this.hold(value));
                }
                _ => this.item(&this.body.item),
            });
            answer.definitions.extend(self.open_structures.is_empty().then_some(slot));
        }
        for binding in answer.exports(project.view(file)) {
            let Some((Namespace::Value, name)) = binding.name() else { continue };
            let access = self.environment.find(Member::value(name.as_str()), binding.origin);
            let value = match access {
                Some(Access::Library(name)) => Term::Library(name, None),
                Some(access @ (Access::Variable(_) | Access::Member(..))) => {
                    access.term(document.definitions.context.library, Span::NOWHERE)
                }
                _ => continue,
            };
            // A value that comes by `include` is in no variable yet.
            let variable = self.new_variable("");
            self.statements.push(Statement::Bind(variable, value));
            answer.values.push((name, variable));
        }
        Some(Phrase { statements: take(&mut self.statements), answer, before, known_files })
    }

    /// Takes the names of the last phrase out of scope, as when it has raised an exception.
    pub fn withdraw(&mut self, phrase: &Phrase) {
        self.environment.leave(phrase.before);
        self.files.retain(|file, _| phrase.known_files.contains(file));
    }
}

/// The `e` of the phrase `e` or `let _ = e`.
pub(super) fn shown_expression(body: &Body) -> Option<ExprId> {
    match &body.item {
        Item::Expr(expr) => Some(*expr),
        Item::Let(bindings) => match *bindings.clauses {
            [Clause { pattern, value }] if body[pattern] == Pattern::Wildcard => Some(value),
            _ => None,
        },
        _ => None,
    }
}

impl Answer {
    /// The variable for the value of a phrase that is only an expression.
    pub fn result(&self) -> Option<Variable> {
        self.result
    }

    fn exports(&self, view: FileView) -> Vec<Rc<Binding>> {
        let Some(document) = view.document() else { return Vec::new() };
        let definitions = self.definitions.iter().filter_map(|&it| document.definitions.get(it));
        let exports = definitions.flat_map(|it| &it.result.exports);
        exports.filter(|it| it.kind != BindingKind::Opened).cloned().collect()
    }
}

impl Elaborator {
    /// The answer as OCaml's toplevel gives it. `value_of` finds a variable's value in `heap`.
    pub fn show_answer(
        &mut self,
        answer: &Answer,
        view: FileView,
        heap: &dyn Inspect,
        value_of: &dyn Fn(Variable) -> Option<u64>,
    ) -> Option<String> {
        let (definitions, &slot) = (&view.document()?.definitions, answer.definitions.first()?);
        let (first, end) = (definitions.get(slot)?, TrackedScope::at_end(definitions));
        let before = TrackedScope::before(definitions, first);
        let mut printer = Printer::in_scope(&before, &[]);
        if let Some(result) = answer.result {
            let body = with_result_named(first.syntax.body())?;
            let inference = infer(definitions.task(slot, &body, &before));
            let ty = weak::resolve(
                &end,
                &inference.exports.iter().find_map(|it| it.value())?.scheme.body,
            );
            let value = value_of(result)?;
            return Some(
                printer
                    .numbering(&mut self.weak_numbers, |it| it.show_result(&ty, value, heap, &end)),
            );
        }
        let signature =
            Signature::new(answer.exports(view).iter().map(|it| weak::resolve_binding(&end, it)));
        let value = |name: Name| value_of(answer.values.iter().rfind(|it| it.0 == name)?.1);
        Some(printer.numbering(&mut self.weak_numbers, |it| {
            it.show_definitions(&signature, &value, heap, &end)
        }))
    }
}

/// `let it = e` in place of the phrase `e`, so that the value restriction applies to its type.
fn with_result_named(mut body: Body) -> Option<Body> {
    let (value, name) = (shown_expression(&body)?, body.names.alloc(Name::new("it")));
    let pattern = body.patterns.alloc(Pattern::Variable(name));
    body.item =
        Item::Let(Bindings { is_recursive: false, clauses: [Clause { pattern, value }].into() });
    Some(body)
}
