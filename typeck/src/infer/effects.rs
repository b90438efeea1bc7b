//! What computing an expression may do, besides giving its value.

use crate::hir::{Expr, ExprId, UncheckedKind};
use crate::infer::{Facts, Task};

/// From least to most.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Effect {
    /// It always gives a value, and an equal one at any time.
    None,
    /// It changes nothing, but may raise an exception, or read what other code changes.
    MayFail,
    Any,
}

/// The library's functions that change nothing and run none of the user's code, after their files.
const HARMLESS: [(&str, &str, Effect); 4] = [
    ("stdlib", "+ - * ~- ~+ +. -. *. /. ~-. ~+. ** ^ @ && || not", Effect::None),
    ("stdlib int float", "/ mod = <> < > <= >= == != abs min max fst snd", Effect::MayFail),
    ("list listLabels", "length hd tl rev", Effect::MayFail),
    (
        "array arrayLabels string stringLabels bytes buffer hashtbl queue stack",
        "length",
        Effect::MayFail,
    ),
];

pub(crate) fn effect_of(task: Task, facts: &Facts, expr: ExprId) -> Effect {
    let mut effect = match task.body[expr] {
        Expr::Fun { .. } | Expr::LabelledFun { .. } | Expr::Function(_) => return Effect::None,
        Expr::Infix { operator: function, .. } | Expr::Apply { function, .. } => {
            effect_of_calling(task, facts, function)
        }
        // An instance variable may be mutable.
        Expr::Variable(_) if facts.has_unchecked(UncheckedKind::Objects) => Effect::MayFail,
        Expr::Literal(_)
        | Expr::Variable(_)
        | Expr::Construct { .. }
        | Expr::Cons { .. }
        | Expr::Tuple(_)
        | Expr::LabelledTuple { .. }
        | Expr::List(_)
        | Expr::Labelled { .. }
        | Expr::Annotated { .. }
        | Expr::Tag { .. } => Effect::None,
        _ => Effect::Any,
    };
    task.body[expr].for_each_child(|child| {
        if effect != Effect::Any {
            effect = effect.max(effect_of(task, facts, child));
        }
    });
    effect
}

pub(crate) fn effect_of_calling(task: Task, facts: &Facts, function: ExprId) -> Effect {
    let has = |list: &str, word: &str| list.split(' ').any(|it| it == word);
    let known = facts.library_value_of(task.body, function).and_then(|(file, name)| {
        let file = task.scope.library().stem(file)?;
        HARMLESS.iter().find(|it| has(it.0, file) && has(it.1, name))
    });
    known.map_or(Effect::Any, |it| it.2)
}
