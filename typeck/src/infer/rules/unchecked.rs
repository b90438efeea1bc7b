//! The parts of OCaml that are read but not checked.
//!
//! Such a part has the unknown type, which agrees with every other. The names in it are resolved,
//! and the plain code in it is checked. Each is noted with [`Infer::leave_unchecked`].

use super::type_variables::Variables;
use crate::base::Namespace;
use crate::hir::{
    Bindings, Case, Expr, ExprId, Inner, LongName, NameId, NodeId, PatternId, Unchecked,
    UncheckedKind,
};
use crate::infer::resolve::Container;
use crate::infer::{Expectation, Infer, InferenceTable, TypeId};
use crate::types::{Binding, BindingKind, Key};

const UNKNOWN: TypeId = InferenceTable::ERROR;

impl Infer<'_> {
    /// Notes a construct that is not checked, unless the definition has one of that kind already.
    pub(in crate::infer) fn leave_unchecked(
        &mut self,
        node: impl Into<NodeId>,
        kind: UncheckedKind,
    ) {
        if !self.is_silent && !self.facts.has_unchecked(kind) {
            self.facts.unchecked.push((node.into(), kind));
        }
    }

    /// Whether `ty` is the type of something unchecked. The type of something wrong is the same type,
    /// but OCaml does not know that one either.
    pub(super) fn is_unknown(&mut self, ty: TypeId) -> bool {
        self.table.is_error(ty) && (!self.is_tainted_by_errors || !self.facts.unchecked.is_empty())
    }

    /// Whether an unknown type is expected, and nothing else tells which constructor or fields `names`
    /// are: none of that name is in scope, or several are.
    pub(super) fn only_unknown_type_can_choose(
        &mut self,
        namespace: Namespace,
        names: &[LongName],
        expectation: Expectation,
    ) -> bool {
        self.if_unknown(expectation).is_some()
            && names
                .iter()
                .all(|it| !it.is_qualified() && !self.has_one_meaning(namespace, it.last))
    }

    fn has_one_meaning(&mut self, namespace: Namespace, name: NameId) -> bool {
        let count = self.count_meanings(namespace, name);
        if count == 0 {
            self.observe_unbound(&Container::Scope, namespace, name);
        }
        count == 1
    }

    /// ```text
    ///   Γ ⊢ eᵢ : τᵢ for each eᵢ inside
    /// ──────────────────────────────────
    /// Γ ⊢ an unchecked construct : unknown
    /// ```
    pub(super) fn unchecked(&mut self, node: impl Into<NodeId>, unchecked: &Unchecked) -> TypeId {
        self.unchecked_with(node.into(), unchecked, &mut Variables::unknown())
    }

    /// `variables` are those that the types inside it can name.
    pub(super) fn unchecked_with(
        &mut self,
        node: NodeId,
        Unchecked { kind, parts }: &Unchecked,
        variables: &mut Variables,
    ) -> TypeId {
        self.leave_unchecked(node, *kind);
        if *kind != UncheckedKind::Extensions {
            parts.iter().for_each(|part| self.unchecked_part(part, variables));
            return UNKNOWN;
        }
        // A payload need not be OCaml that would check, so only its names are resolved.
        let start = self.binders.len();
        self.silently(|this| {
            this.scoped(|this| parts.iter().for_each(|part| this.unchecked_part(part, variables)));
        });
        if !matches!(node, NodeId::Pattern(_)) {
            self.binders.truncate(start);
        }
        UNKNOWN
    }

    fn unchecked_part(&mut self, part: &Inner, variables: &mut Variables) {
        match part {
            Inner::Expr(expr) => _ = self.check(*expr, UNKNOWN),
            Inner::Pattern(pattern) => self.pattern(*pattern, UNKNOWN),
            Inner::Type(ty) => _ = variables.allowing_unknown(|it| self.written_type(*ty, it)),
            Inner::Module(module) => _ = self.module(*module, &self.anonymous()),
            Inner::Item(item) => self.local_item(item),
            Inner::Name(namespace, name) => _ = self.resolve(*namespace, *name),
            Inner::Method(_) => {}
        }
    }

    /// Runs `inside` so that it states no constraint and reports nothing.
    pub(super) fn silently<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let before = (std::mem::replace(&mut self.is_silent, true), self.is_tainted_by_errors);
        let result = inside(self);
        (self.is_silent, self.is_tainted_by_errors) = before;
        result
    }

    /// From here on, no name is reported as unbound.
    pub(super) fn allow_any_name(&mut self) {
        self.env.bind(Binding::unknown(Key::Anything, BindingKind::Implied));
    }

    /// `let%name`, `match%name` and the like. The extension decides how the types of the parts are
    /// related, so each part is checked alone.
    pub(super) fn extended(&mut self, id: ExprId, inner: ExprId) -> TypeId {
        self.leave_unchecked(id, UncheckedKind::Extensions);
        self.facts.exprs.insert(inner, UNKNOWN);
        let body = self.body;
        match &body[inner] {
            Expr::Let { bindings, body } => self.scoped(|this| {
                let binders = this.extended_bindings(bindings);
                this.bring_into_scope(&binders);
                this.check(*body, UNKNOWN);
            }),
            Expr::Match { scrutinee: first, cases } | Expr::Try { body: first, cases } => {
                self.check(*first, UNKNOWN);
                self.extended_cases(cases);
            }
            Expr::Function(cases) => self.extended_cases(cases),
            Expr::For { .. } => _ = self.silently(|this| this.expr(inner, None)),
            other => other.for_each_child(|child| _ = self.check(child, UNKNOWN)),
        }
        UNKNOWN
    }

    /// Returns the variables that the bindings define. An extension may put more names in scope in
    /// their values.
    pub(super) fn extended_bindings(&mut self, bindings: &Bindings) -> Vec<NameId> {
        let binders = self.extended_patterns(bindings.clauses.iter().map(|it| it.pattern));
        self.scoped(|this| {
            this.allow_any_name();
            if bindings.is_recursive {
                this.bring_into_scope(&binders);
            }
            bindings.clauses.iter().for_each(|it| _ = this.check(it.value, UNKNOWN));
        });
        binders
    }

    fn extended_cases(&mut self, cases: &[Case]) {
        for case in cases {
            let binders = self.extended_patterns([case.pattern]);
            self.scoped(|this| {
                this.allow_any_name();
                this.bring_into_scope(&binders);
                case.guard
                    .into_iter()
                    .chain([case.body])
                    .for_each(|it| _ = this.check(it, UNKNOWN));
            });
        }
    }

    fn extended_patterns(&mut self, patterns: impl IntoIterator<Item = PatternId>) -> Vec<NameId> {
        let start = self.binders.len();
        self.silently(|this| patterns.into_iter().for_each(|it| this.pattern(it, UNKNOWN)));
        let binders = self.binders.split_off(start);
        binders.iter().for_each(|&it| _ = self.facts.names.insert(it, UNKNOWN));
        binders
    }
}
