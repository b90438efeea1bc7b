//! A linear model: a candidate's score is the sum of the weights of its features.

use std::borrow::Cow;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{Candidate, Evidence};
use crate::base::Order;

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

    /// The indexes of the suspects, likeliest first, each with the probability that it is the one.
    pub(crate) fn rank_suspects(&self, evidence: &Evidence) -> Vec<(usize, f32)> {
        best_first(shares(
            evidence.suspects.iter().map(|it| self.score(&it.features)).collect(),
            None,
        ))
    }

    /// The features of each repair, with more for how its suspect ranks.
    pub fn repair_features(&self, evidence: &Evidence) -> Vec<Vec<String>> {
        let order = self.rank_suspects(evidence);
        let with_rank = |Candidate { value: (suspect, _), features }: &Candidate<(usize, _)>| {
            let rank = order.iter().take(6).take_while(|it| it.0 != *suspect).count();
            let share = order.iter().find(|it| it.0 == *suspect).map_or(0.0, |it| it.1);
            let steps = [0.02, 0.05, 0.1, 0.2, 0.4, 0.7].into_iter().filter(|&it| share >= it);
            let steps = steps.map(|it| format!("repair suspect-probability>{it}"));
            features
                .iter()
                .cloned()
                .chain([format!("repair suspect-rank={rank}")])
                .chain(steps)
                .collect()
        };
        evidence.repairs.iter().map(with_rank).collect()
    }

    /// The indexes of the repairs, likeliest first, each with the probability that it is right.
    /// What is left of 1 is the probability that none is.
    pub fn rank_repairs(&self, evidence: &Evidence) -> Vec<(usize, f32)> {
        let scores = self.repair_features(evidence).iter().map(|it| self.score(it)).collect();
        best_first(shares(scores, Some(0.0)))
    }
}

/// Turns scores into probabilities, by a softmax. `none` is the score of "none of these".
pub(crate) fn shares(scores: Vec<f32>, none: Option<f32>) -> Vec<f32> {
    let all = || scores.iter().copied().chain(none);
    let highest = all().fold(f32::MIN, f32::max);
    let total: f32 = all().map(|it| (it - highest).exp()).sum();
    scores.iter().map(|it| (it - highest).exp() / total).collect()
}

fn best_first(shares: Vec<f32>) -> Vec<(usize, f32)> {
    let mut ranked: Vec<(usize, f32)> = shares.into_iter().enumerate().collect();
    ranked.order_by(|(_, a), (_, b)| b.total_cmp(a));
    ranked
}
