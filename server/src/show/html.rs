//! An explanation as one page. The page's script draws it from the JSON form, as text nodes only.

use hindsight_typeck::explain::Explanation;

pub(super) fn render(explanation: &Explanation) -> String {
    // With no `<` in it, the data cannot end its element.
    let data = crate::sanitize::json_line(&super::json::of(explanation)).replace('<', "\\u003c");
    format!(
        include_str!("page.html"),
        style = include_str!("page.css"),
        script = include_str!("page.mjs"),
        data = data
    )
}
