//! Puts a path through the constraints into sentences about the code.
//!
//! Each sentence says that the followed type is at some position in the type of a place. That is
//! read off the path, so it is true whichever places are chosen to be spoken of.

use hindsight_syntax::TextRange;

use super::flow::{Crossing, FlowGraph, Path, Side, Spot};
use super::phrases::{Mood, Phrases, Subject};
use super::places::{Mention, Place, Places, Typed};
use super::reasons::Reasons;
use crate::base::{Name, limits};
use crate::hir::{Expr, ExprId, NodeId, Role};
use crate::infer::{Constraint, Facts, Inference, TypeId, TypeKind};
use crate::query::explain::definition::ExplainedDefinition;
use crate::query::explain::{Chain, ChainLink};
use crate::types::Type;

pub(super) struct ChainWriter<'a> {
    places: Places<'a>,
    inference: &'a Inference,
    graph: &'a FlowGraph<'a>,
    /// Every local variable, where it is bound and then where it is used.
    variables: Vec<Typed>,
}

/// The constraints of one node that a path crosses in a row, as from one argument of a call to its
/// result.
struct Hop<'p> {
    first: Crossing,
    last: Crossing,
    /// The spots from here to the next hop.
    after: Vec<&'p Spot>,
}

/// A link before it is worded.
struct Claim {
    mention: Mention,
    reason: Option<String>,
}

impl<'a> ChainWriter<'a> {
    pub(super) fn new(
        definition: &'a ExplainedDefinition,
        inference: &'a Inference,
        graph: &'a FlowGraph<'a>,
        probe: Option<(ExprId, TypeId)>,
    ) -> Self {
        let places = Places { definition, facts: &inference.facts, table: &graph.table, probe };
        let Facts { names, exprs, .. } = &inference.facts;
        let binders = names.iter().map(|(it, _)| it).filter(|&it| inference.facts.is_binder(it));
        let uses = exprs
            .iter()
            .map(|(it, _)| it)
            .filter(|&it| places.binder(Place::Node(it.into())).is_some());
        let nodes = binders.map(NodeId::from).chain(uses.map(NodeId::from));
        let variables = nodes.flat_map(|it| places.typed(it)).collect();
        Self { places, inference, graph, variables }
    }

    /// How deep the followed type is in that of a variable, at this spot. Chains start best at a
    /// variable that has just that type.
    pub(super) fn depth_in_a_variable(&self, spot: &Spot) -> usize {
        let mention = self.nearest_variable(spot);
        mention.map_or(limits::SHOWN_TYPE_SIZE + spot.position.len(), |it| it.position.len())
    }

    fn nearest_variable(&self, spot: &Spot) -> Option<Mention> {
        let mentions = self.variables.iter().filter_map(|&it| self.places.mention(&[it], [spot]));
        mentions.min_by_key(|it| it.position.len())
    }

    /// The chains for the type that the side `own` of `conflict` has, and for the one that it needs.
    pub(super) fn chains(
        &self,
        conflict: Constraint,
        own: Side,
        has: &Path,
        needed: &Path,
    ) -> Option<Vec<Chain>> {
        let subjects = self.places.of_side(conflict, own);
        let followed = [has, needed].map(|path| self.followed(path));
        let counts_arguments =
            followed.iter().any(|it| !matches!(it, Type::Apply(head, _) if !head.is_arrow()));
        let mut chains = Vec::new();
        for ((path, mood), followed) in
            [(has, Mood::Is), (needed, Mood::Must)].into_iter().zip(followed)
        {
            let printer = self.places.definition.printer(self.inference);
            let mut phrases =
                Phrases { table: &self.graph.table, printer, followed, counts_arguments };
            let claims = self.claims(path, &subjects, &mut phrases)?;
            let subject = self.places.name(claims.last()?.mention.place);
            let title = match mood {
                Mood::Is => format!("The type that {subject} has"),
                Mood::Must => "The type that it must have".into(),
            };
            chains.push(Chain { title, links: self.links(&claims, &mut phrases, mood) });
        }
        Some(chains)
    }

    /// The outermost form of the type at the start of a path. An unknown one is called `'a`.
    fn followed(&self, path: &Path) -> Type {
        let table = &self.graph.table;
        let start = path.first().filter(|(_, spot)| spot.position.is_empty());
        match start.map(|(_, spot)| (table.kind(spot.ty), table.arguments(spot.ty))) {
            Some((TypeKind::Apply(head, _), arguments)) => {
                Type::Apply(head.clone(), vec![Type::Error; arguments.len()].into())
            }
            Some((TypeKind::Rigid(name), _)) => Type::Variable(0, *name),
            _ => Type::Variable(0, Some(Name::new("'a"))),
        }
    }

    /// What a path shows, ending with a claim about one of the `subjects`.
    fn claims(&self, path: &Path, subjects: &[Typed], phrases: &mut Phrases) -> Option<Vec<Claim>> {
        let (mut before, hops) = self.hops(path);
        let (mut claims, mut declared) = self.origin(&before, hops.first(), phrases);
        // The reason of a hop that ended at no place worth a sentence goes to the next claim.
        let mut carried = None;
        for Hop { first, last, after } in hops {
            let sides = [(first, first.towards.other()), (last, last.towards)];
            let [from, to] = sides.map(|(it, side)| self.places.of_side(it.constraint, side));
            let from = self.places.mention(&from, before.iter().rev().copied());
            let to = self.places.mention(&to, after.iter().copied());
            let ends = [&from, &to].map(|it| it.as_ref().map(|it| it.place));
            let is_told = |it: &Mention| {
                declared.is_some()
                    || (is_pattern(it) && (carried.is_some() || !claims.is_empty()))
                    || self.repeats(&claims, it)
            };
            if let Some(mention) = from.filter(|it| !is_told(it)) {
                self.add_claim(&mut claims, mention, carried.take(), &before);
            }
            let reason = declared.take().or_else(|| self.reasons().of_hop(first, last, ends));
            carried = match to.filter(|it| !is_pattern(it)) {
                Some(mention) => {
                    claims.push(Claim { mention, reason });
                    None
                }
                None => reason,
            };
            before = after;
        }
        let mention = self.places.mention(subjects, before.iter().rev().copied())?;
        if !claims.last().is_some_and(|it| {
            it.mention.place == mention.place && it.mention.is_at_position_of(&mention)
        }) {
            self.add_claim(&mut claims, mention, carried, &before);
        }
        if let [first, Claim { reason: Some(reason), .. }, ..] = &claims[..]
            && self.is_self_evident(first.mention.place)
            && reason.contains(&self.places.quote(first.mention.place))
        {
            claims.remove(0);
        }
        Some(claims)
    }

    /// Adds a claim that follows from the last one by these `spots`, with no constraint between.
    fn add_claim(
        &self,
        claims: &mut Vec<Claim>,
        mention: Mention,
        mut reason: Option<String>,
        spots: &[&Spot],
    ) {
        let between = claims
            .last()
            .and_then(|it| self.variable_between(it.mention.place, mention.place, spots));
        for mention in between.into_iter().chain([mention]) {
            let last = claims.last().map(|it| &it.mention);
            let reason = reason.take().or_else(|| self.reasons().of_sharing(last?, &mention));
            claims.push(Claim { mention, reason });
        }
    }

    /// A variable that carries the type from one place to another: it is written in the one, or in
    /// its definition, and is bound by the other or in it.
    fn variable_between(&self, from: Place, to: Place, spots: &[&Spot]) -> Option<Mention> {
        let places = &self.places;
        let [from_range, to_range] = [from, to].map(|it| places.range_of_definition(it));
        let is_on_the_way = |(_, ty): &&Typed| spots.iter().any(|it| it.ty == *ty);
        let carries = |&&(place, _): &&Typed| {
            let (Place::Node(NodeId::Expr(_)), Some(binder)) = (place, places.binder(place)) else {
                return false;
            };
            let (used, bound) =
                (places.range(place), places.range_of_definition(Place::Node(binder.into())));
            let links = |a: TextRange, b: TextRange| {
                a.contains_range(used)
                    && (b == bound || (b.contains_range(bound) && !a.contains_range(bound)))
            };
            !places.are_one(place, from)
                && !places.are_one(place, to)
                && (links(from_range, to_range) || links(to_range, from_range))
        };
        let &(place, ty) = self.variables.iter().filter(is_on_the_way).find(carries)?;
        places.mention(&[(place, ty)], spots.iter().copied().filter(|it| it.ty == ty))
    }

    fn reasons(&self) -> Reasons<'_> {
        Reasons { places: &self.places, inference: self.inference }
    }

    /// The spots before the first hop, and the hops.
    fn hops<'p>(&self, path: &'p Path) -> (Vec<&'p Spot>, Vec<Hop<'p>>) {
        let (mut start, mut hops) = (Vec::new(), Vec::<Hop>::new());
        for (crossing, spot) in path {
            match (*crossing, hops.last_mut()) {
                (None, None) => start.push(spot),
                (None, Some(hop)) => hop.after.push(spot),
                (Some(next), Some(hop)) if self.are_one_hop(hop.last, next) => {
                    (hop.last, hop.after) = (next, vec![spot]);
                }
                (Some(first), _) => hops.push(Hop { first, last: first, after: vec![spot] }),
            }
        }
        (start, hops)
    }

    fn are_one_hop(&self, a: Crossing, b: Crossing) -> bool {
        let [a, b] = [a, b].map(|it| self.places.owner(it.constraint));
        let has_one_reason = |owner: NodeId| match owner {
            NodeId::Expr(expr) => {
                !matches!(self.places.definition.body[expr], Expr::If { .. } | Expr::Let { .. })
            }
            _ => true,
        };
        a == b && a.is_some_and(has_one_reason)
    }

    /// The claim about the code that made the type. If that is a function which is called in the
    /// first hop, it is returned as the reason for that hop instead.
    fn origin(
        &self,
        start: &[&Spot],
        hop: Option<&Hop>,
        phrases: &mut Phrases,
    ) -> (Vec<Claim>, Option<String>) {
        let claim = |mention: Option<Mention>, reason| {
            Vec::from_iter(mention.map(|mention| Claim { mention, reason }))
        };
        let Some(first) = start.first() else { return (Vec::new(), None) };
        if self.graph.is_about_a_variable() {
            return (claim(self.nearest_variable(first), None), None);
        }
        let source = self.graph.source_of(first.ty);
        let mention_of =
            |node: NodeId| self.places.mention(&self.places.typed(node), start.iter().copied());
        let made = match source {
            Some(node @ NodeId::Pattern(_)) => {
                let pattern =
                    hop.map(|it| self.places.of_side(it.first.constraint, Side::Expected));
                self.places
                    .mention(&pattern.unwrap_or_default(), start.iter().copied())
                    .filter(|it| it.place == Place::Node(node))
            }
            _ => source.and_then(mention_of),
        };
        let parents = &self.places.definition.parents;
        if let (Some(mention), Some(NodeId::Expr(function))) = (&made, source)
            && let (Role::Callee | Role::Operator, Some(call)) =
                (parents.role(function), parents.parent(function))
            && matches!(self.places.definition.body[function], Expr::Variable(_))
        {
            let reason = Some(self.statement(mention, phrases, Mood::Is));
            if let result @ Some(_) = mention_of(call.into()) {
                return (claim(result, reason), None);
            }
            if hop.is_some_and(|it| self.places.owner(it.first.constraint) == Some(call.into())) {
                return (Vec::new(), reason);
            }
        }
        match source {
            Some(node @ NodeId::Expr(it))
                if matches!(self.places.definition.body[it], Expr::If { .. }) =>
            {
                let is_told =
                    hop.is_some_and(|it| self.places.owner(it.first.constraint) == Some(node));
                (claim(if is_told { None } else { made }, Some("it has no `else`".into())), None)
            }
            _ => (claim(made, None), None),
        }
    }

    /// Whether the last claim says the same of the same code, or of the same variable.
    fn repeats(&self, claims: &[Claim], mention: &Mention) -> bool {
        claims.last().is_some_and(|last| {
            let [a, b] = [last.mention.place, mention.place];
            self.places.are_one(a, b) && last.mention.is_at_position_of(mention)
        })
    }

    /// Whether the type of a place is plain from its text, as that of `0` is.
    fn is_self_evident(&self, place: Place) -> bool {
        match place {
            Place::Node(NodeId::Expr(expr)) => {
                matches!(
                    self.places.definition.body[expr],
                    Expr::Literal(_) | Expr::Fun { .. } | Expr::Function(_)
                )
            }
            Place::Node(NodeId::Pattern(_) | NodeId::Type(_)) => true,
            _ => false,
        }
    }

    fn links(&self, claims: &[Claim], phrases: &mut Phrases, last: Mood) -> Vec<ChainLink> {
        let link = |(at, Claim { mention, reason }): (usize, &Claim)| {
            let mood = if at + 1 == claims.len() { last } else { Mood::Is };
            let mut sentence = self.statement(mention, phrases, mood);
            match reason {
                Some(reason) => sentence += &format!(", because {reason}"),
                None if self.repeats(&claims[..at], mention) => sentence += " here too",
                None => {}
            }
            match at {
                0 if self.graph.is_about_a_variable() && mood == Mood::Is => {
                    sentence += ", where `'a` is not known yet";
                }
                0 => {}
                _ => sentence.insert_str(0, "so "),
            }
            ChainLink { sentence, range: Some(self.places.range(mention.place)) }
        };
        claims.iter().enumerate().map(link).collect()
    }

    fn statement(
        &self,
        Mention { place, position }: &Mention,
        phrases: &mut Phrases,
        mood: Mood,
    ) -> String {
        let subject = match *place {
            Place::Node(NodeId::Pattern(_)) => Subject::Pattern,
            Place::Node(NodeId::Type(_)) => Subject::Annotation,
            Place::Node(NodeId::Expr(it))
                if self.places.definition.parents.role(it) == Role::Operator =>
            {
                Subject::Operator
            }
            _ => Subject::Value,
        };
        format!("{} {}", self.places.name(*place), phrases.predicate(subject, position, mood))
    }
}

fn is_pattern(mention: &Mention) -> bool {
    matches!(mention.place, Place::Node(NodeId::Pattern(_)))
}
