//! Inferred types in view: a lens over each top-level definition, and hints beside variables.

use hindsight_syntax::TextRange;
use hindsight_typeck::{Binder, FileId, Project, Typing};

/// The characters of a type that a hint shows.
const HINT_LENGTH: usize = 60;

/// The typings in `range` that are bound in one of these ways.
pub fn types(project: &Project, file: FileId, range: TextRange, binders: &[Binder]) -> Vec<Typing> {
    if binders.is_empty() {
        return Vec::new();
    }
    let mut typings = project.typings(file, range);
    typings.retain(|it| binders.contains(&it.binder) && range.contains_inclusive(it.range.end()));
    typings
}

pub fn hint(Typing { ty, .. }: &Typing) -> String {
    match ty.char_indices().nth(HINT_LENGTH) {
        Some((end, _)) => format!(": {}…", &ty[..end]),
        None => format!(": {ty}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ide::fixture::Fixture;

    fn shown(text: &str, binder: Binder) -> Vec<String> {
        let it = Fixture::new(text);
        let typings = types(&it.project, it.file, it.everything(), &[binder]);
        typings.iter().map(|it| format!("{}{}", &text[it.range], hint(it))).collect()
    }

    #[test]
    fn what_is_annotated_is_not_said_again() {
        let text = "let f a (b : int) = let c, d = a, b in let e : int = d in c\nlet g : int = 1\nlet h = 1 + true";
        assert_eq!(shown(text, Binder::TopLevel), ["f: 'a -> int -> 'a", "h: int"]);
        assert_eq!(shown(text, Binder::Local), ["c: 'a", "d: int"]);
        assert_eq!(shown(text, Binder::Parameter), ["a: 'a"]);
    }
}
