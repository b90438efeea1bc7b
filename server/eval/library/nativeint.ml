(* What is not here is in [Wide]. These have 64 bits on every machine. *)

let size = 64
let zero = 0n
let one = 1n
let minus_one = -1n
let max_int = 0x7FFF_FFFF_FFFF_FFFFn
let min_int = 0x8000_0000_0000_0000n
let of_int : int -> nativeint = Wide.to_nativeint
let of_int32 : int32 -> nativeint = Wide.to_nativeint
let of_float x = Wide.to_nativeint (Int64.of_float x)
let of_string text = Wide.parse "Nativeint.of_string" 0n text
let of_string_opt text = Wide.parse_like 0n text
