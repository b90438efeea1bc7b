//! A call that lacks a label, has an argument too many, is cut short by a comma, or is given a function with
//! too few parameters.

use hindsight_syntax::TextRange;
use hindsight_syntax::text::{insert, replace};

use super::{Cause, Clues, LIKELY, Remedy};
use crate::base::limits;
use crate::diagnose::wording::count;
use crate::hir::{Expr, ExprId, NodeId, Pattern, PatternId, Role};
use crate::types::Type;

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    if clues.mismatches().next().is_none() {
        return;
    }
    let (trials, mut causes) = (clues.trials, Vec::new());
    for (id, expr) in trials.body.exprs.iter() {
        match expr {
            Expr::Apply { function, arguments } => {
                causes.extend(missing_labels(clues, *function, arguments));
                causes.extend(awaited_option(clues, id, *function));
                causes.extend(one_too_many(clues, id, *function, arguments));
                causes.extend(arguments.iter().filter_map(|&it| labelled_function(clues, it)));
            }
            Expr::Fun { parameters, .. } => causes.extend(ignored_parameter(clues, id, parameters)),
            Expr::Tuple(parts) => causes.extend(comma(clues, id, parts)),
            _ => {}
        }
    }
    found.extend(causes.into_iter().take(limits::JOINED_CAUSES));
}

/// Each label that the call does not give is tried on each argument that has none.
fn missing_labels(clues: &Clues, function: ExprId, arguments: &[ExprId]) -> Vec<Cause> {
    let (trials, mut causes) = (clues.trials, Vec::new());
    let label_of = |&it: &ExprId| match trials.body[it] {
        Expr::Labelled { label, .. } => Some(trials.body[label.name]),
        _ => None,
    };
    let given = Vec::from_iter(arguments.iter().filter_map(label_of));
    let Some(ty) = clues.trials.declared_type(function) else { return causes };
    let unlabelled = ty.parameters().count() - ty.labels().count();
    if arguments.len() - given.len() <= unlabelled {
        return causes;
    }
    for label in ty.labels().map(|it| it.name).filter(|it| !given.contains(it)) {
        for range in
            arguments.iter().filter(|it| label_of(it).is_none()).map(|&it| trials.outer(it))
        {
            let callee = clues.quote(trials.bare(function));
            let cause = Cause::new(
                range,
                format!("`{callee}` takes this argument with the label `~{label}`"),
            );
            let edit = insert(range.start(), format!("~{label}:"));
            causes.push(cause.fix(format!("Add `~{label}:`"), [edit]).odds(LIKELY + 1.0).guess());
        }
    }
    causes
}

/// A function whose parameters all have labels stays a function of its optional ones.
fn awaited_option(clues: &Clues, call: ExprId, function: ExprId) -> Option<Cause> {
    let (trials, range) = (clues.trials, clues.trials.bare(call));
    trials.declared_type(function).filter(|it| it.parameters().count() == it.labels().count())?;
    let label = trials.type_of(call).label().filter(|it| it.is_optional)?;
    let message = format!(
        "this call still waits for `{label}`, since no argument without a label comes after it\ngive the function a last parameter `()`, and write that in each call"
    );
    let proof = Remedy::Proof(vec![insert(range.end(), format!(" {label}:None"))]);
    Some(Cause::new(range, message).remedy(proof).guess())
}

/// `List.map double l`, where `double` takes `~amount`.
fn labelled_function(clues: &Clues, argument: ExprId) -> Option<Cause> {
    let label = clues.trials.declared_type(argument)?.label().filter(|it| !it.is_optional)?.name;
    let (range, name) = (clues.trials.bare(argument), clues.text(clues.trials.bare(argument)));
    let message = format!(
        "`{}` takes `~{label}`, but a function with no label is needed here",
        clues.quote(range)
    );
    let edit = replace(range, format!("(fun {label} -> {name} ~{label})"));
    Some(Cause::new(range, message).fix("Wrap it in a `fun`", [edit]).guess())
}

/// `Map.fold (fun value total -> …)`, which is given the key too. A `_` is tried in each place.
fn ignored_parameter(clues: &Clues, function: ExprId, parameters: &[PatternId]) -> Vec<Cause> {
    let trials = clues.trials;
    let Role::Argument { function: callee, index } = trials.parents.role(function) else {
        return Vec::new();
    };
    let wanted = trials.declared_type(callee).filter(|it| it.labels().next().is_none());
    let given =
        wanted.and_then(|it| it.parameters().nth(index)).map_or(0, |it| it.parameters().count());
    // `fun (a, b) -> …` more likely has its parameters in a tuple by mistake.
    let has_tuple = parameters.iter().any(|&it| matches!(trials.body[it], Pattern::Tuple(_)));
    if given != parameters.len() + 1 || has_tuple {
        return Vec::new();
    }
    let ranges = Vec::from_iter(parameters.iter().map(|&it| trials.map.patterns[it].outer));
    let Some(all) = ranges.iter().copied().reduce(TextRange::cover) else { return Vec::new() };
    let (callee, own) = (clues.quote(trials.bare(callee)), count(parameters.len(), "parameter"));
    let cause = Cause::new(
        all,
        format!("`{callee}` gives this function {given} arguments, but it has {own}"),
    );
    let before = ranges
        .iter()
        .map(|&it| (format!("before `{}`", clues.quote(it)), insert(it.start(), "_ ")));
    let places = before.chain([("at the end".into(), insert(all.end(), " _"))]);
    places
        .map(|(place, edit)| {
            cause.clone().fix(format!("Add `_` {place}"), [edit]).odds(LIKELY - 1.0).guess()
        })
        .collect()
}

/// A function whose result has any type takes any number of arguments, so OCaml blames one of the others.
fn one_too_many(
    clues: &Clues,
    call: ExprId,
    function: ExprId,
    arguments: &[ExprId],
) -> Option<Cause> {
    let trials = clues.trials;
    let is_constant = |it: &ExprId| matches!(trials.body[*it], Expr::Literal(_));
    let is_to_be_called = |argument: &ExprId| {
        let mut here = clues.mismatches().filter(|it| {
            trials
                .parents
                .enclosing_expr(it.reason.node)
                .is_some_and(|it| trials.parents.ancestors(it).any(|it| it == call))
        });
        is_constant(argument) && here.next().is_some()
    };
    let ty = clues.trials.declared_type(function)?;
    let arity = ty.parameters().count();
    let result = ty.result();
    let returned =
        ty.parameters().position(|it| it == result && matches!(it, Type::Variable(..)))?;
    let extra = *arguments.get(arity).filter(|_| is_to_be_called(&arguments[returned]))?;
    let callee = clues.quote(trials.bare(function));
    let message = format!(
        "`{callee}` takes {}, but it is given {}",
        count(arity, "argument"),
        arguments.len()
    );
    Some(Cause::new(trials.outer(extra), message).about(trials.bare(call)))
}

/// `f a, b`, where the comma makes a pair of `f a` and `b`.
fn comma(clues: &Clues, tuple: ExprId, parts: &[ExprId]) -> Option<Cause> {
    let trials = clues.trials;
    let &[call, last] = parts else { return None };
    let is_bare =
        trials.bare(tuple) == trials.outer(tuple) && trials.bare(call) == trials.outer(call);
    let is_involved = clues.mismatches().any(|it| {
        it.reason.node == NodeId::Expr(tuple) || it.sources.contains(&Some(NodeId::Expr(tuple)))
    });
    let is_an_element = trials.parents.role(tuple) == Role::Element;
    if !is_bare
        || !is_involved
        || is_an_element
        || !matches!(trials.body[call], Expr::Apply { .. })
        || !trials.is_atom(last)
    {
        return None;
    }
    let gap = TextRange::new(trials.outer(call).end(), trials.outer(last).start());
    let edits = trials.reseparating(&[trials.outer(call), trials.outer(last)], ",", "");
    let message = "a comma makes a tuple; the arguments of a call are separated by spaces";
    Some(
        Cause::new(edits.first().map_or(gap, |it| it.range), message)
            .fix("Remove the comma", edits)
            .guess(),
    )
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn labels() {
        mends("let n = Option.value (Some 1) «→~default:»0 + 1", "with the label `~default`");
        mends(
            "let pad ?(by = \" \") n = by ^ string_of_int n\nlet s = pad «→~by:»\"x\" 1",
            "`~by`",
        );
        mends(
            "let double ~n = n * 2\nlet l = List.map «double→(fun n -> double ~n)» [1]",
            "a function with no label",
        );
    }

    #[test]
    fn an_optional_argument_that_is_never_left_out() {
        explains("let up ?(by = 1) ~n = n + by\nlet m = up ~n:1 + 1", "still waits for `?by`");
    }

    #[test]
    fn a_function_with_a_parameter_too_few() {
        mends(
            "module M = Map.Make (String)\nlet sum m = M.fold (fun «→_ »n total -> n + total) m 0",
            "gives this function 3",
        );
    }

    #[test]
    fn an_argument_too_many() {
        explains("let same x = x\nlet n = same 1 2", "takes 1 argument, but it is given 2");
    }

    #[test]
    fn a_comma_between_arguments() {
        mends(
            "let rec rev l acc = match l with [] -> acc | h :: t -> rev t«,→» (h :: acc)",
            "a comma",
        );
    }
}
