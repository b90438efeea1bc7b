//! An optional parameter with no default, which is an option inside its function.

use hindsight_syntax::TextRange;
use hindsight_syntax::text::replace;

use super::{CERTAIN, Cause, Clues, Remedy};
use crate::base::limits;
use crate::hir::{Expr, ExprId, NameId, Role};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let (trials, body) = (clues.trials, clues.trials.body);
    if clues.mismatches().next().is_none() {
        return;
    }
    let parameters = body.exprs.values().filter_map(|it| match *it {
        Expr::LabelledFun { label, pattern, default: None, .. } if label.is_optional => {
            body.simple_name(pattern)
        }
        _ => None,
    });
    for parameter in parameters.take(limits::SUSPECTS) {
        let uses = body
            .exprs
            .iter()
            .map(|it| it.0)
            .filter(|&it| trials.facts.binder_of(body, it) == Some(parameter));
        found.extend(uses.take(limits::SUSPECTS).filter_map(|it| passed_on(clues, it)));
        found.extend(with_default(clues, parameter));
    }
}

/// `f ~sep`, where both functions have `?sep`.
fn passed_on(clues: &Clues, variable: ExprId) -> Option<Cause> {
    let trials = clues.trials;
    let Role::LabelledValue { label, .. } = trials.parents.role(variable) else { return None };
    let tilde = TextRange::at(trials.bare(trials.parents.parent(variable)?).start(), 1.into());
    let message = "this is an option already, and `?` passes that on as it is";
    let cause = Cause::new(trials.bare(variable), message);
    let title = format!("Write `?{}`", trials.body[label.name]);
    (!label.is_optional).then(|| cause.fix(title, [replace(tilde, "?")]).odds(CERTAIN).guess())
}

fn with_default(clues: &Clues, parameter: NameId) -> Option<Cause> {
    let (range, name) = (clues.trials.map.range(parameter), clues.trials.body[parameter]);
    clues.text(TextRange::up_to(range.start())).ends_with('?').then_some(())?;
    let message = format!(
        "`?{name}` has no default, so `{name}` is an option\ngive it one, as in `?({name} = …)`, or match on it"
    );
    let proof = Remedy::Proof(vec![replace(range, format!("({name} = raise Exit)"))]);
    Some(Cause::new(range, message).remedy(proof).guess())
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn used_as_its_value() {
        explains("let pad ?width s = String.make width ' ' ^ s", "has no default");
    }

    #[test]
    fn passed_on() {
        let join = "let join ?(sep = \" \") l = String.concat sep l\n";
        mends(&format!("{join}let line ?sep l = join «~→?»sep l"), "an option already");
    }
}
