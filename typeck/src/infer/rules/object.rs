//! Objects and classes. Their types are unknown, so all there is to do is to give each piece of
//! code in them its scope.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::type_variables::Variables;
use crate::base::{Namespace, limits};
use crate::hir::{Class, Expr, ExprId, Inner, Member, PatternId, UncheckedKind};
use crate::infer::{Infer, InferenceTable, TypeId};
use crate::types::{
    Binding, BindingKind, ClassMembers, Declaration, Entity, Key, MemberName, Type, Value,
};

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
            let members = self.members_of(class.body);
            members.iter().for_each(|it| self.link_namesakes(&it.variables));
            self.declare(Namespace::Class, class.name, Entity::Class(members.map(Rc::new)));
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
            let mut inherited = FxHashSet::default();
            members.iter().for_each(|&member| this.member(member, &mut inherited));
        });
        self.members_of(id).iter().for_each(|it| self.link_namesakes(&it.variables));
        InferenceTable::ERROR
    }

    /// `inherited` has what the classes that are inherited so far define.
    fn member(&mut self, member: Member, inherited: &mut FxHashSet<MemberName>) {
        if let Some((name, value)) = self.defined_by(member).zip(member.expr())
            && inherited.contains(&name)
        {
            self.facts.overrides.push((value, name));
        }
        member.expr().into_iter().for_each(|it| _ = self.check(it, InferenceTable::ERROR));
        match member {
            Member::Inherit { class, alias } => {
                match self.members_of(class) {
                    Some(ClassMembers { variables, defined }) => {
                        inherited.extend(defined);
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

    fn defined_by(&self, member: Member) -> Option<MemberName> {
        match member {
            Member::Variable { pattern, value: Some(_) } => {
                Some(MemberName::Variable(self.body[self.body.simple_name(pattern)?]))
            }
            Member::Method { name, .. } => Some(MemberName::Method(name)),
            _ => None,
        }
    }

    /// The members of a class that has been checked, if its instance variables are all known.
    fn members_of(&mut self, class: ExprId) -> Option<ClassMembers> {
        let (body, mut all) = (self.body, ClassMembers::default());
        let mut add = |ClassMembers { variables, defined }| {
            all.variables.extend(variables);
            all.defined.extend(defined);
        };
        // A class type may hide members.
        let hiding = |members| ClassMembers { defined: Vec::new(), ..members };
        match &body[class] {
            Expr::Object { members, .. } => {
                for &member in members {
                    let (mut variables, defined) =
                        (Vec::new(), Vec::from_iter(self.defined_by(member)));
                    match member {
                        Member::Inherit { class, .. } => add(self.members_of(class)?),
                        Member::Variable { pattern, .. } => {
                            let resolution =
                                self.facts.resolutions.get(body.simple_name(pattern)?)?;
                            variables.push(resolution.item()?.clone());
                        }
                        Member::Method { .. } | Member::Initializer(_) | Member::Types(_) => {}
                    }
                    add(ClassMembers { variables, defined });
                }
            }
            Expr::Unchecked(unchecked) if unchecked.kind == UncheckedKind::Objects => {
                for part in &unchecked.parts {
                    match part {
                        Inner::Expr(inner) => add(hiding(self.members_of(*inner)?)),
                        Inner::Name(_, name) => {
                            let Entity::Class(own) =
                                &self.facts.resolutions.get(name.last)?.item()?.entity
                            else {
                                return None;
                            };
                            add(ClassMembers::clone(own.as_ref()?));
                        }
                        Inner::Type(_) => {}
                        _ => return None,
                    }
                }
            }
            Expr::Annotated { inner, .. } => return self.members_of(*inner).map(hiding),
            Expr::Fun { body: inner, .. }
            | Expr::LabelledFun { body: inner, .. }
            | Expr::Let { body: inner, .. }
            | Expr::LetItem { body: inner, .. }
            | Expr::Apply { function: inner, .. } => return self.members_of(*inner),
            _ => return None,
        }
        let count = all.variables.len() + all.defined.len();
        self.spend_fuel(count * limits::ITEM_COST).then_some(all)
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
