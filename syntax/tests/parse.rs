//! The shape of valid programs, and the errors of broken ones.

use hindsight_syntax::{Source, SourceKind, SyntaxKind, SyntaxNode, TextSize, notation};

fn parse(text: &str) -> Source {
    Source::parse(text, SourceKind::Implementation)
}

/// The text with brackets around each node that has several parts.
fn bracketed(node: &SyntaxNode) -> String {
    let children = node.children_with_tokens().filter(|child| !child.kind().is_trivia());
    let parts: Vec<String> = children
        .map(|child| child.as_node().map_or_else(|| child.to_string(), bracketed))
        .collect();
    if parts.len() == 1 { parts.concat() } else { format!("‹{}›", parts.join(" ")) }
}

#[track_caller]
fn groups(text: &str, expected: &str) {
    let source = parse(text);
    assert_eq!(source.errors().collect::<Vec<_>>(), []);
    assert_eq!(bracketed(&source.tree()), expected);
}

/// `text` has one error, on the text `at`, and the definitions around it are whole.
#[track_caller]
fn fails(text: &str, at: &str, message: &str) {
    let source = parse(&format!("let before = 0\n{text}\nlet after x = x\n"));
    let errors: Vec<_> = source
        .errors()
        .map(|error| (&source.text()[error.range], error.kind.to_string()))
        .collect();
    assert!(matches!(&errors[..], [(a, m)] if *a == at && m.contains(message)), "{errors:?}");
    let items: Vec<String> = source.tree().children().map(|item| item.to_string()).collect();
    assert_eq!(items[0], "let before = 0");
    assert_eq!(items[items.len() - 1], "let after x = x");
}

#[test]
fn operators_have_ocamls_precedence() {
    groups("a + b * c ** d ** e - f", "‹‹a + ‹b * ‹c ** ‹d ** e›››› - f›");
    groups("a :: b :: c @ d = e && f || g", "‹‹‹‹‹a :: ‹b :: c›› @ d› = e› && f› || g›");
    groups("- f x ** y", "‹‹- ‹f x›› ** y›");
    groups("f -x", "‹f - x›");
    groups("f !r.x", "‹f ‹‹! r› . x››");
    groups("r := 1, 2; x", "‹‹r := ‹1 , 2›› ; x›");
    groups("1 + a.(i) <- 2", "‹1 + ‹‹a . ( i )› <- 2››");
}

#[test]
fn keywords_reach_as_far_as_in_ocaml() {
    groups("if a then b := 1; c", "‹‹if a then ‹b := 1›› ; c›");
    groups("if a then if b then c else d", "‹if a then ‹if b then c else d››");
    groups("1 + fun x -> x; y", "‹1 + ‹fun x -> ‹x ; y›››");
    groups("[a; let x = 1 in b; c]", "‹[ a ; ‹let ‹x = 1› in ‹b ; c›› ]›");
}

#[test]
fn patterns_and_types() {
    groups(
        "function a :: b, Some c | d as e -> 1",
        "‹function ‹‹‹‹‹a :: b› , ‹Some c›› | d› as e› -> 1››",
    );
    groups("(x : a * b list -> (c, d) M.t)", "‹( x ‹: ‹‹a * ‹b list›› -> ‹( c , d ) ‹M . t›››› )›");
}

#[test]
fn a_dot_ends_a_lambdas_annotation() {
    groups("λz:B.(y z)", "‹λ z ‹: B› . ‹( ‹y z› )››");
    groups(r"\f x:(Int.t→α).f", r"‹\ f x ‹: ‹( ‹‹Int . t› → α› )›› . f›");
}

#[test]
fn layout_does_not_change_a_valid_program() {
    groups(
        "let f x =\nlet y = x in\nlet z = y in\nz",
        "‹let ‹f x = ‹let ‹y = x› in ‹let ‹z = y› in z››››",
    );
}

#[test]
fn comments_nest_and_hide_strings() {
    groups(r#"(* a (* b *) "*)" '"' it's {|*)|} *) x [@a [1]]"#, "x");
}

#[test]
fn an_error_names_what_is_missing() {
    fails("let a = (1 + 2", "(", "`(` is never closed");
    fails("let a = [1; 2", "[", "`[` is never closed");
    fails("let a = (1, 2]", "(", "needs a `)`");
    fails("let a = (1 +", "+", "expected an expression after `+`");
    fails("let a = let b = 1", "let", "`let` has no `in`");
    fails("let a =\n  let b = 1\n  let c = 2 in c", "let", "`let` has no `in`");
    fails("let a = if true thn 1 else 2", "if", "`if` has no `then`");
    fails("let a x = match x with", "with", "expected a pattern");
    fails("let a x = match x with 1 2", "2", "expected `->`");
    fails("let a = while true do ()", "while", "has no `done`");
    fails("type t = A |", "|", "expected a constructor");
    fails("type t = a | b", "a", "capital letter");
    fails("module M = struct\n  let x = 1", "struct", "has no `end`");
}

#[test]
fn an_error_names_what_is_in_the_way() {
    fails("let a = 1 + 2) * 3", ")", "has no `(`");
    fails("let a = if b then c; else d", "else", "the `;` before it");
    fails("let a = List.map fun x -> x", "fun", "needs parentheses");
    fails("let a () = print_int 1;", ";", "joins the next `let`");
    fails("let a = 1\nlet b = 2 in b", "let", "outside every definition");
    fails("let method = 1", "method", "is a keyword");
    fails("let a x = x <- 1", "<-", "use `:=`");
    fails("let a = 'hello'", "'hello'", "double quotes");
    fails("let a = 1st", "1st", "not a number");
    fails("let a = \"open", "\"open", "string is never closed");
    fails("(* open\n   still", "(* open\n   still", "comment is never closed");
}

#[test]
fn a_broken_definition_keeps_its_unindented_lets() {
    fails("let f x =\nlet y = (x + in\nlet z = y in\nz", "+", "expected an expression");
}

#[test]
fn all_of_ocaml_has_nodes_of_its_own() {
    let programs = [
        ("let a = [`A; `B 1]", SyntaxKind::TagExpr),
        ("let a ~x ?(y = 1) () = f ~x:1", SyntaxKind::LabelledPattern),
        ("class a = let b = 1 in object val c = b end", SyntaxKind::ObjectExpr),
        ("module rec A : S = B and B : S = A", SyntaxKind::RecursiveModuleItem),
        ("let a = [%ext 1]", SyntaxKind::ExtensionExpr),
        ("let a x = let* x in x", SyntaxKind::LetOperatorExpr),
        ("let a = match f () with effect E, k -> k | x -> x", SyntaxKind::EffectPattern),
        ("# 12 \"lexer.mll\"\nlet \\#fun = a.%(été); [@@inline]", SyntaxKind::CustomIndexExpr),
    ];
    for (text, kind) in programs {
        let source = Source::parse(text, SourceKind::Implementation);
        assert_eq!(source.errors().count(), 0, "{text}");
        assert!(source.tree().descendants().any(|it| it.kind() == kind), "{text}");
    }
}

#[test]
fn nesting_past_the_limit_costs_one_definition() {
    let run = || {
        for shape in ["(", "1 + ", "let x = 1 in ", "fun _ -> "] {
            fails(&format!("let a = {}1", shape.repeat(20_000)), "let", "nested more than");
        }
    };
    std::thread::Builder::new().stack_size(256 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn an_edit_reparses_only_what_it_touches() {
    let mut source = parse(&"let some_name = 1 + 2\n".repeat(100));
    let at = TextSize::new(50 * 22 + 16);
    let splice = source.edit(hindsight_syntax::TextRange::at(at, 1.into()), "(3)");
    assert_eq!((splice.removed, splice.inserted), (50..51, 50..51));
    assert_eq!(source.entries()[50].item().unwrap().kind(), SyntaxKind::LetItem);
}

#[test]
fn doc_comments_go_to_the_name_they_touch() {
    let text = "(** one *)\nlet a x = x\n(** two *)\nlet b = 1 (** three *) and c = 2\n\n(** far *)\n\nlet d = 1\ntype t = E (** five *) | F (** six *)";
    let source = parse(text);
    let doc = |needle| source.doc_comment(TextSize::new(text.find(needle).unwrap() as u32));
    let docs = ["a x", "x =", "b =", "c =", "d =", "t = E", "E", "F"]
        .map(doc)
        .map(Option::unwrap_or_default);
    assert_eq!(docs, ["one", "", "two", "three", "", "", "five", "six"]);
}

#[test]
fn notation_is_rewritten_as_ocaml() {
    for (lecture, ocaml) in [
        (r"let k = λx.\y. x", "let k = fun x -> fun y -> x"),
        (r"let k = \x y -> λz → x", "let k = fun x y -> fun z -> x"),
        ("let f = (λg x:B→Int×Bool.g x)", "let f = (fun g (x:bool -> int * bool) -> g x)"),
        ("let f : ∀α.∀β₁. α → β₁ → 'a = g", "let f : 'a_ 'b1. 'a_ -> 'b1 -> 'a = g"),
    ] {
        let mut text = lecture.to_owned();
        for edit in notation::to_ocaml(&parse(lecture).tree()).into_iter().rev() {
            text.replace_range(std::ops::Range::<usize>::from(edit.range), &edit.text);
        }
        assert_eq!(text, ocaml);
    }
}

#[test]
fn edits_that_ruin_and_mend_a_file_equal_a_fresh_parse() {
    let sound = format!("let a = 0\nlet b =\nlet c = 1 in\nc (* {} *)\n", "long ".repeat(100));
    let parse = |text: &str| Source::parse(text, SourceKind::Implementation);
    for ruin in ["let x = (1 +\n".repeat(600), "(*\nlet x = 1\n".repeat(1_500)] {
        let mut source = parse(&sound);
        source.edit(hindsight_syntax::TextRange::default(), &ruin);
        assert!(source.entries() == parse(source.text()).entries());
        assert!(!source.entries().ends_with(&parse(&sound).entries()[1..]), "no corner was cut");
        source.edit(hindsight_syntax::TextRange::up_to((ruin.len() as u32).into()), "");
        assert_eq!(source.entries(), parse(&sound).entries());
    }
}
