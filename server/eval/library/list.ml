(* Functions that take a function apply it from left to right. *)

(* A list that is still being built has its last cell's tail changed, so that a long one needs no
   stack. *)
external set_field : 'a list -> int -> 'a list -> unit = "%set_element"

let rec count_from n = function [] -> n | _ :: rest -> count_from (n + 1) rest
let length list = count_from 0 list
let is_empty list = list == []
let cons x list = x :: list
let singleton x = [ x ]
let hd = function x :: _ -> x | [] -> failwith "hd"
let tl = function _ :: rest -> rest | [] -> failwith "tl"

let rec compare_lengths a b =
  match (a, b) with
  | _ :: a, _ :: b -> compare_lengths a b
  | _ -> Stdlib.compare (a != []) (b != [])

let rec compare_length_with list n =
  match list with
  | [] -> Stdlib.compare 0 n
  | _ :: rest -> if n <= 0 then 1 else compare_length_with rest (n - 1)

let rec skip n list = match list with _ :: rest when n > 0 -> skip (n - 1) rest | _ -> list

let nth_opt list n =
  if n < 0 then invalid_arg "List.nth" else match skip n list with x :: _ -> Some x | [] -> None

let nth list n = match nth_opt list n with Some x -> x | None -> failwith "nth"
let rec rev_append list tail = match list with [] -> tail | x :: rest -> rev_append rest (x :: tail)
let rev list = rev_append list []

let rec copy_after last list tail =
  match list with
  | [] -> ()
  | x :: rest ->
    let cell = x :: tail in
    set_field last 1 cell;
    copy_after cell rest tail

let append list tail =
  match list with
  | [] -> tail
  | x :: rest ->
    let first = x :: tail in
    copy_after first rest tail;
    first

let rec map_after last f = function
  | [] -> ()
  | x :: rest ->
    let cell = [ f x ] in
    set_field last 1 cell;
    map_after cell f rest

let map f = function
  | [] -> []
  | x :: rest ->
    let first = [ f x ] in
    map_after first f rest;
    first

let init length f =
  let rec from i made = if i = length then rev made else from (i + 1) (f i :: made) in
  if length < 0 then invalid_arg "List.init" else from 0 []

let rec iter (f : 'a -> unit) = function [] -> () | x :: rest -> f x; iter f rest
let rec fold_left f total = function [] -> total | x :: rest -> fold_left f (f total x) rest

let rec fold_right f list total =
  match list with [] -> total | x :: rest -> f x (fold_right f rest total)

(* [f], with the index of each call as its first argument. *)
let counting f =
  let next = ref (-1) in
  fun x -> incr next; f !next x

let iteri f list = iter (counting f) list
let mapi f list = map (counting f) list
let rev_map f list = fold_left (fun made x -> f x :: made) [] list
let concat lists = fold_left (fun tail list -> append list tail) [] (rev lists)
let flatten = concat
let concat_map f list = rev (fold_left (fun made x -> rev_append (f x) made) [] list)

let filter keep list =
  let rec go kept = function
    | [] -> rev kept
    | x :: rest -> go (if keep x then x :: kept else kept) rest
  in
  go [] list

let find_all = filter
let filteri keep list = filter (counting keep) list

let filter_map f list =
  rev (fold_left (fun made x -> match f x with Some y -> y :: made | None -> made) [] list)

let fold_left_map f total list =
  let total = ref total in
  let results = map (fun x -> let next, y = f !total x in total := next; y) list in
  (!total, results)

let partition_map f list =
  let rec go lefts rights = function
    | [] -> (rev lefts, rev rights)
    | x :: rest -> (
      match f x with
      | Either.Left y -> go (y :: lefts) rights rest
      | Either.Right y -> go lefts (y :: rights) rest)
  in
  go [] [] list

let partition test list = partition_map (fun x -> if test x then Left x else Right x) list

let take_while test list =
  let rec go kept = function x :: rest when test x -> go (x :: kept) rest | _ -> rev kept in
  go [] list

let rec drop_while test = function x :: rest when test x -> drop_while test rest | list -> list

let take n list =
  if n < 0 then invalid_arg "List.take" else take_while (counting (fun i _ -> i < n)) list

let drop n list = if n < 0 then invalid_arg "List.drop" else skip n list

(* Two lists *)

let rec fold_pairs caller f total a b =
  match (a, b) with
  | [], [] -> total
  | x :: a, y :: b -> fold_pairs caller f (f total x y) a b
  | _ -> invalid_arg caller

let fold_left2 f total a b = fold_pairs "List.fold_left2" f total a b
let iter2 f a b = fold_pairs "List.iter2" (fun () x y -> f x y) () a b
let rev_map_pairs caller f a b = fold_pairs caller (fun made x y -> f x y :: made) [] a b
let rev_map2 f a b = rev_map_pairs "List.rev_map2" f a b
let map2 f a b = rev (rev_map_pairs "List.map2" f a b)
let rev_pairs caller a b = rev_map_pairs caller (fun x y -> (x, y)) a b
let combine a b = rev (rev_pairs "List.combine" a b)
let split pairs = (map fst pairs, map snd pairs)

let fold_right2 f a b total =
  fold_left (fun total (x, y) -> f x y total) total (rev_pairs "List.fold_right2" a b)

(* Whether [test] gives [wanted] for some pair. *)
let rec some_pair_gives (wanted : bool) caller test a b =
  match (a, b) with
  | [], [] -> false
  | x :: a, y :: b -> test x y = wanted || some_pair_gives wanted caller test a b
  | _ -> invalid_arg caller

let exists2 test a b = some_pair_gives true "List.exists2" test a b
let for_all2 test a b = not (some_pair_gives false "List.for_all2" test a b)

let rec equal same a b =
  match (a, b) with x :: a, y :: b -> same x y && equal same a b | _ -> a == [] && b == []

let rec compare order a b =
  match (a, b) with
  | x :: a, y :: b -> ( match order x y with 0 -> compare order a b | unequal -> unequal)
  | _ -> compare_lengths a b

(* Searching *)

let rec for_all test = function [] -> true | x :: rest -> test x && for_all test rest
let rec exists test = function [] -> false | x :: rest -> test x || exists test rest
let rec mem x = function [] -> false | y :: rest -> Stdlib.compare y x = 0 || mem x rest
let rec memq x = function [] -> false | y :: rest -> y == x || memq x rest

let rec find_opt test = function
  | [] -> None
  | x :: rest -> if test x then Some x else find_opt test rest

let find test list = match find_opt test list with Some x -> x | None -> raise Not_found

let rec find_map f = function
  | [] -> None
  | x :: rest -> ( match f x with None -> find_map f rest | found -> found)

let find_mapi f list = find_map (counting f) list
let find_index test list = find_mapi (fun i x -> if test x then Some i else None) list

(* The rest of the list, from the first pair that has this key. *)
let rec from_key key list =
  match list with
  | (other, _) :: rest when Stdlib.compare other key <> 0 -> from_key key rest
  | _ -> list

let from_same_key key list = drop_while (fun (other, _) -> other != key) list
let first_value = function (_, value) :: _ -> Some value | [] -> None
let assoc key list = match from_key key list with pair :: _ -> snd pair | [] -> raise Not_found
let assq key list = match from_same_key key list with pair :: _ -> snd pair | [] -> raise Not_found
let assoc_opt key list = first_value (from_key key list)
let assq_opt key list = first_value (from_same_key key list)
let mem_assoc key list = from_key key list != []
let mem_assq key list = from_same_key key list != []

(* The list without the first element of its part [found]. *)
let rec without found list =
  match list with
  | [] -> []
  | x :: rest -> if list == found then rest else x :: without found rest

let remove_assoc key list = without (from_key key list) list
let remove_assq key list = without (from_same_key key list) list

(* Sorting *)

let merge order a b =
  let rec go made a b =
    match (a, b) with
    | x :: a', y :: b' -> if order x y <= 0 then go (x :: made) a' b else go (y :: made) a b'
    | [], rest | rest, [] -> rev_append made rest
  in
  go [] a b

let to_array list = Array.of_list list

let stable_sort order list =
  let elements = to_array list in
  Array.stable_sort order elements;
  Array.to_list elements

let sort order list = stable_sort order list
let fast_sort = stable_sort

let sort_uniq order list =
  let add kept x = match kept with last :: _ when order last x = 0 -> kept | _ -> x :: kept in
  rev (fold_left add [] (stable_sort order list))

let rec to_seq list () = match list with [] -> Seq.Nil | x :: rest -> Seq.Cons (x, to_seq rest)
let of_seq seq = rev (Seq.fold_left (fun made x -> x :: made) [] seq)

let filter_mapi f list = filter_map Fun.id (mapi f list)
let split_map f list = split (map f list)
