module Make (Ord : Map.OrderedType) = struct
  type key = Ord.t
  type 'a t = (key, 'a) Avl.t

  let order = Ord.compare
  let empty = Avl.Empty
  let is_empty = Avl.is_empty
  let is_singleton = Avl.is_singleton
  let singleton = Avl.singleton
  let add key value map = Avl.add order key value map
  let update key change map = Avl.update order key change map
  let remove key map = Avl.remove order key map
  let mem key map = Avl.locate order key map != Empty

  let find key map =
    match Avl.locate order key map with Node (_, _, value, _, _) -> value | Empty -> raise Not_found

  let find_opt key map =
    match Avl.locate order key map with Node (_, _, value, _, _) -> Some value | Empty -> None

  let add_to_list key x map = update key (fun old -> Some (x :: Option.value old ~default:[])) map
  let merge decide a b = Avl.combine order (fun _ _ -> None) decide a b
  let union both a b = Avl.union order both a b
  let split key map = Avl.split order key map
  let iter = Avl.iter
  let fold = Avl.fold
  let mapi = Avl.mapi
  let map f map = mapi (fun _ value -> f value) map
  let exists = Avl.exists
  let for_all test map = not (exists (fun key value -> not (test key value)) map)
  let filter = Avl.filter
  let filter_map = Avl.filter_map
  let partition = Avl.partition
  let cardinal = Avl.size
  let bindings map = Avl.to_list (fun key value -> (key, value)) map []
  let to_list = bindings
  let of_list pairs = List.fold_left (fun map (key, value) -> add key value map) empty pairs
  let min_binding_opt = Avl.first
  let max_binding_opt = Avl.last
  let choose_opt = Avl.first
  let find_first_opt = Avl.find_first
  let find_last_opt = Avl.find_last
  let min_binding map = Avl.found (Avl.first map)
  let max_binding map = Avl.found (Avl.last map)
  let choose map = min_binding map
  let find_first test map = Avl.found (find_first_opt test map)
  let find_last test map = Avl.found (find_last_opt test map)
  let to_seq map = Avl.ascending map Seq.empty
  let to_rev_seq map = Avl.descending map Seq.empty
  let to_seq_from low map = Avl.ascending_from order low map Seq.empty
  let add_seq pairs map = Seq.fold_left (fun map (key, value) -> add key value map) map pairs
  let of_seq pairs = add_seq pairs empty

  let compare compare_values a b =
    let compare_pairs (k, v) (k', v') = match order k k' with 0 -> compare_values v v' | c -> c in
    Seq.compare compare_pairs (to_seq a) (to_seq b)

  let equal same a b = compare (fun v v' -> if same v v' then 0 else 1) a b = 0
end
