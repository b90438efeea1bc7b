//! The rules for constructors, in expressions and in patterns.

use smallvec::SmallVec;

use crate::base::{Name, Namespace};
use crate::hir::{Expr, ExprId, LongName, NameId, NodeId, Pattern, PatternId};
use crate::infer::{
    Assumption, Event, Hint, Infer, Instance, Meaning, ProblemKind, Rule, Store, Ty,
};
use crate::types::{Builtin, Constructor, Entity, Head, Key, Type, TypeCon};

type Types = SmallVec<[Ty; 4]>;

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
        hint: Hint,
    ) -> Ty {
        let body = self.body;
        let constructor = self.choose_constructor(name, hint);
        let given = match (argument.map(|it| &body[it]), &constructor) {
            (Some(Expr::Tuple(components)), Some(constructor)) if constructor.arity() > 1 => {
                components
            }
            _ => argument.as_slice(),
        };
        let (parameters, mut result) =
            self.constructor_instance(name.last, constructor.as_ref(), hint);
        if self.has_arity(id, name.last, constructor.as_ref(), given.len()) {
            self.constructor_arguments(name.last, given, &parameters);
        } else {
            result = self.strays(given, if given.is_empty() { Store::ERROR } else { result });
        }
        if let Some(tuple) = argument.filter(|argument| given != [*argument]) {
            let types: Types = given.iter().map(|&it| self.facts.exprs[it]).collect();
            self.facts.exprs.insert(tuple, self.store.apply(Head::Tuple, &types));
        }
        if let Some(Constructor { owner, .. }) = constructor {
            self.require_public(id, &owner);
        }
        result
    }

    pub(super) fn cons(&mut self, operator: NameId, head: ExprId, tail: ExprId, hint: Hint) -> Ty {
        let constructor = self.choose_constructor(LongName::short(operator), hint);
        let (mut parameters, result) =
            self.constructor_instance(operator, constructor.as_ref(), hint);
        parameters.resize(2, Store::ERROR);
        self.constructor_arguments(operator, &[head, tail], &parameters);
        result
    }

    fn constructor_arguments(&mut self, constructor: NameId, given: &[ExprId], parameters: &[Ty]) {
        for (&argument, &parameter) in given.iter().zip(parameters) {
            if self.store.as_named(parameter).is_some_and(|it| it.is_inline_record()) {
                self.inline_record_at = Some(argument);
                if !matches!(
                    self.body[argument],
                    Expr::Record { .. } | Expr::Variable(_) | Expr::Hole
                ) {
                    self.report(argument, ProblemKind::InlineRecordExpected(constructor));
                    self.store.doubt(parameter);
                }
            }
            self.check(argument, parameter, Rule::ConstructorArgument);
        }
    }

    /// ```text
    ///       Γ ⊢ eᵢ : τᵢ
    /// ─────────────────────────  τᵢ ≐ τ₁
    /// Γ ⊢ [e₁; …; eₙ] : τ₁ list
    /// ```
    pub(super) fn list(&mut self, elements: &[ExprId], hint: Hint) -> Ty {
        let Some(owner) = self.list_owner(hint) else { return Store::ERROR };
        if self.library().builtin(Builtin::List).as_ref() == Some(&owner) {
            let hint = self.arguments_of(hint, &owner).first().copied();
            let element = self.elements(elements, hint);
            return self.store.named(&owner, &[element]);
        }
        let (list, element) = self.list_type(hint);
        elements.iter().for_each(|&it| _ = self.check(it, element, Rule::Element));
        list
    }

    /// Brackets stand for whichever `::` is meant, which a program can declare anew.
    fn list_owner(&mut self, hint: Hint) -> Option<TypeCon> {
        let name = Name::new("::");
        let constructor =
            self.directed_constructor(name, hint).or_else(|| self.constructor_in_scope(name));
        constructor.map(|it| it.owner)
    }

    /// A type of lists, and the type of its elements.
    pub(super) fn list_type(&mut self, hint: Hint) -> (Ty, Ty) {
        let constructor =
            self.list_owner(hint).and_then(|owner| owner.constructor(Name::new("::")));
        let (parameters, list) = self.instance_of_constructor(constructor.as_ref(), None);
        (list, parameters.first().copied().unwrap_or(Store::ERROR))
    }

    pub(super) fn construct_pattern(
        &mut self,
        id: PatternId,
        name: LongName,
        argument: Option<PatternId>,
        matched: Ty,
    ) {
        let body = self.body;
        let constructor = self.choose_constructor(name, Some(matched));
        let arity = constructor.as_ref().map_or(1, Constructor::arity);
        let (parameters, result) = self.constructor_instance(name.last, constructor.as_ref(), None);
        self.fit(id, result, matched);
        let given = match argument.map(|it| &body[it]) {
            Some(Pattern::Tuple(components)) if arity > 1 => components,
            _ => argument.as_slice(),
        };
        // `C _` stands for any number of arguments.
        let is_blanket = arity != 1 && matches!(given, [only] if body[*only] == Pattern::Wildcard);
        let fits = is_blanket || self.has_arity(id, name.last, constructor.as_ref(), given.len());
        if let Some(whole) = argument.filter(|_| arity > 1) {
            self.facts.patterns.insert(whole, self.store.apply(Head::Tuple, &parameters));
        }
        for (index, &inner) in given.iter().enumerate().filter(|_| !is_blanket) {
            self.pattern(
                inner,
                parameters.get(index).copied().filter(|_| fits).unwrap_or(Store::ERROR),
            );
        }
    }

    pub(super) fn cons_pattern(
        &mut self,
        id: PatternId,
        operator: NameId,
        parts: [PatternId; 2],
        matched: Ty,
    ) {
        let constructor = self.choose_constructor(LongName::short(operator), Some(matched));
        let (mut parameters, result) =
            self.constructor_instance(operator, constructor.as_ref(), None);
        parameters.resize(2, Store::ERROR);
        self.fit(id, result, matched);
        parts.into_iter().zip(parameters).for_each(|(part, ty)| self.pattern(part, ty));
    }

    /// See [`Self::loosest_type`].
    pub(super) fn loosest_construct(
        &mut self,
        name: NameId,
        given: &[PatternId],
        checked: Ty,
    ) -> Option<Ty> {
        let body = self.body;
        let Some(Meaning::Constructor(constructor)) = self.facts.meanings.get(name).cloned() else {
            return None;
        };
        if constructor.owner.arity() == 0 || constructor.owner.declaration().is_private {
            return None;
        }
        let given = match given {
            [only]
                if let Pattern::Tuple(parts) = &body[*only]
                    && constructor.arity() > 1 =>
            {
                parts
            }
            _ => given,
        };
        let (parameters, result) = self.instance_of_constructor(Some(&constructor), None);
        if given.len() == parameters.len() {
            given.iter().zip(parameters).for_each(|(&pattern, ty)| self.loosely(pattern, ty));
            return Some(result);
        }
        let mut instance = Instance::of(&self.arguments_of(Some(checked), &constructor.owner));
        let originals = constructor.with(|variant| variant.arguments.clone())?;
        for (original, parameter) in originals.iter().zip(parameters) {
            let original = self.store.import(original, &mut instance);
            self.constrain(original, parameter, name, Rule::Naming);
        }
        Some(result)
    }

    /// The constructor of the type that is wanted, if that is known and has one of this name.
    /// Otherwise the one in scope.
    fn choose_constructor(&mut self, name: LongName, hint: Hint) -> Option<Constructor> {
        let directed = self.directed_constructor(self.body[name.last], hint);
        let chosen = match directed {
            Some(directed) if !name.is_qualified() => directed,
            _ => match &self.resolve_item(Namespace::Constructor, name)?.entity {
                Entity::Constructor(found) if found.owner.declaration().is_exception() => {
                    found.clone()
                }
                Entity::Constructor(found) => {
                    directed.filter(|it| self.are_siblings(it, found)).unwrap_or(found.clone())
                }
                _ => return None,
            },
        };
        self.facts.meanings.insert(name.last, Meaning::Constructor(chosen.clone()));
        Some(chosen)
    }

    fn are_siblings(&self, a: &Constructor, b: &Constructor) -> bool {
        a.owner.path().parent() == b.owner.path().parent()
    }

    fn directed_constructor(&mut self, name: Name, hint: Hint) -> Option<Constructor> {
        let wanted = self.store.as_named(hint?)?;
        if self.library().builtin(Builtin::Exn).as_ref() != Some(&wanted) {
            return wanted.constructor(name);
        }
        match &self.env.find(Key::Name(Namespace::Exception, name))?.item()?.entity {
            Entity::Constructor(exception) => Some(exception.clone()),
            _ => None,
        }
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

    /// An instance of the constructor, which is also noted as the type of `name`.
    fn constructor_instance(
        &mut self,
        name: NameId,
        constructor: Option<&Constructor>,
        hint: Hint,
    ) -> (Types, Ty) {
        let (parameters, result) = self.instance_of_constructor(constructor, hint);
        let shown = match parameters[..] {
            [] => result,
            [only] => self.store.arrow(only, result),
            _ => {
                let tuple = self.store.apply(Head::Tuple, &parameters);
                self.store.arrow(tuple, result)
            }
        };
        self.facts.names.insert(name, shown);
        if let Some(constructor) = constructor {
            let library = self.library();
            let scheme =
                || Assumption::Closed(constructor.scheme(library).unwrap_or(Type::Error).clipped());
            self.trace(|_| Event::Use { name, scheme: scheme(), instance: shown });
        }
        (parameters, result)
    }

    /// The types of a constructor's arguments and of its result.
    fn instance_of_constructor(
        &mut self,
        constructor: Option<&Constructor>,
        hint: Hint,
    ) -> (Types, Ty) {
        let Some(Constructor { owner, index }) = constructor else {
            return (Types::new(), Store::ERROR);
        };
        let declaration = owner.declaration();
        let (result, mut instance) = match declaration.is_exception() {
            true => (self.builtin(Builtin::Exn, &[]), Instance::default()),
            false => self.instance_of_type(owner, hint),
        };
        let arguments =
            declaration.variants().get(*index).map_or(&[][..], |variant| &variant.arguments);
        (arguments.iter().map(|it| self.store.import(it, &mut instance)).collect(), result)
    }

    /// `owner` applied to fresh variables, or to what the hint already knows of them.
    pub(super) fn instance_of_type(&mut self, owner: &TypeCon, hint: Hint) -> (Ty, Instance) {
        let known = self.arguments_of(hint, owner);
        let arguments: Types =
            (0..owner.arity()).map(|at| self.known_or_fresh(known.get(at).copied())).collect();
        (self.store.named(owner, &arguments), Instance::of(&arguments))
    }

    /// The arguments of `hint`, if it is an instance of `owner`.
    pub(super) fn arguments_of(&mut self, hint: Hint, owner: &TypeCon) -> Types {
        match hint.and_then(|hint| self.store.known(hint)) {
            Some((Head::Named(head), arguments)) if head.path() == owner.path() => arguments.into(),
            _ => Types::new(),
        }
    }

    pub(super) fn require_public(&mut self, node: impl Into<NodeId>, owner: &TypeCon) {
        if owner.declaration().is_private {
            self.report(node, ProblemKind::PrivateType(owner.clone()));
        }
    }
}
