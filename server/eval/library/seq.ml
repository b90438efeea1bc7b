open Seq

let empty () = Nil
let cons x rest () = Cons (x, rest)
let return x () = Cons (x, empty)
let singleton = return

let rec unfold step state () =
  match step state with None -> Nil | Some (x, next) -> Cons (x, unfold step next)

let rec init_from i count f () =
  if i >= count then Nil else Cons (f i, init_from (i + 1) count f)

let init count f = if count < 0 then invalid_arg "Seq.init" else init_from 0 count f
let rec repeat x () = Cons (x, repeat x)
let rec forever f () = Cons (f (), forever f)
let rec ints n () = Cons (n, ints (n + 1))
let rec iterate f x () = Cons (x, fun () -> iterate f (f x) ())
let rec of_dispenser next () = match next () with None -> Nil | Some x -> Cons (x, of_dispenser next)
let rec append a b () = match a () with Nil -> b () | Cons (x, rest) -> Cons (x, append rest b)

let rec cycle seq () =
  match seq () with Nil -> Nil | Cons (x, rest) -> Cons (x, append rest (cycle seq))

let rec map f seq () = match seq () with Nil -> Nil | Cons (x, rest) -> Cons (f x, map f rest)

let rec map2 f a b () =
  match a () with
  | Nil -> Nil
  | Cons (x, a) -> ( match b () with Nil -> Nil | Cons (y, b) -> Cons (f x y, map2 f a b))

let zip a b = map2 (fun x y -> (x, y)) a b
let mapi f seq = map2 f (ints 0) seq

let rec filter keep seq () =
  match seq () with
  | Nil -> Nil
  | Cons (x, rest) -> if keep x then Cons (x, filter keep rest) else filter keep rest ()

let rec filter_map f seq () =
  match seq () with
  | Nil -> Nil
  | Cons (x, rest) -> (
    match f x with Some y -> Cons (y, filter_map f rest) | None -> filter_map f rest ())

let filteri keep seq = filter_map Fun.id (mapi (fun i x -> if keep i x then Some x else None) seq)

let rec flat_map f seq () =
  match seq () with Nil -> Nil | Cons (x, rest) -> append (f x) (flat_map f rest) ()

let concat_map = flat_map
let concat seqs = flat_map Fun.id seqs

let rec scan f total seq () =
  Cons (total, fun () -> match seq () with Nil -> Nil | Cons (x, rest) -> scan f (f total x) rest ())

let rec first count seq () =
  if count = 0 then Nil
  else match seq () with Nil -> Nil | Cons (x, rest) -> Cons (x, first (count - 1) rest)

let rec after count seq () =
  match seq () with Cons (_, rest) when count > 0 -> after (count - 1) rest () | node -> node

let take count seq = if count < 0 then invalid_arg "Seq.take" else first count seq
let drop count seq = if count < 0 then invalid_arg "Seq.drop" else after count seq

let rec take_while test seq () =
  match seq () with Cons (x, rest) when test x -> Cons (x, take_while test rest) | _ -> Nil

let rec drop_while test seq () =
  match seq () with Cons (x, rest) when test x -> drop_while test rest () | node -> node

let rec group same seq () =
  match seq () with
  | Nil -> Nil
  | Cons (x, rest) -> Cons (cons x (take_while (same x) rest), group same (drop_while (same x) rest))

let with_tail f = function Nil -> Nil | Cons (x, rest) -> Cons (x, f rest)

let rec memoize seq =
  let node = lazy (with_tail memoize (seq ())) in
  fun () -> Lazy.force node

exception Forced_twice

let rec once seq =
  let is_used = ref false in
  fun () ->
    if !is_used then raise Forced_twice;
    is_used := true;
    with_tail once (seq ())

let is_empty seq = seq () == Nil
let uncons seq = match seq () with Nil -> None | Cons (x, rest) -> Some (x, rest)
let unzip pairs = (map fst pairs, map snd pairs)
let split = unzip

let rec transpose rows () =
  let heads, tails = unzip (filter_map uncons rows) in
  if is_empty heads then Nil else Cons (heads, transpose tails)

let rec interleave a b () = match a () with Nil -> b () | Cons (x, a) -> Cons (x, interleave b a)

let sorted_merge order a b =
  let rec merge first second =
    match (first, second) with
    | Nil, node | node, Nil -> node
    | Cons (x, a), Cons (y, b) ->
      if order x y <= 0 then Cons (x, fun () -> merge (a ()) second)
      else Cons (y, fun () -> merge first (b ()))
  in
  fun () -> let first = a () in merge first (b ())

(* Goes through the table of all pairs by its diagonals, each from the bottom up, so that every pair
   is reached even if both sequences are endless. *)
let map_product f a b =
  let rec diagonals started rows () =
    let started, rows, are_all_started =
      match rows () with
      | Cons (row, rows) -> (row :: started, rows, false)
      | Nil -> (started, empty, true)
    in
    match List.split (List.filter_map uncons started) with
    | [], _ when are_all_started -> Nil
    | heads, tails -> append (List.to_seq heads) (diagonals tails rows) ()
  in
  diagonals [] (map (fun x -> map (f x) b) a)

let product a b = map_product (fun x y -> (x, y)) a b
let partition test seq = (filter test seq, filter (fun x -> not (test x)) seq)

let partition_map f seq =
  (filter_map (fun x -> Either.find_left (f x)) seq, filter_map (fun x -> Either.find_right (f x)) seq)

let rec iter (f : 'a -> unit) seq = match seq () with Nil -> () | Cons (x, rest) -> f x; iter f rest

let rec fold_left f total seq =
  match seq () with Nil -> total | Cons (x, rest) -> fold_left f (f total x) rest

let length seq = fold_left (fun count _ -> count + 1) 0 seq
let iter2 f a b = iter (fun () -> ()) (map2 f a b)
let iteri f seq = iter2 f (ints 0) seq
let fold_left2 f total a b = fold_left (fun total (x, y) -> f total x y) total (zip a b)
let fold_lefti f total seq = fold_left2 f total (ints 0) seq
let first_of seq = match seq () with Nil -> None | Cons (x, _) -> Some x
let find test seq = first_of (filter test seq)
let find_map f seq = first_of (filter_map f seq)
let find_mapi f seq = find_map Fun.id (mapi f seq)
let find_index test seq = find_mapi (fun i x -> if test x then Some i else None) seq
let exists test seq = not (is_empty (filter test seq))
let for_all test seq = is_empty (drop_while test seq)
let for_all2 test a b = for_all Fun.id (map2 test a b)
let exists2 test a b = exists Fun.id (map2 test a b)

let rec compare order a b =
  match (a (), b ()) with
  | Cons (x, a), Cons (y, b) -> ( match order x y with 0 -> compare order a b | unequal -> unequal)
  | a, b -> Stdlib.compare (a != Nil) (b != Nil)

let equal same a b = compare (fun x y -> if same x y then 0 else 1) a b = 0

let to_dispenser seq =
  let rest = ref seq in
  fun () -> match !rest () with Nil -> None | Cons (x, next) -> rest := next; Some x

let delay make () = make () ()
