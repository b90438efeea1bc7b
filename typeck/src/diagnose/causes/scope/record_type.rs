//! A record whose type is not declared, or is not the one that OCaml chose by a field's name.

use hindsight_syntax::text::insert;

use crate::base::Namespace;
use crate::diagnose::causes::{Cause, Clues, LIKELY};
use crate::hir::{Expr, ExprId, LongName, Pattern};
use crate::types::{Entity, Key, Printer, Type};

pub(super) fn find(clues: &Clues, found: &mut Vec<Cause>) {
    for (expr, node) in clues.trials.body.exprs.iter().filter(|_| clues.error.is_none()) {
        match node {
            Expr::Record { base: None, fields } => found.extend(undeclared(clues, expr, fields)),
            Expr::Field { record, field, .. } => {
                found.extend(other_record(clues, *record, *field).into_iter().flatten())
            }
            _ => {}
        }
    }
}

fn undeclared(clues: &Clues, record: ExprId, fields: &[(LongName, ExprId)]) -> Option<Cause> {
    let trials = clues.trials;
    let is_unknown = |(name, _): &(LongName, ExprId)| {
        !name.is_qualified()
            && clues.find(Namespace::Field, trials.body[name.last].as_str()).is_none()
    };
    if clues.unbound.is_empty() || !fields.iter().all(is_unknown) {
        return None;
    }
    let fact = Cause::new(
        trials.bare(record),
        "a record needs a type that is declared first, as in `type t = { … }`",
    );
    let mut printer = Printer::in_scope(trials.task.scope, &[]);
    let field = |(name, value): &(LongName, ExprId)| {
        let ty = trials.inference.table.to_type(*trials.facts.exprs.get(*value)?);
        let is_known = !ty.any(&mut |it| !matches!(it, Type::Apply(..)));
        is_known.then(|| format!("{} : {}", trials.body[name.last], printer.show(&ty)))
    };
    let Some(declared) = fields.iter().map(field).collect::<Option<Vec<String>>>() else {
        return Some(fact);
    };
    let name = ["t", "record"].into_iter().find(|it| clues.find(Namespace::Type, it).is_none())?;
    let declaration = format!("type {name} = {{ {} }}", declared.join("; "));
    let line_break = hindsight_syntax::text::line_break(trials.text);
    let edit = insert(
        trials.range().start(),
        format!("{declaration}{line_break}{}", " ".repeat(clues.margin(clues.own.start))),
    );
    Some(fact.fix("Declare its type", [edit]).odds(LIKELY - 1.0))
}

/// If several types have this field, an annotation that chooses each of the earlier ones.
fn other_record(clues: &Clues, record: ExprId, field: LongName) -> Option<Vec<Cause>> {
    let trials = clues.trials;
    let binder = trials.facts.binder_of(trials.body, record)?;
    trials.body.patterns.values().find(|it| **it == Pattern::Variable(binder))?;
    let (name, range, mut owners) = (trials.body[field.last], trials.map.range(binder), Vec::new());
    trials.task.scope.search(Key::Name(Namespace::Field, name), &mut |it| {
        if let Entity::Field(field) = &it.entity {
            owners.push(
                field
                    .owner
                    .applied_to_parameters()
                    .map(&mut |it| matches!(it, Type::Variable(..)).then_some(Type::Error)),
            );
        }
        owners.len() > 4
    });
    let mut printer = Printer::in_scope(trials.task.scope, &[]);
    let owners: Vec<String> = owners.iter().map(|it| printer.show(it)).collect();
    let (latest, earlier) = owners.split_first()?;
    let cause = |meant: &String| {
        let message =
            format!("two records have a field `{name}`, and OCaml takes the later one, `{latest}`");
        let edits = [insert(range.start(), "("), insert(range.end(), format!(" : {meant})"))];
        let title = format!("Write `({} : {meant})`", clues.quote(range));
        Cause::new(trials.map.range(field.last), message).fix(title, edits).odds(LIKELY + 1.0)
    };
    Some(earlier.iter().map(cause).collect())
}

#[cfg(test)]
mod tests {
    use crate::diagnose::causes::tests::mends;

    #[test]
    fn with_no_type() {
        mends(
            "«→type t = { name : string; age : int }\n»let ada = { name = \"Ada\"; age = 36 }",
            "needs a type",
        );
    }

    #[test]
    fn with_a_field_of_two_types() {
        let types = "type a = { id : int; x : int }\ntype b = { id : int; y : int }\n";
        mends(&format!("{types}let f «r→(r : a)» = r.id + r.x"), "two records have a field `id`");
    }
}
