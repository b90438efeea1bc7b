//! From the trace of one definition's inference to the explanation of it, or of a part of it.

use hindsight_syntax::{TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::replay::{Replay, Sharing};
use super::{
    Assignment, Constraint, Context, Derivation, Explanation, Judgement, Refusal, Step, Subject,
};
use crate::base::{Name, Namespace, Slot, limits};
use crate::diagnose::Code;
use crate::diagnose::wording::purpose;
use crate::driver::Document;
use crate::driver::cache::TrackedScope;
use crate::hir::{Body, Expr, ExprId, Item, Literal, NameId, Parents, SourceMap};
use crate::infer;
use crate::infer::{Assumption, Event, Inference, InferenceTable, Questions, Resolution, TypeId};
use crate::types::{Key, Printer, Scope, Type};

/// Explains the smallest expression that covers `selection`, or else the whole definition. A
/// cursor on one of the names that it defines picks that name's type as the result.
pub(super) fn derive(
    document: &Document,
    slot: Slot,
    selection: TextRange,
) -> Result<Explanation, Refusal> {
    let definitions = &document.definitions;
    let definition =
        definitions.get(slot).ok_or_else(|| Refusal::new("there is no definition here"))?;
    let range = document.range_of(definition);
    let (text, selection) =
        (&document.source.text()[range], selection.checked_sub(range.start()).unwrap_or_default());
    if let Some(error) = definition.syntax.errors.first() {
        return Err(Refusal::at(text, error.range, error.kind.to_string()));
    }
    let (body, map) = definition.syntax.lower();
    let focus = match body.item {
        _ if let Some(selected) = selected(&map, selection) => Some(selected),
        Item::Expr(whole) => Some(whole),
        Item::Let(_) => None,
        _ => return Err(Refusal::new("only a `let` or an expression has an inference to show")),
    };
    let shown = focus.map_or(TextRange::up_to(range.len()), |focus| map.range(focus));
    let spans = map.exprs.values().chain(map.patterns.values()).map(|span| &span.bare);
    let size = spans.chain(map.types.values()).filter(|it| shown.contains_range(**it)).count();
    if size > limits::EXPLAINED_SIZE {
        let limit = limits::EXPLAINED_SIZE;
        return Err(Refusal::new(format!(
            "this is past the limit on what can be explained, {limit} expressions, patterns and types; choose a part of it"
        )));
    }
    let scope = TrackedScope::before(definitions, definition);
    let questions = Questions { wants_trace: true, ..Questions::default() };
    let inference = infer::infer_with(definitions.task(slot, &body, &scope), questions);
    let events = &inference.observations.events;
    if inference.table.is_exhausted() {
        return Err(Refusal::new("this is past the limit on the work of inference"));
    }

    let printer = || Printer::in_scope(&scope, &inference.exports);
    let is_taken =
        |n| scope.find(Key::Name(Namespace::Type, Name::new(&format!("t{n}")))).is_some();
    let names = VariableNames {
        printer: printer(),
        closed: printer(),
        prefix: if (0..10).any(is_taken) { "'t" } else { "t" },
    };
    let no_indexes = FxHashMap::default();
    let replay = Replay::new(&inference.table, &no_indexes, Sharing::WrittenOut);
    let contexts = vec![Context { extends: None, names: Vec::new() }];
    let (judgements, constraints, open) = Default::default();
    let mut builder = DerivationBuilder {
        body: &body,
        map: &map,
        parents: Parents::of(&body),
        inference: &inference,
        start: shown.start(),
        names,
        replay,
        contexts,
        judgements,
        constraints,
        open,
        watched: Vec::new(),
    };
    let root = match focus {
        Some(focus) => builder.expression(events, focus),
        None => builder.definition(events, shown, selection.start()),
    };

    let drafts = definition.result.drafts.iter().map(|draft| &draft.diagnostic);
    let errors = drafts
        .filter(|it| it.is_error() && it.code != Code::TypedHole && shown.contains_range(it.range));
    let errors: Vec<_> = errors.map(|it| (it.code, it.message.clone())).collect();
    let DerivationBuilder { mut names, replay, judgements, contexts, constraints, .. } = builder;
    let has_own_error =
        errors.iter().any(|(code, _)| !matches!(code, Code::TypeMismatch | Code::InfiniteType));
    let is_ok =
        replay.failure.is_none() && (errors.is_empty() || focus.is_some() && !has_own_error);
    let ty = is_ok.then(|| printer().show(&replay.known(root)));
    let root = names.show(&replay.stated(root));
    let derivation = Derivation {
        system: definitions.context.system,
        judgements,
        contexts,
        root,
        ty,
        errors: if is_ok { vec![] } else { errors },
    };
    Ok(replay.finish(text[shown].into(), Subject::Inference(derivation), constraints))
}

fn selected(map: &SourceMap, selection: TextRange) -> Option<ExprId> {
    let covering = map
        .exprs
        .iter()
        .filter(|(_, span)| !selection.is_empty() && span.outer.contains_range(selection));
    covering.min_by_key(|(id, span)| (span.outer.len(), std::cmp::Reverse(*id))).map(|(id, _)| id)
}

/// Calls the variables of inference `t1`, `t2`, … as they appear, unless the user named them.
struct VariableNames<'a> {
    printer: Printer<'a>,
    /// For the schemes of other definitions, whose variables are their own.
    closed: Printer<'a>,
    prefix: &'static str,
}

impl VariableNames<'_> {
    fn show(&mut self, ty: &Type) -> String {
        self.printer.number_variables(ty, self.prefix);
        self.printer.show(ty)
    }

    fn scheme(&mut self, assumption: &Assumption, replay: &Replay) -> String {
        let (quantified, body): (Vec<String>, String) =
            match assumption {
                Assumption::Monomorphic(ty) => (Vec::new(), self.show(&replay.stated(*ty))),
                Assumption::Polymorphic(ty, variables) => (
                    variables
                        .iter()
                        .take(limits::SHOWN_TYPE_SIZE)
                        .map(|&it| self.show(&replay.stated(it)))
                        .collect(),
                    self.show(ty),
                ),
                Assumption::Closed(ty) => {
                    self.closed.forget_variables();
                    let (body, mut variables) = (self.closed.show(ty), Vec::new());
                    ty.walk(&mut |part| {
                        variables.extend(Some(part).filter(|it| {
                            matches!(it, Type::Variable(..)) && !variables.contains(it)
                        }))
                    });
                    (variables.into_iter().map(|it| self.closed.show(it)).collect(), body)
                }
            };
        if quantified.is_empty() {
            body
        } else {
            format!("forall {}. {body}", quantified.join(" "))
        }
    }
}

struct DerivationBuilder<'a> {
    body: &'a Body,
    map: &'a SourceMap,
    parents: Parents,
    inference: &'a Inference,
    /// Where the text that is explained starts in the definition.
    start: TextSize,
    names: VariableNames<'a>,
    replay: Replay<'a>,
    contexts: Vec<Context>,
    judgements: Vec<Judgement>,
    constraints: Vec<Constraint>,
    /// The judgements whose premises are still being added, outermost first.
    open: Vec<usize>,
    watched: Vec<NameId>,
}

impl DerivationBuilder<'_> {
    /// Builds the derivation of one expression. The events before it only make up its Γ.
    fn expression(&mut self, events: &[Event], focus: ExprId) -> TypeId {
        let first = events
            .iter()
            .position(|event| matches!(event, Event::Enter { expr, .. } if *expr == focus));
        let Some(first) = first else { return InferenceTable::ERROR };
        let mut scopes = Vec::new();
        for event in &events[..=first] {
            match event {
                Event::Enter { bound, .. } => scopes.push(bound),
                Event::Leave(_) => _ = scopes.pop(),
                Event::Solve { steps, error: None, .. } => self.replay.assume(steps),
                _ => {}
            }
        }
        self.contexts[0].names = scopes.into_iter().flat_map(|bound| self.bind(bound)).collect();
        self.open(rule_name(self.body, focus), self.map.range(focus), Vec::new());
        for event in &events[first + 1..] {
            self.follow(event);
            if let (Event::Leave(ty), []) = (event, &self.open[..]) {
                return *ty;
            }
        }
        InferenceTable::ERROR
    }

    fn definition(&mut self, events: &[Event], range: TextRange, cursor: TextSize) -> TypeId {
        let Inference { exports, facts, .. } = self.inference;
        let defined = || exports.iter().filter_map(|it| Some(it.origin?.name));
        let chosen =
            defined().rfind(|&name| self.map.range(name).start() <= cursor).or(defined().next());
        let value = events
            .iter()
            .rev()
            .find_map(|event| if let Event::Leave(ty) = event { Some(ty) } else { None });
        let root = chosen
            .and_then(|name| facts.names.get(name))
            .or(value)
            .copied()
            .unwrap_or(InferenceTable::ERROR);
        defined().for_each(|name| self.watch(name));
        self.open(
            if matches!(&self.body.item, Item::Let(it) if it.is_recursive) {
                "let rec"
            } else {
                "let"
            },
            range,
            Vec::new(),
        );
        events.iter().chain([&Event::Leave(root)]).for_each(|event| self.follow(event));
        root
    }

    fn follow(&mut self, event: &Event) {
        match event {
            Event::Enter { expr, bound } => {
                let names = self.bind(bound);
                self.open(rule_name(self.body, *expr), self.map.range(*expr), names);
            }
            Event::Applied { argument, ty } => self.split_application(*argument, *ty),
            Event::Leave(ty) => {
                let Some(index) = self.open.pop() else { return };
                self.judgements[index].ty = self.names.show(&self.replay.stated(*ty));
                self.judgements[index].constraints.end = self.constraints.len();
            }
            Event::Solve { constraint, steps, error } => {
                let sides = [constraint.actual, constraint.expected]
                    .map(|it| self.names.show(&self.replay.stated(it)));
                let (node, reason) = purpose(self.body, &self.parents, constraint.reason);
                let range = self.relative(self.map.range(node));
                self.replay.solve(self.constraints.len(), range, steps, *error, &mut |ty| {
                    self.names.show(ty)
                });
                self.constraints.push(Constraint { equation: sides.join(" = "), range, reason });
            }
            Event::Generalize(name, scheme) => {
                let effect = match scheme {
                    Assumption::Polymorphic(..) => {
                        "its variables occur nowhere in Γ, so each use can choose them anew"
                    }
                    _ => "no variable is generalised, so every use has this one type",
                };
                let shown = match scheme {
                    Assumption::Monomorphic(ty) => self.names.show(&self.replay.known(*ty)),
                    _ => self.names.scheme(scheme, &self.replay),
                };
                self.watch(*name);
                self.add_scheme_step("generalize", *name, &shown, effect.into());
            }
            Event::Use { name, scheme, instance } => {
                let shown = self.names.scheme(scheme, &self.replay);
                let entry = (self.body[*name].standalone(), shown.clone());
                if matches!(scheme, Assumption::Closed(_))
                    && self.is_item(*name)
                    && !self.contexts[0].names.contains(&entry)
                {
                    self.contexts[0].names.push(entry);
                }
                if shown.starts_with("forall ") {
                    let effect = format!(
                        "this use has type `{}`",
                        self.names.show(&self.replay.stated(*instance))
                    );
                    self.add_scheme_step("instantiate", *name, &shown, effect);
                }
            }
        }
    }

    fn is_item(&self, name: NameId) -> bool {
        matches!(self.inference.facts.resolutions.get(name), Some(Resolution::Item(_)))
            && !self.body[name].is_operator()
    }

    /// A step that solves no constraint.
    fn add_scheme_step(&mut self, rule: &'static str, name: NameId, scheme: &str, effect: String) {
        let (subject, range) = (
            format!("{} : {scheme}", self.body[name].standalone()),
            self.relative(self.map.range(name)),
        );
        if self.replay.failure.is_none() {
            self.replay.add(&mut |ty| self.names.show(ty), |_, _| Step {
                rule,
                subject,
                effect,
                range,
                ..Step::default()
            });
        }
    }

    fn bind(&mut self, bound: &[(NameId, Assumption)]) -> Vec<Assignment> {
        bound.iter().for_each(|(name, _)| self.watch(*name));
        bound
            .iter()
            .map(|(name, scheme)| {
                (self.body[*name].standalone(), self.names.scheme(scheme, &self.replay))
            })
            .collect()
    }

    fn watch(&mut self, name: NameId) {
        if let Some(&ty) = self.inference.facts.names.get(name)
            && !self.watched.contains(&name)
        {
            let same_name =
                self.watched.iter().filter(|&&it| self.body[it] == self.body[name]).count();
            let suffix =
                if same_name == 0 { String::new() } else { format!(" ({})", same_name + 1) };
            self.replay.watch(self.body[name].standalone() + &suffix, ty);
            self.watched.push(name);
        }
    }

    fn open(&mut self, rule: &'static str, range: TextRange, names: Vec<Assignment>) {
        let mut context = self.open.last().map_or(0, |&parent| self.judgements[parent].context);
        if !names.is_empty() {
            let extended = Context { extends: Some(context), names };
            context =
                self.contexts.iter().position(|it| *it == extended).unwrap_or(self.contexts.len());
            self.contexts.extend((context == self.contexts.len()).then_some(extended));
        }
        let (depth, range, constraints) =
            (self.open.len(), self.relative(range), self.constraints.len()..self.constraints.len());
        self.open.push(self.judgements.len());
        self.judgements.push(Judgement {
            rule,
            depth,
            context,
            range,
            ty: String::new(),
            constraints,
        });
    }

    /// `f x y` is one node, but two uses of the rule for application. This makes the derivation so
    /// far into the premise `f x`.
    fn split_application(&mut self, argument: ExprId, ty: TypeId) {
        let Some(&index) = self.open.last() else { return };
        let whole = self.judgements[index].clone();
        self.judgements[index + 1..].iter_mut().for_each(|premise| premise.depth += 1);
        let partial = Judgement {
            depth: whole.depth + 1,
            range: TextRange::empty(whole.range.start())
                .cover(self.relative(self.map.exprs[argument].outer)),
            ty: self.names.show(&self.replay.stated(ty)),
            constraints: whole.constraints.start..self.constraints.len(),
            ..whole
        };
        self.judgements.insert(index + 1, partial);
    }

    fn relative(&self, range: TextRange) -> TextRange {
        let whole = self.judgements.first().map(|conclusion| conclusion.range);
        range
            .checked_sub(self.start)
            .filter(|it| whole.is_none_or(|whole| whole.contains_range(*it)))
            .unwrap_or_default()
    }
}

fn rule_name(body: &Body, expr: ExprId) -> &'static str {
    match &body[expr] {
        Expr::Broken(_) | Expr::Recovered { .. } | Expr::Hole => "hole",
        Expr::Literal(Literal::Int(..)) => "int",
        Expr::Literal(Literal::Float(_)) => "float",
        Expr::Literal(Literal::Char(_)) => "char",
        Expr::Literal(Literal::String(_)) => "string",
        Expr::Variable(_) => "var",
        Expr::Construct { constructor, .. } => match body[constructor.last].as_str() {
            "true" | "false" => "bool",
            "()" => "unit",
            "[]" => "nil",
            _ => "constructor",
        },
        Expr::Infix { operator, .. } => match body[*operator] {
            Expr::Variable(name) if body[name.last].as_str() == "+" => "add",
            Expr::Variable(name) if body[name.last].as_str() == "=" => "eq",
            _ => "op",
        },
        Expr::Cons { .. } => "cons",
        Expr::Tuple(_) => "tuple",
        Expr::List(_) => "list",
        Expr::Array(_) => "array",
        Expr::Record { .. } => "record",
        Expr::Field { new_value: Some(_), .. } | Expr::Index { new_value: Some(_), .. } => "set",
        Expr::Field { .. } => "field",
        Expr::Index { .. } => "index",
        Expr::Apply { .. } => "app",
        Expr::Sequence { .. } => "seq",
        Expr::Let { bindings, .. } if bindings.is_recursive => "let rec",
        Expr::Let { .. } | Expr::LetItem { .. } => "let",
        Expr::Fun { .. } | Expr::LabelledFun { .. } => "fun",
        Expr::Labelled { .. } => "label",
        Expr::Abstract { .. } => "type",
        Expr::LetOperator { .. } => "let op",
        Expr::Unchecked(_) | Expr::Object { .. } | Expr::Extended(_) => "unchecked",
        Expr::Function(_) => "function",
        Expr::Match { .. } => "match",
        Expr::Try { .. } => "try",
        Expr::If { .. } => "if",
        Expr::While { .. } => "while",
        Expr::For { .. } => "for",
        Expr::Assert(_) => "assert",
        Expr::Lazy(_) => "lazy",
        Expr::Annotated { .. } | Expr::Coerced { .. } => "annot",
    }
}
