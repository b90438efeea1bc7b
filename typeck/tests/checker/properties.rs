//! After any edits to any files, everything that can be asked equals a fresh check's answer.

use hindsight_syntax::TextSize;
use hindsight_typeck::{Isolated, Project};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::fixture::text_range;
use crate::incremental::Impatient;

const FILES: [&str; 4] = ["a.ml", "b.ml", "b.mli", "c.ml"];

/// Few names, so that they shadow, use and break each other.
const LINES: &str = "let x = `A|let x = ref `A|let () = x := `B y|let f (`B v) = v|type _ g = G : int g|let f : type a. a g -> a = fun G -> x|module type P = sig val v : int end|let x = (module struct let v = y end : P)|let f (module M : P) = M.v|module rec R : sig type t val v : t end = struct type t = int let v = x end|let x = 1|let x = true|let y = x|let y = x + 1|let f x = x|let f x = x + y|let z = f x|let x = f|let z = (y, z)
let r = ref []|let s = r|let () = r := [x]|let () = r := [K]|let z = List.hd !r|let s = ref []|let () = s := !r
type t = K|type t = K of int|type u = K|type t = int|type u = t list|let x = K|let f K = 0|let y : t = x|exception K
type t = { p : int }|type u = { p : bool; q : t }|let f v = v.p|let x = { p = y }
module M = struct|module N = struct|module M : S = struct|module F (X : S) = struct|end|end|end|module N = M|module N = F (M)
module type S = sig type t val x : t end|module type S = sig val x : int end|let y = X.x|let y = M.x|let z = N.y|open M|include M|open List
module M = struct type t = K let x = K end|module M = struct let x = 1 let r = ref [] end|let () = M.r := [y]
let x = A.x|let y = B.x|let z = C.y|open B|include C|let y : B.t = B.x|val x : int|val x : t|type t|let x = (|let f = λx. x|;;|(* hindsight: stlc *)";

/// What the lines of the first file, at `$`, may be inside.
const AROUND: [&str; 5] = [
    "$",
    "$",
    "module O = struct\nlet o = 1\n$end\nlet z = O.x\n",
    "module G (Y : sig end) = struct\nlet x = 1\nmodule I = (struct\n$end : sig val x : int end)\nlet y = I.x\nend\n",
    "module O = struct\ninclude struct\n$end\nlet z = x\nend\n",
];

const FRAGMENTS: [&str; 14] =
    ["", "", " ", "x", "y", "1", "(", ")", "(*", "*)", "\"", "\n", " in ", "let "];

#[derive(Debug, Clone)]
enum Step {
    ReplaceLines {
        at: Index,
        count: usize,
        lines: String,
    },
    Type {
        at: Index,
        count: usize,
        text: &'static str,
    },
    Delete,
    /// Checks for so many definitions, and is then interrupted.
    CheckBriefly(usize),
    Compare,
}

fn lines(most: usize) -> impl Strategy<Value = String> {
    let all: Vec<&str> = LINES.split(['|', '\n']).collect();
    prop::collection::vec(select(all), 0..most)
        .prop_map(|lines| lines.iter().flat_map(|line| [line, "\n"]).collect())
}

fn step() -> impl Strategy<Value = Step> {
    prop_oneof![
        8 => (any::<Index>(), 0..2_usize, lines(3)).prop_map(|(at, count, lines)| Step::ReplaceLines { at, count, lines }),
        3 => (any::<Index>(), 0..3_usize, select(&FRAGMENTS[..])).prop_map(|(at, count, text)| Step::Type { at, count, text }),
        1 => Just(Step::Delete),
        2 => (0..4_usize).prop_map(Step::CheckBriefly),
        8 => Just(Step::Compare),
    ]
}

fn text_of(project: &Project, name: &str) -> Option<String> {
    Some(project.source(project.file(name)?)?.text().to_owned())
}

/// All that can be asked of a file, with other files by their names.
fn answers(project: &mut Project, name: &str) -> Vec<String> {
    let Some((file, text)) = project.file(name).zip(text_of(project, name)) else {
        return Vec::new();
    };
    project.check(file, &Isolated);
    let mut answers = vec![
        project.view(file).signature(),
        format!("{:?}", project.source(file).map(|it| it.entries())),
    ];
    for mut diagnostic in project.view(file).diagnostics() {
        let related = diagnostic
            .related
            .drain(..)
            .map(|it| (project.name(it.location.file), it.location.range, it.message));
        answers.push(format!("{:?}", related.collect::<Vec<_>>()));
        answers.push(format!("{diagnostic:?}"));
    }
    answers.push(format!("{:?}", project.view(file).defined_types(text_range(0..text.len()))));
    let names = project.view(file).occurrences(text_range(0..text.len())).into_iter();
    answers.extend(names.map(|it| {
        format!("{:?}", (it.range, it.kind, project.declaration(it.symbol).map(|it| it.range)))
    }));
    for (at, _) in text.match_indices('\n').filter(|(at, _)| *at > 0) {
        let shown = project.view(file).describe(TextSize::new(at as u32 - 1)).map(|it| it.0);
        answers.extend(shown.map(|it| {
            format!("{} {:?} {:?}", it.text, it.general, it.declaration.map(|it| it.range))
        }));
    }
    answers
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn edits_equal_a_fresh_check(
        texts in (lines(24), lines(8), lines(2), lines(6)),
        around in select(&AROUND[..]),
        steps in prop::collection::vec((select(&[0, 0, 0, 0, 1, 1, 2, 3][..]), step()), 1..30),
    ) {
        let mut project = Project::default();
        let first = around.replace('$', &texts.0);
        for (name, text) in FILES.iter().zip([first, texts.1, texts.2, texts.3]).filter(|(_, text)| !text.is_empty()) {
            project.set(name, &text);
        }
        for (index, step) in steps.into_iter().chain([(0, Step::Compare)]) {
            let name = FILES[index];
            let text = text_of(&project, name).unwrap_or_default();
            let file = project.set(name, &text);
            match step {
                Step::ReplaceLines { at, count, lines } => {
                    let starts: Vec<usize> = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
                    let first = at.index(starts.len());
                    project.edit(file, text_range(starts[first]..*starts.get(first + count).unwrap_or(&text.len())), &lines);
                }
                Step::Type { at, count, text: typed } => {
                    let at = at.index(text.len() + 1);
                    project.edit(file, text_range(at..at + count), typed);
                }
                Step::Delete => project.forget(name),
                Step::CheckBriefly(count) => _ = project.check(file, &Impatient(count.into())),
                Step::Compare => {
                    let mut fresh = Project::default();
                    let texts: Vec<_> = FILES.iter().filter_map(|name| Some((name, text_of(&project, name)?))).collect();
                    texts.iter().for_each(|(name, text)| _ = fresh.set(name, text));
                    let (edited, fresh) = (answers(&mut project, name), answers(&mut fresh, name));
                    let difference = edited.iter().zip(&fresh).find(|(a, b)| a != b);
                    prop_assert!(edited == fresh, "{difference:#?} in {name} of {texts:#?}");
                }
            }
        }
    }
}
