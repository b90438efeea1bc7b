//! The syntax and the library of OCaml 5.4 and 5.5, which no compiler here can be asked about.

use hindsight_eval::Limits;

use crate::prints;

/// Each line is an expression that has to be true.
#[track_caller]
fn holds(prelude: &str, lines: &str) {
    let checks = lines
        .trim()
        .lines()
        .map(|it| format!("let () = if not ({it}) then print_endline {:?}\n", it.trim()));
    prints(
        &format!("{prelude}\n{} let () = print_string \"end\"", String::from_iter(checks)),
        Limits::default(),
        "end",
    );
}

#[test]
fn labelled_tuples_and_local_types() {
    holds(
        "let divide a b = (~q:(a / b), ~r:(a mod b), \"done\")",
        "(let ~r, note, ~q = divide 7 2 in (q, r, note) = (3, 1, \"done\"))
         (match divide 7 2 with ~r:0, .. -> 0 | ~q, .. -> q) = 3
         (let type t = A | B in A < B)",
    );
}

#[test]
fn strings() {
    holds(
        "open String",
        r#"cut_first 2 "abc" = ("ab", "c") && cut_last 9 "abc" = ("", "abc") && take_last (-1) "abc" = ""
           cut_first_while Char.Ascii.is_digit "12a3" = ("12", "a3") && take_last_while Char.Ascii.is_digit "12" = "12"
           find_first ~sub:"b" ~start:2 "abab" = Some 3 && find_last ~sub:"ab" "abab" = Some 2 && not (includes ~affix:"abc" "ab")
           split_all ~sep:"aa" "aaab" = [ ""; "ab" ] && rsplit_all ~sep:"aa" "aaab" = [ "a"; "b" ]
           split_all ~sep:"" "ab" = [ ""; "a"; "b"; "" ] && split_all ~sep:"," ~drop:is_empty ",a," = [ "a" ]
           split_last ~sep:"." "a.b.c" = Some ("a.b", "c") && find_last_index (( = ) 'a') "" = None
           replace_all ~sub:"a" ~by:"bb" ~start:1 "aaa" = "abbbb" && replace_last ~sub:"x" ~by:"y" "ab" = "ab"
           edit_distance ~limit:2 "kitten" "sitting" = 2 && StringLabels.of_char 'a' = "a""#,
    );
}

#[test]
fn integers() {
    holds(
        "",
        "Int.(fdiv (-7) 2, cdiv (-7) 2, ediv (-7) (-2), erem (-7) (-2)) = (-4, -3, 4, 1)
         Int32.(fdiv (-7l) 2l, cdiv 7l 2l, erem (-7l) 2l) = (-4l, 4l, 1l)
         Int.(popcount (-1), leading_zeros 1, trailing_zeros 8, trailing_zeros 0, signed_bitsize (-1)) = (63, 62, 3, 63, 1)
         Int32.(leading_zeros 1l, leading_sign_bits 0l, unsigned_bitsize (-1l)) = (31, 31, 32)",
    );
}

#[test]
fn containers() {
    holds(
        "module Min = Pqueue.MakeMin (Int) module Max = Pqueue.MakeMax (Int)
         let drain pop queue = List.of_seq (Seq.of_dispenser (fun () -> pop queue))
         let all = List.init 50 (fun i -> i * 37 mod 20)",
        r#"drain Min.pop_min (Min.of_list all) = List.sort compare all
           drain Max.pop_max (Max.of_list all) = List.rev (List.sort compare all)
           Iarray.(to_list (sub ~len:1 ~pos:1 (of_list [ 1; 2 ]))) = [ 2 ]
           (let module S = Set.Make (Int) in List.map (fun l -> S.(is_singleton (of_list l))) [ []; [ 1 ]; [ 1; 2 ] ] = [ false; true; false ])
           (let a : int iarray = [| 2; 1 |] in Iarray.(to_list (sort Int.compare a), get a 0) = ([ 1; 2 ], 2))
           (let a = [| 3; 2; 1; 0 |] in Array.stable_sort_sub compare a 1 2; a = [| 3; 1; 2; 0 |])
           (let t = Hashtbl.create 1 in Hashtbl.add t 1 'a'; Hashtbl.find_and_remove t 1 = Some 'a' && Hashtbl.length t = 0)
           Option.Syntax.(let+ a = Some 1 and+ b = Some 2 in a + b) = Some 3 && Pair.swap (1, 2) = (2, 1)
           Printf.lsprintf "%d %s" [ 1; "a" ] = "1 a" && Format.lasprintf "%d" [ 1 ] = "1""#,
    );
}
