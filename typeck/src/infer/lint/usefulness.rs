//! Which arms of a match can be reached, and a value that none of them takes.
//!
//! This is Maranget's algorithm ("Warnings for pattern matching"), run once for all arms: split the
//! rows by what their first column tests, and recur on each group.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::base::{Name, limits};
use crate::hir::Literal;
use crate::types::{Constructor, Path, RowTag, Tag, Witness};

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
    let mut search = Search { arms, useful: vec![false; arms.len()], fuel };
    let unmatched = search.explore(rows_of(arms), 1, Goal::Witness, 0).and_then(|mut it| it.pop());
    (*search.fuel > 0).then_some(Verdict { useful: search.useful, unmatched })
}

/// The tags of each polymorphic variant that can have no others if the arms are to be exhaustive.
pub(super) fn rows_to_close(arms: &[Arm], fuel: &mut usize) -> Option<Vec<Rc<[RowTag]>>> {
    let (mut search, mut closed) =
        (Search { arms, useful: vec![false; arms.len()], fuel }, Vec::new());
    search.close_rows(rows_of(arms), &mut closed, 0);
    (*search.fuel > 0).then_some(closed)
}

fn rows_of(arms: &[Arm]) -> Vec<Row<'_>> {
    let rows = arms.iter().enumerate();
    rows.map(|(arm, it)| Row { columns: smallvec![&it.simple], arm, is_relevant: true }).collect()
}

/// A value that both fit, if there is one.
pub(super) fn narrow(value: &Witness, pattern: &SimplePattern) -> Option<Witness> {
    match (value, pattern) {
        (_, SimplePattern::Any) => Some(value.clone()),
        (_, SimplePattern::Or(alternatives)) => {
            alternatives.iter().find_map(|it| narrow(value, it))
        }
        (Witness::Any, SimplePattern::Node(tag, parts)) => {
            let parts = parts.iter().map(|it| narrow(value, it));
            Some(Witness::Node(tag.clone(), parts.collect::<Option<_>>()?))
        }
        (Witness::Node(own, values), SimplePattern::Node(tag, parts)) => {
            let parts = values.iter().zip(parts).map(|(value, it)| narrow(value, it));
            (own.identity() == tag.identity()).then_some(())?;
            Some(Witness::Node(tag.clone(), parts.collect::<Option<_>>()?))
        }
    }
}

/// A pattern for the values that both fit. `None` if there are none, or if the fuel runs out.
pub(super) fn overlap(
    a: &SimplePattern,
    b: &SimplePattern,
    fuel: &mut usize,
) -> Option<SimplePattern> {
    *fuel = fuel.checked_sub(1)?;
    match (a, b) {
        (SimplePattern::Any, other) | (other, SimplePattern::Any) => Some(other.clone()),
        (SimplePattern::Or(alternatives), other) | (other, SimplePattern::Or(alternatives)) => {
            let shared =
                Box::from_iter(alternatives.iter().filter_map(|it| overlap(it, other, fuel)));
            (!shared.is_empty()).then_some(SimplePattern::Or(shared))
        }
        (SimplePattern::Node(tag, parts), SimplePattern::Node(other, others)) => {
            (tag.identity() == other.identity()).then_some(())?;
            let shared = parts.iter().zip(others).map(|(a, b)| overlap(a, b, fuel));
            Some(SimplePattern::Node(tag.clone(), shared.collect::<Option<_>>()?))
        }
    }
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
    Variant(Name),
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
        let Column { heads, groups, wildcards, absent } = Column::first_of(rows)?;

        // A value whose tag no row tests is matched only by the wildcard rows. So it is where those
        // rows are likeliest to be useful, and where an unmatched value is likeliest to be.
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
            members.extend_from_slice(&wildcards);
            members.sort_unstable();
            let arity = tag.arity();
            let specialize = |at: usize| {
                let (head, row) = heads[at].clone();
                let is_relevant =
                    row.is_relevant && (is_complete || matches!(head, SimplePattern::Node(..)));
                Row { is_relevant, ..row.with_parts_of(head, arity) }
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

impl<'a> Search<'a> {
    /// Adds to `closed` each polymorphic variant in `rows` whose other tags no row would match. A row
    /// that is not relevant counts only for the tags that it tests.
    fn close_rows(&mut self, rows: Vec<Row<'a>>, closed: &mut Vec<Rc<[RowTag]>>, depth: usize) {
        let Some(width) = rows.first().and_then(|it| it.columns.len().checked_sub(1)) else {
            return;
        };
        let has_tag = |row: &Row| row.columns.iter().any(|it| !matches!(it, SimplePattern::Any));
        let cost =
            if depth > limits::depth_limit(limits::MATCH_DEPTH) { usize::MAX } else { rows.len() };
        *self.fuel = self.fuel.saturating_sub(cost);
        if *self.fuel == 0 || !rows.iter().any(has_tag) {
            return;
        }
        let Some(Column { heads, groups, wildcards, absent }) = Column::first_of(rows) else {
            return;
        };
        let mut others: Vec<Row> = wildcards.iter().map(|&at| heads[at].1.clone()).collect();
        if groups.is_empty() {
            return self.close_rows(others, closed, depth + 1);
        }
        others.retain(|it| it.is_relevant);
        if let Some((Tag::Variant(_, Some(tags)), _)) = groups.first()
            && self.explore(others, width, Goal::Witness, depth + 1).is_some()
        {
            closed.push(tags.clone());
        }
        for (tag, members) in groups {
            let specialize = |&at: &usize| {
                let (head, row) = heads[at].clone();
                let is_relevant =
                    row.is_relevant && (absent.is_none() || matches!(head, SimplePattern::Any));
                Row { is_relevant, ..row.with_parts_of(head, tag.arity()) }
            };
            self.close_rows(
                members.iter().chain(&wildcards).map(specialize).collect(),
                closed,
                depth + 1,
            );
        }
    }
}

impl<'a> Row<'a> {
    /// The row with the parts of `head`, which it has just tested, in that column's place.
    fn with_parts_of(mut self, head: &'a SimplePattern, arity: usize) -> Self {
        match head {
            SimplePattern::Node(_, parts) => self.columns.extend(parts.iter().rev()),
            _ => self.columns.extend(std::iter::repeat_n(head, arity)),
        }
        self
    }
}

/// The rows, grouped by what their first column tests.
struct Column<'a> {
    /// The first pattern of each row, and the rest of that row.
    heads: Vec<(&'a SimplePattern, Row<'a>)>,
    groups: Vec<(&'a Tag, Members)>,
    wildcards: Members,
    /// A value whose tag no row tests, if there is one.
    absent: Option<Witness>,
}

/// Positions among the heads of a column.
type Members = SmallVec<[usize; 4]>;

impl<'a> Column<'a> {
    fn first_of(rows: Vec<Row<'a>>) -> Option<Self> {
        let mut heads = Vec::with_capacity(rows.len());
        for mut row in rows {
            let head = row.columns.pop()?;
            alternatives(head, row, &mut heads);
        }
        let (mut groups, mut index) = (Vec::<(&Tag, Members)>::new(), FxHashMap::default());
        let mut wildcards = Members::new();
        for (at, (head, _)) in heads.iter().enumerate() {
            let SimplePattern::Node(tag, _) = head else {
                wildcards.push(at);
                continue;
            };
            let group = *index.entry(tag.identity()).or_insert(groups.len());
            if group == groups.len() {
                groups.push((tag, Members::new()));
            }
            groups[group].1.push(at);
        }
        let absent = groups.first().map_or(Some(Witness::Any), |(tag, _)| tag.absent(&index));
        Some(Self { heads, groups, wildcards, absent })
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
            Self::Variant(tag, _) => tag.has_argument().into(),
            Self::Literal(_) => 0,
            Self::Tuple(count) | Self::Array(count) => *count,
            Self::LabelledTuple(labels) => labels.len(),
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
            Self::Variant(tag, _) => Identity::Variant(tag.name),
            _ => Identity::Index(0),
        };
        (identity, self.arity())
    }

    /// A value of this tag's type whose tag is none of those `present`.
    fn absent(&self, present: &FxHashMap<(Identity<'_>, usize), usize>) -> Option<Witness> {
        let mut candidates: Box<dyn Iterator<Item = Self>> = match self {
            Self::Tuple(_) | Self::LabelledTuple(_) | Self::Record(_) | Self::Lazy => return None,
            Self::Constructor(it) if it.owner.declaration().is_extension() => {
                return Some(Witness::Any);
            }
            Self::Constructor(Constructor { owner, .. }) => {
                let all = 0..owner.declaration().variants().len();
                Box::new(
                    all.map(|index| Self::Constructor(Constructor { owner: owner.clone(), index })),
                )
            }
            Self::Variant(_, None) => return Some(Witness::Any),
            Self::Variant(_, siblings @ Some(all)) => {
                Box::new(all.iter().map(|&it| Self::Variant(it, siblings.clone())))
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
