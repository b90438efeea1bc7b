(* A program can see the order of a table. It is OCaml's if there are as many buckets, a new entry
   goes to the front of its bucket, and growing keeps the order within each. *)

open Hashtbl

type ('k, 'v) bucket =
  | End
  | Entry of ('k, 'v) entry

and ('k, 'v) entry = { hash : int; mutable key : 'k; mutable value : 'v; mutable next : ('k, 'v) bucket }

type ('k, 'v) t = { mutable count : int; mutable buckets : ('k, 'v) bucket array; first_size : int }

external seeded_hash_param : int -> int -> int -> 'a -> int = "hash"

let hash_param meaningful total x = seeded_hash_param meaningful total 0 x
let seeded_hash seed x = seeded_hash_param 10 100 seed x
let hash x = seeded_hash_param 10 100 0 x

(* Any order is a right one for a table that is to be random. *)
let are_random = ref false
let randomize () = are_random := true
let is_randomized () = !are_random

let create ?random:(_ : bool option) wanted =
  let rec size_from size = if size >= wanted then size else size_from (2 * size) in
  let first_size = size_from 16 in
  { count = 0; buckets = Array.make first_size End; first_size }

let length table = table.count
let clear table = table.count <- 0; table.buckets <- Array.make (Array.length table.buckets) End
let reset table = table.count <- 0; table.buckets <- Array.make table.first_size End
let index table hash = hash land (Array.length table.buckets - 1)

let rec fold_bucket f total = function
  | End -> total
  | Entry entry -> let next = entry.next in fold_bucket f (f entry total) next

let reversed bucket = fold_bucket List.cons [] bucket

(* New buckets, so many, with copies of the entries. *)
let rehashed table size =
  let buckets = Array.make size End in
  let put entry =
    let i = entry.hash land (size - 1) in
    buckets.(i) <- Entry { entry with next = buckets.(i) }
  in
  Array.iter (fun bucket -> if bucket != End then List.iter put (reversed bucket)) table.buckets;
  buckets

let copy table = { table with buckets = rehashed table (Array.length table.buckets) }
let rebuild ?random:(_ : bool option) table = copy table

let insert table hash key value =
  let i = index table hash in
  table.buckets.(i) <- Entry { hash; key; value; next = table.buckets.(i) };
  table.count <- table.count + 1;
  if table.count > 2 * Array.length table.buckets then
    table.buckets <- rehashed table (2 * Array.length table.buckets)

(* The rest of a bucket, from the first entry that has this key. *)
let rec search same hash key bucket =
  match bucket with
  | Entry entry when entry.hash != hash || not (same entry.key key) -> search same hash key entry.next
  | _ -> bucket

let locate same table hash key = search same hash key table.buckets.(index table hash)
let value_in = function Entry entry -> entry.value | End -> raise Not_found
let option_in = function Entry entry -> Some entry.value | End -> None

let rec values_in same hash key = function
  | End -> []
  | Entry entry -> entry.value :: values_in same hash key (search same hash key entry.next)

let overwrite same table hash key value =
  match locate same table hash key with
  | Entry entry -> entry.key <- key; entry.value <- value
  | End -> insert table hash key value

(* Takes an entry out of the bucket at [i]. *)
let unlink table i unwanted =
  let rec without = function
    | Entry entry as bucket when entry != unwanted -> entry.next <- without entry.next; bucket
    | _ -> unwanted.next
  in
  table.buckets.(i) <- without table.buckets.(i);
  table.count <- table.count - 1

let delete same table hash key =
  match locate same table hash key with
  | Entry entry -> unlink table (index table hash) entry
  | End -> ()

let same a b = compare a b = 0
let add table key value = insert table (hash key) key value
let replace table key value = overwrite same table (hash key) key value
let remove table key = delete same table (hash key) key
let find table key = value_in (locate same table (hash key) key)
let find_opt table key = option_in (locate same table (hash key) key)
let find_all table key = values_in same (hash key) key (locate same table (hash key) key)
let mem table key = locate same table (hash key) key != End

let fold f table total =
  Array.fold_left (fold_bucket (fun entry total -> f entry.key entry.value total)) total table.buckets

let iter f table = fold (fun key value () -> f key value) table ()

let filter_map_inplace f table =
  let change i entry () =
    match f entry.key entry.value with Some value -> entry.value <- value | None -> unlink table i entry
  in
  Array.iteri (fun i bucket -> fold_bucket (change i) () bucket) table.buckets

let stats table =
  let sizes = Array.map (fold_bucket (fun _ size -> size + 1) 0) table.buckets in
  let max_bucket_length = Array.fold_left max 0 sizes in
  let bucket_histogram = Array.make (max_bucket_length + 1) 0 in
  Array.iter (fun size -> bucket_histogram.(size) <- bucket_histogram.(size) + 1) sizes;
  { num_bindings = table.count; num_buckets = Array.length sizes; max_bucket_length; bucket_histogram }

let to_seq table =
  let step = function End -> None | Entry entry -> Some ((entry.key, entry.value), entry.next) in
  Seq.flat_map (Seq.unfold step) (Array.to_seq table.buckets)

let to_seq_keys table = Seq.map fst (to_seq table)
let to_seq_values table = Seq.map snd (to_seq table)
let each_pair put table pairs = Seq.iter (fun (key, value) -> put table key value) pairs
let add_seq table pairs = each_pair add table pairs
let replace_seq table pairs = each_pair replace table pairs
let of_seq pairs = let table = create 16 in replace_seq table pairs; table
let find_and_remove table key = let old = find_opt table key in remove table key; old
let find_and_replace table key value = let old = find_opt table key in replace table key value; old

module Make (H : HashedType) = struct
  type key = H.t
  type nonrec 'a t = (key, 'a) t

  let create size = create size
  let clear = clear
  let reset = reset
  let copy = copy
  let length = length
  let iter = iter
  let fold = fold
  let filter_map_inplace = filter_map_inplace
  let stats = stats
  let to_seq = to_seq
  let to_seq_keys = to_seq_keys
  let to_seq_values = to_seq_values
  let add table key value = insert table (H.hash key) key value
  let replace table key value = overwrite H.equal table (H.hash key) key value
  let remove table key = delete H.equal table (H.hash key) key
  let locate table key = locate H.equal table (H.hash key) key
  let find table key = value_in (locate table key)
  let find_opt table key = option_in (locate table key)
  let find_all table key = values_in H.equal (H.hash key) key (locate table key)
  let find_and_remove table key = let old = find_opt table key in remove table key; old
  let find_and_replace table key value = let old = find_opt table key in replace table key value; old
  let mem table key = locate table key != End
  let add_seq table pairs = each_pair add table pairs
  let replace_seq table pairs = each_pair replace table pairs
  let of_seq pairs = let table = create 16 in replace_seq table pairs; table
end

external has_member : 'a -> string -> bool = "has_member"

module MakeSeeded (H : SeededHashedType) = struct
  module type Argument = SeededHashedType

  (* OCaml 5 calls the function [seeded_hash], and earlier versions call it [hash]. *)
  let seeded = if has_member (module H : Argument) "seeded_hash" then H.seeded_hash else H.hash

  include Make (struct
    type t = H.t

    let equal = H.equal
    let hash key = seeded 0 key
  end)

  let create ?random:(_ : bool option) size = create size
end
