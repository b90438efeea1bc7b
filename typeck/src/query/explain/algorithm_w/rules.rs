//! The case of Algorithm W for each form of term and of pattern.

use hindsight_syntax::TextRange;
use hindsight_syntax::literal::IntKind;

use super::{Scheme, Stop, W};
use crate::base::System;
use crate::diagnose::wording::enumerate;
use crate::hir::{
    Bindings, Case, Clause, Expr, ExprId, Literal, NameId, Pattern, PatternId, TypeExprId,
};
use crate::infer::{Resolution, is_nonexpansive};
use crate::query::explain::variable_names::variables;
use crate::types::{Builtin, Head, Scope, Type};

const UNBOUND: Stop = Stop::Unknown("a name that is not defined");

impl W<'_> {
    pub(super) fn infer(&mut self, expr: ExprId) -> Result<Type, Stop> {
        let definition = self.definition;
        self.call(definition.terms().of(expr), definition.map.range(expr), |w| w.rule_for(expr))
    }

    pub(super) fn top_level(&mut self, bindings: &Bindings) -> Result<Type, Stop> {
        let (definition, [clause]) = (self.definition, &bindings.clauses[..]) else {
            return Err(Stop::Unknown("definitions that are joined by `and`"));
        };
        if !bindings.is_recursive && matches!(definition.body[clause.pattern], Pattern::Variable(_))
        {
            return self.infer(clause.value);
        }
        let term = definition.terms().of_item(definition.shown);
        self.call(term, definition.shown, |w| w.clause(bindings, clause))
    }

    fn rule_for(&mut self, expr: ExprId) -> Result<Type, Stop> {
        let definition = self.definition;
        match &definition.body[expr] {
            Expr::Literal(literal) => self.literal(literal),
            Expr::Variable(name) => self.name(name.last),
            // W(Γ, λx. e) = (S, Sβ → τ), where (S, τ) = W(Γ + x : β, e)
            Expr::Fun { parameters, body } => {
                let parameters = parameters.iter().map(|&it| self.pattern(it));
                let parameters = parameters.collect::<Result<Vec<_>, _>>()?;
                Ok(parameters.into_iter().rfold(self.infer(*body)?, |result, it| arrow(it, result)))
            }
            Expr::Apply { function, arguments } => self.application(expr, *function, arguments),
            Expr::Infix { operator, left, right } => {
                let operator = self.infer(*operator)?;
                let (left, right) = (self.infer(*left)?, self.infer(*right)?);
                self.result_of(&operator, &[left, right])
            }
            Expr::Construct { constructor, argument: None } => self.name(constructor.last),
            Expr::Construct { constructor, argument: Some(argument) } => {
                let (constructor, argument) =
                    (self.constructor(constructor.last)?, self.infer(*argument)?);
                self.result_of(&constructor, &[argument])
            }
            // W(Γ, let x = e₁ in e₂) = (S₂S₁, τ₂), where (S₂, τ₂) = W(S₁Γ + x : gen(S₁Γ, τ₁), e₂)
            Expr::Let { bindings, body } => {
                let [clause] = &bindings.clauses[..] else {
                    return Err(Stop::Unknown("definitions that are joined by `and`"));
                };
                let outer = self.context.len();
                self.clause(bindings, clause)?;
                self.generalize(outer, clause.value)?;
                self.infer(*body)
            }
            Expr::If { condition, then, otherwise } => {
                let condition = self.infer(*condition)?;
                self.unify(&condition, &self.builtin(Builtin::Bool, [])?)?;
                let then = self.infer(*then)?;
                let otherwise = match otherwise {
                    Some(it) => self.infer(*it)?,
                    None => self.builtin(Builtin::Unit, [])?,
                };
                self.unify(&then, &otherwise).map(|()| then)
            }
            Expr::Tuple(parts) => {
                let parts = parts.iter().map(|&it| self.infer(it)).collect::<Result<_, _>>()?;
                Ok(Type::Apply(Head::Tuple, parts))
            }
            Expr::Cons { head, tail, .. } => {
                let (head, tail) = (self.infer(*head)?, self.infer(*tail)?);
                self.unify(&self.builtin(Builtin::List, [head])?, &tail).map(|()| tail)
            }
            Expr::List(elements) => {
                let element = self.common_type(elements, |w, &it| w.infer(it))?;
                self.builtin(Builtin::List, [element])
            }
            Expr::Sequence { statements, last } => {
                statements.iter().try_for_each(|&it| self.infer(it).map(drop))?;
                self.infer(*last)
            }
            Expr::Match { scrutinee, cases } => {
                let matched = self.infer(*scrutinee)?;
                self.common_type(cases, |w, it| w.case(&matched, it))
            }
            Expr::Function(cases) => {
                let matched = self.fresh_for("the parameter");
                let result = self.common_type(cases, |w, it| w.case(&matched, it))?;
                Ok(arrow(matched, result))
            }
            Expr::Annotated { inner, ty } => {
                let inner = self.infer(*inner)?;
                self.annotated(inner, *ty)
            }
            Expr::Record { .. } | Expr::Field { .. } => Err(Stop::Unknown("records")),
            Expr::LabelledFun { .. } | Expr::Labelled { .. } => Err(Stop::Unknown("labels")),
            _ => Err(Stop::Unknown(
                "some of this code; it knows functions, `let`, `if`, tuples, lists, constructors and `match`",
            )),
        }
    }

    /// W(Γ, e₁ e₂) = (U S₂ S₁, Uβ), where U unifies S₂τ₁ with τ₂ → β
    fn application(
        &mut self,
        call: ExprId,
        function: ExprId,
        arguments: &[ExprId],
    ) -> Result<Type, Stop> {
        let definition = self.definition;
        let Some((&last, others)) = arguments.split_last() else { return self.infer(function) };
        let callee = match others.last() {
            None => self.infer(function)?,
            Some(&previous) => {
                let range = TextRange::empty(definition.map.range(call).start())
                    .cover(definition.map.exprs[previous].outer);
                let term = definition.terms().of_partial_call(call, range);
                self.call(term, range, |w| w.application(call, function, others))?
            }
        };
        let argument = self.infer(last)?;
        self.result_of(&callee, &[argument])
    }

    fn result_of(&mut self, function: &Type, arguments: &[Type]) -> Result<Type, Stop> {
        let result = self.fresh_for("the result");
        let wanted = arguments.iter().rfold(result.clone(), |result, it| arrow(it.clone(), result));
        self.unify(function, &wanted).map(|()| result)
    }

    /// Infers the value of a `let`, and adds its names to Γ with one type each.
    fn clause(
        &mut self,
        bindings: &Bindings,
        &Clause { pattern, value }: &Clause,
    ) -> Result<Type, Stop> {
        if bindings.is_recursive {
            let (assumed, found) = (self.pattern(pattern)?, self.infer(value)?);
            return self.unify(&assumed, &found).map(|()| found);
        }
        let found = self.infer(value)?;
        if let Pattern::Variable(name) = self.definition.body[pattern] {
            self.context.push((name, found.clone().into()));
        } else {
            let matched = self.pattern(pattern)?;
            self.unify(&matched, &found)?;
        }
        Ok(found)
    }

    /// Makes a scheme for each name of Γ from the index `first` on. They are defined by `value`.
    fn generalize(&mut self, first: usize, value: ExprId) -> Result<(), Stop> {
        let (definition, defined) = (self.definition, self.context.split_off(first));
        let free = self.free_variables()?;
        let is_value = is_nonexpansive(&definition.body, &self.inference.facts, value);
        for (name, Scheme { body, .. }) in defined {
            let body = self.apply(&body)?;
            let candidates = variables(&body).into_iter().filter(|it| !free.contains(it));
            let (quantified, kept): (Vec<Type>, _) = candidates.partition(|it| {
                definition.system() == System::Hm && (is_value || is_only_produced(it, &body))
            });
            let kept = enumerate(kept.iter().map(|it| format!("`{}`", self.show(it))));
            let note = match definition.system() {
                _ if kept.is_empty() => String::new(),
                System::Hm => format!("; the value restriction leaves out {kept}"),
                system => format!("; {system} does not generalise {kept} here"),
            };
            let scheme = Scheme { quantified, body };
            let shown = self.shown_scheme(&scheme);
            self.say(format!(
                "generalising gives `{} : {shown}`{note}",
                definition.body[name].standalone()
            ));
            self.context.push((name, scheme));
        }
        Ok(())
    }

    fn case(
        &mut self,
        matched: &Type,
        &Case { pattern, guard, body }: &Case,
    ) -> Result<Type, Stop> {
        let outer = self.context.len();
        let ty = self.pattern(pattern)?;
        self.unify(matched, &ty)?;
        if let Some(guard) = guard {
            let guard = self.infer(guard)?;
            self.unify(&guard, &self.builtin(Builtin::Bool, [])?)?;
        }
        let result = self.infer(body)?;
        self.context.truncate(outer);
        Ok(result)
    }

    /// The one type that all the `parts` must have.
    fn common_type<T>(
        &mut self,
        parts: &[T],
        infer: impl Fn(&mut Self, &T) -> Result<Type, Stop>,
    ) -> Result<Type, Stop> {
        let Some((first, others)) = parts.split_first() else {
            return Ok(self.fresh_for("an element"));
        };
        let common = infer(self, first)?;
        for part in others {
            let ty = infer(self, part)?;
            self.unify(&common, &ty)?;
        }
        Ok(common)
    }

    /// The type that a pattern matches. Its names join Γ.
    fn pattern(&mut self, pattern: PatternId) -> Result<Type, Stop> {
        let body = &self.definition.body;
        match &body[pattern] {
            Pattern::Wildcard => Ok(self.fresh_for("`_`")),
            &Pattern::Variable(name) => {
                let ty = self.fresh_for(&format!("`{}`", body[name].standalone()));
                self.context.push((name, ty.clone().into()));
                Ok(ty)
            }
            &Pattern::Annotated { inner, ty } if let Pattern::Variable(name) = body[inner] => {
                let ty = self.annotation(ty)?;
                self.context.push((name, ty.clone().into()));
                Ok(ty)
            }
            &Pattern::Annotated { inner, ty } => {
                let inner = self.pattern(inner)?;
                self.annotated(inner, ty)
            }
            Pattern::Literal(literal) => self.literal(literal),
            Pattern::Construct { constructor, argument: None } => {
                self.constructor(constructor.last)
            }
            Pattern::Construct { constructor, argument: Some(argument) } => {
                let (constructor, argument) =
                    (self.constructor(constructor.last)?, self.pattern(*argument)?);
                self.result_of(&constructor, &[argument])
            }
            Pattern::Tuple(parts) => {
                let parts = parts.iter().map(|&it| self.pattern(it)).collect::<Result<_, _>>()?;
                Ok(Type::Apply(Head::Tuple, parts))
            }
            Pattern::Cons { head, tail, .. } => {
                let (head, tail) = (self.pattern(*head)?, self.pattern(*tail)?);
                self.unify(&tail, &self.builtin(Builtin::List, [head])?).map(|()| tail)
            }
            Pattern::List(elements) => {
                let element = self.common_type(elements, |w, &it| w.pattern(it))?;
                self.builtin(Builtin::List, [element])
            }
            _ => Err(Stop::Unknown("one of these patterns")),
        }
    }

    /// W(Γ, x) = ([], τ), where τ is the scheme of x with new variables for those under ∀
    fn name(&mut self, name: NameId) -> Result<Type, Stop> {
        let closed = |body: Type| Scheme { quantified: variables(&body), body };
        let scheme = match self.inference.facts.resolutions.get(name).ok_or(UNBOUND)? {
            Resolution::Local(binder) => {
                self.context.iter().rfind(|it| it.0 == *binder).map(|it| it.1.clone())
            }
            Resolution::Constructor(it) => it.as_function().map(closed),
            other => other.item().and_then(|it| Some(closed(it.value()?.scheme.body.clone()))),
        };
        self.instantiate(&scheme.ok_or(UNBOUND)?)
    }

    /// A constructor that has no call of its own.
    fn constructor(&mut self, name: NameId) -> Result<Type, Stop> {
        let ty = self.name(name)?;
        let shown = self.show(&ty);
        self.say(format!("`{}` has the type `{shown}` here", self.definition.body[name]));
        Ok(ty)
    }

    fn annotation(&mut self, written: TypeExprId) -> Result<Type, Stop> {
        let ty = self
            .inference
            .facts
            .annotations
            .get(written)
            .ok_or(Stop::Unknown("this annotation"))?;
        let ty = self.replay.stated(*ty);
        self.annotations.push(ty.clone());
        Ok(ty)
    }

    fn annotated(&mut self, ty: Type, written: TypeExprId) -> Result<Type, Stop> {
        let written = self.annotation(written)?;
        self.unify(&ty, &written).map(|()| written)
    }

    fn literal(&self, literal: &Literal) -> Result<Type, Stop> {
        let which = match literal {
            Literal::Int(IntKind::Int, _) => Builtin::Int,
            Literal::Int(..) => return Err(Stop::Unknown("integers of other sizes")),
            Literal::Float(_) => Builtin::Float,
            Literal::Char(_) => Builtin::Char,
            Literal::String(_) => Builtin::String,
        };
        self.builtin(which, [])
    }

    fn builtin<const N: usize>(&self, which: Builtin, arguments: [Type; N]) -> Result<Type, Stop> {
        let constructor = self.definition.scope.library().builtin(which).ok_or(UNBOUND)?;
        Ok(Type::Apply(Head::Named(constructor), arguments.into()))
    }
}

fn arrow(parameter: Type, result: Type) -> Type {
    Type::Apply(Head::Arrow, [parameter, result].into())
}

/// Whether no value of the type `variable` can be put into one of `ty`. OCaml generalises such a
/// variable even in the type of a computation.
fn is_only_produced(variable: &Type, ty: &Type) -> bool {
    let Type::Apply(head, arguments) = ty else { return true };
    arguments.iter().enumerate().all(|(index, it)| match head.variance(index).negative {
        true => !it.any(&mut |part| part == variable),
        false => is_only_produced(variable, it),
    })
}
