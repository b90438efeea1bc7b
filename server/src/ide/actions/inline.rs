//! Puts the value of a local variable in the place of each of its uses.

use hindsight_syntax::SyntaxKind::{self, *};
use hindsight_syntax::ast::{self, AstNode};
use hindsight_syntax::{SyntaxNode, TextRange};
use hindsight_typeck::{Edit, Fix, Fragment};

use super::ActionContext;
use super::extract::takes_application;
use super::order::{expressions, is_plain_let, may_repeat, strict_parent, takes_any_expression};
use crate::ide::cursor;

impl ActionContext<'_> {
    /// A value that may have an effect needs just one use, which must be the first thing computed.
    pub(super) fn inline(&self, selection: TextRange) -> Option<Fix> {
        let name = cursor::name_at(self.project, self.file, selection.start())
            .filter(|it| it.range.contains_range(selection))?;
        let declared = self.project.declaration(name.symbol).filter(|it| it.file == self.file)?;
        let (mut nodes, start) = cursor::nodes_at(self.project, declared)?;
        let (pattern, binding, whole) = (nodes.next()?, nodes.next()?, nodes.next()?);
        let is_variable =
            pattern.kind() == NamePattern && ast::Binding::of(&binding)?.patterns().count() == 1;
        if start != self.start
            || !is_variable
            || !is_plain_let(&whole)
            || !self.view.is_exact(selection.start())
        {
            return None;
        }
        let (value, body) = (expressions(&binding).next()?, expressions(&whole).next()?);
        let uses = self.view.occurrences(self.range(&body)).into_iter();
        let uses = uses.filter(|it| it.symbol == name.symbol && !it.is_declaration);
        let uses: Vec<SyntaxNode> = uses
            .map(|it| self.source.token_at(it.range.start())?.0.parent())
            .collect::<Option<_>>()?;
        let body = uses
            .first()?
            .ancestors()
            .find(|it| it.text_range() == body.text_range() && it.kind() == body.kind())?;
        let is_first = |used: &SyntaxNode| {
            std::iter::successors(Some(used.clone()), strict_parent).any(|it| it == body)
                && self.is_alone(used, &body)
        };
        let is_moved_once =
            matches!(&uses[..], [only] if only.kind() == NameExpr && is_first(only));
        if !(is_moved_once || self.is_inert(&value) && self.keeps_identity(&value, &uses, &body)) {
            return None;
        }

        let is_bare = takes_any_expression(&whole);
        let head = TextRange::new(self.range(&whole).start(), self.after_in(&whole)?);
        let comments = whole
            .descendants_with_tokens()
            .filter(|it| it.kind() == Comment)
            .map(|it| it.text_range() + self.start);
        let comments = comments
            .filter(|&it| head.contains_range(it) && !self.range(&value).contains_range(it));
        let opener = Fragment::from(if is_bare { "" } else { "(" });
        let kept = [opener].into_iter().chain(comments.flat_map(|it| [self.copy(it), " ".into()]));
        let mut edit = Edit::default().replace(head, kept);
        for used in &uses {
            edit = edit.replace(self.range(used), self.in_place_of(used, &value)?);
        }
        if !is_bare {
            edit = edit.replace(TextRange::empty(self.range(&whole).end()), [")".into()]);
        }
        self.rewrite(format!("Inline `{}`", name.name), &edit)
    }

    /// Whether `==` could not tell the one `value` from what its `uses` in `body` would compute.
    fn keeps_identity(&self, value: &SyntaxNode, uses: &[SyntaxNode], body: &SyntaxNode) -> bool {
        let Some(effects) = self.effects() else { return false };
        let is_repeated = |used: &SyntaxNode| {
            let mut around = used.ancestors().take_while(|it| Some(it) != body.parent().as_ref());
            around.any(|it| may_repeat(&it))
        };
        !effects.may_allocate(self.range(value))
            || uses.iter().all(|it| effects.is_used_up(self.range(it)))
            || matches!(uses, [only] if !is_repeated(only))
    }

    /// A pun, `{ x }` or `~x`, is written out.
    fn in_place_of(&self, used: &SyntaxNode, value: &SyntaxNode) -> Option<Vec<Fragment>> {
        let parent = used.parent()?;
        let is_last = used.next_sibling().is_none();
        let (label, is_bare) = match (used.kind(), parent.kind()) {
            (NameExpr, _) => ("", fits(value, used)),
            (Path, FieldValue) if is_last => {
                (" = ", is_atom(value.kind()) || value.kind() == ApplyExpr)
            }
            (Name, LabelledExpr) if parent.text_range().end() == used.text_range().end() => {
                (":", is_atom(value.kind()))
            }
            _ => return None,
        };
        let name = if label.is_empty() {
            Vec::new()
        } else {
            vec![self.copy(self.range(used)), label.into()]
        };
        let [open, close] = if is_bare { ["", ""] } else { ["(", ")"] };
        Some([name, vec![open.into(), self.copy(self.range(value)), close.into()]].concat())
    }
}

fn is_atom(kind: SyntaxKind) -> bool {
    matches!(
        kind,
        LiteralExpr
            | NameExpr
            | ParenExpr
            | ListExpr
            | ArrayExpr
            | RecordExpr
            | FieldExpr
            | IndexExpr
    )
}

/// Whether `value` groups the same way in the place of `used` with no parentheses.
fn fits(value: &SyntaxNode, used: &SyntaxNode) -> bool {
    let parent = used.parent().map(|it| it.kind());
    let is_before_dot =
        used.last_token().and_then(|it| it.next_token()).is_some_and(|it| it.kind() == Dot);
    match value.kind() {
        LiteralExpr | ConstructorExpr => !is_before_dot,
        FieldExpr | IndexExpr => parent != Some(PrefixExpr),
        kind if is_atom(kind) => true,
        ApplyExpr => takes_application(used),
        InfixExpr | PrefixExpr => {
            takes_any_expression(used)
                && value
                    .descendants()
                    .all(|it| !matches!(it.kind(), Case | LetExpr | FunExpr | LambdaExpr | IfExpr))
        }
        _ => parent == Some(ParenExpr),
    }
}

#[cfg(test)]
mod tests {
    use crate::ide::actions::tests::check;

    #[test]
    fn each_use_gets_the_value_with_the_parentheses_that_it_needs() {
        check(
            "let f x =\n  let $y = x + 1 in\n  y * succ y",
            "Inline",
            "let f x =\n  (x + 1) * succ (x + 1)",
        );
        check("let f x = let y = abs x in 1 + $y", "Inline", "let f x = 1 + abs x");
        check("let f x = 2 * let $y = 3 in y + x", "Inline", "let f x = 2 * (3 + x)");
        check(
            "let g ~contents = contents let f x = let $contents = x + 1 in { contents }, g ~contents",
            "Inline",
            "let g ~contents = contents let f x = { contents = (x + 1) }, g ~contents:(x + 1)",
        );
    }

    #[test]
    fn comments_stay() {
        check(
            "let n = let $y (* a *) = 1 (* b *) in (* c *) y",
            "Inline",
            "let n = (* a *) (* b *) (* c *) 1",
        );
    }

    #[test]
    fn an_effect_is_not_repeated_skipped_or_put_off() {
        for body in [
            "y + y",
            "if c then y else 0",
            "print_int 1; y",
            "fun () -> y",
            "read_int () - y",
            "try y with _ -> 0",
        ] {
            check(&format!("let f c = let $y = read_int () in {body}"), "Inline", "-");
        }
        check(
            "let f () = let $y = read_int () in print_int y; 1",
            "Inline",
            "let f () = print_int (read_int ()); 1",
        );
        check("let f () = let $r = [| 0 |] in r.(0) <- 1; r", "Inline", "-");
    }

    #[test]
    fn a_value_that_has_an_address_is_not_copied() {
        for value in ["[1; 2]", "\"a\"", "1.5", "fun x -> x", "Some n", "(n, n)"] {
            for body in ["let m = l in l == m", "fun () -> l", "let g () = l in g () == g ()"] {
                check(&format!("let f n = let $l = {value} in {body}"), "Inline", "-");
            }
        }
        check("let f () = let $l = [1] in List.rev l", "Inline", "let f () = List.rev [1]");
        check("let a = let $pi = 3.14 in pi *. pi", "Inline", "let a = 3.14 *. 3.14");
        check("let a = let $o = None in o == o", "Inline", "let a = None == None");
    }

    #[test]
    fn not_if_unread_text_may_use_it() {
        check("let f n = let $y = n in string_of_int y ^ [%string \"%{y#Int}\"]", "Inline", "-");
    }

    #[test]
    fn not_if_a_name_would_be_captured() {
        check("let f x = let $y = x + 1 in let x = 2 in x + y", "Inline", "-");
        check("let f x = let $y = x + 1 in let ( + ) = ( - ) in y + 1", "Inline", "-");
    }
}
