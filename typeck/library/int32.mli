(** Integers of 32 bits, written as in [1l]. *)

val zero : int32 (** The integer 0. *)
val one : int32 (** The integer 1. *)
val minus_one : int32 (** The integer -1. *)
val neg : int32 -> int32 (** The same size, with the other sign. *)
val add : int32 -> int32 -> int32 (** [+], by name. *)
val sub : int32 -> int32 -> int32 (** [-], by name. *)
val mul : int32 -> int32 -> int32 (** Multiplication, by name. *)
val div : int32 -> int32 -> int32 (** [/], by name. *)
val unsigned_div : int32 -> int32 -> int32
val rem : int32 -> int32 -> int32 (** [mod], by name. *)
val unsigned_rem : int32 -> int32 -> int32
val succ : int32 -> int32 (** One more. *)
val pred : int32 -> int32 (** One less. *)
val abs : int32 -> int32 (** An integer without its sign. *)
val max_int : int32 (** No integer of this type is larger. *)
val min_int : int32 (** No integer of this type is smaller. *)
val logand : int32 -> int32 -> int32 (** The bits that are set in both. *)
val logor : int32 -> int32 -> int32 (** The bits that are set in either. *)
val logxor : int32 -> int32 -> int32 (** The bits that are set in just one. *)
val lognot : int32 -> int32 (** Flips every bit. *)
val shift_left : int32 -> int -> int32 (** [lsl], by name. *)
val shift_right : int32 -> int -> int32 (** [asr], by name. *)
val shift_right_logical : int32 -> int -> int32 (** [lsr], by name. *)
val of_int : int -> int32 (** An [int] as an integer of this type. *)
val to_int : int32 -> int (** The integer as an [int], with any bits that do not fit dropped. *)
val unsigned_to_int : int32 -> int option
val of_float : float -> int32 (** A float as an integer, with its fraction dropped. *)
val to_float : int32 -> float (** An integer as a float. *)
val of_string : string -> int32 (** The integer that a string spells; raises [Failure] if it spells none. *)
val of_string_opt : string -> int32 option (** The integer that a string spells, if it spells one. *)
val to_string : int32 -> string (** An integer in decimal digits. *)
val bits_of_float : float -> int32
val float_of_bits : int32 -> float
type t = int32
val compare : t -> t -> int (** Negative if the first comes first, positive if it comes last, and 0 if they are equal. *)
val unsigned_compare : t -> t -> int
val equal : t -> t -> bool (** Whether two integers are the same. *)
val min : t -> t -> t (** The lesser of two. *)
val max : t -> t -> t (** The greater of two. *)
val[@optional] seeded_hash : int -> t -> int (** Like [hash], varied by a seed. *)
val[@optional] hash : t -> int (** A number for a hash table to file it under. *)
val format : string -> int32 -> string
