//! Labels that a call leaves out or marks wrongly, and an optional parameter that no call can leave
//! out.

use hindsight_syntax::SyntaxKind::LabelledPattern;
use hindsight_syntax::text::{insert, replace};
use hindsight_syntax::{SyntaxNode, TextRange, TextSize};

use super::{MAX_WARNINGS, Valid, numbered};
use crate::base::{Order, Warning};
use crate::diagnose::causes::put_optional_first;
use crate::diagnose::{Code, Draft, Fix, wording};
use crate::hir::{Expr, ExprId, ExprKind, Label};
use crate::infer::Resolution;
use crate::types::Type;

pub(super) fn find(valid: &Valid) -> Vec<Draft> {
    // The arguments of one call may have other calls between them.
    let mut omitted = valid.inference.facts.omitted_labels.clone();
    omitted.order_by_key(|it| it.call);
    let calls = omitted.chunk_by(|a, b| a.call == b.call).take(MAX_WARNINGS);
    let mut found = Vec::from_iter(calls.map(|all| {
        let labels = wording::enumerate(all.iter().map(|it| format!("`{}`", it.label)));
        let noun = if all.len() == 1 { "label" } else { "labels" };
        let edits =
            all.iter().map(|it| insert(valid.outer(it.argument).start(), format!("{}:", it.label)));
        let fix = valid.harmless(Fix::new(format!("Write the {noun}"), edits));
        let message = format!("this call leaves out the {noun} {labels}");
        numbered(Warning::LabelsOmitted, Code::InexactLabel, valid.range(all[0].call), message, fix)
    }));
    found.extend(valid.body.exprs_if_any([ExprKind::Labelled, ExprKind::LabelledFun]).filter_map(
        |expr| match *expr {
            Expr::Labelled { label, .. } if label.is_optional => not_optional(valid, label),
            Expr::LabelledFun { label, body, .. } if label.is_optional => {
                unerasable(valid, label, body)
            }
            _ => None,
        },
    ));
    found
}

/// `f ?x:1`, where the parameter is `~x`.
fn not_optional(valid: &Valid, label: Label) -> Option<Draft> {
    let Resolution::Label(declared) = valid.inference.facts.resolutions.get(label.name)? else {
        return None;
    };
    (!declared.is_optional).then_some(())?;
    let range = valid.range(label.name);
    let mark = valid.written.text[..range.start().into()].rfind('?')?;
    let mark = TextRange::at(TextSize::new(mark as u32), 1.into());
    let message = format!("`{declared}` is not optional, so its argument is written with `~`");
    let fix = Fix::new(format!("Write `{declared}`"), [replace(mark, "~")]);
    Some(numbered(Warning::NonoptionalLabel, Code::InexactLabel, range, message, Some(fix)))
}

/// An optional parameter gets its default only when a later argument with no label is given.
fn unerasable(valid: &Valid, label: Label, rest: ExprId) -> Option<Draft> {
    let mut ty = valid.type_of(rest)?.expanded();
    while ty.label().is_some() {
        ty = ty.as_arrow()?.1.expanded();
    }
    if !matches!(ty, Type::Apply(..)) || ty.as_arrow().is_some() {
        return None;
    }
    let message = format!(
        "`?{}` can never be left out, because no parameter without a label comes after it",
        valid.body[label.name]
    );
    let (warning, code) = (Warning::UnerasableOptionalArgument, Code::UnerasableOptional);
    let (range, tree) = (valid.range(label.name), (valid.tree)());
    let is_around =
        |it: &SyntaxNode| it.kind() == LabelledPattern && it.text_range().contains_range(range);
    let fix = tree.descendants().filter(is_around).last().and_then(|it| put_optional_first(&it));
    Some(numbered(warning, code, range, message, fix.and_then(|it| valid.harmless(it))))
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::warns;
    use crate::diagnose::warnings::tests::{builds, stops, stops_and_is_mended};

    #[test]
    fn labels_that_are_left_out() {
        let program = "let f ~x y ~z = x + y + z let n = f «→~x:»1 2 «→~z:»(1 + 2)";
        warns(program, "inexact-label", "the labels `~x` and `~z`");
        stops_and_is_mended(program, 6);
        builds("let f ?(x = 1) y = x + y let n = f 2");
    }

    #[test]
    fn a_label_that_is_not_optional() {
        stops_and_is_mended("let f ~x () = x + 1 let n = f «?→~»x:1 ()", 43);
    }

    #[test]
    fn an_optional_parameter_that_comes_last() {
        stops_and_is_mended("let f «→?(x = 1) »y« ?(x = 1)→» = x + y", 16);
        stops("let f y ?(x = 1) ~z = x + y + z", &[16]);
        builds("let f ?(x = 1) ~z () = x + z let g ?(x = 1) = fun y -> x + y");
        builds("let f ?(x = 1) = if x = 1 then raise Exit else raise Not_found");
    }
}
