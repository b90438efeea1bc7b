//! Completion: the names and keywords that can be written here, with those of the wanted type
//! first.

mod context;

use hindsight_syntax::text::is_word;
use hindsight_syntax::{TextRange, TextSize};
use hindsight_typeck::{FileId, Fit, Project, Suggestion, SymbolKind};

use super::cursor;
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
    /// What to write, such as `fold_left` or `Shape.Circle`.
    pub label: String,
    /// `None` for a keyword.
    pub kind: Option<SymbolKind>,
    pub ty: Option<String>,
    pub doc: Option<Markup>,
}

impl Completion {
    /// The label without its modules or its backtick.
    pub fn name(&self) -> &str {
        unqualified(&self.label)
    }
}

fn unqualified(label: &str) -> &str {
    if label.starts_with(char::is_uppercase) {
        label.rsplit('.').next().unwrap_or(label)
    } else {
        label.trim_start_matches('`')
    }
}

/// The end of the word that goes on after `offset`.
pub fn word_end(text: &str, offset: TextSize) -> TextSize {
    TextSize::of(text)
        - TextSize::of(text.get(offset.into()..).unwrap_or_default().trim_start_matches(is_word))
}

const MAX_ITEMS: usize = 500;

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
    let source = project.source(file).filter(|it| !cursor::is_in_comment_or_literal(it, offset))?;
    let before = source.text().get(..offset.into())?;
    let operator = context::unknown_operator(project, file, offset);
    let typed =
        operator.map_or(&before[before.trim_end_matches(is_word).len()..], |it| &source.text()[it]);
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

    let word = operator.unwrap_or(TextRange::new(range.start(), word_end(source.text(), offset)));
    if !typed.is_empty() && context::is_being_bound(source, word) {
        return None;
    }
    let found = project.view(file).suggestions(word, modules);
    let keywords = if found.is_member { Vec::new() } else { context::keywords(source, range) };
    let keywords = keywords.into_iter().map(|it| (it, Fit::Unknown, None));
    let names = found.names.iter().filter(|it| has_in_order(unqualified(&it.name), typed));
    let mut ranked: Vec<_> =
        names.map(|it| (&*it.name, it.fit, Some(it))).chain(keywords).collect();
    // An exact match comes first, so that pressing Enter after `in` leaves `in`.
    ranked.sort_by_key(|&(label, fit, _)| {
        // Once a name is well begun, `fold_left` comes before `fold_left2`.
        let length = if typed.len() >= 3 { label.len() } else { 0 };
        (label != typed, !unqualified(label).starts_with(typed), fit, length)
    });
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
    fn the_tags_of_the_wanted_type() {
        let area = "let area = function `Circle r -> r | `Square s -> s *. s";
        assert_eq!(labels(&format!("{area}\nlet a = area (`$ 1.)")), ["Circle", "Square"]);
        assert_eq!(labels(&format!("{area}\nlet a = area (`Sq$ 1.)")), ["Square"]);
        assert_eq!(labels("let x : [ `On | `Off ] = $")[..2], ["`Off", "`On"]);
        assert_eq!(labels("let f (x : [ `On | `Off ]) = match x with `$ -> 1"), ["Off", "On"]);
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
    fn nothing_where_a_name_is_being_bound() {
        for marked in [
            "let rec fold f acc l$",
            "let f l = match l with h :: t$",
            "let f = function Some l$ -> 1",
            "let f = fun e$",
            "let f = λe$",
            "type t$",
            "type t = A | B$",
            "type t = { l$",
            "let f x = let i$",
            "let f () = for i$",
            "module M$",
            "let f (a, e$) = 1",
            "let f ~l$",
            "let f = function _ as e$",
        ] {
            assert_eq!(labels(marked), [""; 0], "{marked}");
        }
    }

    #[test]
    fn only_keywords_that_can_stand_there() {
        offers("let f x = if x t$", "then", "try");
        offers("let f x = t$", "try", "then");
        offers("let f x = if x then 1 e$", "else", "end");
        offers("let f x = match x w$", "with", "when");
        offers("let f = function h :: t w$", "when", "with");
        offers("let f x =\n  let y = 1 i$", "in", "if");
        offers("module M = struct\n  let x = 1\n  e$", "end", "else");
        offers("let x = 1\nty$", "type", "try");
        offers("let $", "rec", "then");
        offers("type t = A o$", "of", "open_in");
    }

    #[test]
    fn constructors_of_the_wanted_type_come_with_their_module() {
        let shape = "\n--- shape.ml\ntype t = Circle | Square";
        assert_eq!(
            labels(&format!("let f (x : Shape.t) = match x with Ci${shape}"))[0],
            "Shape.Circle"
        );
        assert_eq!(labels(&format!("let x : Shape.t list = [Sq$]{shape}"))[0], "Shape.Square");
        assert_eq!(labels(&format!("open Shape let x : t = Ci${shape}"))[0], "Circle");
    }

    #[test]
    fn in_a_record() {
        let with = |text| {
            format!("type p = {{ px : int; py : int }} let origin = {{ px = 0; py = 0 }}\n{text}")
        };
        assert_eq!(labels(&with("let a = { px = 1; $ }")), ["py"]);
        assert_eq!(labels(&with("let f { py; $ } = 1")), ["px"]);
        offers(&with("let a = { p$"), "px", "let");
        offers(&with("let a = { ori$ }"), "origin", "px");
        assert_eq!(labels("let f (a : int array) = a.$"), [""; 0]);
    }

    #[test]
    fn the_rest_of_an_operator() {
        assert_eq!(labels("let ( >>= ) = Option.bind\nlet x = Some 1 >>$"), [">>="]);
        offers("let one = 1 let x = 1 +$", "one", "+.");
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
            "(* a $ *) let x = 1",
            "let x = 1\n(* a $",
            "let x = 1.$",
            "let x = 1. +.$",
        ] {
            assert_eq!(labels(marked), [""; 0], "{marked}");
        }
    }
}
