//! The rules for `let` and `let rec`.

use crate::base::{Namespace, System};
use crate::hir::{Bindings, Clause, Expr, ExprId, NameId, Pattern, PatternId, TypeExpr};
use crate::infer::env::Found;
use crate::infer::rules::recursion::is_valid_recursive;
use crate::infer::rules::value_restriction::is_nonexpansive;
use crate::infer::{Expectation, Infer, ProblemKind, Resolution, Rule, TypeId, TypeKind};
use crate::types::{Builtin, Key};

/// Whether a `let` is an item or an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LetPosition {
    TopLevel,
    Local,
}

impl Infer<'_> {
    /// ```text
    /// Γ ⊢ a : τ₁    Γ, x : generalize(Γ, τ₁) ⊢ b : τ₂
    /// ───────────────────────────────────────────────
    ///            Γ ⊢ let x = a in b : τ₂
    /// ```
    pub(super) fn let_in(
        &mut self,
        bindings: &Bindings,
        body: ExprId,
        expectation: Expectation,
    ) -> TypeId {
        let binders = self.bindings(bindings, LetPosition::Local);
        self.scoped(|this| {
            this.bring_into_scope(&binders);
            this.expr(body, expectation)
        })
    }

    /// Infers and generalises the names that a `let` binds, and returns them.
    pub(super) fn bindings(&mut self, bindings: &Bindings, position: LetPosition) -> Vec<NameId> {
        let start = self.binders.len();
        let (types, scope): (Vec<TypeId>, _) =
            self.in_own_scope(|this| match bindings.is_recursive {
                true => this.recursive_clauses(&bindings.clauses),
                false => {
                    bindings.clauses.iter().map(|clause| this.clause(*clause, position)).collect()
                }
            });
        for (clause, ty) in bindings.clauses.iter().zip(types) {
            self.restrict_if_expansive(clause.value, ty);
            self.require_quantified_apart(*clause);
        }
        let binders = self.binders.split_off(start);
        match (self.task.system, position) {
            (System::Hm, _) | (System::HmLight, LetPosition::TopLevel) => {
                bindings.clauses.iter().for_each(|it| self.generalize_annotated(it.pattern));
                self.generalize(&binders);
            }
            _ => self.keep_monomorphic(&binders),
        }
        binders.iter().for_each(|&binder| self.observe_generalization(binder));
        match (scope, position, &bindings.clauses[..]) {
            (None, ..) => {}
            (Some(scope), LetPosition::Local, [_]) => _ = self.table.replace_scope(scope),
            (.., clauses) => clauses.iter().for_each(|it| self.forbid_existentials(it.pattern)),
        }
        binders
    }

    pub(super) fn generalize_locally(&mut self, binders: &[NameId]) {
        match self.task.system {
            System::Hm => self.generalize(binders),
            _ => self.keep_monomorphic(binders),
        }
        for &binder in binders {
            if self.table.is_generic(self.facts.names[binder]) {
                self.observe_generalization(binder);
            }
        }
    }

    fn generalize(&mut self, binders: &[NameId]) {
        for ty in binders.iter().filter_map(|&binder| self.facts.names.get(binder)) {
            self.table.generalize(*ty);
        }
    }

    /// The type of `x`, if the pattern is `x : 'a. t` or `x : type a. t`.
    fn annotated_scheme(&self, pattern: PatternId) -> Option<TypeId> {
        let Pattern::Annotated { inner, ty } = self.body[pattern] else { return None };
        let Pattern::Variable(name) = self.body[inner] else { return None };
        let is_quantified =
            matches!(self.body[ty], TypeExpr::Forall { .. } | TypeExpr::ForallAbstract { .. });
        self.facts.names.get(name).copied().filter(|_| is_quantified)
    }

    /// For `x : 'a. t`, quantifies the other variables of `t` too.
    fn generalize_annotated(&mut self, pattern: PatternId) {
        if let Some(scheme) = self.annotated_scheme(pattern) {
            self.table.generalize_rest(scheme);
        }
    }

    /// In `x : 'a. 'a -> 'b`, the variable `'b` is one type for every `'a`, so it cannot be `'a`.
    fn require_quantified_apart(&mut self, Clause { pattern, value }: Clause) {
        if let Some(scheme) = self.annotated_scheme(pattern)
            && !self.is_tainted_by_errors
        {
            let [parts, own] =
                [scheme, self.facts.patterns[pattern]].map(|it| self.table.reachable(&[it]));
            let is_rigid = |it: &&TypeId| matches!(self.table.kind(**it), TypeKind::Rigid(_));
            if let Some(&rigid) = parts
                .iter()
                .filter(is_rigid)
                .find(|it| own.contains(it) && self.table.is_deeper(**it))
            {
                self.report(value, ProblemKind::LessGeneral(self.table.to_type(rigid)));
            }
        }
    }

    fn keep_monomorphic(&mut self, binders: &[NameId]) {
        let types = binders.iter().filter_map(|&binder| self.facts.names.get(binder).copied());
        self.table.prevent_generalization(&types.collect::<Vec<_>>());
    }

    /// Applies the value restriction to an expression whose type is about to be generalised.
    pub(super) fn restrict_if_expansive(&mut self, expr: ExprId, ty: TypeId) {
        self.observe_bound_value(ty);
        if !is_nonexpansive(self.body, &self.facts, expr)
            && self.table.apply_value_restriction(ty).is_some()
        {
            self.report(expr, ProblemKind::ExpansivePolymorphic);
        }
    }

    /// Infers `pattern = value`, and returns their type. The side that is inferred first can guide
    /// the choice of constructors in the other, so the order here is OCaml's.
    fn clause(&mut self, Clause { pattern, value }: Clause, position: LetPosition) -> TypeId {
        if let Some(rigid) = self.polymorphic_head(pattern) {
            self.check(value, rigid);
            return rigid;
        }
        let is_refutable = |part: &Pattern| match part {
            Pattern::Construct { constructor, .. } => self.body[constructor.last].as_str() != "()",
            Pattern::Cons { .. } | Pattern::List(_) => true,
            _ => false,
        };
        let is_plain = matches!(self.body[pattern], Pattern::Variable(_) | Pattern::Wildcard);
        // The value's type says in what order a pattern may name its labels.
        let has_labels = |part: &Pattern| matches!(part, Pattern::LabelledTuple { .. });
        if is_plain
            || self.body.any_pattern(pattern, &has_labels)
            || (position == LetPosition::Local && self.body.any_pattern(pattern, &is_refutable))
        {
            let ty = self.expr(value, None);
            self.pattern(pattern, ty);
            return ty;
        }
        let ty = self.pattern_type(pattern);
        self.check(value, ty);
        ty
    }

    /// For `x : 'a. t`, binds `x` to that scheme, and returns `t` with `'a` rigid: the type that
    /// the value must have.
    fn polymorphic_head(&mut self, pattern: PatternId) -> Option<TypeId> {
        let Pattern::Annotated { inner, ty } = self.body[pattern] else { return None };
        let (TypeExpr::Forall { .. } | TypeExpr::ForallAbstract { .. }) = self.body[ty] else {
            return None;
        };
        let (scheme, rigid) = self.polymorphic_annotation(ty);
        match self.body[inner] {
            Pattern::Variable(_) => self.pattern(inner, scheme),
            _ => self.pattern(inner, rigid),
        }
        self.facts.patterns.insert(pattern, rigid);
        Some(rigid)
    }

    /// ```text
    /// α, β fresh    Γ, f : α → β, x : α ⊢ e : τ
    /// ─────────────────────────────────────────  τ ≐ β
    ///     Γ ⊢ (let rec f x = e) binds f : α → β
    /// ```
    ///
    /// Inside the group its names are monomorphic, unless an annotation gives their schemes.
    fn recursive_clauses(&mut self, clauses: &[Clause]) -> Vec<TypeId> {
        let start = self.binders.len();
        let types: Vec<TypeId> =
            clauses.iter().map(|clause| self.recursive_head(*clause)).collect();
        if clauses.len() > 1 && self.task.system == System::Hm {
            clauses
                .iter()
                .zip(&types)
                .for_each(|(it, &ty)| self.assume_annotated_parameters(it.value, ty));
        }
        let binders = self.binders[start..].to_vec();
        self.scoped(|this| {
            for &binder in &binders {
                this.env.bind_local(this.body[binder], binder);
            }
            for (clause, &ty) in clauses.iter().zip(&types) {
                match this.body[clause.pattern] {
                    Pattern::Annotated { .. } => _ = this.check(clause.value, ty),
                    _ => _ = this.with_scope_of(|this| this.recursive_value(clause.value, ty)),
                }
            }
        });
        let group = binders.into_iter().collect();
        for clause in clauses {
            if !is_valid_recursive(self.body, &self.facts, clause.value, &group) {
                self.report(clause.value, ProblemKind::RecursiveValue);
            }
        }
        types
    }

    fn recursive_head(&mut self, Clause { pattern, value }: Clause) -> TypeId {
        if self.body.simple_name(pattern).is_none() && self.body[pattern] != Pattern::Broken {
            self.report(pattern, ProblemKind::RecursivePattern);
        }
        if let Some(rigid) = self.polymorphic_head(pattern) {
            return rigid;
        }
        if let Pattern::Annotated { .. } = self.body[pattern] {
            return self.pattern_type(pattern);
        }
        let approximate_type = self.approximate_type(value);
        self.pattern(pattern, approximate_type);
        approximate_type
    }

    /// The type that a value's syntax shows, such as `α → β` for `fun x -> …`. Recursive uses start
    /// from it.
    fn approximate_type(&mut self, value: ExprId) -> TypeId {
        let (arity, result) = match &self.body[value] {
            Expr::Fun { parameters, body } => (parameters.len(), self.approximate_type(*body)),
            Expr::LabelledFun { label, body, .. } => {
                let (parameter, result) = (self.table.fresh(), self.approximate_type(*body));
                (0, self.labelled_arrow(*label, parameter, result))
            }
            Expr::Function(_) => (1, self.table.fresh()),
            Expr::Annotated { ty, .. } => (0, self.annotation(*ty)),
            _ => (0, self.table.fresh()),
        };
        let parameters: Vec<TypeId> = (0..arity).map(|_| self.table.fresh()).collect();
        parameters
            .into_iter()
            .rfold(result, |result, parameter| self.table.arrow(parameter, result))
    }

    /// As in OCaml 5, the annotations on a function's parameters guide the calls that come before
    /// it in its group.
    fn assume_annotated_parameters(&mut self, value: ExprId, mut function: TypeId) {
        let (parameters, body, is_wrapped) = match &self.body[value] {
            Expr::Fun { parameters, body } => (&parameters[..], *body, false),
            Expr::LabelledFun { label, pattern, default, body } => {
                (std::slice::from_ref(pattern), *body, label.is_optional && default.is_none())
            }
            _ => return,
        };
        for &parameter in parameters {
            let Some(first) = self.table.first_parameter(function) else { return };
            if let Pattern::Annotated { ty, .. } = self.body[parameter] {
                let assumed =
                    if is_wrapped { self.builtin(Builtin::Option, &[first.ty]) } else { first.ty };
                let annotated = self.annotation(ty);
                self.constrain(assumed, annotated, parameter, Rule::Pattern);
            }
            function = first.result;
        }
        // Only a label splits a function's own parameters among several nodes.
        if [value, body].iter().any(|&it| matches!(self.body[it], Expr::LabelledFun { .. })) {
            self.assume_annotated_parameters(body, function);
        }
    }

    /// Checks a value against its own [`approximate_type`](Self::approximate_type).
    fn recursive_value(&mut self, value: ExprId, approximate_type: TypeId) {
        let parts = |this: &Self, arrow: TypeId| match *this.table.arguments(arrow) {
            [parameter, result] => (parameter, result),
            _ => (arrow, arrow),
        };
        match &self.body[value] {
            Expr::Fun { parameters, body } => self.judgement(value, |this| {
                this.scoped(|this| {
                    let mut rest = approximate_type;
                    for &parameter in parameters {
                        let ty;
                        (ty, rest) = parts(this, rest);
                        this.parameter(parameter, Some(ty));
                    }
                    this.recursive_value(*body, rest);
                });
                approximate_type
            }),
            &Expr::LabelledFun { label, pattern, default, body } => self.judgement(value, |this| {
                let (parameter, result) = parts(this, approximate_type);
                this.scoped(|this| {
                    this.labelled_parameter(label, pattern, default, parameter);
                    this.recursive_value(body, result);
                });
                approximate_type
            }),
            Expr::Function(cases) => self.judgement(value, |this| {
                let (parameter, result) = parts(this, approximate_type);
                let actual = this.cases(cases, parameter, Some(result));
                this.constrain(actual, result, value, Rule::Recursion);
                approximate_type
            }),
            Expr::Annotated { .. } => self.expr(value, None),
            _ => {
                self.check_by(Rule::Recursion, value, approximate_type);
                approximate_type
            }
        };
    }

    /// Brings the variables of one pattern, or of one `let`, into scope. No two may share a name.
    pub(super) fn bring_into_scope(&mut self, binders: &[NameId]) {
        let start = self.env.mark();
        for &binder in binders {
            if let Some(Resolution::Item(item)) = self.facts.resolutions.get(binder) {
                if item.module().is_some() {
                    // The module's types must not escape from the code that the pattern guards.
                    self.table.enter_level();
                    self.bind_unpacked(binder);
                } else {
                    self.env.bind(item.clone());
                }
                continue;
            }
            let name = self.body[binder];
            let earlier = self.env.since(start, Key::Name(Namespace::Value, name)).next().cloned();
            if let Some(Found::Local(first)) = earlier {
                let first = self.origin(first);
                self.report(
                    binder,
                    ProblemKind::Duplicate { namespace: Namespace::Value, name, first },
                );
            }
            self.env.bind_local(name, binder);
        }
    }
}
