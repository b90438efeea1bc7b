//! The rules for expressions, save those that have a file of their own.

use hindsight_syntax::literal::IntKind;
use smallvec::SmallVec;

use crate::base::{Namespace, System};
use crate::hir::{
    Expr, ExprId, Indexed, Item, Literal, LongName, NameId, NodeId, PatternId, TypeExprId,
};
use crate::infer::env::Found;
use crate::infer::{
    Expectation, Infer, InferenceTable, Instance, ProblemKind, Resolution, Rule, TypeId, TypeKind,
    Unsupported,
};
use crate::types::{Builtin, Entity, Head, Representation, Type};

impl Infer<'_> {
    pub(in crate::infer) fn expr(&mut self, id: ExprId, expectation: Expectation) -> TypeId {
        self.observe_place(id, expectation, |this, expectation| {
            this.judgement(id, |this| {
                let ty = this.rule_for(id, expectation);
                if this.task.system == System::Stlc { this.name_subterm(id, ty) } else { ty }
            })
        })
    }

    /// Concludes `Γ ⊢ id : τ`, where `rule` gives τ.
    pub(super) fn judgement(
        &mut self,
        id: ExprId,
        rule: impl FnOnce(&mut Self) -> TypeId,
    ) -> TypeId {
        let ty = self.observe_expr(id, rule);
        self.facts.exprs.insert(id, ty);
        ty
    }

    /// The simply typed λ-calculus is taught with a variable for each subterm. An application has
    /// its own already, and a function passes on its arrow.
    fn name_subterm(&mut self, id: ExprId, ty: TypeId) -> TypeId {
        if matches!(self.body[id], Expr::Apply { .. }) || self.table.is_error(ty) {
            return ty;
        }
        let name = self.table.fresh();
        self.constrain(name, ty, id, Rule::Naming);
        if matches!(self.body[id], Expr::Fun { .. }) { ty } else { name }
    }

    pub(super) fn rule_for(&mut self, id: ExprId, expectation: Expectation) -> TypeId {
        let body = self.body;
        match &body[id] {
            Expr::Broken(parts) => self.infer_each(parts, InferenceTable::ERROR),
            Expr::Recovered { main, skipped } => {
                let ty = self.expr(*main, expectation);
                self.infer_each(skipped, ty)
            }
            Expr::Hole => {
                self.report(id, ProblemKind::Hole(Type::Error));
                self.table.fresh()
            }
            Expr::Literal(Literal::String(text)) if self.wants_format(expectation) => {
                self.format(id, text)
            }
            Expr::Literal(literal) => self.literal(id, literal),
            Expr::Variable(name) => self.variable(id, *name),
            Expr::Construct { constructor, argument } => {
                self.construct(id, *constructor, *argument, expectation)
            }
            Expr::Cons { operator, head, tail } => self.cons(*operator, *head, *tail, expectation),
            Expr::Tuple(components) => self.tuple(components, expectation),
            Expr::List(elements) => self.list(elements, expectation),
            Expr::Array(elements) => {
                let element = self.builtin_argument(expectation, Builtin::Array);
                let element = self.elements(elements, element);
                self.builtin(Builtin::Array, &[element])
            }
            Expr::Record { base, fields } => self.record(id, *base, fields, expectation),
            Expr::Field { record, field, new_value } => self.field(*record, *field, *new_value),
            Expr::Index { kind, collection, index, new_value } => {
                self.index(*kind, *collection, *index, *new_value)
            }
            Expr::Apply { function, arguments } => self.application(id, *function, arguments),
            Expr::Infix { operator, left, right } => self.infix(id, *operator, *left, *right),
            Expr::Sequence { statements, last } => {
                self.infer_each(statements, InferenceTable::ERROR);
                self.expr(*last, expectation)
            }
            Expr::Let { bindings, body } => self.let_in(bindings, *body, expectation),
            Expr::LetItem { item, body } => self.let_item(item, *body, expectation),
            Expr::Fun { parameters, body } => self.fun(parameters, *body, expectation),
            Expr::Function(cases) => {
                let (parameter, result) = self.split_arrow(expectation);
                let parameter = self.expected_or_fresh(parameter);
                let result = self.cases(cases, parameter, result);
                self.table.arrow(parameter, result)
            }
            Expr::Match { scrutinee, cases } => self.match_with(id, *scrutinee, cases, expectation),
            Expr::Try { body, cases } => self.try_with(*body, cases, expectation),
            Expr::If { condition, then, otherwise } => {
                self.conditional(*condition, *then, *otherwise, expectation)
            }
            Expr::While { condition, body } => {
                self.condition(*condition);
                self.expr(*body, None);
                self.builtin(Builtin::Unit, &[])
            }
            Expr::For { counter, first, last, body } => {
                self.for_loop(*counter, [*first, *last], *body)
            }
            Expr::Assert(condition) => self.assertion(*condition),
            Expr::Lazy(inner) => {
                let expectation = self.builtin_argument(expectation, Builtin::Lazy);
                let inner = self.expr(*inner, expectation);
                self.builtin(Builtin::Lazy, &[inner])
            }
            Expr::Annotated { inner, ty } => {
                let annotated = self.annotation(*ty);
                self.check(*inner, annotated);
                annotated
            }
            Expr::Coerced { inner, ty } => self.coercion(*inner, *ty),
        }
    }

    /// Infers expressions whose types matter to nothing, and returns `result`.
    pub(super) fn infer_each(&mut self, exprs: &[ExprId], result: TypeId) -> TypeId {
        for &expr in exprs {
            self.expr(expr, None);
        }
        result
    }

    pub(super) fn builtin(&mut self, which: Builtin, arguments: &[TypeId]) -> TypeId {
        self.library()
            .builtin(which)
            .map_or(InferenceTable::ERROR, |constructor| self.table.named(&constructor, arguments))
    }

    /// The `t` of a hint `t array` or the like.
    fn builtin_argument(&mut self, expectation: Expectation, which: Builtin) -> Expectation {
        let library = self.library();
        match self.table.head_and_arguments(expectation?)? {
            (Head::Named(head), arguments) if head.path() == library.builtin(which)?.path() => {
                arguments.first().copied()
            }
            _ => None,
        }
    }

    fn split_arrow(&mut self, expectation: Expectation) -> (Expectation, Expectation) {
        expectation.and_then(|expectation| self.table.as_arrow(expectation)).unzip()
    }

    /// Where a rule takes a fresh variable, any type will do. Taking the one that the variable is
    /// bound to get lets it guide the choice of constructors and fields on the way there.
    pub(super) fn expected_or_fresh(&mut self, expectation: Expectation) -> TypeId {
        self.usable_expectation(expectation).unwrap_or_else(|| self.table.fresh())
    }

    pub(super) fn usable_expectation(&self, expectation: Expectation) -> Expectation {
        expectation.filter(|&expectation| {
            self.task.system == System::Hm && !self.table.is_unknown(expectation)
        })
    }

    pub(super) fn literal(&mut self, node: impl Into<NodeId>, literal: &Literal) -> TypeId {
        if let Literal::Int(_, None) = literal {
            self.report(node, ProblemKind::IntegerOutOfRange);
        }
        let which = match literal {
            Literal::Int(IntKind::Int, _) => Builtin::Int,
            Literal::Int(IntKind::Int32, _) => Builtin::Int32,
            Literal::Int(IntKind::Int64, _) => Builtin::Int64,
            Literal::Int(IntKind::Native, _) => Builtin::Nativeint,
            Literal::Float(_) => Builtin::Float,
            Literal::Char(_) => Builtin::Char,
            Literal::String(_) => Builtin::String,
        };
        self.builtin(which, &[])
    }

    /// ```text
    /// x : ∀α. τ ∈ Γ    β fresh
    /// ────────────────────────
    ///     Γ ⊢ x : [β/α]τ
    /// ```
    fn variable(&mut self, id: ExprId, name: LongName) -> TypeId {
        let ty = match self.resolve(Namespace::Value, name) {
            Some(Found::Local(binder)) => {
                self.facts.resolutions.insert(name.last, Resolution::Local(binder));
                let scheme = self.facts.names.get(binder).copied().unwrap_or(InferenceTable::ERROR);
                if self.is_inline_record(scheme) && self.inline_record_at != Some(id) {
                    self.report(id, ProblemKind::InlineRecordEscapes);
                    return InferenceTable::ERROR;
                }
                self.table.instantiate(scheme)
            }
            Some(Found::Item(binding)) => match &binding.entity {
                Entity::Value(value) => self.instance_of(value),
                Entity::Labelled => {
                    self.unsupported(id, Unsupported::LabelledValue(name));
                    InferenceTable::ERROR
                }
                _ => InferenceTable::ERROR,
            },
            None => InferenceTable::ERROR,
        };
        self.record_use(name.last, ty);
        ty
    }

    /// Records the type that a variable or a constructor has at one of its uses.
    pub(super) fn record_use(&mut self, name: NameId, instance: TypeId) {
        self.facts.names.insert(name, instance);
        self.observe_use(name, instance);
    }

    fn is_inline_record(&self, ty: TypeId) -> bool {
        let kind = self.table.kind(self.table.representative(ty));
        matches!(kind, TypeKind::Apply(Head::Named(constructor), _) if constructor.is_inline_record())
    }

    fn tuple(&mut self, components: &[ExprId], expectation: Expectation) -> TypeId {
        let expectations: SmallVec<[TypeId; 4]> =
            match expectation.and_then(|expectation| self.table.head_and_arguments(expectation)) {
                Some((Head::Tuple, expectations)) if expectations.len() == components.len() => {
                    expectations.into()
                }
                _ => SmallVec::new(),
            };
        let infer = |(index, &component): (usize, &ExprId)| {
            self.expr(component, expectations.get(index).copied())
        };
        let types: SmallVec<[TypeId; 4]> = components.iter().enumerate().map(infer).collect();
        self.table.apply(Head::Tuple, &types)
    }

    /// The type that all the elements share: each must agree with the first.
    pub(super) fn elements(&mut self, elements: &[ExprId], expectation: Expectation) -> TypeId {
        let Some((&first, rest)) = elements.split_first() else { return self.table.fresh() };
        let ty = self.expr(first, expectation);
        for &element in rest {
            let actual = self.expr(element, self.sibling_expectation(ty, expectation));
            self.constrain(actual, ty, element, Rule::Parent);
        }
        ty
    }

    /// For an expression that must agree both with a sibling and with its context.
    pub(super) fn sibling_expectation(&self, sibling: TypeId, context: Expectation) -> Expectation {
        if self.table.is_unknown(sibling) { context } else { Some(sibling) }
    }

    fn index(
        &mut self,
        kind: Indexed,
        collection: ExprId,
        index: ExprId,
        new_value: Option<ExprId>,
    ) -> TypeId {
        let (whole, element) = match (kind, new_value) {
            (Indexed::Array, _) => {
                let element = self.table.fresh();
                (self.builtin(Builtin::Array, &[element]), element)
            }
            (Indexed::String, None) => {
                (self.builtin(Builtin::String, &[]), self.builtin(Builtin::Char, &[]))
            }
            (Indexed::String, Some(_)) => {
                (self.builtin(Builtin::Bytes, &[]), self.builtin(Builtin::Char, &[]))
            }
        };
        self.check(collection, whole);
        let int = self.builtin(Builtin::Int, &[]);
        self.check(index, int);
        let Some(new_value) = new_value else { return element };
        self.check(new_value, element);
        self.builtin(Builtin::Unit, &[])
    }

    /// ```text
    /// α fresh    Γ, x : α ⊢ e : τ
    /// ───────────────────────────
    ///     Γ ⊢ λx. e : α → τ
    /// ```
    fn fun(
        &mut self,
        parameters: &[PatternId],
        body: ExprId,
        mut expectation: Expectation,
    ) -> TypeId {
        self.scoped(|this| {
            let mut types = SmallVec::<[TypeId; 4]>::new();
            for &parameter in parameters {
                let wanted;
                (wanted, expectation) = this.split_arrow(expectation);
                types.push(this.parameter(parameter, this.usable_expectation(wanted)));
            }
            let result = this.expr(body, expectation);
            types.into_iter().rfold(result, |result, parameter| this.table.arrow(parameter, result))
        })
    }

    /// Checks a pattern, against `ty` if that is given, and brings its variables into scope.
    pub(super) fn parameter(&mut self, pattern: PatternId, ty: Option<TypeId>) -> TypeId {
        let start = self.binders.len();
        let ty = match ty {
            Some(ty) => {
                self.pattern(pattern, ty);
                ty
            }
            None => self.pattern_type(pattern),
        };
        let binders = self.binders.split_off(start);
        self.bring_into_scope(&binders);
        ty
    }

    /// ```text
    /// Γ ⊢ c : τ₁    Γ ⊢ a : τ₂    Γ ⊢ b : τ₃
    /// ──────────────────────────────────────  τ₁ ≐ bool, τ₂ ≐ τ₃
    ///     Γ ⊢ if c then a else b : τ₃
    /// ```
    fn conditional(
        &mut self,
        condition: ExprId,
        then: ExprId,
        otherwise: Option<ExprId>,
        expectation: Expectation,
    ) -> TypeId {
        self.condition(condition);
        let Some(otherwise) = otherwise else {
            let unit = self.builtin(Builtin::Unit, &[]);
            self.check(then, unit);
            return unit;
        };
        let first = self.expr(then, expectation);
        let second = self.expr(otherwise, self.sibling_expectation(first, expectation));
        self.constrain(first, second, then, Rule::Branches { otherwise });
        second
    }

    pub(super) fn condition(&mut self, condition: ExprId) {
        let bool = self.builtin(Builtin::Bool, &[]);
        self.check(condition, bool);
    }

    fn for_loop(&mut self, counter: PatternId, bounds: [ExprId; 2], body: ExprId) -> TypeId {
        for bound in bounds {
            let int = self.builtin(Builtin::Int, &[]);
            self.check(bound, int);
        }
        self.scoped(|this| {
            let int = this.builtin(Builtin::Int, &[]);
            this.parameter(counter, Some(int));
            this.expr(body, None);
        });
        self.builtin(Builtin::Unit, &[])
    }

    /// `assert false` never returns, so it has any type.
    fn assertion(&mut self, condition: ExprId) -> TypeId {
        self.condition(condition);
        match self.body[condition] {
            Expr::Construct { constructor, .. }
                if self.body[constructor.last].as_str() == "false" =>
            {
                self.table.fresh()
            }
            _ => self.builtin(Builtin::Unit, &[]),
        }
    }

    /// Types that the item declares are one level deeper than anything outside, so the solver
    /// keeps them from leaving.
    fn let_item(&mut self, item: &Item, body: ExprId, expectation: Expectation) -> TypeId {
        if !matches!(item, Item::Module { .. }) {
            return self.scoped(|this| {
                this.local_item(item);
                this.expr(body, expectation)
            });
        }
        let result = self.expected_or_fresh(expectation);
        self.at_deeper_level(|this| {
            this.scoped(|this| {
                this.local_item(item);
                this.check_by(Rule::LocalScope, body, result);
            });
        });
        result
    }

    /// With no objects or polymorphic variants, the only subtyping is of a private abbreviation.
    fn coercion(&mut self, inner: ExprId, ty: TypeExprId) -> TypeId {
        let target = self.annotation(ty);
        let mut actual = self.expr(inner, None);
        let wanted = self.table.as_named(target);
        if let Some((Head::Named(constructor), arguments)) = self.table.head_and_arguments(actual)
            && wanted.is_none_or(|wanted| wanted.path() != constructor.path())
            && let Representation::Private(hidden) = &constructor.declaration().representation
        {
            let mut instance = Instance::of(arguments);
            actual = self.table.import(hidden, &mut instance);
        }
        self.constrain(actual, target, inner, Rule::Parent);
        target
    }
}
