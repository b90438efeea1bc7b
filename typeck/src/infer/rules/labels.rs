//! The rules for labelled and optional arguments.
//!
//! A label is part of a function's type, as in `x:int -> ?y:int -> unit -> int`. The type of an
//! optional parameter is kept as it is written, without its `option`.

use crate::base::Name;
use crate::hir::{Expr, ExprId, Label, PatternId};
use crate::infer::solver::Parameter;
use crate::infer::{
    Call, Expectation, Infer, InferenceTable, OmittedLabel, Passed, Problem, ProblemKind,
    Resolution, Rule, TypeId,
};
use crate::types::{ArrowLabel, Builtin, Head};

/// Which parameter each argument of a call is for.
struct Pairing {
    /// The parameters that get an argument, in order, each with the index of its argument.
    given: Vec<(Parameter, usize)>,
    /// The parameters that the call passes over. Its result still takes them.
    omitted: Vec<Parameter>,
    /// What each of those parameters gets, and each that gets its default.
    passed: Vec<Passed>,
    /// The indexes of the arguments for which no parameter is known.
    left_over: Vec<usize>,
    /// The type that follows all those parameters.
    rest: TypeId,
}

impl Infer<'_> {
    /// ```text
    /// α fresh    Γ, x : α ⊢ e : τ       α fresh    Γ, x : α option ⊢ e : τ
    /// ───────────────────────────       ──────────────────────────────────
    /// Γ ⊢ fun ~l:x -> e : l:α → τ          Γ ⊢ fun ?l:x -> e : ?l:α → τ
    ///
    /// α fresh    Γ ⊢ d : σ    Γ, x : α ⊢ e : τ
    /// ────────────────────────────────────────  σ ≐ α
    ///    Γ ⊢ fun ?l:(x = d) -> e : ?l:α → τ
    /// ```
    pub(super) fn labelled_fun(
        &mut self,
        label: Label,
        pattern: PatternId,
        default: Option<ExprId>,
        body: ExprId,
        expectation: Expectation,
    ) -> TypeId {
        let (ty, expectation) = self.split_arrow(expectation, Some(self.body[label.name]));
        let ty = self.expected_for_patterns(ty, [pattern].into_iter());
        let ty = ty.unwrap_or_else(|| self.table.fresh());
        self.scoped(|this| {
            this.labelled_parameter(label, pattern, default, ty);
            let result = this.expr(body, expectation);
            this.labelled_arrow(label, ty, result)
        })
    }

    /// Checks a parameter whose argument has the type `ty`, and brings its variables into scope.
    pub(super) fn labelled_parameter(
        &mut self,
        label: Label,
        pattern: PatternId,
        default: Option<ExprId>,
        ty: TypeId,
    ) {
        self.record_label(label, self.declared_label(label), ty);
        let matched = if label.is_optional && default.is_none() {
            self.builtin(Builtin::Option, &[ty])
        } else {
            ty
        };
        let start = self.binders.len();
        self.pattern(pattern, matched);
        let binders = self.binders.split_off(start);
        default.into_iter().for_each(|default| _ = self.check(default, ty));
        self.bring_into_scope(&binders);
    }

    pub(super) fn labelled_arrow(
        &mut self,
        label: Label,
        parameter: TypeId,
        result: TypeId,
    ) -> TypeId {
        self.table.apply(Head::arrow(Some(self.declared_label(label))), &[parameter, result])
    }

    pub(super) fn declared_label(&self, Label { name, is_optional }: Label) -> ArrowLabel {
        ArrowLabel { name: self.body[name], is_optional, origin: self.origin(name) }
    }

    fn record_label(&mut self, written: Label, label: ArrowLabel, ty: TypeId) {
        self.facts.resolutions.insert(written.name, Resolution::Label(label));
        self.facts.names.insert(written.name, ty);
    }

    /// Whether a call has a label among its arguments, or among the parameters that they reach.
    pub(super) fn involves_labels(&mut self, mut function: TypeId, arguments: &[ExprId]) -> bool {
        arguments.iter().any(|&argument| {
            let parameter = self.table.first_parameter(function);
            function = parameter.map_or(function, |it| it.result);
            parameter.is_some_and(|it| it.label.is_some()) || self.split_label(argument).0.is_some()
        })
    }

    fn split_label(&self, argument: ExprId) -> (Option<Label>, ExprId) {
        match self.body[argument] {
            Expr::Labelled { label, value } => (Some(label), value),
            _ => (None, argument),
        }
    }

    /// ```text
    /// Γ ⊢ f : l₁:σ₁ → … → lₙ:σₙ → σ    Γ ⊢ e : τ
    /// ──────────────────────────────────────────  τ ≐ σᵢ
    ///   Γ ⊢ f ~lᵢ:e : that type without lᵢ:σᵢ
    /// ```
    ///
    /// [`pair_up`](Self::pair_up) does that for all the arguments of `call` from `first` on. They
    /// are then inferred in the order of the parameters, as in OCaml.
    pub(super) fn apply_with_labels(
        &mut self,
        call: ExprId,
        function: TypeId,
        arguments: &[ExprId],
        first: usize,
    ) -> TypeId {
        let arguments = &arguments[first..];
        let labels: Vec<Option<Name>> = arguments
            .iter()
            .map(|&it| self.split_label(it).0.map(|it| self.body[it.name]))
            .collect();
        let Pairing { given, omitted, passed, left_over, mut rest } =
            self.pair_up(function, &labels);
        self.record_call(call, first, passed, &left_over, rest);
        if omitted
            .first()
            .zip(self.table.first_parameter(function))
            .is_some_and(|(a, b)| a.result == b.result)
        {
            self.facts.delayed_calls.push(call);
        }
        let misplaced = left_over
            .first()
            .and_then(|&at| self.misplaced(call, arguments[at], function, &omitted));
        // In `Option.value x 0` the result could be a function, so `0` is taken to be its argument.
        let may_take_more =
            self.table.head_and_arguments(rest).is_none_or(|(head, _)| head.is_arrow());
        let is_wrong = misplaced.is_some() && !may_take_more;
        let known_problems = self.problems.len();
        for (parameter, at) in given {
            if let (Some(label), None) = (parameter.label, labels[at]) {
                self.facts.omitted_labels.push(OmittedLabel {
                    call,
                    argument: arguments[at],
                    label,
                });
            }
            // A misplaced argument may have pushed those with no label out of their places.
            let ty = if is_wrong && parameter.label.is_none() {
                InferenceTable::ERROR
            } else {
                parameter.ty
            };
            self.argument(arguments[at], Parameter { ty, ..parameter });
        }
        if is_wrong {
            rest = InferenceTable::ERROR;
        }
        for &at in &left_over {
            rest = self.extra_argument(
                rest,
                arguments[at],
                Rule::Application { call, index: first + at },
            );
        }
        match misplaced {
            Some(Problem { node, kind })
                if is_wrong
                    || (!omitted.is_empty()
                        && self.withdraw_misfits(arguments, known_problems)) =>
            {
                self.report(node, kind);
                InferenceTable::ERROR
            }
            // What is unknown may have been the rest of a full call, which needs no labels.
            Some(_) if self.table.is_error(rest) => rest,
            _ => self.taking(&omitted, rest),
        }
    }

    /// Notes a [`Pairing`] of the arguments from `first` on. Those before go in order.
    fn record_call(
        &mut self,
        call: ExprId,
        first: usize,
        paired: Vec<Passed>,
        left_over: &[usize],
        rest: TypeId,
    ) {
        let paired = paired.into_iter().map(|it| match it {
            Passed::Argument(at) => Passed::Argument(first + at),
            Passed::Optional(at) => Passed::Optional(first + at),
            Passed::Default | Passed::Omitted(_) => it,
        });
        let mut passed: Vec<Passed> = (0..first).map(Passed::Argument).chain(paired).collect();
        let mut unplaced: Vec<usize> = left_over.iter().map(|at| first + at).collect();
        if !self.table.is_error(rest) {
            passed.extend(unplaced.drain(..).map(Passed::Argument));
        }
        self.facts.calls.push((call, Call { passed, unplaced }));
    }

    /// Gives each parameter the first argument that has its label, or that has none if it has none.
    /// An optional parameter gets its default if an argument with no label is still to be placed.
    fn pair_up(&mut self, function: TypeId, labels: &[Option<Name>]) -> Pairing {
        let (parameters, result) = self.table.parameters(function);
        let is_optional = |it: &Parameter| it.label.is_some_and(|it| it.is_optional);
        // A call that gives every argument may leave out all the labels.
        let omits_labels = labels.iter().all(Option::is_none)
            && labels.len() == parameters.iter().filter(|it| !is_optional(it)).count()
            && !self.table.is_unsolved(result);
        let mut pairing = Pairing {
            given: Vec::new(),
            omitted: Vec::new(),
            passed: Vec::new(),
            left_over: (0..labels.len()).collect(),
            rest: function,
        };
        for parameter in parameters {
            if pairing.left_over.is_empty()
                || !parameter.commutes
                || !self.spend_fuel(labels.len() / 8)
            {
                break;
            }
            let position = |label| pairing.left_over.iter().position(|&at| labels[at] == label);
            let label =
                if omits_labels && !is_optional(&parameter) { None } else { parameter.label };
            let passed = match position(label.map(|it| it.name)) {
                Some(found) => {
                    let at = pairing.left_over.remove(found);
                    pairing.given.push((parameter, at));
                    if is_optional(&parameter) {
                        Passed::Optional(at)
                    } else {
                        Passed::Argument(at)
                    }
                }
                None if is_optional(&parameter) && position(None).is_some() => Passed::Default,
                None => {
                    pairing.omitted.push(parameter);
                    Passed::Omitted(parameter.label)
                }
            };
            pairing.passed.push(passed);
            pairing.rest = parameter.result;
        }
        pairing
    }

    /// The type of a function that takes `parameters` and gives `result`.
    fn taking(&mut self, parameters: &[Parameter], result: TypeId) -> TypeId {
        parameters
            .iter()
            .rfold(result, |result, it| self.table.apply(Head::arrow(it.label), &[it.ty, result]))
    }

    fn argument(&mut self, argument: ExprId, parameter: Parameter) {
        let (written, value) = self.split_label(argument);
        let mut expected = parameter.ty;
        if let Some((written, label)) = written.zip(parameter.label) {
            self.record_label(written, label, expected);
            if written.is_optional && label.is_optional {
                expected = self.builtin(Builtin::Option, &[expected]);
            }
        }
        self.check(value, expected);
        self.facts.exprs.insert(argument, self.facts.exprs[value]);
    }

    /// Applies a function that is known only from its calls, or not at all. Such a function takes
    /// its arguments in the order in which they are written.
    fn extra_argument(&mut self, function: TypeId, argument: ExprId, rule: Rule) -> TypeId {
        let label = self.split_label(argument).0.map(|it| self.declared_label(it));
        let (ty, result) = (self.table.fresh(), self.table.fresh());
        let wanted = self.table.called_with(label, ty, result);
        if !self.constrain(function, wanted, argument, rule) {
            self.table.bind_to_error(&[wanted]);
        }
        // The label is the function's own, unless the constraint failed.
        let own = self.table.first_parameter(function).and_then(|it| it.label);
        let label = own.filter(|own| label.is_some_and(|it| it.name == own.name));
        self.argument(argument, Parameter { label, ty, result, commutes: false });
        self.table.representative(result)
    }

    /// What is wrong with an argument that is left over, if labels are the reason.
    fn misplaced(
        &mut self,
        call: ExprId,
        argument: ExprId,
        function: TypeId,
        omitted: &[Parameter],
    ) -> Option<Problem> {
        self.table.first_parameter(function)?;
        let Some(label) = self.split_label(argument).0 else {
            let labels: Vec<ArrowLabel> =
                omitted.iter().filter_map(|it| it.label).filter(|it| !it.is_optional).collect();
            return (!labels.is_empty()).then(|| Problem {
                node: call.into(),
                kind: ProblemKind::MissingLabel { call, labels },
            });
        };
        self.observe_labels(label.name, function);
        let labels = self.table.parameters(function).0.iter().filter_map(|it| it.label).collect();
        Some(Problem {
            node: label.name.into(),
            kind: ProblemKind::UnknownLabel { call, label, labels },
        })
    }

    /// Takes back the mismatches of `arguments` from the problems after the first `known`, and
    /// returns whether there were any.
    fn withdraw_misfits(&mut self, arguments: &[ExprId], known: usize) -> bool {
        let is_misfit = |problem: &mut Problem| {
            matches!(problem.kind, ProblemKind::Mismatch(_))
                && arguments.iter().any(|&it| problem.node == it.into())
        };
        self.problems.extract_if(known.., is_misfit).count() > 0
    }

    /// Where a function with no labels is wanted, one that starts with optional parameters will do:
    /// they get their defaults. Returns the type that `expr` then has.
    pub(in crate::infer) fn erase_optionals(
        &mut self,
        expr: ExprId,
        actual: TypeId,
        expected: TypeId,
    ) -> TypeId {
        let (mut erased, mut count) = (actual, 0);
        while let Some(Parameter {
            label: Some(ArrowLabel { is_optional: true, .. }), result, ..
        }) = self.table.first_parameter(erased)
            && self.spend_fuel(1)
        {
            (erased, count) = (result, count + 1);
        }
        if erased == actual || !self.has_own_type(expr) {
            return actual;
        }
        let Some((_, wanted_result)) = self.table.as_arrow(expected) else { return actual };
        let fits = match self.table.as_arrow(erased) {
            Some((_, result)) => {
                self.is_free_of_labels(result) || self.is_free_of_labels(wanted_result)
            }
            None => self.table.is_unsolved(erased) || self.table.is_error(erased),
        };
        self.facts.erased.extend(fits.then_some((expr, count)));
        if fits { erased } else { actual }
    }

    /// Whether the type has no label, and cannot gain one when its variables are solved.
    fn is_free_of_labels(&mut self, ty: TypeId) -> bool {
        let (parameters, result) = self.table.parameters(ty);
        !self.table.is_unsolved(result) && parameters.iter().all(|it| it.label.is_none())
    }

    /// Whether OCaml infers the type of `expr` first, and only then compares it with what is
    /// wanted.
    pub(super) fn has_own_type(&self, expr: ExprId) -> bool {
        match self.body[expr] {
            Expr::Sequence { last: inner, .. } | Expr::LetItem { body: inner, .. } => {
                self.has_own_type(inner)
            }
            Expr::If { then, otherwise: Some(otherwise), .. } => {
                self.has_own_type(then) && self.has_own_type(otherwise)
            }
            Expr::Variable(_)
            | Expr::Apply { .. }
            | Expr::Infix { .. }
            | Expr::Index { .. }
            | Expr::Field { .. }
            | Expr::Annotated { .. }
            | Expr::Coerced { .. } => true,
            _ => false,
        }
    }

    /// Checks an operand. `x |> f` and `f @@ x` are the call `f x`, so if `f` starts with a label,
    /// `x` goes to the parameter that it would go to in that call.
    pub(super) fn check_operand(
        &mut self,
        operator: ExprId,
        operand: ExprId,
        is_left: bool,
        expected: TypeId,
    ) -> bool {
        let mut actual = self.expr(operand, Some(expected));
        if self.table.first_parameter(actual).is_some_and(|it| it.label.is_some()) {
            let applier = if is_left { "@@" } else { "|>" };
            let is_called = self.facts.library_name_of(self.body, operator) == Some(applier)
                && self.has_own_type(operand);
            let Pairing { given, omitted, passed, rest, .. } = self.pair_up(actual, &[None]);
            actual = match given[..] {
                [(parameter, _)] if is_called => {
                    self.record_call(operator, 0, passed, &[], rest);
                    let result = self.taking(&omitted, rest);
                    self.table.arrow(parameter.ty, result)
                }
                _ => self.erase_optionals(operand, actual, expected),
            };
        }
        self.constrain(actual, expected, operand, Rule::Parent)
    }
}
