//! A statement such as `a.(i) = 0;`, which compares and throws the answer away.

use hindsight_syntax::text::replace;

use super::Valid;
use crate::diagnose::repair::builtin_name;
use crate::diagnose::{Code, Draft, Fix};
use crate::hir::Expr;

/// Gives its cause and its fix to each warning about such a statement.
pub(crate) fn explain(valid: &Valid, drafts: &mut [Draft]) {
    for Draft { diagnostic, .. } in
        drafts.iter_mut().filter(|it| it.diagnostic.code == Code::DiscardedResult)
    {
        let statement = valid.body.statements().find(|&it| valid.range(it) == diagnostic.range);
        let Some(&Expr::Infix { operator, left, .. }) = statement.map(|it| &valid.body[it]) else {
            continue;
        };
        let meant = match valid.body[left] {
            _ if valid.library_name(operator) != Some("=") => continue,
            Expr::Index { .. } | Expr::Field { .. } => "<-",
            _ if valid.type_of(left).is_some_and(|it| builtin_name(&it) == Some("ref")) => ":=",
            _ => continue,
        };
        diagnostic.message = "`=` compares, and does not assign, so this changes nothing".into();
        let fix = Fix::new(format!("Use `{meant}`"), [replace(valid.range(operator), meant)]);
        diagnostic.fixes.extend(valid.harmless(fix));
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::warns;

    #[test]
    fn of_a_cell_or_a_field() {
        warns("let clear a = a.(0) «=→<-» 0; a", "discarded-result", "does not assign");
        warns(
            "type t = { mutable n : int } let f r = r.n «=→<-» 1; r",
            "discarded-result",
            "does not assign",
        );
    }
}
