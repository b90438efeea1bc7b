(** Counters that make a thread wait while they are at zero. *)

module Counting : sig
  type t
  val make : int -> t
  val release : t -> unit
  val acquire : t -> unit
  val try_acquire : t -> bool
  val get_value : t -> int
end

module Binary : sig
  type t
  val make : bool -> t
  val release : t -> unit
  val acquire : t -> unit
  val try_acquire : t -> bool
end
