//! A function whose parameters are not arranged as its signature or its calls have them.
//!
//! One call that disagrees with a definition may as well be wrong itself. The more calls there are
//! that all work after a change to the definition, the likelier that change is.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::text::{insert, replace};
use hindsight_syntax::{SyntaxNode, TextEdit, TextRange};
use itertools::Itertools;

use super::parameters::{parameters, put_optional_first};
use crate::base::{Namespace, limits};
use crate::diagnose::causes::{Cause, Clues, LIKELY, PLAUSIBLE, POSSIBLE, Remedy};
use crate::diagnose::trial::{parenthesizing, rebracketing};
use crate::diagnose::wording::count;

/// A function with more parameters has too many orders to try.
const MAX_SWAPPED: usize = 5;

struct Function<'a> {
    clues: &'a Clues<'a>,
    binding: SyntaxNode,
    name: &'a str,
    parameters: Vec<SyntaxNode>,
    /// `None` if it is the signature that disagrees.
    calls: Option<Vec<SyntaxNode>>,
}

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    if clues.mismatches().next().is_none() && clues.rejected_members().next().is_none() {
        return;
    }
    let bindings = clues.nodes_so_far(&[Binding]).rev();
    let functions = bindings.filter_map(|it| Function::disputed(clues, it));
    for function in functions.take(limits::TRIED_SIGNATURES) {
        found.extend(function.curried());
        found.extend(function.tupled());
        found.extend(function.swapped());
        found.extend(function.optional_first());
        found.extend(function.with_one_more());
        found.extend(function.relabelled());
    }
}

impl<'a> Function<'a> {
    /// The function of a binding, if the failing item calls it or a signature rejects it.
    fn disputed(clues: &'a Clues<'a>, binding: &SyntaxNode) -> Option<Self> {
        let head = binding.first_child().filter(|it| it.kind() == NamePattern)?;
        let name = clues.text(head.text_range());
        let is_rejected = binding.parent()?.kind() == LetItem
            && clues
                .rejected_members()
                .any(|it| it.0.name().is_some_and(|it| it.1.as_str() == name));
        // To find the calls of every earlier function would take quadratic time.
        (is_rejected || clues.text(clues.item.text_range()).contains(name)).then_some(())?;
        let calls = (!is_rejected).then(|| clues.calls_of(name, head.text_range().end()));
        let is_called_here =
            |it: &SyntaxNode| clues.item.text_range().contains_range(it.text_range());
        let is_disputed = |calls: &Vec<SyntaxNode>| {
            clues.mismatches().next().is_some() && calls.iter().any(is_called_here)
        };
        calls.as_ref().is_none_or(is_disputed).then(|| Self {
            clues,
            parameters: parameters(binding),
            binding: binding.clone(),
            name,
            calls,
        })
    }

    /// `problem` says what is wrong, and `wish` goes on from "its calls" or "the signature".
    fn cause(&self, range: TextRange, problem: &str, wish: &str) -> Cause {
        let name = self.name;
        let Some(calls) = &self.calls else {
            return Cause::new(range, format!("`{name}` {problem}, but the signature has {wish}"))
                .odds(LIKELY + 1.0);
        };
        let whose = if calls.len() == 1 {
            "its call has".into()
        } else {
            format!("its {} have", count(calls.len(), "call"))
        };
        let cause = Cause::new(range, format!("`{name}` {problem}, but {whose} {wish}"));
        let log_odds = if calls.len() == 1 { POSSIBLE } else { LIKELY };
        let shown = calls.iter().take(limits::SUSPECTS);
        shown.fold(cause.odds(log_odds).guess(), |cause, it| {
            cause.label(it.text_range(), "it is called here")
        })
    }

    fn range(&self) -> Option<TextRange> {
        Some(self.parameters.first()?.text_range().cover(self.parameters.last()?.text_range()))
    }

    /// Whether some call has a number of arguments that passes `test`, or it is the signature that counts.
    fn is_given(&self, test: impl Fn(usize) -> bool) -> bool {
        self.calls.as_ref().is_none_or(|it| it.iter().any(|call| test(call.children().count() - 1)))
    }

    fn curried(&self) -> Vec<Cause> {
        let curry = |parameter: &SyntaxNode| {
            let tuple =
                parameter.children().exactly_one().ok().filter(|it| it.kind() == TuplePattern)?;
            let parts = Vec::from_iter(tuple.children().map(|it| it.text_range()));
            let range = parameter.text_range();
            let is_joined =
                !self.clues.text(TextRange::up_to(range.start())).ends_with(char::is_whitespace);
            let unbracketed = rebracketing(range, if is_joined { " " } else { "" }, "");
            let edits = [unbracketed, self.clues.trials.reseparating(&parts, ",", "")].concat();
            let cause = self.cause(range, "takes a tuple", "the arguments one by one");
            // Arguments one by one are the rule in OCaml, so here one call from outside is enough.
            let is_outside = |it: &SyntaxNode| !it.ancestors().contains(&self.binding);
            let log_odds = match &self.calls {
                Some(calls) if calls.len() == 1 && is_outside(&calls[0]) => LIKELY - 0.5,
                _ => cause.log_odds,
            };
            let mut fixes = vec![("Take the parameters one by one", edits)];
            fixes.extend(self.tupled_calls().map(|it| ("Pass the arguments as a tuple", it)));
            if self.is_beside_tuples() {
                fixes.reverse();
            }
            let mut fixes = fixes.into_iter();
            let (title, edits) = fixes.next()?;
            let cause = cause.fix(title, edits).odds(log_odds);
            let other = fixes.next().map(|(title, edits)| cause.or_fix(title, edits));
            Some([cause].into_iter().chain(other))
        };
        let tuples = self.parameters.iter().filter(|it| it.kind() == ParenPattern);
        tuples
            .filter(|_| self.is_given(|it| it > self.parameters.len()))
            .filter_map(curry)
            .flatten()
            .collect()
    }

    /// Whether most other functions of several arguments take a tuple too, as in a course that teaches that style.
    fn is_beside_tuples(&self) -> bool {
        let others = self.clues.nodes_so_far(&[Binding]).filter(|it| **it != self.binding);
        let vote = |binding: &SyntaxNode| match &parameters(binding)[..] {
            [only] => i32::from(only.first_child().is_some_and(|it| it.kind() == TuplePattern)),
            [] => 0,
            _ => -1,
        };
        others.map(vote).sum::<i32>() > 0
    }

    /// The edits that make a tuple of all the arguments of each call.
    fn tupled_calls(&self) -> Option<Vec<TextEdit>> {
        let mut edits = Vec::new();
        for call in self.calls.as_ref().filter(|_| self.parameters.len() == 1)? {
            let arguments = Vec::from_iter(call.children().skip(1).map(|it| it.text_range()));
            let (last, others) = arguments.split_last()?;
            edits.extend(parenthesizing(others.first()?.cover(*last)));
            edits.extend(others.iter().map(|it| insert(it.end(), ",")));
        }
        Some(edits)
    }

    fn tupled(&self) -> Option<Cause> {
        let whole =
            self.range().filter(|_| self.parameters.len() > 1 && self.is_given(|it| it == 1))?;
        let commas =
            self.parameters.iter().rev().skip(1).map(|it| insert(it.text_range().end(), ","));
        let edits = self.clues.trials.surrounding(whole, "(", ")").into_iter().chain(commas);
        let cause = self.cause(whole, "takes its arguments one by one", "them as a tuple");
        let log_odds = if self.calls.is_some() { cause.log_odds - 2.0 } else { cause.log_odds };
        Some(cause.fix("Take the parameters as a tuple", edits).odds(log_odds))
    }

    fn swapped(&self) -> Vec<Cause> {
        if self.parameters.len() > MAX_SWAPPED || self.calls.as_ref().is_some_and(|it| it.len() < 2)
        {
            return Vec::new();
        }
        let swap = |(a, b): (TextRange, TextRange)| {
            let (first, second) = (self.clues.quote(a), self.clues.quote(b));
            let problem = format!("takes `{first}` before `{second}`");
            self.cause(a.cover(b), &problem, "them the other way round")
                .fix("Swap the parameters", self.clues.trials.swapping(a, b))
        };
        self.parameters.iter().map(|it| it.text_range()).tuple_combinations().map(swap).collect()
    }

    fn optional_first(&self) -> Option<Cause> {
        let last = self.parameters.last()?;
        let fix = put_optional_first(last)?;
        let message =
            "an optional parameter can be left out only if one with no label comes after it";
        Some(Cause::new(last.text_range(), message).remedy(Remedy::Fix(fix)).odds(LIKELY + 1.0))
    }

    /// The new parameter is `()`, or else takes the place of a value that the body reads from outside.
    fn with_one_more(&self) -> Vec<Cause> {
        let Some(head) = self.binding.first_child().map(|it| it.text_range()) else {
            return Vec::new();
        };
        let end = self.range().unwrap_or(head).end();
        let adding = |name: &str| {
            let cause = self.cause(
                head,
                &format!("takes {}", count(self.parameters.len(), "argument")),
                "one more",
            );
            cause.fix(format!("Add the parameter `{name}`"), [insert(end, format!(" {name}"))])
        };
        let Some(calls) = &self.calls else {
            let names = self.binding.descendants().filter(|it| it.kind() == NameExpr);
            let names = names.map(|it| self.clues.text(it.text_range())).unique();
            let outer = names.filter(|it| self.is_constant_above(it)).take(limits::SUSPECTS);
            return outer.map(|it| adding(it).odds(PLAUSIBLE)).chain([adding("()")]).collect();
        };
        let ends_in_unit = |it: &SyntaxNode| it.last_child().is_some_and(|it| it.text() == "()");
        let is_wanted =
            calls.iter().all(ends_in_unit) && self.is_given(|it| it == self.parameters.len() + 1);
        Vec::from_iter(
            is_wanted.then(|| adding("()").odds(PLAUSIBLE + calls.len().min(3) as f32 - 1.0)),
        )
    }

    fn is_constant_above(&self, name: &str) -> bool {
        let mut above = self
            .clues
            .nodes_so_far(&[Binding])
            .filter(|it| it.text_range().end() < self.binding.text_range().start());
        above.any(|it| {
            it.first_child().is_some_and(|it| it.text() == name) && parameters(it).is_empty()
        }) && self.clues.find(Namespace::Value, name).is_none()
    }

    /// Adds or removes a `~`, or gives the `val` the `?` that the definition has.
    fn relabelled(&self) -> Vec<Cause> {
        if self.calls.is_some() {
            return Vec::new();
        }
        let relabel = |parameter: &SyntaxNode| {
            let (range, text) = (parameter.text_range(), self.clues.text(parameter.text_range()));
            let (problem, wish, title, edit): (_, _, _, TextEdit) = match parameter.kind() {
                NamePattern => ("with no label", "one", "Add `~`", insert(range.start(), "~")),
                LabelledPattern if text.starts_with('~') => {
                    let tilde = TextRange::at(range.start(), 1.into());
                    ("with a label", "none", "Remove the `~`", replace(tilde, ""))
                }
                LabelledPattern => return self.optional_in_signature(parameter),
                _ => return None,
            };
            let problem =
                format!("takes `{}` {problem}", self.clues.quote(range).trim_start_matches('~'));
            Some(self.cause(range, &problem, wish).fix(title, [edit]))
        };
        self.parameters.iter().filter_map(relabel).collect()
    }

    fn optional_in_signature(&self, parameter: &SyntaxNode) -> Option<Cause> {
        let label =
            parameter.descendants_with_tokens().find(|it| it.kind() == LowerName)?.to_string();
        let has_name =
            |node: &SyntaxNode, name: &str| node.first_child().is_some_and(|it| it.text() == name);
        let item = self.clues.nodes_so_far(&[ValItem]).rfind(|it| has_name(it, self.name))?;
        let labelled =
            item.descendants().find(|it| it.kind() == LabelledType && has_name(it, &label))?;
        let message = format!(
            "`?{label}` is optional in the definition of `{}`, but not in its `val`",
            self.name
        );
        let cause = Cause::new(labelled.text_range(), message)
            .label(parameter.text_range(), "it is optional here");
        Some(cause.fix(format!("Write `?{label}`"), [insert(labelled.text_range().start(), "?")]))
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[track_caller]
    fn against(signature: &str, definitions: &str, words: &str) {
        mends(&format!("module M : sig val f : {signature} end = struct {definitions} end"), words);
    }

    #[test]
    fn against_a_signature() {
        against("int -> int -> int", "let f «(a, b)→a b» = a + b", "one by one");
        against("int * int -> int", "let f «a b→(a, b)» = a + b", "as a tuple");
        against("int -> int list -> int list", "let f «l n→n l» = n :: l", "the other way round");
        against("unit -> int", "let f«→ ()» = 1", "one more");
        against("int -> int -> int", "let rate = 2 let f n«→ rate» = n * rate", "one more");
        against("by:int -> int", "let f «→~»by = by + 1", "with no label");
        against("«→?»by:int -> int -> int", "let f ?(by = 1) n = n + by", "is optional");
    }

    #[test]
    fn against_its_calls() {
        mends("let avg «(x, y)→x y» = (x +. y) /. 2.\nlet m = avg 1. 2.", "takes a tuple");
        mends(
            "let pad «s n→n s» = String.make n ' ' ^ s\nlet a = pad 1 \"a\"\nlet b = pad 2 \"b\"",
            "its 2 calls have",
        );
        mends("let hello«→ ()» = print_endline \"hello\"\nlet () = hello (); hello ()", "one more");
        mends(
            "let greet «→?(mark = \"!\") »name« ?(mark = \"!\")→» = name ^ mark\nlet s = greet \"a\" ^ \"b\"",
            "can be left out only",
        );
    }

    #[test]
    fn the_calls_change_where_tuples_are_the_style() {
        mends(
            "let sub (a, b) = a - b\nlet add (a, b) = a + b\nlet n = add «3 4→(3, 4)»",
            "takes a tuple",
        );
    }

    #[test]
    fn a_call_is_blamed_if_another_agrees_with_the_definition() {
        mends("let add (a, b) = a + b\nlet m = add (1, 2)\nlet n = add «3 4→(3, 4)»", "as a tuple");
    }
}
