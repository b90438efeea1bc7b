//! A name that is spelt like one in scope, or that stands where only one variable could.

use hindsight_syntax::text::replace;

use crate::base::{Name, Namespace, Order};
use crate::diagnose::causes::clues::{Unbound, is_bundled};
use crate::diagnose::causes::syntax::KEYWORDS;
use crate::diagnose::causes::{CERTAIN, Cause, Clues, LIKELY, PLAUSIBLE, POSSIBLE};
use crate::hir::{ExprId, NameId, NodeId, Role};
use crate::infer::{ProblemKind, Resolution};
use crate::types::{Type, may_unify};

/// The names that are tried in one place.
const MAX_NAMES: usize = 8;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let trials = clues.trials;
    // A name that is defined further down is spelt as it was meant.
    for unbound in clues.unbound.iter().filter(|it| !clues.is_defined_later(it)) {
        let mut names = spelt_alike(clues, unbound);
        for (fitting, log_odds) in variables_that_fit(clues, unbound) {
            match names.iter_mut().find(|it| it.0 == fitting) {
                Some((_, by_letters)) => {
                    *by_letters = by_letters.max(log_odds) + log_odds.clamp(0.5, 1.5)
                }
                None => names.push((fitting, log_odds)),
            }
        }
        names.order_by(|a, b| b.1.total_cmp(&a.1).then(a.0.as_str().cmp(b.0.as_str())));
        let written = clues.quote(unbound.ranges[0]);
        for (meant, log_odds) in names.into_iter().take(MAX_NAMES) {
            let message = format!("`{written}` is not defined here; did you mean `{meant}`?");
            let edits = unbound.ranges.iter().map(|&it| replace(it, meant.as_str()));
            found.push(
                Cause::new(unbound.ranges[0], message)
                    .fix(format!("Write `{meant}`"), edits)
                    .odds(log_odds),
            );
        }
    }
    for problem in trials.inference.problems.iter().filter(|_| clues.error.is_none()) {
        let (ProblemKind::FieldNotInRecord(record), NodeId::Name(name)) =
            (&problem.kind, problem.node)
        else {
            continue;
        };
        let (range, written) = (trials.map.range(name), trials.body[name]);
        for field in record.declaration().fields() {
            let Some(log_odds) = likeness(written.as_str(), field.name.as_str()) else { continue };
            let message =
                format!("this record has no field `{written}`; did you mean `{}`?", field.name);
            let fix = [replace(range, field.name.as_str())];
            found.push(
                Cause::new(range, message)
                    .fix(format!("Write `{}`", field.name), fix)
                    .odds(log_odds),
            );
        }
    }
}

fn spelt_alike(
    clues: &Clues,
    Unbound { namespace, name, first, first_use, .. }: &Unbound,
) -> Vec<(Name, f32)> {
    let trials = clues.trials;
    let container =
        first.qualifiers().last().and_then(|last| match trials.facts.resolutions.get(last)? {
            Resolution::Item(binding) => binding.module()?.signature(),
            _ => None,
        });
    let locals: Vec<Name> = match first_use {
        Some((_, probe)) => probe.locals.iter().map(|(it, _)| trials.body[*it]).collect(),
        None => trials
            .inference
            .exports
            .iter()
            .filter_map(|it| it.name())
            .filter(|it| it.0 == *namespace)
            .map(|it| it.1)
            .collect(),
    };
    let mut known: Vec<Name> = match container {
        Some(signature) => signature
            .bindings()
            .iter()
            .filter_map(|it| it.name())
            .filter(|it| it.0 == *namespace)
            .map(|it| it.1)
            .collect(),
        None => [trials.task.scope.names(*namespace), locals.clone()].concat(),
    };
    known.extend(KEYWORDS.map(Name::new).into_iter().filter(|it| {
        container.is_none()
            && !it.as_str().eq_ignore_ascii_case(name.as_str())
            && strsim::osa_distance(it.as_str(), name.as_str()) == 1
    }));
    known.retain(|it| it != name && may_be_alike(name.as_str(), it.as_str()));
    known.order_by_key(|it| it.as_str());
    known.dedup();
    let weigh = |meant: Name| {
        let log_odds = likeness(name.as_str(), meant.as_str())?;
        // The library has so many names that a loose likeness to one of them means little.
        let is_library = container.is_none()
            && *namespace == Namespace::Value
            && !locals.contains(&meant)
            && clues.find(*namespace, meant.as_str()).is_some_and(|it| is_bundled(&it));
        match (is_library, locals.contains(&meant)) {
            (true, _) => (log_odds >= LIKELY).then_some((meant, log_odds - 2.0)),
            (false, is_local) => (is_local || log_odds >= PLAUSIBLE).then_some((meant, log_odds)),
        }
    };
    known.into_iter().filter_map(weigh).collect()
}

/// A quick test that rules out most of the names in scope.
fn may_be_alike(a: &str, b: &str) -> bool {
    let ends = |name: &str| {
        [name.bytes().next(), name.bytes().last()].map(|it| it.map(|it| it.to_ascii_lowercase()))
    };
    let ([first, last], [other_first, other_last]) = (ends(a), ends(b));
    let letters = |name: &str| name.bytes().filter(|&it| it != b'_').count();
    a.len().max(b.len()) < 100
        && b.starts_with(char::is_alphabetic)
        && (first == other_first || last == other_last || letters(a) == letters(b))
}

/// The logarithm of the odds that `written` is a slip for `meant`, going by their letters alone.
pub(crate) fn likeness(written: &str, meant: &str) -> Option<f32> {
    let plain = |name: &str| name.to_ascii_lowercase().replace('_', "");
    let (a, b) = (plain(written), plain(meant));
    let shorter = a.len().min(b.len());
    let sorted = |name: &str| {
        let mut letters = name.as_bytes().to_vec();
        letters.order_by(Ord::cmp);
        letters
    };
    let is_near = a.len().abs_diff(b.len()) <= 3;
    let distance = if is_near { strsim::osa_distance(&a, &b) } else { usize::MAX };
    let is_part = a.starts_with(&b)
        || b.starts_with(&a)
        || shorter > 3 && a.ends_with(&b)
        || shorter > 1 && b.ends_with(&a);
    Some(match (distance, shorter) {
        (0, _) => CERTAIN,
        (1, 4..) => LIKELY + 1.5,
        (1, 3) => LIKELY,
        (2, 6..) => LIKELY,
        (_, 6..) if sorted(&a) == sorted(&b) => LIKELY,
        (3, 10..) | (1, 2) => LIKELY - 1.0,
        (_, 5..) if is_part => LIKELY,
        (_, 3..) if is_part => PLAUSIBLE + 0.5,
        (2, 4..) => PLAUSIBLE - 0.5,
        _ if is_part && shorter > 0 => PLAUSIBLE - 0.5,
        _ => return None,
    })
}

/// The variables in scope that have the type that is wanted, by how much else speaks for them.
fn variables_that_fit(clues: &Clues, unbound: &Unbound) -> Vec<(Name, f32)> {
    let trials = clues.trials;
    let Some((expr, probe)) = unbound.first_use.as_ref().filter(|_| !unbound.first.is_qualified())
    else {
        return Vec::new();
    };
    let is_called = trials.parents.role(*expr) == Role::Callee;
    let fits = |(name, ty): &&(NameId, Type)| {
        may_unify(ty, &probe.wanted)
            && trials.uses.expects_use(*name)
            && !trials.body[*name].is_operator()
            && is_called == ty.as_arrow().is_some()
    };
    let fitting: Vec<_> = probe.locals.iter().filter(fits).collect();
    // A name that is bound elsewhere in the definition was meant as that variable.
    let mut binders = trials.body.patterns.values().filter_map(|it| it.bound_name());
    let is_bound_elsewhere = binders.any(|it| trials.body[it] == unbound.name);
    let is_only_one =
        fitting.len() == 1 && !is_bound_elsewhere && matches!(probe.wanted, Type::Apply(..));
    let weigh = |&(name, ref ty): &(NameId, Type)| {
        let log_odds = match lacks_recursive_call(clues, *expr, name) {
            Some(true) => LIKELY,
            None if trials.uses.is_unused(name) && !is_bound_elsewhere => PLAUSIBLE,
            None if is_only_one
                && !is_called
                && matches!(ty, Type::Apply(..))
                && unbound.name.as_str().len() <= 3 =>
            {
                PLAUSIBLE
            }
            _ => POSSIBLE - 1.0,
        };
        (trials.body[name], log_odds)
    };
    fitting.into_iter().map(weigh).collect()
}

/// If `expr` is inside the `let rec` that defines `function`, whether that never calls itself.
pub(super) fn lacks_recursive_call(clues: &Clues, expr: ExprId, function: NameId) -> Option<bool> {
    let (trials, parents) = (clues.trials, clues.trials.parents);
    let defines = |&it: &ExprId| trials.name_given_to(it) == Some(function);
    let value = trials.bare(parents.ancestors(expr).find(defines)?);
    let mut uses = trials
        .facts
        .resolutions
        .iter()
        .filter(|(name, it)| *name != function && it.binder() == Some(function));
    Some(!uses.any(|(name, _)| value.contains_range(trials.map.range(name))))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn by_letters() {
        mends("let n = List.«lenght→length» [1]", "did you mean `length`");
        mends("let f total = «totl→total» + «totl→total»", "did you mean `total`");
        mends(
            "let list_reverse l = List.rev l\nlet l = «reverseList→list_reverse» [1]",
            "`list_reverse`",
        );
        mends("type t = { width : int }\nlet f (r : t) = r.«widht→width»", "`width`");
    }

    #[test]
    fn by_the_variable_that_is_left_over() {
        mends("let size word = String.length «s→word»", "did you mean `word`");
    }

    #[test]
    fn a_mere_guess_is_not_offered() {
        explains("let f a b = a + b + total", "not defined");
    }
}
