//! Objects and classes. Their types are unknown, so all there is to do is to give each piece of
//! code in them its scope.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::type_variables::Variables;
use crate::base::{Namespace, limits};
use crate::hir::{Class, Expr, ExprId, Inner, Member, PatternId, UncheckedKind};
use crate::infer::{Infer, InferenceTable, TypeId};
use crate::types::{Binding, BindingKind, Declaration, Entity, Key, Type, Value};

impl Infer<'_> {
    /// `class … and …`. Each class also declares a type of its own name.
    pub(super) fn classes(&mut self, classes: &[Class]) {
        for class in classes {
            self.leave_unchecked(class.name, UncheckedKind::Objects);
            self.declare_parameters(&class.parameters, &mut Variables::unknown());
            let declaration = Declaration {
                manifest: Some(Type::Error),
                ..Declaration::blank(self.origin(class.name), self.invariant(&class.parameters))
            };
            let constructor =
                self.declared.declare(self.path_for(Some(class.name)), Rc::new(declaration));
            self.env.bind(
                self.new_binding(Namespace::Type, class.name, Entity::Type(constructor))
                    .with_kind(BindingKind::Implied),
            );
            self.env.bind(
                self.new_binding(Namespace::Class, class.name, Entity::Class(None))
                    .with_kind(BindingKind::Opened),
            );
        }
        for class in classes {
            self.with_own_annotations(|this| {
                _ = this.at_deeper_level(|this| this.check(class.body, InferenceTable::ERROR))
            });
            let variables = self.instance_variables(class.body);
            self.link_namesakes(variables.as_deref().unwrap_or_default());
            self.declare(Namespace::Class, class.name, Entity::Class(variables.map(Rc::from)));
        }
    }

    /// `object (this) members end`. A member sees the instance variables of those before it.
    pub(super) fn object(
        &mut self,
        id: ExprId,
        this_pattern: Option<PatternId>,
        members: &[Member],
    ) -> TypeId {
        self.leave_unchecked(id, UncheckedKind::Objects);
        self.scoped(|this| {
            this_pattern
                .into_iter()
                .for_each(|it| _ = this.parameter(it, Some(InferenceTable::ERROR)));
            members.iter().for_each(|&member| this.member(member));
        });
        let variables = self.instance_variables(id);
        self.link_namesakes(variables.as_deref().unwrap_or_default());
        InferenceTable::ERROR
    }

    fn member(&mut self, member: Member) {
        member.expr().into_iter().for_each(|it| _ = self.check(it, InferenceTable::ERROR));
        match member {
            Member::Inherit { class, alias } => {
                match self.instance_variables(class) {
                    Some(variables) => {
                        let names = variables.iter().filter_map(|it| Some(it.name()?.1));
                        self.facts.inherited.push((class, names.collect()));
                        variables.into_iter().for_each(|it| self.bind_instance_variable(it))
                    }
                    None => self.allow_any_name(),
                }
                alias
                    .into_iter()
                    .for_each(|it| _ = self.parameter(it, Some(InferenceTable::ERROR)));
            }
            Member::Variable { pattern, .. } => {
                let start = self.binders.len();
                self.pattern(pattern, InferenceTable::ERROR);
                for name in self.binders.split_off(start) {
                    let binding =
                        self.new_binding(Namespace::Value, name, Entity::Value(Value::unknown()));
                    self.record_resolution(name, &binding);
                    self.bind_instance_variable(binding);
                }
            }
            Member::Method { .. } | Member::Initializer(_) | Member::Types(_) => {}
        }
    }

    /// A parameter can hide the variable from expressions, but not from `{< x = … >}`.
    fn bind_instance_variable(&mut self, binding: Rc<Binding>) {
        if let Some((_, name)) = binding.name() {
            self.env.bind(Rc::new(Binding {
                key: Key::Name(Namespace::InstanceVariable, name),
                ..Binding::clone(&binding)
            }));
        }
        self.env.bind(binding);
    }

    /// The instance variables of a class that has been checked, if they are all known.
    fn instance_variables(&mut self, class: ExprId) -> Option<Vec<Rc<Binding>>> {
        let (body, mut variables) = (self.body, Vec::new());
        match &body[class] {
            Expr::Object { members, .. } => {
                for member in members {
                    match *member {
                        Member::Inherit { class, .. } => {
                            variables.extend(self.instance_variables(class)?)
                        }
                        Member::Variable { pattern, .. } => {
                            variables.push(
                                self.facts
                                    .resolutions
                                    .get(body.simple_name(pattern)?)?
                                    .item()?
                                    .clone(),
                            );
                        }
                        Member::Method { .. } | Member::Initializer(_) | Member::Types(_) => {}
                    }
                }
            }
            Expr::Unchecked(unchecked) if unchecked.kind == UncheckedKind::Objects => {
                for part in &unchecked.parts {
                    match part {
                        Inner::Expr(inner) => variables.extend(self.instance_variables(*inner)?),
                        Inner::Name(_, name) => {
                            let Entity::Class(own) =
                                &self.facts.resolutions.get(name.last)?.item()?.entity
                            else {
                                return None;
                            };
                            variables.extend(own.as_deref()?.iter().cloned());
                        }
                        Inner::Type(_) => {}
                        _ => return None,
                    }
                }
            }
            Expr::Fun { body: inner, .. }
            | Expr::LabelledFun { body: inner, .. }
            | Expr::Let { body: inner, .. }
            | Expr::LetItem { body: inner, .. }
            | Expr::Apply { function: inner, .. }
            | Expr::Annotated { inner, .. } => return self.instance_variables(*inner),
            _ => return None,
        }
        self.spend_fuel(variables.len() * limits::ITEM_COST).then_some(variables)
    }

    /// Instance variables of one name in one class are one variable, so they are renamed together.
    fn link_namesakes(&mut self, variables: &[Rc<Binding>]) {
        let mut seen = FxHashMap::default();
        for (key, origin) in variables.iter().filter_map(|it| Some((it.key, it.origin?))) {
            if let Some(earlier) = seen.insert(key, origin).filter(|&it| it != origin) {
                self.facts.links.extend([[earlier, origin], [origin, earlier]]);
            }
        }
    }
}
