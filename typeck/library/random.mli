(** Numbers that look random. *)

val init : int -> unit (** Starts the numbers again from this seed, so that a run can be repeated. *)
val full_init : int array -> unit (** Like [init], with a longer seed. *)
val self_init : unit -> unit (** Picks a seed that differs from run to run. *)
val bits : unit -> int (** 30 random bits. *)
val int : int -> int (** An integer from 0 up to this bound, which is left out. *)
val full_int : int -> int (** Like [int], for bounds of any size. *)
val[@optional] int_in_range : min:int -> max:int -> int (** An integer between two bounds, both included. Needs OCaml 5.2. *)
val int32 : int32 -> int32 (** Like [int], for an [int32]. *)
val int64 : int64 -> int64 (** Like [int], for an [int64]. *)
val nativeint : nativeint -> nativeint (** Like [int], for a [nativeint]. *)
val float : float -> float (** A float from 0 up to this bound. *)
val bool : unit -> bool (** The toss of a fair coin. *)
val[@optional] bits32 : unit -> int32 (** 32 random bits. Needs OCaml 4.14. *)
val[@optional] bits64 : unit -> int64 (** 64 random bits. Needs OCaml 4.14. *)
val[@optional] nativebits : unit -> nativeint (** A machine word of random bits. Needs OCaml 4.14. *)

(** Generators of your own, apart from the shared one. *)
module State : sig
  type t (** A generator. *)
  val make : int array -> t (** A new generator, from this seed. *)
  val make_self_init : unit -> t (** A new generator, from a seed that differs from run to run. *)
  val copy : t -> t (** A generator that will give the same numbers as this one. *)
  val[@optional] split : t -> t (** A new generator, independent of this one. Needs OCaml 5.0. *)
  val[@optional] to_binary_string : t -> string (** A generator, saved as bytes. Needs OCaml 5.1. *)
  val[@optional] of_binary_string : string -> t (** Restores what [to_binary_string] saved. Needs OCaml 5.1. *)
  val bits : t -> int (** 30 random bits. *)
  val int : t -> int -> int (** An integer from 0 up to this bound, which is left out. *)
  val full_int : t -> int -> int (** Like [int], for bounds of any size. *)
  val[@optional] int_in_range : t -> min:int -> max:int -> int (** An integer between two bounds, both included. Needs OCaml 5.2. *)
  val int32 : t -> int32 -> int32 (** Like [int], for an [int32]. *)
  val int64 : t -> int64 -> int64 (** Like [int], for an [int64]. *)
  val nativeint : t -> nativeint -> nativeint (** Like [int], for a [nativeint]. *)
  val float : t -> float -> float (** A float from 0 up to this bound. *)
  val bool : t -> bool (** The toss of a fair coin. *)
  val[@optional] bits32 : t -> int32 (** 32 random bits. Needs OCaml 4.14. *)
  val[@optional] bits64 : t -> int64 (** 64 random bits. Needs OCaml 4.14. *)
  val[@optional] nativebits : t -> nativeint (** A machine word of random bits. Needs OCaml 4.14. *)
  val[@optional] int32_in_range : t -> min:int32 -> max:int32 -> int32
  val[@optional] nativeint_in_range : t -> min:nativeint -> max:nativeint -> nativeint
  val[@optional] int64_in_range : t -> min:int64 -> max:int64 -> int64
end

val get_state : unit -> State.t (** A copy of the shared generator. *)
val set_state : State.t -> unit (** Makes the shared generator a copy of this one. *)
val[@optional] split : unit -> State.t (** A new generator, independent of the shared one. Needs OCaml 5.0. *)
val[@optional] int32_in_range : min:int32 -> max:int32 -> int32
val[@optional] nativeint_in_range : min:nativeint -> max:nativeint -> nativeint
val[@optional] int64_in_range : min:int64 -> max:int64 -> int64
