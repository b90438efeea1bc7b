(** Integers the size of a machine word, written as in [1n]. *)

val zero : nativeint (** The integer 0. *)
val one : nativeint (** The integer 1. *)
val minus_one : nativeint (** The integer -1. *)
val neg : nativeint -> nativeint (** The same size, with the other sign. *)
val add : nativeint -> nativeint -> nativeint (** [+], by name. *)
val sub : nativeint -> nativeint -> nativeint (** [-], by name. *)
val mul : nativeint -> nativeint -> nativeint (** Multiplication, by name. *)
val div : nativeint -> nativeint -> nativeint (** [/], by name. *)
val unsigned_div : nativeint -> nativeint -> nativeint
val rem : nativeint -> nativeint -> nativeint (** [mod], by name. *)
val unsigned_rem : nativeint -> nativeint -> nativeint
val succ : nativeint -> nativeint (** One more. *)
val pred : nativeint -> nativeint (** One less. *)
val abs : nativeint -> nativeint (** An integer without its sign. *)
val size : int
val max_int : nativeint (** No integer of this type is larger. *)
val min_int : nativeint (** No integer of this type is smaller. *)
val logand : nativeint -> nativeint -> nativeint (** The bits that are set in both. *)
val logor : nativeint -> nativeint -> nativeint (** The bits that are set in either. *)
val logxor : nativeint -> nativeint -> nativeint (** The bits that are set in just one. *)
val lognot : nativeint -> nativeint (** Flips every bit. *)
val shift_left : nativeint -> int -> nativeint (** [lsl], by name. *)
val shift_right : nativeint -> int -> nativeint (** [asr], by name. *)
val shift_right_logical : nativeint -> int -> nativeint (** [lsr], by name. *)
val of_int : int -> nativeint (** An [int] as an integer of this type. *)
val to_int : nativeint -> int (** The integer as an [int], with any bits that do not fit dropped. *)
val unsigned_to_int : nativeint -> int option
val of_float : float -> nativeint (** A float as an integer, with its fraction dropped. *)
val to_float : nativeint -> float (** An integer as a float. *)
val of_int32 : int32 -> nativeint
val to_int32 : nativeint -> int32
val of_string : string -> nativeint (** The integer that a string spells; raises [Failure] if it spells none. *)
val of_string_opt : string -> nativeint option (** The integer that a string spells, if it spells one. *)
val to_string : nativeint -> string (** An integer in decimal digits. *)
type t = nativeint
val compare : t -> t -> int (** Negative if the first comes first, positive if it comes last, and 0 if they are equal. *)
val unsigned_compare : t -> t -> int
val equal : t -> t -> bool (** Whether two integers are the same. *)
val min : t -> t -> t (** The lesser of two. *)
val max : t -> t -> t (** The greater of two. *)
val[@optional] seeded_hash : int -> t -> int (** Like [hash], varied by a seed. *)
val[@optional] hash : t -> int (** A number for a hash table to file it under. *)
val format : string -> nativeint -> string
