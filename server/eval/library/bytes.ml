(* What is not here is the function of the same name in [String]. *)

external length : bytes -> int = "%string_length"
external get : bytes -> int -> char = "%byte"
external set : bytes -> int -> char -> unit = "%set_byte"
external of_string : string -> bytes = "copy"
external to_string : bytes -> string = "copy"
external unsafe_of_string : string -> bytes = "%identity"
external unsafe_to_string : bytes -> string = "%identity"
external unsafe_blit_string : string -> int -> bytes -> int -> int -> unit = "blit_string"
external set_little_endian : bytes -> int -> int -> int64 -> unit = "set_little_endian"

let sub_string bytes start count = String.sub (unsafe_to_string bytes) start count
let blit_string = String.blit
let unsafe_escape bytes = unsafe_of_string (String.escaped (unsafe_to_string bytes))

let blit source start target offset count =
  let fits bytes start = start >= 0 && count >= 0 && start <= length bytes - count in
  if not (fits source start && fits target offset) then invalid_arg "Bytes.blit";
  unsafe_blit_string (unsafe_to_string source) start target offset count

let extend bytes left right =
  let extended = String.create (length bytes + left + right) in
  let start = max 0 (-left) and offset = max 0 left in
  let count = min (length bytes - start) (length extended - offset) in
  if count > 0 then blit bytes start extended offset count;
  extended

let set_big_endian bytes start size number =
  set_little_endian bytes start size number;
  let written = sub_string bytes start size in
  String.iteri (fun i c -> set bytes (start + size - 1 - i) c) written

let set_uint8 bytes i n = set bytes i (Char.unsafe_chr n)
let set_uint16_le bytes i n = set_little_endian bytes i 2 (Int64.of_int n)
let set_uint16_be bytes i n = set_big_endian bytes i 2 (Int64.of_int n)
let set_int32_le bytes i n = set_little_endian bytes i 4 (Int64.of_int32 n)
let set_int32_be bytes i n = set_big_endian bytes i 4 (Int64.of_int32 n)
let set_int64_le bytes i n = set_little_endian bytes i 8 n
let set_int64_be bytes i n = set_big_endian bytes i 8 n
let set_int8 = set_uint8
let set_int16_le = set_uint16_le
let set_int16_be = set_uint16_be
let set_int16_ne = set_uint16_le
let set_uint16_ne = set_uint16_le
let set_int32_ne = set_int32_le
let set_int64_ne = set_int64_le

(* Returns how many bytes it has written: none, if they do not all fit. *)
let set_encoded add bytes start uchar =
  let encoded = Buffer.create 4 in
  ignore (get bytes start);
  add encoded uchar;
  let size = if start + Buffer.length encoded > length bytes then 0 else Buffer.length encoded in
  Buffer.blit encoded 0 bytes start size;
  size

let set_utf_8_uchar bytes i uchar = set_encoded Buffer.add_utf_8_uchar bytes i uchar
let set_utf_16be_uchar bytes i uchar = set_encoded Buffer.add_utf_16be_uchar bytes i uchar
let set_utf_16le_uchar bytes i uchar = set_encoded Buffer.add_utf_16le_uchar bytes i uchar
