//! Elaboration: from checked files to the core language of [`program`](crate::program).
//!
//! Each definition is inferred again, for what only typing knows: which constructor a name is, and
//! which argument meets which label. Code that has an error becomes a term that fails when it is
//! reached.

mod application;
mod data;
mod enclosing;
mod environment;
mod expression;
mod function;
mod item;
mod module;
mod names;
mod object;
mod pattern;
mod recursive_module;
mod separately;
mod toplevel;
mod written;

use std::mem::{replace, take};
use std::rc::Rc;

use hindsight_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use self::enclosing::Enclosing;
use self::environment::{Access, Environment};
use self::module::OpenStructure;
use self::separately::Items;
pub use self::separately::ProgramItem;
pub use self::toplevel::{Answer, Phrase};
use self::written::Gathered;
pub use self::written::{Unselectable, WrittenProgram};
use crate::base::{FileId, Name, Slot};
use crate::driver::{Document, Project, module_of};
use crate::hir::{Body, ExprId, NodeId, SourceMap};
use crate::infer::{Call, Facts, InferenceTable};
use crate::program::{
    Failure, LibraryName, Member, MemberKind, Position, Reason, Span, Statement, Term, Variable,
};
use crate::query::Analysis;
use crate::types::{Scope, Weak};

/// Elaborates the files of one program, and remembers where each has put its values.
#[derive(Default)]
pub struct Elaborator {
    /// Whether the files are the library's own code. Each name that a definition does not bind
    /// itself is then a [`Term::Library`].
    is_library: bool,
    /// What to leave out at the start of a file's name, where a program can see that name.
    folder: String,
    variable_count: u32,
    files: FxHashMap<FileId, Access>,
    line_starts: FxHashMap<FileId, Vec<usize>>,
    /// In a toplevel, where the current phrase starts, and that place as the user knows it.
    phrase_start: Option<(Span, Name, u32)>,
    /// The number that each `'_weak` has had in a toplevel's answers.
    weak_numbers: FxHashMap<Weak, usize>,
    environment: Environment,
    /// Those of the innermost scope, or of the top level.
    statements: Vec<Statement>,
    /// How many scopes are open. At 0, variables are global.
    depth: usize,
    open_structures: Vec<OpenStructure>,
    /// The modules around the current item, which are part of an exception's name.
    path: Vec<String>,
    /// If the statements are wanted item by item, those that have been set apart.
    items: Option<Items>,
    /// If the terms are wanted as they are written, what else that takes.
    written: Option<Gathered>,
}

/// One definition of the library's code.
pub struct LibraryItem {
    pub statements: Vec<Statement>,
    pub members: Vec<(Member, Term)>,
}

impl Elaborator {
    /// `__FILE__` and `Assert_failure` give the names of files without `folder` at their start.
    pub fn in_folder(folder: &str) -> Self {
        Self { folder: folder.into(), ..Self::default() }
    }

    /// Its variables differ from those of any other elaborator.
    pub fn for_library() -> Self {
        Self { is_library: true, variable_count: 1 << 31, ..Self::default() }
    }

    /// The statements that run `file`, after those of the modules that it uses and that have not
    /// been elaborated yet. See [`Project::check_program`].
    pub fn program(&mut self, project: &Project, file: FileId) -> Vec<Statement> {
        self.module_file(project, file);
        take(&mut self.statements)
    }

    /// The top-level definition of `member` in a file of the library's code.
    pub fn library_item(
        &mut self,
        project: &Project,
        file: FileId,
        member: Member,
    ) -> Option<LibraryItem> {
        let document = project.any_document(file)?;
        let binding = document.binding().module()?.signature()?.find(names::key(member))?.clone();
        let module = module_of(&document.name);
        let is_inside_stdlib = !matches!(&*module, "Stdlib" | "Unix" | "OUnit2");
        self.path = is_inside_stdlib.then(|| "Stdlib".into()).into_iter().chain([module]).collect();
        let mark = self.environment.mark();
        for &slot in document.definitions.item_ending_with(binding.origin?.definition.slot) {
            self.definition(project, document, slot);
        }
        let members = self.environment.leave(mark);
        let (library, span) = (document.definitions.context.library, Span::NOWHERE);
        let term = |(member, access): (Member, Access)| (member, access.term(library, span));
        let members = members.into_iter().map(term).collect();
        Some(LibraryItem { statements: take(&mut self.statements), members })
    }

    /// Elaborates the module whose implementation or interface is `file`, unless that is done.
    fn module_file(&mut self, project: &Project, file: FileId) {
        if self.files.contains_key(&file) || file.is_library() {
            return;
        }
        let Some(document) = project.implementation(file).and_then(|it| project.any_document(it))
        else {
            return;
        };
        // The checker reports a cycle between files. This only keeps the walk from following it.
        self.files.insert(file, Access::unavailable("this module depends on itself"));
        if document.id() != file {
            self.module_file(project, document.id());
            self.files.extend(self.files.get(&document.id()).cloned().map(|it| (file, it)));
            return;
        }
        let outer = (take(&mut self.environment), take(&mut self.path));
        let mark = self.environment.mark();
        self.path.push(module_of(&document.name));
        self.items_of(project, document);
        self.files.insert(file, Access::structure(self.environment.leave(mark)));
        (self.environment, self.path) = outer;
    }

    /// Elaborates a file's definitions in the current environment, after the modules that they use.
    fn items_of(&mut self, project: &Project, document: &Document) {
        self.modules_used_by(project, document);
        for &slot in document.definitions.in_order() {
            self.definition(project, document, slot);
        }
    }

    fn modules_used_by(&mut self, project: &Project, document: &Document) {
        for file in document.definitions.imported_modules() {
            self.module_file(project, file);
        }
    }

    fn new_variable(&mut self, name: &'static str) -> Variable {
        self.variable_count += 1;
        Variable { id: self.variable_count, name, is_global: self.depth == 0 }
    }

    fn definition(&mut self, project: &Project, document: &Document, slot: Slot) {
        match self.items {
            Some(_) => self.separate_definition(project, document, slot),
            None => self.in_definition(project, document, slot, |this| this.item(&this.body.item)),
        };
    }

    fn in_definition<T>(
        &mut self,
        project: &Project,
        document: &Document,
        slot: Slot,
        inside: impl FnOnce(&mut Elaborate) -> T,
    ) -> Option<T> {
        let Analysis { start, body, map, scope, inference, .. } =
            &mut Analysis::of(document, slot)?;
        Some(inside(&mut Elaborate {
            enclosing: Enclosing::within_modules(&self.path),
            program: self,
            project,
            document,
            start: *start,
            body,
            map,
            scope,
            calls: inference.facts.calls.iter().map(|(call, plan)| (*call, plan)).collect(),
            erased: inference.facts.erased.iter().copied().collect(),
            facts: &inference.facts,
            table: &mut inference.table,
            this: None,
        }))
    }
}

/// The elaboration of one definition.
struct Elaborate<'a> {
    program: &'a mut Elaborator,
    project: &'a Project,
    document: &'a Document,
    start: TextSize,
    body: &'a Body,
    map: &'a SourceMap,
    scope: &'a dyn Scope,
    facts: &'a Facts,
    table: &'a mut InferenceTable,
    calls: FxHashMap<ExprId, &'a Call>,
    erased: FxHashMap<ExprId, usize>,
    /// In a method, its object.
    this: Option<Variable>,
    enclosing: Enclosing,
}

impl Elaborate<'_> {
    /// Runs `inside` in a new scope. The statements that it emits come before its term.
    fn scoped(&mut self, inside: impl FnOnce(&mut Self) -> Term) -> Term {
        let (statements, result) = self.with_statements(inside);
        result.after(statements)
    }

    fn with_statements<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> (Vec<Statement>, T) {
        let (mark, outer) = (self.program.environment.mark(), take(&mut self.program.statements));
        self.program.depth += 1;
        let result = inside(self);
        self.program.depth -= 1;
        self.program.environment.leave(mark);
        (replace(&mut self.program.statements, outer), result)
    }

    fn emit(&mut self, statement: Statement) {
        self.program.statements.push(statement);
    }

    fn new_variable(&mut self, name: &'static str) -> Variable {
        self.program.new_variable(name)
    }

    /// Emits a statement that evaluates `value`, and returns the variable that then holds it.
    fn hold(&mut self, value: Term) -> Variable {
        let variable = self.new_variable("");
        self.emit(Statement::Bind(variable, value));
        variable
    }

    fn span(&self, node: impl Into<NodeId>) -> Span {
        self.span_of(self.map.range(node))
    }

    fn span_of(&self, range: TextRange) -> Span {
        Span { file: self.document.id(), range: range + self.start }
    }

    /// OCaml counts the parentheses around a node as part of it.
    fn position(&mut self, node: impl Into<NodeId>) -> Position {
        let node = node.into();
        let outer = match node {
            NodeId::Expr(id) => self.map.exprs[id].outer,
            NodeId::Pattern(id) => self.map.patterns[id].outer,
            _ => self.map.range(node),
        };
        Position { span: self.span(node), ..self.position_of(self.span_of(outer)) }
    }

    fn position_of(&mut self, span: Span) -> Position {
        let Document { name, source, .. } = self.document;
        let starts = self.program.line_starts.entry(span.file).or_insert_with(|| {
            [0].into_iter().chain(source.text().match_indices('\n').map(|it| it.0 + 1)).collect()
        });
        let line_of =
            |span: Span| starts.partition_point(|&it| it <= span.range.start().into()) as u32;
        let column = u32::from(span.range.start()) - starts[line_of(span) as usize - 1] as u32;
        let (file_name, line) = match self.program.phrase_start {
            Some((start, name, first_line)) if start.file == span.file => {
                (name, first_line + line_of(span).saturating_sub(line_of(start)))
            }
            _ => {
                (Name::new(name.strip_prefix(&self.program.folder).unwrap_or(name)), line_of(span))
            }
        };
        Position { span, file_name: file_name.as_str(), line, column }
    }

    fn fail(&mut self, node: impl Into<NodeId>, reason: Reason) -> Term {
        Term::Fail(Box::new(Failure { reason, position: self.position(node) }))
    }

    fn unrunnable(&mut self, node: impl Into<NodeId>, why: impl Into<Rc<str>>) -> Term {
        self.fail(node, Reason::Unrunnable(why.into()))
    }

    fn broken(&mut self, node: impl Into<NodeId>) -> Term {
        self.unrunnable(node, "this code has an error")
    }

    fn needs_preprocessor(&mut self, node: impl Into<NodeId>) -> Term {
        self.unrunnable(node, "this needs a preprocessor, which Hindsight does not run")
    }
}

/// A call of a function in the library's code, which may be one that programs cannot name.
fn call_library(
    module: &'static str,
    name: &'static str,
    arguments: Vec<Term>,
    span: Span,
) -> Term {
    let name = LibraryName { module, member: Member { kind: MemberKind::Value, name } };
    Term::Library(name, Some(span)).apply(arguments, span)
}
