type 'a t = { mutable cells : 'a array; mutable size : int }

(* What the cells after the last element hold. *)
let blank () = Obj.magic ()
let complain caller problem = invalid_arg ("Dynarray." ^ caller ^ ": " ^ problem)

let check_size caller size =
  if size < 0 then complain caller ("negative length " ^ string_of_int size)

let wrap cells = { cells; size = Array.length cells }
let create () = wrap [||]
let make size x = check_size "make" size; wrap (Array.make size x)
let init size f = check_size "init" size; wrap (Array.init size f)
let length array = array.size
let is_empty array = array.size = 0
let capacity array = Array.length array.cells
let to_array array = Array.sub array.cells 0 array.size
let of_array cells = wrap (Array.copy cells)
let to_list array = Array.to_list (to_array array)
let of_list list = wrap (Array.of_list list)
let of_seq seq = wrap (Array.of_seq seq)
let copy array = wrap (to_array array)

let check_index caller array i =
  if i < 0 || i >= array.size then
    complain caller
      ("index " ^ string_of_int i ^ " out of bounds ("
      ^ (if array.size = 0 then "empty dynarray" else "0.." ^ string_of_int (array.size - 1))
      ^ ")")

let get array i = check_index "get" array i; array.cells.(i)
let set array i x = check_index "set" array i; array.cells.(i) <- x
let find_last array = if is_empty array then None else Some array.cells.(array.size - 1)

let get_last array =
  match find_last array with Some x -> x | None -> complain "get_last" "unexpected empty array"

let set_capacity array capacity =
  if capacity < 0 then complain "set_capacity" ("negative capacity " ^ string_of_int capacity);
  let cells = Array.make capacity (blank ()) in
  array.size <- min array.size capacity;
  Array.blit array.cells 0 cells 0 array.size;
  array.cells <- cells

let ensure_capacity array wanted =
  let now = capacity array in
  if wanted < 0 then complain "ensure_capacity" ("negative capacity " ^ string_of_int wanted)
  else if wanted > now then set_capacity array (max (max 8 wanted) (if now <= 512 then 2 * now else now + (now / 2)))

let ensure_extra_capacity array extra = ensure_capacity array (array.size + extra)
let fit_capacity array = set_capacity array array.size
let reset array = set_capacity array 0

let add_last array x =
  if array.size = Array.length array.cells then ensure_extra_capacity array 1;
  array.cells.(array.size) <- x;
  array.size <- array.size + 1

let truncate array size =
  check_size "truncate" size;
  if size < array.size then (Array.fill array.cells size (array.size - size) (blank ()); array.size <- size)

let clear array = truncate array 0
let remove_last array = truncate array (max 0 (array.size - 1))
let pop_last_opt array = let last = find_last array in remove_last array; last
let pop_last array = match pop_last_opt array with Some x -> x | None -> raise Not_found

let blit ~src ~src_pos ~dst ~dst_pos ~len =
  if len < 0 || src_pos < 0 || src_pos + len > src.size || dst_pos < 0 || dst_pos > dst.size then
    complain "blit" "invalid region";
  ensure_capacity dst (dst_pos + len);
  Array.blit src.cells src_pos dst.cells dst_pos len;
  dst.size <- max dst.size (dst_pos + len)

let check_unchanged caller array size =
  if array.size <> size then
    complain caller
      ("a length change from " ^ string_of_int size ^ " to " ^ string_of_int array.size
     ^ " occurred during iteration")

(* The elements with their indexes. It is an error to change the length meanwhile. *)
let elements caller array =
  let size = array.size in
  let step i =
    if i < min size array.size then Some ((i, array.cells.(i)), i + 1)
    else (check_unchanged caller array size; None)
  in
  Seq.unfold step 0

let values caller array = Seq.map snd (elements caller array)
let iteri f array = Seq.iter (fun (i, x) -> f i x) (elements "iteri" array)
let iter f array = Seq.iter f (values "iter" array)
let map f array = of_seq (Seq.map f (values "map" array))
let mapi f array = of_seq (Seq.mapi f (values "mapi" array))
let fold_left f total array = Seq.fold_left f total (values "fold_left" array)
let filter keep array = of_seq (Seq.filter keep (values "filter" array))
let filter_map f array = of_seq (Seq.filter_map f (values "filter_map" array))
let exists test array = Seq.exists test (values "exists" array)
let for_all test array = Seq.for_all test (values "for_all" array)
let mem x array = exists (fun y -> compare y x = 0) array
let memq x array = exists (fun y -> y == x) array
let find_opt test array = Seq.find test (values "find_opt" array)
let find_index test array = Seq.find_index test (values "find_index" array)
let find_map f array = Seq.find_map f (values "find_map" array)
let find_mapi f array = Seq.find_mapi f (values "find_mapi" array)
let equal same a b = Array.equal same (to_array a) (to_array b)
let compare order a b = Array.compare order (to_array a) (to_array b)
let append_iter array iter source = iter (add_last array) source
let append_array array cells = append_iter array Array.iter cells
let append_list array list = append_iter array List.iter list
let append_seq array seq = append_iter array Seq.iter seq
let append array other = append_seq array (values "append" other)
let to_seq array = values "to_seq" array

let backwards caller array =
  let size = array.size in
  Seq.init size (fun i -> check_unchanged caller array size; array.cells.(size - 1 - i))

let to_seq_rev array = backwards "to_seq_rev" array
let fold_right f array total = Seq.fold_left (fun total x -> f x total) total (backwards "fold_right" array)

let to_seq_reentrant array =
  Seq.unfold (fun i -> if i < array.size then Some (array.cells.(i), i + 1) else None) 0

let to_seq_rev_reentrant array =
  let step i = match min i (array.size - 1) with -1 -> None | i -> Some (array.cells.(i), i - 1) in
  Seq.unfold step (array.size - 1)

let rev_iteri f array = for i = length array - 1 downto 0 do let () = f i (get array i) in () done
let rev_iter f array = rev_iteri (fun _ x -> f x) array

let in_pairs caller search test a b =
  if length a <> length b then complain caller "the lengths differ";
  search test (to_array a) (to_array b)

let exists2 test a b = in_pairs "exists2" Array.exists2 test a b
let for_all2 test a b = in_pairs "for_all2" Array.for_all2 test a b
