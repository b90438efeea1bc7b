//! Patterns, and the expressions that have cases.

use rustc_hash::FxHashMap;

use super::data::{Representation, constant};
use super::environment::Access;
use super::function::lambda;
use super::{Elaborate, call_library};
use crate::base::Order;
use crate::hir::{self, ExprId, LongName, NameId, PatternId};
use crate::program::{
    Case, Constant, Form, Label, Match, Member, MemberKind, Pattern, Shape, Term, Variable,
};

/// The variables of one pattern. Those of an or-pattern's alternatives are the same.
pub(super) type Bound = FxHashMap<Member, Variable>;

/// What a case of `match` or `try` is for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Outcome {
    Value,
    Exception,
    Effect,
}

impl Elaborate<'_> {
    /// Elaborates a pattern, and brings its variables into scope.
    pub(super) fn pattern(&mut self, id: PatternId) -> Pattern {
        self.pattern_for(id, Outcome::Value).unwrap_or(Pattern::Any)
    }

    /// The alternatives of a case's pattern that are for `outcome`, if any are.
    fn pattern_for(&mut self, id: PatternId, outcome: Outcome) -> Option<Pattern> {
        let mut bound = Bound::default();
        let pattern = self.alternatives_for(id, outcome, &mut bound);
        let mut bound = Vec::from_iter(bound);
        bound.order_by_key(|it| it.1.id);
        for (member, variable) in bound {
            self.program.environment.bind(member, Access::Variable(variable));
        }
        pattern
    }

    fn alternatives_for(
        &mut self,
        id: PatternId,
        outcome: Outcome,
        bound: &mut Bound,
    ) -> Option<Pattern> {
        match (&self.body[id], outcome) {
            (hir::Pattern::Or(all), _) => {
                let mut all = Vec::from_iter(
                    all.iter().filter_map(|&it| self.alternatives_for(it, outcome, bound)),
                );
                if all.len() > 1 { Some(Pattern::Or(all)) } else { all.pop() }
            }
            (hir::Pattern::Annotated { .. }, Outcome::Value) if self.is_as_written() => {
                Some(self.part(id, bound))
            }
            (&hir::Pattern::Annotated { inner, .. }, _) => {
                self.alternatives_for(inner, outcome, bound)
            }
            (&hir::Pattern::Open { module, inner }, _) => {
                self.with_open(module, |this| this.alternatives_for(inner, outcome, bound))
            }
            (&hir::Pattern::Exception(inner), Outcome::Exception) => Some(self.part(inner, bound)),
            (&hir::Pattern::Effect { effect, continuation }, Outcome::Effect) => {
                Some(Pattern::Block(Shape::TUPLE, self.parts(&[effect, continuation], bound)))
            }
            (hir::Pattern::Exception(_) | hir::Pattern::Effect { .. }, _) => None,
            (_, Outcome::Value) => Some(self.part(id, bound)),
            _ => None,
        }
    }

    pub(super) fn parts(&mut self, ids: &[PatternId], bound: &mut Bound) -> Vec<Pattern> {
        ids.iter().map(|&it| self.part(it, bound)).collect()
    }

    pub(super) fn part(&mut self, id: PatternId, bound: &mut Bound) -> Pattern {
        use hir::Pattern as Written;
        if self.is_as_written()
            && let Some(pattern) = self.written_pattern(id, bound)
        {
            return pattern;
        }
        match &self.body[id] {
            Written::Wildcard | Written::Unpack(None) => Pattern::Any,
            Written::Variable(name) => {
                Pattern::variable(self.binder(MemberKind::Value, *name, bound))
            }
            Written::Unpack(Some(name)) => {
                Pattern::variable(self.binder(MemberKind::Module, *name, bound))
            }
            Written::Alias { inner, name } => {
                let inner = Box::new(self.part(*inner, bound));
                Pattern::Bind(self.binder(MemberKind::Value, *name, bound), inner)
            }
            Written::Literal(literal) if let Some(constant) = constant(literal) => {
                Pattern::Constant(constant)
            }
            &Written::Range(first, last) => Pattern::Range(first.min(last), first.max(last)),
            Written::Construct { constructor, argument } => {
                self.constructor_pattern(id, *constructor, *argument, bound)
            }
            Written::Tag { name, argument } => {
                tagged(self.body[*name].as_str(), argument.map(|it| self.part(it, bound)))
            }
            Written::Tags(_) => {
                let tags = self.facts.tag_set(id).and_then(|it| self.table.fields_of(it));
                let tags = tags.into_iter().flatten().map(|(tag, _)| {
                    tagged(tag.name.as_str(), tag.has_argument().then_some(Pattern::Any))
                });
                Pattern::Or(tags.collect())
            }
            Written::Cons { operator, head, tail } => {
                Pattern::Block(self.cons_shape(*operator), self.parts(&[*head, *tail], bound))
            }
            Written::Tuple(components) => {
                Pattern::Block(Shape::TUPLE, self.parts(components, bound))
            }
            Written::LabelledTuple { .. } => {
                let parts = self.facts.tuple_patterns.get(&id).cloned().unwrap_or_default();
                let parts =
                    parts.iter().map(|it| it.map_or(Pattern::Any, |it| self.part(it, bound)));
                Pattern::Block(Shape::TUPLE, parts.collect())
            }
            // Its cells are nested, as far as it is long.
            Written::List(elements) if elements.len() > hindsight_syntax::MAX_DEPTH => {
                let failure = self.unrunnable(id, "this pattern is too long to be run");
                self.failing(id, failure)
            }
            Written::List(elements) => {
                let (cons, nil) = self.list_constructors(self.facts.patterns.get(id).copied());
                let join = |tail, head| Pattern::Block(cons.clone(), vec![head, tail]);
                self.parts(elements, bound).into_iter().rfold(Pattern::Constant(nil), join)
            }
            Written::Array(elements) => Pattern::Block(Shape::ARRAY, self.parts(elements, bound)),
            Written::Record(fields) if let Some((shape, given)) = self.record_layout(fields) => {
                let field =
                    |it: Option<PatternId>| it.map_or(Pattern::Any, |it| self.part(it, bound));
                Pattern::Block(shape, given.into_iter().map(field).collect())
            }
            Written::Or(alternatives) => Pattern::Or(self.parts(alternatives, bound)),
            Written::Lazy(inner) => {
                let span = self.span(id);
                let force = call_library("Lazy", "force", Vec::new(), span);
                Pattern::Through(Box::new((force, self.part(*inner, bound), span)))
            }
            Written::Open { module, inner } => {
                self.with_open(*module, |this| this.part(*inner, bound))
            }
            Written::Annotated { inner, .. } | Written::Existential { inner, .. } => {
                self.part(*inner, bound)
            }
            Written::Unchecked(_) => {
                let failure = self.needs_preprocessor(id);
                self.failing(id, failure)
            }
            _ => {
                let failure = self.broken(id);
                self.failing(id, failure)
            }
        }
    }

    /// A pattern that ends the run when a value is matched against it.
    fn failing(&self, id: PatternId, failure: Term) -> Pattern {
        Pattern::Through(Box::new((failure, Pattern::Any, self.span(id))))
    }

    fn binder(&mut self, kind: MemberKind, id: NameId, bound: &mut Bound) -> Variable {
        let (span, name) = (self.span(id), self.body[id].as_str());
        *bound.entry(Member { kind, name }).or_insert_with(|| {
            let variable = self.new_variable(name);
            if kind == MemberKind::Value {
                self.note_value(variable, span);
                self.note_inferred_type(variable, id);
            }
            variable
        })
    }

    fn constructor_pattern(
        &mut self,
        id: PatternId,
        name: LongName,
        argument: Option<PatternId>,
        bound: &mut Bound,
    ) -> Pattern {
        let Some((representation, arity)) = self.constructor(name) else {
            let failure = self.unresolved(id, name);
            return self.failing(id, failure);
        };
        let arguments = match argument.map(|it| self.part(it, bound)) {
            Some(Pattern::Block(_, components)) if arity > 1 => components,
            Some(only) if arity == 1 => vec![only],
            _ => vec![Pattern::Any; arity],
        };
        match representation {
            Representation::Constant(constant) => Pattern::Constant(constant),
            Representation::Block(shape) => Pattern::Block(shape, arguments),
            Representation::Extension(constructor) => {
                Pattern::Extension(Box::new(constructor), arguments)
            }
        }
    }

    pub(super) fn cases(&mut self, cases: &[hir::Case]) -> Vec<Case> {
        self.cases_for(cases, Outcome::Value)
    }

    fn cases_for(&mut self, cases: &[hir::Case], outcome: Outcome) -> Vec<Case> {
        let case = |case: &hir::Case| {
            let (_, case) = self.with_statements(|this| {
                let pattern = this.pattern_for(case.pattern, outcome)?;
                let guard = case.guard.map(|it| this.expr(it));
                Some(Case { pattern, guard, body: this.expr(case.body) })
            });
            case
        };
        cases.iter().filter_map(case).collect()
    }

    pub(super) fn match_with(
        &mut self,
        id: ExprId,
        scrutinee: ExprId,
        cases: &[hir::Case],
    ) -> Term {
        let matching = Match {
            scrutinee: self.expr(scrutinee),
            cases: self.cases(cases),
            handlers: self.cases_for(cases, Outcome::Exception),
            position: self.position(id),
        };
        self.handling_effects(matching, cases)
    }

    pub(super) fn try_with(&mut self, id: ExprId, body: ExprId, cases: &[hir::Case]) -> Term {
        let (scrutinee, position) = (self.expr(body), self.position(id));
        let handlers = self.cases(cases);
        self.handling_effects(Match { scrutinee, cases: Vec::new(), handlers, position }, cases)
    }

    /// If `cases` has some for effects, the library runs the scrutinee, and is given a function for
    /// each way in which that can end. The one for effects takes the effect and its continuation as
    /// a pair, and returns `None` if no case matches.
    fn handling_effects(&mut self, matching: Match, cases: &[hir::Case]) -> Term {
        let mut effects = self.cases_for(cases, Outcome::Effect);
        if effects.is_empty() {
            return Term::Match(Box::new(matching));
        }
        let Match { scrutinee, cases, mut handlers, position } = matching;
        let span = position.span;
        for case in &mut effects {
            let body = self.thunk(std::mem::replace(&mut case.body, Term::UNIT), span);
            case.body = Term::Block(Shape::SOME, vec![body]);
        }
        let otherwise = |body| Case { pattern: Pattern::Any, guard: None, body };
        effects.push(otherwise(Term::Constant(Constant::NONE)));
        let [value, exception, effect] = [(); 3].map(|()| self.new_parameter());
        handlers.push(otherwise(call_library(
            "Handlers",
            "raise_again",
            vec![Term::Variable(exception)],
            span,
        )));
        let function = |(variable, cases)| {
            let scrutinee = Term::Variable(variable);
            let body = Match { scrutinee, cases, handlers: Vec::new(), position };
            lambda(variable, Label::Hidden, Term::Match(Box::new(body)), span)
        };
        let mut arguments = vec![self.thunk(scrutinee, span)];
        arguments.extend([(value, cases), (exception, handlers), (effect, effects)].map(function));
        call_library("Handlers", "with_cases", arguments, span)
    }
}

fn tagged(name: &'static str, argument: Option<Pattern>) -> Pattern {
    let tag = Pattern::Constant(Constant::Tag(name));
    match argument {
        Some(argument) => Pattern::Block(Shape::of(Form::Tagged), vec![tag, argument]),
        None => tag,
    }
}
