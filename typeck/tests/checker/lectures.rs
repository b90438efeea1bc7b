//! The worked inferences of lecture notes, in the systems that they are taught in.

use hindsight_typeck::explain::{
    Derivation, Explanation, FailureKind, Subject, explain_expression,
};
use hindsight_typeck::{Choice, System};

use crate::fixture::{check, checked, errors, text_range};

fn explain(system: System, environment: &str, expression: &str) -> Explanation {
    explain_expression(expression, &[environment.into()], Choice::Forced(system))
        .expect("an explanation")
}

fn derivation(explanation: &Explanation) -> &Derivation {
    let Subject::Inference(derivation) = &explanation.subject else { panic!("no derivation") };
    derivation
}

fn constraints(explanation: &Explanation) -> String {
    explanation.constraints.iter().map(|it| it.equation.as_str()).collect::<Vec<_>>().join(", ")
}

fn outcome(explanation: &Explanation) -> Result<&str, Option<FailureKind>> {
    derivation(explanation).ty.as_deref().ok_or(explanation.failure.as_ref().map(|it| it.kind))
}

#[test]
fn stlc_has_a_variable_for_each_subterm() {
    let composition = explain(System::Stlc, "", "λx:B->B.λy:B->B.λz:B.(y (x z))");
    assert_eq!(
        constraints(&composition),
        "t1 = bool -> bool, t2 = bool -> bool, t3 = bool, t4 = t2, t5 = t1, t6 = t3, t5 = t6 -> t7, \
         t4 = t7 -> t8, t9 = t3 -> t8, t10 = t2 -> t3 -> t8, t11 = t1 -> t2 -> t3 -> t8"
    );
    assert_eq!(outcome(&composition), Ok("(bool -> bool) -> (bool -> bool) -> bool -> bool"));
}

#[test]
fn hm_light_has_the_constraints_of_its_rules() {
    let rules = explain(
        System::HmLight,
        "{a : α, b : β, c : γ}",
        "let d = a in if b = c then d + 1 else (λx. x) c",
    );
    assert_eq!(
        constraints(&rules),
        "β = γ, bool = bool, α = int, int = int, t1 -> t1 = γ -> t2, int = t2"
    );
    assert_eq!(derivation(&rules).root, "t2");
}

#[test]
fn an_assumptions_variable_is_fixed_unless_quantified() {
    let fixed = explain(System::HmLight, "f : α → α", "f (f 2 = 2)");
    assert_eq!(constraints(&fixed), "α -> α = int -> t1, t1 = int, α -> α = bool -> t2");
    assert_eq!(outcome(&fixed), Err(Some(FailureKind::Clash)));
    let quantified = explain(System::HmLight, "f : ∀α. α → α", "f (f 2 = 2)");
    assert_eq!(constraints(&quantified), "t2 -> t2 = int -> t3, t3 = int, t1 -> t1 = bool -> t4");
    assert_eq!(outcome(&quantified), Ok("bool"));
}

#[test]
fn a_local_let_is_polymorphic_only_in_hm() {
    let program = "let f = fun x -> x in let y = f 2 in f true";
    assert_eq!(outcome(&explain(System::HmLight, "", program)), Err(Some(FailureKind::Clash)));
    let in_hm = explain(System::Hm, "", program);
    assert_eq!(outcome(&in_hm), Ok("bool"));
    let asides: Vec<_> = in_hm
        .steps
        .iter()
        .filter(|it| it.constraint.is_none())
        .map(|it| format!("{} {}", it.rule, it.subject))
        .collect();
    let scheme = "f : forall t1. t1 -> t1";
    assert_eq!(
        asides,
        [
            format!("generalize {scheme}"),
            format!("instantiate {scheme}"),
            "generalize y : int".into(),
            format!("instantiate {scheme}")
        ]
    );
}

#[test]
fn the_polymorphic_examples() {
    let rev = "let rec rev = function [] -> [] | x :: xs -> rev xs @ [x]";
    assert_eq!(outcome(&explain(System::HmLight, "", rev)), Ok("'a list -> 'a list"));
    assert_eq!(
        outcome(&explain(System::HmLight, "", "let id : 'a . 'a -> 'a = fun x -> x")),
        Ok("'a -> 'a")
    );
    assert_eq!(outcome(&explain(System::Stlc, "", "λx. x x")), Err(Some(FailureKind::Occurs)));
    assert_eq!(outcome(&explain(System::Hm, "", "f 1")), Err(None));
}

#[test]
fn each_argument_is_one_use_of_the_application_rule() {
    let explanation = explain(System::Hm, "", "λf. f 1 2");
    let judgements = derivation(&explanation).judgements.iter();
    let tree: Vec<_> = judgements
        .map(|it| (it.depth, it.rule, &explanation.source[it.range], it.constraints.len()))
        .collect();
    assert_eq!(
        tree[1..],
        [
            (1, "app", "f 1 2", 2),
            (2, "app", "f 1", 1),
            (3, "var", "f", 0),
            (3, "int", "1", 0),
            (2, "int", "2", 0)
        ]
    );
}

#[test]
fn a_selection_is_explained_in_its_context() {
    let text = "let f n g = (n + 1, g n)";
    let (project, file) = checked(text);
    let explanation = project
        .view(file)
        .report(text_range(20..23), Default::default())
        .expect("a report")
        .explanation;
    assert_eq!(
        (explanation.source.as_str(), constraints(&explanation).as_str()),
        ("g n", "t1 = int -> t2")
    );
    assert_eq!(
        derivation(&explanation).contexts[0].names,
        [("n".into(), "int".into()), ("g".into(), "t1".into())]
    );
}

#[test]
fn a_weaker_system_says_which_let_is_to_blame() {
    check(
        r"(* hindsight: hm-light *)
let id x = x
let fine = (id 1, id true)
let p = let f x = x in (f 1, f true)
(*                             ^^^^ error[type-mismatch]: the `let` of `f` is not polymorphic here *)
",
    );
    check(
        r"(* hindsight: stlc *)
let id x = x
let n = id 1
let again = id
let b = again true
(*            ^^^^ error[type-mismatch]: the `let` of `again` is not polymorphic here *)
",
    );
    let (project, file) = checked("(* hindsight: stlc *)\nlet id x = x let n = id 1 + true");
    assert!(!project.view(file).diagnostics()[0].message.contains("polymorphic"));
    assert_eq!(errors("\n  (* hindsight: stlc *) let p = let f x = x in (f 1, f true)").len(), 1);
    assert_eq!(errors("(* hindsight: hm *) let p = let f x = x in (f 1, f true)"), [""; 0]);
    check("(* hindsight: ml *)\n(*            ^^ warning[unknown-system] *)");
}
