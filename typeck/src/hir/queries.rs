//! Questions about a [`Body`] that need no types.

use la_arena::IdxRange;

use super::{
    Bindings, Body, Expr, ExprId, ExprKind, Item, LongName, ModuleExpr, ModuleTypeExpr, NameId,
    Pattern, PatternId, TypeExpr, TypeExprId,
};
use crate::base::Namespace;

/// `let rec name parameters = body`
pub(crate) struct RecursiveFunction {
    pub(crate) name: NameId,
    /// `None` for one that is more than a name.
    pub(crate) parameters: Vec<Option<NameId>>,
    pub(crate) body: ExprId,
}

impl ExprKind {
    /// Two kinds may share one, which only costs a search in vain.
    pub(super) fn bit(self) -> u64 {
        1 << (self as u32 % u64::BITS)
    }
}

impl Body {
    pub(crate) fn size(&self) -> usize {
        self.exprs.len() + self.patterns.len() + self.types.len() + self.names.len()
    }

    /// All its expressions if one is of these kinds, and otherwise none. Most definitions have only a
    /// few kinds, so this saves most searches.
    pub(crate) fn exprs_if_any<const N: usize>(
        &self,
        kinds: [ExprKind; N],
    ) -> impl Iterator<Item = &Expr> {
        let count = if self.has_any(kinds) { self.exprs.len() as u32 } else { 0 };
        let [start, end] = [0, count].map(|it| ExprId::from_raw(it.into()));
        self.exprs[IdxRange::new(start..end)].iter()
    }

    /// Whether an expression may be of one of these kinds.
    pub(crate) fn has_any<const N: usize>(&self, kinds: [ExprKind; N]) -> bool {
        kinds.iter().any(|it| self.expr_kinds & it.bit() != 0)
    }

    /// The definition's own item, and those of each structure and each `let open` or the like in it.
    pub(crate) fn structure_items(&self) -> impl Iterator<Item = &Item> {
        let nested = self.modules.values().flat_map(|module| match module {
            ModuleExpr::Structure(items) => &items[..],
            _ => &[],
        });
        let local = self.exprs_if_any([ExprKind::LetItem]).filter_map(|expr| match expr {
            Expr::LetItem { item, .. } => Some(&**item),
            _ => None,
        });
        [&self.item].into_iter().chain(nested).chain(local)
    }

    /// The items of each `sig … end`.
    pub(crate) fn signature_items(&self) -> impl Iterator<Item = &Item> {
        self.module_types.values().flat_map(|ty| match ty {
            ModuleTypeExpr::Signature(items) => &items[..],
            _ => &[],
        })
    }

    pub(crate) fn all_items(&self) -> impl Iterator<Item = &Item> {
        self.structure_items().chain(self.signature_items())
    }

    /// Each `let` that has no `in`.
    pub(crate) fn item_bindings(&self) -> impl Iterator<Item = &Bindings> {
        self.structure_items().filter_map(|item| match item {
            Item::Let(bindings) => Some(bindings),
            _ => None,
        })
    }

    /// Each `let`.
    pub(crate) fn all_bindings(&self) -> impl Iterator<Item = &Bindings> {
        self.item_bindings().chain(self.exprs_if_any([ExprKind::Let]).filter_map(
            |expr| match expr {
                Expr::Let { bindings, .. } => Some(bindings),
                _ => None,
            },
        ))
    }

    /// The `e` of each `let _ = e`.
    pub(crate) fn ignored_values(&self) -> impl Iterator<Item = ExprId> {
        let has_wildcard = self.patterns.values().any(|it| matches!(it, Pattern::Wildcard));
        let clauses = self.all_bindings().flat_map(|it| &it.clauses);
        let clauses = clauses.take(if has_wildcard { usize::MAX } else { 0 });
        clauses.filter(|it| matches!(self[it.pattern], Pattern::Wildcard)).map(|it| it.value)
    }

    /// Each function that a `let rec` defines.
    pub(crate) fn recursive_functions(&self) -> impl Iterator<Item = RecursiveFunction> {
        let clauses = self.all_bindings().filter(|it| it.is_recursive).flat_map(|it| &it.clauses);
        clauses.filter_map(|clause| {
            let Expr::Fun { parameters, body } = &self[clause.value] else { return None };
            Some(RecursiveFunction {
                name: self.simple_name(clause.pattern)?,
                parameters: parameters.iter().map(|&it| self.simple_name(it)).collect(),
                body: *body,
            })
        })
    }

    /// The `a` of each `a; b`, and the body of each loop.
    pub(crate) fn statements(&self) -> impl Iterator<Item = ExprId> {
        let all = self.exprs_if_any([ExprKind::Sequence, ExprKind::While, ExprKind::For]).flat_map(
            |expr| match expr {
                Expr::Sequence { statements, .. } => &statements[..],
                Expr::While { body, .. } | Expr::For { body, .. } => std::slice::from_ref(body),
                _ => &[],
            },
        );
        all.copied()
    }

    /// Each call that comes no later than `last`, with its function and its arguments. Children are numbered
    /// before their parents, so those inside `last` are among them.
    pub(crate) fn calls_up_to(
        &self,
        last: ExprId,
    ) -> impl Iterator<Item = (ExprId, ExprId, &[ExprId])> {
        self.exprs.iter().take_while(move |it| it.0 <= last).filter_map(|(call, expr)| match expr {
            Expr::Apply { function, arguments } => Some((call, *function, &arguments[..])),
            _ => None,
        })
    }

    /// The variables in a pattern, those of every alternative included.
    pub(crate) fn variables_of(&self, pattern: PatternId) -> Vec<NameId> {
        if let Some(name) = self.simple_name(pattern) {
            return vec![name];
        }
        let (mut found, mut pending) = (Vec::new(), vec![pattern]);
        while let Some(next) = pending.pop() {
            found.extend(self[next].bound_name());
            self[next].for_each_child(|child| pending.push(child));
        }
        found
    }

    /// Whether `pattern`, or any pattern inside it, satisfies `test`.
    pub(crate) fn any_pattern(&self, pattern: PatternId, test: &impl Fn(&Pattern) -> bool) -> bool {
        let mut found = test(&self[pattern]);
        self[pattern].for_each_child(|child| found = found || self.any_pattern(child, test));
        found
    }

    /// The name that a pattern binds, if it is only that name, perhaps with its type.
    pub(crate) fn simple_name(&self, pattern: PatternId) -> Option<NameId> {
        match self[pattern] {
            Pattern::Variable(name) => Some(name),
            Pattern::Annotated { inner, .. } => self.simple_name(inner),
            _ => None,
        }
    }

    /// The `t` of `t as 'a`, or else the type itself.
    pub(crate) fn unaliased(&self, ty: TypeExprId) -> TypeExprId {
        if let TypeExpr::Alias { inner, .. } = self[ty] { self.unaliased(inner) } else { ty }
    }

    /// The name of each tag of a polymorphic variant in an expression or a pattern.
    pub(crate) fn tags(&self) -> impl Iterator<Item = NameId> {
        let in_exprs = self
            .exprs
            .values()
            .filter_map(|it| if let Expr::Tag { name, .. } = it { Some(*name) } else { None });
        let in_patterns = self
            .patterns
            .values()
            .filter_map(|it| if let Pattern::Tag { name, .. } = it { Some(*name) } else { None });
        in_exprs.chain(in_patterns)
    }

    /// Each constructor and each field that an expression or a pattern names.
    pub(crate) fn constructors_and_fields(&self) -> Vec<(Namespace, LongName)> {
        let mut found = Vec::new();
        for expr in self.exprs.values() {
            match expr {
                Expr::Construct { constructor, .. } => {
                    found.push((Namespace::Constructor, *constructor))
                }
                Expr::Field { field, .. } => found.push((Namespace::Field, *field)),
                Expr::Record { fields, .. } => {
                    found.extend(fields.iter().map(|it| (Namespace::Field, it.0)))
                }
                _ => {}
            }
        }
        for pattern in self.patterns.values() {
            match pattern {
                Pattern::Construct { constructor, .. } => {
                    found.push((Namespace::Constructor, *constructor))
                }
                Pattern::Record(fields) => {
                    found.extend(fields.iter().map(|it| (Namespace::Field, it.0)))
                }
                _ => {}
            }
        }
        found
    }

    /// `M.N.x`, as it is written.
    pub(crate) fn spell(&self, name: LongName) -> String {
        let qualifiers: String = name.qualifiers().map(|id| format!("{}.", self[id])).collect();
        format!("{qualifiers}{}", self[name.last])
    }
}
