//! Questions about a [`Body`] that need no types.

use super::{Body, Expr, LongName, NameId, Pattern, PatternId, TypeExpr, TypeExprId};
use crate::base::Namespace;

impl Body {
    pub(crate) fn size(&self) -> usize {
        self.exprs.len() + self.patterns.len() + self.types.len() + self.names.len()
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
