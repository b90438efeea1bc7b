//! A format whose conversions do not match the arguments after it.

use hindsight_syntax::format::{self, Conversion, Size, Takes};
use hindsight_syntax::literal::IntKind;
use hindsight_syntax::text::{insert, replace};
use hindsight_syntax::{TextRange, TextSize};

use super::{CERTAIN, Cause, Clues, LIKELY, Remedy};
use crate::diagnose::repair::builtin_name;
use crate::diagnose::wording::count;
use crate::hir::{Expr, ExprId, Literal};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    let trials = clues.trials;
    for (call, node) in trials.body.exprs.iter().filter(|_| clues.mismatches().next().is_some()) {
        let Expr::Apply { function, arguments } = node else { continue };
        let name = clues.text(trials.bare(*function));
        if name.rsplit('.').next() == Some("scanf") {
            found.extend(without_receiver(clues, call, arguments));
        }
        if let Some(&format) = format_index(name).and_then(|it| arguments.get(it)) {
            found.extend(kept_in_variable(clues, format));
        }
        let Some((&format, values)) =
            arguments.get(format_index(name).unwrap_or(0)..).and_then(<[_]>::split_first)
        else {
            continue;
        };
        let is_literal = matches!(trials.body[format], Expr::Literal(Literal::String(_)));
        match (format_index(name), is_literal) {
            (Some(_), true) => found.extend(compare(clues, call, format, values)),
            (Some(_), false)
                if values.is_empty()
                    && let Some(letter) = letter_for(clues, format) =>
            {
                let message = "a format must be written out in quotes; it cannot be a variable";
                let fix = [insert(trials.outer(format).start(), format!("\"%{letter}\" "))];
                found.push(
                    Cause::new(trials.bare(format), message)
                        .fix(format!("Print it with `\"%{letter}\"`"), fix)
                        .odds(LIKELY + 1.0),
                );
            }
            (None, true) if name == "print_string" && !values.is_empty() => {
                let cause = Cause::new(
                    trials.bare(*function),
                    "`print_string` takes one string; a format needs `Printf.printf`",
                );
                found.push(cause.fix(
                    "Use `Printf.printf`",
                    [replace(trials.bare(*function), "Printf.printf")],
                ));
            }
            _ => {}
        }
    }
}

/// `scanf "%d" n`, or `scanf "%d" + 1`. What is read is handed to a function, which is missing.
fn without_receiver(clues: &Clues, call: ExprId, arguments: &[ExprId]) -> Option<Cause> {
    let trials = clues.trials;
    let (&format, others) = arguments.split_first()?;
    let [_] = letters(clues.text(trials.bare(format)), 0.into())?[..] else { return None };
    let message = "`scanf` hands what it reads to a function, which comes after the format";
    let (range, text) = match *others {
        [] => (TextRange::empty(trials.outer(format).end()), " (fun read -> read)".into()),
        [place] if trials.is_atom(place) => (
            trials.outer(place),
            format!("(fun read -> {} := read)", clues.text(trials.outer(place))),
        ),
        _ => return None,
    };
    let title = format!("Write `{}`", text.trim());
    Some(
        Cause::new(trials.bare(call), message)
            .fix(title, [replace(range, text)])
            .odds(LIKELY + 1.0)
            .guess(),
    )
}

/// `let layout = "%d" in printf layout n`, where the quotes make a plain string.
fn kept_in_variable(clues: &Clues, format: ExprId) -> Option<Cause> {
    let trials = clues.trials;
    let binder = trials.facts.binder_of(trials.body, format)?;
    let (value, _) = trials.body.exprs.iter().find(|&(id, it)| {
        matches!(it, Expr::Literal(Literal::String(text)) if text.contains(&b'%'))
            && trials.name_given_to(id) == Some(binder)
    })?;
    let message = "text in quotes is a format only where one is expected, so here it is a string";
    let edits = trials.applying("format_of_string", value);
    Some(
        Cause::new(trials.bare(value), message)
            .fix("Make it a format", edits)
            .odds(CERTAIN)
            .guess(),
    )
}

/// Which argument of a function is its format.
pub(in crate::diagnose) fn format_index(function: &str) -> Option<usize> {
    match function.rsplit('.').next()? {
        "printf" | "eprintf" | "sprintf" | "asprintf" => Some(0),
        "fprintf" | "bprintf" => Some(1),
        _ => None,
    }
}

fn compare(clues: &Clues, call: ExprId, format: ExprId, values: &[ExprId]) -> Option<Cause> {
    let (trials, range) = (clues.trials, clues.trials.bare(format));
    let conversions = letters(clues.text(range), range.start())?;
    let counts = format!(
        "this format takes {}, but it is given {}",
        count(conversions.len(), "argument"),
        values.len()
    );
    let fact = Cause::new(range, counts).remedy(Remedy::Fact(trials.bare(call)));
    if values.len() < conversions.len() {
        // A format may be given its other arguments later, but not if its call is what fails.
        let is_failing = clues
            .mismatches()
            .any(|it| trials.parents.enclosing_expr(it.reason.node) == Some(call));
        return Some(fact).filter(|_| is_failing);
    }
    if let Some(extra) = values.get(conversions.len()..).filter(|it| !it.is_empty()) {
        // A value of which nothing is known yet is taken to be a number.
        let letters: Vec<String> =
            extra.iter().map(|&it| format!("%{}", letter_for(clues, it).unwrap_or('d'))).collect();
        let text = clues.text(range).strip_suffix('"')?;
        let kept = text.strip_suffix("\\n").unwrap_or(text);
        // Only a text that breaks off shows where the value was meant to go.
        if !kept.ends_with([' ', ':', '=', '"']) {
            return Some(fact);
        }
        let added = letters.join(" ");
        return Some(
            fact.fix(
                format!("Add `{added}`"),
                [insert(range.start() + TextSize::of(kept), &added)],
            )
            .odds(LIKELY + 1.0),
        );
    }
    let wrong = |((at, takes), &value): (&(TextRange, Takes), &ExprId)| {
        let letter = letter_for(clues, value)?;
        let fits = LETTERS.iter().any(|it| (it.1, &it.2) == (letter, takes));
        (!fits).then_some((*at, value, letter))
    };
    let (at, value, letter) = conversions.iter().zip(values).find_map(wrong)?;
    let message = format!("`%{}` does not print this type; that is `%{letter}`", clues.text(at));
    let has = type_name(clues, value)?;
    let cause =
        Cause::new(range, message).label(trials.bare(value), format!("this has type `{has}`"));
    Some(cause.fix(format!("Write `%{letter}`"), [replace(at, letter)]).odds(LIKELY))
}

/// The letter of each conversion of a literal, and what it takes. `None` if any takes other than one
/// value of a type that [`letter_for`] knows.
fn letters(literal: &str, start: TextSize) -> Option<Vec<(TextRange, Takes)>> {
    let all = format::conversions(literal.as_bytes()).ok()?.into_iter();
    let letter = |it: Conversion| {
        let is_plain = !it.is_skipped
            && ![it.width, it.precision].contains(&Some(Size::FromArgument))
            && LETTERS.iter().any(|known| known.2 == it.takes)
            && literal.as_bytes()[it.range.end - 1] != b']';
        let range = TextRange::at(start + TextSize::new(it.range.end as u32 - 1), 1.into());
        is_plain.then_some((range, it.takes))
    };
    all.filter(|it| it.takes != Takes::Nothing).map(letter).collect()
}

/// Each simple type, with the usual conversion for it.
const LETTERS: [(&str, char, Takes); 5] = [
    ("int", 'd', Takes::Int(IntKind::Int)),
    ("string", 's', Takes::String),
    ("float", 'f', Takes::Float),
    ("char", 'c', Takes::Char),
    ("bool", 'b', Takes::Bool),
];

fn type_name(clues: &Clues, value: ExprId) -> Option<&'static str> {
    builtin_name(&clues.trials.inference.table.to_type(*clues.trials.facts.exprs.get(value)?))
}

fn letter_for(clues: &Clues, value: ExprId) -> Option<char> {
    let name = type_name(clues, value)?;
    LETTERS.iter().find(|it| it.0 == name).map(|it| it.1)
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{explains, mends};

    #[test]
    fn too_many_or_too_few_arguments() {
        mends(
            "let f (s : string) = Printf.printf \"name: «→%s»\\n\" s",
            "takes no argument, but it is given 1",
        );
        explains("let () = Printf.printf \"%d apples\" 1 2", "takes 1 argument, but it is given 2");
        explains("let () = Printf.printf \"%d of %d\" 1", "takes 2 arguments, but it is given 1");
    }

    #[test]
    fn scanf_with_no_function() {
        mends("let n = Scanf.scanf \"%d\"«→ (fun read -> read)» + 1", "to a function");
        mends(
            "let n = ref 0\nlet () = Scanf.scanf \"%d\" «n→(fun read -> n := read)»",
            "to a function",
        );
    }

    #[test]
    fn a_format_in_a_variable() {
        mends(
            "let f x = let layout = «→format_of_string »\"%d\" in Printf.printf layout x",
            "is a string",
        );
    }

    #[test]
    fn the_wrong_conversion_or_none() {
        mends("let () = Printf.printf \"%«d→f»\" 1.5", "`%f`");
        mends("let f (s : string) = Printf.printf «→\"%s\" »s", "cannot be a variable");
    }
}
