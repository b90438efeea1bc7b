//! Gives the selected expression a name, as a variable just before it or as a function above its
//! definition.

use hindsight_syntax::ast::{self, AstNode};
use hindsight_syntax::{SyntaxKind, SyntaxNode, TextRange};
use hindsight_typeck::SymbolKind;

use super::ActionContext;
use super::effects::{expressions, strict_parent, takes_any_expression};
use super::rewrite::{Piece, Rewrite};
use crate::ide::cursor::is_word;

impl ActionContext<'_> {
    /// The `let` goes before the largest expression that always computes the selection first.
    pub(super) fn extract_variable(&self, selection: TextRange) -> Option<Rewrite> {
        let (outer, inner) = self.selected(selection)?;
        let mut around = std::iter::successors(Some(outer.clone()), strict_parent);
        let is_step =
            |it: &SyntaxNode| it.parent().is_some_and(|it| it.kind() == SyntaxKind::SequenceExpr);
        let whole = around
            .clone()
            .find(is_step)
            .or_else(|| around.by_ref().filter(|it| ast::Expr::of(it).is_some()).last())?;
        if !self.is_inert(&outer) && !self.is_alone(&outer, &whole) {
            return None;
        }
        let (name, place, replaced) =
            (self.fresh_name("value"), self.range(&whole), self.range(&outer));
        let is_bare = takes_any_expression(&whole);
        let gap = if is_bare && self.starts_line(place.start()) {
            self.new_line(place.start())
        } else {
            " ".into()
        };
        let opener = format!("{}let {name} = ", if is_bare { "" } else { "(" });
        let rewrite = Rewrite::new("Extract a variable".into(), place)
            .replace(
                TextRange::empty(place.start()),
                [Piece::New(opener), Piece::Copy(inner), Piece::New(format!(" in{gap}"))],
            )
            .replace(replaced, [Piece::New(self.spaced(replaced, &name))]);
        Some(if is_bare {
            rewrite
        } else {
            rewrite.replace(TextRange::empty(place.end()), [")".into()])
        })
    }

    /// The local variables that the selection uses become parameters. It is still computed where it
    /// was, so its effects keep their order.
    pub(super) fn extract_function(&self, selection: TextRange) -> Option<Rewrite> {
        let (outer, inner) = self.selected(selection)?;
        let is_item =
            |it: &SyntaxNode| it.parent().is_none_or(|it| it.kind() == SyntaxKind::StructModule);
        let item = outer
            .ancestors()
            .find(is_item)
            .filter(|it| matches!(it.kind(), SyntaxKind::LetItem | SyntaxKind::ExprItem))?;
        let (place, replaced) = (self.range(&item), self.range(&outer));
        let mut parameters: Vec<String> = Vec::new();
        for used in self
            .project
            .occurrences(self.file, inner)
            .iter()
            .filter(|it| inner.contains_range(it.range))
        {
            let declared = self.project.declaration(used.symbol)?;
            let is_local = declared.file == self.file
                && place.contains_range(declared.range)
                && !inner.contains_range(declared.range);
            let name = if used.name.starts_with(is_word) {
                used.name.into()
            } else {
                format!("( {} )", used.name)
            };
            if is_local
                && matches!(used.kind, SymbolKind::Value | SymbolKind::Function)
                && !parameters.contains(&name)
            {
                parameters.push(name);
            }
        }
        let arguments = if parameters.is_empty() { "()".into() } else { parameters.join(" ") };
        let call = format!("{} {arguments}", self.fresh_name("helper"));
        let (line, above) = (self.new_line(place.start()), self.with_comments(place).start());
        let gap = if self.text[inner].contains('\n') { format!("{line}  ") } else { " ".into() };
        let end = if item.kind() == SyntaxKind::ExprItem { ";;" } else { "" };
        let definition = [
            Piece::New(format!("let {call} ={gap}")),
            Piece::Copy(inner),
            Piece::New(format!("{end}{}{line}", line.trim_end_matches([' ', '\t']))),
        ];
        let written = if takes_application(&outer) {
            self.spaced(replaced, &call)
        } else {
            format!("({call})")
        };
        Some(
            Rewrite::new("Extract a function".into(), place)
                .replace(TextRange::empty(above), definition)
                .replace(replaced, [Piece::New(written)]),
        )
    }

    /// The expression that is selected with its parentheses, and the range of what is inside those.
    fn selected(&self, selection: TextRange) -> Option<(SyntaxNode, TextRange)> {
        let is_selected =
            |it: &SyntaxNode| self.range(it) == selection && ast::Expr::of(it).is_some();
        let node = self.token.parent_ancestors().find(is_selected)?;
        // Parentheses that hold an annotation or a comment stay.
        let is_plain = |it: &SyntaxNode| {
            it.kind() == SyntaxKind::ParenExpr
                && it.children().count() == 1
                && it
                    .children_with_tokens()
                    .all(|it| !matches!(it.kind(), SyntaxKind::Comment | SyntaxKind::Attribute))
        };
        let outer = node.ancestors().skip(1).take_while(is_plain).last().unwrap_or(node);
        let inner = std::iter::successors(Some(outer.clone()), |it| {
            expressions(it).next().filter(|_| is_plain(it))
        })
        .last()?;
        let is_simple = matches!(
            inner.kind(),
            SyntaxKind::NameExpr | SyntaxKind::HoleExpr | SyntaxKind::LabelledExpr
        );
        (!is_simple && !self.project.is_guess(self.file, selection.start()))
            .then(|| (outer, self.range(&inner)))
    }

    /// `stem`, or that with a number, such that the file has it nowhere.
    fn fresh_name(&self, stem: &str) -> String {
        let taken: Vec<&str> =
            self.text.split(|it| !is_word(it)).filter(|it| it.starts_with(stem)).collect();
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        [stem.to_owned()]
            .into_iter()
            .chain(numbered)
            .find(|it| !taken.contains(&&**it))
            .unwrap_or_default()
    }

    /// `words`, with a space on each side where it would join a word beside `range`.
    pub(super) fn spaced(&self, range: TextRange, words: &str) -> String {
        let space = |is_joined| if is_joined { " " } else { "" };
        let (before, after) =
            (&self.text[..range.start().into()], &self.text[range.end().into()..]);
        format!("{}{words}{}", space(before.ends_with(is_word)), space(after.starts_with(is_word)))
    }
}

/// Whether a call can stand in the place of `expr` with no parentheses.
pub(super) fn takes_application(expr: &SyntaxNode) -> bool {
    use SyntaxKind::*;
    takes_any_expression(expr)
        || expr.parent().is_some_and(|it| match it.kind() {
            InfixExpr => it.children_with_tokens().all(|it| it.kind() != HashOperator),
            kind => matches!(kind, TupleExpr | ListExpr | ArrayExpr | FieldValue | IfExpr),
        })
}

#[cfg(test)]
mod tests {
    use crate::ide::actions::tests::check;

    #[test]
    fn a_variable_goes_before_the_statement() {
        check(
            "let f x =\n  succ ($x * 2$)",
            "a variable",
            "let f x =\n  let value = x * 2 in\n  succ value",
        );
        check(
            "let f value =\n  print_int 1;\n  let y = succ $(abs value)$ in\n  y",
            "a variable",
            "let f value =\n  print_int 1;\n  let value2 = abs value in\n  let y = succ value2 in\n  y",
        );
    }

    #[test]
    fn it_stays_under_a_condition_a_function_or_a_handler() {
        check(
            "let f x = if x > 0 then 1 + $10 / x$ else 0",
            "a variable",
            "let f x = if x > 0 then (let value = 10 / x in 1 + value) else 0",
        );
        check(
            "let f x = x > 0 && $10 / x$ = 1",
            "a variable",
            "let f x = x > 0 && (let value = 10 / x in value = 1)",
        );
        check(
            "let f = fun () -> succ $(read_int ())$",
            "a variable",
            "let f = fun () -> let value = read_int () in succ value",
        );
        check(
            "let n = match succ $(read_int ())$ with n -> n | exception _ -> 0",
            "a variable",
            "let n = match let value = read_int () in succ value with n -> n | exception _ -> 0",
        );
    }

    #[test]
    fn two_effects_keep_their_order() {
        check("let n = $read_int ()$ - read_int ()", "a variable", "-");
        check("let f r = { contents = $incr r$ }, !r", "a variable", "-");
        check(
            "let n = read_int () - $2 * 3$",
            "a variable",
            "let n = let value = 2 * 3 in read_int () - value",
        );
    }

    #[test]
    fn a_function_takes_the_local_variables() {
        check(
            "let k = 2\n(* Area. *)\nlet f a b = succ ($a * (* times *) b * k * a$)",
            "a function",
            "let k = 2\nlet helper a b = a * (* times *) b * k * a\n\n(* Area. *)\nlet f a b = succ (helper a b)",
        );
        check(";;$print_int 1$", "a function", ";;let helper () = print_int 1;;\n\nhelper ()");
        check(
            "let f x =\n  1 +\n      ($match x with\n       | [] -> 0\n       | _ -> 1$)",
            "a function",
            "let helper x =\n  match x with\n  | [] -> 0\n  | _ -> 1\n\nlet f x =\n  1 +\n      helper x",
        );
    }

    #[test]
    fn not_if_a_name_or_a_type_would_change() {
        check("let f x = let open Int in $compare x 1$", "a function", "-");
        check("let f () = let id x = x in $(id 1, id true)$", "a function", "-");
        check("let id = $fun x -> x$", "a function", "-");
        check("let () = Printf.printf $\"%d\"$ 1", "a variable", "-");
    }
}
