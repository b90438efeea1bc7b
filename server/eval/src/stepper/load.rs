//! Giving the top-level definitions of a program, and what they use of the library, their values.

use std::rc::Rc;

use hindsight_typeck::program::{
    self as core, Form as Shaped, Inspect, LibraryName, Member, MemberKind, Statement, Type,
    Variable, View,
};
use hindsight_typeck::{ProgramItem, WrittenProgram};
use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::Origin;
use super::convert::{Author, Converter};
use super::data::Catalogue;
use super::operations::BOXED;
use super::{Callable, End, Form, Stepper, Term, Unifier};
use crate::compile::Task;
use crate::heap::Memory;
use crate::library::Library;
use crate::primitives::Exception;
use crate::value::{Kind, Value};

/// The steps that one definition of the library may take.
const LIBRARY_STEPS: u64 = 200_000;

#[derive(Default)]
pub(super) struct Globals {
    values: FxHashMap<u32, Value>,
    library: FxHashMap<LibraryName, Value>,
    /// The same as the user's code sees them.
    library_terms: FxHashMap<LibraryName, Term>,
    library_types: FxHashMap<LibraryName, Type>,
    /// For each top-level variable, the names in scope that lead to it or into it.
    paths: FxHashMap<u32, Vec<(Rc<str>, core::Term)>>,
    /// The first part of each of those names, and the names of `Stdlib` that the program uses.
    pub(super) taken_names: FxHashSet<Rc<str>>,
    /// The values that are shown by their names, such as functions.
    pub(super) names: FxHashMap<Value, Rc<str>>,
    /// The blocks that a `let rec` has made, and those that `==` finds to be one and the same.
    pub(super) shared: FxHashSet<Value>,
}

/// The state of a stepper between evaluations.
pub(crate) struct Snapshot {
    pub(super) words: Vec<u64>,
    callables: usize,
    pub(super) origins: FxHashMap<Value, Origin>,
    shared: FxHashSet<Value>,
}

impl Stepper {
    /// Forgets the last program, but not that the library's files have been checked.
    pub(crate) fn begin_program(&mut self, program: &WrittenProgram, is_checked: bool) {
        *self = Self::with_library(std::mem::take(&mut self.library).unloaded());
        self.is_checked = is_checked;
        for (name, global) in Vec::from_iter(Exception::create_all(&mut self.heap)) {
            let name = LibraryName {
                module: "Stdlib",
                member: Member { kind: MemberKind::Constructor, name },
            };
            self.globals.library.insert(name, self.heap.global(global));
            self.library.predefine(name);
        }
        self.catalogue = Catalogue::new(&program.types, &mut self.heap);
        self.globals.library_types = program.library_types.clone();
        for (name, term) in &program.names {
            self.globals.taken_names.extend(name.split('.').next().map(Rc::from));
            term.for_each_variable(&mut |it| {
                self.globals.paths.entry(it.id).or_default().push((name[..].into(), term.clone()))
            });
        }
    }

    /// Runs an item unseen. It takes its steps from `budget`.
    pub(crate) fn define(&mut self, item: &ProgramItem, budget: &mut u64) -> Result<(), End> {
        for statement in &item.statements {
            let result = self.run_statement(statement, Author::User, *budget);
            *budget = budget.saturating_sub(self.clock);
            result?;
        }
        Ok(())
    }

    /// The term that runs some statements, and gives the value of the last if that is an expression.
    pub(crate) fn term_of(&mut self, statements: &[Statement]) -> Term {
        let mut converter = Converter::new(self, Author::User);
        match statements.split_last() {
            Some((Statement::Evaluate(last) | Statement::Bind(_, last), before)) => {
                converter.scope(before, &mut |it| it.term(last))
            }
            _ => converter.scope(statements, &mut |_| Term::UNIT),
        }
    }

    fn run_statement(
        &mut self,
        statement: &Statement,
        author: Author,
        budget: u64,
    ) -> Result<(), End> {
        let variables = statement.variables();
        let results =
            Vec::from_iter(variables.iter().map(|&it| Term::new(Form::Variable(it), Vec::new())));
        let term = Converter::new(self, author).scope(std::slice::from_ref(statement), &mut |_| {
            Term::new(Form::Block(Kind::TUPLE), results.clone())
        });
        let values = self.run_unseen(term, author, budget)?;
        for (variable, value) in variables.into_iter().zip(self.fields_of(values)) {
            self.globals.values.insert(variable.id, value);
            for (name, term) in self.globals.paths.get(&variable.id).cloned().unwrap_or_default() {
                self.known(&term).into_iter().for_each(|it| self.give_name(it, name.clone()));
            }
        }
        Ok(())
    }

    fn run_unseen(&mut self, term: Term, author: Author, budget: u64) -> Result<Value, End> {
        let was_checked = self.is_checked;
        self.is_checked &= author == Author::User;
        let end = self.evaluate(term, budget);
        self.is_checked = was_checked;
        if let End::Value(value) = end { Ok(value) } else { Err(end) }
    }

    /// A value that has an identity, or no literal, is shown by the first name that it gets.
    fn give_name(&mut self, value: Value, name: Rc<str>) {
        let is_named = match self.heap.view(value.0) {
            View::Function => true,
            View::Block(shape, _) if shape.form == Shaped::ExtensionConstructor => true,
            _ => self.is_cell(value) || self.is_opaque(value),
        };
        if is_named {
            self.globals.names.entry(value).or_insert(name);
        }
    }

    /// Shows a function by this name from now on.
    pub(crate) fn name_function(&mut self, variable: Variable) -> Option<Value> {
        let function = self
            .known(&core::Term::Variable(variable))
            .filter(|&it| self.callable(it).is_some())?;
        self.globals
            .names
            .insert(function, self.name_of(variable).unwrap_or_else(|| variable.name.into()));
        Some(function)
    }

    /// The value of a top-level variable, or of a member of one.
    pub(super) fn known(&self, term: &core::Term) -> Option<Value> {
        match term {
            core::Term::Variable(variable) => self.globals.values.get(&variable.id).copied(),
            core::Term::Member(module, member, _) => self.member_of(self.known(module)?, *member),
            _ => None,
        }
    }

    fn name_of(&self, variable: Variable) -> Option<Rc<str>> {
        let paths = self.globals.paths.get(&variable.id)?;
        paths.iter().find(|it| matches!(it.1, core::Term::Variable(_))).map(|it| it.0.clone())
    }

    /// A top-level variable that a later one hides has no name, so its value stands in its place.
    pub(super) fn variable(&self, variable: Variable) -> Term {
        match self.globals.values.get(&variable.id) {
            Some(&value) => self.named(self.name_of(variable), value),
            None => Term::new(Form::Variable(variable), Vec::new()),
        }
    }

    fn named(&self, name: Option<Rc<str>>, value: Value) -> Term {
        match name.filter(|it| self.globals.names.get(&value) != Some(it)) {
            Some(name) => Term::new(Form::Named(name, value), Vec::new()),
            None => Term::Value(value),
        }
    }

    pub(super) fn without_value(&self, variable: Variable) -> End {
        End::Unsupported(
            format!("`{}` has no value, since its definition cannot be run", variable.name).into(),
        )
    }

    /// `None` if it has no code that the stepper can run.
    pub(super) fn library_value(&mut self, name: LibraryName, author: Author) -> Option<Term> {
        if author == Author::Library {
            return self.globals.library.get(&name).copied().map(Term::Value);
        }
        if let Some(term) = self.globals.library_terms.get(&name) {
            return Some(term.clone());
        }
        self.load_library(name);
        let (code, ty) =
            (*self.globals.library.get(&name)?, self.globals.library_types.get(&name).cloned());
        let value = match ty.unwrap_or(Type::Any) {
            ty if self.callable(code).is_some() => self.new_function(Callable::Library(code, ty)),
            Type::Abstract if code.as_int().is_some() => self.heap.block(BOXED, &[code]),
            _ => code,
        };
        let mut text = name.to_string();
        if text.split('.').next().is_some_and(|it| {
            self.globals.paths.values().flatten().any(|path| path.0.split('.').next() == Some(it))
        }) {
            text.insert_str(0, "Stdlib.");
        }
        let text: Rc<str> = text.into();
        self.globals.taken_names.insert(text.clone());
        self.give_name(value, text.clone());
        let term = self.named(Some(text), value);
        self.globals.library_terms.insert(name, term.clone());
        Some(term)
    }

    /// What fails is left without a value.
    fn load_library(&mut self, name: LibraryName) {
        let mut tasks = Vec::new();
        Library::require(&mut self.library, name, &mut tasks);
        for task in tasks {
            match task {
                Task::Program(statement) | Task::Library(_, statement) => {
                    _ = self.run_statement(&statement, Author::Library, LIBRARY_STEPS)
                }
                Task::Export(name, term) => {
                    let term = Converter::new(self, Author::Library).term(&term);
                    let value = self.run_unseen(term, Author::Library, LIBRARY_STEPS);
                    self.globals.library.extend(value.map(|it| (name, it)));
                }
            }
        }
    }

    /// A block whose fields are still to be set.
    pub(super) fn cyclic_block(&mut self, kind: Kind, count: usize) -> Value {
        let block = self.heap.filled(kind, count, Value::UNIT);
        self.globals.shared.insert(block);
        block
    }

    /// Shows these blocks by names, even if they are still to be made.
    pub(crate) fn show_as_shared(&mut self, blocks: &[Value]) {
        self.globals.shared.extend(blocks);
    }

    /// Whether it is shown in the store: it can change, or it matters that it is shared.
    pub(super) fn is_cell(&self, value: Value) -> bool {
        let Some(header) = self.heap.words.header(value) else { return false };
        match (header.kind(), self.catalogue.variant_of_kind(header.kind())) {
            (kind, _) if kind.is_function() => false,
            (Kind::REFERENCE, _) => true,
            (Kind::ARRAY, _) => header.count() > 0,
            (_, Some(variant)) if self.catalogue.variant(variant).is_mutable => true,
            (kind, _) => {
                kind.tag() == crate::value::tag::LAZY
                    || self.origins.contains_key(&value)
                    || self.globals.shared.contains(&value)
            }
        }
    }

    pub(crate) fn snapshot(&self) -> Snapshot {
        Snapshot {
            words: self.heap.words.clone(),
            callables: self.callables.len(),
            origins: self.origins.clone(),
            shared: self.globals.shared.clone(),
        }
    }

    /// Undoes every evaluation since the snapshot. No term may have been converted since.
    pub(crate) fn restore(&mut self, snapshot: &Snapshot) {
        self.heap.words.clone_from(&snapshot.words);
        self.heap.remembered.clear();
        self.callables.truncate(snapshot.callables);
        self.origins.clone_from(&snapshot.origins);
        self.globals.shared.clone_from(&snapshot.shared);
        self.unifier = Unifier::default();
        self.holes.clear();
        self.identical.clear();
        self.take_output();
    }
}
