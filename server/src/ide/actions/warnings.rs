//! Ends a warning about code that is meant to stay as it is.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::ast::{self, AstNode};
use hindsight_syntax::text::{insert, replace};
use hindsight_syntax::{SyntaxNode, TextRange, TextSize};
use hindsight_typeck::{Fix, TypedNode};

use super::ActionContext;

impl ActionContext<'_> {
    /// OCaml expects no use of a name that starts with `_`.
    pub(super) fn mark_unused(&self) -> Option<Fix> {
        let (name, start) = (self.token.text(), self.token.text_range().start() + self.start);
        let is_member = self.enclosing(&[FieldDeclaration]).is_some();
        (self.token.kind() == LowerName && !is_member).then_some(())?;
        let item = self.token.parent_ancestors().last()?;
        let nearby = self.view.occurrences(self.range(&item));
        let symbol = nearby.iter().find(|it| it.range.start() == start)?.symbol;
        let places = nearby.iter().filter(|it| it.symbol == symbol);
        let edits = places.map(|it| insert(it.range.start(), "_")).collect();
        Some(Fix { title: format!("Keep it as `_{name}`"), edits })
    }

    /// For the statement at `range`.
    pub(super) fn ignore_result(&self, range: TextRange) -> Option<Fix> {
        let node = self.token.parent_ancestors().find(|it| self.range(it) == range)?;
        // A function was more likely meant to be called.
        (!self.ask(&node, TypedNode::is_function)).then_some(())?;
        let outer = node.parent().filter(|it| it.kind() == ParenExpr).map(|it| self.range(&it));
        let edits = match outer.filter(|&it| self.text[it].starts_with('(')) {
            Some(outer) => vec![insert(outer.start(), "ignore ")],
            None => vec![insert(range.start(), "ignore ("), insert(range.end(), ")")],
        };
        Some(Fix { title: "Pass it to `ignore`".into(), edits })
    }

    /// For the call at `range`, if it gives a function.
    pub(super) fn add_argument(&self, range: TextRange) -> Option<Fix> {
        let is_call = |it: &SyntaxNode| self.range(it) == range && it.kind() == ApplyExpr;
        let call = self.token.parent_ancestors().find(is_call)?;
        let (title, edits) =
            ("Add a hole for the next argument".into(), vec![insert(range.end(), " _")]);
        self.ask(&call, TypedNode::is_function).then_some(Fix { title, edits })
    }

    pub(super) fn remove_alternative(&self, range: TextRange) -> Option<Fix> {
        let is_alternative = |it: &SyntaxNode| {
            self.range(it).contains_range(range)
                && it.parent().is_some_and(|it| it.kind() == OrPattern)
        };
        let node = self.token.parent_ancestors().find(is_alternative)?;
        let own = self.range(&node);
        let removed = match node.prev_sibling() {
            Some(before) => TextRange::new(self.range(&before).end(), own.end()),
            None => TextRange::new(own.start(), self.range(&node.next_sibling()?).start()),
        };
        let edits = vec![replace(removed, "")];
        (!self.text[removed].contains("(*"))
            .then(|| Fix { title: "Remove the alternative".into(), edits })
    }

    /// Puts an optional parameter before the first, or else gives its function a last one.
    pub(super) fn make_erasable(&self) -> Option<Fix> {
        let optional = self.enclosing(&[LabelledPattern])?;
        let function = optional.parent()?;
        let all = function.children().filter(|it| ast::Pattern::of(it).is_some());
        let parameters = Vec::from_iter(all.skip(usize::from(function.kind() == Binding)));
        let own = self.range(&optional);
        let is_plain = |it: &&SyntaxNode| !matches!(it.kind(), LabelledPattern | AbstractTypes);
        let Some(plain) = parameters.iter().rfind(is_plain).map(|it| self.range(it)) else {
            let edits = vec![insert(self.range(parameters.last()?).end(), " ()")];
            return Some(Fix { title: "Add `()` as a last parameter".into(), edits });
        };
        let before = TextSize::of(self.text[..own.start().into()].trim_end());
        let edits = vec![
            insert(plain.start(), format!("{} ", &self.text[own])),
            replace(TextRange::new(before, own.end()), ""),
        ];
        Some(Fix { title: format!("Put it before `{}`", &self.text[plain]), edits })
    }

    /// An attribute that turns the warning off for the nearest definition.
    pub(super) fn silence(&self, number: u8) -> Option<Fix> {
        let kinds = [
            Binding,
            TypeDeclaration,
            TypeItem,
            ExceptionItem,
            ValItem,
            ModuleItem,
            ModuleTypeItem,
            ExprItem,
        ];
        let is_local = |it: &SyntaxNode| it.parent().is_some_and(|it| it.kind() == LetItemExpr);
        let mut around = self.token.parent_ancestors().filter(|it| !is_local(it));
        let end = self.range(&around.find(|it| kinds.contains(&it.kind()))?).end();
        let attribute = format!("[@@warning \"-{number}\"]");
        let edits = vec![insert(end, format!(" {attribute}"))];
        Some(Fix { title: format!("Keep it, with `{attribute}`"), edits })
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::actions::tests::check;

    #[test]
    fn a_result_is_ignored() {
        check("let f l = $List.rev l; 1", "ignore", "let f l = ignore (List.rev l); 1");
        check("let f l = ($l @ l); 1", "ignore", "let f l = ignore (l @ l); 1");
        check("let f () = $List.map succ; 1", "ignore", "-");
        check("let f () = $List.map succ; 1", "hole", "let f () = List.map succ _; 1");
    }

    #[test]
    fn an_alternative_is_removed() {
        let mended = "let f = function 1 -> 1 | 2 -> 2 | _ -> 3";
        check("let f = function 1 -> 1 | $1 | 2 -> 2 | _ -> 3", "alternative", mended);
        check("let f = function 1 -> 1 | 2 | $2 -> 2 | _ -> 3", "alternative", mended);
    }

    #[test]
    fn an_optional_parameter_gets_one_after_it() {
        check("let f y ?($x = 1) = x + y", "before", "let f ?(x = 1) y = x + y");
        check("let f ?($x = 1) ~y = x + y", "`()`", "let f ?(x = 1) ~y () = x + y");
        check("let f y ?($x = y) = x + y", "before", "-");
        check("let f ?($x = 1) = x + 1 let n = f ~x:1 + 1", "`()`", "-");
    }
}
