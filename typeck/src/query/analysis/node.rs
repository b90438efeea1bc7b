//! One expression or pattern of a file, and its type.

use hindsight_syntax::TextRange;

use super::Analysis;
use crate::base::limits;
use crate::driver::FileView;
use crate::hir::{ExprId, NodeId, Span};
use crate::types::Type;

/// An expression or a pattern, in a definition that has been inferred.
pub struct TypedNode<'a> {
    pub(super) analysis: Analysis<'a>,
    pub(super) node: NodeId,
}

impl<'a> FileView<'a> {
    /// The pattern or else the expression that has exactly this range, with or without its
    /// parentheses.
    pub fn node(self, range: TextRange) -> Option<TypedNode<'a>> {
        self.analyses_at(range.start()).find_map(|analysis| {
            let within = range.checked_sub(analysis.start)?;
            let is_it = |span: &Span| span.bare == within || span.outer == within;
            let (patterns, exprs) = (&analysis.map.patterns, &analysis.map.exprs);
            let pattern = patterns.iter().find(|it| is_it(it.1)).map(|it| it.0.into());
            let node = pattern.or_else(|| Some(exprs.iter().find(|it| is_it(it.1))?.0.into()))?;
            Some(TypedNode { analysis, node })
        })
    }
}

impl TypedNode<'_> {
    /// Its type, on one line.
    pub fn ty(self) -> Option<String> {
        self.show(Type::clone)
    }

    /// Its type, where an abbreviation for a function's type is written out so that each parameter
    /// shows.
    pub fn function_type(self) -> Option<String> {
        self.show(|ty| with_arrows(ty, limits::UNFOLDINGS))
    }

    pub fn is_function(self) -> bool {
        self.analysis
            .type_of(self.node)
            .is_some_and(|it| self.analysis.shown(it).as_arrow().is_some())
    }

    /// Whether its type is a variable.
    pub fn may_be_anything(self) -> bool {
        self.analysis
            .type_of(self.node)
            .is_some_and(|it| self.analysis.inference.table.is_unsolved(it))
    }

    fn show(mut self, prepare: fn(&Type) -> Type) -> Option<String> {
        let ty = self.analysis.type_of(self.node)?;
        Some(self.analysis.printing(TextRange::default(), |analysis, printer| {
            printer.show(&prepare(&analysis.shown(ty)))
        }))
    }

    pub(super) fn expr(&self) -> Option<ExprId> {
        if let NodeId::Expr(expr) = self.node { Some(expr) } else { None }
    }
}

/// `ty`, with up to `unfoldings` abbreviations written out where that shows another parameter.
fn with_arrows(ty: &Type, unfoldings: usize) -> Type {
    match ty {
        Type::Apply(head, parts)
            if head.is_arrow()
                && let [parameter, result] = &parts[..] =>
        {
            Type::Apply(head.clone(), [parameter.clone(), with_arrows(result, unfoldings)].into())
        }
        _ if unfoldings > 0
            && ty.as_arrow().is_some()
            && let Some(unfolded) = ty.unfolded() =>
        {
            with_arrows(&unfolded.clipped(), unfoldings - 1)
        }
        _ => ty.clone(),
    }
}
