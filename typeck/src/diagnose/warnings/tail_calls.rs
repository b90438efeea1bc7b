//! A recursive call that is marked `[@tailcall]`, and is not one.

use hindsight_syntax::text::replace;
use hindsight_syntax::{SyntaxKind, TextRange};

use super::{MAX_WARNINGS, Valid, numbered};
use crate::base::Warning;
use crate::diagnose::{Code, Draft, Fix};
use crate::hir::NameId;
use crate::infer::{Calls, RecursiveCall};

pub(super) fn find(valid: &Valid) -> Vec<Draft> {
    let claimed = valid.body.claimed_tail_calls.iter().take(MAX_WARNINGS);
    claimed.filter_map(|&it| broken_claim(valid, it)).collect()
}

fn broken_claim(valid: &Valid, function: NameId) -> Option<Draft> {
    let calls = Calls { body: valid.body, facts: &valid.inference.facts };
    let reason = match calls.recursive_call(function)? {
        RecursiveCall::Tail => return None,
        RecursiveCall::NotLast => "its function has more to do when it returns",
        RecursiveCall::UnderHandler => "the `try` around it waits for it to return",
    };
    // `[@tail_mod_cons]` makes tail calls of those under a constructor.
    if valid.written.text.contains("tail_mod_cons") {
        valid.depends_on_layout.set(true);
        return None;
    }
    let range = valid.range(function);
    let mut around = (valid.tree)().covering_element(range).ancestors();
    let marked = around.find(|it| it.kind() == SyntaxKind::ParenExpr)?.text_range();
    let edits = [
        replace(TextRange::new(marked.start(), range.start()), ""),
        replace(TextRange::new(range.end(), marked.end()), ""),
    ];
    let fix = valid.harmless(Fix::new("Remove `[@tailcall]`", edits));
    let message = format!("this is no tail call: {reason}");
    Some(numbered(Warning::WrongTailcallExpectation, Code::NotATailCall, range, message, fix))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::warnings::tests::{builds, stops, stops_and_is_mended};

    #[test]
    fn a_call_that_is_not_last() {
        stops_and_is_mended(
            "let rec f n = if n = 0 then 0 else 1 + «(f [@tailcall])→f» (n - 1)",
            51,
        );
        stops("let rec f n = try (f [@ocaml.tailcall]) (n - 1) with Exit -> 0", &[51]);
    }

    #[test]
    fn those_that_the_compiler_makes_tail_calls() {
        builds("let rec f n = n = 0 || (f [@tailcall]) (n - 1)");
        builds("let rec f n = let m = (f [@tailcall]) (n - 1) in m");
        builds("let[@tail_mod_cons] rec f n = n :: (f [@tailcall]) (n - 1)");
    }
}
