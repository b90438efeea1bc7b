use expect_test::expect;

use super::check;

#[test]
fn a_library_is_reached_through_its_wrapper_by_those_that_list_it() {
    check(
        r#"
--- dune-project
--- lib/dune
(library (name shapes) (public_name geometry.shapes))
--- lib/circle.ml
let area r = r *. Constants.pi
--- lib/constants.ml
let pi = 3.14
--- bin/dune
(executable (name main) (libraries geometry.shapes))
--- bin/main.ml
let a = Shapes.Circle.area 1.0
let b = Circle.area
let c = Shapes.Circle.area "wide"
--- test/dune
(test (name test))
--- test/test.ml
let a = Shapes.Circle.area 1.0"#,
        expect![[r#"
            bin/main.ml: unbound-name: `Circle` is in the module `Shapes`, which is not opened here
            bin/main.ml: type-mismatch: the argument of `Shapes.Circle.area` should have type `float`, but `"wide"` has type `string`
            test/test.ml: unbound-name: `Shapes` is in the library `shapes`; add that to `libraries` in the `dune` file
        "#]],
    );
}

#[test]
fn a_main_module_says_what_its_library_exports() {
    check(
        r"
--- dune-project
--- lib/dune
(library (name shapes))
--- lib/shapes.ml
module Round = Circle
--- lib/circle.ml
let sides = 0
--- bin/dune
(executable (name main) (libraries shapes))
--- bin/main.ml
let a = Shapes.Round.sides + 1
let b = Shapes.Circle.sides",
        expect![[r#"
            bin/main.ml: unbound-name: `Shapes` has no module `Circle`
        "#]],
    );
}

#[test]
fn stanzas_share_out_a_folder() {
    check(
        r"
--- dune-project
--- dune
(library (name parts) (wrapped false) (modules :standard \ main draft) (private_modules inner))
(executable (name main) (modules main) (libraries parts))
(alias (name anything) (deps main.exe))
--- wheel.ml
let count = Inner.count
--- inner.ml
let count = 4
--- draft.ml
let count = 5
--- main.ml
let a = Wheel.count + 1
let b = Draft.count",
        expect![[r#"
            main.ml: unbound-name: `Draft` is not among the `modules` of this file's `dune` stanza
        "#]],
    );
}

#[test]
fn folders_inside_are_flat_or_are_modules() {
    check(
        r"
--- dune-project
--- flat/dune
(include_subdirs unqualified) (executable (name main))
--- flat/solid/cone.ml
let tips = 1
--- flat/main.ml
let a = Cone.tips + 1
let b = Solid.Cone.tips
--- nested/dune
(include_subdirs qualified) (executable (name main))
--- nested/solid/cone.ml
let tips = Ball.tips + 1
--- nested/solid/ball.ml
let tips = 0
--- nested/main.ml
let a = Solid.Cone.tips + 1
let b = Cone.tips",
        expect![[r#"
            flat/main.ml: unbound-name: there is no module `Solid` here
            nested/main.ml: unbound-name: `Cone` is in the module `Solid`, which is not opened here
        "#]],
    );
}

#[test]
fn flags_open_modules_and_are_inherited_from_env() {
    check(
        r"
--- dune-project
--- lib/dune
(library (name prelude))
--- lib/prelude.ml
let one = 1
--- apps/dune
(env (_ (flags (:standard -open Prelude))))
--- apps/a/dune
(executable (name a) (libraries prelude) (flags :standard -open List))
--- apps/a/a.ml
let n = length [] + one
--- apps/b/dune
(executable (name b) (libraries prelude) (flags -w -a))
--- apps/b/b.ml
let n = one",
        expect![[r#"
            apps/b/b.ml: unbound-name: `one` is in the module `Prelude`, which is not opened here
        "#]],
    );
}

#[test]
fn each_project_has_its_own_library_names() {
    check(
        r#"
--- one/dune-project
--- one/lib/dune
(library (name work))
--- one/lib/work.ml
let answer = 1
--- one/bin/dune
(executable (name main) (libraries work))
--- one/bin/main.ml
let a = Work.answer + 1
--- two/dune-project
--- two/lib/dune
(library (name work))
--- two/lib/work.ml
let answer = "two"
--- two/bin/dune
(executable (name main) (libraries work))
--- two/bin/main.ml
let a = Work.answer + 1"#,
        expect![[r#"
            two/bin/main.ml: type-mismatch: the left side of `+` should have type `int`, but `Work.answer` has type `string`
        "#]],
    );
}

#[test]
fn libraries_of_libraries_are_seen_unless_the_project_says_not() {
    let project = |settings: &str| {
        format!(
            "\n--- dune-project\n{settings}
--- a/dune\n(library (name a))\n--- a/a.ml\nlet n = 1
--- b/dune\n(library (name b) (libraries a))\n--- b/b.ml\nlet n = A.n
--- c/dune\n(executable (name c) (libraries b))\n--- c/c.ml\nlet n = A.n + B.n"
        )
    };
    check(&project(""), expect![]);
    check(
        &project("(implicit_transitive_deps false)"),
        expect![[r#"
        c/c.ml: unbound-name: `A` is in the library `a`; add that to `libraries` in the `dune` file
    "#]],
    );
}

#[test]
fn a_module_that_a_rule_writes_is_unchecked() {
    check(
        r"
--- dune-project
--- dune
(rule (with-stdout-to version.ml (run ./make_version.exe)))
(executable (name main))
--- main.ml
let a = Version.number + 1
let b = Verison.number",
        expect![[r#"
            main.ml: unbound-name: `Verison` is not defined here; did you mean `Version`?
            main.ml: hint: the build generates `Version`, so its uses are not checked
        "#]],
    );
}

#[test]
fn a_folder_with_a_broken_dune_file_is_a_plain_one() {
    check(
        r"
--- dune-project
--- dune
(executable
 (name main)
--- helper.mli
val n : int
--- main.ml
let a = Helper.n + 1",
        expect![[r#"
            helper.mli: invalid-build-file: the `dune` file of this folder is ignored, since the `(` on line 1 is never closed
            main.ml: invalid-build-file: the `dune` file of this folder is ignored, since the `(` on line 1 is never closed
        "#]],
    );
}

#[test]
fn libraries_and_includes_that_loop_end() {
    check(
        r"
--- dune-project
--- a/dune
(library (name a) (libraries b))
--- a/a.ml
let n = B.n
--- b/dune
(include dune.inc)
--- b/dune.inc
(include dune.inc) (library (name b) (libraries a))
--- b/b.ml
let n = A.n",
        expect![[r#"
            a/a.ml: dependency-cycle: files cannot depend on each other in a cycle: A → B → A
            b/b.ml: dependency-cycle: files cannot depend on each other in a cycle: B → A → B
        "#]],
    );
}
