//! A call of a function whose name a nearer definition has taken.

use hindsight_syntax::text::insert;

use super::in_module::library_modules_with;
use crate::base::Namespace;
use crate::diagnose::causes::clues::is_bundled;
use crate::diagnose::causes::{Cause, Clues, LIKELY, Remedy};
use crate::hir::{Expr, ExprId, NameId, Role};
use crate::infer::Resolution;
use crate::types::{Binding, BindingKind, Key};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let trials = clues.trials;
    if clues.mismatches().next().is_none() {
        return;
    }
    for (expr, node) in
        trials.body.exprs.iter().filter(|(it, _)| trials.parents.role(*it) == Role::Callee)
    {
        let Expr::Variable(name) = *node else { continue };
        match trials.facts.resolutions.get(name.last).filter(|_| !name.is_qualified()) {
            Some(Resolution::Local(binder)) => found.extend(by_variable(clues, expr, *binder)),
            Some(Resolution::Item(binding)) => match by_item(clues, expr, binding) {
                None if binding.kind == BindingKind::Opened => {
                    found.extend(by_open(clues, name.last))
                }
                cause => found.extend(cause),
            },
            _ => {}
        }
    }
}

/// The variable is renamed, at every use but its calls.
fn by_variable(clues: &Clues, call: ExprId, binder: NameId) -> Option<Cause> {
    let trials = clues.trials;
    let name = trials.body[binder];
    let mut around = trials.parents.ancestors(call).filter_map(|it| trials.name_given_to(it));
    let hides = clues.find(Namespace::Value, name.as_str()).is_some_and(|it| is_function(&it))
        || around.any(|it| it != binder && trials.body[it] == name);
    if !hides || name.is_operator() {
        return None;
    }
    let is_function_type = |&it| trials.inference.table.to_type(it).as_arrow().is_some();
    let is_local_function = trials.facts.names.get(binder).is_some_and(is_function_type)
        && trials.body.exprs.iter().any(|(it, _)| trials.name_given_to(it) == Some(binder));
    let primed = format!("{name}'");
    if is_local_function || clues.tokens.iter().any(|it| it.text == primed) {
        return None;
    }
    let other_uses = trials.body.exprs.iter().filter_map(|(expr, node)| match node {
        Expr::Variable(used) if trials.parents.role(expr) != Role::Callee => {
            (trials.facts.resolutions.get(used.last)?.binder() == Some(binder)).then_some(used.last)
        }
        _ => None,
    });
    let edits = other_uses.chain([binder]).map(|it| insert(trials.map.range(it).end(), "'"));
    Some(
        Cause::new(trials.map.range(binder), format!("this variable hides the function `{name}`"))
            .label(trials.bare(call), "so this is the variable, and not the function")
            .fix(format!("Call the variable `{name}'`"), edits)
            .odds(LIKELY),
    )
}

/// `length "abc"` after `open List`.
fn by_open(clues: &Clues, name: NameId) -> Vec<Cause> {
    let (range, word) = (clues.trials.map.range(name), clues.trials.body[name].as_str());
    let cause = |module| {
        let message = format!("because of an `open`, this `{word}` is not `{module}.{word}`");
        let edit = insert(range.start(), format!("{module}."));
        Cause::new(range, message).fix(format!("Write `{module}.{word}`"), [edit]).guess()
    };
    let modules = library_modules_with(clues, Namespace::Value, word);
    modules.chain(["Stdlib"]).map(cause).collect()
}

fn by_item(clues: &Clues, call: ExprId, binding: &Binding) -> Option<Cause> {
    let (trials, (_, name)) = (clues.trials, binding.name()?);
    let range = trials.bare(call);
    let key = Key::Name(Namespace::Value, name);
    let hidden = trials
        .task
        .scope
        .search(key, &mut |it| it.origin != binding.origin)
        .filter(|it| is_function(it) && !name.is_operator())?;
    if is_bundled(&hidden) && !is_bundled(binding) {
        let message = format!("an earlier definition of `{name}` hides the one of the library");
        let fix = [insert(range.start(), "Stdlib.")];
        return Some(
            Cause::new(range, message)
                .fix(format!("Write `Stdlib.{name}`"), fix)
                .odds(LIKELY - 1.0),
        );
    }
    let whole = trials.bare(trials.parents.parent(call)?);
    ((binding.kind == BindingKind::Opened || is_bundled(binding))
        && hidden.kind == BindingKind::Declared
        && !is_bundled(&hidden))
    .then(|| {
        Cause::new(
            range,
            format!("an `open` has hidden your own `{name}`, so this is the module's"),
        )
        .remedy(Remedy::Fact(whole))
    })
}

fn is_function(binding: &Binding) -> bool {
    binding.value().is_some_and(|it| it.scheme.body.as_arrow().is_some())
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn by_a_variable_or_a_definition() {
        mends("let f n =\n  let max«→'» = 10 in\n  max n max«→'»", "hides the function `max`");
        mends("let max = 10\nlet f n = «→Stdlib.»max n 3", "hides the one of the library");
        explains(
            "let length s = String.length s\nopen List\nlet n = length \"a\"",
            "`open` has hidden",
        );
        mends("open List\nlet n = «→String.»length \"abc\"", "because of an `open`");
        mends("open List\nlet n = «→Stdlib.»compare 1 2", "is not `Stdlib.compare`");
    }
}
