(** Opening this gives [Hashtbl], [Map] and [Set] labels on their arguments. *)

module Hashtbl : sig
  type ('a, 'b) t = ('a, 'b) Hashtbl.t
  val create : ?random:bool -> int -> ('a, 'b) t (** An empty table. The number is only a guess at how much it will hold. *)
  val clear : ('a, 'b) t -> unit (** Makes a table empty. *)
  val reset : ('a, 'b) t -> unit (** Makes a table empty, and gives back its memory. *)
  val copy : ('a, 'b) t -> ('a, 'b) t (** A new table with the same keys and values. *)
  val add : ('a, 'b) t -> key:'a -> data:'b -> unit (** Gives a key a value, which hides any that it had until it is removed. *)
  val find : ('a, 'b) t -> 'a -> 'b (** A key's latest value; raises [Not_found] if it has none. *)
  val find_opt : ('a, 'b) t -> 'a -> 'b option (** A key's latest value, if it has one. *)
  val find_all : ('a, 'b) t -> 'a -> 'b list (** All of a key's values, latest first. *)
  val mem : ('a, 'b) t -> 'a -> bool (** Whether a key has a value. *)
  val remove : ('a, 'b) t -> 'a -> unit (** Takes away a key's latest value. *)
  val replace : ('a, 'b) t -> key:'a -> data:'b -> unit (** Gives a key a value, in place of the one that it had. *)
  val[@since 5.5] find_and_remove : ('a, 'b) t -> 'a -> 'b option (** Like [remove], and gives the value that is taken away. *)
  val[@since 5.5] find_and_replace : ('a, 'b) t -> key:'a -> data:'b -> 'b option (** Like [replace], and gives the value that the key had. *)
  val iter : f:(key:'a -> data:'b -> unit) -> ('a, 'b) t -> unit (** Calls a function on each key and value, in no particular order. *)
  val filter_map_inplace : f:(key:'a -> data:'b -> 'b option) -> ('a, 'b) t -> unit (** Replaces each value by a function's result, or removes it for [None]. *)
  val fold : f:(key:'a -> data:'b -> 'acc -> 'acc) -> ('a, 'b) t -> init:'acc -> 'acc (** Combines the keys and values into one result, in no particular order. *)
  val length : ('a, 'b) t -> int (** How many values a table holds. *)
  val randomize : unit -> unit (** Makes tables from now on hash in a way that cannot be predicted. *)
  val is_randomized : unit -> bool (** Whether [randomize] is in force. *)
  val rebuild : ?random:bool -> ('a, 'b) t -> ('a, 'b) t (** A copy with every key hashed again. *)
  type statistics = Hashtbl.statistics = {
    num_bindings : int;
    num_buckets : int;
    max_bucket_length : int;
    bucket_histogram : int array;
  }
  val stats : ('a, 'b) t -> statistics (** How evenly the keys are spread. *)
  val to_seq : ('a, 'b) t -> ('a * 'b) Seq.t (** The keys with their values, as a sequence. *)
  val to_seq_keys : ('a, 'b) t -> 'a Seq.t (** The keys, as a sequence. *)
  val to_seq_values : ('a, 'b) t -> 'b Seq.t (** The values, as a sequence. *)
  val add_seq : ('a, 'b) t -> ('a * 'b) Seq.t -> unit (** Uses [add] on each key and value of a sequence. *)
  val replace_seq : ('a, 'b) t -> ('a * 'b) Seq.t -> unit (** Uses [replace] on each key and value of a sequence. *)
  val of_seq : ('a * 'b) Seq.t -> ('a, 'b) t (** Collects a sequence of keys and values into a new table. *)
  module type HashedType = sig
    type t
    val equal : t -> t -> bool (** Whether two keys are the same. *)
    val hash : t -> int (** A number for a key, the same for keys that are [equal]. *)
  end
  module type S = sig
    type key
    type !'a t
    val create : int -> 'a t (** An empty table. The number is only a guess at how much it will hold. *)
    val clear : 'a t -> unit (** Makes a table empty. *)
    val reset : 'a t -> unit (** Makes a table empty, and gives back its memory. *)
    val copy : 'a t -> 'a t (** A new table with the same keys and values. *)
    val add : 'a t -> key:key -> data:'a -> unit (** Gives a key a value, which hides any that it had until it is removed. *)
    val remove : 'a t -> key -> unit (** Takes away a key's latest value. *)
    val find : 'a t -> key -> 'a (** A key's latest value; raises [Not_found] if it has none. *)
    val find_opt : 'a t -> key -> 'a option (** A key's latest value, if it has one. *)
    val find_all : 'a t -> key -> 'a list (** All of a key's values, latest first. *)
    val replace : 'a t -> key:key -> data:'a -> unit (** Gives a key a value, in place of the one that it had. *)
    val mem : 'a t -> key -> bool (** Whether a key has a value. *)
    val iter : f:(key:key -> data:'a -> unit) -> 'a t -> unit (** Calls a function on each key and value, in no particular order. *)
    val filter_map_inplace : f:(key:key -> data:'a -> 'a option) -> 'a t -> unit (** Replaces each value by a function's result, or removes it for [None]. *)
    val fold : f:(key:key -> data:'a -> 'acc -> 'acc) -> 'a t -> init:'acc -> 'acc (** Combines the keys and values into one result, in no particular order. *)
    val length : 'a t -> int (** How many values a table holds. *)
    val stats : 'a t -> statistics (** How evenly the keys are spread. *)
    val to_seq : 'a t -> (key * 'a) Seq.t (** The keys with their values, as a sequence. *)
    val to_seq_keys : 'a t -> key Seq.t (** The keys, as a sequence. *)
    val to_seq_values : 'a t -> 'a Seq.t (** The values, as a sequence. *)
    val add_seq : 'a t -> (key * 'a) Seq.t -> unit (** Uses [add] on each key and value of a sequence. *)
    val replace_seq : 'a t -> (key * 'a) Seq.t -> unit (** Uses [replace] on each key and value of a sequence. *)
    val of_seq : (key * 'a) Seq.t -> 'a t (** Collects a sequence of keys and values into a new table. *)
  end
  module Make : (H : HashedType) -> sig
    type key = H.t
    type 'a t = 'a Hashtbl.Make(H).t
    val create : int -> 'a t
    val clear : 'a t -> unit
    val reset : 'a t -> unit
    val copy : 'a t -> 'a t
    val add : 'a t -> key:key -> data:'a -> unit
    val remove : 'a t -> key -> unit
    val find : 'a t -> key -> 'a
    val find_opt : 'a t -> key -> 'a option
    val find_all : 'a t -> key -> 'a list
    val replace : 'a t -> key:key -> data:'a -> unit
    val mem : 'a t -> key -> bool
    val iter : f:(key:key -> data:'a -> unit) -> 'a t -> unit
    val filter_map_inplace : f:(key:key -> data:'a -> 'a option) -> 'a t -> unit
    val fold : f:(key:key -> data:'a -> 'acc -> 'acc) -> 'a t -> init:'acc -> 'acc
    val length : 'a t -> int
    val stats : 'a t -> statistics
    val to_seq : 'a t -> (key * 'a) Seq.t
    val to_seq_keys : 'a t -> key Seq.t
    val to_seq_values : 'a t -> 'a Seq.t
    val add_seq : 'a t -> (key * 'a) Seq.t -> unit
    val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
    val of_seq : (key * 'a) Seq.t -> 'a t
  end
  module type SeededHashedType = sig
    type t
    val equal : t -> t -> bool (** Whether two keys are the same. *)
    val[@optional] seeded_hash : int -> t -> int (** The name of [hash] since OCaml 5.0. *)
    val[@optional] hash : int -> t -> int (** A number for a key, varied by a seed. *)
  end
  module type SeededS = sig
    type key
    type !'a t
    val create : ?random:bool -> int -> 'a t (** An empty table. The number is only a guess at how much it will hold. *)
    val clear : 'a t -> unit
    val reset : 'a t -> unit
    val copy : 'a t -> 'a t
    val add : 'a t -> key:key -> data:'a -> unit
    val remove : 'a t -> key -> unit
    val find : 'a t -> key -> 'a
    val find_opt : 'a t -> key -> 'a option
    val find_all : 'a t -> key -> 'a list
    val replace : 'a t -> key:key -> data:'a -> unit
    val mem : 'a t -> key -> bool
    val iter : f:(key:key -> data:'a -> unit) -> 'a t -> unit
    val filter_map_inplace : f:(key:key -> data:'a -> 'a option) -> 'a t -> unit
    val fold : f:(key:key -> data:'a -> 'acc -> 'acc) -> 'a t -> init:'acc -> 'acc
    val length : 'a t -> int
    val stats : 'a t -> statistics
    val to_seq : 'a t -> (key * 'a) Seq.t
    val to_seq_keys : 'a t -> key Seq.t
    val to_seq_values : 'a t -> 'a Seq.t
    val add_seq : 'a t -> (key * 'a) Seq.t -> unit
    val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
    val of_seq : (key * 'a) Seq.t -> 'a t
  end
  module MakeSeeded : (H : SeededHashedType) -> sig
    type key = H.t
    type 'a t = 'a Hashtbl.MakeSeeded(H).t
    val create : ?random:bool -> int -> 'a t
    val clear : 'a t -> unit
    val reset : 'a t -> unit
    val copy : 'a t -> 'a t
    val add : 'a t -> key:key -> data:'a -> unit
    val remove : 'a t -> key -> unit
    val find : 'a t -> key -> 'a
    val find_opt : 'a t -> key -> 'a option
    val find_all : 'a t -> key -> 'a list
    val replace : 'a t -> key:key -> data:'a -> unit
    val mem : 'a t -> key -> bool
    val iter : f:(key:key -> data:'a -> unit) -> 'a t -> unit
    val filter_map_inplace : f:(key:key -> data:'a -> 'a option) -> 'a t -> unit
    val fold : f:(key:key -> data:'a -> 'acc -> 'acc) -> 'a t -> init:'acc -> 'acc
    val length : 'a t -> int
    val stats : 'a t -> statistics
    val to_seq : 'a t -> (key * 'a) Seq.t
    val to_seq_keys : 'a t -> key Seq.t
    val to_seq_values : 'a t -> 'a Seq.t
    val add_seq : 'a t -> (key * 'a) Seq.t -> unit
    val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
    val of_seq : (key * 'a) Seq.t -> 'a t
  end
  val hash : 'a -> int (** A number for any value, the same for values that are equal. *)
  val seeded_hash : int -> 'a -> int (** Like [hash], varied by a seed. *)
  val hash_param : int -> int -> 'a -> int (** Like [hash], with limits on how much of the value is looked at. *)
  val seeded_hash_param : int -> int -> int -> 'a -> int (** Like [hash_param], varied by a seed. *)
end

module Map : sig
  module type OrderedType = sig
    type t
    val compare : t -> t -> int (** Negative if the first comes first, positive if it comes last, and 0 if they are equal. *)
  end
  module type S = sig
    type key
    type +!'a t
    val empty : 'a t (** The map with no keys. *)
    val add : key:key -> data:'a -> 'a t -> 'a t (** The map with this key bound to this value, in place of any other. *)
    val[@since 5.1] add_to_list : key:key -> data:'a -> 'a list t -> 'a list t (** The map with this value put in front of the key's list. *)
    val update : key:key -> f:('a option -> 'a option) -> 'a t -> 'a t (** Adds, changes or removes a key, by a function of what it has now. *)
    val singleton : key -> 'a -> 'a t (** The map of just this key and value. *)
    val remove : key -> 'a t -> 'a t (** The map without this key. *)
    val merge : f:(key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t (** Combines two maps, asking a function about every key of either. *)
    val union : f:(key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t (** Combines two maps, asking a function about the keys of both. *)
    val cardinal : 'a t -> int (** How many keys a map has. *)
    val bindings : 'a t -> (key * 'a) list (** The keys with their values, least key first. *)
    val min_binding : 'a t -> key * 'a (** The least key and its value; raises [Not_found] if there is none. *)
    val min_binding_opt : 'a t -> (key * 'a) option (** The least key and its value, if there is one. *)
    val max_binding : 'a t -> key * 'a (** The greatest key and its value; raises [Not_found] if there is none. *)
    val max_binding_opt : 'a t -> (key * 'a) option (** The greatest key and its value, if there is one. *)
    val choose : 'a t -> key * 'a (** Some key and its value; raises [Not_found] if there is none. *)
    val choose_opt : 'a t -> (key * 'a) option (** Some key and its value, if there is one. *)
    val find : key -> 'a t -> 'a (** The value of a key; raises [Not_found] if it has none. *)
    val find_opt : key -> 'a t -> 'a option (** The value of a key, if it has one. *)
    val find_first : f:(key -> bool) -> 'a t -> key * 'a (** The key at which a test turns true, with its value; or raises [Not_found]. *)
    val find_first_opt : f:(key -> bool) -> 'a t -> (key * 'a) option (** Like [find_first], with [None] in place of raising. *)
    val find_last : f:(key -> bool) -> 'a t -> key * 'a (** The last key before a test turns false, with its value; or raises [Not_found]. *)
    val find_last_opt : f:(key -> bool) -> 'a t -> (key * 'a) option (** Like [find_last], with [None] in place of raising. *)
    val iter : f:(key:key -> data:'a -> unit) -> 'a t -> unit (** Calls a function on each key and value, least key first. *)
    val fold : f:(key:key -> data:'a -> 'acc -> 'acc) -> 'a t -> init:'acc -> 'acc (** Combines the keys and values into one result, least key first. *)
    val map : f:('a -> 'b) -> 'a t -> 'b t (** The same keys, with a function applied to each value. *)
    val mapi : f:(key -> 'a -> 'b) -> 'a t -> 'b t (** Like [map], with each key too. *)
    val filter : f:(key -> 'a -> bool) -> 'a t -> 'a t (** The part of a map that passes a test. *)
    val filter_map : f:(key -> 'a -> 'b option) -> 'a t -> 'b t (** Maps each value, and drops the keys that get [None]. *)
    val partition : f:(key -> 'a -> bool) -> 'a t -> 'a t * 'a t (** The part that passes a test, and the part that fails it. *)
    val split : key -> 'a t -> 'a t * 'a option * 'a t (** What is below a key, at it, and above it. *)
    val is_empty : 'a t -> bool (** Whether a map has no keys. *)
    val[@since 5.5] is_singleton : 'a t -> bool (** Whether it has just one key. *)
    val mem : key -> 'a t -> bool (** Whether a map has this key. *)
    val equal : cmp:('a -> 'a -> bool) -> 'a t -> 'a t -> bool (** Whether two maps have the same keys, with values that pass this test. *)
    val compare : cmp:('a -> 'a -> int) -> 'a t -> 'a t -> int (** Orders two maps, by this order of values. *)
    val for_all : f:(key -> 'a -> bool) -> 'a t -> bool (** Whether every key and value pass a test. *)
    val exists : f:(key -> 'a -> bool) -> 'a t -> bool (** Whether some key and value pass a test. *)
    val[@since 5.1] to_list : 'a t -> (key * 'a) list (** Another name for [bindings]. *)
    val[@since 5.1] of_list : (key * 'a) list -> 'a t (** The map of these keys and values; a later key wins. *)
    val to_seq : 'a t -> (key * 'a) Seq.t (** The keys with their values, as a sequence, least key first. *)
    val to_rev_seq : 'a t -> (key * 'a) Seq.t (** Like [to_seq], greatest key first. *)
    val to_seq_from : key -> 'a t -> (key * 'a) Seq.t (** Like [to_seq], leaving out the keys below this one. *)
    val add_seq : (key * 'a) Seq.t -> 'a t -> 'a t (** The map with each key and value of a sequence added. *)
    val of_seq : (key * 'a) Seq.t -> 'a t (** Collects a sequence of keys and values into a map. *)
  end
  module Make : (Ord : OrderedType) -> sig
    type key = Ord.t
    type 'a t = 'a Map.Make(Ord).t
    val empty : 'a t
    val add : key:key -> data:'a -> 'a t -> 'a t
    val[@since 5.1] add_to_list : key:key -> data:'a -> 'a list t -> 'a list t
    val update : key:key -> f:('a option -> 'a option) -> 'a t -> 'a t
    val singleton : key -> 'a -> 'a t
    val remove : key -> 'a t -> 'a t
    val merge : f:(key -> 'a option -> 'b option -> 'c option) -> 'a t -> 'b t -> 'c t
    val union : f:(key -> 'a -> 'a -> 'a option) -> 'a t -> 'a t -> 'a t
    val cardinal : 'a t -> int
    val bindings : 'a t -> (key * 'a) list
    val min_binding : 'a t -> key * 'a
    val min_binding_opt : 'a t -> (key * 'a) option
    val max_binding : 'a t -> key * 'a
    val max_binding_opt : 'a t -> (key * 'a) option
    val choose : 'a t -> key * 'a
    val choose_opt : 'a t -> (key * 'a) option
    val find : key -> 'a t -> 'a
    val find_opt : key -> 'a t -> 'a option
    val find_first : f:(key -> bool) -> 'a t -> key * 'a
    val find_first_opt : f:(key -> bool) -> 'a t -> (key * 'a) option
    val find_last : f:(key -> bool) -> 'a t -> key * 'a
    val find_last_opt : f:(key -> bool) -> 'a t -> (key * 'a) option
    val iter : f:(key:key -> data:'a -> unit) -> 'a t -> unit
    val fold : f:(key:key -> data:'a -> 'acc -> 'acc) -> 'a t -> init:'acc -> 'acc
    val map : f:('a -> 'b) -> 'a t -> 'b t
    val mapi : f:(key -> 'a -> 'b) -> 'a t -> 'b t
    val filter : f:(key -> 'a -> bool) -> 'a t -> 'a t
    val filter_map : f:(key -> 'a -> 'b option) -> 'a t -> 'b t
    val partition : f:(key -> 'a -> bool) -> 'a t -> 'a t * 'a t
    val split : key -> 'a t -> 'a t * 'a option * 'a t
    val is_empty : 'a t -> bool
    val[@since 5.5] is_singleton : 'a t -> bool
    val mem : key -> 'a t -> bool
    val equal : cmp:('a -> 'a -> bool) -> 'a t -> 'a t -> bool
    val compare : cmp:('a -> 'a -> int) -> 'a t -> 'a t -> int
    val for_all : f:(key -> 'a -> bool) -> 'a t -> bool
    val exists : f:(key -> 'a -> bool) -> 'a t -> bool
    val[@since 5.1] to_list : 'a t -> (key * 'a) list
    val[@since 5.1] of_list : (key * 'a) list -> 'a t
    val to_seq : 'a t -> (key * 'a) Seq.t
    val to_rev_seq : 'a t -> (key * 'a) Seq.t
    val to_seq_from : key -> 'a t -> (key * 'a) Seq.t
    val add_seq : (key * 'a) Seq.t -> 'a t -> 'a t
    val of_seq : (key * 'a) Seq.t -> 'a t
  end
end

module Set : sig
  module type OrderedType = sig
    type t
    val compare : t -> t -> int (** Negative if the first comes first, positive if it comes last, and 0 if they are equal. *)
  end
  module type S = sig
    type elt
    type t
    val empty : t (** The set with no elements. *)
    val add : elt -> t -> t (** The set with this element in it. *)
    val singleton : elt -> t (** The set of just this element. *)
    val remove : elt -> t -> t (** The set without this element. *)
    val union : t -> t -> t (** The elements that are in either. *)
    val inter : t -> t -> t (** The elements that are in both. *)
    val disjoint : t -> t -> bool (** Whether no element is in both. *)
    val diff : t -> t -> t (** The elements of the first that are not in the second. *)
    val cardinal : t -> int (** How many elements a set has. *)
    val elements : t -> elt list (** The elements as a list, least first. *)
    val min_elt : t -> elt (** The least element; raises [Not_found] if there is none. *)
    val min_elt_opt : t -> elt option (** The least element, if there is one. *)
    val max_elt : t -> elt (** The greatest element; raises [Not_found] if there is none. *)
    val max_elt_opt : t -> elt option (** The greatest element, if there is one. *)
    val choose : t -> elt (** Some element; raises [Not_found] if there is none. *)
    val choose_opt : t -> elt option (** Some element, if there is one. *)
    val find : elt -> t -> elt (** The set's own element that compares equal to this; or raises [Not_found]. *)
    val find_opt : elt -> t -> elt option (** Like [find], with [None] in place of raising. *)
    val find_first : f:(elt -> bool) -> t -> elt (** The element at which a test turns true; or raises [Not_found]. *)
    val find_first_opt : f:(elt -> bool) -> t -> elt option (** Like [find_first], with [None] in place of raising. *)
    val find_last : f:(elt -> bool) -> t -> elt (** The last element before a test turns false; or raises [Not_found]. *)
    val find_last_opt : f:(elt -> bool) -> t -> elt option (** Like [find_last], with [None] in place of raising. *)
    val iter : f:(elt -> unit) -> t -> unit (** Calls a function on each element, least first. *)
    val fold : f:(elt -> 'acc -> 'acc) -> t -> init:'acc -> 'acc (** Combines the elements into one result, least first. *)
    val map : f:(elt -> elt) -> t -> t (** The set of a function's results for the elements. *)
    val filter : f:(elt -> bool) -> t -> t (** The elements that pass a test. *)
    val filter_map : f:(elt -> elt option) -> t -> t (** Maps each element, and keeps what is inside each [Some]. *)
    val partition : f:(elt -> bool) -> t -> t * t (** The elements that pass a test, and those that fail it. *)
    val split : elt -> t -> t * bool * t (** What is below an element, whether it is there, and what is above it. *)
    val is_empty : t -> bool (** Whether a set has no elements. *)
    val[@since 5.5] is_singleton : t -> bool (** Whether it has just one element. *)
    val mem : elt -> t -> bool (** Whether a set has this element. *)
    val equal : t -> t -> bool (** Whether two sets have the same elements. *)
    val compare : t -> t -> int (** An order on sets, so that they can be elements or keys themselves. *)
    val subset : t -> t -> bool (** Whether every element of the first is in the second. *)
    val for_all : f:(elt -> bool) -> t -> bool (** Whether every element passes a test. *)
    val exists : f:(elt -> bool) -> t -> bool (** Whether some element passes a test. *)
    val[@since 5.1] to_list : t -> elt list (** Another name for [elements]. *)
    val of_list : elt list -> t (** The set of the elements of a list. *)
    val to_seq_from : elt -> t -> elt Seq.t (** Like [to_seq], leaving out the elements below this one. *)
    val to_seq : t -> elt Seq.t (** The elements as a sequence, least first. *)
    val to_rev_seq : t -> elt Seq.t (** Like [to_seq], greatest first. *)
    val add_seq : elt Seq.t -> t -> t (** The set with each element of a sequence added. *)
    val of_seq : elt Seq.t -> t (** Collects a sequence into a set. *)
  end
  module Make : (Ord : OrderedType) -> sig
    type elt = Ord.t
    type t = Set.Make(Ord).t
    val empty : t
    val add : elt -> t -> t
    val singleton : elt -> t
    val remove : elt -> t -> t
    val union : t -> t -> t
    val inter : t -> t -> t
    val disjoint : t -> t -> bool
    val diff : t -> t -> t
    val cardinal : t -> int
    val elements : t -> elt list
    val min_elt : t -> elt
    val min_elt_opt : t -> elt option
    val max_elt : t -> elt
    val max_elt_opt : t -> elt option
    val choose : t -> elt
    val choose_opt : t -> elt option
    val find : elt -> t -> elt
    val find_opt : elt -> t -> elt option
    val find_first : f:(elt -> bool) -> t -> elt
    val find_first_opt : f:(elt -> bool) -> t -> elt option
    val find_last : f:(elt -> bool) -> t -> elt
    val find_last_opt : f:(elt -> bool) -> t -> elt option
    val iter : f:(elt -> unit) -> t -> unit
    val fold : f:(elt -> 'acc -> 'acc) -> t -> init:'acc -> 'acc
    val map : f:(elt -> elt) -> t -> t
    val filter : f:(elt -> bool) -> t -> t
    val filter_map : f:(elt -> elt option) -> t -> t
    val partition : f:(elt -> bool) -> t -> t * t
    val split : elt -> t -> t * bool * t
    val is_empty : t -> bool
    val[@since 5.5] is_singleton : t -> bool
    val mem : elt -> t -> bool
    val equal : t -> t -> bool
    val compare : t -> t -> int
    val subset : t -> t -> bool
    val for_all : f:(elt -> bool) -> t -> bool
    val exists : f:(elt -> bool) -> t -> bool
    val[@since 5.1] to_list : t -> elt list
    val of_list : elt list -> t
    val to_seq_from : elt -> t -> elt Seq.t
    val to_seq : t -> elt Seq.t
    val to_rev_seq : t -> elt Seq.t
    val add_seq : elt Seq.t -> t -> t
    val of_seq : elt Seq.t -> t
  end
end
