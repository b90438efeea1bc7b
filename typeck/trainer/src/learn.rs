//! Fits the weights by maximising, for each example, the probability that a softmax over its
//! candidates gives to the right ones. The optimiser is full-batch Adam, so the order of the
//! examples does not matter.

use std::collections::{BTreeMap, BTreeSet};

use hindsight_typeck::blame::Model;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::case::{Effect, Example};

/// A feature needs this many cases to get a weight.
const MIN_CASES: usize = 8;
const EPOCHS: i32 = 120;
const LEARNING_RATE: f64 = 0.05;
/// The penalties on the square of each weight, for the features of suspects and of repairs.
const SUSPECT_SHRINKAGE: f64 = 3.0;
const REPAIR_SHRINKAGE: f64 = 0.5;
/// The penalty on the size of each weight, which takes most of them to zero.
const SPARSITY: f64 = 1.0;
/// A right answer of this many bytes is worth half as much as a very short one.
const HALF_WORTH_LENGTH: f64 = 60.0;
/// Where no repair is right, what one that leads nowhere is worth beside offering none.
const HARMLESS_WORTH: f64 = 0.8;
/// Smaller weights are left out.
const MIN_WEIGHT: f64 = 0.03;

/// The candidates of one example, each with its features and how good an answer it is.
type Candidates<F> = Vec<(Vec<F>, f64)>;

/// In the order of the features' names. Each case comes with its fold.
pub(crate) fn weights(cases: &[&(usize, Example)]) -> Vec<(String, f32)> {
    let mut weights = suspect_weights(cases.iter().map(|(_, case)| case));
    // A repair is judged in part by the rank of its suspect. On its own training data the model of
    // suspects is too sure of itself, so each fold is ranked by a model that has not seen it.
    let folds: BTreeSet<usize> = cases.iter().map(|(fold, _)| *fold).collect();
    let without =
        |fold| Model::new(suspect_weights(cases.iter().filter(|it| it.0 != fold).map(|it| &it.1)));
    let models: BTreeMap<usize, Model> = folds.into_iter().map(|it| (it, without(it))).collect();
    let features: Vec<Vec<Vec<String>>> =
        cases.iter().map(|(fold, case)| models[fold].repair_features(&case.evidence)).collect();

    // One more candidate, with no features, stands for "none of these". So the probability of a
    // repair is that of its being right, and not only of its being the best.
    let repairs = cases.iter().zip(&features).filter(|(_, it)| !it.is_empty()).map(
        |((_, case), features)| {
            let best = case.effects.iter().copied().max().filter(|&it| it >= Effect::Towards);
            let worth = |effect| match best {
                None if effect == Effect::Neither => HARMLESS_WORTH,
                _ => f64::from(Some(effect) == best),
            };
            let repairs = features
                .iter()
                .zip(&case.effects)
                .map(|(it, &effect)| (it.iter().map(String::as_str).collect(), worth(effect)));
            repairs.chain([(Vec::new(), f64::from(best.is_none()))]).collect()
        },
    );
    weights.extend(fit(repairs.collect(), REPAIR_SHRINKAGE));
    weights
}

fn suspect_weights<'a>(cases: impl Iterator<Item = &'a Example>) -> Vec<(String, f32)> {
    // A long suspect is likelier to have changed, but it tells the user less.
    let worth = |length: u32| 1.0 / (1.0 + f64::from(length) / HALF_WORTH_LENGTH);
    let suspects = cases.map(|case| {
        let all = case.evidence.suspects.iter().zip(&case.is_changed);
        all.map(|(it, &is_changed)| {
            let features = it.features.iter().map(String::as_str).collect();
            (features, if is_changed { worth(it.value.len().into()) } else { 0.0 })
        })
        .collect()
    });
    fit(suspects.collect(), SUSPECT_SHRINKAGE)
}

fn fit(mut choices: Vec<Candidates<&str>>, shrinkage: f64) -> Vec<(String, f32)> {
    choices.retain(|choice| choice.iter().any(|(_, worth)| *worth > 0.0));
    let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
    for choice in &choices {
        let present: FxHashSet<&str> =
            choice.iter().flat_map(|(features, _)| features.iter().copied()).collect();
        present.into_iter().for_each(|feature| *counts.entry(feature).or_default() += 1);
    }
    let names: BTreeMap<&str, usize> =
        counts.into_iter().filter(|(_, count)| *count >= MIN_CASES).collect();
    let indexes: FxHashMap<&str, usize> = names.keys().copied().zip(0..).collect();
    let number = |(features, worth): &(Vec<&str>, f64)| {
        (features.iter().filter_map(|it| indexes.get(it).copied()).collect(), *worth)
    };
    let choices: Vec<Candidates<usize>> =
        choices.iter().map(|choice| choice.iter().map(number).collect()).collect();

    let mut weights = vec![0.0; names.len()];
    let mut moments = vec![(0.0, 0.0); names.len()];
    for epoch in 1..=EPOCHS {
        let mut gradient: Vec<f64> = weights.iter().map(|weight| shrinkage * weight).collect();
        choices.iter().for_each(|choice| add_gradient(choice, &weights, &mut gradient));
        for ((weight, (mean, square)), slope) in weights.iter_mut().zip(&mut moments).zip(gradient)
        {
            (*mean, *square) = (0.9 * *mean + 0.1 * slope, 0.99 * *square + 0.01 * slope * slope);
            let (mean, square): (f64, f64) =
                (*mean / (1.0 - 0.9_f64.powi(epoch)), *square / (1.0 - 0.99_f64.powi(epoch)));
            let rate = LEARNING_RATE / (square.sqrt() + 1e-8);
            let moved = *weight - rate * mean;
            *weight = moved.signum() * (moved.abs() - rate * SPARSITY).max(0.0);
        }
    }
    let kept = names.keys().zip(weights).filter(|(_, weight)| weight.abs() >= MIN_WEIGHT);
    kept.map(|(name, weight)| ((*name).to_owned(), ((weight * 100.0).round() / 100.0) as f32))
        .collect()
}

fn add_gradient(choice: &Candidates<usize>, weights: &[f64], gradient: &mut [f64]) {
    let scores: Vec<f64> =
        choice.iter().map(|(features, _)| features.iter().map(|&it| weights[it]).sum()).collect();
    let highest = scores.iter().copied().fold(f64::MIN, f64::max);
    let odds: Vec<f64> = scores.iter().map(|score| (score - highest).exp()).collect();
    let all: f64 = odds.iter().sum();
    let right: f64 = odds
        .iter()
        .zip(choice)
        .map(|(odds, (_, worth))| odds * worth)
        .sum::<f64>()
        .max(f64::MIN_POSITIVE);
    for ((features, worth), odds) in choice.iter().zip(odds) {
        let slope = odds / all - odds * worth / right;
        features.iter().for_each(|&it| gradient[it] += slope);
    }
}
