type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree

let sum numbers = List.fold_left ( + ) 0 numbers

let rec reverse = function [] -> [] | x :: rest -> reverse rest @ [x]

let digits n =
  let rec from n found = if n = 0 then found else from (n / 10) ((n mod 10) :: found) in
  from n []

let rec insert x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (left, y, right) as tree ->
    if x = y then tree
    else if x < y then Node (insert x left, y, right)
    else Node (left, y, insert x right)
