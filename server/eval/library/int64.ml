(* What is not here is in [Wide]. *)

external bits_of_float : float -> int64 = "bits_of_float"
external float_of_bits : int64 -> float = "float_of_bits"
external of_float : float -> int64 = "int64_of_float"

let zero = 0L
let one = 1L
let minus_one = -1L
let max_int = 0x7FFF_FFFF_FFFF_FFFFL
let min_int = 0x8000_0000_0000_0000L
let of_int : int -> int64 = Wide.to_int64
let of_int32 : int32 -> int64 = Wide.to_int64
let of_nativeint : nativeint -> int64 = Wide.to_int64
let of_string text = Wide.parse "Int64.of_string" 0L text
let of_string_opt text = Wide.parse_like 0L text
