//! Ends a warning about code that is meant to stay as it is.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::ast::{self, AstNode};
use hindsight_syntax::text::{clipped_line, insert, replace};
use hindsight_syntax::{SyntaxNode, TextEdit, TextRange, TextSize};
use hindsight_typeck::{Accepts, Diagnostic, Fix, TypedNode, Types};

use super::{ActionContext, ends_in};

/// How far back a search for a statement goes, and how many of its edits it tries.
const MAX_SEQUENCES: usize = 200;
const MAX_TRIALS: usize = 8;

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
        let outer = node.parent().filter(|it| it.kind() == ParenExpr).unwrap_or(node);
        Some(Fix { title: "Pass it to `ignore`".into(), edits: self.ignoring(&outer, self.start) })
    }

    /// For an expression of the item that starts at `start`.
    fn ignoring(&self, expr: &SyntaxNode, start: TextSize) -> Vec<TextEdit> {
        let range = expr.text_range() + start;
        if expr.kind() == ParenExpr && self.text[range].starts_with('(') {
            return vec![insert(range.start(), "ignore ")];
        }
        vec![insert(range.start(), "ignore ("), insert(range.end(), ")")]
    }

    /// Under `-strict-sequence`, a statement whose type could be any makes that type `unit`. It may be in
    /// an earlier definition than the warning, so the nearest ones are tried in turn.
    pub(super) fn ignore_open_statements(&self, warning: &Diagnostic) -> Option<Fix> {
        let sequences = (0..=self.source.entry_at(warning.range.start())).rev().flat_map(|index| {
            let (item, start) =
                (self.source.entries()[index].item(), self.source.item_range(index).start());
            let all = item.into_iter().flat_map(|it| it.descendants());
            all.filter(|it| it.kind() == SequenceExpr).map(move |it| (start, it))
        });
        let ignore_all = |(start, sequence): (TextSize, SyntaxNode)| {
            let is_open = |it: &SyntaxNode| {
                it.next_sibling().is_some()
                    && self
                        .view
                        .node(it.text_range() + start)
                        .is_some_and(TypedNode::may_be_anything)
            };
            let statements = Vec::from_iter(sequence.children().filter(is_open));
            let first = &self.text[statements.first()?.text_range() + start];
            let title = format!("Pass `{}` to `ignore`", clipped_line(first, 30));
            Some(Fix {
                title,
                edits: statements.iter().flat_map(|it| self.ignoring(it, start)).collect(),
            })
        };
        let ends_warning = |fix: &Fix| {
            let accepts = Accepts { types: Types::MayChange, ..Accepts::WARNINGS };
            let changes = self.view.try_edit(&fix.edits[..].into(), accepts);
            changes.is_ok_and(|all| {
                all.ended
                    .iter()
                    .any(|it| it.code == warning.code && it.place.range == warning.range)
            })
        };
        let candidates = sequences.take(MAX_SEQUENCES).filter_map(ignore_all);
        candidates.take(MAX_TRIALS).find(ends_warning)
    }

    /// Turns `p | q when g -> e` into `p when g -> e | q when g -> e`.
    pub(super) fn split_case(&self, range: TextRange) -> Option<Fix> {
        let all = self
            .token
            .parent_ancestors()
            .find(|it| it.kind() == OrPattern && self.range(it) == range)?;
        let case = all
            .ancestors()
            .skip(1)
            .find(|it| it.kind() != ParenPattern)
            .filter(|it| it.kind() == Case)?;
        let (whole, last) = (self.range(&case.first_child()?), case.last_child()?);
        let rest = &self.text[TextRange::new(whole.end(), self.range(&case).end())];
        if ends_in(&last, &[MatchExpr, FunctionExpr, TryExpr]) || self.text[whole].contains("(*") {
            return None;
        }
        let start = self.range(&case).start();
        let before = self.text[..start.into()].trim_end().trim_end_matches('|');
        let gap =
            if self.starts_line(TextSize::of(before)) { self.new_line(start) } else { " ".into() };
        let alternatives = all.children().map(|it| &self.text[self.range(&it)]);
        let split = Vec::from_iter(alternatives).join(&format!("{rest}{gap}| "));
        Some(Fix {
            title: "Give each side a case of its own".into(),
            edits: vec![replace(whole, split)],
        })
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

    /// An attribute that turns the warning off for the nearest `type`, and for all that follows it.
    pub(super) fn silence_from_here(&self, number: u8) -> Option<Fix> {
        let start = self.with_comments(self.range(&self.enclosing(&[TypeItem])?)).start();
        let attribute = format!("[@@@warning \"-{number}\"]");
        let edits = vec![insert(start, format!("{attribute}{}", self.new_line(start)))];
        Some(Fix { title: format!("Keep both, with `{attribute}`"), edits })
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
    use hindsight_syntax::{TextEdit, TextRange, TextSize};
    use hindsight_typeck::{Build, Host, Project};

    use crate::ide::actions::actions;
    use crate::ide::actions::tests::check;

    struct Strict;

    impl Host for Strict {
        fn read(&self, _: &str) -> Option<String> {
            None
        }

        fn build(&self, _: &str) -> Option<Build> {
            Some(Build::new("make", ["-w", "@30@36", "-strict-sequence"].map(String::from).into()))
        }
    }

    /// The first action at the `$` gives `mended`, which has no warning.
    #[track_caller]
    fn check_built(marked: &str, mended: &str) {
        let (text, cursor) =
            (marked.replace('$', ""), TextSize::new(marked.find('$').unwrap() as u32));
        let mut project = Project::default();
        let file = project.load("main.ml", &text, &Strict);
        let first = actions(&project, file, TextRange::empty(cursor)).remove(0);
        assert_eq!(TextEdit::apply(&text, &first.fix.edits).unwrap(), mended);
        let file = project.load("mended.ml", mended, &Strict);
        assert_eq!(project.view(file).diagnostics(), []);
    }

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
    fn an_ancestor_loses_its_name() {
        check_built(
            "class a = object end class b = object inherit a as $super end",
            "class a = object end class b = object inherit a end",
        );
    }

    #[test]
    fn a_shared_constructor_is_allowed() {
        check_built(
            "(** Trees. *)\ntype a = A and b = $A",
            "[@@@warning \"-30\"]\n(** Trees. *)\ntype a = A and b = A",
        );
    }

    #[test]
    fn the_statement_that_a_strict_sequence_constrains_is_ignored() {
        let other = "let once f = f (); 1";
        check_built(
            &format!("let twice f = f (); f () {other} let n = twice $read_int"),
            &format!("let twice f = ignore (f ()); f () {other} let n = twice read_int"),
        );
        check_built(
            "let n = let twice f = (f ()); f () in twice $read_int",
            "let n = let twice f = ignore (f ()); f () in twice read_int",
        );
    }

    #[test]
    fn a_guarded_case_is_split() {
        check(
            "let f = function\n  | $(x, 0) | (0, x) when x > 1 -> x\n  | _ -> 0",
            "own",
            "let f = function\n  | (x, 0) when x > 1 -> x\n  | (0, x) when x > 1 -> x\n  | _ -> 0",
        );
        check(
            "let f = function ($x, 0 | 0, x) when x > 1 -> x | _ -> 0",
            "own",
            "let f = function x, 0 when x > 1 -> x | 0, x when x > 1 -> x | _ -> 0",
        );
        check(
            "let f = function _, _ when false -> 0 | $(x, 0) | (0, x) when x > 1 -> match x with _ -> 1",
            "own",
            "-",
        );
    }

    #[test]
    fn an_optional_parameter_gets_one_after_it() {
        check("let f y ?($x = 1) = x + y", "before", "let f ?(x = 1) y = x + y");
        check("let f ?($x = 1) ~y = x + y", "`()`", "let f ?(x = 1) ~y () = x + y");
        check("let f y ?($x = y) = x + y", "before", "-");
        check("let f ?($x = 1) = x + 1 let n = f ~x:1 + 1", "`()`", "-");
    }
}
