//! What trying an edit answers.

use hindsight_syntax::text::replace;
use hindsight_syntax::{TextRange, TextSize};
use hindsight_typeck::{Accepts, Code, Harm, Isolated, Location, Names, Project, Types};

/// Tries `«old→new»` in `a.ml`, which `b.ml` may use. A place is given as the word there.
fn answer(marked: &str, user: &str, accepts: Accepts) -> String {
    let [before, old, new, after] = marked.split(['«', '→', '»']).collect::<Vec<_>>()[..]
    else {
        panic!("not one edit: {marked}")
    };
    let mut project = Project::default();
    let files = [project.set("a.ml", &[before, old, after].concat()), project.set("b.ml", user)];
    files.iter().for_each(|&file| _ = project.check(file, &Isolated));
    let edit = [replace(TextRange::at(TextSize::of(before), TextSize::of(old)), new)];
    let word = |Location { file, range }| {
        let rest = &project.source(file).expect("a file").text()[range.start().into()..];
        rest.split(' ').next().unwrap_or_default().to_owned()
    };
    match project.try_edit(&[("a.ml", &edit[..].into())], accepts) {
        Ok(changes) => {
            let added = changes.added.iter().map(|it| format!("+{}", it.code));
            added.chain(changes.ended.iter().map(|it| format!("-{}", it.code))).collect()
        }
        Err(Harm::Problem(it)) => format!("{} at {}", it.code, word(it.place)),
        Err(Harm::Type(place)) => format!("type of {}", word(place)),
        Err(Harm::Name(place)) => format!("name {}", word(place)),
        Err(other) => format!("{other:?}"),
    }
}

#[test]
fn problems_come_and_go() {
    let any_type = Accepts { types: Types::MayChange, ..Accepts::WARNINGS };
    assert_eq!(answer("let n = let y = 1 in «y→2»", "", any_type), "+unused-variable");
    assert_eq!(answer("let n = 1 + «true→2»", "", any_type), "-type-mismatch");
    assert_eq!(answer("let n = «1→true»", "let m = succ A.n", any_type), "type-mismatch at A.n");
    assert_eq!(answer("let r = ref «[1]→[]»", "", any_type), "weak-type at r");
    // An error is new even if it is at the place of another.
    assert_eq!(answer("let n = 1 + «_→true»", "", Accepts::UNFINISHED), "type-mismatch at _");
    let no_warning = Accepts { new_problem: &|it| it.code != Code::UnusedVariable, ..any_type };
    assert_eq!(answer("let n = let y = 1 in «y→2»", "", no_warning), "unused-variable at y");
}

#[test]
fn types_are_compared_as_types() {
    let check =
        |marked| answer(marked, "", Accepts { names: Names::MayChange, ..Accepts::WARNINGS });
    assert_eq!(check("type t = int let f «x→(x : t)» = x + 1"), "");
    assert_eq!(check("let f «x→(x : 'z)» = x"), "");
    assert_eq!(check("let r« →: int list ref »= ref [] let () = r := [1]"), "");
    assert_eq!(check("let f «x→(x : int)» = x"), "type of f");
    assert_eq!(check("let n = «1→[1]»"), "type of n");
    assert_eq!(check("module M = struct let f «x→_ x» = x + 1 end"), "type of f");
    assert_eq!(check("let f x «y→(y : 'a)» = ((x : 'a), y)"), "type of f");
}

#[test]
fn a_name_keeps_its_declaration() {
    let check = |marked, user| answer(marked, user, Accepts::WARNINGS);
    assert_eq!(check("let f x = «→let x = 0 + x in »x + 1", ""), "name x");
    assert_eq!(check("let f x = «→let y = 0 in y + »x + 1", ""), "");
    assert_eq!(check("let n = 1«→ let succ = pred»", "open A let m = succ n"), "name succ");
    assert_eq!(
        check("module M : sig val n : int end = struct let n = 1«→ let n = 2» end", ""),
        "name n"
    );
}
