//! The names by which an expression could refer to a program's values.

use crate::base::Order;
use crate::driver::{Document, Project, module_of};
use crate::elaborate::environment::Access;
use crate::elaborate::{Elaborator, names};
use crate::program::{MemberKind, Span, Term};
use crate::types::{Binding, Scope};

/// How many modules deep a name can be, and how many names are gathered.
const DEPTH: usize = 4;
const NAMES: usize = 100_000;

impl Elaborator {
    pub(super) fn visible_names(
        &self,
        project: &Project,
        document: &Document,
        scope: &dyn Scope,
    ) -> Vec<(String, Term)> {
        let mut found = Vec::new();
        for member in self.environment.members() {
            let Some(binding) = scope.find(names::key(member)) else { continue };
            let Some(access) = self.environment.find(member, binding.origin) else { continue };
            gather(Vec::new(), member.name, &binding, access, &mut found);
        }
        for file in document.definitions.imported_modules() {
            if let Some((other, access)) = project.any_document(file).zip(self.files.get(&file)) {
                gather(
                    Vec::new(),
                    &module_of(&other.name),
                    &other.binding(),
                    access.clone(),
                    &mut found,
                );
            }
        }
        found.order_by_key(|(path, _)| path.len());
        let term = |access: Access| access.term(scope.library(), Span::NOWHERE);
        found.into_iter().map(|(path, access)| (path.join("."), term(access))).collect()
    }
}

/// Adds what `name` is bound to, or if that is a module, the members that its signature shows.
fn gather(
    mut path: Vec<String>,
    name: &str,
    binding: &Binding,
    access: Access,
    found: &mut Vec<(Vec<String>, Access)>,
) {
    if path.len() > DEPTH
        || found.len() > NAMES
        || !matches!(access, Access::Variable(_) | Access::Member(..) | Access::Structure(_))
    {
        return;
    }
    path.push(name.into());
    let Some(module) = binding.module() else { return found.push((path, access)) };
    for binding in module.signature().iter().flat_map(|it| it.bindings()) {
        if let Some(member) = names::member(binding.key).filter(|it| it.kind != MemberKind::Class)
            && let Some(inner) = access.member(member)
        {
            gather(path.clone(), member.name, binding, inner, found);
        }
    }
}
