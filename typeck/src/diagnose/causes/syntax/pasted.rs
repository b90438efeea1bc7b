//! The typeset characters of slides, in place of those of a keyboard.

use hindsight_syntax::SyntaxKind::BadCharacter;
use hindsight_syntax::text::replace;
use hindsight_syntax::{ErrorKind, pasted};

use crate::diagnose::causes::{CERTAIN, Cause, Clues};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let Some(error) =
        clues.error.as_ref().filter(|it| matches!(it.kind, ErrorKind::BadCharacter(_)))
    else {
        return;
    };
    let typeset = clues.each(BadCharacter).map(|it| clues.tokens[it]);
    let edits = typeset.filter_map(|it| Some(replace(it.range, pasted::plain(it.text)?)));
    found.push(
        Cause::new(error.range, error.kind.to_string())
            .fix("Use the plain characters of a keyboard", edits)
            .odds(CERTAIN),
    );
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn quotes_and_signs() {
        mends("let s = «“hi”→\"hi\"»", "curly");
        mends("let n = 2 «−→-» 1", "minus");
    }
}
