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
            `total` is in the module `Cart`, which is not opened here
              "open Shop_front\n\nopen Cart\n\nlet n = total (Full 1)\nlet e = Empty"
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

#[test]
fn a_file_that_does_not_match_its_interface() {
    let interface = "--- bin/dune\n(executable (name main))\n--- bin/main.mli\nexception Empty\nval push : 'a -> 'a list -> 'a list\nval top : ?n:int -> int list -> int";
    check(
        interface,
        "let push l x = x :: l\nlet top ?(n = 0) l = List.nth l n",
        expect![[r#"
        a signature defines nothing, so the module has to define `Empty` too
        the signature asks for the exception `Empty`, which the module does not define
          "exception Empty\nlet push l x = x :: l\nlet top ?(n = 0) l = List.nth l n"
        `push` takes `l` before `x`, but the signature has them the other way round
        the value `push` has type `'a list -> 'a -> 'a list`, but the signature asks for `'a -> 'a list -> 'a list`
          "let push x l = x :: l\nlet top ?(n = 0) l = List.nth l n"
    "#]],
    );
    let interface = "--- bin/dune\n(executable (name main))\n--- bin/main.mli\nval is_empty : 'a list -> bool\nval top : n:int -> int list -> int";
    check(
        interface,
        "let isEmpty l = l = []\nlet top ?(n = 0) l = List.nth l n",
        expect![[r#"
            the signature asks for `is_empty`, but here it is spelt `isEmpty`
            the signature asks for the value `is_empty`, which the module does not define
              "let is_empty l = l = []\nlet top ?(n = 0) l = List.nth l n"
            `?n` is optional in the definition of `top`, but not in its `val`
            the value `top` has type `?n:int -> 'a list -> 'a`, but the signature asks for `n:int -> int list -> int`
        "#]],
    );
}

#[test]
fn a_functor_of_another_file_that_hides_a_type() {
    let signature = "module type S = sig type key val has : key -> bool end\nmodule Make (K : Set.OrderedType) : S";
    check(
        &format!(
            "--- bin/dune\n(executable (name main))\n--- bin/dict.mli\n{signature}\n--- bin/dict.ml\n{signature} = struct type key = K.t let has _ = true end"
        ),
        "module D = Dict.Make (Int)\nlet b = D.has 1",
        expect![[r#"
            the signature of `Dict.Make` hides what `Dict.Make(Int).key` is
            if it is the argument's type, add `with type key = K.t` to that signature, in the `.ml` and in any `.mli`
        "#]],
    );
}
