(* Deep patterns, and a heap that keeps growing. *)
type colour = Red | Black
type tree = Leaf | Node of colour * tree * int * tree

let balance = function
  | Black, Node (Red, Node (Red, a, x, b), y, c), z, d
  | Black, Node (Red, a, x, Node (Red, b, y, c)), z, d
  | Black, a, x, Node (Red, Node (Red, b, y, c), z, d)
  | Black, a, x, Node (Red, b, y, Node (Red, c, z, d)) ->
    Node (Red, Node (Black, a, x, b), y, Node (Black, c, z, d))
  | colour, a, x, b -> Node (colour, a, x, b)

let insert tree key =
  let rec go = function
    | Leaf -> Node (Red, Leaf, key, Leaf)
    | Node (colour, a, x, b) as node ->
      if key < x then balance (colour, go a, x, b)
      else if key > x then balance (colour, a, x, go b)
      else node
  in
  match go tree with Node (_, a, x, b) -> Node (Black, a, x, b) | Leaf -> Leaf

let rec size = function Leaf -> 0 | Node (_, a, _, b) -> size a + 1 + size b
let () = print_int (size (List.fold_left insert Leaf (List.init 200_000 (fun i -> i * 7919 mod 1_000_003))))
