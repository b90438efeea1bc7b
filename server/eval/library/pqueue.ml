(* A binary heap: the children of position i are at 2i + 1 and 2i + 2, and neither is smaller. *)

module MakeMinPoly (E : Pqueue.OrderedPolyType) = struct
  type 'a t = 'a E.t Dynarray.t

  let create = Dynarray.create
  let length = Dynarray.length
  let is_empty = Dynarray.is_empty
  let clear = Dynarray.clear
  let copy = Dynarray.copy
  let iter_unordered = Dynarray.iter
  let fold_unordered = Dynarray.fold_left
  let is_less heap i j = E.compare (Dynarray.get heap i) (Dynarray.get heap j) < 0

  let swap heap i j =
    let first = Dynarray.get heap i in
    Dynarray.set heap i (Dynarray.get heap j);
    Dynarray.set heap j first

  let rec rise heap i =
    let parent = (i - 1) / 2 in
    if i > 0 && is_less heap i parent then (swap heap i parent; rise heap parent)

  let rec sink heap i =
    let lesser best child = if child < length heap && is_less heap child best then child else best in
    let least = lesser (lesser i ((2 * i) + 1)) ((2 * i) + 2) in
    if least <> i then (swap heap i least; sink heap least)

  let add heap x = Dynarray.add_last heap x; rise heap (length heap - 1)
  let add_iter heap iter source = iter (add heap) source
  let of_iter iter source = let heap = create () in add_iter heap iter source; heap
  let of_array cells = of_iter Array.iter cells
  let of_list list = of_iter List.iter list
  let min_elt heap = if is_empty heap then None else Some (Dynarray.get heap 0)
  let get_min_elt heap = if is_empty heap then invalid_arg "empty priority queue" else Dynarray.get heap 0

  let remove_min heap =
    if not (is_empty heap) then (swap heap 0 (length heap - 1); Dynarray.remove_last heap; sink heap 0)

  let pop_min heap = let least = min_elt heap in remove_min heap; least
end

module MakeMaxPoly (E : Pqueue.OrderedPolyType) = struct
  include MakeMinPoly (struct type 'a t = 'a E.t let compare a b = E.compare b a end)

  let max_elt = min_elt
  let get_max_elt = get_min_elt
  let pop_max = pop_min
  let remove_max = remove_min
end

module MakeMin (E : Pqueue.OrderedType) = struct
  include MakeMinPoly (struct type 'a t = E.t let compare = E.compare end)

  type t = E.t Dynarray.t
end

module MakeMax (E : Pqueue.OrderedType) = struct
  include MakeMaxPoly (struct type 'a t = E.t let compare = E.compare end)

  type t = E.t Dynarray.t
end
