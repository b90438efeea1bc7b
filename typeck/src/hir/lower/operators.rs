//! Lowering of binding operators and indexing operators.

use hindsight_syntax::ast::{self, AstNode, Named, Segment};
use hindsight_syntax::{SyntaxKind, TextRange};

use super::Lower;
use crate::hir::{Clause, Expr, ExprId, LongName, NameId, OperatorClause, Pattern};

impl Lower {
    pub(super) fn let_operator(&mut self, node: ast::LetOperatorExpr) -> Expr {
        let operators = node.tokens().filter(|it| it.kind() == SyntaxKind::BindingOperator);
        let lower = |(token, binding): (ast::Token, ast::Binding)| {
            let name = LongName::short(self.segment(Segment::of(token)));
            let operator = self.alloc_expr(Expr::Variable(name), token.range());
            let pattern = self.child_pattern(binding.patterns().next(), binding);
            let Clause { pattern, value } = match self.body[pattern] {
                Pattern::Variable(name) if binding.token(SyntaxKind::Equals).is_none() => {
                    Clause { pattern, value: self.punned_value(name) }
                }
                _ => self.clause(pattern, binding),
            };
            OperatorClause { operator, pattern, value }
        };
        let clauses = operators.zip(node.bindings()).map(lower).collect();
        Expr::LetOperator { clauses, body: self.child(node.body(), node) }
    }

    /// As in OCaml, `a.%(i) <- v` is the call `( .%()<- ) a i v`, and `a.%(i; j)` is
    /// `( .%(;..) ) a [|i; j|]`. Likewise `a.{i, j}` is `Bigarray.Array2.get a i j`.
    pub(super) fn custom_index(
        &mut self,
        node: ast::CustomIndexExpr,
        assignment: Option<ast::AssignExpr>,
    ) -> Expr {
        let mut parts = node.parts();
        let mut arguments = vec![self.child(parts.next(), node)];
        let (index, is_set) = (parts.next(), assignment.is_some());
        let mut tokens = node.tokens();
        let (Some(dot), Some(opener)) = (tokens.next(), tokens.next()) else {
            return Expr::Broken(arguments.into());
        };
        let (name, range) = match node.operator() {
            Some(operator) => {
                let (indexes, many) = match index {
                    Some(ast::Expr::Sequence(it)) => (self.array_of(it.steps(), it.range()), ";.."),
                    _ => (self.child(index, node), ""),
                };
                arguments.push(indexes);
                let symbols: String = operator.tokens().map(ast::Token::text).collect();
                let closer = match opener.text() {
                    "(" => ")",
                    "[" => "]",
                    _ => "}",
                };
                let text = format!(
                    ".{symbols}{}{many}{closer}{}",
                    opener.text(),
                    if is_set { "<-" } else { "" }
                );
                let modules = node.module().into_iter().flat_map(Named::segments);
                let first = modules.map(|it| self.segment(it)).min();
                let last = self.name(&text, operator.range());
                (LongName { first: first.unwrap_or(last), last }, operator.range())
            }
            None => {
                let module = self.big_array_indexes(index, node, &mut arguments);
                let path = ["Bigarray", module, if is_set { "set" } else { "get" }];
                // These names are not in the text, so no cursor may find them.
                let [first, _, last]: [NameId; 3] =
                    path.map(|it| self.name(it, TextRange::empty(dot.range().start())));
                (LongName { first, last }, dot.range())
            }
        };
        let function = self.alloc_expr(Expr::Variable(name), range);
        arguments.extend(assignment.map(|it| self.child(it.value(), it)));
        Expr::Apply { function, arguments: arguments.into() }
    }

    /// Adds the indexes of `a.{…}` to `arguments`, and returns the module for that many dimensions.
    fn big_array_indexes(
        &mut self,
        index: Option<ast::Expr>,
        node: ast::CustomIndexExpr,
        arguments: &mut Vec<ExprId>,
    ) -> &'static str {
        let Some(ast::Expr::Tuple(tuple)) = index else {
            arguments.push(self.child(index, node));
            return "Array1";
        };
        let count = tuple.components().count();
        if count > 3 {
            arguments.push(self.array_of(tuple.components(), tuple.range()));
            return "Genarray";
        }
        arguments.extend(self.exprs(tuple.components()));
        if count == 2 { "Array2" } else { "Array3" }
    }

    fn array_of<'t>(
        &mut self,
        elements: impl Iterator<Item = ast::Expr<'t>>,
        range: TextRange,
    ) -> ExprId {
        let elements = self.exprs(elements);
        self.alloc_expr(Expr::Array(elements), range)
    }
}
