//! Three assignments, and answers that are made from each solution by replacing one piece of it.

use super::{faults, grade, rows};

/// Each line of `edits` is `wrong ITEM: OLD ⟹ NEW`, or the same with `right`.
fn check(solution: &str, edits: &str) {
    let answer = |line: &str| {
        let (old, new) = line.split_once(": ").and_then(|it| it.1.split_once(" ⟹ ")).expect(line);
        assert_eq!(solution.matches(old).count(), 1, "{line}");
        solution.replace(old, new)
    };
    let answers = Vec::from_iter(edits.lines().map(answer));
    let run = grade(solution, &Vec::from_iter(answers.iter().map(String::as_str)), "json");
    assert_eq!((&*run.err, rows(&run).len()), ("", answers.len()));
    for (line, row) in edits.lines().zip(&rows(&run)) {
        let faults = faults(row);
        match line.strip_prefix("wrong ").and_then(|it| it.split(':').next()) {
            Some(item) => {
                assert!(faults.iter().any(|it| it[..2] == [item, "failed"]), "{line}\n{faults:?}")
            }
            None => assert!(faults.is_empty(), "{line}\n{faults:?}"),
        }
    }
}

#[test]
fn lists() {
    check(include_str!("lists.ml"), include_str!("lists.txt"));
}

#[test]
fn trees() {
    check(include_str!("trees.ml"), include_str!("trees.txt"));
}

#[test]
fn modules() {
    check(include_str!("modules.ml"), include_str!("modules.txt"));
}
