use expect_test::expect;

use super::check;

#[test]
fn use_brings_definitions_and_mod_use_a_module() {
    check(
        r#"
--- given/lists-1.ml
open List
let size l = length l
--- given/trees.ml
let depth = 0
--- work.ml
#use "given/lists-1.ml";;
#mod_use "given/trees.ml";;
size (rev [Trees.depth]);;
size 1;;
depth;;"#,
        expect![[r#"
            work.ml: type-mismatch: a list is needed here, and not a single element
            the argument of `size` should have type `_ list`, but `1` has type `int`
            work.ml: unbound-name: `depth` is in the module `Trees`, which is not opened here
        "#]],
    );
}

#[test]
fn a_cycle_of_scripts_is_reported() {
    check(
        "\n--- a.ml\n#use \"b.ml\";;\n--- b.ml\n#use \"a.ml\";;",
        expect![[r#"
        a.ml: dependency-cycle: files cannot depend on each other in a cycle: A → B → A
        b.ml: dependency-cycle: files cannot depend on each other in a cycle: B → A → B
    "#]],
    );
}

#[test]
fn a_script_that_is_missing_may_define_anything() {
    check(
        "\n--- a.ml\n#use \"gone.ml\";;\nlet a = given (1 + true)",
        expect![[r#"
        a.ml: type-mismatch: the right side of `+` should have type `int`, but `true` has type `bool`
        a.ml: hint: no source is found for `gone.ml`, so what it defines is not checked
    "#]],
    );
}

#[test]
fn require_and_load_name_libraries() {
    check(
        r#"
--- /lib/dice/META
archive(byte) = "dice.cma"
--- /lib/dice/roll.mli
val once : unit -> int
--- a.ml
#use "topfind";;
#load "str.cma";;
#require "dice";;
Str.regexp (Roll.once ());;
--- b.ml
#require "cards";;
Deck.shuffle ();;"#,
        expect![[r#"
            a.ml: type-mismatch: OCaml never converts a value by itself
            the argument of `Str.regexp` should have type `string`, but `Roll.once ()` has type `int`
            b.ml: hint: the library `cards` is not found, so its uses are not checked; to install it, run `opam install cards`
        "#]],
    );
}
