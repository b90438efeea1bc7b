(** Numbers that look random. *)

val init : int -> unit (** Starts the numbers again from this seed, so that a run can be repeated. *)
val full_init : int array -> unit (** Like [init], with a longer seed. *)
val self_init : unit -> unit (** Picks a seed that differs from run to run. *)
val bits : unit -> int (** 30 random bits. *)
val int : int -> int (** An integer from 0 up to this bound, which is left out. *)
val full_int : int -> int (** Like [int], for bounds of any size. *)
val[@since 5.2] int_in_range : min:int -> max:int -> int (** An integer between two bounds, both included. *)
val int32 : int32 -> int32 (** Like [int], for an [int32]. *)
val int64 : int64 -> int64 (** Like [int], for an [int64]. *)
val nativeint : nativeint -> nativeint (** Like [int], for a [nativeint]. *)
val float : float -> float (** A float from 0 up to this bound. *)
val bool : unit -> bool (** The toss of a fair coin. *)
val[@since 4.14] bits32 : unit -> int32 (** 32 random bits. *)
val[@since 4.14] bits64 : unit -> int64 (** 64 random bits. *)
val[@since 4.14] nativebits : unit -> nativeint (** A machine word of random bits. *)

(** Generators of your own, apart from the shared one. *)
module State : sig
  type t (** A generator. *)
  val make : int array -> t (** A new generator, from this seed. *)
  val make_self_init : unit -> t (** A new generator, from a seed that differs from run to run. *)
  val copy : t -> t (** A generator that will give the same numbers as this one. *)
  val[@since 5.0] split : t -> t (** A new generator, independent of this one. *)
  val[@since 5.1] to_binary_string : t -> string (** A generator, saved as bytes. *)
  val[@since 5.1] of_binary_string : string -> t (** Restores what [to_binary_string] saved. *)
  val bits : t -> int (** 30 random bits. *)
  val int : t -> int -> int (** An integer from 0 up to this bound, which is left out. *)
  val full_int : t -> int -> int (** Like [int], for bounds of any size. *)
  val[@since 5.2] int_in_range : t -> min:int -> max:int -> int (** An integer between two bounds, both included. *)
  val int32 : t -> int32 -> int32 (** Like [int], for an [int32]. *)
  val int64 : t -> int64 -> int64 (** Like [int], for an [int64]. *)
  val nativeint : t -> nativeint -> nativeint (** Like [int], for a [nativeint]. *)
  val float : t -> float -> float (** A float from 0 up to this bound. *)
  val bool : t -> bool (** The toss of a fair coin. *)
  val[@since 4.14] bits32 : t -> int32 (** 32 random bits. *)
  val[@since 4.14] bits64 : t -> int64 (** 64 random bits. *)
  val[@since 4.14] nativebits : t -> nativeint (** A machine word of random bits. *)
  val[@since 5.2] int32_in_range : t -> min:int32 -> max:int32 -> int32
  val[@since 5.2] nativeint_in_range : t -> min:nativeint -> max:nativeint -> nativeint
  val[@since 5.2] int64_in_range : t -> min:int64 -> max:int64 -> int64
end

val get_state : unit -> State.t (** A copy of the shared generator. *)
val set_state : State.t -> unit (** Makes the shared generator a copy of this one. *)
val[@since 5.0] split : unit -> State.t (** A new generator, independent of the shared one. *)
val[@since 5.2] int32_in_range : min:int32 -> max:int32 -> int32
val[@since 5.2] nativeint_in_range : min:nativeint -> max:nativeint -> nativeint
val[@since 5.2] int64_in_range : min:int64 -> max:int64 -> int64
