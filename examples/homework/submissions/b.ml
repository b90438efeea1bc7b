type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree

let rec sum numbers = match numbers with [] -> 0 | first :: rest -> first + sum rest

let flip items = List.rev items
let reverse items = flip items

let rec digits n = if n <= 10 then [n] else digits (n / 10) @ [n mod 10]

let rec insert x = function
  | Leaf -> Node (Leaf, x, Leaf)
  | Node (left, y, right) ->
    if x < y then Node (insert x left, y, right) else Node (left, y, insert x right)
