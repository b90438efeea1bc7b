let rec last = function [] -> None | [x] -> Some x | _ :: rest -> last rest

let rec take n l = match l with x :: rest when n > 0 -> x :: take (n - 1) rest | _ -> []

let rec nth l n = match l with [] -> raise Not_found | x :: rest -> if n = 0 then x else nth rest (n - 1)

let rec compress = function a :: (b :: _ as rest) -> if a = b then compress rest else a :: compress rest | l -> l

let encode l =
  let add x = function (n, y) :: runs when x = y -> (n + 1, y) :: runs | runs -> (1, x) :: runs in
  List.fold_right add l []

let maximum (l : int list) = List.fold_left max (List.hd l) l [@@requires fun l -> l <> []]

let rec merge (a : int list) b =
  match (a, b) with
  | [], l | l, [] -> l
  | x :: xs, y :: ys -> if x <= y then x :: merge xs b else y :: merge a ys
[@@requires fun a b -> a = List.sort compare a && b = List.sort compare b]

let rec fold f l z = match l with [] -> z | x :: rest -> f x (fold f rest z)

let split_by p l = (List.filter p l, List.filter (fun x -> not (p x)) l)

let rec lookup (key : string) = function [] -> None | (k, v) :: rest -> if k = key then Some v else lookup key rest

let mean l = List.fold_left ( +. ) 0. l /. float (List.length l) [@@requires fun l -> l <> []]

let words s = List.filter (fun w -> w <> "") (String.split_on_char ' ' s)

let rec subsets = function [] -> [[]] | x :: rest -> let r = subsets rest in r @ List.map (List.cons x) r
[@@equal fun a b -> List.sort compare a = List.sort compare b]

let print_all l = print_endline (String.concat ", " (List.map string_of_int l))

let is_leap year = year mod 4 = 0 && (year mod 100 <> 0 || year mod 400 = 0)

let is_nested s =
  let step depth c = if depth < 0 then depth else if c = '(' then depth + 1 else if c = ')' then depth - 1 else depth in
  Seq.fold_left step 0 (String.to_seq s) = 0
