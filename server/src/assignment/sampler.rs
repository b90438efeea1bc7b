//! Values of a type, made at random from a seed.

use fastrand::Rng;
use hindsight_syntax::literal::{write_char, write_float};
use hindsight_typeck::program::Constant;
use hindsight_typeck::{Declared, DeclaredForm, Domain, Exported};
use itertools::Itertools;

use super::samples::{CHANGED, Maker, Sample};
use super::views::is_imperative;

/// How deep a value can be once it has used up its size.
const SPARE_DEPTH: i32 = 8;

/// About the most calls that a value of an abstract type is made by.
const MOST_CALLS: i32 = 7;

/// Now and then a list has numbers this large, which show a first value that was taken to be the least.
const HUGE: i64 = 5_000_000_000;

pub(super) struct Sampler<'a> {
    pub(super) rng: Rng,
    pub(super) types: &'a [Declared],
    /// The values from which those of an abstract type are made.
    pub(super) public: &'a [&'a Exported],
    /// Those of the solution, which its conditions are likely to test for.
    pub(super) constants: Vec<Constant>,
    /// How large the numbers of the current call are. Small ones make equal elements likely.
    pub(super) range: i64,
    /// How many in four of its numbers are negative.
    pub(super) negatives: usize,
    /// A bit for each constructor that the current call does without, if it can. A mistake often shows
    /// only after the same few have been used again and again.
    pub(super) avoided: u64,
    /// How many more values it may have in it. A type such as that of streams has no finite ones.
    pub(super) parts_left: usize,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(
        types: &'a [Declared],
        public: &'a [&'a Exported],
        constants: Vec<Constant>,
    ) -> Self {
        Self {
            rng: Rng::with_seed(1),
            types,
            public,
            constants,
            range: 1,
            negatives: 1,
            avoided: 0,
            parts_left: 0,
        }
    }

    fn below(&mut self, count: usize) -> usize {
        self.rng.u32(..count.max(1) as u32) as usize
    }

    pub(super) fn pick<'t, T>(&mut self, all: &'t [T]) -> Option<&'t T> {
        all.get(self.below(all.len()))
    }

    /// The arguments for some parameters, each with its label. An optional one may be left out.
    pub(super) fn arguments(
        &mut self,
        function: &Exported,
        size: i32,
    ) -> Option<Vec<(String, Sample)>> {
        let mut all = Vec::new();
        for (label, parameter) in &function.parameters {
            if !label.starts_with('?') || self.rng.bool() {
                all.push((label.clone(), self.sample(&parameter.domain, size)?));
            }
        }
        Some(all)
    }

    /// `size` is about the most constructors or elements that it has.
    pub(super) fn sample(&mut self, domain: &Domain, size: i32) -> Option<Sample> {
        self.parts_left = self.parts_left.checked_sub(1)?;
        let length = self.rng.i32(0..=size.max(0));
        let written = self.below(3 * self.constants.len().max(1));
        let written = self.constants.get(written).cloned();
        Some(match (domain, written.as_ref()) {
            _ if size < -SPARE_DEPTH => return None,
            (Domain::Int, Some(&Constant::Int(_, number))) => {
                let near = [
                    number + 1,
                    number - 1,
                    number,
                    number,
                    number.wrapping_mul(self.rng.i64(2..4)),
                ];
                Sample::Int(near[self.below(near.len())].clamp(-(1 << 62), (1 << 62) - 1))
            }
            (Domain::Int, _) if self.below(4) < self.negatives => {
                Sample::Int(-self.rng.i64(0..=self.range))
            }
            (Domain::Int, _) => Sample::Int(self.rng.i64(0..=self.range)),
            (Domain::Float, Some(&Constant::Float(number))) => float(number),
            (Domain::Float, _) => float(self.rng.i64(-self.range..=2 * self.range) as f64 / 2.0),
            (Domain::Char, Some(&Constant::Char(byte))) => Sample::Text(write_char(byte)),
            (Domain::Char, _) => Sample::Text(write_char(self.letter())),
            (Domain::String, Some(Constant::String(bytes))) => Sample::String(bytes.to_vec()),
            (Domain::String, _) => {
                let mut letters = Vec::from_iter((0..length).map(|_| self.letter()));
                // A palindrome, or a word that repeats, would be rare by chance.
                match self.below(8) {
                    0 | 1 => letters.extend(letters.clone().into_iter().rev().skip(self.below(2))),
                    2 => letters.extend(letters.clone()),
                    _ => {}
                }
                Sample::String(letters)
            }
            (Domain::List(element), _) => Sample::List(self.elements(element, length, size)),
            (Domain::Array(element), _) => Sample::Array(self.elements(element, length, size)),
            (Domain::Tuple(parts), _) => {
                Sample::Tuple(parts.iter().map(|it| self.sample(it, size)).collect::<Option<_>>()?)
            }
            (Domain::Function(parameters, result), _) => {
                let scope = Vec::from_iter(('a'..='z').map(String::from).zip(parameters));
                Sample::Text(format!(
                    "(fun {} -> {})",
                    scope.iter().map(|it| &it.0).join(" "),
                    self.body(result, &scope, 2)?
                ))
            }
            (&Domain::Declared(index), _) if is_imperative(domain, self.types, self.public) => {
                let made = self.declared(index, size.min(0))?;
                let calls = (0..length).filter_map(|_| self.change(domain, index));
                Sample::Changed(Box::new(made), calls.collect())
            }
            (&Domain::Declared(index), _) if self.types[index].form == DeclaredForm::Abstract => {
                self.declared(index, size.min(MOST_CALLS))?
            }
            (&Domain::Declared(index), _) => self.declared(index, size)?,
            _ => return None,
        })
    }

    /// A call that may change a value of an abstract type. Most are of functions that add something.
    fn change(&mut self, domain: &Domain, index: usize) -> Option<Sample> {
        let is_any = self.below(4) == 0;
        let adds = |it: &Exported| it.result.text == "unit" && it.parameters.len() > 1;
        let call = self.call_on(CHANGED, domain, &|it| is_any || adds(it));
        let (function, arguments) = call.or_else(|| self.call_on(CHANGED, domain, &|_| true))?;
        let call = Sample::Made(index, Maker::Function(function.name.clone()), arguments);
        let ignored = |call| {
            Sample::Made(index, Maker::Function("ignore".into()), vec![(String::new(), call)])
        };
        Some(if function.result.text == "unit" { call } else { ignored(call) })
    }

    fn letter(&mut self) -> u8 {
        let letters = b"abcA 1eZ,.!z\n";
        let written = self
            .constants
            .iter()
            .filter_map(|it| if let Constant::Char(byte) = it { Some(*byte) } else { None });
        // A string of only those that the solution looks for, such as brackets, goes deepest into it.
        let others = if self.avoided & 1 == 1 && written.clone().count() > 1 {
            0
        } else {
            1 + self.range as usize
        };
        let all = Vec::from_iter(letters.iter().copied().take(others).chain(written));
        self.pick(&all).copied().unwrap_or(b'a')
    }

    /// Now and then they are sorted, which is what many functions require.
    fn elements(&mut self, element: &Domain, length: i32, size: i32) -> Vec<Sample> {
        let range = self.range;
        if *element == Domain::Int && range > 100 && self.rng.bool() {
            self.range = HUGE;
        }
        let mut all = Vec::from_iter((0..length).filter_map(|_| self.sample(element, size / 2)));
        self.range = range;
        if self.below(4) == 0 {
            all.sort_by_key(|it| if let Sample::Int(number) = it { *number } else { 0 });
        }
        all
    }

    fn declared(&mut self, index: usize, size: i32) -> Option<Sample> {
        let (Declared { form, members, .. }, public) = (&self.types[index], self.public);
        if matches!(form, DeclaredForm::Record | DeclaredForm::MutableRecord) {
            let fields = members.iter().map(|(name, domain)| {
                Some((name.clone(), self.sample(domain.first()?, size - 1)?))
            });
            return Some(Sample::Made(index, Maker::Record, fields.collect::<Option<_>>()?));
        }
        let builders = public.iter().filter(|it| it.result.domain == Domain::Declared(index));
        let builders = Vec::from_iter(builders.filter(|_| *form == DeclaredForm::Abstract));
        let declared_in = |domains: &mut dyn Iterator<Item = &Domain>| {
            domains.filter(|it| mentions_declared(it)).count() as i32
        };
        let counts = members.iter().map(|it| declared_in(&mut it.1.iter()));
        let counts = Vec::from_iter(counts.chain(
            builders.iter().map(|it| declared_in(&mut it.parameters.iter().map(|it| &it.1.domain))),
        ));
        // With room left, a constructor that nests is likelier. With none, it comes last.
        let mut order = Vec::from_iter(0..counts.len());
        order.sort_by_cached_key(|&it| {
            let is_late = if size > 0 {
                counts[it] == 0 && self.rng.i32(0..=size) > 1
            } else {
                counts[it] > 0
            };
            (is_late, self.avoided >> (it % 64) & 1, self.rng.u32(..))
        });
        order.into_iter().take(3).find_map(|at| {
            let size = (size - 1).min((size - 1) / counts[at].max(1) + counts[at] / 2);
            Some(match members.get(at) {
                Some((name, domains)) => {
                    let arguments =
                        domains.iter().map(|it| Some((String::new(), self.sample(it, size)?)));
                    Sample::Made(
                        index,
                        Maker::Constructor(name.clone()),
                        arguments.collect::<Option<_>>()?,
                    )
                }
                None => Sample::Made(
                    index,
                    Maker::Function(builders[at].name.clone()),
                    self.arguments(builders[at], size)?,
                ),
            })
        })
    }

    /// The body of a function, which uses its parameters if it can.
    fn body(&mut self, domain: &Domain, scope: &[(String, &Domain)], depth: i32) -> Option<String> {
        let mut variable = |domain: &Domain| {
            let all = Vec::from_iter(scope.iter().filter(|it| it.1 == domain));
            self.pick(&all).map(|it| it.0.clone())
        };
        let (own, [first, second]) = (variable(domain), [(); 2].map(|()| variable(&Domain::Int)));
        let (constant, number, choice) =
            (self.sample(domain, 2)?.to_string(), self.rng.i32(1..4), self.below(6));
        let is_bool = matches!(domain, &Domain::Declared(it) if self.types[it].name == "bool");
        Some(match (domain, own, first.zip(second)) {
            (Domain::Int, _, Some((a, b))) if a != b => {
                [format!("{a} + {b}"), format!("{a} - {b}"), format!("2 * {a} + {b}")][choice % 3]
                    .clone()
            }
            (Domain::Int, _, Some((a, _))) if choice > 0 => {
                [format!("{a} + {number}"), format!("{a} * 2"), format!("{a} / 2")][choice % 3]
                    .clone()
            }
            (_, _, Some((a, b))) if is_bool && a != b => {
                format!("{a} {} {b}", ["<", "=", ">="][choice % 3])
            }
            (_, _, Some((a, _))) if is_bool && choice > 0 => [
                format!("{a} > {}", number - 1),
                format!("{a} mod 2 = 0"),
                format!("{a} <> {number}"),
            ][choice % 3]
                .clone(),
            (Domain::Float, Some(a), _) if choice > 1 => format!("{a} *. 2. +. {constant}"),
            (Domain::String, _, Some((a, _))) if choice > 1 => format!("string_of_int {a}"),
            (Domain::String, Some(a), _) if choice > 1 => format!("{a} ^ {constant}"),
            (Domain::List(element), own, _) if choice > 1 && depth > 0 => format!(
                "({}) :: {}",
                self.body(element, scope, depth - 1)?,
                own.unwrap_or(constant)
            ),
            (Domain::Tuple(parts), ..) if depth > 0 => format!(
                "(({}))",
                parts
                    .iter()
                    .map(|it| self.body(it, scope, depth - 1))
                    .collect::<Option<Vec<_>>>()?
                    .join("), (")
            ),
            (_, Some(own), _) if choice < 3 => own,
            _ => match self.pick(scope).filter(|it| !matches!(it.1, Domain::Function(..))) {
                Some((name, tested)) if choice > 0 => format!(
                    "if {name} > {} then {constant} else {}",
                    self.sample(tested, 1)?,
                    self.sample(domain, 2)?
                ),
                _ => constant,
            },
        })
    }
}

fn mentions_declared(domain: &Domain) -> bool {
    match domain {
        Domain::Declared(_) => true,
        Domain::Tuple(parts) => parts.iter().any(mentions_declared),
        Domain::List(element) | Domain::Array(element) => mentions_declared(element),
        _ => false,
    }
}

fn float(number: f64) -> Sample {
    Sample::Text(write_float(number))
}
