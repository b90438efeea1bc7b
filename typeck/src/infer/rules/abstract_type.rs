//! The rule for locally abstract types, as in `fun (type a) (x : a) -> x`.

use std::rc::Rc;

use crate::base::Namespace;
use crate::hir::{ExprId, NameId};
use crate::infer::{Expectation, Infer, TypeId};
use crate::types::{Declaration, Entity, TypeCon};

impl Infer<'_> {
    /// ```text
    /// Γ, type a ⊢ e : τ    α fresh
    /// ──────────────────────────────
    /// Γ ⊢ fun (type a) -> e : [α/a]τ
    /// ```
    ///
    /// `a` is declared one level deeper than Γ, so the solver reports it if it would escape into Γ.
    pub(super) fn abstract_types(
        &mut self,
        names: &[NameId],
        body: ExprId,
        expectation: Expectation,
    ) -> TypeId {
        let expectation = self.if_unknown(expectation);
        let (types, ty) = self.at_deeper_level(|this| {
            this.scoped(|this| {
                let types: Vec<TypeCon> = names.iter().map(|&name| this.local_type(name)).collect();
                (types, this.expr(body, expectation))
            })
        });
        self.table.replace_abstract(ty, &types)
    }

    /// Brings into scope a type that has no parameters, and that belongs to no structure.
    pub(super) fn local_type(&mut self, name: NameId) -> TypeCon {
        let path = self.anonymous().member(self.body[name], self.current_path_scope());
        let declaration =
            Declaration { is_local: true, ..Declaration::blank(self.origin(name), Box::default()) };
        let constructor = self.declared.declare(path, Rc::new(declaration));
        self.declare_locally(Namespace::Type, name, Entity::Type(constructor.clone()));
        constructor
    }
}
