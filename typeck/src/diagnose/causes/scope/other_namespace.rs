//! A name that exists, but as another kind of thing: a type, a field, a label, a module type.

use hindsight_syntax::SyntaxKind::{Colon, Label, LetKw, LowerName};
use hindsight_syntax::text::{insert, replace};

use crate::base::Namespace;
use crate::diagnose::causes::clues::Unbound;
use crate::diagnose::causes::{CERTAIN, Cause, Clues, LIKELY};
use crate::hir::{Expr, Role};

const NAMESPACES: [Namespace; 6] = {
    use Namespace::*;
    [Value, Field, Type, Constructor, Module, ModuleType]
};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    for unbound in clues.unbound.iter().filter(|it| !it.first.is_qualified()) {
        found.extend(label(clues, unbound));
        found.extend(binding_operator(clues, unbound));
        if clues.is_defined_later(unbound) {
            continue;
        }
        let mut others = NAMESPACES.into_iter().filter(|&it| it != unbound.namespace);
        let Some(other) = others.find(|&it| clues.find(it, unbound.name.as_str()).is_some()) else {
            continue;
        };
        let message =
            format!("`{}` is a {other}, but a {} is needed here", unbound.name, unbound.namespace);
        let fact = Cause::new(unbound.ranges[0], message);
        found.extend(match (unbound.namespace, other) {
            (Namespace::Value, Namespace::Type) => type_definition(clues),
            (Namespace::Value, Namespace::Field) => field_as_function(clues, unbound),
            _ => None,
        });
        found.push(fact);
    }
}

/// `let word = char list`
fn type_definition(clues: &Clues) -> Option<Cause> {
    let keyword = clues.tokens.get(clues.own.start).filter(|it| it.kind == LetKw)?.range;
    let cause = Cause::new(keyword, "a type is defined with `type`, not `let`");
    Some(cause.fix("Write `type`", [replace(keyword, "type")]).odds(LIKELY + 2.0).guess())
}

/// `name p` for `p.name`.
fn field_as_function(clues: &Clues, unbound: &Unbound) -> Option<Cause> {
    let (trials, (field, _)) = (clues.trials, unbound.first_use.as_ref()?);
    let call =
        trials.parents.parent(*field).filter(|_| trials.parents.role(*field) == Role::Callee)?;
    let Expr::Apply { arguments, .. } = &trials.body[call] else { return None };
    let (name, record) = (unbound.name, trials.outer(*arguments.first()?));
    let (range, written) =
        (unbound.ranges[0].cover(record), format!("{}.{name}", clues.text(record)));
    let cause =
        Cause::new(unbound.ranges[0], format!("`{name}` is a field, so it is read with a dot"));
    Some(
        cause
            .fix(format!("Write `{}.{name}`", clues.quote(record)), [replace(range, written)])
            .guess(),
    )
}

/// `f name:value` lacks its `~`, and the parameter `~name:int` calls its value `int`.
fn label(clues: &Clues, unbound: &Unbound) -> Option<Cause> {
    let (tokens, name) = (&clues.tokens, unbound.name);
    let is_label = |&it: &usize| tokens[it].text == name.as_str() && tokens.kind(it + 1) == Colon;
    let index = clues.each(LowerName).find(is_label)?;
    let range = tokens[index].range;
    if tokens.kind_before(index) != Label {
        let cause = Cause::new(range, "the label of an argument starts with `~`");
        return Some(
            cause
                .fix(format!("Write `~{name}`"), [insert(range.start(), "~")])
                .odds(CERTAIN)
                .guess(),
        );
    }
    let ty = tokens.get(index + 2).filter(|it| clues.find(Namespace::Type, it.text).is_some())?;
    let (whole, written) = (range.cover(ty.range), format!("({name} : {})", ty.text));
    let message =
        format!("`~{name}:{0}` calls the parameter `{0}`, and does not give its type", ty.text);
    Some(
        Cause::new(whole, message)
            .fix(format!("Write `~{written}`"), [replace(whole, written)])
            .odds(CERTAIN),
    )
}

/// `let*` is not built in.
fn binding_operator(clues: &Clues, unbound: &Unbound) -> Vec<Cause> {
    if unbound.name.as_str() != "let*" {
        return Vec::new();
    }
    let message = "`let*` has no meaning until it is defined, as in `let ( let* ) = Option.bind`";
    let fact = Cause::new(unbound.ranges[0], message);
    let indentation = " ".repeat(clues.margin(clues.own.start));
    let defining = |module: &str| {
        let edit = insert(
            clues.trials.range().start(),
            format!("let ( let* ) = {module}.bind\n\n{indentation}"),
        );
        fact.clone().fix(format!("Define it as `{module}.bind`"), [edit]).odds(CERTAIN).guess()
    };
    vec![defining("Option"), defining("Result"), fact]
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn a_type_a_field_or_a_module_type() {
        mends("«let→type» word = char list", "with `type`");
        mends("type p = { age : int }\nlet f (p : p) = «age p→p.age» + 1", "is a field");
        explains(
            "module type S = sig val n : int end\nlet n = S.n",
            "`S` is a module type, but a module",
        );
    }

    #[test]
    fn a_label() {
        mends(
            "let greet ~name = name ^ \"!\"\nlet f who = (greet «→~»name:who)",
            "starts with `~`",
        );
        mends("let scale ~«factor:int→(factor : int)» n = factor * n", "does not give its type");
    }

    #[test]
    fn a_binding_operator() {
        mends(
            "«→let ( let* ) = Option.bind\n\n»let f l = let* n = List.nth_opt l 1 in Some n",
            "until it is defined",
        );
    }
}
