//! Completion: the names and keywords that can be written here, with those of the wanted type
//! first.

use hindsight_syntax::{Source, SyntaxKind, TextRange, TextSize};
use hindsight_typeck::{FileId, Fit, Project, Suggestion, SymbolKind};

use super::cursor::is_word;
use super::docs;
use super::markup::Markup;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Completions {
    /// The part of the word that is typed so far.
    pub range: TextRange,
    /// Best first.
    pub items: Vec<Completion>,
    /// Whether more typing can only narrow the list.
    pub is_complete: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Completion {
    pub label: String,
    /// `None` for a keyword.
    pub kind: Option<SymbolKind>,
    pub ty: Option<String>,
    pub doc: Option<Markup>,
}

const MAX_ITEMS: usize = 500;

const KEYWORDS: &str = "and as assert begin do done downto else end exception for fun function \
    functor if in include lazy let match mod module mutable of open rec sig struct then to try \
    type val when while with";

pub fn complete(project: &Project, file: FileId, offset: TextSize) -> Option<Completions> {
    complete_with(project, file, offset, &[])
}

/// `modules` are those of other files, which the project may not have read.
pub fn complete_with(
    project: &Project,
    file: FileId,
    offset: TextSize,
    modules: &[String],
) -> Option<Completions> {
    let source = project.source(file).filter(|it| !is_in_comment_or_literal(it, offset))?;
    let (before, after) = source.text().split_at_checked(offset.into())?;
    let typed = &before[before.trim_end_matches(is_word).len()..];
    let rest = &after[..after.len() - after.trim_start_matches(is_word).len()];
    let range = TextRange::new(offset - TextSize::of(typed), offset);
    let ahead = before[..range.start().into()].strip_suffix('.');
    // A dot triggers completion, except in a number or in an operator such as `+.`.
    let is_path = |it: &str| {
        it.ends_with([')', ']', '}'])
            || it[it.trim_end_matches(is_word).len()..].starts_with(|c: char| !c.is_ascii_digit())
    };
    if typed.starts_with(|c: char| c.is_ascii_digit() || c == '\'')
        || (typed.is_empty() && ahead.is_some_and(|it| !is_path(it)))
    {
        return None;
    }

    let word = TextRange::new(range.start(), offset + TextSize::of(rest));
    let found = project.suggestions_with(file, word, modules);
    let keywords = KEYWORDS.split(' ').filter(|it| !found.is_member && it.starts_with(typed));
    let keywords = keywords.map(|it| (it, Fit::Unknown, None));
    let names = found.names.iter().filter(|it| has_in_order(&it.name, typed));
    let mut ranked: Vec<_> =
        names.map(|it| (&*it.name, it.fit, Some(it))).chain(keywords).collect();
    // An exact match comes first, so that pressing Enter after `in` leaves `in`.
    ranked.sort_by_key(|&(label, fit, _)| (label != typed, !label.starts_with(typed), fit));
    let item = |&(label, _, name): &(&str, Fit, Option<&Suggestion>)| Completion {
        label: label.into(),
        kind: name.map(|it| it.kind),
        ty: name.and_then(|it| it.ty.clone()),
        doc: name.and_then(|it| docs::of(project, it.symbol?)),
    };
    let items = ranked.iter().take(MAX_ITEMS).map(item).collect();
    Some(Completions { range, items, is_complete: ranked.len() <= MAX_ITEMS })
}

/// Whether the name has these letters, in this order, in either case.
pub fn has_in_order(name: &str, letters: &str) -> bool {
    let mut rest = name.chars();
    letters.chars().all(|letter| rest.any(|it| it.eq_ignore_ascii_case(&letter)))
}

fn is_in_comment_or_literal(source: &Source, offset: TextSize) -> bool {
    let Some(last) = offset.checked_sub(1.into()) else { return false };
    let Some((token, start)) = source.token_at(last) else {
        // Between items there are only blanks, comments and `;;`.
        return source.text()[..offset.into()].ends_with(|c: char| is_word(c) || c == '.');
    };
    match token.kind() {
        SyntaxKind::UnclosedComment | SyntaxKind::UnclosedString => true,
        SyntaxKind::Comment | SyntaxKind::String | SyntaxKind::QuotedString | SyntaxKind::Char => {
            offset < token.text_range().end() + start
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    fn items(marked: &str) -> Vec<Completion> {
        let Fixture { project, file, cursor } = Fixture::new(marked);
        complete(&project, file, cursor).map(|it| it.items).unwrap_or_default()
    }

    fn labels(marked: &str) -> Vec<String> {
        items(marked).into_iter().map(|it| it.label).collect()
    }

    #[track_caller]
    fn offers(marked: &str, wanted: &str, unwanted: &str) {
        let labels = labels(marked);
        assert!(
            labels.iter().any(|it| it == wanted) && labels.iter().all(|it| it != unwanted),
            "{labels:?}"
        );
    }

    #[test]
    fn only_what_is_in_scope() {
        offers("let bad = (1 +\nlet f count = cou$\nlet county = 1", "count", "county");
        offers("let f inner = 1\nlet g = in$", "int_of_float", "inner");
        offers("let f x = let open List in fold_l$", "fold_left", "x");
        offers("let f x = 1;;\n$", "f", "x");
        offers("module M = struct let one = 1 let two = $ end let six = 6", "one", "six");
        offers("let f x = match x with Some value -> 1 + $", "value", "f");
    }

    #[test]
    fn members_fields_types_and_constructors() {
        offers("let n = List.$", "fold_left", "let");
        offers("let n = Other.$\n--- other.ml\nlet y = 1", "y", "succ");
        offers("type r = {width : int} type s = {w : int}\nlet f (r : r) = r.$", "width", "w");
        offers("type r = {width : int}\nlet f r = r.w$", "width", "while");
        offers("type stack = int list\nlet f (x : st$) = x", "stack", "stdout");
        offers("let x = Li$", "List", "let");
    }

    #[test]
    fn the_labels_that_a_call_still_lacks() {
        let function = "let f ?(by = 1) ~low ~high () = by + low + high";
        assert_eq!(labels(&format!("{function} let n = f ~low:1 ~$")), ["by", "high"]);
        assert_eq!(labels(&format!("{function} let n = f ~hi$ ()")), ["high"]);
    }

    #[test]
    fn what_fits_comes_first() {
        assert_eq!(labels("let va = \"a\" let vb = 1 let vc = true\nlet n = 1 + v$")[0], "vb");
        assert_eq!(
            labels("type t = Red type u = Round\nlet f (x : t) = match x with R$ -> 1")[0],
            "Red"
        );
        assert_eq!(labels("let x = let index = 1 in$")[0], "in");
    }

    #[test]
    fn an_item_has_its_type_and_doc() {
        let item = items("let n = succ$").remove(0);
        assert_eq!(
            (item.ty.unwrap(), item.doc.unwrap().plain()),
            ("int -> int".into(), "One more.".into())
        );
    }

    #[test]
    fn nothing_in_comments_strings_or_numbers() {
        for marked in [
            "(* su$ *) let x = 1",
            "let x = (* su$ *) 1",
            "let x = \"su$\"",
            "let x = 1.$",
            "let x = 1. +.$",
        ] {
            assert_eq!(labels(marked), [""; 0], "{marked}");
        }
    }
}
