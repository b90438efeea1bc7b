(** Unicode characters. *)

type t
val min : t
val max : t
val bom : t
val rep : t
val succ : t -> t
val pred : t -> t
val is_valid : int -> bool
val of_int : int -> t (** The character with this code; raises [Invalid_argument] if there is none. *)
val unsafe_of_int : int -> t
val to_int : t -> int (** The code of a character. *)
val is_char : t -> bool
val of_char : char -> t (** A byte, read as a Latin-1 character. *)
val to_char : t -> char
val unsafe_to_char : t -> char
val equal : t -> t -> bool
val compare : t -> t -> int
val[@since 5.3] seeded_hash : int -> t -> int
val hash : t -> int
type utf_decode
val[@since 4.14] utf_decode_is_valid : utf_decode -> bool
val[@since 4.14] utf_decode_uchar : utf_decode -> t
val[@since 4.14] utf_decode_length : utf_decode -> int
val[@since 4.14] utf_decode : int -> t -> utf_decode
val[@since 4.14] utf_decode_invalid : int -> utf_decode
val[@since 4.14] utf_8_byte_length : t -> int
val[@since 4.14] utf_16_byte_length : t -> int
val[@since 5.4] utf_8_decode_length_of_byte : char -> int (** How many bytes a UTF-8 character has that starts with this one, or 0 if none can. *)
val[@since 5.4] max_utf_8_decode_length : int (** The most bytes that it can have. *)
