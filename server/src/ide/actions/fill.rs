//! Puts a small term in a hole.

use hindsight_syntax::SyntaxKind;
use hindsight_typeck::{Fix, TypedNode};

use super::{ActionContext, is_last, replace};

impl ActionContext<'_> {
    pub(super) fn fill(&self) -> Vec<Fix> {
        let Some(hole) = self.enclosing(&[SyntaxKind::HoleExpr]) else { return Vec::new() };
        let is_case_body = hole.parent().is_some_and(|it| it.kind() == SyntaxKind::Case);
        let fix = |term: String| {
            let is_closed = !term.contains(' ')
                || term.starts_with(['(', '[', '{']) && term.ends_with([')', ']', '}']);
            let text = if is_closed || is_case_body || is_last(&hole) {
                term.clone()
            } else {
                format!("({term})")
            };
            Fix {
                title: format!("Fill the hole with `{term}`"),
                edits: vec![replace(self.range(&hole), text)],
            }
        };
        self.ask(&hole, TypedNode::fillings).into_iter().map(fix).collect()
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::actions::tests::check;

    #[track_caller]
    fn fills(before: &str, term: &str) {
        check(&format!("{before}$_"), "Fill", &format!("{before}{term}"));
    }

    #[test]
    fn from_the_variables_in_scope() {
        fills("let swap (p : 'a * 'b) : 'b * 'a = let (a, b) = p in ", "(b, a)");
        fills("let f (n : int) : int option = ", "Some n");
        fills("let f (n : int) : [ `Count of int ] = ", "`Count n");
        fills("let f (n : int) = print_string ", "(string_of_int n)");
        fills("type r = { w : int }\nlet f (n : int) : r = ", "{ w = n }");
    }

    #[test]
    fn a_function_from_its_type() {
        fills("let compose : ('b -> 'c) -> ('a -> 'b) -> 'a -> 'c = ", "fun f g x -> f (g x)");
    }
}
