//! An unbound name is looked for in the files that its own could use.

use expect_test::{Expect, expect};
use hindsight_syntax::TextEdit;
use hindsight_typeck::Project;

use super::{SearchPath, Workspace, files};

const LIBRARY: &str = "
--- dune-project
(lang dune 2.9)
--- lib/dune
(library (name shop_front))
--- lib/cart.ml
type t = Empty | Full of int
let total = function Empty -> 0 | Full n -> n
--- lib/util.ml
let twice n = 2 * n
--- bin/dune
(executable (name main) (libraries shop_front))";

/// Each error of `bin/main.ml`, with the text that each of its fixes gives.
fn advice(project: &mut Project, others: &str, main: &str) -> String {
    let tree = files(&format!("{others}\n--- bin/main.ml\n{main}"));
    let workspace = Workspace::new(tree, SearchPath::default());
    let file = project.load("/home/bin/main.ml", main, &workspace);
    let mut lines = String::new();
    for error in project.view(file).diagnostics().into_iter().filter(|it| it.is_error()) {
        lines += &format!("{}\n", error.message);
        for fix in error.fixes {
            lines += &format!("  {:?}\n", TextEdit::apply(main, &fix.edits).unwrap());
        }
    }
    lines
}

#[track_caller]
fn check(others: &str, main: &str, expected: Expect) {
    expected.assert_eq(&advice(&mut Project::default(), others, main));
}

#[test]
fn a_misspelt_library_or_file() {
    check(
        LIBRARY,
        "open Shop_Front\nlet n = Util.twice 1",
        expect![[r#"
        `Shop_Front` is not defined here; did you mean `Shop_front`?
          "open Shop_front\nlet n = Util.twice 1"
    "#]],
    );
    check(
        "\n--- bin/helper.ml\nlet n = 1",
        "let n = Helpers.n",
        expect![[r#"
        `Helpers` is not defined here; did you mean `Helper`?
          "let n = Helper.n"
    "#]],
    );
}

#[test]
fn a_module_inside_its_library() {
    check(
        LIBRARY,
        "let n = Util.twice 1",
        expect![[r#"
            `Util` is in the module `Shop_front`, which is not opened here
              "let n = Shop_front.Util.twice 1"
              "open Shop_front\n\nlet n = Util.twice 1"
        "#]],
    );
}

#[test]
fn a_name_of_a_module_that_is_not_opened() {
    check(
        LIBRARY,
        "open Shop_front\n\nlet n = total (Full 1)\nlet e = Empty",
        expect![[r#"
            `Full` is in the module `Cart`, which is not opened here
              "open Shop_front\n\nopen Cart\n\nlet n = total (Cart.Full 1)\nlet e = Empty"
              "open Shop_front\n\nlet n = Cart.total (Full 1)\nlet e = Empty"
        "#]],
    );
}

#[test]
fn a_file_that_hides_a_module_of_a_library() {
    check(
        &format!("{LIBRARY}\n--- bin/util.ml\nlet n = 1"),
        "let n = Util.twice 1",
        expect![[r#"
        the file that is the module `Util` has no `twice`, and it hides `Shop_front.Util`, which has
          "let n = Shop_front.Util.twice 1"
    "#]],
    );
    check(
        &format!("{LIBRARY}\n--- bin/shop_front.ml\n"),
        "let n = Shop_front.Util.twice 1",
        expect![[r#"
            the file that is the module `Shop_front` has no `Util`
            it hides the `Shop_front` of the library `shop_front`; to use that one, rename the file
        "#]],
    );
    check(
        "\n--- bin/list.ml\nlet n = 1",
        "let n = List.length []",
        expect![[r#"
        the file that is the module `List` has no `length`, and it hides `Stdlib.List`, which has
          "let n = Stdlib.List.length []"
    "#]],
    );
}

#[test]
fn a_file_is_not_offered_if_it_may_be_another_program_or_would_make_a_cycle() {
    let (helper, main) = ("\n--- bin/helper.ml\nlet total = 1", "let n = total");
    check(
        helper,
        main,
        expect![[r#"
        `total` is not defined here
    "#]],
    );
    check(
        &format!("\n--- bin/Makefile\n{helper}"),
        main,
        expect![[r#"
            `total` is in the module `Helper`, which is not opened here
              "let n = Helper.total"
              "open Helper\n\nlet n = total"
        "#]],
    );
    check(
        &format!("\n--- bin/Makefile\n{helper} + Main.n"),
        main,
        expect![[r#"
        `total` is not defined here
    "#]],
    );
}

#[test]
fn the_advice_follows_an_edit_of_the_other_file() {
    let (mut project, main) = (Project::default(), "let n = total + 1");
    let others = "\n--- bin/Makefile\n--- bin/helper.ml\nlet total = 1";
    assert!(advice(&mut project, others, main).contains("Helper.total"));
    project.set("/home/bin/helper.ml", "let sum = 1");
    assert!(!advice(&mut project, others, main).contains("Helper"));
}
