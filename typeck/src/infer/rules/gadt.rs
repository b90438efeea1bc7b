//! The rules for GADTs: constructors that say which type they build, and whose patterns declare
//! types and equations for the code that they guard.

use std::rc::Rc;

use super::constructor::Types;
use crate::base::{Name, Origin};
use crate::hir::{ExprId, NameId, Pattern, PatternId, TypeDeclaration, TypeExprId};
use crate::infer::{
    Compatibility, Expectation, Infer, InferenceTable, Instance, ProblemKind, Purpose, Rule,
    TypeId, TypeKind,
};
use crate::types::{Constructor, Declaration, Head, Type, TypeCon, Variant, variance_in};

impl Infer<'_> {
    /// ```text
    /// C : ∀α. σ₁ → σ    a new    E makes τ equal to [a/α]σ    Γ, a, E ⊢ p : [a/α]σ₁ ⇒ Δ
    /// ──────────────────────────────────────────────────────────────────────────────────
    ///                              Γ ⊢ C p : τ ⇒ a, E, Δ
    /// ```
    ///
    /// Only a variable that τ does not determine becomes a new type, which is called existential.
    /// It is declared one level deeper, so the solver reports it if it would escape. This returns
    /// the types of the constructor's arguments and result.
    pub(super) fn match_gadt(
        &mut self,
        id: PatternId,
        constructor: &Constructor,
        argument: Option<PatternId>,
        matched: TypeId,
    ) -> (Types, TypeId) {
        let outer = self.table.level();
        self.table.enter_level();
        let (mut instance, level) = (Instance::default(), self.table.level());
        let mut import = |ty: &Type| {
            self.table.import_with(ty, &mut |table, leaf| match *leaf {
                Type::Variable(index, name) => {
                    instance.get_or(index, || table.variable(name, level))
                }
                _ => InferenceTable::ERROR,
            })
        };
        let types = constructor.with(|it| {
            let parameters: Types = it.arguments.iter().map(&mut import).collect();
            (parameters, it.result.as_ref().map_or(InferenceTable::ERROR, import))
        });
        let (parameters, result) = types.unwrap_or((Types::new(), InferenceTable::ERROR));
        // Equations are only for the arguments of the type, whose head must be the constructor's.
        let heads = [matched, result].map(|it| self.table.as_named(it).map(|it| it.path().clone()));
        let compatibility = match heads {
            [Some(a), Some(b)] if a != b => Compatibility::Never,
            _ => self.table.assume(matched, result, Purpose::Typing),
        };
        match compatibility {
            Compatibility::Undecided => {}
            Compatibility::Equal => self.check_pattern_type(id, result, matched),
            Compatibility::Never => {
                self.check_pattern_type(id, result, matched);
                self.table.bind_to_error(&parameters);
            }
        }
        if let Some(Pattern::Existential { names, inner }) = argument.map(|it| &self.body[it]) {
            self.name_existentials(names, *inner, &parameters);
        }
        let whole: Types = parameters.iter().copied().chain([result]).collect();
        self.table.fix_rows_deeper_than(outer, &whole);
        for variable in self.table.variables_deeper_than(outer, &whole) {
            let name =
                if let TypeKind::Variable(name) = self.table.kind(variable) { *name } else { None };
            let origin = constructor.with(|it| it.origin);
            let ty = origin.map_or(InferenceTable::ERROR, |origin| {
                let name = name.map_or("_", |it| it.as_str().trim_start_matches('\''));
                self.existential(name, origin)
            });
            self.table.bind_fresh(variable, ty);
        }
        (parameters, result)
    }

    /// A new abstract type, which is shown as `$name`.
    pub(super) fn existential(&mut self, name: &str, origin: Origin) -> TypeId {
        let name = Name::new(&format!("${name}"));
        let path = self.anonymous().member(name, self.current_path_scope());
        let declaration =
            Declaration { is_local: true, ..Declaration::blank(origin, Box::default()) };
        let constructor = self.declared.declare(path, Rc::new(declaration));
        self.table.named(&constructor, &[])
    }

    /// In `C (type a) (x : a)`, the annotation tells which existential type `a` names.
    fn name_existentials(&mut self, names: &[NameId], inner: PatternId, parameters: &[TypeId]) {
        let Pattern::Annotated { ty, .. } = self.body[inner] else {
            return names
                .iter()
                .take(1)
                .for_each(|&it| self.report(it, ProblemKind::UnplacedExistential));
        };
        let annotated = self.scoped(|this| {
            for &name in names {
                let declared = this.local_type(name);
                this.facts.names.insert(name, this.table.named(&declared, &[]));
                this.binders.push(name);
            }
            this.annotation(ty)
        });
        let whole = match parameters {
            [only] => *only,
            several => self.table.apply(Head::Tuple, several),
        };
        self.table.assume(whole, annotated, Purpose::Typing);
        let mut taken = Vec::new();
        let parts = self.table.reachable(&[annotated]);
        let written: Vec<Type> = parts.into_iter().map(|it| self.table.to_type(it)).collect();
        for &name in names {
            let (own, meaning) = (
                self.table.to_type(self.facts.names[name]),
                self.table.as_named(self.facts.names[name]),
            );
            let is_placed = written.iter().any(|it| *it == own || it.has_unknown());
            if !is_placed || meaning.as_ref().is_some_and(|it| taken.contains(it)) {
                self.report(name, ProblemKind::UnplacedExistential);
            }
            taken.extend(meaning.filter(|it| it.declaration().is_local));
        }
    }

    /// The `result` of a call such as `max x 1` is ambiguous if only an equation makes its arguments
    /// agree. `function` is the type that was called, whose own variables were made after `before`.
    pub(super) fn result_under_equations(
        &mut self,
        mut function: TypeId,
        before: TypeId,
        arguments: &[ExprId],
        result: TypeId,
    ) -> TypeId {
        let mut parameters = Vec::new();
        while let (TypeKind::Apply(Head::Arrow, _), &[parameter, rest]) =
            (self.table.kind(function), self.table.arguments(function))
            && parameters.len() < arguments.len()
        {
            parameters.push(parameter);
            function = rest;
        }
        let is_own =
            function > before && matches!(self.table.kind(function), TypeKind::Variable(_));
        if !is_own || parameters.len() < arguments.len() {
            return result;
        }
        let alike = arguments.iter().zip(parameters).filter(|it| it.1 == function);
        let types = Vec::from_iter(alike.filter_map(|it| self.facts.exprs.get(*it.0).copied()));
        types.into_iter().fold(result, |result, ty| self.table.either(ty, result))
    }

    /// Only a `let` with one binding and a body has a scope for the existential types of its pattern.
    pub(super) fn forbid_existentials(&mut self, pattern: PatternId) {
        let has_existentials = |it: &Constructor| it.with(|it| it.has_existentials()) == Some(true);
        if self.facts.has_constructor(self.body, pattern, &has_existentials) {
            self.report(pattern, ProblemKind::MisplacedExistential);
        }
    }

    /// In `type t = C : σ`, the type σ must be a `t`.
    pub(super) fn require_result(&mut self, at: TypeExprId, result: &Type, owner: &TypeCon) {
        let own = owner.applied_to_parameters();
        if result.expanded() != Type::Error
            && own.expanded() != Type::Error
            && result.expanded_path() != own.expanded_path()
        {
            self.report(at, ProblemKind::WrongResult(owner.clone()));
        }
    }

    /// Matching a constructor learns its variables from the matched type. It cannot learn one that
    /// the result has only under an abstract type, which might ignore its argument.
    pub(super) fn require_deducible(&mut self, at: TypeExprId, variant: &Variant, result: &Type) {
        let (mut pending, mut told, mut doubted) =
            (vec![(result.clone(), None)], Vec::new(), Vec::new());
        while let Some((ty, under)) = pending.pop()
            && self.spend_fuel(1)
        {
            let expanded = Some(ty.expanded()).filter(|it| it.row().is_none()).unwrap_or(ty);
            match (&expanded, &under) {
                (Type::Variable(..), None) => told.push(expanded.clone()),
                (Type::Variable(..), Some(_)) => {
                    doubted.extend(under.clone().map(|it| (expanded.clone(), it)))
                }
                _ => {}
            }
            for (index, argument) in expanded.arguments().iter().enumerate() {
                let owner =
                    expanded.constructor().filter(|it| !it.declaration().is_injective(index));
                pending.push((argument.clone(), under.clone().or(owner.cloned())));
            }
        }
        let is_needed = |it: &Type| {
            !told.contains(it) && variant.arguments.iter().any(|ty| ty.any(&mut |part| part == it))
        };
        if let Some((variable, owner)) = doubted.into_iter().find(|it| is_needed(&it.0)) {
            self.report(at, ProblemKind::NotDeducible(variable, owner));
        }
    }

    /// A parameter of a GADT can have `+` or `-` only if each constructor leaves it free, and uses it so.
    pub(super) fn check_gadt_variances(&mut self, written: &TypeDeclaration, owner: &TypeCon) {
        let declaration = owner.declaration();
        let marked = written.parameters.iter().enumerate().filter(|_| declaration.is_gadt());
        for (at, parameter) in marked {
            let Some(claimed) = parameter.variance else { continue };
            let problem = declaration.variants().iter().find_map(|variant| {
                let built = variant.result.clone().unwrap_or_else(|| owner.applied_to_parameters());
                let own = built.arguments().get(at).filter(|it| **it != Type::Error)?;
                let mut uses = 0;
                built.walk(&mut |it| uses += usize::from(it == own));
                let (&Type::Variable(index, _), 1) = (own, uses) else {
                    return Some(ProblemKind::VarianceOfIndex(variant.name));
                };
                (!variance_in(variant, index).is_allowed_by(claimed))
                    .then_some(ProblemKind::WrongVariance)
            });
            problem
                .into_iter()
                .for_each(|it| self.report(parameter.name.unwrap_or(written.name), it));
        }
    }

    /// `[p₁; …; pₙ]`, where `::` is the constructor of a GADT, so that each tail has a type of its own.
    pub(super) fn gadt_list_pattern(
        &mut self,
        id: PatternId,
        owner: &TypeCon,
        elements: &[PatternId],
        mut matched: TypeId,
    ) {
        let [cons, nil] = ["::", "[]"].map(|it| owner.constructor(Name::new(it)));
        for &element in elements {
            let mut parts = self.match_constructor(id, None, cons.as_ref(), None, matched);
            parts.resize(2, InferenceTable::ERROR);
            self.pattern(element, parts[0]);
            matched = parts[1];
        }
        if self.table.as_named(matched).is_some_and(|it| it.path() == owner.path()) {
            self.match_constructor(id, None, nil.as_ref(), None, matched);
        }
    }

    /// `[e₁; …; eₙ]` of such a type.
    pub(super) fn gadt_list(
        &mut self,
        id: ExprId,
        owner: &TypeCon,
        elements: &[ExprId],
        expectation: Expectation,
    ) -> TypeId {
        let whole = self.table.fresh();
        let (mut rest, mut expectation) = (whole, expectation);
        for element in elements.iter().map(Some).chain([None]) {
            let owner = self.table.as_named(rest).unwrap_or_else(|| owner.clone());
            let constructor =
                owner.constructor(Name::new(if element.is_some() { "::" } else { "[]" }));
            let (mut parts, result) =
                self.instance_of_constructor(constructor.as_ref(), expectation);
            self.constrain(result, rest, id, Rule::Parent);
            parts.resize(2, InferenceTable::ERROR);
            element.into_iter().for_each(|&it| _ = self.check(it, parts[0]));
            (rest, expectation) = (parts[1], Some(parts[1]));
        }
        whole
    }
}
