(* What is not here is in [Wide]. *)

external bits_of_float : float -> int32 = "bits_of_single"
external float_of_bits : int32 -> float = "single_of_bits"

let zero = 0l
let one = 1l
let minus_one = -1l
let max_int = 0x7FFF_FFFFl
let min_int = 0x8000_0000l
let of_int : int -> int32 = Wide.to_int32
let of_float x = if abs_float x < 2147483649. then of_int (int_of_float x) else min_int
let unsigned_to_int (n : int32) = Some (Wide.to_int n land 0xFFFF_FFFF)
let of_string text = Wide.parse "Int32.of_string" 0l text
let of_string_opt text = Wide.parse_like 0l text
