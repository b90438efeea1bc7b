(* Almost nothing but the start. *)
let () = Printf.printf "%d\n" (List.fold_left ( + ) 0 [ 1; 2; 3 ])
