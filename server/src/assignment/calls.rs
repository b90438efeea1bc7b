//! A call of an item, with a way to see what it does.

use hindsight_typeck::Domain;
use itertools::Itertools;

use super::Item;
use super::sampler::Sampler;
use super::samples::{CHANGED, Sample, application};
use super::views::may_change;

/// The largest number, the size, and the share of negative numbers that inputs have in turn.
const RANGES: [i64; 8] = [1, 2, 3, 3, 9, 30, 150, 2_000];
const SIZES: [i32; 9] = [1, 2, 3, 3, 4, 5, 7, 10, 14];
const NEGATIVES: [usize; 7] = [0, 1, 1, 0, 1, 2, 4];

/// The most values that the arguments of one call have in them.
const PARTS: usize = 300;

/// What stands for the call in a [`Call::view`].
const CALL: &str = "\0 \0";

#[derive(Clone)]
pub(super) struct Call {
    /// Each with its label.
    arguments: Vec<(String, Sample)>,
    /// The argument that has a name, so that what the call does to it can be seen.
    kept: Option<usize>,
    /// An expression around [`CALL`].
    view: String,
}

impl Call {
    /// The call with a way to see its result, and what it does to an argument that it may change.
    pub(super) fn new(
        item: &Item,
        arguments: Vec<(String, Sample)>,
        sampler: &mut Sampler,
    ) -> Option<Call> {
        (sampler.range, sampler.parts_left) = (RANGES[2], PARTS);
        let (types, result) = (sampler.types, &item.value.result.domain);
        let is_command = item.value.result.text == "unit";
        let public = sampler.public;
        let is_changeable = |it: &Domain| may_change(it, types, public);
        let mut parameters = item.value.parameters.iter();
        let domains = arguments
            .iter()
            .filter_map(|(label, _)| Some(&parameters.find(|it| it.0 == *label)?.1.domain));
        let changeable = Vec::from_iter(domains.enumerate().filter(|it| is_changeable(it.1)));
        let Some(&(kept, domain)) = sampler.pick(&changeable) else {
            let once = sampler.view(CALL.into(), result)?;
            let view = if item.has_state {
                format!("let earlier = {once} in (earlier, {once})")
            } else {
                once
            };
            return Some(Call { arguments, kept: None, view });
        };
        let after = sampler.view(CHANGED.into(), domain)?;
        let view = match is_command {
            true => format!("{CALL}; {after}"),
            false => {
                format!("let result = {} in (result, {after})", sampler.view(CALL.into(), result)?)
            }
        };
        Some(Call { arguments, kept: Some(kept), view })
    }

    pub(super) fn text(&self, function: &str) -> String {
        let mut arguments = Vec::from_iter(
            self.arguments.iter().map(|(label, it)| (label.clone(), it.to_string())),
        );
        let kept = self.kept.map(|at| {
            arguments[at].1 = CHANGED.into();
            self.arguments[at].1.binding()
        });
        let view = if arguments.is_empty() {
            self.view.replace(&format!("({CALL})"), CALL)
        } else {
            self.view.clone()
        };
        kept.unwrap_or_default() + &view.replace(CALL, &application(function, &arguments))
    }

    pub(super) fn shrunk(&self) -> impl Iterator<Item = Self> {
        (0..self.arguments.len()).flat_map(move |at| {
            self.arguments[at].1.shrunk().into_iter().map(move |smaller| {
                let mut copy = self.clone();
                copy.arguments[at].1 = smaller;
                copy
            })
        })
    }

    /// Without their labels.
    pub(super) fn required_arguments(&self) -> String {
        self.arguments.iter().filter(|it| !it.0.starts_with('?')).map(|it| &it.1).join(" ")
    }

    pub(super) fn size(&self) -> usize {
        self.view.len() + self.arguments.iter().map(|it| it.1.to_string().len()).sum::<usize>()
    }
}

/// The arguments of one call. Each `turn` makes them in another way.
pub(super) fn sampled(
    item: &Item,
    sampler: &mut Sampler,
    turn: usize,
) -> Option<Vec<(String, Sample)>> {
    let (size, is_ordered) = (SIZES[turn % SIZES.len()], turn % 5 == 4);
    sampler.range = if is_ordered { size.into() } else { RANGES[turn % RANGES.len()] };
    sampler.negatives = NEGATIVES[turn % NEGATIVES.len()];
    sampler.parts_left = PARTS;
    sampler.avoided = sampler.rng.u64(..);
    let mut arguments = sampler.arguments(&item.value, size)?;
    // A large search tree would be too rare by chance.
    for (_, argument) in
        arguments.iter_mut().filter(|it| is_ordered && !matches!(it.1, Sample::Int(_)))
    {
        argument.ascend(&mut 0, &mut sampler.rng);
    }
    Some(arguments)
}

pub(super) fn can_make(domain: &Domain, sampler: &mut Sampler) -> bool {
    (0..20).any(|_| {
        sampler.parts_left = PARTS;
        sampler.sample(domain, 1).is_some()
    })
}
