(** Homework 1: lists and trees. Replace each [failwith "to do"] with your answer. *)

type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree

(** The elements of a tree, from left to right. *)
let rec elements = function
  | Leaf -> []
  | Node (left, x, right) -> elements left @ (x :: elements right)
[@@given]

(** The sum of the numbers in a list. *)
let rec sum numbers = match numbers with [] -> 0 | first :: rest -> first + sum rest
[@@examples sum [1; 2; 3]; sum []]

(** The list in the opposite order. Do not use [List.rev] or [List.rev_append]. *)
let reverse items = List.fold_left (fun reversed x -> x :: reversed) [] items
[@@examples reverse [1; 2; 3]]
[@@forbid List.rev, List.rev_append]

(** The decimal digits of a positive number, the most significant first. *)
let rec digits n = if n < 10 then [n] else digits (n / 10) @ [n mod 10]
[@@requires fun n -> n > 0]
[@@examples digits 2048]

(** Adds a number to a search tree, as a new leaf. One that is there already changes nothing. *)
let rec insert (x : int) tree =
  match tree with
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (left, y, right) when x < y -> Node (insert x left, y, right)
  | Node (left, y, right) when x > y -> Node (left, y, insert x right)
  | Node _ -> tree
[@@points 2]
[@@requires fun _ tree -> elements tree = List.sort_uniq compare (elements tree)]
[@@examples elements (insert 2 (insert 3 (insert 1 Leaf)))]
