//! Removes an unused case, variable, `rec` or `open`.

use hindsight_syntax::ast::{self, AstNode};
use hindsight_syntax::text::line_start;
use hindsight_syntax::{SyntaxKind, SyntaxNode, TextEdit, TextRange, TextSize};
use hindsight_typeck::{Diagnostic, Fix, Occurrence, SymbolKind};

use super::{ActionContext, is_last, replace};
use crate::ide::{cursor, definition};

impl ActionContext<'_> {
    pub(super) fn remove_case(&self) -> Option<Fix> {
        let case = self.enclosing(&[SyntaxKind::Case])?;
        let first = case.first_token()?;
        let bar = [Some(first.clone()), cursor::previous(&first)]
            .into_iter()
            .flatten()
            .find(|it| it.kind() == SyntaxKind::Bar)?;
        let whole = self.with_comments(self.range(&case).cover(bar.text_range() + self.start));
        let edit = self.removal(whole.start(), whole.end());
        Some(Fix { title: "Remove the unused case".into(), edits: vec![edit] })
    }

    /// If computing the value may have an effect, it stays, and only the name becomes `_`.
    pub(super) fn remove_variable(&self) -> Option<Fix> {
        let (name, title) =
            (self.token.parent()?, format!("Remove the unused `{}`", self.token.text()));
        let edits = match name.parent()? {
            alias
                if matches!(alias.kind(), SyntaxKind::AliasPattern | SyntaxKind::InheritMember)
                    && name.kind() == SyntaxKind::Name =>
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

    pub(super) fn remove_rec(&self) -> Option<Fix> {
        let is_head =
            |it: &SyntaxNode| matches!(it.kind(), SyntaxKind::NamePattern | SyntaxKind::Binding);
        let whole = self.token.parent_ancestors().find(|it| !is_head(it))?;
        let keyword = whole.children_with_tokens().find(|it| it.kind() == SyntaxKind::RecKw)?;
        // A hole may be where a name is still to be used, and an extension may use it unseen.
        let may_use =
            |it: SyntaxNode| matches!(it.kind(), SyntaxKind::HoleExpr | SyntaxKind::Extension);
        if self.view.is_guess(self.range(&whole).start()) || whole.descendants().any(may_use) {
            return None;
        }
        let keyword = keyword.text_range() + self.start;
        Some(Fix {
            title: "Remove the unused `rec`".into(),
            edits: vec![self.removal(keyword.start(), keyword.end())],
        })
    }

    pub(super) fn remove_open(&self) -> Option<Fix> {
        let open =
            self.token.parent_ancestors().take(3).find(|it| it.kind() == SyntaxKind::OpenItem)?;
        let path =
            self.range(&open.first_child().filter(|it| it.kind() == SyntaxKind::PathModule)?);
        let module = definition::definition(self.project, self.file, path.end())?;
        let (removed, scope) = match open.parent().filter(|it| it.kind() == SyntaxKind::LetItemExpr)
        {
            Some(whole) => (self.removable_head(&whole)?, self.range(&whole)),
            None => (
                self.with_rest_of_line(self.range(&open)),
                TextRange::new(path.end(), TextSize::of(self.text)),
            ),
        };
        // Without the `open`, its type could still choose a constructor or a field, with a warning.
        let needs_open = |it: &Occurrence| {
            matches!(it.kind, SymbolKind::Constructor | SymbolKind::Field)
                && scope.contains_range(it.range)
                && !self.is_qualified(it.range)
                && self
                    .project
                    .declaration(it.symbol)
                    .is_some_and(|it| definition::is_in_module(self.project, it, module))
        };
        let is_uncertain = !self.view.unchecked().is_empty()
            || self.view.diagnostics().iter().any(Diagnostic::is_mistake);
        if is_uncertain
            || self.text[removed].contains("(*")
            || self.view.occurrences(scope).iter().any(needs_open)
        {
            return None;
        }
        let title = format!("Remove the unused `open {}`", &self.text[path]);
        Some(Fix { title, edits: vec![replace(removed, "")] })
    }

    /// Whether the name at `range` comes after a module.
    fn is_qualified(&self, range: TextRange) -> bool {
        let token = self.source.token_at(range.start());
        token.is_some_and(|(it, _)| {
            it.prev_sibling_or_token().is_some_and(|it| it.kind() == SyntaxKind::Dot)
        })
    }

    /// An item with the `;;` after it, and with its line if nothing else is on that.
    fn with_rest_of_line(&self, item: TextRange) -> TextRange {
        let rest = self.text[item.end().into()..].trim_start_matches([' ', '\t']);
        // An expression may follow a `;;`, and then needs one after any earlier item.
        let is_first = self.text[..item.start().into()].trim_end().ends_with(";;")
            || self.text[..item.start().into()].trim().is_empty();
        let rest = rest
            .strip_prefix(";;")
            .filter(|_| is_first)
            .unwrap_or(rest)
            .trim_start_matches([' ', '\t']);
        let next_line = rest.strip_prefix("\r\n").or(rest.strip_prefix('\n'));
        let (start, rest) = match next_line {
            Some(next) if self.starts_line(item.start()) => {
                (line_start(self.text, item.start()), next)
            }
            _ => (item.start(), rest),
        };
        TextRange::new(start, TextSize::of(self.text) - TextSize::of(rest))
    }

    /// Where the code or the comment after the `in` of a `let` starts.
    pub(super) fn after_in(&self, whole: &SyntaxNode) -> Option<TextSize> {
        let keyword = whole.children_with_tokens().find(|it| it.kind() == SyntaxKind::InKw)?;
        let rest = &self.text[(keyword.text_range().end() + self.start).into()..];
        Some(TextSize::of(self.text) - TextSize::of(rest.trim_start()))
    }

    fn remove_let(&self, node: &SyntaxNode) -> Option<TextEdit> {
        let parent = node.parent()?;
        let (binding, whole) = (ast::Binding::of(node)?, ast::LetExpr::of(&parent)?);
        let is_inert = binding.patterns().count() > 1 || self.is_inert(&node.last_child()?);
        let head = self.removable_head(&parent)?;
        (is_inert && whole.bindings().count() == 1).then(|| replace(head, ""))
    }

    /// The `let … in` of `whole`, unless the body without it might group differently with the code
    /// around it.
    fn removable_head(&self, whole: &SyntaxNode) -> Option<TextRange> {
        let is_free = is_last(whole) || whole.parent()?.kind() == SyntaxKind::Case;
        let head = TextRange::new(self.range(whole).start(), self.after_in(whole)?);
        is_free.then_some(head)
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
    fn a_case_goes_with_its_comments_even_if_the_type_gets_more_general() {
        check(
            "let f x = match x with\n| _ -> 0 (* all *)\n(* never *)\n| $1 -> 1 (* one *)\n",
            "unused",
            "let f x = match x with\n| _ -> 0 (* all *)\n",
        );
        check("let f x = let $g y = x + y in 1", "unused", "let f x = 1");
    }

    #[test]
    fn a_rec() {
        check("let $rec f x = x", "`rec`", "let f x = x");
        check("let n = let rec $g g = g in 1 + g 1", "`rec`", "let n = let g g = g in 1 + g 1");
        check("let f x = x let $rec f x = f x", "`rec`", "-");
        check("let $rec f x = g x and g x = x", "`rec`", "-");
        check("let $rec f x = _", "`rec`", "-");
    }

    #[test]
    fn an_open() {
        check("$open List;;\nlet n = List.length []", "`open", "let n = List.length []");
        check("let n = 1\nopen $List;;\nprint_int n", "`open", "let n = 1\n;;\nprint_int n");
        check("let f x = let $open List in x", "`open", "let f x = x");
        check("$open List\nlet n = length []", "`open", "-");
        check("$open Int\nlet n = compare 1 2", "`open", "-");
        check("module M = struct type t = A end $open M let x : M.t = A", "`open", "-");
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
