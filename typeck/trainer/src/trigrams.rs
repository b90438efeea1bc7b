//! Counts the tokens of correct programs, for the model that chooses which edits of a token to try.

use std::collections::BTreeMap;

use hindsight_syntax::{Source, SourceKind};
use hindsight_typeck::blame::token_word;

const HEADER: &str = "\
// Written by `hindsight-trainer --count-tokens`. Each line has two tokens, and then each token that
// follows them, with how often it does. See token_model.rs.
";

pub(crate) fn table(programs: &[String]) -> String {
    let mut counts = BTreeMap::<String, BTreeMap<String, usize>>::new();
    for program in programs {
        let tree = Source::parse(&**program, SourceKind::Implementation).tree();
        let tokens = tree.descendants_with_tokens().filter_map(|it| it.into_token());
        let tokens = Vec::from_iter(tokens.filter(|it| !it.kind().is_trivia()));
        let words = tokens.iter().map(|it| token_word(it.kind(), it.text()));
        let words = Vec::from_iter([";;"; 2].into_iter().chain(words).chain([";;"; 2]));
        for run in words.windows(3) {
            *counts.entry(run[..2].join(" ")).or_default().entry(run[2].into()).or_default() += 1;
        }
    }
    let line = |(context, next): (String, BTreeMap<String, usize>)| {
        let next: String = next.iter().map(|(word, count)| format!(" {word} {count}")).collect();
        format!("{context}{next}\n")
    };
    HEADER.to_owned() + &String::from_iter(counts.into_iter().map(line))
}

#[cfg(test)]
mod tests {
    #[test]
    fn names_and_values_count_as_one_word_each() {
        let table = super::table(&["let a = 1 let b = 2.5 (* c *)".into()]);
        assert!(table.contains("\nx = 0 2\n") && table.contains("\n= 0 ;; 1 let 1\n"), "{table}");
    }
}
