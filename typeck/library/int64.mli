(** Integers of 64 bits, written as in [1L]. *)

val zero : int64 (** The integer 0. *)
val one : int64 (** The integer 1. *)
val minus_one : int64 (** The integer -1. *)
val neg : int64 -> int64 (** The same size, with the other sign. *)
val add : int64 -> int64 -> int64 (** [+], by name. *)
val sub : int64 -> int64 -> int64 (** [-], by name. *)
val mul : int64 -> int64 -> int64 (** Multiplication, by name. *)
val div : int64 -> int64 -> int64 (** [/], by name. *)
val unsigned_div : int64 -> int64 -> int64
val rem : int64 -> int64 -> int64 (** [mod], by name. *)
val unsigned_rem : int64 -> int64 -> int64
val succ : int64 -> int64 (** One more. *)
val pred : int64 -> int64 (** One less. *)
val abs : int64 -> int64 (** An integer without its sign. *)
val max_int : int64 (** No integer of this type is larger. *)
val min_int : int64 (** No integer of this type is smaller. *)
val logand : int64 -> int64 -> int64 (** The bits that are set in both. *)
val logor : int64 -> int64 -> int64 (** The bits that are set in either. *)
val logxor : int64 -> int64 -> int64 (** The bits that are set in just one. *)
val lognot : int64 -> int64 (** Flips every bit. *)
val shift_left : int64 -> int -> int64 (** [lsl], by name. *)
val shift_right : int64 -> int -> int64 (** [asr], by name. *)
val shift_right_logical : int64 -> int -> int64 (** [lsr], by name. *)
val of_int : int -> int64 (** An [int] as an integer of this type. *)
val to_int : int64 -> int (** The integer as an [int], with any bits that do not fit dropped. *)
val unsigned_to_int : int64 -> int option
val of_float : float -> int64 (** A float as an integer, with its fraction dropped. *)
val to_float : int64 -> float (** An integer as a float. *)
val of_int32 : int32 -> int64
val to_int32 : int64 -> int32
val of_nativeint : nativeint -> int64
val to_nativeint : int64 -> nativeint
val of_string : string -> int64 (** The integer that a string spells; raises [Failure] if it spells none. *)
val of_string_opt : string -> int64 option (** The integer that a string spells, if it spells one. *)
val to_string : int64 -> string (** An integer in decimal digits. *)
val bits_of_float : float -> int64
val float_of_bits : int64 -> float
type t = int64
val compare : t -> t -> int (** Negative if the first comes first, positive if it comes last, and 0 if they are equal. *)
val unsigned_compare : t -> t -> int
val equal : t -> t -> bool (** Whether two integers are the same. *)
val min : t -> t -> t (** The lesser of two. *)
val max : t -> t -> t (** The greater of two. *)
val[@since 5.1] seeded_hash : int -> t -> int (** Like [hash], varied by a seed. *)
val[@since 5.1] hash : t -> int (** A number for a hash table to file it under. *)
val[@dropped_without_warning] format : string -> int64 -> string
val[@since 5.5] fdiv : int64 -> int64 -> int64 (** The quotient, rounded down. *)
val[@since 5.5] cdiv : int64 -> int64 -> int64 (** The quotient, rounded up. *)
val[@since 5.5] ediv : int64 -> int64 -> int64 (** The quotient that leaves a remainder which is not negative. *)
val[@since 5.5] erem : int64 -> int64 -> int64 (** That remainder. *)
val[@since 5.5] popcount : int64 -> int (** How many of its bits are 1. *)
val[@since 5.5] unsigned_bitsize : int64 -> int (** How many bits it needs, read with no sign. *)
val[@since 5.5] signed_bitsize : int64 -> int (** How many bits it needs, with its sign. *)
val[@since 5.5] leading_zeros : int64 -> int (** How many bits are 0 above its highest 1. *)
val[@since 5.5] leading_sign_bits : int64 -> int (** How many bits after the sign are the same as that. *)
val[@since 5.5] trailing_zeros : int64 -> int (** How many bits are 0 below its lowest 1. *)
