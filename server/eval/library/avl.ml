(* The balanced trees of [Map] and [Set]. The heights of a node's subtrees differ by at most 2. A
   function returns its very argument where it has nothing to change. *)

type ('k, 'v) t = Empty | Node of ('k, 'v) t * 'k * 'v * ('k, 'v) t * int

let empty = Empty
let is_empty tree = tree == Empty
let height = function Empty -> 0 | Node (_, _, _, _, height) -> height
let is_singleton tree = height tree = 1
let singleton key value = Node (Empty, key, value, Empty, 1)

let node left key value right =
  let a = height left and b = height right in
  Node (left, key, value, right, if a > b then a + 1 else b + 1)

(* For subtrees whose heights differ by at most 3. *)
let balance left key value right =
  let a = match left with Empty -> 0 | Node (_, _, _, _, height) -> height in
  let b = match right with Empty -> 0 | Node (_, _, _, _, height) -> height in
  if a > b + 2 then
    match left with
    | Node (outer, k, v, Node (first, k', v', second, inner), _) when inner > height outer ->
      node (node outer k v first) k' v' (node second key value right)
    | Node (outer, k, v, inner, _) -> node outer k v (node inner key value right)
    | Empty -> left
  else if b > a + 2 then
    match right with
    | Node (Node (first, k', v', second, inner), k, v, outer, _) when inner > height outer ->
      node (node left key value first) k' v' (node second k v outer)
    | Node (inner, k, v, outer, _) -> node (node left key value inner) k v outer
    | Empty -> right
  else Node (left, key, value, right, if a > b then a + 1 else b + 1)

(* For subtrees of any heights. *)
let rec join left key value right =
  match (left, right) with
  | Node (l, k, v, r, _), Empty -> balance l k v (join r key value right)
  | Empty, Node (l, k, v, r, _) -> balance (join left key value l) k v r
  | Node (l, k, v, r, a), Node (l', k', v', r', b) ->
    if a > b + 2 then balance l k v (join r key value right)
    else if b > a + 2 then balance (join left key value l') k' v' r'
    else Node (left, key, value, right, if a > b then a + 1 else b + 1)
  | Empty, Empty -> Node (Empty, key, value, Empty, 1)

let rec first = function
  | Empty -> None
  | Node (Empty, key, value, _, _) -> Some (key, value)
  | Node (left, _, _, _, _) -> first left

let rec last = function
  | Empty -> None
  | Node (_, key, value, Empty, _) -> Some (key, value)
  | Node (_, _, _, right, _) -> last right

let rec without_first = function
  | Empty -> Empty
  | Node (Empty, _, _, right, _) -> right
  | Node (left, key, value, right, _) -> balance (without_first left) key value right

(* Puts two trees together, with the first node of the second at the top. *)
let glue combine left right =
  match first right with
  | None -> left
  | Some _ when left == Empty -> right
  | Some (key, value) -> combine left key value (without_first right)

let join_if left key value right =
  match value with Some value -> join left key value right | None -> glue join left right

(* The node that has this key, or else [Empty]. *)
let rec locate compare key tree =
  match tree with
  | Empty -> Empty
  | Node (left, k, _, right, _) ->
    let order = compare key k in
    if order = 0 then tree else locate compare key (if order < 0 then left else right)

let rec add compare key value tree =
  match tree with
  | Empty -> Node (Empty, key, value, Empty, 1)
  | Node (left, k, v, right, height) ->
    let order = compare key k in
    if order = 0 then if v == value then tree else Node (left, key, value, right, height)
    else if order < 0 then
      let changed = add compare key value left in
      if changed == left then tree else balance changed k v right
    else
      let changed = add compare key value right in
      if changed == right then tree else balance left k v changed

let rec update compare key change tree =
  match tree with
  | Empty -> ( match change None with Some value -> singleton key value | None -> Empty)
  | Node (left, k, v, right, height) ->
    let order = compare key k in
    if order = 0 then
      match change (Some v) with
      | None -> glue balance left right
      | Some value -> if value == v then tree else Node (left, key, value, right, height)
    else if order < 0 then
      let changed = update compare key change left in
      if changed == left then tree else balance changed k v right
    else
      let changed = update compare key change right in
      if changed == right then tree else balance left k v changed

let remove compare key tree = update compare key (fun _ -> None) tree

let rec split compare key = function
  | Empty -> (Empty, None, Empty)
  | Node (left, k, v, right, _) ->
    let order = compare key k in
    if order = 0 then (left, Some v, right)
    else if order < 0 then
      let below, found, above = split compare key left in
      (below, found, join above k v right)
    else
      let below, found, above = split compare key right in
      (join left k v below, found, above)

(* Goes through two trees together. [decide] gets each key of the taller with its values, and
   [shortcut] may give the result for two subtrees at once. *)
let rec combine compare shortcut decide a b =
  match (shortcut a b, a, b) with
  | Some result, _, _ -> result
  | None, Node (left, key, value, right, h), _ when h >= height b ->
    let below, other, above = split compare key b in
    join_if (combine compare shortcut decide left below) key (decide key (Some value) other)
      (combine compare shortcut decide right above)
  | None, _, Node (left, key, value, right, _) ->
    let below, other, above = split compare key a in
    join_if (combine compare shortcut decide below left) key (decide key other (Some value))
      (combine compare shortcut decide above right)
  | None, _, Empty -> Empty

let union compare both a b =
  let shortcut a b = if a == Empty then Some b else if b == Empty then Some a else None in
  let decide key x y = match (x, y) with Some x, Some y -> both key x y | None, z | z, None -> z in
  combine compare shortcut decide a b

let rec fold f tree total =
  match tree with
  | Empty -> total
  | Node (left, key, value, right, _) -> fold f right (f key value (fold f left total))

let rec iter (f : 'k -> 'v -> unit) = function
  | Empty -> ()
  | Node (left, key, value, right, _) -> iter f left; f key value; iter f right

let rec mapi f = function
  | Empty -> Empty
  | Node (left, key, value, right, height) ->
    let left = mapi f left in
    let value = f key value in
    Node (left, key, value, mapi f right, height)

let rec filter_map f = function
  | Empty -> Empty
  | Node (left, key, value, right, _) ->
    let left = filter_map f left in
    let value = f key value in
    join_if left key value (filter_map f right)

let rec size = function Empty -> 0 | Node (left, _, _, right, _) -> size left + 1 + size right

let filter keep tree =
  let kept = filter_map (fun key value -> if keep key value then Some value else None) tree in
  if size kept = size tree then tree else kept

let partition test tree =
  let marked = mapi (fun key value -> (test key value, value)) tree in
  let those wanted = filter_map (fun _ (mark, value) -> if mark = wanted then Some value else None) in
  (those true marked, those false marked)

let rec exists test = function
  | Empty -> false
  | Node (left, key, value, right, _) -> test key value || exists test left || exists test right

let rec to_list f tree rest =
  match tree with
  | Empty -> rest
  | Node (left, key, value, right, _) -> to_list f left (f key value :: to_list f right rest)

(* The first key that passes a test which all later keys pass too. *)
let rec find_first test = function
  | Empty -> None
  | Node (left, key, value, right, _) ->
    if not (test key) then find_first test right
    else match find_first test left with None -> Some (key, value) | found -> found

let rec find_last test = function
  | Empty -> None
  | Node (left, key, value, right, _) ->
    if not (test key) then find_last test left
    else match find_last test right with None -> Some (key, value) | found -> found

let rec ascending tree rest () =
  match tree with
  | Empty -> rest ()
  | Node (left, key, value, right, _) -> ascending left (Seq.cons (key, value) (ascending right rest)) ()

let rec descending tree rest () =
  match tree with
  | Empty -> rest ()
  | Node (left, key, value, right, _) -> descending right (Seq.cons (key, value) (descending left rest)) ()

let rec ascending_from compare low tree rest =
  match tree with
  | Empty -> rest
  | Node (left, key, value, right, _) ->
    if compare key low < 0 then ascending_from compare low right rest
    else ascending_from compare low left (Seq.cons (key, value) (ascending right rest))

let found = function Some x -> x | None -> raise Not_found
