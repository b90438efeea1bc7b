//! The first half of inference, from its trace: the derivation, and the constraints that its rules
//! state.

use hindsight_syntax::TextRange;

use super::definition::ExplainedDefinition;
use super::generalization::Generalization;
use super::replay::Replay;
use super::variable_names::VariableNames;
use super::{Assignment, Constraint, Context, Judgement, Step, rules};
use crate::base::System;
use crate::diagnose::wording::purpose;
use crate::hir::{Expr, ExprId, Item, NameId, NodeId};
use crate::infer::{
    Assumption, Event, Inference, InferenceTable, Resolution, Rule, Solved, TypeId,
};

pub(super) struct Derived<'a> {
    pub(super) judgements: Vec<Judgement>,
    pub(super) terms: Vec<String>,
    pub(super) contexts: Vec<Context>,
    /// The type of each judgement, and the names that each context adds, as the solver has them.
    pub(super) types: Vec<TypeId>,
    pub(super) assumptions: Vec<Vec<(NameId, Assumption)>>,
    pub(super) constraints: Vec<Constraint>,
    pub(super) agenda: Vec<Task<'a>>,
    pub(super) ty: TypeId,
    /// `ty` before solving.
    pub(super) stated_type: String,
}

/// What the second half of inference has to show, in order.
pub(super) enum Task<'a> {
    /// The constraint at this index.
    Solve(usize, &'a Solved),
    /// A variable of the program comes into scope, so its type is followed from here on.
    Watch(String, TypeId),
    Generalize(Generalization<'a>),
    /// A step for the use of a polymorphic value.
    Instantiate(Step),
    /// The same for a constructor or an operator, which a course takes for granted.
    InstantiateBuiltin(Step),
}

pub(super) fn derive<'a>(
    definition: &ExplainedDefinition,
    inference: &'a Inference,
    replay: &mut Replay,
    names: &mut VariableNames,
) -> Derived<'a> {
    let derived = Derived {
        judgements: Vec::new(),
        terms: Vec::new(),
        contexts: vec![Context { extends: None, names: Vec::new() }],
        types: Vec::new(),
        assumptions: vec![Vec::new()],
        constraints: Vec::new(),
        agenda: Vec::new(),
        ty: InferenceTable::ERROR,
        stated_type: String::new(),
    };
    let (open, watched, not_in_context) = Default::default();
    let mut builder =
        Builder { definition, inference, replay, names, derived, open, watched, not_in_context };
    let events = &inference.observations.events;
    let ty = match definition.focus {
        Some(focus) => builder.expression(events, focus),
        None => builder.top_level_let(events),
    };
    Derived { ty, stated_type: builder.stated(ty), ..builder.derived }
}

/// A node whose premises are still being added.
struct OpenNode {
    node: Option<NodeId>,
    /// A pattern that is only a name has no judgement, so that the rule for `fun` is the one that
    /// books have.
    judgement: Option<usize>,
    /// The variables that are in scope here and not at the parent.
    bound: Vec<NameId>,
    /// The variable that `stlc` gives to a subterm.
    variable: Option<TypeId>,
}

struct Builder<'a, 'b, 'r, 'n> {
    definition: &'b ExplainedDefinition<'b>,
    inference: &'a Inference,
    replay: &'b mut Replay<'r>,
    names: &'b mut VariableNames<'n>,
    derived: Derived<'a>,
    /// Outermost first.
    open: Vec<OpenNode>,
    watched: Vec<NameId>,
    /// The type variables that were not free in Γ at the `let`s that have just ended.
    not_in_context: Vec<TypeId>,
}

impl<'a> Builder<'a, '_, '_, '_> {
    /// Builds the derivation of one expression. The events before it only make up its Γ.
    fn expression(&mut self, events: &'a [Event], focus: ExprId) -> TypeId {
        let first = events
            .iter()
            .position(|event| matches!(event, Event::Enter { node, .. } if *node == focus.into()));
        let Some(first) = first else { return InferenceTable::ERROR };
        let mut scopes = Vec::new();
        for event in &events[..=first] {
            match event {
                Event::Enter { bound, .. } => scopes.push(bound),
                Event::Leave(_) => _ = scopes.pop(),
                Event::Solve(Solved { steps, error: None, .. }) => self.replay.assume(steps),
                _ => {}
            }
        }
        let bound: Vec<_> = scopes.into_iter().flatten().cloned().collect();
        self.derived.contexts[0].names = self.bind(&bound);
        self.derived.assumptions[0].clone_from(&bound);
        self.enter(focus.into(), &[]);
        self.open[0].bound = bound.iter().map(|(name, _)| *name).collect();
        for event in &events[first + 1..] {
            self.follow(event);
            if let (Event::Leave(ty), []) = (event, &self.open[..]) {
                return *ty;
            }
        }
        InferenceTable::ERROR
    }

    fn top_level_let(&mut self, events: &'a [Event]) -> TypeId {
        let ExplainedDefinition { body, map, shown, cursor, .. } = self.definition;
        let Inference { exports, facts, .. } = self.inference;
        let defined = || exports.iter().filter_map(|it| Some(it.origin?.name));
        // The names in one pattern are parts of one value, which is the result unless one is picked.
        let is_one_value =
            matches!(&body.item, Item::Let(it) if it.clauses.len() == 1) && defined().count() > 1;
        let first = if is_one_value { None } else { defined().next() };
        let chosen = defined().rfind(|&it| map.range(it).start() <= *cursor).or(first);
        let value = events.iter().rev().find_map(|event| match event {
            Event::Leave(ty) => Some(ty),
            _ => None,
        });
        let ty = chosen.and_then(|name| facts.names.get(name)).or(value);
        let ty = ty.copied().unwrap_or(InferenceTable::ERROR);
        let is_recursive = matches!(&body.item, Item::Let(it) if it.is_recursive);
        let rule = if is_recursive { "let rec" } else { "let" };
        let judgement = self.judge(rule, *shown, self.definition.terms().of_item(*shown), &[]);
        self.open.push(OpenNode {
            node: None,
            judgement: Some(judgement),
            bound: Vec::new(),
            variable: None,
        });
        events.iter().for_each(|event| self.follow(event));
        self.leave(ty);
        ty
    }

    fn follow(&mut self, event: &'a Event) {
        match event {
            Event::Enter { node, bound } => self.enter(*node, bound),
            Event::Applied { argument, ty } => self.split_application(*argument, *ty),
            Event::Leave(ty) => self.leave(*ty),
            Event::Solve(solved) => self.constraint(solved),
            Event::Recover(..) => {}
            Event::NotInContext(variables) => self.not_in_context.extend(variables),
            Event::Generalize(name, scheme) => self.generalize(*name, scheme),
            Event::Use { name, scheme, instance } => self.use_of(*name, scheme, *instance),
        }
    }

    fn enter(&mut self, node: NodeId, bound: &[(NameId, Assumption)]) {
        let ExplainedDefinition { body, map, .. } = self.definition;
        self.not_in_context.clear();
        self.bind(bound);
        let rule = match node {
            NodeId::Expr(expr) => Some(rules::of_expr(body, expr)),
            NodeId::Pattern(it) if body.simple_name(it).is_none() || self.is_in_case() => {
                Some(rules::of_pattern(body, it))
            }
            _ => None,
        };
        let term = self.definition.terms().of(node);
        let judgement = rule.map(|rule| self.judge(rule, map.range(node), term, bound));
        let bound = bound.iter().map(|(name, _)| *name).collect();
        self.open.push(OpenNode { node: Some(node), judgement, bound, variable: None });
    }

    /// Whether a pattern that starts now is that of a case, or a part of a larger one.
    fn is_in_case(&self) -> bool {
        match self.open.last() {
            Some(OpenNode { node: Some(NodeId::Expr(parent)), .. }) => matches!(
                self.definition.body[*parent],
                Expr::Match { .. } | Expr::Function(_) | Expr::Try { .. }
            ),
            Some(OpenNode { node: Some(_), judgement, .. }) => judgement.is_some(),
            _ => false,
        }
    }

    fn leave(&mut self, ty: TypeId) {
        if let Some(OpenNode { judgement: Some(index), variable, .. }) = self.open.pop() {
            self.derived.types[index] = ty;
            self.derived.judgements[index].ty = self.stated(variable.unwrap_or(ty));
            self.derived.judgements[index].constraints.end = self.derived.constraints.len();
        }
    }

    /// Adds a judgement whose Γ has these `bound` names too, and returns its index.
    fn judge(
        &mut self,
        rule: &'static str,
        range: TextRange,
        term: String,
        bound: &[(NameId, Assumption)],
    ) -> usize {
        let (range, names) = (self.definition.relative(range), self.bind(bound));
        let Derived { judgements, contexts, constraints, terms, types, assumptions, .. } =
            &mut self.derived;
        let parent = self.open.iter().rev().find_map(|it| judgements.get(it.judgement?));
        let (depth, mut context) = parent.map_or((0, 0), |it| (it.depth + 1, it.context));
        if !names.is_empty() {
            let extended = Context { extends: Some(context), names };
            context = contexts.iter().position(|it| *it == extended).unwrap_or(contexts.len());
            if context == contexts.len() {
                contexts.push(extended);
                assumptions.push(bound.to_vec());
            }
        }
        let constraints = constraints.len()..constraints.len();
        judgements.push(Judgement { rule, depth, context, range, ty: String::new(), constraints });
        terms.push(term);
        types.push(InferenceTable::ERROR);
        judgements.len() - 1
    }

    /// `f x y` is one node, but two uses of the rule for application. This makes the derivation so
    /// far into the premise `f x`.
    fn split_application(&mut self, argument: ExprId, ty: TypeId) {
        let Some(&OpenNode { node: Some(NodeId::Expr(call)), judgement: Some(index), .. }) =
            self.open.last()
        else {
            return;
        };
        let map = &self.definition.map;
        let range = TextRange::empty(map.range(call).start()).cover(map.exprs[argument].outer);
        let whole = self.derived.judgements[index].clone();
        let partial = Judgement {
            depth: whole.depth + 1,
            range: self.definition.relative(range),
            ty: self.stated(ty),
            constraints: whole.constraints.start..self.derived.constraints.len(),
            ..whole
        };
        self.derived.judgements[index + 1..].iter_mut().for_each(|premise| premise.depth += 1);
        self.derived.judgements.insert(index + 1, partial);
        self.derived.types.insert(index + 1, ty);
        self.derived.terms.insert(index + 1, self.definition.terms().of_partial_call(call, range));
    }

    fn constraint(&mut self, solved: &'a Solved) {
        let ExplainedDefinition { body, map, parents, .. } = self.definition;
        let sides =
            [solved.constraint.actual, solved.constraint.expected].map(|it| self.stated(it));
        if let (Rule::Naming, Some(open)) = (solved.constraint.reason.rule, self.open.last_mut()) {
            open.variable = Some(solved.constraint.actual);
        }
        let (node, reason) = purpose(body, parents, solved.constraint.reason);
        let range = self.definition.relative(map.range(node));
        self.derived.agenda.push(Task::Solve(self.derived.constraints.len(), solved));
        self.derived.constraints.push(Constraint { equation: sides.join(" = "), range, reason });
    }

    fn generalize(&mut self, name: NameId, scheme: &'a Assumption) {
        self.watch(name);
        let is_top_level = matches!(self.open[..], [OpenNode { node: None, .. }]);
        let system = self.definition.system();
        let is_polymorphic = system == System::Hm || (system == System::HmLight && is_top_level);
        let typed = |&it: &NameId| Some((self.spell(it), *self.inference.facts.names.get(it)?));
        let Some((spelling, ty)) = typed(&name) else { return };
        let generalization = Generalization {
            name: spelling,
            ty,
            range: self.definition.relative(self.definition.map.range(name)),
            quantified: if let Assumption::Polymorphic(_, all) = scheme { all } else { &[] },
            not_in_context: self.not_in_context.clone(),
            context: self.open.iter().flat_map(|it| &it.bound).filter_map(typed).collect(),
            forbidden_by: (!is_polymorphic).then_some(system),
        };
        self.derived.agenda.push(Task::Generalize(generalization));
    }

    fn use_of(&mut self, name: NameId, scheme: &Assumption, instance: Option<TypeId>) {
        let shown = self.names.scheme(scheme, self.replay);
        let entry = (self.spell(name), shown.clone());
        if matches!(scheme, Assumption::Closed(_))
            && !rules::is_built_in(self.definition.body[name])
            && !self.derived.contexts[0].names.contains(&entry)
        {
            self.derived.contexts[0].names.push(entry);
        }
        let Some(instance) = instance.filter(|_| shown.starts_with("forall ")) else { return };
        let step = Step {
            rule: "instantiate",
            subject: format!("{} : {shown}", self.spell(name)),
            effect: format!("this use has type `{}`", self.stated(instance)),
            range: self.definition.relative(self.definition.map.range(name)),
            ..Step::default()
        };
        let is_builtin = self.definition.body[name].is_operator()
            || matches!(
                self.inference.facts.resolutions.get(name),
                Some(Resolution::Constructor(_))
            );
        let task = if is_builtin { Task::InstantiateBuiltin } else { Task::Instantiate };
        self.derived.agenda.push(task(step));
    }

    fn bind(&mut self, bound: &[(NameId, Assumption)]) -> Vec<Assignment> {
        let entry = |(name, scheme): &(NameId, Assumption)| {
            self.watch(*name);
            (self.spell(*name), self.names.scheme(scheme, self.replay))
        };
        bound.iter().map(entry).collect()
    }

    fn watch(&mut self, name: NameId) {
        let body = &self.definition.body;
        if let Some(&ty) = self.inference.facts.names.get(name)
            && !self.watched.contains(&name)
        {
            let same_name = self.watched.iter().filter(|&&it| body[it] == body[name]).count();
            let suffix =
                if same_name == 0 { String::new() } else { format!(" ({})", same_name + 1) };
            self.derived.agenda.push(Task::Watch(self.spell(name) + &suffix, ty));
            self.watched.push(name);
        }
    }

    /// A name as Γ lists it: with its modules, and an operator in parentheses.
    fn spell(&self, name: NameId) -> String {
        let body = &self.definition.body;
        match self.open.last().and_then(|it| it.node) {
            Some(NodeId::Expr(expr))
                if let Expr::Variable(long) = body[expr]
                    && long.last == name
                    && !body[name].is_operator() =>
            {
                body.spell(long)
            }
            _ => body[name].standalone(),
        }
    }

    fn stated(&mut self, ty: TypeId) -> String {
        self.names.show(&self.replay.stated(ty))
    }
}
