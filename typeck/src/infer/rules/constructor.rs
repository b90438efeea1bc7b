//! The rules for constructors, in expressions and in patterns.

use smallvec::SmallVec;

use crate::base::{Name, Namespace};
use crate::hir::{Expr, ExprId, LongName, NameId, NodeId, Pattern, PatternId};
use crate::infer::{Expectation, Infer, InferenceTable, Instance, ProblemKind, Resolution, TypeId};
use crate::types::{
    Binding, Builtin, Constructor, Entity, Head, Key, Representation, Type, TypeCon, Variant,
};

pub(super) type Types = SmallVec<[TypeId; 4]>;

impl Infer<'_> {
    /// ```text
    /// C : σ₁ × … × σₙ → σ    Γ ⊢ eᵢ : τᵢ
    /// ──────────────────────────────────  τᵢ ≐ σᵢ
    ///       Γ ⊢ C (e₁, …, eₙ) : σ
    /// ```
    pub(super) fn construct(
        &mut self,
        id: ExprId,
        name: LongName,
        argument: Option<ExprId>,
        expectation: Expectation,
    ) -> TypeId {
        let body = self.body;
        let constructor = self.choose_constructor(name, expectation);
        let given = match (argument.map(|it| &body[it]), &constructor) {
            (Some(Expr::Tuple(components)), Some(constructor)) if constructor.arity() > 1 => {
                components
            }
            _ => argument.as_slice(),
        };
        let (parameters, mut result) =
            self.constructor_instance(name.last, constructor.as_ref(), expectation);
        if self.has_arity(id, name.last, constructor.as_ref(), given.len()) {
            self.constructor_arguments(name.last, given, &parameters);
        } else if self.is_unknown(result) {
            given.iter().for_each(|&it| _ = self.check(it, InferenceTable::ERROR));
        } else {
            result = self
                .infer_each(given, if given.is_empty() { InferenceTable::ERROR } else { result });
        }
        if let Some(tuple) = argument.filter(|argument| given != [*argument]) {
            let types: Types = given.iter().map(|&it| self.facts.exprs[it]).collect();
            self.facts.exprs.insert(tuple, self.table.apply(Head::Tuple, &types));
        }
        if let Some(Constructor { owner, .. }) = constructor {
            self.require_public(id, &owner);
        }
        result
    }

    /// ```text
    /// α fresh    Γ ⊢ h : τ₁    Γ ⊢ t : τ₂
    /// ───────────────────────────────────  τ₁ ≐ α, τ₂ ≐ α list
    ///         Γ ⊢ h :: t : α list
    /// ```
    pub(super) fn cons(
        &mut self,
        operator: NameId,
        head: ExprId,
        tail: ExprId,
        expectation: Expectation,
    ) -> TypeId {
        let constructor = self.choose_constructor(LongName::short(operator), expectation);
        let (mut parameters, result) =
            self.constructor_instance(operator, constructor.as_ref(), expectation);
        parameters.resize(2, InferenceTable::ERROR);
        self.constructor_arguments(operator, &[head, tail], &parameters);
        if !self.table.has_equations() {
            return result;
        }
        self.table.either(self.facts.exprs[tail], result)
    }

    fn constructor_arguments(
        &mut self,
        constructor: NameId,
        given: &[ExprId],
        parameters: &[TypeId],
    ) {
        for (&argument, &parameter) in given.iter().zip(parameters) {
            if self.table.as_named(parameter).is_some_and(|it| it.is_inline_record()) {
                self.inline_record_at = Some(argument);
                if !matches!(
                    self.body[argument],
                    Expr::Record { .. } | Expr::Variable(_) | Expr::Hole
                ) {
                    self.report(argument, ProblemKind::InlineRecordExpected(constructor));
                    self.table.suppress_errors(parameter);
                }
            }
            self.check(argument, parameter);
        }
    }

    /// ```text
    ///       Γ ⊢ eᵢ : τᵢ
    /// ─────────────────────────  τᵢ ≐ τ₁
    /// Γ ⊢ [e₁; …; eₙ] : τ₁ list
    /// ```
    pub(super) fn list(
        &mut self,
        id: ExprId,
        elements: &[ExprId],
        expectation: Expectation,
    ) -> TypeId {
        let Some(owner) = self.list_owner(expectation) else { return InferenceTable::ERROR };
        if self.library().builtin(Builtin::List).as_ref() == Some(&owner) {
            let expectation = self.arguments_of(expectation, &owner).first().copied();
            let element = self.elements(elements, expectation);
            return self.table.named(&owner, &[element]);
        }
        if owner.constructor(Name::new("::")).is_some_and(|it| it.is_gadt()) {
            return self.gadt_list(id, &owner, elements, expectation);
        }
        let (list, element) = self.list_type(expectation);
        elements.iter().for_each(|&it| _ = self.check(it, element));
        list
    }

    /// The type that `[a; b]` builds. It is the type of the `::` in scope, which a program can
    /// declare anew.
    pub(super) fn list_owner(&mut self, expectation: Expectation) -> Option<TypeCon> {
        let name = Name::new("::");
        let constructor = self
            .directed_constructor(name, expectation)
            .or_else(|| self.constructor_in_scope(name));
        constructor.map(|it| it.owner)
    }

    /// A fresh instance of that type, and the type of its elements.
    pub(super) fn list_type(&mut self, expectation: Expectation) -> (TypeId, TypeId) {
        let constructor =
            self.list_owner(expectation).and_then(|owner| owner.constructor(Name::new("::")));
        let (parameters, list) = self.instance_of_constructor(constructor.as_ref(), None);
        (list, parameters.first().copied().unwrap_or(InferenceTable::ERROR))
    }

    /// ```text
    /// C : σ₁ × … × σₙ → σ    Γ ⊢ pᵢ : σᵢ ⇒ Δᵢ
    /// ───────────────────────────────────────  τ ≐ σ
    ///    Γ ⊢ C (p₁, …, pₙ) : τ ⇒ Δ₁, …, Δₙ
    /// ```
    pub(super) fn construct_pattern(
        &mut self,
        id: PatternId,
        name: LongName,
        argument: Option<PatternId>,
        matched: TypeId,
    ) {
        let body = self.body;
        let constructor = self.choose_constructor(name, Some(matched));
        let arity = constructor.as_ref().map_or(1, Constructor::arity);
        let parameters =
            self.match_constructor(id, Some(name.last), constructor.as_ref(), argument, matched);
        let argument = argument.map(|it| match body[it] {
            Pattern::Existential { inner, .. } => inner,
            _ => it,
        });
        if let Some(annotated) =
            argument.filter(|&it| matches!(body[it], Pattern::Annotated { .. }))
            && constructor.as_ref().and_then(|it| it.with(|it| it.inline_record().is_some()))
                == Some(true)
        {
            self.report(annotated, ProblemKind::InlineRecordEscapes);
        }
        let given = match argument.map(|it| &body[it]) {
            Some(Pattern::Tuple(components)) if arity > 1 => components,
            Some(&Pattern::Annotated { inner, .. })
                if arity > 1
                    && (body[inner] == Pattern::Wildcard
                        || matches!(&body[inner], Pattern::Tuple(parts) if parts.len() == arity)) =>
            {
                let tuple = self.table.apply(Head::Tuple, &parameters);
                return argument.into_iter().for_each(|it| self.pattern(it, tuple));
            }
            _ => argument.as_slice(),
        };
        // `C _` stands for any number of arguments.
        let is_blanket = arity != 1 && matches!(given, [only] if body[*only] == Pattern::Wildcard);
        let fits = is_blanket || self.has_arity(id, name.last, constructor.as_ref(), given.len());
        if let Some(whole) = argument
            && arity > 1
        {
            self.facts.patterns.insert(whole, self.table.apply(Head::Tuple, &parameters));
        }
        if !is_blanket {
            for (index, &inner) in given.iter().enumerate() {
                let parameter = if fits { parameters.get(index).copied() } else { None };
                self.pattern(inner, parameter.unwrap_or(InferenceTable::ERROR));
            }
        }
    }

    /// ```text
    /// α fresh    Γ ⊢ p : α ⇒ Δ₁    Γ ⊢ q : α list ⇒ Δ₂
    /// ────────────────────────────────────────────────  τ ≐ α list
    ///             Γ ⊢ p :: q : τ ⇒ Δ₁, Δ₂
    /// ```
    pub(super) fn cons_pattern(
        &mut self,
        id: PatternId,
        operator: NameId,
        parts: [PatternId; 2],
        matched: TypeId,
    ) {
        let constructor = self.choose_constructor(LongName::short(operator), Some(matched));
        let mut parameters =
            self.match_constructor(id, Some(operator), constructor.as_ref(), None, matched);
        parameters.resize(2, InferenceTable::ERROR);
        parts.into_iter().zip(parameters).for_each(|(part, ty)| self.pattern(part, ty));
    }

    /// Requires the matched type to be one that the constructor builds. Returns the types of its
    /// arguments.
    pub(super) fn match_constructor(
        &mut self,
        id: PatternId,
        name: Option<NameId>,
        constructor: Option<&Constructor>,
        argument: Option<PatternId>,
        matched: TypeId,
    ) -> Types {
        let gadt = constructor.filter(|it| it.is_gadt());
        let (parameters, result) = match gadt {
            Some(constructor) => self.match_gadt(id, constructor, argument, matched),
            None => self.instance_of_constructor(constructor, None),
        };
        name.into_iter().for_each(|it| self.record_constructor(it, &parameters, result));
        if gadt.is_none() {
            self.check_pattern_type(id, result, matched);
        }
        parameters
    }

    /// Resolves a constructor. If the expected type is known and has one of this name, that is
    /// chosen, and otherwise the one in scope.
    fn choose_constructor(
        &mut self,
        name: LongName,
        expectation: Expectation,
    ) -> Option<Constructor> {
        if self.only_unknown_type_can_choose(Namespace::Constructor, &[name], expectation) {
            return None;
        }
        let directed = self.directed_constructor(self.body[name.last], expectation);
        let chosen = match directed {
            Some(directed) if !name.is_qualified() => directed,
            _ => match &self.resolve_item(Namespace::Constructor, name)?.entity {
                Entity::Constructor(found) if found.owner.declaration().is_extension() => {
                    found.clone()
                }
                Entity::Constructor(found) => {
                    directed.filter(|it| self.are_siblings(it, found)).unwrap_or(found.clone())
                }
                _ => return None,
            },
        };
        self.facts.resolutions.insert(name.last, Resolution::Constructor(chosen.clone()));
        Some(chosen)
    }

    fn are_siblings(&self, a: &Constructor, b: &Constructor) -> bool {
        a.owner.path().parent() == b.owner.path().parent()
    }

    fn directed_constructor(
        &mut self,
        name: Name,
        expectation: Expectation,
    ) -> Option<Constructor> {
        let wanted = self.table.as_named(expectation?)?;
        if !matches!(wanted.declaration().representation, Representation::Extensible) {
            return wanted.constructor(name);
        }
        let extension = |binding: &Binding| match &binding.entity {
            Entity::Constructor(it) if self.may_extend(it, &wanted) => Some(it.clone()),
            _ => None,
        };
        extension(
            &*self
                .env
                .search(Key::Name(Namespace::Exception, name), &mut |it| extension(it).is_some())?,
        )
    }

    fn constructor_in_scope(&self, name: Name) -> Option<Constructor> {
        match &self.env.find(Key::Name(Namespace::Constructor, name))?.item()?.entity {
            Entity::Constructor(constructor) => Some(constructor.clone()),
            _ => None,
        }
    }

    fn has_arity(
        &mut self,
        node: impl Into<NodeId>,
        name: NameId,
        constructor: Option<&Constructor>,
        given: usize,
    ) -> bool {
        let Some(constructor) = constructor else { return false };
        let expected = constructor.arity();
        let is_unknown = constructor.with(|variant| variant.arguments.contains(&Type::Error));
        if given != expected && is_unknown == Some(false) {
            self.report(node, ProblemKind::ConstructorArity { constructor: name, expected, given });
        }
        given == expected
    }

    /// The types of a constructor's arguments and of its result, which are also recorded as the
    /// type of `name`.
    fn constructor_instance(
        &mut self,
        name: NameId,
        constructor: Option<&Constructor>,
        expectation: Expectation,
    ) -> (Types, TypeId) {
        let (parameters, result) = self.instance_of_constructor(constructor, expectation);
        self.record_constructor(name, &parameters, result);
        (parameters, result)
    }

    fn record_constructor(&mut self, name: NameId, parameters: &[TypeId], result: TypeId) {
        let shown = match *parameters {
            [] => result,
            [only] => self.table.arrow(only, result),
            _ => {
                let tuple = self.table.apply(Head::Tuple, parameters);
                self.table.arrow(tuple, result)
            }
        };
        self.record_use(name, shown);
    }

    /// The types of a constructor's arguments and of its result.
    pub(super) fn instance_of_constructor(
        &mut self,
        constructor: Option<&Constructor>,
        expectation: Expectation,
    ) -> (Types, TypeId) {
        let Some(Constructor { owner, index }) = constructor else {
            return (Types::new(), InferenceTable::ERROR);
        };
        let declaration = owner.declaration();
        let Some(Variant { arguments, result, is_gadt, .. }) = declaration.variants().get(*index)
        else {
            return (Types::new(), InferenceTable::ERROR);
        };
        let (result, mut instance) = match result {
            Some(result) => {
                let mut instance = Instance::default();
                let result = self.table.import(result, &mut instance);
                // As for any constructor, the expected type guides the arguments, if it fits.
                if let Some(expected) = self.usable_expectation(expectation).filter(|_| *is_gadt) {
                    _ = self.table.unify(result, expected);
                }
                (result, instance)
            }
            None => self.instance_of_type(owner, expectation),
        };
        (arguments.iter().map(|it| self.table.import(it, &mut instance)).collect(), result)
    }

    /// `owner` applied to fresh variables, or to the arguments that the expected type already has.
    pub(super) fn instance_of_type(
        &mut self,
        owner: &TypeCon,
        expectation: Expectation,
    ) -> (TypeId, Instance) {
        let known = self.arguments_of(expectation, owner);
        let arguments: Types =
            (0..owner.arity()).map(|at| self.expected_or_fresh(known.get(at).copied())).collect();
        let mut instance = Instance::of(&arguments);
        if owner.has_constraints() {
            self.table.apply_constraints(&owner.declaration(), &mut instance);
        }
        (self.table.named(owner, &arguments), instance)
    }

    /// The arguments of the expected type, if that is an instance of `owner`.
    pub(super) fn arguments_of(&mut self, expectation: Expectation, owner: &TypeCon) -> Types {
        let is_own = |head: &Head| matches!(head, Head::Named(it) if it.path() == owner.path());
        self.expected_parts(expectation, owner.arity(), is_own)
    }

    pub(super) fn require_public(&mut self, node: impl Into<NodeId>, owner: &TypeCon) {
        if owner.declaration().is_private {
            self.report(node, ProblemKind::PrivateType(owner.clone()));
        }
    }
}
