//! The tree gives back any text, and after any edits it equals a fresh parse.

use hindsight_syntax::{Source, SourceKind, TextEdit, TextRange};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const PIECES: &str = "let |let rec |\nlet |\n  let | in |\n|\n|\r\n| | | = | = |x|f y|A|M.|1|2.5|'|'a'|\"|\\|(|)|(*|*)|[|]|{|}|{a|;|;;|,|.|:|->|+|*|::|if |then |else |match |with |fun |λ|α|type |\ntype t = |of |and |module M = |struct |sig |end|\nopen |val |[@|[%|`|~|#|class |object |<|_|😀";

fn text(pieces: usize) -> impl Strategy<Value = String> {
    let choices: Vec<&str> = PIECES.split('|').chain(["|"]).collect();
    prop::collection::vec(prop::sample::select(choices), 0..pieces).prop_map(|parts| parts.concat())
}

/// Nested blocks that are mostly well formed, so that an edit can stay inside one.
fn blocks() -> impl Strategy<Value = String> {
    let items = [
        "let a = 1",
        "let f x =\n  g x",
        "type t = A",
        "val v : t",
        ";;",
        "let l = λx. x",
        "(* c *)",
        "f x",
        "let u = (1 +",
    ];
    let item =
        prop_oneof![8 => prop::sample::select(items.to_vec()).prop_map(String::from), 1 => text(4)];
    item.prop_recursive(3, 24, 6, |item| {
        let around = [
            ("module M = struct", "end"),
            ("module type S = sig", "end"),
            ("module F (X : sig", "end) = N"),
            ("include F (struct", "end)"),
            ("module M : (sig", "end) = N"),
            ("let x = let module M = struct", "end in 1"),
        ];
        let line = (prop::sample::select(vec!["\n", "\n  ", "\n  ", " "]), item)
            .prop_map(|(blank, it)| format!("{blank}{it}"));
        (prop::sample::select(around.to_vec()), prop::collection::vec(line, 0..7))
            .prop_map(|((opener, closer), lines)| format!("{opener}{}\n{closer}", lines.concat()))
    })
}

#[test]
fn an_edit_in_a_block_parses_only_the_items_around_it() {
    for (marked, parsed) in [
        (
            "module F (X : S) = struct let a = 1 module M = struct let b = 1 let c = 2$2 let d = 3 end end",
            " let c = 202",
        ),
        ("module type S = sig val a : t val bb$ : t end", " val a : t val bb0 : t"),
        ("module M = struct\n  let a = )\n  let b = 1\n  let c = 2$2\nend", "\n  let c = 202"),
        // The unclosed comment was searched to the end of the text.
        (
            "module M = struct\nlet a = 1\nlet z = 1\n(*\nlet b = 1\nlet c = 2$2\nend",
            "\nlet z = 1\n(*\nlet b = 1\nlet c = 202",
        ),
    ] {
        let at = TextRange::empty((marked.find('$').unwrap() as u32).into());
        let mut source = Source::parse(marked.replace('$', ""), SourceKind::Implementation);
        let inserted = source.edit_in_detail(at, "0").1.expect(marked).inserted;
        assert_eq!(&source.text()[inserted], parsed);
    }
}

proptest! {
    #![proptest_config(Config { cases: 4, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_text_is_given_back_after_the_budget_for_backtracking_is_spent(rest in text(4000), block in blocks()) {
        let local = "let open M in x\nmodule N = struct\nlet module M = L in x\nend\n";
        let text = format!("{}{local}{block}\n{rest}", "let x = (1 +\n".repeat(600));
        prop_assert_eq!(Source::parse(&*text, SourceKind::Implementation).tree().to_string(), text);
    }
}

fn kind() -> impl Strategy<Value = SourceKind> {
    prop::sample::select(vec![
        SourceKind::Implementation,
        SourceKind::Implementation,
        SourceKind::Interface,
    ])
}

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_tree_gives_back_the_text(text in text(60).boxed().prop_union(any::<String>().boxed()), kind in kind()) {
        let source = Source::parse(text.clone(), kind);
        prop_assert_eq!(source.tree().to_string(), text.clone());
        for error in source.errors() {
            prop_assert!(!text[error.range].is_empty(), "{error:?}");
        }
    }

    #[test]
    fn a_preview_shows_what_the_edit_does(start in text(60), at in 0..200_usize, typed in text(3)) {
        let mut source = Source::parse(start, SourceKind::Implementation);
        let range = TextRange::empty((source.text().floor_char_boundary(at) as u32).into());
        let preview = source.preview(&[TextEdit { range, text: typed.clone() }]).expect("in range");
        let mut expected = source.entries().to_vec();
        expected.splice(preview.removed, preview.inserted.into_iter().map(|(_, entry)| entry));
        source.edit(range, &typed);
        prop_assert_eq!(source.entries(), expected);
    }

    #[test]
    fn edits_equal_a_fresh_parse(
        start in prop_oneof![1 => text(60), 2 => prop::collection::vec(blocks(), 1..3).prop_map(|it| it.join("\n"))],
        kind in kind(),
        edits in prop::collection::vec((0..2000_u32, 0..6_u32, text(3)), 1..8),
    ) {
        let mut source = Source::parse(start, kind);
        for (at, length, replacement) in edits {
            let at = at % (source.text().len() as u32 + 1);
            source.edit(TextRange::at(at.into(), length.into()), &replacement);
            let fresh = Source::parse(source.text(), kind);
            prop_assert_eq!(source.entries(), fresh.entries(), "{:?}", source.text());
            prop_assert!(source.errors().eq(fresh.errors()));
        }
    }
}
