//! Elaboration for a run that is shown step by step. See [`Written`](crate::program::Written).

mod data_types;
mod visible;

use hindsight_syntax::TextRange;
use rustc_hash::FxHashMap;

use self::data_types::DataTypes;
use super::pattern::Bound;
use super::{Elaborate, Elaborator, ProgramItem};
use crate::base::{FileId, Slot};
use crate::driver::cache::TrackedScope;
use crate::driver::{Document, Project};
use crate::hir::{self, Expr, ExprId, Item, LongName, NameId, PatternId};
use crate::program::{
    Construct, DataType, LibraryName, MemberKind, Pattern, Span, Statement, Term, Type, Variable,
    VariantId,
};
use crate::types::{Constructor, Field, Scope};

/// A program whose terms are [as they are written](crate::program::Written).
pub struct WrittenProgram {
    /// Those of the modules that the file uses come first.
    pub items: Vec<ProgramItem>,
    pub types: Vec<DataType>,
    /// The type of each library value that it names.
    pub library_types: FxHashMap<LibraryName, Type>,
    /// What inference made of each top-level value.
    pub inferred_types: FxHashMap<Variable, Type>,
    /// The names that are in scope at its end, such as `rev` and `Stack.push`, shortest first.
    pub names: Vec<(String, Term)>,
}

/// Why a selection cannot be evaluated.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Unselectable {
    NoExpression,
    /// It is the definition of the function with this name.
    Function(&'static str),
    /// It uses this variable, which is bound around it.
    Local(&'static str),
    InFunctor,
}

/// What an [`Elaborator`] gathers for a [`WrittenProgram`].
#[derive(Default)]
pub(super) struct Gathered {
    types: DataTypes,
    inferred_types: FxHashMap<Variable, Type>,
}

impl WrittenProgram {
    /// The program of `file`, which has to have been [checked as one](Project::check_program). The
    /// rest is left out once `is_interrupted` says so.
    pub fn of(
        project: &Project,
        file: FileId,
        is_interrupted: Box<dyn Fn() -> bool>,
    ) -> Option<Self> {
        let document = project.any_document(file)?;
        let mut elaborator = Elaborator::as_written(document, is_interrupted);
        elaborator.items_of(project, document);
        Some(elaborator.finish(project, document, &TrackedScope::at_end(&document.definitions)))
    }

    /// The program up to the expression that is selected, which becomes its last item. A cursor
    /// selects the whole value of the definition that it is in.
    pub fn up_to(
        project: &Project,
        file: FileId,
        selection: TextRange,
    ) -> Result<Self, Unselectable> {
        let document = project.any_document(file).ok_or(Unselectable::NoExpression)?;
        let definitions = &document.definitions;
        let is_selected = |slot: &Slot| {
            definitions.get(*slot).is_some_and(|it| document.range_of(it).contains_range(selection))
        };
        let at = definitions.in_order().iter().rposition(is_selected);
        let (before, rest) = definitions.in_order().split_at(at.ok_or(Unselectable::NoExpression)?);
        let mut elaborator = Elaborator::as_written(document, Box::new(|| false));
        elaborator.modules_used_by(project, document);
        before.iter().for_each(|&slot| elaborator.definition(project, document, slot));
        if elaborator.depth > 0 {
            return Err(Unselectable::InFunctor);
        }
        let term =
            elaborator.in_definition(project, document, rest[0], |it| it.selected(selection));
        let (term, definition) =
            term.zip(definitions.get(rest[0])).ok_or(Unselectable::NoExpression)?;
        let mut program =
            elaborator.finish(project, document, &TrackedScope::before(definitions, definition));
        program.items.push(ProgramItem {
            span: Span { file, range: selection },
            has_error: super::separately::has_error(definition),
            statements: vec![Statement::Evaluate(term?)],
            values: Vec::new(),
        });
        Ok(program)
    }
}

impl Elaborator {
    fn as_written(document: &Document, is_interrupted: Box<dyn Fn() -> bool>) -> Self {
        let types = DataTypes::new(document.definitions.context.library);
        let folder = document.name.rfind('/').map_or("", |at| &document.name[..=at]);
        Self {
            items: Some(super::Items::new(is_interrupted)),
            written: Some(Gathered { types, ..Gathered::default() }),
            path: vec![crate::driver::module_of(&document.name)],
            ..Self::in_folder(folder)
        }
    }

    fn finish(
        mut self,
        project: &Project,
        document: &Document,
        scope: &dyn Scope,
    ) -> WrittenProgram {
        let names = self.visible_names(project, document, scope);
        let Gathered { types, inferred_types } = self.written.take().unwrap_or_default();
        let (types, library_types) = types.finish(scope);
        let items = self.items.map(|it| it.finished).unwrap_or_default();
        WrittenProgram { items, types, library_types, inferred_types, names }
    }
}

impl Elaborate<'_> {
    fn selected(&mut self, selection: TextRange) -> Result<Term, Unselectable> {
        let selection = selection - self.start;
        let id = if selection.is_empty() {
            self.value_at(selection)?
        } else {
            let around = self.map.exprs.iter().filter(|it| it.1.outer.contains_range(selection));
            let smallest = around.min_by_key(|it| it.1.outer.len());
            smallest.map_or_else(|| self.value_at(selection), |it| Ok(it.0))?
        };
        let range = self.map.exprs[id].outer;
        let inside = self.map.exprs.iter().filter(|it| range.contains_range(it.1.bare));
        let mut binders = inside.filter_map(|it| self.facts.binder_of(self.body, it.0));
        if let Some(outer) = binders.find(|&it| !range.contains_range(self.map.range(it))) {
            return Err(Unselectable::Local(self.body[outer].as_str()));
        }
        Ok(self.scoped(|this| this.expr(id)))
    }

    /// The expression that the item is, or the value of its clause at `place`.
    fn value_at(&self, place: TextRange) -> Result<ExprId, Unselectable> {
        let clause = match &self.body.item {
            Item::Expr(expr) => return Ok(*expr),
            Item::Let(bindings) => {
                let starts_before =
                    |it: &&hir::Clause| self.map.range(it.pattern).start() <= place.start();
                bindings.clauses.iter().rfind(starts_before).or(bindings.clauses.first())
            }
            _ => None,
        };
        let clause = clause.ok_or(Unselectable::NoExpression)?;
        match self.body.simple_name(clause.pattern) {
            Some(name) if self.is_function(clause.value) => {
                Err(Unselectable::Function(self.body[name].as_str()))
            }
            _ => Ok(clause.value),
        }
    }

    pub(super) fn is_function(&self, id: ExprId) -> bool {
        match self.body[id] {
            Expr::Fun { .. } | Expr::LabelledFun { .. } | Expr::Function(_) => true,
            Expr::Annotated { inner, .. } | Expr::Abstract { body: inner, .. } => {
                self.is_function(inner)
            }
            _ => false,
        }
    }

    pub(super) fn is_as_written(&self) -> bool {
        self.program.written.is_some()
    }

    fn data_types(&mut self) -> Option<&mut DataTypes> {
        Some(&mut self.program.written.as_mut()?.types)
    }

    /// Keeps the type of the top-level variable that `name` binds.
    pub(super) fn note_inferred_type(&mut self, variable: Variable, name: NameId) {
        if let Some(written) = &mut self.program.written
            && variable.is_global
            && let Some(&ty) = self.facts.names.get(name)
        {
            written.inferred_types.insert(variable, written.types.convert(&self.table.to_type(ty)));
        }
    }

    pub(super) fn note_library_value(&mut self, term: &Term) {
        let library = self.scope.library();
        match (term, self.data_types()) {
            (Term::Library(name, _), Some(types)) => types.add_library_value(*name, library),
            (Term::Apply { function, .. }, Some(_)) => self.note_library_value(function),
            _ => {}
        }
    }

    /// `None` for an expression whose core term shows it well enough.
    pub(super) fn written_expr(&mut self, id: ExprId) -> Option<Term> {
        let (construct, parts) = match self.body[id] {
            Expr::Infix { operator, left, right } => {
                let construct = match self.standard_name(operator)? {
                    "&&" | "&" => Construct::And,
                    "||" | "or" => Construct::Or,
                    "|>" if !self.calls.contains_key(&operator) => Construct::Pipe,
                    _ => return None,
                };
                (construct, vec![left, right])
            }
            Expr::If { condition, then, otherwise: None } => {
                (Construct::IfThen, vec![condition, then])
            }
            Expr::Assert(condition) => (Construct::Assert(self.position(id)), vec![condition]),
            Expr::Annotated { inner, ty } if !self.is_function(inner) => {
                (Construct::Annotated(self.annotation(ty)?), vec![inner])
            }
            Expr::Construct { constructor, argument } => {
                return self.written_constructor(id, constructor, argument);
            }
            Expr::Cons { operator, head, tail } => {
                let constructor = self.declared_constructor(LongName::short(operator))?;
                (Construct::Data(self.variant_id(&constructor)?), vec![head, tail])
            }
            Expr::List(ref elements) => (Construct::List, elements.to_vec()),
            Expr::Record { base, ref fields } => self.written_record(base, fields)?,
            Expr::Field { record, field, new_value } => {
                let (ty, index) = self.field_id(field)?;
                match new_value {
                    Some(value) => (Construct::SetField(ty, index), vec![record, value]),
                    None => (Construct::Field(ty, index), vec![record]),
                }
            }
            _ => return None,
        };
        let parts = self.exprs(&parts);
        Some(Term::written(construct, parts, self.span(id)))
    }

    fn written_constructor(
        &mut self,
        id: ExprId,
        name: LongName,
        argument: Option<ExprId>,
    ) -> Option<Term> {
        let constructor = self.declared_constructor(name)?;
        let mut parts = match argument.map(|it| &self.body[it]) {
            Some(Expr::Tuple(components)) if constructor.arity() > 1 => self.exprs(components),
            _ => self.exprs(argument.as_slice()),
        };
        if let Some(variant) = self.variant_id(&constructor) {
            return Some(Term::written(Construct::Data(variant), parts, self.span(id)));
        }
        let origin = constructor.with(|it| it.origin);
        parts.insert(
            0,
            self.term_of(
                &self.access_declared_at(MemberKind::Constructor, name, origin),
                name.last,
            ),
        );
        let arguments = constructor.with(|it| it.arguments.clone())?;
        let types = self.data_types()?;
        let construct =
            Construct::Exception(arguments.iter().map(|it| types.convert(it)).collect());
        Some(Term::written(construct, parts, self.span(id)))
    }

    fn written_record(
        &mut self,
        base: Option<ExprId>,
        fields: &[(LongName, ExprId)],
    ) -> Option<(Construct, Vec<ExprId>)> {
        let ((ty, _), (_, given)) =
            (self.field_id(fields.first()?.0)?, self.record_layout(fields)?);
        let Some(base) = base else {
            return Some((Construct::Data(ty), given.into_iter().collect::<Option<_>>()?));
        };
        let changed = (0..given.len()).filter(|&at| given[at].is_some()).collect();
        Some((
            Construct::With(ty, changed),
            [base].into_iter().chain(given.into_iter().flatten()).collect(),
        ))
    }

    /// `None` for a pattern whose core pattern shows it well enough.
    pub(super) fn written_pattern(&mut self, id: PatternId, bound: &mut Bound) -> Option<Pattern> {
        Some(match self.body[id] {
            hir::Pattern::Annotated { inner, ty } => {
                let annotated = Construct::Annotated(self.annotation(ty)?);
                match self.part(inner, bound) {
                    Pattern::Bind(variable, inner) => {
                        Pattern::Bind(variable, Box::new(Pattern::Written(annotated, vec![*inner])))
                    }
                    inner => Pattern::Written(annotated, vec![inner]),
                }
            }
            hir::Pattern::Construct { constructor, argument } => {
                let constructor = self.declared_constructor(constructor)?;
                let variant = self.variant_id(&constructor)?;
                let parts = match argument.map(|it| &self.body[it]) {
                    Some(hir::Pattern::Tuple(components)) if constructor.arity() > 1 => {
                        self.parts(components, bound)
                    }
                    _ => self.parts(argument.as_slice(), bound),
                };
                Pattern::Written(Construct::Data(variant), parts)
            }
            hir::Pattern::Record(ref fields) => {
                let ((ty, _), (_, given)) =
                    (self.field_id(fields.first()?.0)?, self.record_layout(fields)?);
                let parts =
                    given.into_iter().map(|it| it.map_or(Pattern::Any, |it| self.part(it, bound)));
                Pattern::Written(Construct::Data(ty), parts.collect())
            }
            _ => return None,
        })
    }

    fn annotation(&mut self, id: hir::TypeExprId) -> Option<Type> {
        let ty = data_types::as_annotated(id, self.body, self.facts, self.table);
        Some(self.data_types()?.convert(&ty))
    }

    /// `None` for an exception.
    fn variant_id(&mut self, Constructor { owner, index }: &Constructor) -> Option<VariantId> {
        Some(VariantId { ty: self.data_types()?.index_of(owner)?, index: *index })
    }

    fn field_id(&mut self, name: LongName) -> Option<(VariantId, usize)> {
        let Field { owner, index } = self.field_of(name)?;
        Some((VariantId { ty: self.data_types()?.index_of(&owner)?, index: 0 }, index))
    }
}
