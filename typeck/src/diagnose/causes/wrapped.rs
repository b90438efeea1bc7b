//! A value that is inside an option, a result or a constructor where it is needed bare, or the reverse.

use hindsight_syntax::TextRange;
use hindsight_syntax::text::{insert, replace};
use itertools::Itertools;

use super::{CERTAIN, Cause, Clues, LIKELY, PLAUSIBLE, Remedy};
use crate::base::{Name, Namespace, limits};
use crate::diagnose::repair::builtin_name;
use crate::hir::{Case, Expr, ExprId, NameId, NodeId, Pattern, Role};
use crate::infer::{Mismatch, MismatchKind, Rule};
use crate::types::{Type, may_unify};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    for mismatch in clues.mismatches().take(limits::SUSPECTS) {
        let MismatchKind::Clash(a, b) = &mismatch.cause else { continue };
        for (outer, inner) in [(a, b), (b, a)] {
            let constructors = constructors_holding(outer, inner);
            if constructors.is_empty() {
                continue;
            }
            let wrapping = Wrapping { clues, outer, inner, constructors };
            found.extend(
                places(clues, mismatch)
                    .flat_map(|it| wrapping.at(it, &type_at(clues, mismatch, it))),
            );
            found.extend(wrapping.earlier_cases(mismatch));
            found.extend(wrapping.variables());
        }
        found.extend(
            places(clues, mismatch).filter_map(|it| option_for_result(clues, mismatch, it)),
        );
    }
    if clues.mismatches().next().is_some() {
        found.extend(other_let(clues));
        let matches = clues.trials.body.exprs.values().filter_map(|it| match it {
            Expr::Match { cases, .. } | Expr::Function(cases) => bare_pattern(clues, cases),
            _ => None,
        });
        found.extend(matches.take(limits::SUSPECTS));
    }
}

/// The constructors of `outer` whose one argument can be an `inner`.
fn constructors_holding(outer: &Type, inner: &Type) -> Vec<Name> {
    let outer = outer.expanded();
    let Some(owner) = outer.constructor() else { return Vec::new() };
    let declaration = owner.declaration();
    let plain = declaration.variants().iter().filter(|it| !it.is_gadt);
    let holding = plain.filter(|it| match &it.arguments[..] {
        [only] => may_unify(&only.substitute(outer.arguments()), inner),
        _ => false,
    });
    holding.map(|it| it.name).collect()
}

/// The expressions at which the two types meet, or from which they come.
fn places(clues: &Clues, mismatch: &Mismatch) -> impl Iterator<Item = ExprId> {
    let other = match mismatch.reason.rule {
        Rule::Branches { otherwise } => Some(otherwise.into()),
        _ => None,
    };
    let nodes = [Some(mismatch.reason.node), other].into_iter().chain(mismatch.sources).flatten();
    let exprs = nodes.filter_map(|it| if let NodeId::Expr(expr) = it { Some(expr) } else { None });
    // The source of a call's type is its function.
    let parents = clues.trials.parents;
    let whole = move |expr| match parents.role(expr) {
        Role::Callee | Role::Operator => parents.parent(expr).unwrap_or(expr),
        _ => expr,
    };
    exprs.map(whole).unique()
}

/// The type that an expression has of itself, and not the one that its place wants.
fn type_at(clues: &Clues, mismatch: &Mismatch, expr: ExprId) -> Type {
    match clues.trials.type_of(expr) {
        Type::Error if mismatch.reason.node == NodeId::Expr(expr) => mismatch.actual.clone(),
        ty => ty,
    }
}

/// Two types that clash, of which the `outer` can hold the `inner`.
struct Wrapping<'a> {
    clues: &'a Clues<'a>,
    outer: &'a Type,
    inner: &'a Type,
    constructors: Vec<Name>,
}

impl Wrapping<'_> {
    fn at(&self, expr: ExprId, has: &Type) -> Vec<Cause> {
        if has.expanded_path() == self.outer.expanded_path() {
            Vec::from_iter(self.unwrapped(expr))
        } else {
            self.wrapped(expr)
        }
    }

    fn wrapped(&self, expr: ExprId) -> Vec<Cause> {
        let trials = self.clues.trials;
        let is_block = matches!(
            trials.body[expr],
            Expr::Let { .. }
                | Expr::Match { .. }
                | Expr::If { .. }
                | Expr::Fun { .. }
                | Expr::Sequence { .. }
        );
        // The model weighs `Some` against the other repairs.
        if is_block || builtin_name(self.outer) == Some("option") {
            return Vec::new();
        }
        let cause = |constructor: &Name| {
            let message =
                format!("{} is needed here, so the value goes inside `{constructor}`", self.kind());
            let edits = trials.applying(constructor.as_str(), expr);
            let log_odds = if constructor.as_str() == "Error" { PLAUSIBLE } else { LIKELY };
            Cause::new(trials.bare(expr), message)
                .fix(format!("Put it in `{constructor}`"), edits)
                .odds(log_odds)
                .guess()
        };
        self.constructors.iter().map(cause).collect()
    }

    /// In `Num n -> n | Add (a, b) -> Int (…)`, the first case is what the others are held to.
    fn earlier_cases(&self, mismatch: &Mismatch) -> Vec<Cause> {
        let trials = self.clues.trials;
        let known = Vec::from_iter(places(self.clues, mismatch));
        let is_bare_result = |&it: &ExprId| {
            matches!(trials.parents.role(it), Role::Case { .. } | Role::Then)
                && trials.type_of(it) == *self.inner
                && !known.contains(&it)
        };
        let results = trials.body.exprs.iter().map(|it| it.0).filter(is_bare_result);
        results.take(limits::SUSPECTS).flat_map(|it| self.wrapped(it)).collect()
    }

    /// With a variable, it may as well be its definition that is wrong.
    fn unwrapped(&self, expr: ExprId) -> Option<Cause> {
        let trials = self.clues.trials;
        let is_operand = matches!(trials.parents.role(expr), Role::Left(_) | Role::Right(_));
        (is_operand && matches!(trials.body[expr], Expr::Apply { .. })).then(|| {
            let message = format!(
                "`{}` gives {}; take its value out with `match`",
                self.clues.quote(trials.bare(expr)),
                self.doubt()
            );
            Cause::new(trials.bare(expr), message)
        })
    }

    /// Variables that `let*` binds to a value of the user's own type, and that are used as what is in it.
    fn variables(&self) -> Option<Cause> {
        let trials = self.clues.trials;
        let bound = trials.body.exprs.values().flat_map(|it| match it {
            Expr::LetOperator { clauses, .. } => &clauses[..],
            _ => &[],
        });
        let bound: Vec<NameId> =
            bound.filter_map(|it| trials.body.simple_name(it.pattern)).collect();
        let is_used_bare = |&expr: &ExprId| {
            trials.facts.binder_of(trials.body, expr).is_some_and(|it| bound.contains(&it))
                && matches!(
                    trials.parents.role(expr),
                    Role::Left(_) | Role::Right(_) | Role::Condition(_)
                )
        };
        let uses = trials.body.exprs.iter().map(|(it, _)| it).filter(is_used_bare);
        let uses = Vec::from_iter(uses.map(|it| trials.bare(it)));
        let (first, constructor) = (
            *uses.first().filter(|_| builtin_name(self.outer).is_none())?,
            self.constructors.first()?,
        );
        let matching = |&it: &TextRange| {
            replace(
                it,
                format!(
                    "(match {} with {constructor} it -> it | _ -> raise Exit)",
                    self.clues.text(it)
                ),
            )
        };
        let message = format!(
            "`{}` is {}, and not the `{}` inside it; match on it, with a case for `{constructor}`",
            self.clues.quote(first),
            self.kind(),
            self.clues.show(self.inner)
        );
        Some(Cause::new(first, message).remedy(Remedy::Proof(uses.iter().map(matching).collect())))
    }

    fn kind(&self) -> String {
        match builtin_name(self.outer) {
            Some("option") => "an option".into(),
            Some("result") => "a result".into(),
            _ => format!("a value of type `{}`", self.clues.show(self.outer)),
        }
    }

    fn doubt(&self) -> String {
        match builtin_name(self.outer) {
            Some("option") => "an option, which may be `None`".into(),
            Some("result") => "a result, which may be an `Error`".into(),
            _ => self.kind(),
        }
    }
}

fn option_for_result(clues: &Clues, mismatch: &Mismatch, expr: ExprId) -> Option<Cause> {
    let (trials, MismatchKind::Clash(a, b)) = (clues.trials, &mismatch.cause) else { return None };
    if ![a, b].iter().any(|it| builtin_name(it) == Some("result"))
        || builtin_name(&type_at(clues, mismatch, expr)) != Some("option")
        || matches!(trials.body[expr], Expr::Construct { .. })
    {
        return None;
    }
    let message = "this gives an option, but a result is needed\n`Option.to_result ~none:error` turns one into the other, with `error` for `None`";
    let proof = trials.applying("Option.to_result ~none:(failwith \"\")", expr);
    Some(Cause::new(trials.bare(expr), message).remedy(Remedy::Proof(proof)).odds(CERTAIN))
}

/// `None -> 0 | n -> n + 1`, where `n` is the whole option.
fn bare_pattern(clues: &Clues, cases: &[Case]) -> Option<Cause> {
    let (trials, [a, b]) = (clues.trials, cases) else { return None };
    let [a, b] = [a, b].map(|it| (it.pattern, clues.text(trials.map.range(it.pattern))));
    let ((pattern, name), other) =
        if matches!(trials.body[a.0], Pattern::Variable(_)) { (a, b.1) } else { (b, a.1) };
    let constructor = match other.split([' ', '(']).next()? {
        "None" => "Some",
        "Error" => "Ok",
        _ => return None,
    };
    let range = trials.map.range(pattern);
    matches!(trials.body[pattern], Pattern::Variable(_)).then(|| {
        Cause::new(
            range,
            format!("`{name}` alone names the whole value, and not what is inside `{constructor}`"),
        )
        .fix(
            format!("Write `{constructor} {name}`"),
            [insert(range.start(), format!("{constructor} "))],
        )
        .odds(LIKELY + 1.0)
        .guess()
    })
}

/// `let` for `let*`, or the reverse.
fn other_let(clues: &Clues) -> Vec<Cause> {
    let (trials, tokens) = (clues.trials, &clues.tokens);
    if clues.find(Namespace::Value, "let*").is_none() {
        return Vec::new();
    }
    let cause = |node: &Expr, start| {
        let keyword = tokens.get(tokens.index_at(start))?;
        let (meant, message) = match (node, keyword.text) {
            (Expr::Let { .. }, "let") => {
                ("let*", "`let` names the whole outcome, and `let*` names the value inside it")
            }
            (Expr::LetOperator { .. }, "let*") => {
                ("let", "`let*` takes a value out of its wrapper, which is not wanted here")
            }
            _ => return None,
        };
        let edit = replace(keyword.range, meant);
        Some(Cause::new(keyword.range, message).fix(format!("Write `{meant}`"), [edit]).guess())
    };
    let lets = trials.body.exprs.iter().filter_map(|(id, it)| cause(it, trials.bare(id).start()));
    lets.take(limits::JOINED_CAUSES).collect()
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    const VALUES: &str = "type value = Int of int | Bool of bool\nlet ( let* ) = Result.bind\n";

    #[test]
    fn a_value_that_needs_its_constructor() {
        mends(&format!("{VALUES}let f n : value = «→Int (»n + 1«→)»"), "inside `Int`");
        mends("let half n = if n < 0 then Error \"negative\" else «→Ok (»n / 2«→)»", "inside `Ok`");
    }

    #[test]
    fn in_the_case_that_comes_first() {
        let sum = "(match sum t with Int n -> Int (h + n) | other -> other)";
        mends(
            &format!(
                "{VALUES}let rec sum = function [n] -> «→Int »n | h :: t -> {sum} | [] -> raise Exit"
            ),
            "inside `Int`",
        );
    }

    #[test]
    fn a_pattern_that_needs_its_constructor() {
        mends("let get d o = match o with None -> d | «→Some »v -> v + 1", "the whole value");
        mends("let get = function «→Ok »v -> v + 1 | Error _ -> 0", "inside `Ok`");
    }

    #[test]
    fn a_value_that_has_to_be_taken_out() {
        explains("let next table key = Hashtbl.find_opt table key + 1", "may be `None`");
        explains(
            &format!(
                "{VALUES}let rec sum = function [] -> Ok (Int 0) | n :: l -> let* x = sum l in Ok (Int (x + n))"
            ),
            "`x` is a value of type `value`",
        );
    }

    #[test]
    fn through_a_binding_operator() {
        mends(&format!("{VALUES}let f () = «let→let*» n = Ok 1 in Ok (n + 1)"), "the value inside");
        explains(
            &format!("{VALUES}let f x l = let* v = List.assoc_opt x l in Ok v"),
            "a result is needed",
        );
    }
}
