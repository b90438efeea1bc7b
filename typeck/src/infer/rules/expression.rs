//! The choice of a rule for each expression, and the rules for variables, literals, functions and
//! annotations.

use smallvec::SmallVec;

use crate::base::{Namespace, System};
use crate::hir::{
    Expr, ExprId, Item, Literal, LongName, ModuleExpr, NameId, NodeId, PatternId, TypeExprId,
};
use crate::infer::env::Found;
use crate::infer::{
    Expectation, Infer, InferenceTable, ProblemKind, Resolution, Rule, TypeId, TypeKind,
};
use crate::types::{Builtin, Entity, Head, Type};

impl Infer<'_> {
    /// Infers the type of an expression.
    pub(in crate::infer) fn expr(&mut self, id: ExprId, expectation: Expectation) -> TypeId {
        self.observe_place(id, expectation, |this, expectation| {
            this.judgement(id, |this| {
                let outer = this.table.local_scope();
                let mut ty = this.rule_for(id, expectation);
                if this.table.level() != outer.level {
                    ty = this.leave_local_scope(id, ty, expectation, outer);
                }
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

    /// The simply typed λ-calculus is taught with a type variable for each subterm, so this adds
    /// one. An application has one already. A function gets one too, but its parent still sees its
    /// arrow type.
    fn name_subterm(&mut self, id: ExprId, ty: TypeId) -> TypeId {
        if matches!(self.body[id], Expr::Apply { .. }) || self.table.is_error(ty) {
            return ty;
        }
        let name = self.table.fresh();
        self.constrain(name, ty, id, Rule::Naming);
        if matches!(self.body[id], Expr::Fun { .. }) { ty } else { name }
    }

    /// Applies the one rule that fits the form of the expression.
    pub(super) fn rule_for(&mut self, id: ExprId, expectation: Expectation) -> TypeId {
        let body = self.body;
        match &body[id] {
            Expr::Broken(parts) => self.infer_each(parts, InferenceTable::ERROR),
            Expr::Recovered { main, skipped } => {
                let ty = self.expr(*main, expectation);
                self.infer_each(skipped, ty)
            }
            Expr::Hole => self.hole(id),
            Expr::Literal(Literal::String(text)) if self.wants_format(expectation) => {
                self.format(id, text)
            }
            Expr::Literal(literal) => self.literal(id, literal),
            Expr::Variable(name) => self.variable(id, *name),
            Expr::Construct { constructor, argument } => {
                self.construct(id, *constructor, *argument, expectation)
            }
            Expr::Cons { operator, head, tail } => self.cons(*operator, *head, *tail, expectation),
            Expr::Tuple(components) => self.tuple(Head::Tuple, components, expectation),
            Expr::LabelledTuple { labels, components } => {
                self.labelled_tuple(labels, components, expectation)
            }
            Expr::List(elements) => self.list(id, elements, expectation),
            Expr::Array(elements) => self.array(elements, expectation),
            Expr::Record { base, fields } => self.record(id, *base, fields, expectation),
            Expr::Field { record, field, new_value } => self.field(*record, *field, *new_value),
            Expr::Index { kind, collection, index, new_value } => {
                self.index(*kind, *collection, *index, *new_value)
            }
            Expr::Apply { function, arguments } => self.application(id, *function, arguments),
            Expr::Infix { operator, left, right } => self.infix(id, *operator, *left, *right),
            Expr::Sequence { statements, last } => self.sequence(statements, *last, expectation),
            Expr::Let { bindings, body } => self.let_in(bindings, *body, expectation),
            Expr::LetItem { item, body } => self.let_item(item, *body, expectation),
            Expr::Fun { parameters, body } => self.fun(parameters, *body, expectation),
            Expr::LabelledFun { label, pattern, default, body } => {
                self.labelled_fun(*label, *pattern, *default, *body, expectation)
            }
            Expr::Labelled { value, .. } => self.expr(*value, expectation),
            Expr::Abstract { names, body } => self.abstract_types(names, *body, expectation),
            Expr::LetOperator { clauses, body } => {
                self.let_operator(id, clauses, *body, expectation)
            }
            Expr::Function(cases) => self.function(cases, expectation),
            Expr::Match { scrutinee, cases } => self.match_with(id, *scrutinee, cases, expectation),
            Expr::Try { body, cases } => self.try_with(*body, cases, expectation),
            Expr::If { condition, then, otherwise } => {
                self.conditional(*condition, *then, *otherwise, expectation)
            }
            Expr::While { condition, body } => self.while_loop(*condition, *body),
            Expr::For { counter, first, last, body, .. } => {
                self.for_loop(*counter, [*first, *last], *body)
            }
            Expr::Assert(condition) => self.assertion(*condition),
            Expr::Lazy(inner) => self.lazy(*inner, expectation),
            Expr::Annotated { inner, ty } => self.annotated(*inner, *ty),
            Expr::Coerced { inner, ty } => self.coercion(*inner, *ty),
            Expr::Tag { name, argument } => self.tag(*name, *argument, expectation),
            Expr::Pack(module) => self.pack(id, *module, expectation),
            Expr::Refutation => self.table.fresh(),
            Expr::Unchecked(unchecked) => self.unchecked(id, unchecked),
            Expr::Object { this, members } => self.object(id, *this, members),
            Expr::Extended(inner) => self.extended(id, *inner),
        }
    }

    /// Infers expressions whose types are not constrained, and returns `result`.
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

    /// ```text
    ///  α fresh
    /// ─────────
    /// Γ ⊢ _ : α
    /// ```
    ///
    /// A hole is an error, whose message gets its type once inference has finished.
    fn hole(&mut self, id: ExprId) -> TypeId {
        self.report(id, ProblemKind::Hole(Type::Error));
        self.table.fresh()
    }

    /// ```text
    /// ───────────
    /// Γ ⊢ 1 : int
    /// ```
    ///
    /// Likewise for floats, characters and strings.
    pub(super) fn literal(&mut self, node: impl Into<NodeId>, literal: &Literal) -> TypeId {
        if let Literal::Int(_, None) = literal {
            self.report(node, ProblemKind::IntegerOutOfRange);
        }
        let which = match literal {
            Literal::Int(kind, _) => Builtin::of_int(*kind),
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
            let (mut types, mut is_dependent) = (SmallVec::<[TypeId; 4]>::new(), false);
            for &parameter in parameters {
                let wanted;
                (wanted, expectation) = this.split_arrow(expectation, None);
                let wanted = this.expected_for_patterns(wanted, [parameter].into_iter());
                types.push(this.parameter(parameter, wanted));
                if this.leaves_function_unchecked(parameter) {
                    (is_dependent, expectation) = (true, Some(InferenceTable::ERROR));
                }
            }
            let result = this.expr(body, expectation);
            if is_dependent {
                return InferenceTable::ERROR;
            }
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
    /// Γ ⊢ item ⇒ Δ    Γ, Δ ⊢ e : τ
    /// ────────────────────────────
    ///    Γ ⊢ let item in e : τ
    /// ```
    ///
    /// The item is an `open`, a `module`, a `type` or the like. Its types are declared one
    /// level deeper than τ, so the solver reports any that would escape into it.
    fn let_item(&mut self, item: &Item, body: ExprId, expectation: Expectation) -> TypeId {
        let declares_types = match item {
            Item::Open(module) => !matches!(self.body[*module], ModuleExpr::Path(_)),
            _ => !matches!(item, Item::Exception(_)),
        };
        if !declares_types {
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

    /// ```text
    ///    Γ ⊢ e : τ
    /// ───────────────  τ ≐ σ
    /// Γ ⊢ (e : σ) : σ
    /// ```
    fn annotated(&mut self, inner: ExprId, ty: TypeExprId) -> TypeId {
        let annotated = self.annotation(ty);
        self.check(inner, annotated);
        annotated
    }
}
