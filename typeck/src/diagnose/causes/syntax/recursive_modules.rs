//! Modules that are joined by `and`, with no `rec`.

use hindsight_syntax::SyntaxKind::*;

use crate::diagnose::causes::{Cause, Clues};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let (tokens, Some(error)) = (&clues.tokens, &clues.error) else { return };
    let at = tokens.index_at(error.range.start());
    if [at, at + 1, at + 2].map(|it| tokens.kind(it)) == [AndKw, UpperName, Colon] {
        let message =
            "`and` joins modules only after `module rec`, so add `rec` to the first of them";
        found.push(Cause::new(error.range, message));
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::explains;

    #[test]
    fn after_a_structure() {
        explains(
            "module A : sig end = struct end\nand B : sig end = struct end",
            "only after `module rec`",
        );
    }
}
