type t = int
type utf_decode = { uchar : t; length : int; is_valid : bool }

let min = 0
let max = 0x10FFFF
let bom = 0xFEFF
let rep = 0xFFFD
let is_valid code = (0 <= code && code < 0xD800) || (0xE000 <= code && code <= max)

let succ code =
  if code = max then invalid_arg "U+10FFFF has no successor"
  else if code = 0xD7FF then 0xE000
  else code + 1

let pred code =
  if code = min then invalid_arg "U+0000 has no predecessor"
  else if code = 0xE000 then 0xD7FF
  else code - 1

let of_int code =
  if is_valid code then code
  else invalid_arg (Printf.sprintf "%X is not an Unicode scalar value" code)

external unsafe_of_int : int -> t = "%identity"
external to_int : t -> int = "%identity"

let is_char code = code < 256
let of_char = Char.code
let unsafe_to_char = Char.unsafe_chr

let to_char code =
  if is_char code then unsafe_to_char code
  else invalid_arg (Printf.sprintf "U+%04X is not a latin1 character" code)

let equal = Int.equal
let compare = Int.compare
let hash = Int.hash
let seeded_hash = Int.seeded_hash
let utf_decode length uchar = { uchar; length; is_valid = true }
let utf_decode_invalid length = { uchar = rep; length; is_valid = false }
let utf_decode_is_valid decoded = decoded.is_valid
let utf_decode_uchar decoded = decoded.uchar
let utf_decode_length decoded = decoded.length
let utf_16_byte_length code = if code < 0x10000 then 2 else 4

let utf_8_byte_length code =
  if code < 0x80 then 1 else if code < 0x800 then 2 else if code < 0x10000 then 3 else 4

let max_utf_8_decode_length = 4

let utf_8_decode_length_of_byte = function
  | '\x00' .. '\x7F' -> 1
  | '\xC2' .. '\xDF' -> 2
  | '\xE0' .. '\xEF' -> 3
  | '\xF0' .. '\xF4' -> 4
  | _ -> 0
