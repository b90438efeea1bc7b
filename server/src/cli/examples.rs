//! The examples at the end of `--help`. Their files are those of Hindsight's own folder.

use itertools::Itertools;

/// The help of the whole program has the first example of each of these.
const MAIN_COMMANDS: [&str; 5] = ["check", "run", "explain", "trace", "grade"];

const EXAMPLES: [&str; 24] = [
    "check examples/mistakes.ml",
    "check --witness --format short examples",
    "types examples/homework/solution.ml",
    "run examples/homework/solution.ml",
    "repl examples/homework/solution.ml",
    "trace examples/recursion.ml -e 'fact 2'",
    "trace examples/recursion.ml -e 'fact 3' --format html > fact.html",
    "new homework",
    "format --check examples",
    "explain -e 'fun f x -> f (f x)'",
    "explain examples/recursion.ml fact --sections typing --format latex > fact.tex",
    "explain examples/mistakes.ml --error 2",
    "unify 'f(X, g(Y)) = f(g(Z), X)'",
    "unify 'a -> b = int -> a' --algorithm martelli-montanari",
    "exercise --realistic --format html > practice.html",
    "exercise unification --seed 7 --unsolvable 2 --key",
    "grade examples/homework/solution.ml examples/homework/submissions",
    "grade examples/homework/solution.ml examples/homework/submissions --format csv --feedback feedback > marks.csv",
    "grade examples/homework/solution.ml --list-tests",
    "template examples/homework/solution.ml > hw1.ml",
    "template examples/homework/solution.ml --link https://example.org/playground/",
    "search \"'a list -> int\"",
    "help type-mismatch",
    "help grade",
];

pub(super) fn added_to(program: clap::Command) -> clap::Command {
    let main = section(MAIN_COMMANDS.into_iter().filter_map(|it| examples_of(it).next()));
    let after = program.get_after_help().map(|it| format!("\n\n{it}")).unwrap_or_default();
    program.after_help(main + &after).mut_subcommands(|command| {
        let own = examples_of(command.get_name()).collect_vec();
        if own.is_empty() { command } else { command.after_help(section(own.into_iter())) }
    })
}

fn examples_of(command: &str) -> impl Iterator<Item = &'static str> {
    EXAMPLES.into_iter().filter(move |it| it.split(' ').next() == Some(command))
}

fn section(examples: impl Iterator<Item = &'static str>) -> String {
    examples.fold("Examples:".into(), |all, it| all + "\n  hindsight " + it)
}
