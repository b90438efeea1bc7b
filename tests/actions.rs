//! Every action that is offered on a valid program leaves it valid, with its comments. Extracting and
//! inlining leave what it prints as well.

use std::collections::BTreeSet;
use std::process::Command;

use fastrand::Rng;
use hindsight::ide::actions::{actions, refactorings};
use hindsight_syntax::{SyntaxKind, TextEdit, TextRange};
use hindsight_typeck::{Code, FileId, Fix, Isolated, Project};

use crate::differential::{generator, program_count};
use crate::shell::folder;

const DECLARATIONS: &str = "type pair = { mutable left : int; right : int }
type answer = Yes of int | No | Both of int * int
let a = 1 and b = 2 and right = 3
let cell = ref 0 and row = [| 4; 5 |] and pair = { left = 6; right = 7 }
let say n = Printf.printf \"%d \" n; incr cell; n
let minus ~a ~b = a - b
";

/// Expressions of type `int`. Each `@` is another, and each `#` is a new number. Few names are used,
/// so that they often hide each other.
const TEMPLATES: &str = "say #
a
b
!cell
#
pair.left
row.(0)
say @
@ + @
@ - @ * @
@ / @
- @
max @ @
minus ~b:@ ~a
let a = @ in @
let b = @ in (* # *) a + b + @
let a = @ in a - @
let b = say # in @ + b
let (* # *) a = @ (* # *) in @
let right = @ in { left = @; right }.right
let rec a b = @ in a 1
let f () = @ in f () + f ()
let a = fun b -> @ in a @
let a = lazy @ in say # + Lazy.force a
let b = ref @ in incr b; !b
let a = [| @ |] in a.(0) <- 1; a.(0)
let a = @ and b = @ in a - b
let ( + ) a b = say (a * b) in @ + @
let open Int in abs @
if @ > @ then @ else @
if @ > 2 && @ > 3 || @ > 4 then 1 else 0
match @ with 0 -> @ | a -> @
match @, @ with 0, _ -> @ | _ -> @ | exception Exit -> 0
match Both (@, @) with Yes a -> a | _ -> @ | No -> (* # *) 0
try @ with _ -> @
if @ > 9 then raise Exit else @
cell := @; @
pair.left <- @; @
row.(0) <- @; @
for a = 1 to 2 do ignore @ done; @
while !cell < 3 do incr cell; ignore @ done; @
assert (@ <> 3); @
List.fold_left ( - ) @ [ @; @ ]
List.hd (@ :: [ @ ])
fst (@, @)
@ |> fun a -> @
{ pair with left = @ }.left";

fn expression(rng: &mut Rng, depth: usize) -> String {
    let templates = TEMPLATES.lines().filter(|it| it.contains('@') == (depth > 0));
    let template = rng.choice(templates.collect::<Vec<_>>()).expect("a template");
    let expand = |letter| match letter {
        '#' => rng.u8(..20).to_string(),
        '@' => {
            let inner_depth = rng.usize(..depth);
            let inner = expression(rng, inner_depth);
            if inner.contains(' ') && rng.u8(..8) > 0 { format!("({inner})") } else { inner }
        }
        _ => letter.to_string(),
    };
    template.chars().map(expand).collect()
}

fn printing_program(seed: u64) -> String {
    let body = expression(&mut Rng::with_seed(seed), 4);
    format!(
        "{DECLARATIONS}let main a =\n  {body}\nlet () = try print_int (main 8) with _ -> print_string \"raised\"\n"
    )
}

/// `None` if it has an error that is not a hole.
fn checked(text: &str) -> Option<(Project, FileId)> {
    let mut project = Project::default();
    let file = project.set("main.ml", text);
    project.check(file, &Isolated);
    let is_valid = project
        .view(file)
        .diagnostics()
        .iter()
        .all(|it| !it.is_error() || it.code == Code::TypedHole);
    is_valid.then_some((project, file))
}

/// What `offer` makes of a program, by title, for each node and token after the declarations.
fn results(
    text: &str,
    skipped_lines: usize,
    offer: impl Fn(&Project, FileId, TextRange) -> Vec<Fix>,
) -> BTreeSet<(String, String)> {
    let Some((project, file)) = checked(text) else { return BTreeSet::new() };
    let start: usize = text.split_inclusive('\n').take(skipped_lines).map(str::len).sum();
    let tree = project.source(file).expect("a source").tree();
    let ranges = tree.descendants_with_tokens().filter(|it| it.kind() != SyntaxKind::Whitespace);
    let ranges: BTreeSet<_> =
        ranges.map(|it| (it.text_range().start(), it.text_range().end())).collect();
    let fixes = ranges
        .into_iter()
        .filter(|it| usize::from(it.0) >= start)
        .flat_map(|(start, end)| offer(&project, file, TextRange::new(start, end)));
    fixes.map(|it| (it.title, TextEdit::apply(text, &it.edits).expect("edits in order"))).collect()
}

fn refactoring_fixes(project: &Project, file: FileId, range: TextRange) -> Vec<Fix> {
    refactorings(project, file, range).into_iter().map(|it| it.fix).collect()
}

fn all_fixes(project: &Project, file: FileId, range: TextRange) -> Vec<Fix> {
    let others = actions(project, file, range).into_iter().map(|it| it.fix);
    others.chain(refactoring_fixes(project, file, range)).collect()
}

#[test]
fn every_action_leaves_a_valid_program_valid() {
    let printing =
        (0..program_count(30)).map(|it| (printing_program(it), DECLARATIONS.lines().count()));
    let varied = (0..program_count(30)).step_by(20).map(generator::program).map(|it| {
        let skipped = it.lines().count() - 2;
        (it, skipped)
    });
    let mut verbs = BTreeSet::new();
    for (text, skipped) in printing.chain(varied) {
        for (title, after) in results(&text, skipped, all_fixes) {
            assert!(checked(&after).is_some(), "{title}:\n{text}\n{after}");
            let keeps_comments = after.matches("(* ").count() >= text.matches("(* ").count();
            assert!(keeps_comments || title.starts_with("Remove"), "{title}:\n{text}\n{after}");
            verbs.extend(title.split(' ').next().map(String::from));
        }
    }
    for verb in ["Add", "Extract", "Inline", "Match", "Remove"] {
        assert!(verbs.contains(verb), "no action was to {verb}, of {verbs:?}");
    }
}

#[test]
#[ignore = "needs ocaml"]
fn differential_refactorings_print_the_same() {
    let mut count = 0;
    for text in (0..program_count(150)).map(printing_program) {
        let results = results(&text, DECLARATIONS.lines().count(), refactoring_fixes);
        if results.is_empty() {
            continue;
        }
        let programs = [&text].into_iter().chain(results.iter().map(|it| &it.1));
        let script: String = programs
            .map(|it| format!("module _ = struct {it} end;; print_newline ();;\n"))
            .collect();
        let folder = folder(&[("all.ml", script)]);
        let mut command = Command::new("ocaml");
        let output = command.args(["-w", "-a", "all.ml"]).current_dir(&folder).output();
        let output = output.expect("ocaml");
        assert!(output.status.success(), "{text}\n{}", String::from_utf8_lossy(&output.stderr));
        let printed = String::from_utf8_lossy(&output.stdout);
        let lines: Vec<&str> = printed.lines().collect();
        assert_eq!(lines.len(), results.len() + 1);
        for ((title, after), line) in results.iter().zip(&lines[1..]) {
            assert_eq!(*line, lines[0], "{title}:\n{text}\n{after}");
        }
        count += results.len();
    }
    println!("{count} refactorings were run");
    assert!(count > 0);
}
