//! A method or an instance variable that replaces an inherited one, with no `!` to say so.

use hindsight_syntax::SyntaxKind;
use hindsight_syntax::text::insert;

use super::{Valid, numbered};
use crate::base::{Warning, limits};
use crate::diagnose::{Code, Draft, Fix};
use crate::hir::ExprId;
use crate::types::MemberName;

pub(super) fn find(valid: &Valid) -> Vec<Draft> {
    let overrides = valid.inference.facts.overrides.iter().take(limits::DIAGNOSTICS);
    overrides.filter_map(|&(value, name)| unmarked(valid, value, name)).collect()
}

fn unmarked(valid: &Valid, value: ExprId, name: MemberName) -> Option<Draft> {
    // The `!` is in the text alone.
    valid.depends_on_layout.set(true);
    let (warning, kind, noun, name) = match name {
        MemberName::Method(name) => {
            (Warning::MethodOverride, SyntaxKind::MethodMember, "method", name)
        }
        MemberName::Variable(name) => {
            (Warning::InstanceVariableOverride, SyntaxKind::ValMember, "instance variable", name)
        }
    };
    let member = (valid.tree)()
        .covering_element(valid.range(value))
        .ancestors()
        .find(|it| it.kind() == kind)?;
    let mut tokens = member.children_with_tokens().filter_map(|it| it.into_token());
    let keyword = tokens.next()?;
    if tokens.any(|it| it.text() == "!") {
        return None;
    }
    let range = member.children().find(|it| it.kind() == SyntaxKind::Name)?.text_range();
    let marked = format!("`{}!`", keyword.text());
    let message =
        format!("this replaces the inherited {noun} `{name}`; if that is meant, write {marked}");
    let fix = Fix::new(format!("Write {marked}"), [insert(keyword.text_range().end(), "!")]);
    Some(numbered(warning, Code::UnmarkedOverride, range, message, Some(fix)))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::warnings::tests::{builds, stops_and_is_mended};

    const PARENT: &str = "class parent = object val x = 1 method get = x end";

    #[test]
    fn a_method_or_a_variable() {
        stops_and_is_mended(
            &format!("{PARENT} class c = object inherit parent method«→!» get = 2 end"),
            7,
        );
        stops_and_is_mended(
            &format!("{PARENT} class c = object inherit parent val«→!» x = 2 end"),
            13,
        );
        let middle = "class middle (_ : int) = object inherit parent end";
        stops_and_is_mended(
            &format!("{PARENT} {middle} let o = object inherit middle 1 method«→!» get = 2 end"),
            7,
        );
    }

    #[test]
    fn not_one_that_is_virtual_or_hidden() {
        builds(
            "class virtual a = object val virtual x : int method virtual get : int end
            class b = object inherit a val x = 1 method get = x end",
        );
        builds(
            "class a : object end = object method private p = 1 end
            class b = object inherit a method p = 2 end",
        );
    }
}
