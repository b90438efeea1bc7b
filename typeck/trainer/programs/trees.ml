type ('key, 'value) tree = Leaf | Node of ('key, 'value) node
and ('key, 'value) node = { key : 'key; value : 'value; left : ('key, 'value) tree; right : ('key, 'value) tree }

let rec insert key value = function
  | Leaf -> Node { key; value; left = Leaf; right = Leaf }
  | Node node when key < node.key -> Node { node with left = insert key value node.left }
  | Node node when key > node.key -> Node { node with right = insert key value node.right }
  | Node node -> Node { node with value }

let rec lookup key = function
  | Leaf -> None
  | Node node ->
      if key = node.key then Some node.value
      else lookup key (if key < node.key then node.left else node.right)

let rec height = function Leaf -> 0 | Node node -> 1 + max (height node.left) (height node.right)

let rec to_list = function
  | Leaf -> []
  | Node node -> to_list node.left @ [(node.key, node.value)] @ to_list node.right

let rec fold combine start = function
  | Leaf -> start
  | Node node -> fold combine (combine (fold combine start node.left) node.value) node.right

let of_list pairs = List.fold_left (fun tree (key, value) -> insert key value tree) Leaf pairs

let remembering compute =
  let known = ref Leaf in
  fun input ->
    match lookup input !known with
    | Some result -> result
    | None ->
        let result = compute input in
        known := insert input result !known;
        result

let balance tree = float_of_int (height tree) /. log (float_of_int (List.length (to_list tree) + 2))
