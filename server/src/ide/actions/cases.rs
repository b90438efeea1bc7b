//! Writes the cases of a match: all of them, or those that are missing. Each has a hole for a body.

use hindsight_syntax::SyntaxKind::{
    Bar, Binding, Case, FieldExpr, FunExpr, FunctionExpr, FunctionKw, LambdaExpr, MatchExpr,
    NameExpr, OrPattern, ParenPattern, Path, WildcardPattern, WithKw,
};
use hindsight_syntax::{SyntaxNode, TextRange, TextSize};
use hindsight_typeck::{Fix, TypedNode};

use super::{ActionContext, ends_in, insert, is_last, replace};

impl ActionContext<'_> {
    /// A variable or a field becomes a `match` on it.
    pub(super) fn match_on_value(&self) -> Option<Fix> {
        let is_part = |it: &SyntaxNode| matches!(it.kind(), NameExpr | Path | FieldExpr);
        let mut parts = self.token.parent_ancestors().take_while(is_part);
        let value = parts
            .find(|it| it.kind() != Path && it.parent().is_some_and(|it| it.kind() != FieldExpr))?;
        let range = self.range(&value);
        let patterns = self.ask(&value, TypedNode::cases);
        if patterns.is_empty() || value.parent()?.kind() == MatchExpr {
            return None;
        }
        let name = &self.text[range];
        let written =
            format!("match {name} with{}", cases(&patterns, &self.line_of_case(range.start())));
        let edit = replace(range, if is_last(&value) { written } else { format!("({written})") });
        Some(Fix { title: format!("Match on `{name}`"), edits: vec![edit] })
    }

    /// Finishes a `function` or a `match` that has no case yet, and perhaps no `with`.
    pub(super) fn write_cases(&self) -> Option<Fix> {
        // The cursor may be just after it, on a closing bracket.
        let tokens = [Some(self.token.clone()), self.token.prev_token()].into_iter().flatten();
        let whole = tokens.flat_map(|it| it.parent_ancestors()).find(|it| {
            matches!(it.kind(), MatchExpr | FunctionExpr)
                && it.children().all(|it| it.kind() != Case)
        })?;
        let value = if whole.kind() == MatchExpr { whole.first_child()? } else { whole.clone() };
        let patterns = self.ask(&value, TypedNode::cases);
        let with = whole.children_with_tokens().find(|it| matches!(it.kind(), WithKw | FunctionKw));
        let end = with.as_ref().map_or(value.text_range(), |it| it.text_range()).end() + self.start;
        let mut edits = Vec::from_iter(with.is_none().then(|| insert(end, " with")));
        let written = cases(&patterns, &self.line_of_case(self.range(&whole).start()));
        // A bar that is written already is replaced.
        let rest = self.range(&whole).end();
        edits.push(match whole.last_token()?.kind() {
            Bar if !whole.text().to_string().contains("(*") => {
                replace(TextRange::new(end, rest), written)
            }
            _ => insert(self.with_comments(self.range(&whole)).end(), written),
        });
        (!patterns.is_empty()).then(|| Fix { title: "Write the cases".into(), edits })
    }

    /// A `_` in the pattern of a case becomes the patterns that it stands for.
    pub(super) fn expand_wildcard(&self) -> Option<Fix> {
        let wildcard = self.token.parent().filter(|it| it.kind() == WildcardPattern)?;
        let owner = wildcard
            .ancestors()
            .find(|it| matches!(it.kind(), Case | Binding | FunExpr | LambdaExpr))?;
        let patterns = self.ask(&wildcard, TypedNode::cases);
        if owner.kind() != Case || patterns.is_empty() || patterns == ["_"] {
            return None;
        }
        let written = patterns.join(" | ");
        let is_bare = matches!(wildcard.parent()?.kind(), Case | ParenPattern | OrPattern)
            || written.starts_with('(') && patterns.len() == 1;
        let edit =
            replace(self.range(&wildcard), if is_bare { written } else { format!("({written})") });
        Some(Fix { title: "Write the cases that `_` stands for".into(), edits: vec![edit] })
    }

    pub(super) fn add_missing_cases(&self) -> Option<Fix> {
        let whole =
            self.token.parent().filter(|it| matches!(it.kind(), MatchExpr | FunctionExpr))?;
        let last = whole.children().filter(|it| it.kind() == Case).last()?;
        let patterns = self.ask(&whole, TypedNode::missing_cases);
        let (body, mut edits) = (last.last_child()?, Vec::new());
        // An inner `match` would take any case that is written after it.
        if ends_in(&body, &[Case]) {
            edits.extend([
                insert(self.range(&body).start(), "("),
                insert(self.range(&body).end(), ")"),
            ]);
        }
        let is_one_line = !whole.text().contains_char('\n');
        let gap = if is_one_line { " ".into() } else { self.new_line(self.range(&last).start()) };
        edits.push(insert(self.with_comments(self.range(&last)).end(), cases(&patterns, &gap)));
        (!patterns.is_empty()).then(|| Fix { title: "Add the missing cases".into(), edits })
    }

    /// The line break and the indentation before each case of a `match` at `start`.
    fn line_of_case(&self, start: TextSize) -> String {
        self.new_line(start) + if self.starts_line(start) { "" } else { "  " }
    }
}

fn cases(patterns: &[String], gap: &str) -> String {
    patterns.iter().map(|pattern| format!("{gap}| {pattern} -> _")).collect()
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
        check(
            "type _ t = I : int t | B : bool t let f (n : int t) = $n",
            "Match",
            "type _ t = I : int t | B : bool t let f (n : int t) = match n with\n  | I -> _",
        );
        check(
            "let f (v : [ `A | `B of int ]) = $v",
            "Match",
            "let f (v : [ `A | `B of int ]) = match v with\n  | `A -> _\n  | `B _ -> _",
        );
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
    fn an_unfinished_match_gets_its_cases() {
        for rest in
            ["match o with$", "match $o", "$match o with", "match o with\n  | $", "match o with $"]
        {
            let expected =
                "let f (o : int option) =\n  match o with\n  | None -> _\n  | Some _ -> _";
            let blank = if rest.ends_with(" $") { " " } else { "" };
            check(
                &format!("let f (o : int option) =\n  {rest}\nlet n = 1"),
                "Write the",
                &format!("{expected}{blank}\nlet n = 1"),
            );
        }
    }

    #[test]
    fn so_do_a_function_and_a_match_on_two_values() {
        check(
            "let f : int option -> int = function$",
            "Write the",
            "let f : int option -> int = function\n  | None -> _\n  | Some _ -> _",
        );
        check(
            "let f (a : bool) (n : int) = (match a, n with$)",
            "Write the",
            "let f (a : bool) (n : int) = (match a, n with\n  | (false, _) -> _\n  | (true, _) -> _)",
        );
    }

    #[test]
    fn a_wildcard_is_spelt_out() {
        check(
            "let f (o : int option) = match o with $_ -> 0",
            "stands",
            "let f (o : int option) = match o with None | Some _ -> 0",
        );
        check(
            "type t = A | B | C let f = function B -> 1 | $_ -> 0",
            "stands",
            "type t = A | B | C let f = function B -> 1 | A | C -> 0",
        );
        check(
            "let f : bool option -> _ = function Some $_ -> 1 | None -> 0",
            "stands",
            "let f : bool option -> _ = function Some (false | true) -> 1 | None -> 0",
        );
    }

    #[test]
    fn a_field_can_be_matched_on() {
        check(
            "type r = {c : bool} let f r = r.$c",
            "Match",
            "type r = {c : bool} let f r = match r.c with\n  | false -> _\n  | true -> _",
        );
    }

    #[test]
    fn another_modules_constructors_are_qualified() {
        let other = "\n--- shape.ml\ntype t = Dot | Box of int";
        check(
            &format!("let f (s : Shape.t) = $s{other}"),
            "Match",
            "let f (s : Shape.t) = match s with\n  | Shape.Dot -> _\n  | Shape.Box _ -> _",
        );
        check(
            &format!("let f = $function Shape.Dot -> 1{other}"),
            "missing",
            "let f = function Shape.Dot -> 1 | Shape.Box _ -> _",
        );
        check(
            &format!("open Shape let f = $function Dot -> 1{other}"),
            "missing",
            "open Shape let f = function Dot -> 1 | Box _ -> _",
        );
    }

    #[test]
    fn a_comment_stays_with_its_case() {
        check(
            "let f = $function\n  | [] -> 0 (* nothing *)\n(* next *)",
            "missing",
            "let f = function\n  | [] -> 0 (* nothing *)\n  | _ :: _ -> _\n(* next *)",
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
