//! A `struct` or a `sig` that lacks its `end`, or that is not what its place needs.

use hindsight_syntax::SyntaxKind::*;
use hindsight_syntax::text::{insert, replace};

use crate::diagnose::causes::{Cause, Clues, LIKELY, PLAUSIBLE};

/// The most places at which an `end` is tried, where the indentation does not show it.
const MAX_PLACES: usize = 4;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    for opener in clues.each(StructKw).chain(clues.each(SigKw)) {
        found.extend(unclosed(clues, opener));
        found.extend(structure_in_signature(clues, opener));
        found.extend(signature_alone(clues, opener));
    }
}

/// The `end` goes before the first line that is no longer indented. If none is indented, it goes
/// before the next module, or before the first use of this one.
fn unclosed(clues: &Clues, opener: usize) -> Vec<Cause> {
    let (tokens, block) = (&clues.tokens, clues.tokens[opener]);
    let ends_on_its_line =
        block.partner.is_some_and(|it| !clues.text(tokens.span(opener, it)).contains('\n'));
    let is_unclosed = |it: usize| tokens[it].opens_block() && tokens[it].partner.is_none();
    if ends_on_its_line || !clues.own.clone().any(is_unclosed) {
        return Vec::new();
    }
    let lines = || (opener + 1..clues.own.end).filter(|&it| tokens[it].starts_line());
    let is_outdented = |&it: &usize| tokens[it].column <= block.indentation;
    let is_indented = lines().next().is_some_and(|it| !is_outdented(&it));
    let name =
        tokens[..opener].iter().rposition(|it| it.kind == ModuleKw).map(|it| tokens[it + 1].text);
    let is_outside = |&start: &usize| {
        let rest = tokens[start + 1..clues.own.end].iter();
        let mut item = rest.take_while(|it| !it.starts_line() || it.column > block.indentation);
        tokens.kind(start) == ModuleKw || item.any(|it| Some(it.text) == name)
    };
    let outdented = lines().filter(is_outdented);
    let places: Vec<usize> = match is_indented {
        true => outdented.chain([clues.own.end]).take(1).collect(),
        false => outdented.filter(is_outside).take(MAX_PLACES).chain([clues.own.end]).collect(),
    };
    let cause = |(rank, next): (usize, usize)| {
        let is_separator = |&it: &usize| tokens.kind(it) == DoubleSemicolon;
        let last = tokens[(opener..next).rev().find(|it| !is_separator(it))?].range;
        let edit = match tokens.kind(next) {
            EndKw if is_indented && tokens[next].column == block.indentation => return None,
            Equals | RightParen => insert(tokens[next].range.start(), "end "),
            _ => insert(last.end(), format!("\n{}end", " ".repeat(block.indentation))),
        };
        let cause = Cause::new(last, format!("`end` is missing, to close a `{}`", block.text));
        let log_odds = if rank == 0 { LIKELY + 1.5 } else { PLAUSIBLE };
        Some(
            cause
                .label(block.range, "this is never closed")
                .fix("Add `end`", [edit])
                .odds(log_odds),
        )
    };
    places.into_iter().enumerate().filter_map(cause).collect()
}

/// `module M = struct` inside a signature.
fn structure_in_signature(clues: &Clues, opener: usize) -> Option<Cause> {
    let tokens = &clues.tokens;
    if tokens.kind(opener) != StructKw
        || tokens.kind_before(opener) != Equals
        || tokens.open_bracket(opener)?.kind != SigKw
    {
        return None;
    }
    let range = tokens.span(opener - 1, opener);
    let message = "a signature gives the type of a module, as `module M : sig … end`";
    Some(
        Cause::new(range, message)
            .fix("Write `: sig`", [replace(range, ": sig")])
            .odds(LIKELY + 2.0),
    )
}

/// `module M : sig … end`, with no `= struct … end` after it.
fn signature_alone(clues: &Clues, opener: usize) -> Option<Cause> {
    let tokens = &clues.tokens;
    let (keyword, end) = (opener.checked_sub(3)?, tokens[opener].partner?);
    let kinds = [keyword, opener - 1, opener].map(|it| tokens.kind(it));
    if kinds != [ModuleKw, Colon, SigKw]
        || matches!(tokens.kind(end + 1), Equals | StructKw | WithKw)
    {
        return None;
    }
    let edits =
        [insert(tokens[keyword].range.end(), " type"), replace(tokens[opener - 1].range, "=")];
    let message = "this module has only a signature\nadd `= struct … end`, or name the signature with `module type`";
    let cause = Cause::new(tokens.span(keyword, opener - 1), message);
    Some(cause.fix("Make it a `module type`", edits).guess())
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn with_no_end() {
        let rest = "\n\nmodule M : S = struct\n  type t\nend";
        mends(&format!("module type S = sig\n  type t«→\nend»{rest}"), "`end` is missing");
        mends("module M : sig\n  type t\n«→end »= struct\n  type t\nend", "`end` is missing");
        mends(
            "module M = struct\nlet a = 1\nlet b = 2«→\nend»\nmodule N = struct end",
            "`end` is missing",
        );
    }

    #[test]
    fn of_the_wrong_kind() {
        mends(
            "module type G = sig\n  module B «= struct→: sig»\n    type t\n  end\nend",
            "a signature gives",
        );
        mends("module«→ type» W «:→=» sig\n  type t\nend\nlet n = 1", "only a signature");
    }
}
