//! Which arms of a match can be reached, and a value that none of them takes.
//!
//! This is Maranget's algorithm ("Warnings for pattern matching"), run once for all arms: split the
//! rows by what their first column tests, and recur on each group.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::base::limits;
use crate::hir::Literal;
use crate::types::{Constructor, Path, Tag, Witness};

/// A pattern without its variables and annotations, which do not affect what it matches.
#[derive(Debug, Clone)]
pub(super) enum SimplePattern {
    Any,
    Node(Tag, Box<[SimplePattern]>),
    Or(Box<[SimplePattern]>),
}

pub(super) struct Arm {
    pub(super) simple: SimplePattern,
    pub(super) is_guarded: bool,
}

pub(super) struct Verdict {
    /// For each arm, whether some value reaches it.
    pub(super) useful: Vec<bool>,
    pub(super) unmatched: Option<Witness>,
}

/// `None` if the fuel runs out, as it can because the problem is NP-hard.
pub(super) fn analyse(arms: &[Arm], fuel: &mut usize) -> Option<Verdict> {
    let rows = arms.iter().enumerate().map(|(arm, it)| Row {
        columns: smallvec![&it.simple],
        arm,
        is_relevant: true,
    });
    let mut search = Search { arms, useful: vec![false; arms.len()], fuel };
    let unmatched = search.explore(rows.collect(), 1, Goal::Witness, 0).and_then(|mut it| it.pop());
    (*search.fuel > 0).then_some(Verdict { useful: search.useful, unmatched })
}

#[derive(Clone)]
struct Row<'a> {
    /// The patterns still to be tested. The last is tested first.
    columns: SmallVec<[&'a SimplePattern; 4]>,
    arm: usize,
    /// False for the copy of a wildcard row in a tag's group, when some tag is absent. If that row
    /// is useful at all, it is useful for the absent tag, so it need not be tried here.
    is_relevant: bool,
}

/// Whether a group is still to be searched for an unmatched value, or only for useful arms.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    Witness,
    ArmsOnly,
}

/// A key that tells the tags of one column apart.
#[derive(PartialEq, Eq, Hash)]
enum Identity<'a> {
    Index(usize),
    Extension(&'a Path),
    Literal(&'a Literal),
}

struct Search<'a> {
    arms: &'a [Arm],
    useful: Vec<bool>,
    fuel: &'a mut usize,
}

impl<'a> Search<'a> {
    /// Marks the useful arms among `rows`. Returns a value for each column, such that no row
    /// matches them, if there are such values and the goal is to find them.
    fn explore(
        &mut self,
        mut rows: Vec<Row<'a>>,
        width: usize,
        goal: Goal,
        depth: usize,
    ) -> Option<Vec<Witness>> {
        let cost = if depth > limits::depth_limit(limits::MATCH_DEPTH) {
            usize::MAX
        } else {
            1 + rows.len() * (1 + width / 8)
        };
        *self.fuel = self.fuel.saturating_sub(cost);
        let is_total = |row: &Row| {
            !self.arms[row.arm].is_guarded
                && row.columns.iter().all(|it| matches!(it, SimplePattern::Any))
        };
        let total = rows.iter().position(is_total);
        rows.truncate(total.map_or(rows.len(), |at| at + 1));
        let goal = if total.is_some() { Goal::ArmsOnly } else { goal };
        let is_open = |row: &Row| row.is_relevant && !self.useful[row.arm];
        if *self.fuel == 0 || (goal == Goal::ArmsOnly && !rows.iter().any(is_open)) {
            return None;
        }
        if width == 0 || rows.is_empty() || total == Some(0) {
            rows.iter().for_each(|row| self.useful[row.arm] = true);
            return total.is_none().then(|| vec![Witness::Any; width]);
        }
        self.split(rows, width, goal, depth)
    }

    fn split(
        &mut self,
        rows: Vec<Row<'a>>,
        width: usize,
        mut goal: Goal,
        depth: usize,
    ) -> Option<Vec<Witness>> {
        let mut heads = Vec::with_capacity(rows.len());
        for mut row in rows {
            let head = row.columns.pop()?;
            alternatives(head, row, &mut heads);
        }
        let (mut groups, mut index) = (Vec::<(&Tag, Vec<usize>)>::new(), FxHashMap::default());
        let mut wildcards = Vec::new();
        for (at, (head, _)) in heads.iter().enumerate() {
            let SimplePattern::Node(tag, _) = head else {
                wildcards.push(at);
                continue;
            };
            let group = *index.entry(tag.identity()).or_insert(groups.len());
            if group == groups.len() {
                groups.push((tag, Vec::new()));
            }
            groups[group].1.push(at);
        }

        // A value whose tag no row tests is matched only by the wildcard rows. So it is where those
        // rows are likeliest to be useful, and where an unmatched value is likeliest to be.
        let absent = groups.first().map_or(Some(Witness::Any), |(tag, _)| tag.absent(&index));
        let is_complete = absent.is_none();
        let mut found = None;
        if let Some(absent) = absent {
            let rest = wildcards.iter().map(|&at| heads[at].1.clone()).collect();
            found = self.explore(rest, width - 1, goal, depth + 1).map(|mut it| {
                it.push(absent);
                it
            });
            goal = Goal::ArmsOnly;
        }
        for (tag, mut members) in groups {
            if *self.fuel == 0 {
                return None;
            }
            members.extend(&wildcards);
            members.sort_unstable();
            let arity = tag.arity();
            let specialize = |at: usize| {
                let (head, mut row) = heads[at].clone();
                if let SimplePattern::Node(_, parts) = head {
                    row.columns.extend(parts.iter().rev());
                } else {
                    row.columns.extend(std::iter::repeat_n(head, arity));
                    row.is_relevant &= is_complete;
                }
                row
            };
            let unmatched = self.explore(
                members.into_iter().map(specialize).collect(),
                width - 1 + arity,
                goal,
                depth + 1,
            );
            if let Some(mut values) = unmatched
                && goal == Goal::Witness
            {
                let parts = values.drain(width - 1..).rev().collect();
                values.push(Witness::Node(tag.clone(), parts));
                (found, goal) = (Some(values), Goal::ArmsOnly);
            }
        }
        found
    }
}

/// Adds a row for each alternative of `head`.
fn alternatives<'a>(
    head: &'a SimplePattern,
    row: Row<'a>,
    rows: &mut Vec<(&'a SimplePattern, Row<'a>)>,
) {
    match head {
        SimplePattern::Or(heads) => {
            heads.iter().for_each(|head| alternatives(head, row.clone(), rows))
        }
        _ => rows.push((head, row)),
    }
}

impl Tag {
    fn arity(&self) -> usize {
        match self {
            Self::Constructor(constructor) => constructor.arity(),
            Self::Literal(_) => 0,
            Self::Tuple(count) | Self::Array(count) => *count,
            Self::Record(record) => record.declaration().fields().len(),
            Self::Lazy => 1,
        }
    }

    /// Tags of different arities never share an identity, even in a column that is ill-typed.
    fn identity(&self) -> (Identity<'_>, usize) {
        let identity = match self {
            Self::Constructor(it) if it.owner.declaration().is_extension() => {
                Identity::Extension(it.owner.path())
            }
            Self::Constructor(it) => Identity::Index(it.index),
            Self::Literal(literal) => Identity::Literal(literal),
            _ => Identity::Index(0),
        };
        (identity, self.arity())
    }

    /// A value of this tag's type whose tag is none of those `present`.
    fn absent(&self, present: &FxHashMap<(Identity<'_>, usize), usize>) -> Option<Witness> {
        let mut candidates: Box<dyn Iterator<Item = Self>> = match self {
            Self::Tuple(_) | Self::Record(_) | Self::Lazy => return None,
            Self::Constructor(it) if it.owner.declaration().is_extension() => {
                return Some(Witness::Any);
            }
            Self::Constructor(Constructor { owner, .. }) => {
                let all = 0..owner.declaration().variants().len();
                Box::new(
                    all.map(|index| Self::Constructor(Constructor { owner: owner.clone(), index })),
                )
            }
            Self::Array(_) => Box::new((0..).map(Self::Array)),
            Self::Literal(like) => Box::new(literals_like(like).map(Self::Literal)),
        };
        let tag = candidates.find(|tag| !present.contains_key(&tag.identity()))?;
        let parts = vec![Witness::Any; tag.arity()];
        Some(Witness::Node(tag, parts))
    }
}

/// All the literals of the same type as this one, simplest first.
fn literals_like(literal: &Literal) -> Box<dyn Iterator<Item = Literal>> {
    match *literal {
        Literal::Int(kind, _) => Box::new((0..).map(move |n| Literal::Int(kind, Some(n)))),
        Literal::Float(_) => Box::new((0..).map(|n: u32| Literal::Float(f64::from(n).to_bits()))),
        Literal::String(_) => {
            Box::new((0..).map(|length| Literal::String(vec![b'*'; length].into())))
        }
        Literal::Char(_) => Box::new(
            (b'a'..=b'z')
                .chain(b'A'..=b'Z')
                .chain(b'0'..=b'9')
                .chain(b' '..=b'~')
                .chain(0..=255)
                .map(Literal::Char),
        ),
    }
}
