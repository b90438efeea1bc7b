//! Writes the cases of a match: all of them, or those that are missing. Each has a hole for a body.

use hindsight_syntax::SyntaxKind::{Case, FunctionExpr, MatchExpr, NameExpr};
use hindsight_syntax::SyntaxNode;
use hindsight_typeck::Fix;

use super::{ActionContext, insert, is_last, replace};

impl ActionContext<'_> {
    pub(super) fn match_on_value(&self) -> Option<Fix> {
        let value = self.token.parent().filter(|it| it.kind() == NameExpr)?;
        let range = self.range(&value);
        let patterns = self.project.cases_of(self.file, range);
        if patterns.is_empty() || value.parent()?.kind() == MatchExpr {
            return None;
        }
        let (name, mut new_line) = (&self.text[range], self.new_line(range.start()));
        if !self.text[..range.start().into()].ends_with(&new_line) {
            new_line += "  ";
        }
        let written = format!("match {name} with{}", cases(&patterns, &new_line));
        let edit = replace(range, if is_last(&value) { written } else { format!("({written})") });
        Some(Fix { title: format!("Match on `{name}`"), edits: vec![edit] })
    }

    pub(super) fn add_missing_cases(&self) -> Option<Fix> {
        let whole =
            self.token.parent().filter(|it| matches!(it.kind(), MatchExpr | FunctionExpr))?;
        let last = whole.children().filter(|it| it.kind() == Case).last()?;
        let patterns = self.project.missing_cases(self.file, self.range(&whole));
        let (body, mut edits) = (last.last_child()?, Vec::new());
        if ends_in_cases(&body) {
            edits.extend([
                insert(self.range(&body).start(), "("),
                insert(self.range(&body).end(), ")"),
            ]);
        }
        let is_one_line = !whole.text().contains_char('\n');
        let gap = if is_one_line { " ".into() } else { self.new_line(self.range(&last).start()) };
        edits.push(insert(self.range(&last).end(), cases(&patterns, &gap)));
        (!patterns.is_empty()).then(|| Fix { title: "Add the missing cases".into(), edits })
    }
}

fn cases(patterns: &[String], gap: &str) -> String {
    patterns.iter().map(|pattern| format!("{gap}| {pattern} -> _")).collect()
}

/// Whether `expr` ends in a `match` or the like, which would take any case that is written after
/// it.
fn ends_in_cases(expr: &SyntaxNode) -> bool {
    let end = expr.text_range().end();
    let spine = std::iter::successors(Some(expr.clone()), SyntaxNode::last_child);
    spine.take_while(|it| it.text_range().end() == end).any(|it| it.kind() == Case)
}

#[cfg(test)]
mod tests {
    use crate::ide::actions::tests::check;

    #[test]
    fn a_case_for_each_form() {
        check(
            "let f (x : int option) =\n  $x",
            "Match",
            "let f (x : int option) =\n  match x with\n  | None -> _\n  | Some _ -> _",
        );
        check(
            "let f (l : int list) = [$l]",
            "Match",
            "let f (l : int list) = [(match l with\n  | [] -> _\n  | _ :: _ -> _)]",
        );
        check("let f (n : int) = $n", "Match", "-");
    }

    #[test]
    fn the_missing_cases() {
        check(
            "type t = A | B of int | C\nlet f = $function A -> 0",
            "missing",
            "type t = A | B of int | C\nlet f = function A -> 0 | B _ -> _ | C -> _",
        );
        check(
            "let f x =\n  $match x with\n  | Some 0 -> 0\n  | None -> 1",
            "missing",
            "let f x =\n  match x with\n  | Some 0 -> 0\n  | None -> 1\n  | Some _ -> _",
        );
    }

    #[test]
    fn an_inner_match_does_not_take_them() {
        check(
            "let f = $function true -> function _ -> 0",
            "missing",
            "let f = function true -> (function _ -> 0) | false -> _",
        );
    }
}
