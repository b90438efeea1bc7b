//! Writes out the inferred types of a definition, or of a variable in a pattern.

use hindsight_syntax::ast::{self, AstNode};
use hindsight_syntax::{SyntaxKind, SyntaxNode, TextEdit};
use hindsight_typeck::Fix;

use super::{ActionContext, insert};

/// The definition is inferred again for each parameter, so their number is limited.
const MAX_PARAMETERS: usize = 32;

impl ActionContext<'_> {
    pub(super) fn annotate(&self) -> Option<Fix> {
        let name = self.token.parent().filter(|it| it.kind() == SyntaxKind::NamePattern)?;
        let parent = name.parent()?;
        let is_head = parent.kind() == SyntaxKind::Binding && name.prev_sibling().is_none();
        let edits =
            if is_head { self.annotate_binding(&parent)? } else { self.annotate_pattern(&name)? };
        (!edits.is_empty()).then(|| Fix { title: "Add a type annotation".into(), edits })
    }

    fn annotate_binding(&self, node: &SyntaxNode) -> Option<Vec<TextEdit>> {
        let (binding, mut edits) = (ast::Binding::of(node)?, Vec::new());
        (binding.patterns().count() <= MAX_PARAMETERS).then_some(())?;
        for parameter in node.children().filter(|it| ast::Pattern::of(it).is_some()).skip(1) {
            edits.extend(self.annotate_pattern(&parameter)?);
        }
        if binding.annotation().is_none() {
            let ty = self.view.node(binding.body()?.range() + self.start)?.ty()?;
            let end = binding.patterns().last()?.range().end() + self.start;
            edits.push(insert(end, format!(" : {ty}")));
        }
        Some(edits)
    }

    fn annotate_pattern(&self, pattern: &SyntaxNode) -> Option<Vec<TextEdit>> {
        let is_annotated =
            |it: &SyntaxNode| ast::ParenPattern::of(it).is_some_and(|it| it.annotation().is_some());
        if pattern.ancestors().take(2).any(|it| is_annotated(&it)) || pattern.text() == "()" {
            return Some(Vec::new());
        }
        let range = self.range(pattern);
        let ty = self.view.node(range)?.ty()?;
        Some(vec![insert(range.start(), "("), insert(range.end(), format!(" : {ty})"))])
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::actions::tests::check;

    #[test]
    fn parameters_and_result() {
        check(
            "let $twice f x = f (f x)",
            "annotation",
            "let twice (f : 'a -> 'a) (x : 'a) : 'a = f (f x)",
        );
        check("let $f (x : int) () = x", "annotation", "let f (x : int) () : int = x");
        check("let f $x = x + 1", "annotation", "let f (x : int) = x + 1");
    }

    #[test]
    fn a_weak_type_that_a_later_use_solves() {
        check(
            "let $r = ref [] let () = r := [1]",
            "annotation",
            "let r : int list ref = ref [] let () = r := [1]",
        );
    }

    #[test]
    fn not_where_it_would_take_polymorphism_away() {
        check("let n = let $id x = x in (id 1, id true)", "annotation", "-");
        check("let $r = ref []", "annotation", "-");
    }

    #[test]
    fn not_where_ocaml_allows_none() {
        check("let () = for $i = 1 to 2 do print_int i done", "annotation", "-");
    }
}
