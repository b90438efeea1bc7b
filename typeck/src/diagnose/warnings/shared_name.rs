//! Two types of one `type … and …` that have a constructor or a field of the same name.

use rustc_hash::FxHashMap;

use super::{Valid, numbered};
use crate::base::Warning;
use crate::diagnose::{Code, Draft};
use crate::hir::Item;

pub(super) fn find(valid: &Valid) -> Vec<Draft> {
    let (body, mut found) = (valid.body, Vec::new());
    for item in body.all_items() {
        let Item::Types { declarations, .. } = item else { continue };
        let mut owners = FxHashMap::default();
        for declaration in declarations {
            for member in declaration.members() {
                let Some(first) = owners.insert(body[member], declaration.name) else { continue };
                let message = format!(
                    "both `{}` and `{}` have `{}`, so the name alone does not say which is meant",
                    body[first], body[declaration.name], body[member]
                );
                let (warning, range) = (Warning::DuplicateDefinitions, valid.range(member));
                found.push(numbered(warning, Code::SharedName, range, message, None));
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use crate::diagnose::warnings::tests::{builds, stops};

    #[test]
    fn only_within_one_definition() {
        stops("type a = A | B and b = B and c = { x : int } and d = { x : int }", &[30, 30]);
        builds("type a = A type b = A");
    }
}
