let attempt f = try f () with e -> print_endline (Printexc.to_string e)

module M = Map.Make (Int)
module S = Set.Make (Int)

let map m = M.iter (Printf.printf "%d=%d ") m; print_newline ()
let set s = S.iter (Printf.printf "%d ") s; print_newline ()
let numbers step count = List.init count (fun i -> i * step mod 23)
let a = M.of_list (List.mapi (fun i k -> (k, i)) (numbers 5 12))
let b = M.of_list (List.mapi (fun i k -> (k, -i)) (numbers 7 9))

let () =
  let below, _, above = M.split 10 a in
  List.iter map
    M.[ a; remove 5 a; union (fun _ x y -> if x > 5 then None else Some (x * y)) a b; below; above;
        merge (fun _ x y -> if x = None then y else None) a b; filter_map (fun k v -> if k < v then None else Some k) a;
        snd (partition (fun k _ -> k mod 2 = 0) a); update 3 (fun _ -> Some 0) (update 0 (fun _ -> None) a);
        of_seq (to_seq_from 8 a); mapi (fun k v -> print_int k; v) b ];
  Printf.printf "%d %d %d %b %b %b %b\n" (fst (M.find_first (fun k -> k > 5) a)) (fst (M.find_last (fun k -> k < 5) a))
    (M.compare compare a b) (M.equal ( = ) a (M.of_seq (M.to_rev_seq a))) (M.add 5 1 a == a) (M.remove 1 a == a)
    (M.exists (fun k _ -> print_int k; false) a);
  let x = S.of_list (numbers 5 12) and y = S.of_list (numbers 7 9) in
  List.iter set S.[ union x y; inter x y; diff x y; map (fun n -> n / 2) x; filter (fun n -> n > 9) x ];
  Printf.printf "%b %b %d %d\n" (S.subset (S.inter x y) y) (S.disjoint x y) (S.compare x y) (S.choose y);
  attempt (fun () -> print_int (S.min_elt S.empty))

let () =
  let table = Hashtbl.create 1 in
  let show table = Hashtbl.iter (Printf.printf "%d=%d ") table; print_newline () in
  for i = 0 to 80 do Hashtbl.add table (i mod 50) i done;
  Hashtbl.remove table 3; Hashtbl.replace table 4 0; Hashtbl.replace table 99 0;
  show table;
  let copy = Hashtbl.copy table in
  Hashtbl.filter_map_inplace (fun k v -> if k mod 3 = 0 then Some (-v) else None) table;
  show table; show (Hashtbl.of_seq (Hashtbl.to_seq copy));
  let stats = Hashtbl.stats copy in
  Printf.printf "%d %d %d %d\n" stats.num_buckets stats.max_bucket_length (Hashtbl.length table) (Hashtbl.find copy 7);
  let module Caseless = Hashtbl.Make (struct
    type t = string
    let equal a b = String.lowercase_ascii a = String.lowercase_ascii b
    let hash s = Hashtbl.hash (String.lowercase_ascii s)
  end) in
  let words = Caseless.create 8 in
  List.iter (fun w -> Caseless.replace words w ()) [ "a"; "B"; "A"; "c" ];
  Caseless.iter (fun w () -> print_string w) words;
  let module Seeded = Hashtbl.MakeSeeded (struct type t = int let equal = ( = ) let seeded_hash = Hashtbl.seeded_hash end) in
  Seeded.iter (Printf.printf "%d%c") (Seeded.of_seq (String.to_seqi "abcd"));
  MoreLabels.Hashtbl.iter (Hashtbl.of_seq (Seq.return (1, 2))) ~f:(fun ~key ~data -> print_int (key - data))

let () =
  let queue = Queue.of_seq (List.to_seq [ 1; 2 ]) and other = Queue.create () in
  Queue.add 3 other; Queue.transfer other queue; Queue.add 4 queue; Queue.add 5 other;
  ignore (Queue.pop queue);
  Queue.iter print_int queue; Queue.iter print_int other;
  attempt (fun () -> Queue.clear queue; print_int (Queue.peek queue));
  let stack = Stack.of_seq (List.to_seq [ 1; 2; 3 ]) in
  Stack.iter print_int (Stack.copy stack);
  attempt (fun () -> while true do print_int (Stack.pop stack) done);
  let array = Dynarray.init 3 Fun.id in
  Dynarray.append_list array [ 7; 8 ]; Dynarray.remove_last array;
  Dynarray.iter print_int (Dynarray.map succ array);
  List.iter attempt
    [ (fun () -> Dynarray.set array 4 0); (fun () -> Dynarray.iter (Dynarray.add_last array) array);
      (fun () -> Dynarray.clear array; print_int (Dynarray.pop_last array)) ];
  let floats = Float.Array.init 3 float in
  print_float (Float.Array.fold_left ( +. ) 0. (Float.Array.map sqrt floats));
  print_int StdLabels.List.(fold_left [ 1; 2 ] ~init:(String.length StdLabels.String.(sub ~pos:1 "abc" ~len:2)) ~f:( - ))
