//! Abbreviations that contain themselves.

use rustc_hash::FxHashSet;

use crate::base::limits;
use crate::hir;
use crate::infer::{Infer, ProblemKind};
use crate::types::{Path, Representation, Type, TypeCon};

impl Infer<'_> {
    /// Reports an abbreviation that contains itself, such as `type t = t list`. It becomes the
    /// error type, since expanding it would never end.
    pub(super) fn break_cycles(&mut self, written: &[hir::TypeDeclaration], group: &[TypeCon]) {
        let members: FxHashSet<Path> = group.iter().map(|it| it.path().clone()).collect();
        for (written, start) in written.iter().zip(group) {
            let problem = match self.is_cyclic(start, &members) {
                true => Some(ProblemKind::CyclicAbbreviation),
                false => self.irregular_use(start, &members).map(ProblemKind::IrregularRecursion),
            };
            if let Some(problem) = problem {
                self.report(written.name, problem);
                start.update(|it| {
                    (it.manifest, it.representation) = (Some(Type::Error), Representation::Abstract)
                });
            }
        }
    }

    /// Whether expanding `start` leads back to it. Only the types at `members` can be on the way.
    pub(super) fn is_cyclic(&mut self, start: &TypeCon, members: &FxHashSet<Path>) -> bool {
        let (mut pending, mut seen) = (vec![start.clone()], FxHashSet::default());
        while let Some(constructor) = pending.pop()
            && self.spend_fuel(limits::ITEM_COST)
        {
            let declaration = constructor.declaration();
            let unfolded = match &declaration.representation {
                Representation::Private(hidden) => Some(hidden),
                _ => declaration.manifest.as_ref(),
            };
            let mut parts = Vec::from_iter(unfolded);
            while let Some(part) = parts.pop() {
                let used = part.constructor().filter(|it| members.contains(it.path()));
                pending.extend(used.filter(|it| seen.insert(it.path().clone())).cloned());
                // A type may contain itself inside an object or a polymorphic variant.
                let meaning = |it: &TypeCon| match used {
                    Some(_) => it.manifest(),
                    None => Some(it.applied_to_parameters().expanded()),
                };
                let guards = |it: &Type| *it == Type::Error || it.row().is_some();
                if !guards(part)
                    && !part.constructor().and_then(meaning).is_some_and(|it| guards(&it))
                {
                    parts.extend(part.arguments());
                }
            }
        }
        seen.contains(start.path()) || self.table.is_exhausted()
    }

    /// A polymorphic variant may contain itself, but only with its own parameters, or else it would
    /// never repeat. This finds a use with other arguments.
    fn irregular_use(&mut self, start: &TypeCon, members: &FxHashSet<Path>) -> Option<Type> {
        let own = start.applied_to_parameters();
        let declaration = start.declaration();
        let written = declaration.manifest.iter().chain(declaration.constraints.iter().flatten());
        let mut pending = Vec::from_iter(
            written.filter(|_| start.arity() > 0).map(|it| (it.clone(), Vec::new())),
        );
        while let Some((ty, route)) = pending.pop()
            && self.spend_fuel(1 + route.len())
        {
            pending.extend(ty.arguments().iter().map(|it| (it.clone(), route.clone())));
            let Some(used) = ty.constructor().filter(|it| members.contains(it.path())) else {
                continue;
            };
            if used == start {
                let is_nested = ty
                    .arguments()
                    .iter()
                    .any(|it| it.any(&mut |it| it.constructor() == Some(start)));
                let is_other =
                    |(a, b): (&Type, &Type)| a != b && a.expanded() != *b && !a.has_unknown();
                if is_nested
                    || !start.has_constraints()
                        && ty.arguments().iter().zip(own.arguments()).any(is_other)
                {
                    return Some(ty);
                }
            } else if !route.contains(used) && !used.has_constraints() {
                pending.extend(
                    ty.unfolded().map(|it| (it, [&route[..], std::slice::from_ref(used)].concat())),
                );
            }
        }
        None
    }
}
