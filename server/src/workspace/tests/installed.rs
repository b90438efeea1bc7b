use expect_test::expect;
use hindsight_typeck::{Host, Project, Provider, Wanted};

use super::{SearchPath, Workspace, check, files};

/// As Dune installs a wrapped library. `broken.mli` has faults, and `closed` has no source.
const DICE: &str = r#"
--- /lib/dice/dune-package
(library (name dice) (main_module_name Dice) (requires chance))
--- /lib/dice/dice__Roll.cmi
--- /lib/dice/dice__Broken.cmi
--- /lib/dice/dice__Closed.cmi
--- /lib/dice/roll.mli
val once : Chance.seed -> int
--- /lib/dice/broken.mli
val odd : nothing -> int
val ) fine : int
--- /lib/chance/META
archive(byte) = "chance.cma"
--- /lib/chance/chance.ml
type seed = int
let start : seed = 0"#;

#[test]
fn a_library_has_types_and_its_faults_are_not_reported() {
    let project = r#"
--- dune-project
--- a/dune
(executable (name a) (libraries dice))
--- a/a.ml
let a = Dice.Roll.once Chance.start + Dice.Broken.odd "any" + Dice.Closed.n
let b = Dice.Roll.once "seed"
--- b/dune
(executable (name b))
--- b/b.ml
let a = Dice.Roll.once 1"#;
    check(
        &format!("{DICE}{project}"),
        expect![[r#"
        a/a.ml: type-mismatch: the argument of `Dice.Roll.once` should have type `Chance.seed`, but `"seed"` has type `string`
        a/a.ml: hint: the library `dice` is installed without the source of `Closed`, so its uses are not checked; `opam install dice` may install the source
        b/b.ml: unbound-name: `Dice` is in the library `dice`; add that to `libraries` in the `dune` file
    "#]],
    );
}

#[test]
fn a_file_with_no_project_may_use_any_library() {
    check(
        &format!("{DICE}\n--- a.ml\nlet a = Dice.Roll.once true"),
        expect![[r#"
        a.ml: type-mismatch: the argument of `Dice.Roll.once` should have type `Chance.seed`, but `true` has type `bool`
    "#]],
    );
}

#[test]
fn a_library_that_dune_has_fetched_and_built_is_found() {
    let built = DICE
        .replace("/lib/dice", "_build/_private/default/.pkg/dice.1.0-4f2a/target/lib/dice")
        .replace("/lib/chance", "_build/_private/default/.pkg/chance/target/lib/chance");
    let project = r"
--- dune-project
--- dune
(executable (name a) (libraries dice))
--- a.ml
let a = Dice.Roll.once Chance.start
let b = Dice.Roll.once true";
    check(
        &format!("{built}{project}"),
        expect![[r#"
        a.ml: type-mismatch: the argument of `Dice.Roll.once` should have type `Chance.seed`, but `true` has type `bool`
    "#]],
    );
}

#[test]
fn only_the_files_that_are_named_are_read() {
    let search_path = SearchPath { system: vec!["/lib".into()], ..SearchPath::default() };
    let (workspace, mut project) = (Workspace::new(files(DICE), search_path), Project::default());
    project.load("/home/a.ml", "open Dice let a = Roll.once", &workspace);
    assert!(project.file("/lib/dice/roll.mli").is_some());
    assert_eq!(project.file("/lib/dice/broken.mli"), None);
}

#[test]
fn a_missing_library_is_unchecked_and_a_typo_is_still_an_error() {
    check(
        r"
--- dune-project
--- dune
(executables (names a b) (libraries cards.deck))
--- a.ml
let a = Deck.size + 1
let b = Lsit.map
--- b.ml
open Cards
let a = shuffle (List.map [1] ~f:succ)
let b = 1 + true",
        expect![[r#"
            a.ml: unbound-name: `Lsit` is not defined here; did you mean `List`?
            a.ml: hint: the library `cards.deck` is not found, so its uses are not checked; to install it, run `opam install cards`
            b.ml: type-mismatch: the right side of `+` should have type `int`, but `true` has type `bool`
            b.ml: hint: the library `cards.deck` is not found, so its uses are not checked; to install it, run `opam install cards`
        "#]],
    );
}

#[test]
fn a_library_with_only_its_compiled_code_is_missing() {
    check(
        r#"
--- /lib/lwt/META
archive(byte) = "lwt.cma"
package "unix" (directory = "unix" requires = "lwt" archive(byte) = "lwt_unix.cma")
--- /lib/lwt/lwt.cma
--- /lib/lwt/unix/lwt_unix.cma
--- dune-project
--- dune
(executable (name a) (libraries lwt.unix))
--- a.ml
let a = Lwt.return 1"#,
        expect![[r#"
            a.ml: hint: the library `lwt` is not found, so its uses are not checked; to install it, run `opam install lwt`
        "#]],
    );
}

#[test]
fn course_libraries_are_known_by_name() {
    check(
        "\n--- a.ml\nopen QCheck\nlet t = Test.make\n--- b.ml\nopen Ounit3",
        expect![[r#"
            a.ml: hint: the library `qcheck` is not found, so its uses are not checked; to install it, run `opam install qcheck`
            b.ml: unbound-name: `Ounit3` is not defined here; did you mean `OUnit2`?
        "#]],
    );
}

#[test]
fn ounit2_is_checked_where_it_is_not_installed() {
    let test = "open OUnit2\nlet t = \"a\" >:: fun _ -> assert_equal 1 (List.lenght [])";
    check(
        &format!(
            "\n--- a.ml\n{test}\n--- b.ml\n#require \"ounit2\";;\n{test}\n--- p/dune-project\n(lang dune 3.0)
--- p/listed/dune\n(test (name c) (libraries ounit2))\n--- p/listed/c.ml\n{test}
--- p/unlisted/dune\n(test (name d))\n--- p/unlisted/d.ml\nopen OUnit2"
        ),
        expect![[r#"
            a.ml: unbound-name: `lenght` is not defined here; did you mean `length`?
            b.ml: unbound-name: `lenght` is not defined here; did you mean `length`?
            p/listed/c.ml: unbound-name: `lenght` is not defined here; did you mean `length`?
            p/unlisted/d.ml: unbound-name: `OUnit2` is in the library `ounit2`; add that to `libraries` in the `dune` file
        "#]],
    );
}

/// Base makes its own scope in this way.
#[test]
fn a_library_can_replace_the_standard_one() {
    check(
        r"
--- /lib/own/dune-package
(library (name own) (main_module_name Own))
--- /lib/own/own__.cmi
--- /lib/own/own__List.cmi
--- /lib/own/own__Shadow.cmi
--- /lib/own/shadow.mli
type 'a ref = 'a Stdlib.ref
module List = Stdlib.List
module Queue = Stdlib.Queue
--- /lib/own/list.mli
type 'a t = 'a list [@@deriving_inline sexp_grammar]
val map : 'a t -> f:('a -> 'b) -> 'b t
--- /lib/own/own.ml
include (Shadow : module type of struct include Shadow end
  with module List := Shadow.List with type 'a ref := 'a ref)
module List = List
--- a.ml
open Own
let a : int list = List.map [Queue.length (Queue.create ())] ~f:succ
let b = List.rev
let c = nowhere",
        expect![[r#"
            a.ml: unbound-name: the `List` in scope here has no `rev`, and it hides `Stdlib.List`, which has
            a.ml: unbound-name: `nowhere` is not defined here
        "#]],
    );
}

#[test]
fn the_search_path_has_an_order() {
    let folders = ["/set", "/path", "/home/_opam/lib", "/switch/lib", "/opam/usual/lib", "/lib"];
    for first in 0..folders.len() {
        let package = |it| format!("\n--- {it}/z/META\narchive = \"z.cma\"\n--- {it}/z/z.mli");
        let packages: String = folders[first..].iter().map(package).collect();
        let search_path = SearchPath {
            setting: vec!["/set".into()],
            ocamlpath: vec!["/path".into()],
            switch: (first <= 3).then(|| "/switch".into()),
            opam_root: Some("/opam".into()),
            system: vec!["/lib".into()],
        };
        let tree = files(&format!("{packages}\n--- /opam/config\nswitch: \"usual\""));
        assert_eq!(
            Workspace::new(tree, search_path).find("/home/a.ml", Wanted::Module("Z")),
            Provider::File(format!("{}/z/z.mli", folders[first]))
        );
    }
}
