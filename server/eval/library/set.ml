module Make (Ord : Set.OrderedType) = struct
  type elt = Ord.t
  type t = (elt, unit) Avl.t

  let order = Ord.compare
  let empty = Avl.Empty
  let is_empty = Avl.is_empty
  let is_singleton = Avl.is_singleton
  let singleton x = Avl.singleton x ()
  let add x set = Avl.add order x () set
  let remove x set = Avl.remove order x set
  let mem x set = Avl.locate order x set != Empty
  let find_opt x set = match Avl.locate order x set with Node (_, y, _, _, _) -> Some y | Empty -> None
  let find x set = Avl.found (find_opt x set)
  let union (a : t) b = Avl.union order (fun _ () () -> Some ()) a b

  let inter (a : t) (b : t) =
    let shortcut a b = if a == Avl.Empty || b == Avl.Empty then Some empty else None in
    Avl.combine order shortcut (fun _ x y -> if y == None then None else x) a b

  let diff (a : t) (b : t) =
    let shortcut a b = if a == Avl.Empty || b == Avl.Empty then Some a else None in
    Avl.combine order shortcut (fun _ x y -> if y == None then x else None) a b

  let split x (set : t) =
    let below, found, above = Avl.split order x set in
    (below, found != None, above)

  let iter f set = Avl.iter (fun x () -> f x) set
  let fold f set total = Avl.fold (fun x () total -> f x total) set total
  let exists test set = Avl.exists (fun x () -> test x) set
  let for_all test set = not (exists (fun x -> not (test x)) set)
  let subset a b = for_all (fun x -> mem x b) a
  let disjoint a b = not (exists (fun x -> mem x b) a)
  let filter keep set = Avl.filter (fun x () -> keep x) set
  let partition test set = Avl.partition (fun x () -> test x) set
  let cardinal = Avl.size
  let elements set = Avl.to_list (fun x () -> x) set []
  let to_list = elements
  let of_list list = List.fold_left (fun set x -> add x set) empty list

  let filter_map f set =
    let before = elements set in
    let after = List.filter_map f before in
    if List.equal ( == ) before after then set else of_list after

  let map f set = filter_map (fun x -> Some (f x)) set
  let min_elt_opt set = Option.map fst (Avl.first set)
  let max_elt_opt set = Option.map fst (Avl.last set)
  let choose_opt = min_elt_opt
  let find_first_opt test set = Option.map fst (Avl.find_first test set)
  let find_last_opt test set = Option.map fst (Avl.find_last test set)
  let min_elt set = Avl.found (min_elt_opt set)
  let max_elt set = Avl.found (max_elt_opt set)
  let choose set = min_elt set
  let find_first test set = Avl.found (find_first_opt test set)
  let find_last test set = Avl.found (find_last_opt test set)
  let to_seq set = Seq.map fst (Avl.ascending set Seq.empty)
  let to_rev_seq set = Seq.map fst (Avl.descending set Seq.empty)
  let to_seq_from low set = Seq.map fst (Avl.ascending_from order low set Seq.empty)
  let add_seq seq set = Seq.fold_left (fun set x -> add x set) set seq
  let of_seq seq = add_seq seq empty
  let compare a b = Seq.compare order (to_seq a) (to_seq b)
  let equal a b = compare a b = 0
end
