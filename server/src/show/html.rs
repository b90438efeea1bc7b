//! Explanations as one page. The page's script draws them from their JSON, as text nodes only.

use hindsight_eval::Rule;
use hindsight_typeck::explain::{
    Conventions, Formalism, Question, QuestionData, Report, Term, right_rules, solving_rules,
    typing_figure,
};
use serde_json::{Value, json};
use strum::VariantArray;

use super::legend;
use crate::stepping::{Traced, Witnessed};

/// The modules of the script, each after those that it imports.
const MODULES: [&str; 14] = [
    include_str!("page/dom.mjs"),
    include_str!("page/terms.mjs"),
    include_str!("page/answers.mjs"),
    include_str!("page/marking.mjs"),
    include_str!("page/progress.mjs"),
    include_str!("page/frames.mjs"),
    include_str!("page/tree.mjs"),
    include_str!("page/panels.mjs"),
    include_str!("page/formalisms.mjs"),
    include_str!("page/practice.mjs"),
    include_str!("page/quiz.mjs"),
    include_str!("page/evaluation.mjs"),
    include_str!("page/error.mjs"),
    include_str!("page/main.mjs"),
];

pub(crate) fn explanation(report: &Report, witness: Option<&Witnessed>) -> String {
    page(json!({ "problems": [problem(report, witness)], "seed": null }))
}

pub(crate) fn evaluation(Traced { trace, type_error }: &Traced) -> String {
    page(
        json!({ "problems": [], "seed": null, "trace": super::json::trace(trace), "type_error": type_error }),
    )
}

pub(crate) fn exercises(reports: &[Report], seed: &str) -> String {
    page(
        json!({ "problems": reports.iter().map(|it| problem(it, None)).collect::<Value>(), "seed": seed }),
    )
}

/// Its fields are described in `page/data.d.ts`.
fn problem(report: &Report, witness: Option<&Witnessed>) -> Value {
    let mut value = super::json::of_witnessed(report, witness);
    let reading = report.reading.as_ref();
    let legend_for = |formalism| {
        let rules = legend::typing_rules(report, formalism);
        let figures = rules.iter().filter_map(|(name, _)| {
            let figure = typing_figure(name, formalism)?;
            Some(json!({ "name": name, "premises": figure.premises, "conclusion": figure.conclusion }))
        });
        json!({ "symbols": legend::symbols(report, formalism), "typing": rules, "figures": figures.collect::<Value>() })
    };
    value["legend"] = legend_for(Formalism::Constraints);
    value["legend"]["plain"] = legend_for(Formalism::Plain);
    value["legend"]["solving"] = json!(solving_rules(report.algorithm));
    value["legend"]["names"] = json!(reading.map(legend::names));
    value["right_rules"] =
        json!(report.explanation.steps.iter().map(right_rules).collect::<Vec<_>>());
    value["question"] = json!(Question::of(report).and_then(Question::data).map(question));
    value
}

fn question(data: QuestionData) -> Value {
    let pairs = |all: &[[Term; 2]]| {
        all.iter().map(|it| it.iter().map(term).collect::<Value>()).collect::<Value>()
    };
    json!({
        "convention": data.convention.to_string(),
        "variables": data.variables,
        "symbols": data.symbols,
        "has_comma_tuples": data.has_comma_tuples,
        "is_haskell": data.is_haskell,
        "equations": pairs(&data.equations),
        "abbreviations": pairs(&data.abbreviations),
        "unknowns": data.unknowns.as_ref().map(term),
        "key": data.key.as_ref().map(term),
        "is_weak": data.is_weak,
        "why_none": data.why_none,
    })
}

fn term(whole: &Term) -> Value {
    match whole {
        Term::Variable(index) => json!(index),
        Term::Apply(symbol, parts) => {
            json!({ "symbol": symbol, "parts": parts.iter().map(term).collect::<Value>() })
        }
    }
}

fn conventions() -> Value {
    let Conventions { limits, lists, tables, variables, .. } = Conventions::default();
    let lists = lists.into_iter().map(|(name, it)| (name, json!(it)));
    let tables = tables.into_iter().map(|(name, it)| (name, json!(it)));
    let others = [
        ("limits", limits.into_iter().collect()),
        (
            "variables",
            variables.into_iter().map(|(it, pattern)| (it.to_string(), pattern)).collect(),
        ),
    ];
    lists.chain(tables).chain(others).collect()
}

fn page(mut data: Value) -> String {
    data["conventions"] = conventions();
    data["evaluation_rules"] =
        Rule::VARIANTS.iter().map(|it| json!([it.name(), it.meaning()])).collect();
    // With no `<` in it, the data cannot end its element.
    let data = crate::sanitize::json_line(&data).replace('<', "\\u003c");
    // The modules become one, so they need no imports.
    let lines = MODULES.iter().flat_map(|it| it.split_inclusive('\n'));
    let script: String = lines.filter(|it| !it.starts_with("import ")).collect();
    format!(
        include_str!("page/page.html"),
        style = include_str!("page/page.css"),
        script = script,
        data = data
    )
}
