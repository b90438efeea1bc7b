type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
type expr = Number of int | Variable of string | Add of expr * expr | Times of expr * expr | Let of string * expr * expr
type folder = { name : string; bytes : int; inside : folder list }

exception Unbound of string

let rec elements = function Leaf -> [] | Node (l, x, r) -> elements l @ (x :: elements r) [@@given]
let is_search_tree t = elements t = List.sort_uniq compare (elements t)

let rec height = function Leaf -> 0 | Node (l, _, r) -> 1 + max (height l) (height r)

let rec mirror = function Leaf -> Leaf | Node (l, x, r) -> Node (mirror r, x, mirror l)

let rec is_balanced = function
  | Leaf -> true
  | Node (l, _, r) -> abs (height l - height r) <= 1 && is_balanced l && is_balanced r

let rec insert (x : int) = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (l, y, r) as t -> if x = y then t else if x < y then Node (insert x l, y, r) else Node (l, y, insert x r)
[@@requires fun _ t -> is_search_tree t]

let rec remove (x : int) = function
  | Leaf -> Leaf
  | Node (l, y, r) when x < y -> Node (remove x l, y, r)
  | Node (l, y, r) when x > y -> Node (l, y, remove x r)
  | Node (l, _, Leaf) -> l
  | Node (l, _, r) -> let least = List.hd (elements r) in Node (l, least, remove least r)
[@@requires fun _ t -> is_search_tree t]
[@@equal fun a b -> elements a = elements b]

let by_levels t =
  let rec from = function [] -> [] | Leaf :: rest -> from rest | Node (l, x, r) :: rest -> x :: from (rest @ [l; r]) in
  from [t]

let rec evaluate scope = function
  | Number n -> n
  | Variable v -> (match List.assoc_opt v scope with Some n -> n | None -> raise (Unbound v))
  | Add (a, b) -> let a = evaluate scope a in a + evaluate scope b
  | Times (a, b) -> let a = evaluate scope a in a * evaluate scope b
  | Let (v, a, b) -> evaluate ((v, evaluate scope a) :: scope) b

let rec simplify = function
  | Add (a, b) -> (match (simplify a, simplify b) with Number 0, e | e, Number 0 -> e | a, b -> Add (a, b))
  | Times (a, b) -> (match (simplify a, simplify b) with Number 1, e | e, Number 1 -> e | a, b -> Times (a, b))
  | Let (v, a, b) -> Let (v, simplify a, simplify b)
  | e -> e

let rec total f = List.fold_left (fun sum g -> sum + total g) f.bytes f.inside
