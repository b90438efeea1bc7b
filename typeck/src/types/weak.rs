//! Replaces each weak variable by its solution, as far as it is solved at one position of a file.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::base::limits;
use crate::types::{
    Binding, Entity, Key, Module, ModuleKind, Scheme, Scope, Signature, Type, Value, Weak,
};

/// `ty` with its weak variables resolved, cut to a size that can be shown.
pub(crate) fn resolve(scope: &dyn Scope, ty: &Type) -> Type {
    WeakResolver::new(scope).ty(&ty.clipped(), &mut { limits::SHOWN_TYPE_SIZE })
}

pub(crate) fn resolve_module(scope: &dyn Scope, module: &Module) -> Module {
    WeakResolver::new(scope).module(module)
}

pub(crate) fn resolve_binding(scope: &dyn Scope, binding: &Rc<Binding>) -> Rc<Binding> {
    WeakResolver::new(scope).binding(binding)
}

/// Solutions can mention each other, so a resolved type can grow without bound. What is past a
/// limit becomes the error type.
struct WeakResolver<'a> {
    scope: &'a dyn Scope,
    budget: usize,
    /// What each variable met so far stands for, at the end of its chain of other variables.
    ends: FxHashMap<Weak, Type>,
}

impl<'a> WeakResolver<'a> {
    fn new(scope: &'a dyn Scope) -> Self {
        Self { scope, budget: limits::RESOLVED_WEAK_SIZE, ends: FxHashMap::default() }
    }

    fn module(&mut self, module: &Module) -> Module {
        let Some(signature) = module.signature() else { return module.clone() };
        let bindings = signature.bindings().iter().map(|binding| self.binding(binding));
        Module { kind: ModuleKind::Structure(Rc::new(Signature::new(bindings))), ..module.clone() }
    }

    fn binding(&mut self, binding: &Rc<Binding>) -> Rc<Binding> {
        let entity = match &binding.entity {
            Entity::Value(value)
                if value.scheme.body.any(&mut |ty| matches!(ty, Type::Weak(_))) =>
            {
                let body = self.ty(&value.scheme.body, &mut { limits::TYPE_SIZE });
                Entity::Value(Value { scheme: Scheme { body }, ..value.clone() })
            }
            Entity::Module(module) if !self.scope.library().declares(&module.path) => {
                Entity::Module(self.module(module))
            }
            _ => return binding.clone(),
        };
        Rc::new(Binding { entity, ..**binding })
    }

    /// `room` is how many more nodes this one type may have.
    fn ty(&mut self, ty: &Type, room: &mut usize) -> Type {
        ty.map(&mut |part| {
            if *room == 0 || self.budget == 0 {
                return Some(Type::Error);
            }
            (*room, self.budget) = (*room - 1, self.budget - 1);
            // A weak row is replaced as a whole, by the row that it has become.
            let Type::Weak(weak) = part.row_variable().unwrap_or(part) else { return None };
            Some(match self.end_of_chain(*weak) {
                Type::Weak(_) if part.row().is_some() => return None,
                unsolved @ Type::Weak(_) => unsolved,
                solution => self.ty(&solution, room),
            })
        })
    }

    /// Follows the variables that are solved by other variables, each chain only once.
    fn end_of_chain(&mut self, weak: Weak) -> Type {
        let (mut chain, mut end) = (Vec::new(), Type::Weak(weak));
        while let Type::Weak(next) = end {
            if let Some(known) = self.ends.get(&next) {
                end = known.clone();
                break;
            }
            let solved = self.scope.find(Key::Weak(next));
            let Some(Entity::Solution(solution)) = solved.as_ref().map(|it| &it.entity) else {
                break;
            };
            chain.push(next);
            end = solution.clone();
        }
        self.ends.extend(chain.into_iter().map(|it| (it, end.clone())));
        end
    }
}
