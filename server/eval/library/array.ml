external length : 'a array -> int = "%length"
external get : 'a array -> int -> 'a = "%element"
external set : 'a array -> int -> 'a -> unit = "%set_element"
external unsafe_get : 'a array -> int -> 'a = "%element"
external unsafe_set : 'a array -> int -> 'a -> unit = "%set_element"
external make : int -> 'a -> 'a array = "make_array"
external copy : 'a array -> 'a array = "copy"
external copy_part : 'a array -> int -> int -> 'a array = "sub_array"
external copy_into : 'a array -> int -> 'a array -> int -> int -> unit = "blit_array"

let check_part caller array start count =
  if start < 0 || count < 0 || start > length array - count then invalid_arg caller

let sub array start count = check_part "Array.sub" array start count; copy_part array start count

let blit source start target offset count =
  check_part "Array.blit" source start count;
  check_part "Array.blit" target offset count;
  copy_into source start target offset count

let fill array start count x =
  check_part "Array.fill" array start count;
  for i = start to start + count - 1 do
    array.(i) <- x
  done

let init size f =
  if size < 0 then invalid_arg "Array.init"
  else if size = 0 then [||]
  else begin
    let array = make size (f 0) in
    for i = 1 to size - 1 do
      array.(i) <- f i
    done;
    array
  end

let create_float size = make size 0.

let init_matrix rows columns f =
  if rows < 0 || columns < 0 then invalid_arg "Array.init_matrix"
  else init rows (fun row -> init columns (fun column -> f row column))

let make_matrix rows columns x =
  if columns < 0 then invalid_arg "Array.make_matrix";
  let matrix = make rows [||] in
  for row = 0 to rows - 1 do
    matrix.(row) <- make columns x
  done;
  matrix

let create = make
let make_float = create_float
let create_matrix = make_matrix

let concat arrays =
  let rec total sum = function [] -> sum | array :: rest -> total (sum + length array) rest in
  let rec copy_all whole offset = function
    | [] -> whole
    | array :: rest ->
      copy_into array 0 whole offset (length array);
      copy_all whole (offset + length array) rest
  in
  copy_all (make (total 0 arrays) (Obj.magic ())) 0 arrays

let append a b = concat [ a; b ]

let iteri (f : int -> 'a -> unit) array =
  for i = 0 to length array - 1 do
    f i array.(i)
  done

let iter (f : 'a -> unit) array =
  for i = 0 to length array - 1 do
    f array.(i)
  done

let map f array = init (length array) (fun i -> f array.(i))
let mapi f array = init (length array) (fun i -> f i array.(i))
let mapi_inplace f array = iteri (fun i x -> array.(i) <- f i x) array
let map_inplace f array = iteri (fun i x -> array.(i) <- f x) array

let rec fold_up f total array i =
  if i < length array then fold_up f (f total array.(i)) array (i + 1) else total

let rec fold_down f array total i =
  if i >= 0 then fold_down f array (f array.(i) total) (i - 1) else total

let fold_left f total array = fold_up f total array 0
let fold_right f array total = fold_down f array total (length array - 1)

let fold_left_map f total array =
  let total = ref total in
  let results = map (fun x -> let next, y = f !total x in total := next; y) array in
  (!total, results)

let rec list_up_to array i list = if i < 0 then list else list_up_to array (i - 1) (array.(i) :: list)
let to_list array = list_up_to array (length array - 1) []

let of_list list =
  let rec fill_from array i = function
    | [] -> array
    | x :: rest -> array.(i) <- x; fill_from array (i + 1) rest
  in
  match list with [] -> [||] | first :: _ -> fill_from (make (List.length list) first) 0 list

(* Searching *)

let find_mapi f array =
  let rec from i =
    if i = length array then None else match f i array.(i) with None -> from (i + 1) | found -> found
  in
  from 0

let find_map f array = find_mapi (fun _ x -> f x) array

(* The first index that passes the test, or else the length. *)
let rec index_from test array i =
  if i = length array || test array.(i) then i else index_from test array (i + 1)

let exists test array = index_from test array 0 < length array
let for_all test array = not (exists (fun x -> not (test x)) array)
let mem x array = exists (fun y -> compare y x = 0) array
let memq x array = exists (fun y -> y == x) array

let find_index test array =
  let i = index_from test array 0 in
  if i < length array then Some i else None

let find_opt test array =
  match find_index test array with Some i -> Some array.(i) | None -> None

(* Two arrays *)

let check_lengths message a b = if length a <> length b then invalid_arg message

let iter2 f a b =
  check_lengths "Array.iter2: arrays must have the same length" a b;
  iteri (fun i x -> f x b.(i)) a

let map2 f a b =
  check_lengths "Array.map2: arrays must have the same length" a b;
  mapi (fun i x -> f x b.(i)) a

let some_pair test a b = find_mapi (fun i x -> if test x b.(i) then Some () else None) a <> None
let exists2 test a b = check_lengths "Array.exists2" a b; some_pair test a b

let for_all2 test a b =
  check_lengths "Array.for_all2" a b;
  not (some_pair (fun x y -> not (test x y)) a b)

let combine a b = check_lengths "Array.combine" a b; mapi (fun i x -> (x, b.(i))) a
let split pairs = (map fst pairs, map snd pairs)
let equal same a b = length a = length b && for_all2 same a b

let compare order a b =
  let difference i x = match order x b.(i) with 0 -> None | unequal -> Some unequal in
  if length a <> length b then Stdlib.compare (length a) (length b)
  else match find_mapi difference a with Some unequal -> unequal | None -> 0

(* Sorting *)

let swap array i j =
  let x = array.(i) in
  array.(i) <- array.(j);
  array.(j) <- x

(* A program can see where [sort] puts equal elements. So it is the same algorithm as OCaml's: a
   bottom-up heapsort, in which each node has three children. *)
let sort order heap =
  (* [size] if the node has no child. *)
  let largest_child size node =
    let rec among best child =
      if child >= size || child > (3 * node) + 3 then best
      else among (if order heap.(best) heap.(child) < 0 then child else best) (child + 1)
    in
    if (3 * node) + 1 >= size then size else among ((3 * node) + 1) ((3 * node) + 2)
  in
  let rec sink size node =
    let child = largest_child size node in
    if child < size && order heap.(child) heap.(node) > 0 then (swap heap node child; sink size child)
  in
  let rec sink_to_leaf size node =
    let child = largest_child size node in
    if child = size then node else (swap heap node child; sink_to_leaf size child)
  in
  let rec rise node =
    let parent = (node - 1) / 3 in
    if node > 0 && order heap.(parent) heap.(node) < 0 then (swap heap node parent; rise parent)
  in
  for node = ((length heap + 1) / 3) - 1 downto 0 do
    sink (length heap) node
  done;
  for last = length heap - 1 downto 1 do
    swap heap 0 last;
    rise (sink_to_leaf last 0)
  done

(* Merges the parts of [source] from [i] to [middle] and from [j] to [stop], neither of them empty. *)
let rec merge order source i middle j stop target k =
  let x = source.(i) and y = source.(j) in
  if order x y <= 0 then begin
    target.(k) <- x;
    if i + 1 < middle then merge order source (i + 1) middle j stop target (k + 1)
    else for j = j to stop - 1 do target.(j) <- source.(j) done
  end
  else begin
    target.(k) <- y;
    if j + 1 < stop then merge order source i middle (j + 1) stop target (k + 1)
    else for i = i to middle - 1 do target.(i + stop - middle) <- source.(i) done
  end

(* Sorts a part of [target], of which [spare] has a copy. *)
let rec merge_sort order spare target start stop =
  if stop - start > 1 then begin
    let middle = (start + stop) lsr 1 in
    merge_sort order target spare start middle;
    merge_sort order target spare middle stop;
    merge order spare start middle middle stop target start
  end

let stable_sort order array = merge_sort order (copy array) array 0 (length array)
let fast_sort = stable_sort

let shuffle ~rand array =
  for i = length array - 1 downto 1 do
    let j = rand (i + 1) in
    if j < 0 || j > i then
      invalid_arg
        ("Array.shuffle: 'rand " ^ string_of_int (i + 1) ^ "' returned " ^ string_of_int j
        ^ ", out of expected range [0; " ^ string_of_int i ^ "]");
    swap array i j
  done

let to_seqi array = Seq.init (length array) (fun i -> (i, array.(i)))
let to_seq array = Seq.init (length array) (fun i -> array.(i))
let of_seq seq = of_list (List.of_seq seq)

module Floatarray = struct
  external length : floatarray -> int = "%length"
  external get : floatarray -> int -> float = "%element"
  external set : floatarray -> int -> float -> unit = "%set_element"

  let create size : floatarray = Obj.magic (create_float size)
  let unsafe_get = get
  let unsafe_set = set
end

let stable_sort_sub order array start count =
  check_part "Array.stable_sort_sub" array start count;
  let part = sub array start count in
  stable_sort order part;
  blit part 0 array start count
