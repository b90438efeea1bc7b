//! How usual a sequence of tokens is in OCaml, going by counts of each three tokens in a row.
//! It tells which of the many edits of one token are worth a trial.

use std::sync::LazyLock;

use hindsight_syntax::SyntaxKind::{self, *};
use rustc_hash::FxHashMap;

/// What the model sees of a token: its text, or one word that stands for all of its kind.
pub fn token_word(kind: SyntaxKind, text: &str) -> &str {
    match kind {
        LowerName => "x",
        UpperName | TrueKw | FalseKw => "X",
        TypeVariable => "'a",
        BindingOperator => "let",
        Label => "~",
        PrefixOperator => "!",
        Equals | Star | ColonColon | ColonEquals => text,
        _ if kind.is_literal() => "0",
        _ if kind.is_operator() => "+",
        _ => text,
    }
}

/// The index of a word in the model.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Word(u8);

#[derive(Default)]
pub(crate) struct TokenModel {
    words: Vec<&'static str>,
    /// How often each run of one, two or three words was seen. A shorter one starts with `None`.
    counts: FxHashMap<[Option<Word>; 3], f32>,
}

impl TokenModel {
    pub(crate) fn bundled() -> &'static Self {
        static BUNDLED: LazyLock<TokenModel> =
            LazyLock::new(|| TokenModel::read(include_str!("trigrams.txt")));
        &BUNDLED
    }

    /// Each line has two words, and then each word that has followed them with its count.
    fn read(text: &'static str) -> Self {
        let mut model = Self::default();
        for line in text.lines().filter(|it| !it.starts_with("//")) {
            let mut parts = line.split(' ');
            let [a, b] = [(); 2].map(|()| parts.next().map(|it| model.add_word(it)));
            while let (Some(word), Some(Ok(count))) =
                (parts.next(), parts.next().map(str::parse::<u32>))
            {
                let c = Some(model.add_word(word));
                for run in [[a, b, c], [None, b, c], [None, None, c], [None; 3]] {
                    *model.counts.entry(run).or_default() += count as f32;
                }
            }
        }
        model
    }

    fn add_word(&mut self, word: &'static str) -> Word {
        if !self.words.contains(&word) {
            self.words.push(word);
        }
        self.word(word)
    }

    /// A word that the model has not seen gets an index that has no counts.
    pub(crate) fn word(&self, word: &str) -> Word {
        Word(self.words.iter().position(|&it| it == word).map_or(u8::MAX, |it| it as u8))
    }

    pub(crate) fn words(&self) -> impl Iterator<Item = (Word, &'static str)> {
        (0..).map(Word).zip(self.words.iter().copied())
    }

    pub(crate) fn has_seen(&self, first: Word, second: Word) -> bool {
        self.counts.contains_key(&[None, Some(first), Some(second)])
    }

    /// The logarithm of the probability of all but the first two words, given those two.
    pub(crate) fn score(&self, words: &[Word]) -> f32 {
        let count = |run| self.counts.get(&run).copied().unwrap_or_default();
        let of_last = |run: &[Word]| {
            let [a, b, c] = [run[0], run[1], run[2]].map(Some);
            // Each estimate leans on the shorter one, the more so if its own context is rare.
            let alone = (count([None, None, c]) + 1.0) / count([None; 3]);
            let after_one = (count([None, b, c]) + 2.0 * alone) / (count([None, None, b]) + 2.0);
            ((count([a, b, c]) + 4.0 * after_one) / (count([None, a, b]) + 4.0)).ln()
        };
        words.windows(3).map(of_last).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::TokenModel;

    #[test]
    fn usual_code_scores_higher() {
        let model = TokenModel::bundled();
        let score =
            |text: &str| model.score(&Vec::from_iter(text.split(' ').map(|it| model.word(it))));
        assert!(score("= sig val x :") > score("= sig let x :") + 3.0);
        assert!(score("x then x else x") > score("x then x then x") + 3.0);
    }
}
