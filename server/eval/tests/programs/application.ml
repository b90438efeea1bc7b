(* Functions that get their arguments in every grouping. *)

let digits l = List.fold_left (fun n d -> (10 * n) + d) 0 l
let at_once a b c d e f = digits [a; b; c; d; e; f]
let two_and_four a b = let n = digits [a; b] in fun c d e f -> digits [n; c; d; e; f]
let five_and_one a b c d e = let n = digits [a; b; c; d; e] in fun f -> digits [n; f]
let in_turn a = let a = a + 0 in fun b -> let n = digits [a; b] in fun c d -> let n = digits [n; c; d] in fun e f -> digits [n; e; f]

let groupings f =
  let after_one = f 1 and after_three = f 1 2 3 and after_five = f 1 2 3 4 5 in
  let later = after_one 2 in
  let last = later 3 4 5 in
  [f 1 2 3 4 5 6; after_one 2 3 4 5 6; after_three 4 5 6; after_five 6; later 3 4 5 6; last 6; last 7]
  @ List.map (after_three 4 5) [6]

let () =
  let known = at_once 1 2 in
  Printf.printf "%d %d\n" (known 3 4 5 6) (known 6 5 4 3);
  List.iter
    (fun f -> print_endline (String.concat " " (List.map string_of_int (groupings f))))
    [at_once; two_and_four; five_and_one; in_turn; (fun _ -> at_once) 0; Fun.id Fun.id at_once]

(* These cross many collections, and the last grows the stack. *)
let bind m f state = let value, state = m state in f value state
let return value state = (value, state)
let tick list = (List.length list, match list with [_; _; _] -> [] | _ -> string_of_int 0 :: list)
let rec count n total = if n = 0 then return total else bind tick (fun k -> count (n - 1) (total + k))
let rec sum n = if n = 0 then return 0 else bind tick (fun k -> bind (sum (n - 1)) (fun rest -> return (k + rest)))
let () = Printf.printf "%d %d\n" (fst (count 60_000 0 [])) (fst (sum 20_000 []))

(* A function that [let rec] has to name before it is made. *)
let rec countdown = let calls = ref 0 in fun a b n -> incr calls; if n = 0 then digits [a; b; !calls] else (countdown b) a (n - 1)
let () = Printf.printf "%d\n" (List.hd (List.map (countdown 1 2) [3]))
