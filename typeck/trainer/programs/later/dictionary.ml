module type ORDERED = sig
  type t
  val compare : t -> t -> int
end

module type DICTIONARY = sig
  type key
  type 'v t
  val empty : 'v t
  val add : key -> 'v -> 'v t -> 'v t
  val find : key -> 'v t -> 'v option
  val keys : 'v t -> key list
end

module Make (K : ORDERED) : DICTIONARY with type key = K.t = struct
  type key = K.t
  type 'v t = Leaf | Node of 'v t * key * 'v * 'v t

  let empty = Leaf

  let rec add key value tree =
    match tree with
    | Leaf -> Node (Leaf, key, value, Leaf)
    | Node (left, here, old, right) ->
      let order = K.compare key here in
      if order < 0 then Node (add key value left, here, old, right)
      else if order > 0 then Node (left, here, old, add key value right)
      else Node (left, key, value, right)

  let rec find key = function
    | Leaf -> None
    | Node (_, here, value, _) when K.compare key here = 0 -> Some value
    | Node (left, here, _, _) when K.compare key here < 0 -> find key left
    | Node (_, _, _, right) -> find key right

  let rec keys = function
    | Leaf -> []
    | Node (left, key, _, right) -> keys left @ (key :: keys right)
end

module Number : ORDERED with type t = int = struct
  type t = int
  let compare a b = a - b
end

module Ages = Make (String)
module Names = Make (Number)
module Words = Set.Make (String)
module Counts = Map.Make (Char)

let ages = Ages.add "ada" 36 Ages.empty
let names = Names.add 1 "one" Names.empty
let words = Words.of_list (Ages.keys ages)

let tally text =
  let count counts letter =
    let before = Option.value (Counts.find_opt letter counts) ~default:0 in
    Counts.add letter (before + 1) counts
  in
  Seq.fold_left count Counts.empty (String.to_seq text)

let () =
  Words.iter print_endline words;
  Printf.printf "%d letters\n" (Counts.cardinal (tally "hello"));
  match Names.find 1 names with
  | Some name -> print_endline name
  | None -> ()
