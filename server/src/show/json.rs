//! An explanation or an evaluation as JSON. Its fields are part of the public interface. Indexes count from 0, and
//! spans are byte offsets into `source`.

use std::ops::Range;

use hindsight_eval::{Outcome, Rule, Trace, TracedCall, Witness};
use hindsight_syntax::TextRange;
use hindsight_typeck::explain::{
    Assignment, Chain, Context, Derivation, ErrorReport, Explanation, Reading, Report, Step,
    Subject, WStep,
};
use serde_json::{Value, json};

use crate::stepping::Witnessed;

pub(super) fn of_witnessed(report: &Report, found: Option<&Witnessed>) -> Value {
    let mut value = of(report);
    if let Some(found) = found {
        value["witness"] = witness(&found.witness);
        value["witness"]["traces"] = found.traces.iter().map(trace).collect();
    }
    value
}

pub(crate) fn witness(witness: &Witness) -> Value {
    json!({ "kind": <&str>::from(witness.kind), "calls": witness.calls, "message": witness.message })
}

/// The spans of a step are offsets into its `body`.
pub(super) fn trace(Trace { steps, calls, ending, .. }: &Trace) -> Value {
    let term = |it: &hindsight_eval::Step| it.prefix.clone() + &it.body;
    let span = |it: &Option<Range<usize>>| {
        it.as_ref().map(|it| json!({ "start": it.start, "end": it.end }))
    };
    let step = |it: &hindsight_eval::Step| {
        json!({
            "term": term(it),
            "body": it.body,
            "definitions": it.definitions,
            "store": it.store,
            "rule": it.rule.map(Rule::name),
            "substitution": it.substitution,
            "changed": span(&it.changed),
            "redex": span(&it.redex),
            "output": it.output,
        })
    };
    let call = |it: &TracedCall| {
        json!({
            "call": it.text,
            "depth": it.depth,
            "tail": it.is_tail_call,
            "unseen": it.is_unseen,
            "result": it.result,
            "first_step": it.first_step,
            "last_step": it.last_step,
        })
    };
    let mut value = json!({
        "steps": steps.iter().map(step).collect::<Value>(),
        "calls": calls.iter().map(call).collect::<Value>(),
        "outcome": <&str>::from(ending.outcome),
        "message": ending.message,
    });
    if let Some(last) = steps.last().filter(|_| ending.outcome == Outcome::Value) {
        value["value"] = term(last).into();
    }
    value
}

pub(super) fn of(report: &Report) -> Value {
    let explanation = &report.explanation;
    let Explanation { source, subject, constraints, steps, omitted_steps, failure } = explanation;
    let mut value = json!({
        "ok": explanation.is_ok(),
        "source": source,
        "constraints": constraints.iter().map(|it| it.equation.as_str()).collect::<Value>(),
        "origins": constraints.iter().map(|it| json!({ "span": span(it.range), "reason": it.reason })).collect::<Value>(),
        "steps": steps.iter().enumerate().map(|(at, it)| step(it, at, report)).collect::<Value>(),
        "omitted_steps": omitted_steps,
        "algorithm": report.algorithm.to_string(),
    });
    match subject {
        Subject::Inference(derivation) => add_derivation(&mut value, derivation, report),
        Subject::Unification { unifier, is_shared, .. } => {
            if failure.is_none() {
                (value["unifier"], value["shared"]) = (map(unifier), (*is_shared).into());
            }
        }
    }
    if let Some(it) = &report.reading {
        value["reading"] = reading(it);
    }
    if let Some(it) = &report.error {
        value["error"] = error(it);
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
    report: &Report,
) {
    let judgements = judgements.iter().zip(&report.terms).map(|(it, term)| {
        let constraints = json!({ "start": it.constraints.start, "end": it.constraints.end });
        json!({ "rule": it.rule, "depth": it.depth, "context": it.context, "span": span(it.range), "term": term, "type": it.ty, "constraints": constraints })
    });
    value["system"] = system.to_string().into();
    value["derivation"] = judgements.collect();
    value["contexts"] = self::contexts(contexts);
    if let Some(typing) = &report.typing {
        value["typing"] =
            json!({ "types": typing.types, "contexts": self::contexts(&typing.contexts) });
    }
    value["algorithm_w"] = match &report.algorithm_w {
        Ok(steps) => json!({ "steps": steps.iter().map(w_step).collect::<Value>() }),
        Err(why) => json!({ "message": why }),
    };
    value["defined"] = map(&report.defined);
    value["restriction"] = json!(report.restriction);
    value["root"] = root.as_str().into();
    value["abbreviations"] = map(&report.abbreviations);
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

fn contexts(contexts: &[Context]) -> Value {
    contexts.iter().map(|it| json!({ "extends": it.extends, "names": it.names })).collect()
}

fn w_step(step: &WStep) -> Value {
    json!({
        "depth": step.depth,
        "span": span(step.range),
        "call": step.call.as_ref().map(|(context, term)| json!({ "context": context, "term": term })),
        "words": step.words,
        "result": step.result.as_ref().map(|(substitution, ty)| json!({ "substitution": substitution, "type": ty })),
    })
}

fn reading(reading: &Reading) -> Value {
    json!({
        "convention": reading.convention.to_string(),
        "chosen": reading.is_chosen,
        "variables": reading.variables,
        "constants": reading.constants,
        "alternative": reading.alternative,
        "other_results": reading.other_results,
    })
}

/// Its spans are offsets into its own `source`.
fn error(error: &ErrorReport) -> Value {
    let chain = |Chain { title, links, .. }: &Chain| {
        let links =
            links.iter().map(|it| json!({ "sentence": it.sentence, "span": it.range.map(span) }));
        json!({ "title": title, "links": links.collect::<Value>() })
    };
    json!({
        "source": error.source,
        "first_line": error.first_line,
        "code": error.code.to_string(),
        "message": error.message,
        "span": span(error.range),
        "fixes": error.fixes,
        "chains": error.chains.iter().map(chain).collect::<Value>(),
        "stop": error.stop.as_ref().map(|it| json!({ "term": it.term, "span": span(it.range) })),
    })
}

fn step(step: &Step, index: usize, report: &Report) -> Value {
    let mut value = json!({
        "rule": step.rule,
        "subject": step.subject,
        "effect": step.effect,
        "constraint": step.constraint,
        "span": span(step.range),
        "substitution": map(&step.substitution),
        "types": map(&step.types),
        "trivial": report.trivial_steps.contains(&index),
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
