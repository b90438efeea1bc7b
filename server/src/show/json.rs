//! An explanation as JSON. Its fields are part of the public interface. Indexes count from 0, and
//! spans are byte offsets into `source`.

use hindsight_syntax::TextRange;
use hindsight_typeck::explain::{Assignment, Derivation, Explanation, Step, Subject};
use serde_json::{Value, json};

pub(super) fn of(explanation: &Explanation) -> Value {
    let Explanation { source, subject, constraints, steps, omitted_steps, failure } = explanation;
    let mut value = json!({
        "ok": explanation.is_ok(),
        "source": source,
        "constraints": constraints.iter().map(|it| it.equation.as_str()).collect::<Value>(),
        "origins": constraints.iter().map(|it| json!({ "span": span(it.range), "reason": it.reason })).collect::<Value>(),
        "steps": steps.iter().map(step).collect::<Value>(),
        "omitted_steps": omitted_steps,
    });
    match subject {
        Subject::Inference(derivation) => add_derivation(&mut value, derivation),
        Subject::Unification { algorithm, unifier, is_shared } => {
            value["algorithm"] = algorithm.to_string().into();
            if failure.is_none() {
                (value["unifier"], value["shared"]) = (map(unifier), (*is_shared).into());
            }
        }
    }
    if let Some(failure) = failure {
        let chain = failure.chain.iter().map(
            |it| json!({ "step": it.step, "constraint": it.constraint, "equation": it.equation }),
        );
        value["failure"] = <&str>::from(failure.kind).into();
        value["conflict"] = json!({ "equation": failure.equation, "reason": failure.reason, "chain": chain.collect::<Value>() });
    }
    value
}

fn add_derivation(
    value: &mut Value,
    Derivation { system, judgements, contexts, root, ty, errors }: &Derivation,
) {
    let judgements = judgements.iter().map(|it| {
        let constraints = json!({ "start": it.constraints.start, "end": it.constraints.end });
        json!({ "rule": it.rule, "depth": it.depth, "context": it.context, "span": span(it.range), "type": it.ty, "constraints": constraints })
    });
    value["system"] = system.to_string().into();
    value["derivation"] = judgements.collect();
    value["contexts"] =
        contexts.iter().map(|it| json!({ "extends": it.extends, "names": it.names })).collect();
    value["root"] = root.as_str().into();
    value["errors"] = errors
        .iter()
        .map(|(code, message)| json!({ "code": code.to_string(), "message": message }))
        .collect();
    match (ty, errors.first()) {
        (Some(ty), _) => value["type"] = ty.as_str().into(),
        (None, Some((code, _))) => value["failure"] = code.to_string().into(),
        (None, None) => {}
    }
}

fn step(step: &Step) -> Value {
    let mut value = json!({
        "rule": step.rule,
        "subject": step.subject,
        "effect": step.effect,
        "constraint": step.constraint,
        "span": span(step.range),
        "substitution": map(&step.substitution),
        "types": map(&step.types),
    });
    if let Some(remaining) = &step.remaining {
        value["remaining"] = json!(remaining);
    }
    value
}

fn map(assignments: &[Assignment]) -> Value {
    assignments.iter().cloned().collect()
}

fn span(range: TextRange) -> Value {
    json!({ "start": u32::from(range.start()), "end": u32::from(range.end()) })
}
