//! Any text has a tree that gives it back, with errors that are in it.
#![no_main]

use hindsight_syntax::{Source, SourceKind, TextEdit, notation};

libfuzzer_sys::fuzz_target!(|input: &[u8]| hindsight_fuzz::with_text(input, parse));

fn parse(text: &str) {
    for kind in [SourceKind::Implementation, SourceKind::Interface] {
        let source = Source::parse(text, kind);
        let tree = source.tree();
        assert_eq!(tree.to_string(), text);
        source.errors().for_each(|error| assert!(!text[error.range].is_empty(), "{error:?}"));
        if source.errors().next().is_none() {
            assert!(TextEdit::apply(text, &notation::to_ocaml(&tree)).is_some());
        }
    }
}
