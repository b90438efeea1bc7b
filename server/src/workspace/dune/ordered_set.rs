//! Dune's language for sets, as in `(modules :standard \ draft)`.

use std::collections::BTreeSet;

use crate::workspace::sexp::Sexp;

/// The set that `items` describe. `:standard` is `standard`, and `elements` gives what another atom
/// stands for. A part that only a build could know, such as `%{read:list}`, counts as `standard`.
pub(super) fn evaluate(
    items: &[Sexp],
    standard: &BTreeSet<String>,
    elements: &impl Fn(&str) -> Vec<String>,
) -> BTreeSet<String> {
    let union = |items: &[Sexp]| -> BTreeSet<String> {
        let one = |item: &Sexp| match item {
            Sexp::Atom(it, _) if it.starts_with(':') || it.contains("%{") => standard.clone(),
            Sexp::Atom(it, _) => elements(it).into_iter().collect(),
            Sexp::List(inside, _) => evaluate(inside, standard, elements),
        };
        items.iter().flat_map(one).collect()
    };
    // `a \ b \ c` is `a \ (b \ c)`.
    let parts = items.rsplit(|it| it.atom() == Some("\\"));
    parts.fold(BTreeSet::new(), |removed, part| &union(part) - &removed)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workspace::sexp;

    #[track_caller]
    fn check(text: &str, expected: &[&str]) {
        let standard = ["a", "b", "c"].map(String::from).into();
        let found = evaluate(&sexp::parse(text).unwrap(), &standard, &|it| vec![it.into()]);
        assert_eq!(Vec::from_iter(found), expected);
    }

    #[test]
    fn unions_and_differences() {
        check("", &[]);
        check("b (a)", &["a", "b"]);
        check(":standard \\ a b", &["c"]);
        check("(:standard \\ a b) a", &["a", "c"]);
        check(":standard \\ a b \\ b", &["b", "c"]);
        check("%{read-lines:list} \\ c", &["a", "b"]);
    }
}
