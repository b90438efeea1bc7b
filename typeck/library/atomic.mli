(** References that several threads or domains can share safely. *)

type !'a t
val make : 'a -> 'a t (** A new atomic reference to a value. *)
val[@optional] make_contended : 'a -> 'a t (** Like [make], kept apart in memory from its neighbours. *)
val get : 'a t -> 'a (** The value that it holds now. *)
val set : 'a t -> 'a -> unit (** Stores a value. *)
val exchange : 'a t -> 'a -> 'a (** Stores a value, and gives the one from before. *)
val compare_and_set : 'a t -> 'a -> 'a -> bool (** Stores the second value only if the first is what it holds, and tells whether it did. *)
val fetch_and_add : int t -> int -> int (** Adds to the number, and gives the one from before. *)
val incr : int t -> unit (** Adds 1. *)
val decr : int t -> unit (** Takes away 1. *)

(** The same for a field of a record that is marked [[@atomic]]. *)
module Loc : sig
  type 'a t
  val[@since 5.4] get : 'a t -> 'a
  val[@since 5.4] set : 'a t -> 'a -> unit
  val[@since 5.4] exchange : 'a t -> 'a -> 'a
  val[@since 5.4] compare_and_set : 'a t -> 'a -> 'a -> bool
  val[@since 5.4] fetch_and_add : int t -> int -> int
  val[@since 5.4] incr : int t -> unit
  val[@since 5.4] decr : int t -> unit
end
