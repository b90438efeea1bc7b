//! Loops that go one step too far, never end, or cannot read their second number.

use hindsight_syntax::TextSize;
use hindsight_syntax::text::insert;

use super::{MAX_WARNINGS, Valid, warning};
use crate::diagnose::{Code, Diagnostic, Fix};
use crate::hir::{Body, Expr, ExprId, ExprKind, Literal, NameId};

pub(super) fn find(valid: &Valid) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for expr in valid.body.exprs_if_any([ExprKind::While, ExprKind::For]) {
        match *expr {
            _ if found.len() >= MAX_WARNINGS => break,
            Expr::For { counter, last, counts_down: false, body, .. } => {
                let counter = valid.body.simple_name(counter);
                found.extend(counter.and_then(|it| past_the_end(valid, it, last, body)));
                found.extend(scan(valid, body));
            }
            Expr::While { condition, body } => {
                found.extend(endless(valid, condition, body));
                found.extend(scan(valid, body));
            }
            _ => {}
        }
    }
    // A loop inside another has the same `scanf` in it.
    found.dedup_by_key(|it| it.range);
    found
}

/// `expr`, and each expression inside it that is reached through those that pass `enters`.
fn parts(body: &Body, expr: ExprId, enters: impl Fn(&Expr) -> bool) -> Vec<ExprId> {
    let (mut all, mut next) = (vec![expr], 0);
    while let Some(&part) = all.get(next) {
        if enters(&body[part]) {
            body[part].for_each_child(|child| all.push(child));
        }
        next += 1;
    }
    all
}

/// `for i = 0 to Array.length a do … a.(i) … done`
fn past_the_end(valid: &Valid, counter: NameId, last: ExprId, body: ExprId) -> Option<Diagnostic> {
    let Expr::Apply { function, arguments } = &valid.body[last] else { return None };
    let (&[measured], "length") = (&arguments[..], valid.library_name(*function)?) else {
        return None;
    };
    let spelling = |expr: ExprId| &valid.written.text[valid.range(expr)];
    let is_always_run = |it: &Expr| {
        !matches!(
            it,
            Expr::If { .. }
                | Expr::Match { .. }
                | Expr::Try { .. }
                | Expr::Fun { .. }
                | Expr::Function(_)
                | Expr::While { .. }
                | Expr::For { .. }
        )
    };
    let inside = parts(valid.body, body, is_always_run);
    let conditions = inside.iter().filter_map(|&it| match valid.body[it] {
        Expr::If { condition: first, .. } | Expr::Match { scrutinee: first, .. } => Some(first),
        _ => None,
    });
    let is_plain = |it: &Expr| {
        is_always_run(it)
            && !matches!(it, Expr::Infix { operator, .. } if matches!(valid.library_name(*operator), Some("&&" | "||")))
    };
    let mut always = conditions.chain([body]).flat_map(|it| parts(valid.body, it, is_plain));
    let access = always.find(|&it| {
        matches!(valid.body[it], Expr::Index { collection, index, .. }
            if valid.binder(index) == Some(counter) && spelling(collection) == spelling(measured))
    })?;
    let range = valid.range(last);
    let fix = valid.harmless(Fix::new("Stop at the last index", [insert(range.end(), " - 1")]));
    let message = "a `for` loop includes its upper bound, but the last index is the length less 1";
    let related = vec![
        valid.label(valid.range(access), "so this raises `Invalid_argument` in the last round"),
    ];
    Some(Diagnostic { related, ..warning(Code::LoopPastEnd, range, message, fix) })
}

/// A condition on local references, in a loop that only reads them and cannot be left.
fn endless(valid: &Valid, condition: ExprId, body: ExprId) -> Option<Diagnostic> {
    let (all, mut references) = (|it| parts(valid.body, it, |_| true), Vec::new());
    let read = |expr: ExprId| match &valid.body[expr] {
        Expr::Apply { function, arguments } if valid.library_name(*function) == Some("!") => {
            arguments.first().copied()
        }
        _ => None,
    };
    for part in all(condition) {
        match &valid.body[part] {
            _ if let Some(reference) = read(part) => {
                references.push((reference, valid.binder(reference)?))
            }
            Expr::Infix { operator, .. } => _ = valid.library_name(*operator)?,
            Expr::Literal(_) => {}
            Expr::Variable(_) if is_constant(valid, part) => {}
            _ => return None,
        }
    }
    let &(first, _) = references.first()?;
    // A reference that is made here, and outside the loop is only read and set, has no other name.
    let is_private = |&(_, binder): &(ExprId, NameId)| {
        let parents = &valid.written.parents;
        let mut uses = valid
            .body
            .exprs
            .iter()
            .map(|(it, _)| it)
            .filter(|&it| valid.binder(it) == Some(binder));
        let is_in_function = |it: ExprId| {
            parents
                .ancestors(it)
                .find(|&it| matches!(valid.body[it], Expr::Fun { .. } | Expr::Function(_)))
        };
        let is_set_elsewhere = |it: ExprId| {
            matches!(parents.parent(it).map(|it| &valid.body[it]), Some(Expr::Infix { operator, left, .. }) if *left == it && valid.library_name(*operator) == Some(":="))
                && !parents.ancestors(it).any(|it| it == body)
                && is_in_function(it) == is_in_function(body)
        };
        is_made_here(valid, binder)
            && uses.all(|it| parents.parent(it).and_then(read) == Some(it) || is_set_elsewhere(it))
    };
    let may_leave = |it: ExprId| match valid.body[it] {
        Expr::Assert(_) => true,
        Expr::Variable(_) if valid.type_of(it).is_some_and(|it| it.as_arrow().is_some()) => valid
            .library_name(it)
            .is_none_or(|name| name.starts_with(char::is_alphabetic) && !name.contains("print")),
        _ => false,
    };
    if all(body).into_iter().any(may_leave) || !references.iter().all(is_private) {
        return None;
    }
    let name = &valid.written.text[valid.range(first)];
    let message = format!("nothing in this loop changes `{name}`, so once it starts it never ends");
    Some(warning(Code::EndlessLoop, valid.range(condition), message, None))
}

/// Whether a variable is an operator, a reference that is read, or of a type whose values never change.
fn is_constant(valid: &Valid, variable: ExprId) -> bool {
    let name = valid.type_of(variable).and_then(|it| crate::diagnose::builtin_name(&it));
    valid.library_name(variable).is_some()
        || matches!(name, Some("int" | "float" | "bool" | "char" | "string" | "ref"))
}

fn is_made_here(valid: &Valid, binder: NameId) -> bool {
    let mut local = valid.body.exprs.values().flat_map(|it| match it {
        Expr::Let { bindings, .. } => &bindings.clauses[..],
        _ => &[],
    });
    local.any(|it| {
        valid.body.simple_name(it.pattern) == Some(binder)
            && matches!(valid.body[it.value], Expr::Apply { function, .. } if valid.library_name(function) == Some("ref"))
    })
}

/// `scanf "%d"` leaves the blank after a number, at which the next one fails.
fn scan(valid: &Valid, body: ExprId) -> Option<Diagnostic> {
    let mut formats =
        parts(valid.body, body, |_| true).into_iter().filter_map(|it| match &valid.body[it] {
            Expr::Apply { function, arguments }
                if valid.library_name(*function) == Some("scanf") =>
            {
                arguments.first().copied()
            }
            _ => None,
        });
    let (Some(format), None) = (formats.next(), formats.next()) else { return None };
    let Expr::Literal(Literal::String(text)) = &valid.body[format] else { return None };
    let is_number = |conversion: &[u8]| matches!(conversion, b"%d" | b"%f" | b"%i");
    let range = valid.range(format);
    if !is_number(text.get(..2)?)
        || !is_number(&text[text.len() - 2..])
        || !valid.written.text[range].starts_with('"')
    {
        return None;
    }
    let fix =
        Fix::new("Start the format with a space", [insert(range.start() + TextSize::new(1), " ")]);
    let message =
        "this format skips no blanks, so the second round fails at the one after a number";
    Some(warning(Code::ScanWithoutSpace, range, message, valid.harmless(fix)))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::{diagnostics, is_quiet, warns};

    #[test]
    fn past_the_end() {
        let code = "loop-past-end";
        warns(
            "let f a = for i = 0 to Array.length a«→ - 1» do print_int a.(i) done",
            code,
            "upper bound",
        );
        warns(
            "let f s = for i = 0 to String.length s«→ - 1» do if s.[i] = 'a' then exit 1 done",
            code,
            "upper bound",
        );
        is_quiet("let f a = for i = 1 to Array.length a do print_int a.(i - 1) done", code);
        is_quiet(
            "let f a n = for i = 0 to Array.length a do if i < n && a.(i) then exit 1 done",
            code,
        );
        is_quiet("let f a b = for i = 0 to Array.length a do b.(i) <- 0 done", code);
    }

    #[test]
    fn endless() {
        let found = diagnostics("let f n = let i = ref 0 in while !i < n + 1 do print_int !i done");
        assert_eq!(
            found[0].message,
            "nothing in this loop changes `i`, so once it starts it never ends"
        );
        for body in [
            "incr i",
            "i := !i + 1",
            "step ()",
            "if !i = 0 then raise Exit",
            "print_int (read_int ())",
        ] {
            let program = format!("let f step = let i = ref 0 in while !i < 3 do {body} done");
            is_quiet(&program, "endless-loop");
        }
        is_quiet("let f i j = while !i < 3 do j := !j + 1 done", "endless-loop");
        is_quiet(
            "let f () = let i = ref 0 in let j = i in while !i < 3 do j := 3 done",
            "endless-loop",
        );
    }

    #[test]
    fn scanning() {
        let code = "scan-without-space";
        warns(
            "let f n = for _ = 1 to n do Scanf.scanf \"«→ »%d\" print_int done",
            code,
            "no blanks",
        );
        is_quiet("let f n = for _ = 1 to n do Scanf.scanf \"%d\\n\" print_int done", code);
        is_quiet("let f () = Scanf.scanf \"%d\" print_int", code);
    }
}
