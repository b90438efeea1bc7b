(** Tables whose entries last only as long as their keys. *)

module type S = sig
  type key
  type !'a t
  val create : int -> 'a t
  val clear : 'a t -> unit
  val reset : 'a t -> unit
  val copy : 'a t -> 'a t
  val add : 'a t -> key -> 'a -> unit
  val remove : 'a t -> key -> unit
  val find : 'a t -> key -> 'a
  val find_opt : 'a t -> key -> 'a option
  val find_all : 'a t -> key -> 'a list
  val replace : 'a t -> key -> 'a -> unit
  val mem : 'a t -> key -> bool
  val length : 'a t -> int
  val stats : 'a t -> Hashtbl.statistics
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  val of_seq : (key * 'a) Seq.t -> 'a t
  val clean : 'a t -> unit
  val stats_alive : 'a t -> Hashtbl.statistics
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
  val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_keys : 'a t -> key Seq.t
  val to_seq_values : 'a t -> 'a Seq.t
end

module type SeededS = sig
  type key
  type !'a t
  val create : ?random:bool -> int -> 'a t
  val clear : 'a t -> unit
  val reset : 'a t -> unit
  val copy : 'a t -> 'a t
  val add : 'a t -> key -> 'a -> unit
  val remove : 'a t -> key -> unit
  val find : 'a t -> key -> 'a
  val find_opt : 'a t -> key -> 'a option
  val find_all : 'a t -> key -> 'a list
  val replace : 'a t -> key -> 'a -> unit
  val mem : 'a t -> key -> bool
  val length : 'a t -> int
  val stats : 'a t -> Hashtbl.statistics
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  val of_seq : (key * 'a) Seq.t -> 'a t
  val clean : 'a t -> unit
  val stats_alive : 'a t -> Hashtbl.statistics
  val iter : (key -> 'a -> unit) -> 'a t -> unit
  val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
  val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
  val to_seq : 'a t -> (key * 'a) Seq.t
  val to_seq_keys : 'a t -> key Seq.t
  val to_seq_values : 'a t -> 'a Seq.t
end

module K1 : sig
  type ('k, 'd) t
  val[@optional] make : 'k -> 'd -> ('k, 'd) t
  val[@optional] query : ('k, 'd) t -> 'k -> 'd option
  module Make : (H : Hashtbl.HashedType) -> sig
    type key = H.t
    type !'a t
    val create : int -> 'a t
    val clear : 'a t -> unit
    val reset : 'a t -> unit
    val copy : 'a t -> 'a t
    val add : 'a t -> key -> 'a -> unit
    val remove : 'a t -> key -> unit
    val find : 'a t -> key -> 'a
    val find_opt : 'a t -> key -> 'a option
    val find_all : 'a t -> key -> 'a list
    val replace : 'a t -> key -> 'a -> unit
    val mem : 'a t -> key -> bool
    val length : 'a t -> int
    val stats : 'a t -> Hashtbl.statistics
    val add_seq : 'a t -> (key * 'a) Seq.t -> unit
    val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
    val of_seq : (key * 'a) Seq.t -> 'a t
    val clean : 'a t -> unit
    val stats_alive : 'a t -> Hashtbl.statistics
    val iter : (key -> 'a -> unit) -> 'a t -> unit
    val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
    val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
    val to_seq : 'a t -> (key * 'a) Seq.t
    val to_seq_keys : 'a t -> key Seq.t
    val to_seq_values : 'a t -> 'a Seq.t
  end
  module MakeSeeded : (H : Hashtbl.SeededHashedType) -> sig
    type key = H.t
    type !'a t
    val create : ?random:bool -> int -> 'a t
    val clear : 'a t -> unit
    val reset : 'a t -> unit
    val copy : 'a t -> 'a t
    val add : 'a t -> key -> 'a -> unit
    val remove : 'a t -> key -> unit
    val find : 'a t -> key -> 'a
    val find_opt : 'a t -> key -> 'a option
    val find_all : 'a t -> key -> 'a list
    val replace : 'a t -> key -> 'a -> unit
    val mem : 'a t -> key -> bool
    val length : 'a t -> int
    val stats : 'a t -> Hashtbl.statistics
    val add_seq : 'a t -> (key * 'a) Seq.t -> unit
    val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
    val of_seq : (key * 'a) Seq.t -> 'a t
    val clean : 'a t -> unit
    val stats_alive : 'a t -> Hashtbl.statistics
    val iter : (key -> 'a -> unit) -> 'a t -> unit
    val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
    val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
    val to_seq : 'a t -> (key * 'a) Seq.t
    val to_seq_keys : 'a t -> key Seq.t
    val to_seq_values : 'a t -> 'a Seq.t
  end
  module Bucket : sig
    type ('k, 'd) t
    val make : unit -> ('k, 'd) t
    val add : ('k, 'd) t -> 'k -> 'd -> unit
    val remove : ('k, 'd) t -> 'k -> unit
    val find : ('k, 'd) t -> 'k -> 'd option
    val length : ('k, 'd) t -> int
    val clear : ('k, 'd) t -> unit
  end
  val create : unit -> ('k, 'd) t
  val[@dropped_without_warning] get_key : ('k, 'd) t -> 'k option
  val[@dropped_without_warning] get_key_copy : ('k, 'd) t -> 'k option
  val[@dropped_without_warning] set_key : ('k, 'd) t -> 'k -> unit
  val[@dropped_without_warning] unset_key : ('k, 'd) t -> unit
  val[@dropped_without_warning] check_key : ('k, 'd) t -> bool
  val[@dropped_without_warning] blit_key : ('k, 'a) t -> ('k, 'b) t -> unit
  val[@dropped_without_warning] get_data : ('k, 'd) t -> 'd option
  val[@dropped_without_warning] get_data_copy : ('k, 'd) t -> 'd option
  val[@dropped_without_warning] set_data : ('k, 'd) t -> 'd -> unit
  val[@dropped_without_warning] unset_data : ('k, 'd) t -> unit
  val[@dropped_without_warning] check_data : ('k, 'd) t -> bool
  val[@dropped_without_warning] blit_data : ('a, 'd) t -> ('b, 'd) t -> unit
end

module K2 : sig
  type ('k1, 'k2, 'd) t
  val[@optional] make : 'k1 -> 'k2 -> 'd -> ('k1, 'k2, 'd) t
  val[@optional] query : ('k1, 'k2, 'd) t -> 'k1 -> 'k2 -> 'd option
  module Make : (H1 : Hashtbl.HashedType) (H2 : Hashtbl.HashedType) -> sig
    type key = H1.t * H2.t
    type !'a t
    val create : int -> 'a t
    val clear : 'a t -> unit
    val reset : 'a t -> unit
    val copy : 'a t -> 'a t
    val add : 'a t -> key -> 'a -> unit
    val remove : 'a t -> key -> unit
    val find : 'a t -> key -> 'a
    val find_opt : 'a t -> key -> 'a option
    val find_all : 'a t -> key -> 'a list
    val replace : 'a t -> key -> 'a -> unit
    val mem : 'a t -> key -> bool
    val length : 'a t -> int
    val stats : 'a t -> Hashtbl.statistics
    val add_seq : 'a t -> (key * 'a) Seq.t -> unit
    val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
    val of_seq : (key * 'a) Seq.t -> 'a t
    val clean : 'a t -> unit
    val stats_alive : 'a t -> Hashtbl.statistics
    val iter : (key -> 'a -> unit) -> 'a t -> unit
    val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
    val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
    val to_seq : 'a t -> (key * 'a) Seq.t
    val to_seq_keys : 'a t -> key Seq.t
    val to_seq_values : 'a t -> 'a Seq.t
  end
  module MakeSeeded : (H1 : Hashtbl.SeededHashedType) (H2 : Hashtbl.SeededHashedType) -> sig
    type key = H1.t * H2.t
    type !'a t
    val create : ?random:bool -> int -> 'a t
    val clear : 'a t -> unit
    val reset : 'a t -> unit
    val copy : 'a t -> 'a t
    val add : 'a t -> key -> 'a -> unit
    val remove : 'a t -> key -> unit
    val find : 'a t -> key -> 'a
    val find_opt : 'a t -> key -> 'a option
    val find_all : 'a t -> key -> 'a list
    val replace : 'a t -> key -> 'a -> unit
    val mem : 'a t -> key -> bool
    val length : 'a t -> int
    val stats : 'a t -> Hashtbl.statistics
    val add_seq : 'a t -> (key * 'a) Seq.t -> unit
    val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
    val of_seq : (key * 'a) Seq.t -> 'a t
    val clean : 'a t -> unit
    val stats_alive : 'a t -> Hashtbl.statistics
    val iter : (key -> 'a -> unit) -> 'a t -> unit
    val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
    val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
    val to_seq : 'a t -> (key * 'a) Seq.t
    val to_seq_keys : 'a t -> key Seq.t
    val to_seq_values : 'a t -> 'a Seq.t
  end
  module Bucket : sig
    type ('k1, 'k2, 'd) t
    val make : unit -> ('k1, 'k2, 'd) t
    val add : ('k1, 'k2, 'd) t -> 'k1 -> 'k2 -> 'd -> unit
    val remove : ('k1, 'k2, 'd) t -> 'k1 -> 'k2 -> unit
    val find : ('k1, 'k2, 'd) t -> 'k1 -> 'k2 -> 'd option
    val length : ('k1, 'k2, 'd) t -> int
    val clear : ('k1, 'k2, 'd) t -> unit
  end
  val create : unit -> ('k1, 'k2, 'd) t
  val[@dropped_without_warning] get_key1 : ('k1, 'k2, 'd) t -> 'k1 option
  val[@dropped_without_warning] get_key1_copy : ('k1, 'k2, 'd) t -> 'k1 option
  val[@dropped_without_warning] set_key1 : ('k1, 'k2, 'd) t -> 'k1 -> unit
  val[@dropped_without_warning] unset_key1 : ('k1, 'k2, 'd) t -> unit
  val[@dropped_without_warning] check_key1 : ('k1, 'k2, 'd) t -> bool
  val[@dropped_without_warning] get_key2 : ('k1, 'k2, 'd) t -> 'k2 option
  val[@dropped_without_warning] get_key2_copy : ('k1, 'k2, 'd) t -> 'k2 option
  val[@dropped_without_warning] set_key2 : ('k1, 'k2, 'd) t -> 'k2 -> unit
  val[@dropped_without_warning] unset_key2 : ('k1, 'k2, 'd) t -> unit
  val[@dropped_without_warning] check_key2 : ('k1, 'k2, 'd) t -> bool
  val[@dropped_without_warning] blit_key1 : ('k1, 'a, 'b) t -> ('k1, 'c, 'd) t -> unit
  val[@dropped_without_warning] blit_key2 : ('a, 'k2, 'b) t -> ('c, 'k2, 'd) t -> unit
  val[@dropped_without_warning] blit_key12 : ('k1, 'k2, 'a) t -> ('k1, 'k2, 'b) t -> unit
  val[@dropped_without_warning] get_data : ('k1, 'k2, 'd) t -> 'd option
  val[@dropped_without_warning] get_data_copy : ('k1, 'k2, 'd) t -> 'd option
  val[@dropped_without_warning] set_data : ('k1, 'k2, 'd) t -> 'd -> unit
  val[@dropped_without_warning] unset_data : ('k1, 'k2, 'd) t -> unit
  val[@dropped_without_warning] check_data : ('k1, 'k2, 'd) t -> bool
  val[@dropped_without_warning] blit_data : ('k1, 'k2, 'd) t -> ('k1, 'k2, 'd) t -> unit
end

module Kn : sig
  type ('k, 'd) t
  val[@optional] make : 'k array -> 'd -> ('k, 'd) t
  val[@optional] query : ('k, 'd) t -> 'k array -> 'd option
  module Make : (H : Hashtbl.HashedType) -> sig
    type key = H.t array
    type !'a t
    val create : int -> 'a t
    val clear : 'a t -> unit
    val reset : 'a t -> unit
    val copy : 'a t -> 'a t
    val add : 'a t -> key -> 'a -> unit
    val remove : 'a t -> key -> unit
    val find : 'a t -> key -> 'a
    val find_opt : 'a t -> key -> 'a option
    val find_all : 'a t -> key -> 'a list
    val replace : 'a t -> key -> 'a -> unit
    val mem : 'a t -> key -> bool
    val length : 'a t -> int
    val stats : 'a t -> Hashtbl.statistics
    val add_seq : 'a t -> (key * 'a) Seq.t -> unit
    val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
    val of_seq : (key * 'a) Seq.t -> 'a t
    val clean : 'a t -> unit
    val stats_alive : 'a t -> Hashtbl.statistics
    val iter : (key -> 'a -> unit) -> 'a t -> unit
    val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
    val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
    val to_seq : 'a t -> (key * 'a) Seq.t
    val to_seq_keys : 'a t -> key Seq.t
    val to_seq_values : 'a t -> 'a Seq.t
  end
  module MakeSeeded : (H : Hashtbl.SeededHashedType) -> sig
    type key = H.t array
    type !'a t
    val create : ?random:bool -> int -> 'a t
    val clear : 'a t -> unit
    val reset : 'a t -> unit
    val copy : 'a t -> 'a t
    val add : 'a t -> key -> 'a -> unit
    val remove : 'a t -> key -> unit
    val find : 'a t -> key -> 'a
    val find_opt : 'a t -> key -> 'a option
    val find_all : 'a t -> key -> 'a list
    val replace : 'a t -> key -> 'a -> unit
    val mem : 'a t -> key -> bool
    val length : 'a t -> int
    val stats : 'a t -> Hashtbl.statistics
    val add_seq : 'a t -> (key * 'a) Seq.t -> unit
    val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
    val of_seq : (key * 'a) Seq.t -> 'a t
    val clean : 'a t -> unit
    val stats_alive : 'a t -> Hashtbl.statistics
    val iter : (key -> 'a -> unit) -> 'a t -> unit
    val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
    val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
    val to_seq : 'a t -> (key * 'a) Seq.t
    val to_seq_keys : 'a t -> key Seq.t
    val to_seq_values : 'a t -> 'a Seq.t
  end
  module Bucket : sig
    type ('k, 'd) t
    val make : unit -> ('k, 'd) t
    val add : ('k, 'd) t -> 'k array -> 'd -> unit
    val remove : ('k, 'd) t -> 'k array -> unit
    val find : ('k, 'd) t -> 'k array -> 'd option
    val length : ('k, 'd) t -> int
    val clear : ('k, 'd) t -> unit
  end
  val create : int -> ('k, 'd) t
  val[@dropped_without_warning] get_key : ('k, 'd) t -> int -> 'k option
  val[@dropped_without_warning] get_key_copy : ('k, 'd) t -> int -> 'k option
  val[@dropped_without_warning] set_key : ('k, 'd) t -> int -> 'k -> unit
  val[@dropped_without_warning] unset_key : ('k, 'd) t -> int -> unit
  val[@dropped_without_warning] check_key : ('k, 'd) t -> int -> bool
  val[@dropped_without_warning] blit_key : ('k, 'a) t -> int -> ('k, 'b) t -> int -> int -> unit
  val[@dropped_without_warning] get_data : ('k, 'd) t -> 'd option
  val[@dropped_without_warning] get_data_copy : ('k, 'd) t -> 'd option
  val[@dropped_without_warning] set_data : ('k, 'd) t -> 'd -> unit
  val[@dropped_without_warning] unset_data : ('k, 'd) t -> unit
  val[@dropped_without_warning] check_data : ('k, 'd) t -> bool
  val[@dropped_without_warning] blit_data : ('k, 'd) t -> ('k, 'd) t -> unit
end

module GenHashTable : sig
  type equal = ETrue | EFalse | EDead
  module MakeSeeded : functor (H : sig
    type t
    type 'a container
    val hash : int -> t -> int
    val equal : 'a container -> t -> equal
    val create : t -> 'a -> 'a container
    val[@dropped_without_warning] get_key : 'a container -> t option
    val[@dropped_without_warning] get_data : 'a container -> 'a option
    val[@dropped_without_warning] set_key_data : 'a container -> t -> 'a -> unit
    val[@dropped_without_warning] check_key : 'a container -> bool
  end) -> sig
    type key = H.t
    type !'a t
    val create : ?random:bool -> int -> 'a t
    val clear : 'a t -> unit
    val reset : 'a t -> unit
    val copy : 'a t -> 'a t
    val add : 'a t -> key -> 'a -> unit
    val remove : 'a t -> key -> unit
    val find : 'a t -> key -> 'a
    val find_opt : 'a t -> key -> 'a option
    val find_all : 'a t -> key -> 'a list
    val replace : 'a t -> key -> 'a -> unit
    val mem : 'a t -> key -> bool
    val iter : (key -> 'a -> unit) -> 'a t -> unit
    val filter_map_inplace : (key -> 'a -> 'a option) -> 'a t -> unit
    val fold : (key -> 'a -> 'b -> 'b) -> 'a t -> 'b -> 'b
    val length : 'a t -> int
    val stats : 'a t -> Hashtbl.statistics
    val to_seq : 'a t -> (key * 'a) Seq.t
    val to_seq_keys : 'a t -> key Seq.t
    val to_seq_values : 'a t -> 'a Seq.t
    val add_seq : 'a t -> (key * 'a) Seq.t -> unit
    val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
    val of_seq : (key * 'a) Seq.t -> 'a t
    val clean : 'a t -> unit
    val stats_alive : 'a t -> Hashtbl.statistics
  end
end
