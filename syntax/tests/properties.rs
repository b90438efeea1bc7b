//! The tree gives back any text, and after any edits it equals a fresh parse.

use hindsight_syntax::{Source, SourceKind, TextEdit, TextRange};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

const PIECES: &str = "let |let rec |\nlet |\n  let | in |\n|\n|\r\n| | | = | = |x|f y|A|M.|1|2.5|'|'a'|\"|\\|(|)|(*|*)|[|]|{|}|{a|;|;;|,|.|:|->|+|*|::|if |then |else |match |with |fun |λ|α|type |\ntype t = |of |and |module M = |struct |sig |end|\nopen |val |[@|[%|`|~|#|class |object |<|_|😀";

fn text(pieces: usize) -> impl Strategy<Value = String> {
    let choices: Vec<&str> = PIECES.split('|').chain(["|"]).collect();
    prop::collection::vec(prop::sample::select(choices), 0..pieces).prop_map(|parts| parts.concat())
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
        start in text(60),
        kind in kind(),
        edits in prop::collection::vec((0..200_u32, 0..6_u32, text(3)), 1..8),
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
