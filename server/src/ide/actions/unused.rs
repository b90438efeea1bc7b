//! Removes an unused case or an unused variable.

use hindsight_syntax::ast::{self, AstNode};
use hindsight_syntax::{SyntaxKind, SyntaxNode, TextEdit, TextRange, TextSize};
use hindsight_typeck::Fix;

use super::{ActionContext, is_last, replace};
use crate::ide::cursor;

impl ActionContext<'_> {
    pub(super) fn remove_case(&self) -> Option<Fix> {
        let case = self.enclosing(&[SyntaxKind::Case])?;
        let first = case.first_token()?;
        let bar = [Some(first.clone()), cursor::previous(&first)]
            .into_iter()
            .flatten()
            .find(|it| it.kind() == SyntaxKind::Bar)?;
        let edit = self.removal(bar.text_range().start() + self.start, self.range(&case).end());
        Some(Fix { title: "Remove the unused case".into(), edits: vec![edit] })
    }

    /// If computing the value may have an effect, it stays, and only the name becomes `_`.
    pub(super) fn remove_variable(&self) -> Option<Fix> {
        let (name, title) =
            (self.token.parent()?, format!("Remove the unused `{}`", self.token.text()));
        let edits = match name.parent()? {
            alias
                if alias.kind() == SyntaxKind::AliasPattern && name.kind() == SyntaxKind::Name =>
            {
                let keyword = cursor::previous(&self.token)?.text_range() + self.start;
                vec![self.removal(keyword.start(), self.range(&name).end())]
            }
            parent => match self.remove_let(&parent) {
                Some(edit) => vec![edit],
                None if name.kind() == SyntaxKind::NamePattern => {
                    vec![replace(self.range(&name), "_")]
                }
                None => return None,
            },
        };
        Some(Fix { title, edits })
    }

    fn remove_let(&self, node: &SyntaxNode) -> Option<TextEdit> {
        let parent = node.parent()?;
        let (binding, whole) = (ast::Binding::of(node)?, ast::LetExpr::of(&parent)?);
        let is_inert = binding.patterns().count() > 1
            || matches!(
                binding.body()?,
                ast::Expr::Literal(_)
                    | ast::Expr::Name(_)
                    | ast::Expr::Fun(_)
                    | ast::Expr::Function(_)
                    | ast::Expr::Lambda(_)
            );
        // In any other position, the body without its `let` might group differently with the code
        // around it.
        let is_free = is_last(&parent) || parent.parent()?.kind() == SyntaxKind::Case;
        let after = whole.token(SyntaxKind::InKw)?.range().end() + self.start;
        let rest = &self.text[after.into()..];
        let end = after + TextSize::of(rest) - TextSize::of(rest.trim_start());
        (is_inert && is_free && whole.bindings().count() == 1)
            .then(|| replace(TextRange::new(self.range(&parent).start(), end), ""))
    }

    /// An edit that removes the text and the blanks before it.
    fn removal(&self, start: TextSize, end: TextSize) -> TextEdit {
        replace(TextRange::new(TextSize::of(self.text[..start.into()].trim_end()), end), "")
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::actions::tests::check;

    #[test]
    fn a_case() {
        check(
            "let f (n : int) = match n with\n| _ -> 0 (* all *)\n| $1 -> 1\n",
            "unused",
            "let f (n : int) = match n with\n| _ -> 0 (* all *)\n",
        );
    }

    #[test]
    fn a_variable() {
        check("let f x =\n  let $y = 1 in\n  (* x *) x", "unused", "let f x =\n  (* x *) x");
        check(
            "let f = function Some _ as $y -> 1 | None -> 0",
            "unused",
            "let f = function Some _ -> 1 | None -> 0",
        );
    }

    #[test]
    fn an_effect_stays() {
        check(
            "let f x = let $y = read_int () in x",
            "unused",
            "let f x = let _ = read_int () in x",
        );
    }
}
