//! The assertions that an item is sure to reach, unless it fails first.

use hindsight_typeck::program::{Reason, Span, Statement, Term};

/// Those that are in no function, loop or branch, in the order of the text.
pub(super) fn unconditional(statements: &[Statement]) -> Vec<Span> {
    let mut found = Vec::new();
    in_statements(statements, &mut found);
    // `assert (a && b)` is tested in two parts.
    found.dedup();
    found
}

fn in_statements(statements: &[Statement], found: &mut Vec<Span>) {
    for statement in statements {
        match statement {
            Statement::Evaluate(term) | Statement::Bind(_, term) => in_term(term, found),
            Statement::Destructure(parts) => in_term(&parts.1, found),
            Statement::Recursive(_) => {}
        }
    }
}

fn in_term(term: &Term, found: &mut Vec<Span>) {
    match term {
        Term::Scope(statements, result) => {
            in_statements(statements, found);
            in_term(result, found);
        }
        Term::If(parts, _) => {
            if let [_, Term::Constant(_), Term::Fail(failure)] = &**parts
                && let Reason::Assertion(..) = failure.reason
            {
                found.push(failure.position.span);
            }
        }
        _ => {}
    }
}
