//! A type definition with `[>` or `[<`, as copied from a type that was printed.

use hindsight_syntax::text::replace;

use crate::diagnose::causes::{Cause, Clues};
use crate::infer::ProblemKind;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let problems = clues.trials.inference.problems.iter();
    for problem in problems.filter(|it| matches!(it.kind, ProblemKind::OpenRowInDeclaration)) {
        let start = clues.tokens.index_at(clues.trials.map.range(problem.node).start());
        let Some(bracket) = clues.tokens.get(start) else { continue };
        let message = format!(
            "`{}` stands for many types, but a type definition lists exactly its tags",
            bracket.text
        );
        found.push(
            Cause::new(bracket.range, message).fix("Write `[`", [replace(bracket.range, "[")]),
        );
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn in_an_abbreviation_and_in_a_field() {
        mends("type t = «[>→[» `A | `B ]", "lists exactly its tags");
        mends("type t = { kind : «[<→[» `A | `B ] }", "lists exactly its tags");
    }
}
