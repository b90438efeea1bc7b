//! Gives the selected expression a name, as a variable just before it or as a function above its
//! definition.

use hindsight_syntax::ast::{self, AstNode};
use hindsight_syntax::text::{is_word, words};
use hindsight_syntax::{SyntaxKind, SyntaxNode, TextRange};
use hindsight_typeck::{Edit, FileId, Fix, Fragment, Occurrence, SymbolKind};

use super::ActionContext;
use super::order::{expressions, strict_parent, takes_any_expression};

pub(crate) const EXTRACT_FUNCTION: &str = "Extract a function";

/// What the name of an extracted function starts with.
pub(crate) const FUNCTION_NAME: &str = "helper";

impl ActionContext<'_> {
    /// The `let` goes before the largest expression that always computes the selection first.
    pub(super) fn extract_variable(&self, selection: TextRange) -> Option<Fix> {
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
            (self.fresh_name("value", [self.file]), self.range(&whole), self.range(&outer));
        let is_bare = takes_any_expression(&whole);
        let gap = if is_bare && self.starts_line(place.start()) {
            self.new_line(place.start())
        } else {
            " ".into()
        };
        let opener = format!("{}let {name} = ", if is_bare { "" } else { "(" });
        let mut edit = Edit::default()
            .replace(
                TextRange::empty(place.start()),
                [Fragment::from(opener), self.copy(inner), Fragment::from(format!(" in{gap}"))],
            )
            .replace(replaced, [self.spaces_around(replaced).join(&name).into()]);
        if !is_bare {
            edit = edit.replace(TextRange::empty(place.end()), [")".into()]);
        }
        self.rewrite("Extract a variable", &edit)
    }

    /// The local variables that the selection uses become parameters. It is still computed where it
    /// was, so its effects keep their order.
    pub(super) fn extract_function(&self, selection: TextRange) -> Option<Fix> {
        let (outer, inner) = self.selected(selection)?;
        let is_item =
            |it: &SyntaxNode| it.parent().is_none_or(|it| it.kind() == SyntaxKind::StructModule);
        let item = outer
            .ancestors()
            .find(is_item)
            .filter(|it| matches!(it.kind(), SyntaxKind::LetItem | SyntaxKind::ExprItem))?;
        let (place, replaced) = (self.range(&item), self.range(&outer));
        // A parameter stands for the variable's declaration, and an argument for its first use.
        let (mut head, mut call) = (Vec::new(), Vec::new());
        for (used, declared) in self.free_variables(inner, place)? {
            let [before, after] =
                if used.name.starts_with(is_word) { [" ", ""] } else { [" ( ", " )"] };
            head.extend([before.into(), self.copy(declared), after.into()]);
            call.extend([before.into(), self.copy(used.range), after.into()]);
        }
        if call.is_empty() {
            (head, call) = (vec![" ()".into()], vec![" ()".into()]);
        }
        let (name, line) =
            (self.fresh_name(FUNCTION_NAME, self.project.files()), self.new_line(place.start()));
        let gap = if self.text[inner].contains('\n') { format!("{line}  ") } else { " ".into() };
        let end = if item.kind() == SyntaxKind::ExprItem { ";;" } else { "" };
        let end = format!("{end}{}{line}", line.trim_end_matches([' ', '\t']));
        let body = [format!(" ={gap}").into(), self.copy(inner), end.into()];
        let [open, close] =
            if takes_application(&outer) { self.spaces_around(replaced) } else { ["(", ")"] };
        let above = TextRange::empty(self.with_comments(place).start());
        let edit = Edit::default()
            .replace(above, [format!("let {name}").into()].into_iter().chain(head).chain(body))
            .replace(
                replaced,
                [format!("{open}{name}").into()].into_iter().chain(call).chain([close.into()]),
            );
        self.rewrite(EXTRACT_FUNCTION, &edit)
    }

    /// The first use in `code` of each variable that `item` binds outside it, and where it binds that.
    fn free_variables(
        &self,
        code: TextRange,
        item: TextRange,
    ) -> Option<Vec<(Occurrence, TextRange)>> {
        let mut found: Vec<(Occurrence, TextRange)> = Vec::new();
        for used in
            self.view.occurrences(code).into_iter().filter(|it| code.contains_range(it.range))
        {
            let declared = self.project.declaration(used.symbol)?;
            if declared.file == self.file
                && item.contains_range(declared.range)
                && !code.contains_range(declared.range)
                && matches!(used.kind, SymbolKind::Value | SymbolKind::Function)
                && found.iter().all(|(it, _)| it.name != used.name)
            {
                found.push((used, declared.range));
            }
        }
        Some(found)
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
        (!is_simple && self.view.is_exact(selection.start())).then(|| (outer, self.range(&inner)))
    }

    /// `stem`, or that with a number, such that none of `files` has it.
    fn fresh_name(&self, stem: &str, files: impl IntoIterator<Item = FileId>) -> String {
        let texts = files
            .into_iter()
            .filter_map(|it| Some(self.project.source(it)?.text()))
            .filter(|it| it.contains(stem));
        let taken: Vec<&str> =
            texts.flat_map(words).map(|it| it.1).filter(|it| it.starts_with(stem)).collect();
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        [stem.to_owned()]
            .into_iter()
            .chain(numbered)
            .find(|it| !taken.contains(&&**it))
            .unwrap_or_default()
    }

    /// What has to go before and after a word in the place of `range`, so that it joins no other.
    fn spaces_around(&self, range: TextRange) -> [&'static str; 2] {
        let (before, after) =
            (&self.text[..range.start().into()], &self.text[range.end().into()..]);
        [before.ends_with(is_word), after.starts_with(is_word)].map(|it| if it { " " } else { "" })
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
    fn a_constructor_has_no_effect() {
        check(
            "let n = Some $(read_int ())$",
            "a variable",
            "let n = let value = read_int () in Some value",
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
        check("let m : (module Set.OrderedType) = $(module Int)$", "a variable", "-");
        check("let f : type a. a -> int = $function _ -> .$", "a variable", "-");
        check("let () = Printf.printf $\"%d\"$ 1", "a variable", "-");
    }
}
