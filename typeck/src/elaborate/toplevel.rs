//! The phrases of a toplevel, whose session is one file that grows.

use std::mem::take;

use hindsight_syntax::{TextRange, TextSize};

use super::Elaborator;
use super::environment::{Access, Mark};
use crate::base::{FileId, Name, Namespace, Slot};
use crate::driver::cache::TrackedScope;
use crate::driver::{FileView, Project};
use crate::hir::{Clause, Item, Pattern};
use crate::program::{Inspect, Member, Span, Statement, Term, Variable};
use crate::query::Analysis;
use crate::types::{Binding, BindingKind, Key, Printer, Scope, Signature, weak};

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
    values: Vec<(Name, Term)>,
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
        let (library, span) = (document.definitions.context.library, Span::NOWHERE);
        for binding in answer.exports(project.view(file)) {
            let Some((Namespace::Value, name)) = binding.name() else { continue };
            let access = self.environment.find(Member::value(name.as_str()), binding.origin);
            if let Some(access @ (Access::Variable(_) | Access::Member(..) | Access::Library(_))) =
                access
            {
                answer.values.push((name, access.term(library, span)));
            }
        }
        // An included value is in no variable until it is asked for.
        for (_, term) in answer.values.iter_mut().filter(|it| !matches!(it.1, Term::Variable(_))) {
            self.variable_count += 1;
            let variable = Variable { id: self.variable_count, name: "", is_global: true };
            let value = match std::mem::replace(term, Term::Variable(variable)) {
                Term::Library(name, _) => Term::Library(name, None),
                other => other,
            };
            self.statements.push(Statement::Bind(variable, value));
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
fn shown_expression(body: &crate::hir::Body) -> Option<crate::hir::ExprId> {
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

    fn exports(&self, view: FileView) -> Vec<std::rc::Rc<Binding>> {
        let Some(document) = view.document() else { return Vec::new() };
        let definitions = self.definitions.iter().filter_map(|&it| document.definitions.get(it));
        let exports = definitions.flat_map(|it| &it.result.exports);
        exports.filter(|it| it.kind != BindingKind::Opened).cloned().collect()
    }

    /// The answer as OCaml's toplevel gives it. `value_of` finds a variable's value in `heap`.
    pub fn show(
        &self,
        view: FileView,
        heap: &dyn Inspect,
        value_of: &dyn Fn(Variable) -> Option<u64>,
    ) -> Option<String> {
        let document = view.document()?;
        let scope = TrackedScope::at_end(&document.definitions);
        if let Some(result) = self.result {
            let analysis = Analysis::of(document, *self.definitions.first()?)?;
            let ty = analysis.inference.facts.exprs.get(shown_expression(&analysis.body)?)?;
            let mut printer = Printer::in_scope(&scope, &[]);
            return Some(printer.show_result(
                &analysis.shown(*ty),
                value_of(result)?,
                heap,
                &scope,
            ));
        }
        let exports = self.exports(view);
        let signature = Signature::new(exports.iter().map(|it| weak::resolve_binding(&scope, it)));
        let value = |name: Name| match self.values.iter().rfind(|it| it.0 == name)?.1 {
            Term::Variable(variable) => value_of(variable),
            _ => None,
        };
        let before = TrackedScope::before(
            &document.definitions,
            document.definitions.get(*self.definitions.first()?)?,
        );
        Some(Printer::in_scope(&before, &[]).show_definitions(&signature, &value, heap, &scope))
    }
}

impl FileView<'_> {
    /// What a name such as `List.map` or `list` means at the end of the file, in each namespace.
    pub fn declarations_of(self, path: &str) -> Vec<String> {
        let Some(document) = self.document() else { return Vec::new() };
        let scope = TrackedScope::at_end(&document.definitions);
        let mut parts: Vec<&str> = path.split_inclusive('.').collect();
        let modules =
            parts.iter().take_while(|it| it.starts_with(char::is_uppercase) && it.ends_with('.'));
        let last = parts.split_off(modules.count()).concat();
        let find = |namespace| {
            let mut keys = (parts
                .iter()
                .map(|it| Key::Name(Namespace::Module, Name::new(it.trim_end_matches('.')))))
            .chain([Key::Name(namespace, Name::new(last.trim_matches(['(', ' ', ')'])))]);
            let first = scope.find(keys.next()?)?;
            keys.try_fold(first, |outer, key| {
                scope.library().member(outer.module()?, key, &mut |_| true)
            })
        };
        let namespaces = [
            Namespace::Value,
            Namespace::Type,
            Namespace::Constructor,
            Namespace::Module,
            Namespace::ModuleType,
            Namespace::Class,
        ];
        let show = |binding: std::rc::Rc<Binding>| {
            Printer::in_scope(&scope, &[])
                .show_declaration(&weak::resolve_binding(&scope, &binding))
        };
        namespaces.into_iter().filter_map(find).map(show).collect()
    }
}
