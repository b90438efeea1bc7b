//! Explanations as one page. The page's script draws them from their JSON, as text nodes only.

use hindsight_typeck::explain::{Report, solving_rules};
use serde_json::{Value, json};

use super::legend;

/// The modules of the script, each after those that it imports.
const MODULES: [&str; 9] = [
    include_str!("page/dom.mjs"),
    include_str!("page/terms.mjs"),
    include_str!("page/grading.mjs"),
    include_str!("page/frames.mjs"),
    include_str!("page/tree.mjs"),
    include_str!("page/panels.mjs"),
    include_str!("page/error.mjs"),
    include_str!("page/practice.mjs"),
    include_str!("page/main.mjs"),
];

pub(super) fn explanation(report: &Report) -> String {
    page(&json!({ "problems": [problem(report)], "seed": null }))
}

pub(super) fn exercises(reports: &[Report], seed: &str) -> String {
    page(&json!({ "problems": reports.iter().map(problem).collect::<Value>(), "seed": seed }))
}

/// Its fields are described in `page/data.d.ts`.
fn problem(report: &Report) -> Value {
    let mut value = super::json::of(report);
    let reading = report.reading.as_ref();
    value["legend"] = json!({
        "symbols": legend::symbols(report),
        "typing": legend::typing_rules(report),
        "solving": solving_rules(report.algorithm),
        "names": reading.map(legend::names),
        "other_reading": reading.and_then(legend::other_reading),
    });
    value
}

fn page(data: &Value) -> String {
    // With no `<` in it, the data cannot end its element.
    let data = crate::sanitize::json_line(data).replace('<', "\\u003c");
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
