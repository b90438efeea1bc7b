//! The comments of other languages, and `(*)`, which opens one of OCaml's.

use hindsight_syntax::text::{insert, replace};
use hindsight_syntax::{TextRange, TextSize};

use crate::base::Namespace;
use crate::diagnose::causes::{CERTAIN, Cause, Clues, LIKELY};

const MESSAGE: &str = "a comment is written between `(*` and `*)`";

/// What opens a comment, and what closes it if the end of the line does not.
const MARKS: [(&str, Option<&str>); 6] = [
    ("//", None),
    ("#", None),
    ("--", None),
    ("/*", Some("*/")),
    ("{-", Some("-}")),
    ("\"\"\"", Some("\"\"\"")),
];

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let text = clues.trials.text;
    for token in &clues.tokens[clues.own.clone()] {
        // Any error ends if its code is made a comment, so the mark itself has to be at fault.
        let is_unbound = clues.unbound.iter().any(|it| it.ranges.contains(&token.range));
        let is_defined = clues.find(Namespace::Value, token.text).is_some();
        let is_at_fault =
            clues.error.is_some() && !is_defined || is_unbound || token.text == "\"\"";
        if !is_at_fault {
            continue;
        }
        let (start, rest) = (token.range.start(), &text[token.range.start().into()..]);
        for (opener, closer) in MARKS.into_iter().filter(|(opener, _)| rest.starts_with(opener)) {
            let line = rest.lines().next().unwrap_or_default().trim_end();
            let mark = TextRange::at(start, TextSize::of(opener));
            let closing = match closer {
                None if opener == "#" && token.is_joined => continue,
                None => insert(start + TextSize::of(line), " *)"),
                Some(closer) => {
                    let Some(length) = rest[opener.len()..].find(closer) else { continue };
                    replace(
                        TextRange::at(
                            mark.end() + TextSize::new(length as u32),
                            TextSize::of(closer),
                        ),
                        "*)",
                    )
                }
            };
            let is_certain = token.starts_line() || closer.is_some();
            let cause =
                Cause::new(mark, MESSAGE).fix("Write `(* … *)`", [replace(mark, "(*"), closing]);
            found.push(cause.odds(if is_certain { CERTAIN } else { LIKELY }));
        }
    }
    let item = clues.trials.range();
    for operator in ["(*)", "(*.)", "(**)"] {
        for (at, _) in text[item.start().into()..].match_indices(operator).take(4) {
            let range =
                TextRange::at(item.start() + TextSize::new(at as u32), TextSize::of(operator));
            let spaced = format!("( {} )", operator.trim_matches(['(', ')']));
            let message = format!(
                "`{operator}` starts a comment; the operator needs spaces, as in `{spaced}`"
            );
            found.push(
                Cause::new(range, message)
                    .fix(format!("Write `{spaced}`"), [replace(range, &spaced)])
                    .odds(CERTAIN),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn to_the_end_of_the_line() {
        mends("«// doubles it→(* doubles it *)»\nlet f n = n * 2", "comment");
        mends(
            "let a = 1\n«# let it be→(* let it be *)»\n«# and more→(* and more *)»\nlet b = 2",
            "comment",
        );
        mends("let rate = 20 «// percent→(* percent *)»\nlet n = rate", "comment");
        mends("let f n =\n  «-- one more→(* one more *)»\n  n + 1", "comment");
    }

    #[test]
    fn an_operator_that_is_defined_starts_no_comment() {
        explains("let ( -- ) a b = a - b\nlet n = 1 -- true", "should have type");
    }

    #[test]
    fn between_marks() {
        mends("«/*→(*» two\n   lines «*/→*)»\nlet n = 1", "comment");
    }

    #[test]
    fn the_star_operator() {
        mends("let f l = List.fold_left «(*)→( * )» 1 l\nlet n = f []", "starts a comment");
    }
}
