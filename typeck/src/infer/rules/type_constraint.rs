//! `constraint`, by which a type accepts only some arguments.
//!
//! A declaration keeps its constraints as equations. Wherever the type is written, they join the
//! equations of the annotation, the `val` or the declaration around it, as those of `as` do.

use super::type_variables::{Equation, Variables};
use crate::base::Variance;
use crate::hir::{self, NameId, TypeExprId};
use crate::infer::{Infer, Instance, ProblemKind};
use crate::types::{Declaration, Head, Type, TypeCon, Variant, are_equivalent};

impl Infer<'_> {
    /// Reads the constraints of a declaration. Their variables need not be its parameters.
    pub(super) fn declare_constraints(
        &mut self,
        written: &[[TypeExprId; 2]],
        variables: &mut Variables,
    ) {
        variables.collect_equations();
        let mut is_known = true;
        for &sides in written {
            let [a, b] = sides.map(|it| variables.allowing_new(|all| self.written_type(it, all)));
            is_known &= !a.has_unknown() && !b.has_unknown();
            variables.equate(sides[1], a, b);
        }
        if !is_known {
            variables.forget();
        }
    }

    /// Gives a declaration the equations that have been collected while it was read.
    pub(super) fn keep_constraints(
        &mut self,
        written: &hir::TypeDeclaration,
        owner: &TypeCon,
        variables: &mut Variables,
    ) {
        let equations = variables.take_equations();
        if equations.is_empty() || !self.are_satisfiable(&equations) {
            return;
        }
        if written.is_substitution && owner.manifest().is_some_and(|it| it.constructor().is_none())
        {
            self.report(written.name, ProblemKind::ConstrainedSubstitution);
        }
        let constraints: Box<[[Type; 2]]> = equations.into_iter().map(|it| it.1).collect();
        for record in owner
            .declaration()
            .variants()
            .iter()
            .filter(|it| !it.is_gadt)
            .filter_map(Variant::inline_record)
        {
            record.update(|it| it.constraints.clone_from(&constraints));
        }
        owner.update(|it| {
            it.constraints = constraints;
            // A parameter that is used through a further variable stays as it is declared.
            let mut is_further = |part: &Type| {
                matches!(*part, Type::Variable(index, _) if index as usize >= it.parameters.len() && it.constrains(index))
            };
            let is_hidden = it.types().any(|ty| ty.any(&mut is_further));
            for (parameter, written) in it.parameters.iter_mut().zip(&written.parameters) {
                parameter.variance = written.variance.or(is_hidden.then_some(Variance::INVARIANT)).unwrap_or(parameter.variance);
            }
        });
    }

    /// Requires the `arguments` of a written type to meet the constraints of `owner`.
    pub(super) fn require_constraints(
        &mut self,
        at: TypeExprId,
        owner: &TypeCon,
        arguments: &[Type],
        variables: &mut Variables,
    ) {
        let declaration = owner.declaration();
        let mut instance = arguments.to_vec();
        for side in declaration.constraints.iter().flatten() {
            side.walk(&mut |part| {
                while matches!(*part, Type::Variable(index, _) if index as usize >= instance.len())
                {
                    instance.push(variables.add(None).0);
                }
            });
        }
        let equations = declaration
            .constraints
            .iter()
            .map(|it| (at, it.each_ref().map(|it| it.substitute(&instance))));
        let equations: Vec<Equation> = equations.collect();
        let has_variable = |ty: &Type| ty.any(&mut |it| matches!(it, Type::Variable(..)));
        if self.are_satisfiable(&equations) && arguments.iter().any(has_variable) {
            equations.into_iter().for_each(|(at, [a, b])| _ = variables.equate(at, a, b));
        }
    }

    /// Whether two declarations of one type accept the same arguments.
    pub(super) fn constraints_match(
        &mut self,
        offered: &Declaration,
        wanted: &Declaration,
    ) -> bool {
        if offered.constraints.is_empty() && wanted.constraints.is_empty() {
            return true;
        }
        let [ours, theirs] = [offered, wanted].map(|declaration| {
            let parameters =
                Vec::from_iter(declaration.parameters.iter().map(|_| self.table.fresh()));
            self.table.apply_constraints(declaration, &mut Instance::of(&parameters));
            let all = self.table.apply(Head::Tuple, &parameters);
            self.table.to_type(all)
        });
        // Two rows can be equal although they are written differently.
        let has_row = |ty: &Type| ty.any(&mut |it| it.expanded().row().is_some());
        [offered, wanted].iter().any(|it| it.types().any(Type::has_unknown))
            || has_row(&ours) && has_row(&theirs)
            || ours.has_unknown()
            || theirs.has_unknown()
            || are_equivalent(&ours, &theirs, &Head::builds_same_types)
    }

    fn are_satisfiable(&mut self, equations: &[Equation]) -> bool {
        self.solve_equations(equations, &mut Instance::default())
    }

    fn solve_equations(&mut self, equations: &[Equation], instance: &mut Instance) -> bool {
        for (at, sides) in equations {
            // A type of this very definition may not be defined yet.
            let mut is_new = |part: &Type| {
                part.constructor().is_some_and(|it| {
                    it.path().scope().definition == Some(self.task.definition)
                        && !it.is_abbreviation()
                })
            };
            let is_early = sides.iter().any(|it| it.any(&mut is_new));
            let [a, b] = sides.each_ref().map(|it| self.table.import(it, instance));
            if self.table.unify(a, b).is_err() && !is_early {
                self.report(
                    *at,
                    ProblemKind::BrokenConstraint([a, b].map(|it| self.table.to_type(it))),
                );
                return false;
            }
        }
        true
    }

    /// The type of `val name : ty`, with its variables solved as far as its equations tell.
    pub(super) fn declared_type(&mut self, name: NameId, ty: TypeExprId) -> Type {
        let mut variables = Variables::default();
        variables.collect_equations();
        let written = self.written_type(ty, &mut variables);
        let equations = variables.take_equations();
        if equations.is_empty() {
            return written;
        }
        let solved = self.at_deeper_level(|this| {
            let mut instance = Instance::default();
            let ty = this.table.import(&written, &mut instance);
            this.solve_equations(&equations, &mut instance);
            ty
        });
        self.table.generalize(solved);
        self.export_value(solved, name).scheme.body
    }
}
