//! Which warnings stop a Dune build, and the mistakes in `dune` files.

use expect_test::{Expect, expect};
use hindsight_syntax::{TextEdit, TextSize};
use hindsight_typeck::Project;

use super::{SearchPath, Workspace, check, files};

fn workspace(text: &str) -> Workspace {
    Workspace::new(files(text), SearchPath::default())
}

/// The numbers of the warnings of `bin/main.ml`, each with `!` if it stops the build.
#[track_caller]
fn check_warnings(version: &str, stanza_fields: &str, others: &str, expected: &str) {
    let main = "let f x = 1\nlet () = match 0 with 0 -> ()\n";
    let workspace = workspace(&format!(
        "\n--- dune-project\n(lang dune {version})\n--- bin/main.ml\n{main}\
         \n--- bin/dune\n(executable (name main) {stanza_fields}){others}"
    ));
    let mut project = Project::default();
    let file = project.load("/home/bin/main.ml", main, &workspace);
    let found = project.view(file).reported().into_iter();
    let shown =
        found.map(|it| format!("{}{}", it.number.unwrap(), ["", "!"][usize::from(it.stops_build)]));
    assert_eq!(Vec::from_iter(shown).join(" "), expected);
}

#[test]
fn the_version_decides_the_standard_flags() {
    check_warnings("2.9", "", "", "27! 8!");
    check_warnings("3.0", "", "", "32! 27! 8!");
    check_warnings("3.21", "", "", "8!");
    check_warnings("3.21", "(flags :standard %{dune-warnings})", "", "32! 27! 8!");
    check_warnings("3.0)\n(executables_implicit_empty_intf false", "", "", "27! 8!");
}

#[test]
fn each_env_and_then_the_stanza_changes_them() {
    let lenient =
        "\n--- dune\n(env (release (flags -w @a)) (dev (flags :standard -warn-error -a)))";
    check_warnings("2.9", "", lenient, "27 8");
    check_warnings("2.9", "(flags (:standard -w @8-27))", lenient, "8!");
    check_warnings("2.9", "(flags -g)", "", "8");
    check_warnings("2.9", "(flags (:standard (:include more)))", "\n--- bin/more\n(-w -8)", "27!");
    check_warnings("2.9", "", "\n--- dune-workspace\n(lang dune 2.9) (profile release)", "8");
}

#[test]
fn nothing_is_fatal_where_that_is_not_known() {
    check_warnings("2.9", "(flags (:standard (:include generated)))", "", "8");
    check_warnings("2.9", "", "\n--- dune\n(vendored_dirs bin)", "8");
}

#[test]
fn a_program_compiles_only_the_modules_that_it_leads_to() {
    check(
        r"
--- dune-project
(lang dune 2.9)
--- dune
(executable (name main))
--- main.ml
let n = Near.n (* Spare *)
--- near.ml
let n = Far.f 1
--- far.ml
let f x = 1
--- spare.ml
let f y = 1",
        expect![[r#"
            far.ml: unused-variable: `x` is never used
            this stops `dune build`
        "#]],
    );
}

#[test]
fn str_and_unix_have_to_be_linked() {
    check(
        r"
--- dune-project
(lang dune 2.9)
--- lib/dune
(library (name text))
--- lib/text.ml
let words = Str.split let now = Unix.time
--- bin/dune
(executable (name main) (libraries text threads))
--- bin/main.ml
let now = Unix.time
--- alone/dune
(library (name alone))
--- alone/alone.ml
let words = Str.split",
        expect![[r#"
            lib/text.ml: unbound-name: `Str` is in the library `str`; add that to `libraries` in the `dune` file
        "#]],
    );
}

#[test]
fn a_file_names_neither_its_library_nor_a_module_that_it_hides() {
    check(
        r"
--- dune-project
(lang dune 2.9)
--- dune
(library (name shop))
--- cart.ml
let make = Shop.Stack.make
--- queue.ml
open Stdlib let make = Queue.create
--- stack.ml
let make = Stack.create",
        expect![[r#"
            cart.ml: unbound-name: `Shop` is the library that this file is part of; name its modules directly
            stack.ml: unbound-name: in `stack.ml`, `Stack` is this file itself; the standard one is `Stdlib.Stack`
        "#]],
    );
}

#[test]
fn copies_virtual_libraries_and_old_names() {
    check(
        r"
--- dune-project
(lang dune 2.9)
--- common/twice.ml
let n = 2 * Base.n
--- app/dune
(executable (name main) (libraries old.clock)) (copy_files ../common/*.ml)
--- app/base.ml
let n = 1
--- app/main.ml
let n = Twice.n + Clock.Now.n + true
--- clock/dune
(library (name clock) (public_name new.clock) (virtual_modules now))
(deprecated_library_name (old_public_name old.clock) (new_public_name new.clock))
--- clock/now.mli
val n : int
--- clock/units.ml
let second = 1
--- real/dune
(library (name real) (implements clock))
--- real/now.ml
let n = Units.second",
        expect![[r#"
            app/main.ml: type-mismatch: the right side of `+` should have type `int`, but `true` has type `bool`
        "#]],
    );
}

/// The first line of each warning of a `dune` file, and the file after its fix, which has to end it.
#[track_caller]
fn check_dune_file(dune: &str, others: &str, expected: Expect) {
    let problems = |dune: &str| {
        let project =
            format!("\n--- dune-project\n(lang dune 2.9)\n--- dune\n{dune}\n--- main.ml{others}");
        workspace(&project).dune_problems("/home/dune")
    };
    let mut report = String::new();
    for problem in problems(dune) {
        report +=
            &format!("{}: {}\n", &dune[problem.range], problem.message.lines().next().unwrap());
        for fixed in problem.fixes.iter().map(|it| TextEdit::apply(dune, &it.edits).unwrap()) {
            assert!(problems(&fixed).iter().all(|it| it.message != problem.message), "{fixed}");
            report += &format!("{}\n", fixed.trim_end());
        }
    }
    expected.assert_eq(&report);
}

#[test]
fn misspelt_words() {
    check_dune_file(
        "(executable (nmae main) (libaries str) (future_field))\n(libraries unix)",
        "",
        expect![[r#"
            nmae: `executable` has no field `nmae`; did you mean `name`?
            (executable (name main) (libaries str) (future_field))
            (libraries unix)
            libaries: `executable` has no field `libaries`; did you mean `libraries`?
            (executable (nmae main) (libraries str) (future_field))
            (libraries unix)
            libraries: `libraries` is a field, so it belongs inside a stanza such as `executable`
        "#]],
    );
    check_dune_file(
        "(executable (name mian) (libraries Shop Str ounit2 other))",
        "\n--- lib/dune\n(library (name shop))",
        expect![[r#"
            mian: there is no file `mian.ml` here; did you mean `main`?
            (executable (name main) (libraries Shop Str ounit2 other))
            Shop: there is no library `Shop`; did you mean `shop`?
            (executable (name mian) (libraries shop Str ounit2 other))
            Str: there is no library `Str`; did you mean `str`?
            (executable (name mian) (libraries Shop str ounit2 other))
        "#]],
    );
    check_dune_file(
        "(executable (name main.ml))",
        "",
        expect![[r#"
        main.ml: a module is named without its file's extension; did you mean `main`?
        (executable (name main))
    "#]],
    );
    check_dune_file(
        "(executable (name main)",
        "",
        expect![[r#"
        (: the `(` on line 1 is never closed
    "#]],
    );
}

#[test]
fn a_module_in_two_stanzas() {
    check_dune_file(
        "(library\n (name util))\n(executable (name main))",
        "\n--- util.ml",
        expect![[r#"
            executable: `Main` is in two stanzas, and may be in only one
            (library
             (name util)
             (modules :standard \ main))
            (executable (name main) (modules main))
        "#]],
    );
    check_dune_file(
        "(library (name util) (modules util)) (executable (name main) (modules main))",
        "\n--- util.ml",
        expect![[""]],
    );
}

#[test]
fn a_file_that_no_stanza_accounts_for() {
    let others = "\nlet _ = Lexer.token\n--- lexer.mll\n--- spare.mly\n--- ast.mli";
    check_dune_file(
        "(executable (name main))",
        others,
        expect![[r#"
        executable: `ast.mli` has no implementation; write `ast.ml`, or list it
        (executable (name main) (modules_without_implementation ast))
        executable: `Lexer` is used, but no stanza makes it from `lexer.mll`
        (executable (name main))

        (ocamllex lexer)
    "#]],
    );
    check_dune_file(
        "(ocamllex lexr)",
        others,
        expect![[r#"
        lexr: there is no file `lexr.mll` here; did you mean `lexer`?
        (ocamllex lexer)
    "#]],
    );
}

#[test]
fn fields_that_dune_refuses() {
    check_dune_file(
        "(executable (name main) (libraries str)\n (libraries unix))",
        "",
        expect![[r#"
            libraries: a stanza has only one `libraries` field
            (executable (name main) (libraries str unix))
        "#]],
    );
    check_dune_file(
        "(executable (name main) (libraries str, unix,threads))",
        "",
        expect![[r#"
        str,: only blanks stand between the words of a field
        (executable (name main) (libraries str unix threads))
    "#]],
    );
}

#[test]
fn names_that_no_module_can_have() {
    check_dune_file(
        "(library (name my-lib) (modules main))",
        "\n--- hw-1.ml",
        expect![[r#"
        my-lib: the name of a library starts with a letter, and has only letters, digits and `_`; did you mean `my_lib`?
        (library (name my_lib) (modules main))
    "#]],
    );
    check_dune_file(
        "(executable (name hw-1))",
        "\n--- hw-1.ml\n--- 2.ml\n--- a.b.ml",
        expect![[r#"
            executable: `2.ml` cannot be a module
            executable: `hw-1.ml` cannot be a module; rename it to `hw_1.ml`
        "#]],
    );
}

#[test]
fn libraries_that_need_each_other() {
    let others = "\n--- b/dune\n(library (name b) (libraries c))\n--- c/dune\n(library (name c) (libraries b a))";
    check_dune_file(
        "(library (name a) (libraries str b))",
        others,
        expect![[r#"
        b: libraries cannot need each other: `a` needs `b`, which needs `c`, which needs `a`
    "#]],
    );
    check_dune_file("(library (name other) (libraries b))", others, expect![[""]]);
}

#[test]
fn what_the_project_has_to_declare() {
    let library = "(library (name a) (public_name shop.a))";
    check_dune_file(
        library,
        "",
        expect![[r#"
        shop.a: there is no package `shop`; add `(package (name shop))` to `dune-project`, or remove `public_name`
    "#]],
    );
    check_dune_file(library, "\n--- shop.opam", expect![[""]]);
    let problems = |project: &str| {
        let files = format!(
            "\n--- dune-project\n{project}\n--- dune\n(menhir (modules p)) {library}\n--- p.mly"
        );
        workspace(&files).dune_problems("/home/dune").len()
    };
    assert_eq!(problems("(lang dune 3.0) (package (name shop))"), 1);
    assert_eq!(problems("(lang dune 3.0) (package (name shop)) (using menhir 2.1)"), 0);
    assert_eq!(problems("(lang dune 2.9) (package (name shop))"), 0);
}

#[test]
fn a_grammar_gets_the_generator_that_can_read_it() {
    let with = |grammar| format!("\nlet _ = P.main\n--- p.mly\n{grammar}");
    check_dune_file(
        "(executable (name main))",
        &with("%start <int> main %% main: A { $1 }"),
        expect![[r#"
            executable: `P` is used, but no stanza makes it from `p.mly`
            (executable (name main))

            (menhir (modules p))
        "#]],
    );
    check_dune_file(
        "(executable (name main))",
        &with("%start main %% main: A { $1 }"),
        expect![[r#"
            executable: `P` is used, but no stanza makes it from `p.mly`
            (executable (name main))

            (ocamlyacc p)
        "#]],
    );
}

#[test]
fn a_library_is_listed_in_the_stanza_of_the_file() {
    let dune = "(test (name suite) (modules suite))\n(executable\n  (name main) ; the program\n  (modules main))";
    let workspace = workspace(&format!("\n--- dune\n{dune}\n--- main.ml\n--- suite.ml"));
    let (file, fix) = workspace.listing_fix("/home/main.ml", "Str").unwrap();
    assert_eq!(file, "/home/dune");
    assert!(
        TextEdit::apply(dune, &fix.edits).unwrap().ends_with("(modules main)\n  (libraries str))")
    );
    assert_eq!(workspace.listing_fix("/home/main.ml", "List"), None);
}

/// The first words that are offered at the `$`.
#[track_caller]
fn check_completions(marked: &str, expected: &[&str]) {
    let (dune, offset) = (marked.replace('$', ""), marked.find('$').unwrap());
    let others =
        "\n--- dune-project\n--- main.ml\n--- lexer.mll\n--- lib/dune\n(library (name shop))";
    let workspace = workspace(&format!("\n--- dune\n{dune}{others}"));
    let found = workspace.dune_completions("/home/dune", TextSize::new(offset as u32));
    assert_eq!(Vec::from_iter(found.unwrap_or_default().1.into_iter().take(2)), expected);
}

#[test]
fn completion_knows_stanzas_fields_modules_and_libraries() {
    check_completions("(library (name a))\n(ex$", &["executable", "executables"]);
    check_completions("(executable (name main) ($))", &["public_name", "libraries"]);
    check_completions("(executable (name m$ain))", &["main"]);
    check_completions("(executable (modules $", &["lexer", "main"]);
    check_completions("(executable (name main) (libraries str $))", &["shop", "unix"]);
    check_completions("(ocamllex $)", &["lexer"]);
    check_completions("(executable ; ($\n)", &[]);
}
