(** Running code in parallel, on several cores. *)

type !'a t
val spawn : (unit -> 'a) -> 'a t (** Starts a function in a new domain. *)
val join : 'a t -> 'a (** Waits for a domain to finish, and gives its result. *)
type id = private int
val get_id : 'a t -> id
val self : unit -> id (** The id of the domain that is running this. *)
val before_first_spawn : (unit -> unit) -> unit
val at_exit : (unit -> unit) -> unit
val cpu_relax : unit -> unit
val is_main_domain : unit -> bool
val recommended_domain_count : unit -> int (** How many domains this machine can usefully run at once. *)
val[@since 5.3] self_index : unit -> int

module DLS : sig
  type 'a key
  val new_key : ?split_from_parent:('a -> 'a) -> (unit -> 'a) -> 'a key
  val get : 'a key -> 'a
  val set : 'a key -> 'a -> unit
end
