//! A linear model: a candidate's score is the sum of the weights of its features.

use std::borrow::Cow;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{Candidate, Evidence};

#[derive(Debug, Clone, Default)]
pub struct Model {
    weights: FxHashMap<Cow<'static, str>, f32>,
}

impl Model {
    pub(crate) fn bundled() -> &'static Self {
        static BUNDLED: LazyLock<Model> = LazyLock::new(|| {
            let weight = |line: &'static str| {
                let (weight, feature) = line.trim_start().split_once(' ')?;
                Some((feature.into(), weight.parse().ok()?))
            };
            Model { weights: include_str!("weights.txt").lines().filter_map(weight).collect() }
        });
        &BUNDLED
    }

    pub fn new(weights: impl IntoIterator<Item = (String, f32)>) -> Self {
        Self {
            weights: weights
                .into_iter()
                .map(|(feature, weight)| (feature.into(), weight))
                .collect(),
        }
    }

    fn score(&self, features: &[String]) -> f32 {
        features.iter().filter_map(|feature| self.weights.get(feature.as_str())).sum()
    }

    /// The indexes of the suspects, likeliest first.
    pub(crate) fn rank_suspects(&self, evidence: &Evidence) -> Vec<usize> {
        best_first(evidence.suspects.iter().map(|it| self.score(&it.features)))
    }

    /// The features of each repair, with one more for how its suspect ranks.
    pub fn repair_features(&self, evidence: &Evidence) -> Vec<Vec<String>> {
        let order = self.rank_suspects(evidence);
        let with_rank = |Candidate { value: (suspect, _), features }: &Candidate<(usize, _)>| {
            let rank = order.iter().take(6).take_while(|it| *it != suspect).count();
            features.iter().cloned().chain([format!("repair suspect-rank={rank}")]).collect()
        };
        evidence.repairs.iter().map(with_rank).collect()
    }

    /// The indexes of the repairs, likeliest first.
    pub(crate) fn rank_repairs(&self, evidence: &Evidence) -> Vec<usize> {
        best_first(self.repair_features(evidence).iter().map(|features| self.score(features)))
    }
}

fn best_first(scores: impl Iterator<Item = f32>) -> Vec<usize> {
    let mut scored: Vec<(usize, f32)> = scores.enumerate().collect();
    scored.sort_by(|(_, a), (_, b)| b.total_cmp(a));
    scored.into_iter().map(|(index, _)| index).collect()
}
