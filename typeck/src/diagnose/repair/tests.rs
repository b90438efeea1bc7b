//! An example of every kind of fix. A new [`Slip`] does not compile until it has one.

use hindsight_syntax::TextEdit;
use strum::VariantArray;

use super::Slip;
use crate::diagnose::causes::tests::mends;
use crate::{Code, Diagnostic, Isolated, Project};

/// A program with the slip in it, and the program that was meant.
fn example(slip: Slip) -> [&'static str; 2] {
    match slip {
        Slip::NumberOperator => ["let area r = 3.14 * r *. r", "let area r = 3.14 *. r *. r"],
        Slip::JoinOperator => {
            ["let greet s = \"Hi \" + String.trim s", "let greet s = \"Hi \" ^ String.trim s"]
        }
        Slip::ConsForAppend => [
            "let both (a : int list) (b : int list) = a :: b",
            "let both (a : int list) (b : int list) = a @ b",
        ],
        Slip::AppendForCons => [
            "let add (x : int) (l : int list) = x @ l",
            "let add (x : int) (l : int list) = x :: l",
        ],
        Slip::ConsAtTheEnd => [
            "let rec rev l = match l with [] -> [] | h :: t -> rev t :: h",
            "let rec rev l = match l with [] -> [] | h :: t -> rev t @ [h]",
        ],
        Slip::SwappedOperands => {
            ["let total = List.length |> [1; 2]", "let total = [1; 2] |> List.length"]
        }
        Slip::Assignment => {
            ["let reset (c : int ref) : unit = c = 0", "let reset (c : int ref) : unit = c := 0"]
        }
        Slip::Arithmetic => [
            "let mean (a : float) (b : float) = (a + b) / 2",
            "let mean (a : float) (b : float) = (a +. b) /. 2.",
        ],
        Slip::Literal => ["let half x = sqrt x /. 2", "let half x = sqrt x /. 2."],
        Slip::Conversion => {
            ["let f l = \"n=\" ^ List.length l", "let f l = \"n=\" ^ string_of_int (List.length l)"]
        }
        Slip::MissingList => [
            "let add (l : int list) (x : int) = l @ x",
            "let add (l : int list) (x : int) = l @ [x]",
        ],
        Slip::ExtraList => [
            "let add (x : int) (l : int list) = [x] :: l",
            "let add (x : int) (l : int list) = x :: l",
        ],
        Slip::MissingSome => [
            "let first l : int option = match l with [] -> None | h :: _ -> h + 1",
            "let first l : int option = match l with [] -> None | h :: _ -> Some (h + 1)",
        ],
        Slip::MissingDereference => {
            ["let next (c : int ref) = c := c + 1", "let next (c : int ref) = c := !c + 1"]
        }
        Slip::MissingReference => {
            ["let f () = let c = 0 in c := 1; !c", "let f () = let c = ref 0 in c := 1; !c"]
        }
        Slip::ExtraWrapper => ["let next (n : int) = !n + 1", "let next (n : int) = n + 1"],
        Slip::Separator => ["let l = List.map succ [1, 2, 3]", "let l = List.map succ [1; 2; 3]"],
        Slip::NestedCall => ["let f x = print_int succ x", "let f x = print_int (succ x)"],
        Slip::Tupled => ["let n = String.sub (\"ab\", 0, 1)", "let n = String.sub \"ab\" 0 1"],
        Slip::Curried => [
            "let add (a, b) = a + b\nlet m = add (0, 0)\nlet n = add 1 2",
            "let add (a, b) = a + b\nlet m = add (0, 0)\nlet n = add (1, 2)",
        ],
        Slip::SwappedArguments => {
            ["let f (l : int list) = List.map l succ", "let f (l : int list) = List.map succ l"]
        }
        Slip::MissingArgument => [
            "let size (l : int list) = 1 + List.length",
            "let size (l : int list) = 1 + List.length l",
        ],
        Slip::MissingUnit => ["let n = 1 + read_int", "let n = 1 + read_int ()"],
        Slip::ExtraArgument => ["let f (n : int) = succ n ()", "let f (n : int) = succ n"],
        Slip::MissingOperator => {
            ["let greet s = \"Hi \" (String.trim s)", "let greet s = \"Hi \" ^ (String.trim s)"]
        }
        Slip::MissingElse => [
            "let rec down n = if n > 0 then n :: down (n - 1)",
            "let rec down n = if n > 0 then n :: down (n - 1) else []",
        ],
        Slip::ExtraEmptyList => [
            "let rec down n = if n = 0 then [] else n :: down (n - 1) :: []",
            "let rec down n = if n = 0 then [] else n :: down (n - 1)",
        ],
        Slip::OtherVariable => [
            "let f (s : string) (n : int) = print_string s; s + 1",
            "let f (s : string) (n : int) = print_string s; n + 1",
        ],
        Slip::OtherFunction => {
            ["let size (s : string) = List.length s", "let size (s : string) = String.length s"]
        }
        Slip::Parameters => [
            "let sum l = List.fold_left (fun (a, b) -> a + b) 0 l",
            "let sum l = List.fold_left (fun a b -> a + b) 0 l",
        ],
        Slip::Pattern => [
            "let sum (l : int list) = match l with [a, b] -> a + b | _ -> 0",
            "let sum (l : int list) = match l with [a; b] -> a + b | _ -> 0",
        ],
        Slip::Label => [
            "let f ~size = size + 1\nlet n = f ~sise:1",
            "let f ~size = size + 1\nlet n = f ~size:1",
        ],
        Slip::SwappedCall => [
            "let size (l : int list) = 1 + l List.length",
            "let size (l : int list) = 1 + List.length l",
        ],
        Slip::MissingCall => [
            "let digits n = [n + 0]\nlet f (n : int) = List.length (digits n) + List.length n",
            "let digits n = [n + 0]\nlet f (n : int) = List.length (digits n) + List.length (digits n)",
        ],
        Slip::EmptyValue => [
            "let rec sum l = match l with [] -> [] | h :: t -> h + sum t",
            "let rec sum l = match l with [] -> 0 | h :: t -> h + sum t",
        ],
        Slip::OperatorInArgument => ["let f n = print_int n + 1", "let f n = print_int (n + 1)"],
        Slip::TupleAsArgument => [
            "let add (a, b) = a + b\nlet f n : int = add n, 2",
            "let add (a, b) = a + b\nlet f n : int = add (n, 2)",
        ],
        Slip::ExtraParentheses => ["let l = List.append ([1] [2])", "let l = List.append [1] [2]"],
        Slip::MisplacedParenthesis => {
            ["let f l = List.append (List.rev l [1])", "let f l = List.append (List.rev l) [1]"]
        }
    }
}

#[test]
fn a_constant_scrutinee_and_an_argument_in_parentheses() {
    mends("let rec sum xs = match «2→xs» with [] -> 0 | h :: t -> h + sum t", "");
    mends(
        "let rec go n l : int list = if n = 0 then l else go (n / 10) «→(»(n mod 10) :: l«→)»",
        "",
    );
}

#[test]
fn the_first_fix_undoes_each_kind_of_slip() {
    let mut missed = Vec::new();
    for &slip in Slip::VARIANTS {
        let [wrong, meant] = example(slip);
        let mut project = Project::default();
        let file = project.set("main.ml", wrong);
        project.check(file, &Isolated);
        let error =
            project.view(file).diagnostics().into_iter().find(Diagnostic::is_error).unwrap();
        let fixed = error.fixes.first().and_then(|it| TextEdit::apply(wrong, &it.edits));
        if fixed.as_deref() != Some(meant) {
            missed.push((slip, fixed));
        }

        // A cause that is known by name may come first, but the repair must give the same.
        if matches!(error.code, Code::TypeMismatch | Code::InfiniteType) {
            let mut repairs = project.view(file).evidence().unwrap().repairs;
            repairs.retain(|it| it.features[0] == format!("repair slip={}", <&str>::from(slip)));
            let mut results =
                repairs.iter().filter_map(|it| TextEdit::apply(wrong, &it.value.1.edits));
            assert!(results.any(|it| it == meant), "{slip:?}");
        }

        project.set("main.ml", meant);
        project.check(file, &Isolated);
        assert_eq!(project.view(file).diagnostics(), [], "{slip:?}");
    }
    assert_eq!(missed, []);
}
