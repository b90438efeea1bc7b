(* Four slips of a first week with ML. Each has a fix. *)

let area r = 3.14 * r *. r

let rec reverse l =
  match l with
  | [] -> []
  | h :: t -> reverse t :: h

let sum l = List.fold_left (+) l 0

let factorial n = if n = 0 then 1 else n * factorial (n - 1)
