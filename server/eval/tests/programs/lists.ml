let line l = print_endline (String.concat " " (List.map string_of_int l))
let attempt f = try f () with e -> print_endline (Printexc.to_string e)
let noisy f x = print_int x; f x
let l = [ 3; 1; 4; 1; 5; 9; 2; 6 ]
let even n = n mod 2 = 0

let () =
  let open List in
  iter line
    [ rev l; append l [ 0 ]; concat [ l; []; [ 7 ] ]; concat_map (fun x -> [ x; x ]) l; mapi ( + ) l;
      rev_map succ l; filteri (fun i _ -> even i) l; filter_map (fun x -> if even x then Some (-x) else None) l;
      take 3 l; drop 3 l; take 20 l; take_while (( <> ) 5) l; drop_while (( <> ) 5) l; sort Int.compare l;
      sort_uniq Int.compare l; merge Int.compare [ 1; 4 ] [ 2; 3; 5 ]; map2 ( * ) l l; rev_map2 ( - ) l (rev l);
      fst (partition even l); snd (fold_left_map (fun a x -> (a + x, a)) 0 l); of_seq (to_seq l);
      [ length l; nth l 2; compare_lengths l []; compare_length_with l 8; compare_length_with [] (-1);
        compare Int.compare l [ 3; 2 ]; fold_right ( - ) l 0; fold_left2 (fun a x y -> a - (x * y)) 0 l l;
        fold_right2 (fun x y a -> x + y - a) l l 0; find even l; Option.get (find_index even l) ] ];
  ignore (map (noisy succ) l, filter (noisy even) l, for_all (noisy (( > ) 5)) l, init 3 (noisy succ));
  ignore (fold_right (fun x () -> print_int x) l (), partition (noisy even) l, exists (noisy even) l);
  print_newline ();
  let pairs = combine l (rev l) in
  line [ assoc 1 pairs; length (remove_assoc 1 pairs); length (remove_assoc 7 pairs); assq 5 pairs ];
  line (map snd (stable_sort (fun (a, _) (b, _) -> Int.compare (a mod 2) (b mod 2)) pairs));
  iter attempt
    [ (fun () -> ignore (nth l (-1))); (fun () -> ignore (nth l 8)); (fun () -> ignore (tl []));
      (fun () -> ignore (init (-1) succ)); (fun () -> iter2 (fun _ _ -> print_char '.') l [ 1 ]);
      (fun () -> ignore (map2 ( + ) l [])); (fun () -> ignore (for_all2 ( = ) l [ 3 ]));
      (fun () -> ignore (fold_right2 (fun _ _ a -> a) l [] 0)); (fun () -> ignore (take (-1) l)) ]

let () =
  let a = Array.of_list l and show a = line (Array.to_list a) in
  List.iter show
    Array.[ sub a 2 3; append a a; concat [ a; [||] ]; mapi ( * ) a; map2 ( + ) a a; (make_matrix 2 3 7).(1);
            (init_matrix 2 3 ( - )).(1); of_seq (to_seq a); snd (split (combine a a)) ];
  Array.blit a 0 a 2 5; show a;
  Array.blit a 2 a 1 5; show a;
  Array.fill a 6 2 0; show a;
  for size = 0 to 30 do
    let a = Array.init size (fun i -> (i * 37 mod 101)) in
    let b = Array.copy a and by_last_digit x y = compare (x mod 5) (y mod 5) in
    Array.sort by_last_digit a;
    Array.stable_sort by_last_digit b;
    if size mod 6 < 3 then (show a; show b)
  done;
  List.iter attempt
    [ (fun () -> show (Array.make (-1) 0)); (fun () -> show (Array.sub a 7 2)); (fun () -> a.(-1) <- 0);
      (fun () -> Array.blit a 0 a 1 8); (fun () -> show (Array.map2 ( + ) a [||])); (fun () -> show (Array.init (-1) succ)) ]

let () =
  let open Seq in
  let show s = List.of_seq (take 12 s) |> List.map string_of_int |> String.concat " " |> print_endline in
  let small = List.to_seq [ 1; 2; 3 ] and code (a, b) = (10 * a) + b in
  List.iter show
    [ cycle small; iterate (( * ) 2) 1; scan ( + ) 0 small; interleave small (ints 10); drop 2 (ints 0);
      sorted_merge Int.compare small (ints 2); map code (product small small); map code (product (ints 0) (ints 0));
      concat (transpose (List.to_seq [ small; ints 7; return 0 ]));
      map length (group ( = ) (List.to_seq [ 1; 1; 2; 3; 3; 3 ])); flat_map (fun n -> init n Fun.id) (ints 0);
      unfold (fun n -> if n > 3 then None else Some (n, n + 1)) 0; mapi ( * ) small; map2 ( - ) small (repeat 1) ];
  let lazily = memoize (map (noisy succ) small) and only_once = once small in
  show lazily; show lazily; show only_once;
  attempt (fun () -> show only_once)
