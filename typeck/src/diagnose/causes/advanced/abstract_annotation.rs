//! A function over a GADT whose type does not start with `type a.`, so that its first case decides
//! what all the others must match.

use hindsight_syntax::SyntaxKind::{Equals, TypeVariable};
use hindsight_syntax::text::replace;
use hindsight_syntax::{TextEdit, TextRange};
use itertools::Itertools;

use crate::base::{Name, limits};
use crate::diagnose::causes::{CERTAIN, Cause, Clues};
use crate::hir::{Clause, Expr, Item, NodeId, Pattern, PatternId, TypeExpr, TypeExprId};
use crate::infer::{Mismatch, MismatchKind};
use crate::types::{Constructor, Head, Printer, Type, TypeCon};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let (trials, body) = (clues.trials, clues.trials.body);
    let unrefined = clues.mismatches().find_map(|it| unrefined(clues, it));
    let on_pattern = unrefined.and_then(|(pattern, owner)| {
        let message = format!(
            "a function that matches on every kind of `{0}` needs `type a.` in its annotation\nwrite its whole type, as in `let f : type a. a {0} -> … = function …`",
            owner.path().name()?
        );
        Some(Cause::new(trials.map.range(pattern), message))
    });
    found.extend(on_pattern.clone());

    let Some(failed) = clues.mismatches().next().map(|it| trials.map.range(it.reason.node)) else {
        return;
    };
    let local = body
        .exprs
        .values()
        .filter_map(|it| if let Expr::Let { bindings, .. } = it { Some(bindings) } else { None });
    for bindings in local.chain(if let Item::Let(it) = &body.item { Some(it) } else { None }) {
        for clause in
            bindings.clauses.iter().filter(|it| trials.bare(it.value).contains_range(failed))
        {
            let Some(name) = body.simple_name(clause.pattern) else { continue };
            let has_type_parameter = matches!(
                (&body[clause.pattern], &body[clause.value]),
                (Pattern::Variable(_), Expr::Abstract { .. })
            );
            let on_name = (bindings.is_recursive && has_type_parameter).then(|| {
                let message = format!(
                    "`{}` calls itself at other types, so it needs `type a.` and not `(type a)`",
                    body[name]
                );
                Cause::new(trials.map.range(name), message)
            });
            let Some(cause) = on_pattern.clone().or(on_name) else { continue };
            // The earliest says most, so it is preferred, though by less than an error that it leaves costs.
            let fixes = annotations(clues, *clause, unrefined.map(|it| it.1)).unwrap_or_default();
            for ((ty, edit), rank) in fixes.into_iter().zip(1u8..) {
                let odds = CERTAIN + 2.0 / f32::from(rank);
                found
                    .push(cause.clone().fix(format!("Give it the type `{ty}`"), [edit]).odds(odds));
            }
        }
    }
}

/// The pattern of a GADT that fails only because another such pattern, or a `'a.`, has fixed the
/// matched type. With it comes that GADT.
fn unrefined<'a>(clues: &Clues, mismatch: &'a Mismatch) -> Option<(PatternId, &'a TypeCon)> {
    let trials = clues.trials;
    let is_gadt = |node| matches!(node, NodeId::Pattern(it) if trials.facts.has_constructor(trials.body, it, &Constructor::is_gadt));
    let (NodeId::Pattern(pattern), MismatchKind::Clash(part, _)) =
        (mismatch.reason.node, &mismatch.cause)
    else {
        return None;
    };
    let owner =
        mismatch.expected.constructor().filter(|&it| mismatch.actual.constructor() == Some(it))?;
    let is_fixed = matches!(part, Type::Variable(..)) || mismatch.sources[0].is_some_and(is_gadt);
    (is_fixed && is_gadt(pattern.into())).then_some((pattern, owner))
}

/// The types that a function over `gadt` may be meant to have, each with the edit that gives it that type.
fn annotations(
    clues: &Clues,
    Clause { pattern, value }: Clause,
    gadt: Option<&TypeCon>,
) -> Option<Vec<(String, TextEdit)>> {
    let (trials, body, mut names) = (clues.trials, clues.trials.body, Vec::new());
    if let Pattern::Annotated { ty, .. } = body[pattern] {
        let inner = if let TypeExpr::Forall { body, .. } = body[ty] { body } else { ty };
        let text = without_quotes(clues, inner, &mut names);
        let text = (!names.is_empty()).then(|| format!("type {}. {text}", names.join(" ")))?;
        return Some(vec![(text.clone(), replace(trials.map.range(ty), text))]);
    }

    // The parameters move from before the `=` to a `fun` after it, and their annotations go.
    let (tokens, name) = (&clues.tokens, trials.map.range(pattern));
    let mut outermost = std::iter::successors(Some(tokens.index_at(name.end())), |&it| {
        (it < tokens.len()).then(|| tokens.next_outside_brackets(it))
    });
    let equals = tokens[outermost.find(|&it| tokens.kind(it) == Equals)?].range;
    let (mut rest, mut parameters, mut written, mut result) =
        (value, String::new(), Vec::new(), None);
    loop {
        rest = match &body[rest] {
            &Expr::Annotated { inner, ty } if trials.map.range(ty).end() <= equals.start() => {
                result = Some(without_quotes(clues, ty, &mut names));
                inner
            }
            _ if trials.bare(rest).start() > equals.start() => break,
            Expr::Abstract { names: own, body: inner } => {
                names.extend(own.iter().map(|&it| body[it].to_string()));
                *inner
            }
            Expr::Fun { parameters: own, body: inner } => {
                for &parameter in own {
                    let (plain, ty) = match body[parameter] {
                        Pattern::Annotated { inner, ty } if body.simple_name(inner).is_some() => {
                            (inner, Some(ty))
                        }
                        _ => (parameter, None),
                    };
                    parameters += &format!(" {}", clues.text(trials.map.patterns[plain].outer));
                    written.push(ty.map(|it| {
                        as_parameter(
                            without_quotes(clues, it, &mut names),
                            matches!(body[it], TypeExpr::Arrow(..)),
                        )
                    }));
                }
                *inner
            }
            _ => return None,
        };
    }

    let mut choices = guesses(clues, &trials.type_of(value), gadt, &mut names)?;
    if let Some(result) = result {
        choices.splice(written.len().min(choices.len()).., [vec![result]]);
    }
    for (choice, text) in choices.iter_mut().zip(written) {
        text.into_iter().for_each(|it| *choice = vec![it]);
    }
    let start = if parameters.is_empty() { String::new() } else { format!(" fun{parameters} ->") };
    let types = choices.into_iter().multi_cartesian_product().take(limits::TRIED_SIGNATURES);
    let types = types.map(|it| format!("type {}. {}", names.join(" "), it.join(" -> ")));
    Some(
        types
            .map(|ty| {
                (
                    ty.clone(),
                    replace(TextRange::new(name.end(), equals.end()), format!(" : {ty} ={start}")),
                )
            })
            .collect(),
    )
}

/// What each parameter of a `function`, and then its result, may be meant to be. Its first case has made
/// the `gadt` an `int t`, say, so each other `int` may be meant to be the `a` of `a t`.
fn guesses(
    clues: &Clues,
    function: &Type,
    gadt: Option<&TypeCon>,
    names: &mut Vec<String>,
) -> Option<Vec<Vec<String>>> {
    let mut parts = vec![function.clone()];
    while let Some(Type::Apply(Head::Arrow, sides)) = parts.last().cloned() {
        parts.splice(parts.len() - 1.., sides.iter().cloned());
    }
    let is_matched = |ty: &Type| gadt.is_some() && ty.constructor() == gadt;
    let indexes = parts.iter().find(|it| is_matched(it)).map_or(&[][..], Type::arguments);
    let unused = Vec::from_iter(('a'..='z').map(String::from).filter(|it| !names.contains(it)));
    names.extend(unused.into_iter().take(indexes.len().saturating_sub(names.len())));
    if names.is_empty() {
        return None;
    }

    let show = |at: usize, replaced: &[Type]| {
        let ty = parts[at].map(&mut |part| match replaced
            .iter()
            .zip(&*names)
            .zip(0..)
            .find(|it| it.0.0 == part)
        {
            Some(((_, name), index)) => {
                Some(Type::Variable(index, Some(Name::new(&format!("'{name}")))))
            }
            None => matches!(part, Type::Variable(..) | Type::Weak(_)).then_some(Type::Error),
        });
        let text = Printer::in_scope(clues.trials.task.scope, &[])
            .show(&ty)
            .replace(" '", " ")
            .replace("('", "(");
        as_parameter(
            text.trim_start_matches('\'').into(),
            matches!(&ty, Type::Apply(head, _) if head.is_arrow()),
        )
    };
    let choices = |(at, part): (usize, &Type)| match part {
        _ if is_matched(part) => vec![show(at, indexes)],
        Type::Variable(..) => {
            Vec::from_iter([show(at, indexes), names[0].clone(), "_".into()].into_iter().unique())
        }
        // A recursive call may have given the result the type of another case.
        _ if at + 1 == parts.len() => Vec::from_iter(
            [show(at, &[]), show(at, indexes), names[0].clone()].into_iter().unique(),
        ),
        _ => Vec::from_iter([show(at, &[]), show(at, indexes)].into_iter().unique()),
    };
    Some(parts.iter().enumerate().map(choices).collect())
}

fn as_parameter(ty: String, is_function: bool) -> String {
    if is_function { format!("({ty})") } else { ty }
}

/// The text of `'a t -> 'a` as `a t -> a`. Its variables are added to `names`.
fn without_quotes(clues: &Clues, ty: TypeExprId, names: &mut Vec<String>) -> String {
    let whole = clues.trials.map.range(ty);
    let (mut text, mut done) = (String::new(), whole.start());
    for token in
        clues.tokens[clues.tokens.within(whole)].iter().filter(|it| it.kind == TypeVariable)
    {
        let name = token.text.trim_start_matches('\'').to_owned();
        text += clues.text(TextRange::new(done, token.range.start()));
        text += &name;
        done = token.range.end();
        if !names.contains(&name) {
            names.push(name);
        }
    }
    text + clues.text(TextRange::new(done, whole.end()))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    const TERM: &str =
        "type _ t = I : int -> int t | B : bool -> bool t | If : bool t * 'a t * 'a t -> 'a t\n";
    const CASES: &str = "I n -> n | B b -> b | If (c, x, y) -> if f c then f x else f y";

    #[test]
    fn with_type_variables() {
        for annotation in ["'a t -> 'a", "'a. 'a t -> 'a"] {
            mends(
                &format!("{TERM}let rec f : «{annotation}→type a. a t -> a» = function {CASES}"),
                "needs `type a.`",
            );
        }
    }

    #[test]
    fn with_parameters() {
        for parameters in ["e", "(e : 'a t) : 'a", "(e : 'a t)", "(type a) (e : a t) : a"] {
            mends(
                &format!(
                    "{TERM}let rec f «{parameters} =→: type a. a t -> a = fun e ->» match e with {CASES}"
                ),
                "needs `type a.`",
            );
        }
    }

    #[test]
    fn with_no_annotation() {
        mends(
            &format!("{TERM}let rec f «→: type a. a t -> a »= function {CASES}"),
            "needs `type a.`",
        );
        mends(
            &format!("{TERM}let f «→: type a. a t -> int »= function I n -> n | B _ | If _ -> 0"),
            "needs `type a.`",
        );
        mends(
            &format!(
                "{TERM}let f «e x =→: type a. a t -> a -> bool = fun e x ->» match e with I n -> x = n | B b -> x && b | If _ -> true"
            ),
            "needs `type a.`",
        );
        explains(
            &format!("{TERM}let all = List.map (function I n -> n | B _ | If _ -> 0)"),
            "needs `type a.`",
        );
    }
}
