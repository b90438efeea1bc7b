(** Hash tables: keys with values, changed in place. *)

type (!'a, !'b) t (** A table from keys of type ['a] to values of type ['b]. *)

type statistics = {
  num_bindings : int;
  num_buckets : int;
  max_bucket_length : int;
  bucket_histogram : int array;
}

val create : ?random:bool -> int -> ('a, 'b) t (** An empty table. The number is only a guess at how much it will hold. *)
val clear : ('a, 'b) t -> unit (** Makes a table empty. *)
val reset : ('a, 'b) t -> unit (** Makes a table empty, and gives back its memory. *)
val copy : ('a, 'b) t -> ('a, 'b) t (** A new table with the same keys and values. *)
val add : ('a, 'b) t -> 'a -> 'b -> unit (** Gives a key a value, which hides any that it had until it is removed. *)
val replace : ('a, 'b) t -> 'a -> 'b -> unit (** Gives a key a value, in place of the one that it had. *)
val remove : ('a, 'b) t -> 'a -> unit (** Takes away a key's latest value. *)
val[@since 5.5] find_and_remove : ('a, 'b) t -> 'a -> 'b option (** Like [remove], and gives the value that is taken away. *)
val[@since 5.5] find_and_replace : ('a, 'b) t -> 'a -> 'b -> 'b option (** Like [replace], and gives the value that the key had. *)
val find : ('a, 'b) t -> 'a -> 'b (** A key's latest value; raises [Not_found] if it has none. *)
val find_opt : ('a, 'b) t -> 'a -> 'b option (** A key's latest value, if it has one. *)
val find_all : ('a, 'b) t -> 'a -> 'b list (** All of a key's values, latest first. *)
val mem : ('a, 'b) t -> 'a -> bool (** Whether a key has a value. *)
val iter : ('a -> 'b -> unit) -> ('a, 'b) t -> unit (** Calls a function on each key and value, in no particular order. *)
val filter_map_inplace : ('a -> 'b -> 'b option) -> ('a, 'b) t -> unit (** Replaces each value by a function's result, or removes it for [None]. *)
val fold : ('a -> 'b -> 'c -> 'c) -> ('a, 'b) t -> 'c -> 'c (** Combines the keys and values into one result, in no particular order. *)
val length : ('a, 'b) t -> int (** How many values a table holds. *)
val stats : ('a, 'b) t -> statistics (** How evenly the keys are spread. *)
val to_seq : ('a, 'b) t -> ('a * 'b) Seq.t (** The keys with their values, as a sequence. *)
val to_seq_keys : ('a, 'b) t -> 'a Seq.t (** The keys, as a sequence. *)
val to_seq_values : ('a, 'b) t -> 'b Seq.t (** The values, as a sequence. *)
val add_seq : ('a, 'b) t -> ('a * 'b) Seq.t -> unit (** Uses [add] on each key and value of a sequence. *)
val replace_seq : ('a, 'b) t -> ('a * 'b) Seq.t -> unit (** Uses [replace] on each key and value of a sequence. *)
val of_seq : ('a * 'b) Seq.t -> ('a, 'b) t (** Collects a sequence of keys and values into a new table. *)
val randomize : unit -> unit (** Makes tables from now on hash in a way that cannot be predicted. *)
val is_randomized : unit -> bool (** Whether [randomize] is in force. *)
val rebuild : ?random:bool -> ('a, 'b) t -> ('a, 'b) t (** A copy with every key hashed again. *)
val hash : 'a -> int (** A number for any value, the same for values that are equal. *)
val seeded_hash : int -> 'a -> int (** Like [hash], varied by a seed. *)
val hash_param : int -> int -> 'a -> int (** Like [hash], with limits on how much of the value is looked at. *)
val seeded_hash_param : int -> int -> int -> 'a -> int (** Like [hash_param], varied by a seed. *)

(** What [Make] needs to know of its keys. *)
module type HashedType = sig
  type t
  val equal : t -> t -> bool (** Whether two keys are the same. *)
  val hash : t -> int (** A number for a key, the same for keys that are [equal]. *)
end

(** Tables for one type of key. *)
module type S = sig
  type key
  type !'a t
  val create : int -> 'a t (** An empty table. The number is only a guess at how much it will hold. *)
  val clear : 'a t -> unit (** Makes a table empty. *)
  val reset : 'a t -> unit (** Makes a table empty, and gives back its memory. *)
  val copy : 'a t -> 'a t (** A new table with the same keys and values. *)
  val add : 'a t -> key -> 'a -> unit (** Gives a key a value, which hides any that it had until it is removed. *)
  val remove : 'a t -> key -> unit (** Takes away a key's latest value. *)
  val find : 'a t -> key -> 'a (** A key's latest value; raises [Not_found] if it has none. *)
  val find_opt : 'a t -> key -> 'a option (** A key's latest value, if it has one. *)
  val find_all : 'a t -> key -> 'a list (** All of a key's values, latest first. *)
  val replace : 'a t -> key -> 'a -> unit (** Gives a key a value, in place of the one that it had. *)
  val[@since 5.5] find_and_remove : 'a t -> key -> 'a option (** Like [remove], and gives the value that is taken away. *)
  val[@since 5.5] find_and_replace : 'a t -> key -> 'a -> 'a option (** Like [replace], and gives the value that the key had. *)
  val mem : 'a t -> key -> bool (** Whether a key has a value. *)
  val iter : (key -> 'a -> unit) -> 'a t -> unit (** Calls a function on each key and value, in no particular order. *)
  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit (** Replaces each value by a function's result, or removes it for [None]. *)
  val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b (** Combines the keys and values into one result, in no particular order. *)
  val length : 'a t -> int (** How many values a table holds. *)
  val stats : 'a t -> statistics (** How evenly the keys are spread. *)
  val to_seq : 'a t -> (key * 'a) Seq.t (** The keys with their values, as a sequence. *)
  val to_seq_keys : 'a t -> key Seq.t (** The keys, as a sequence. *)
  val to_seq_values : 'a t -> 'a Seq.t (** The values, as a sequence. *)
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit (** Uses [add] on each key and value of a sequence. *)
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit (** Uses [replace] on each key and value of a sequence. *)
  val of_seq : (key * 'a) Seq.t -> 'a t (** Collects a sequence of keys and values into a new table. *)
end

(** Tables whose keys are compared and hashed in your own way. *)
module Make (H : HashedType) : S with type key = H.t

(** What [MakeSeeded] needs to know of its keys. *)
module type SeededHashedType = sig
  type t
  val equal : t -> t -> bool (** Whether two keys are the same. *)
  (* OCaml 5 renamed this function. With [@optional] on both, a module may have either name. *)
  val[@optional] hash : int -> t -> int (** A number for a key, varied by a seed. *)
  val[@optional] seeded_hash : int -> t -> int (** The name of [hash] since OCaml 5.0. *)
end

module type SeededS = sig
  include S
  val create : ?random:bool -> int -> 'a t (** An empty table. The number is only a guess at how much it will hold. *)
end

(** Like [Make], for a hash that takes a seed. *)
module MakeSeeded (H : SeededHashedType) : SeededS with type key = H.t
