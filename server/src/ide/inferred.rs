//! Inferred types shown in the text: a lens over each top-level definition, and hints beside
//! variables.

use hindsight_syntax::TextRange;
use hindsight_syntax::text::clipped;
use hindsight_typeck::{Binder, FileId, Project, Typing};

/// The characters of a type that a hint shows.
const HINT_LENGTH: usize = 60;

pub fn lenses(project: &Project, file: FileId, range: TextRange) -> Vec<Typing> {
    let mut typings = project.view(file).defined_types(range);
    typings.retain(|it| range.contains_inclusive(it.range.end()));
    typings
}

/// The typings in `range` that are bound in one of these ways.
pub fn types(project: &Project, file: FileId, range: TextRange, binders: &[Binder]) -> Vec<Typing> {
    if binders.is_empty() {
        return Vec::new();
    }
    let mut typings = project.view(file).typings(range);
    typings.retain(|it| binders.contains(&it.binder) && range.contains_inclusive(it.range.end()));
    typings
}

pub fn hint(Typing { ty, .. }: &Typing) -> String {
    format!(": {}", clipped(ty, HINT_LENGTH))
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

    #[test]
    fn an_operators_hint_follows_its_parentheses() {
        assert_eq!(shown("let n = let ( +! ) = succ in 1", Binder::Local), ["( +! ): int -> int"]);
    }

    #[test]
    fn lenses_say_what_hints_would() {
        let it = Fixture::new(
            "let r = ref []\nlet a, f = [], fun x -> x and g y = y\nlet g : int = 1\nlet u = v\n\
            module M = struct type t = A let () = r := [] let m = A end\nlet () = r := [1]\nlet b x = (x,",
        );
        let lenses = lenses(&it.project, it.file, it.everything());
        assert_eq!(lenses, types(&it.project, it.file, it.everything(), &[Binder::TopLevel]));
        assert_eq!(lenses[0].ty, "int list ref");
    }
}
