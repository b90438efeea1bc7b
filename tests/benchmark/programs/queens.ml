(* Calls, closures and short lists. *)
let rec is_safe column distance = function
  | [] -> true
  | other :: rest ->
    other <> column && abs (other - column) <> distance && is_safe column (distance + 1) rest

let rec solutions size row placed =
  if row = size then 1
  else
    List.init size Fun.id
    |> List.filter (fun column -> is_safe column 1 placed)
    |> List.fold_left (fun sum column -> sum + solutions size (row + 1) (column :: placed)) 0

let () = print_int (solutions 10 0 [])
