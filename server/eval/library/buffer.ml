type t = { mutable bytes : bytes; mutable used : int }

let create (_ : int) = { bytes = String.create 32; used = 0 }
let length buffer = buffer.used
let text_of buffer = Bytes.unsafe_to_string buffer.bytes
let contents buffer = String.sub (text_of buffer) 0 buffer.used
let to_bytes buffer = Bytes.unsafe_of_string (contents buffer)
let clear buffer = buffer.used <- 0
let reset buffer = buffer.bytes <- String.create 32; buffer.used <- 0

let check_part caller size start count =
  if start < 0 || count < 0 || start > size - count then invalid_arg caller

let sub buffer start count =
  check_part "Buffer.sub" buffer.used start count;
  String.sub (text_of buffer) start count

let blit buffer start target offset count =
  check_part "Buffer.blit" buffer.used start count;
  check_part "Buffer.blit" (Bytes.length target) offset count;
  String.unsafe_blit (text_of buffer) start target offset count

let nth buffer i = check_part "Buffer.nth" buffer.used i 1; (text_of buffer).[i]
let truncate buffer size = check_part "Buffer.truncate" buffer.used 0 size; buffer.used <- size
let output_buffer channel buffer = output channel buffer.bytes 0 buffer.used

(* Takes [count] more bytes into use, and returns where they start. *)
let extend buffer count =
  let start = buffer.used in
  if start + count > Bytes.length buffer.bytes then begin
    let larger = String.create (2 * (start + count)) in
    String.unsafe_blit (text_of buffer) 0 larger 0 start;
    buffer.bytes <- larger
  end;
  buffer.used <- start + count;
  start

let add_char buffer c =
  let at = extend buffer 1 in
  Bytes.set buffer.bytes at c

let add_part buffer text start count =
  let at = extend buffer count in
  String.unsafe_blit text start buffer.bytes at count

let add_string buffer text = add_part buffer text 0 (String.length text)
let add_bytes buffer bytes = add_string buffer (Bytes.unsafe_to_string bytes)
let add_buffer buffer other = add_part buffer (text_of other) 0 other.used

let add_substring buffer text start count =
  check_part "Buffer.add_substring" (String.length text) start count;
  add_part buffer text start count

let add_subbytes buffer bytes start count =
  check_part "Buffer.add_subbytes" (Bytes.length bytes) start count;
  add_part buffer (Bytes.unsafe_to_string bytes) start count

let add_channel buffer channel count =
  if count < 0 then invalid_arg "Buffer.add_channel";
  for _ = 1 to count do
    add_char buffer (input_char channel)
  done

let add_substitute buffer value_of text =
  let size = String.length text in
  let rec end_of_name i =
    match if i < size then text.[i] else ' ' with
    | 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '_' -> end_of_name (i + 1)
    | _ -> i
  in
  let rec closer_of opener closer depth i =
    if i = size then None
    else if text.[i] = closer && depth = 0 then Some i
    else
      let change = Bool.to_int (text.[i] = opener) - Bool.to_int (text.[i] = closer) in
      closer_of opener closer (depth + change) (i + 1)
  in
  (* Where the name after a dollar starts and ends, and where the text goes on. *)
  let name_at i =
    let bracketed opener closer =
      Option.map (fun stop -> (i + 1, stop, stop + 1)) (closer_of opener closer 0 (i + 1))
    in
    match if i < size then text.[i] else ' ' with
    | '(' -> bracketed '(' ')'
    | '{' -> bracketed '{' '}'
    | _ -> if end_of_name i > i then Some (i, end_of_name i, end_of_name i) else None
  in
  let rec from i =
    if i < size then
      match (text.[i], if text.[i] = '$' then name_at (i + 1) else None) with
      | '\\', _ when i + 1 < size && text.[i + 1] = '$' -> add_char buffer '$'; from (i + 2)
      | _, Some (start, stop, next) ->
        add_string buffer (value_of (String.sub text start (stop - start)));
        from next
      | c, None -> add_char buffer c; from (i + 1)
  in
  from 0

let add_seq buffer chars = Seq.iter (add_char buffer) chars
let of_seq chars = let buffer = create 0 in add_seq buffer chars; buffer

let to_seqi buffer =
  Seq.unfold (fun i -> if i < buffer.used then Some ((i, nth buffer i), i + 1) else None) 0

let to_seq buffer = Seq.map snd (to_seqi buffer)

let add_binary size set buffer number =
  let at = extend buffer size in
  set buffer.bytes at number

let add_uint8 buffer n = add_char buffer (Char.unsafe_chr n)
let add_uint16_le buffer n : unit = add_binary 2 Bytes.set_uint16_le buffer n
let add_uint16_be buffer n : unit = add_binary 2 Bytes.set_uint16_be buffer n
let add_int32_le buffer n : unit = add_binary 4 Bytes.set_int32_le buffer n
let add_int32_be buffer n : unit = add_binary 4 Bytes.set_int32_be buffer n
let add_int64_le buffer n : unit = add_binary 8 Bytes.set_int64_le buffer n
let add_int64_be buffer n : unit = add_binary 8 Bytes.set_int64_be buffer n
let add_int8 = add_uint8
let add_int16_le = add_uint16_le
let add_int16_be = add_uint16_be
let add_int16_ne = add_uint16_le
let add_uint16_ne = add_uint16_le
let add_int32_ne = add_int32_le
let add_int64_ne = add_int64_le

let add_utf_8_uchar buffer uchar =
  let code = Uchar.to_int uchar and size = Uchar.utf_8_byte_length uchar in
  add_uint8 buffer (if size = 1 then code else (0xFF00 lsr size) lor (code lsr (6 * (size - 1))));
  for later = size - 2 downto 0 do
    add_uint8 buffer (0x80 lor ((code lsr (6 * later)) land 0x3F))
  done

let add_utf_16 (add_unit : t -> int -> unit) buffer uchar =
  match Uchar.to_int uchar - 0x10000 with
  | excess when excess < 0 -> add_unit buffer (Uchar.to_int uchar)
  | excess ->
    add_unit buffer (0xD800 + (excess lsr 10));
    add_unit buffer (0xDC00 + (excess land 0x3FF))

let add_utf_16le_uchar buffer uchar = add_utf_16 add_uint16_le buffer uchar
let add_utf_16be_uchar buffer uchar = add_utf_16 add_uint16_be buffer uchar
