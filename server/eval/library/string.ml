(* [Bytes] uses these functions too, so none returns its own argument. *)

external length : string -> int = "%string_length"
external get : string -> int -> char = "%byte"
external unsafe_get : string -> int -> char = "%byte"
external set : bytes -> int -> char -> unit = "%set_byte"
external unsafe_set : bytes -> int -> char -> unit = "%set_byte"
external make : int -> char -> string = "make_string"
external cat : string -> string -> string = "append_strings"
external copy : string -> string = "copy"
external of_bytes : bytes -> string = "copy"
external to_bytes : string -> bytes = "copy"
external equal : string -> string -> bool = "%="
external compare : string -> string -> int = "%compare"
external copy_part : string -> int -> int -> string = "sub_string"
external unsafe_blit : string -> int -> bytes -> int -> int -> unit = "blit_string"
external unsafe_fill : bytes -> int -> int -> char -> unit = "fill_string"
external as_bytes : string -> bytes = "%identity"
external as_string : bytes -> string = "%identity"

let empty = ""
let create size = as_bytes (make size '\000')

let check_part caller text start count =
  if start < 0 || count < 0 || start > length text - count then invalid_arg caller

let sub text start count =
  check_part "String.sub / Bytes.sub" text start count;
  copy_part text start count

let blit source start target offset count =
  check_part "String.blit / Bytes.blit_string" source start count;
  check_part "String.blit / Bytes.blit_string" (as_string target) offset count;
  unsafe_blit source start target offset count

let fill bytes start count c =
  check_part "String.fill / Bytes.fill" (as_string bytes) start count;
  unsafe_fill bytes start count c

let init size f =
  let bytes = create size in
  for i = 0 to size - 1 do
    set bytes i (f i)
  done;
  as_string bytes

let concat separator texts =
  let rec total sum = function
    | [] -> sum
    | text :: rest -> total (sum + length separator + length text) rest
  in
  let put bytes offset text = unsafe_blit text 0 bytes offset (length text); offset + length text in
  let rec put_rest bytes offset = function
    | [] -> as_string bytes
    | text :: rest -> put_rest bytes (put bytes (put bytes offset separator) text) rest
  in
  match texts with
  | [] -> ""
  | first :: rest ->
    let bytes = create (total (length first) rest) in
    put_rest bytes (put bytes 0 first) rest

let iteri (f : int -> char -> unit) text =
  for i = 0 to length text - 1 do
    f i text.[i]
  done

let iter (f : char -> unit) text =
  for i = 0 to length text - 1 do
    f text.[i]
  done

let map f text = init (length text) (fun i -> f text.[i])
let mapi f text = init (length text) (fun i -> f i text.[i])

let fold_left f total text =
  let rec from i total = if i < length text then from (i + 1) (f total text.[i]) else total in
  from 0 total

let fold_right f text total =
  let rec from i total = if i >= 0 then from (i - 1) (f text.[i] total) else total in
  from (length text - 1) total

(* The first index from [i], in steps of [step], that is outside the text or fails the test. *)
let rec skip test text i step =
  if i >= 0 && i < length text && test text.[i] then skip test text (i + step) step else i

let for_all test text = skip test text 0 1 = length text
let exists test text = not (for_all (fun c -> not (test c)) text)

let trim text =
  let is_blank = function ' ' | '\t' | '\n' | '\r' | '\012' -> true | _ -> false in
  let start = skip is_blank text 0 1 and last = skip is_blank text (length text - 1) (-1) in
  if start > last then "" else copy_part text start (last + 1 - start)

let escaped text =
  let escape = function '"' -> "\\\"" | '\'' -> "'" | c -> Char.escaped c in
  concat "" (fold_right (fun c rest -> escape c :: rest) text [])

let uppercase_ascii text = map Char.uppercase_ascii text
let lowercase_ascii text = map Char.lowercase_ascii text
let map_first f text = mapi (fun i c -> if i = 0 then f c else c) text
let capitalize_ascii text = map_first Char.uppercase_ascii text
let uncapitalize_ascii text = map_first Char.lowercase_ascii text
let uppercase text = map Char.uppercase text
let lowercase text = map Char.lowercase text
let capitalize text = map_first Char.uppercase text
let uncapitalize text = map_first Char.lowercase text

let has_at start part text =
  start >= 0 && start + length part <= length text && copy_part text start (length part) = part

let starts_with ~prefix text = has_at 0 prefix text
let ends_with ~suffix text = has_at (length text - length suffix) suffix text

(* Searching *)

let rec search text i step c =
  if i < 0 || i >= length text then None
  else if text.[i] == c then Some i
  else search text (i + step) step c

let search_forward name text i c =
  if i < 0 || i > length text then invalid_arg ("String." ^ name ^ " / Bytes." ^ name)
  else search text i 1 c

let search_backward name text i c =
  if i < -1 || i >= length text then invalid_arg ("String." ^ name ^ " / Bytes." ^ name)
  else search text i (-1) c

let found = function Some i -> i | None -> raise Not_found
let index_opt text c = search text 0 1 c
let rindex_opt text c = search text (length text - 1) (-1) c
let index text c = found (index_opt text c)
let rindex text c = found (rindex_opt text c)
let index_from_opt text i c = search_forward "index_from_opt" text i c
let rindex_from_opt text i c = search_backward "rindex_from_opt" text i c
let index_from text i c = found (search_forward "index_from" text i c)
let rindex_from text i c = found (search_backward "rindex_from" text i c)
let contains text c = index_opt text c != None
let contains_from text i c = search_forward "contains_from" text i c <> None
let rcontains_from text i c = search_backward "rcontains_from" text (if i < 0 then -2 else i) c <> None

let split_on_char separator text =
  let rec before stop parts =
    match search text (stop - 1) (-1) separator with
    | None -> copy_part text 0 stop :: parts
    | Some i -> before i (copy_part text (i + 1) (stop - i - 1) :: parts)
  in
  before (length text) []

let to_seq text = Seq.init (length text) (fun i -> text.[i])
let to_seqi text = Seq.init (length text) (fun i -> (i, text.[i]))
let of_seq chars = Buffer.contents (Buffer.of_seq chars)
let hash (text : string) = Hashtbl.hash text
let seeded_hash seed (text : string) = Hashtbl.seeded_hash seed text

(* Binary numbers *)

external get_little_endian : string -> int -> int -> int64 = "get_little_endian"

let get_big_endian text start size =
  check_part "index out of bounds" text start size;
  get_little_endian (init size (fun i -> text.[start + size - 1 - i])) 0 size

let signed bits n = (n lsl (63 - bits)) asr (63 - bits)
let get_uint8 text i = Char.code text.[i]
let get_int8 text i = signed 8 (get_uint8 text i)
let get_uint16_le text i = Int64.to_int (get_little_endian text i 2)
let get_uint16_be text i = Int64.to_int (get_big_endian text i 2)
let get_int16_le text i = signed 16 (get_uint16_le text i)
let get_int16_be text i = signed 16 (get_uint16_be text i)
let get_int32_le text i = Int64.to_int32 (get_little_endian text i 4)
let get_int32_be text i = Int64.to_int32 (get_big_endian text i 4)
let get_int64_le text i = get_little_endian text i 8
let get_int64_be text i = get_big_endian text i 8
let get_uint16_ne = get_uint16_le
let get_int16_ne = get_int16_le
let get_int32_ne = get_int32_le
let get_int64_ne = get_int64_le

(* Unicode. An invalid sequence is as long as its longest start that could have been valid. *)

let get_utf_8_uchar text start =
  let rec follow size read code low high =
    if read = size then Uchar.utf_decode size (Uchar.unsafe_of_int code)
    else
      let byte = if start + read < length text then get_uint8 text (start + read) else 0 in
      if byte < low || byte > high then Uchar.utf_decode_invalid read
      else follow size (read + 1) ((code lsl 6) lor (byte land 0x3F)) 0x80 0xBF
  in
  let lead = get_uint8 text start in
  let low = match lead with 0xE0 -> 0xA0 | 0xF0 -> 0x90 | _ -> 0x80 in
  let high = match lead with 0xED -> 0x9F | 0xF4 -> 0x8F | _ -> 0xBF in
  if lead < 0x80 then follow 1 1 lead low high
  else if lead < 0xC2 || lead > 0xF4 then Uchar.utf_decode_invalid 1
  else
    let size = if lead < 0xE0 then 2 else if lead < 0xF0 then 3 else 4 in
    follow size 1 (lead land (0x7F lsr size)) low high

let get_utf_16_uchar get_unit text start =
  let left = length text - start in
  ignore text.[start];
  if left < 2 then Uchar.utf_decode_invalid 1
  else
    match get_unit text start with
    | code when code < 0xD800 || code > 0xDFFF -> Uchar.utf_decode 2 (Uchar.unsafe_of_int code)
    | code when code > 0xDBFF -> Uchar.utf_decode_invalid 2
    | _ when left < 4 -> Uchar.utf_decode_invalid left
    | high ->
      let low = get_unit text (start + 2) - 0xDC00 in
      if low < 0 || low > 0x3FF then Uchar.utf_decode_invalid 2
      else Uchar.utf_decode 4 (Uchar.unsafe_of_int (0x10000 + ((high - 0xD800) lsl 10) + low))

let get_utf_16be_uchar text i = get_utf_16_uchar get_uint16_be text i
let get_utf_16le_uchar text i = get_utf_16_uchar get_uint16_le text i

let rec is_valid_from i decode text =
  i >= length text
  ||
  let decoded = decode text i in
  Uchar.utf_decode_is_valid decoded && is_valid_from (i + Uchar.utf_decode_length decoded) decode text

let is_valid_utf_8 text = is_valid_from 0 get_utf_8_uchar text
let is_valid_utf_16be text = is_valid_from 0 get_utf_16be_uchar text
let is_valid_utf_16le text = is_valid_from 0 get_utf_16le_uchar text

let uchars text =
  let rec from i =
    if i >= length text then []
    else
      let decoded = get_utf_8_uchar text i in
      Uchar.utf_decode_uchar decoded :: from (i + Uchar.utf_decode_length decoded)
  in
  Array.of_list (from 0)

(* Swapping two neighbours counts as one edit. *)
let edit_distance ?(limit = max_int) first second =
  let a = uchars first and b = uchars second in
  let cost = Array.init_matrix (Array.length a + 1) (Array.length b + 1) max in
  for i = 1 to Array.length a do
    for j = 1 to Array.length b do
      let replaced = cost.(i - 1).(j - 1) + Bool.to_int (a.(i - 1) <> b.(j - 1)) in
      let best = min replaced (1 + min cost.(i - 1).(j) cost.(i).(j - 1)) in
      let is_swap = i > 1 && j > 1 && a.(i - 1) = b.(j - 2) && a.(i - 2) = b.(j - 1) in
      cost.(i).(j) <- (if is_swap then min best (cost.(i - 2).(j - 2) + 1) else best)
    done
  done;
  min limit cost.(Array.length a).(Array.length b)

let usual_distance word = match Array.length (uchars word) with 0 | 1 | 2 -> 0 | 3 | 4 -> 1 | _ -> 2

let spellcheck ?(max_dist = usual_distance) iter_words word =
  let closest = ref [] and limit = ref (max_dist word) in
  iter_words (fun other ->
      let distance = edit_distance word other in
      if distance < !limit then (limit := distance; closest := []);
      if distance = !limit then closest := other :: !closest);
  List.rev !closest

let of_char c = make 1 c
let is_empty text = length text = 0
let between text start stop = sub text start (stop - start)

let cut_first count text =
  let at = max 0 (min count (length text)) in
  (between text 0 at, between text at (length text))

let cut_last count text = cut_first (length text - max 0 count) text
let take_first count text = fst (cut_first count text)
let drop_first count text = snd (cut_first count text)
let take_last count text = snd (cut_last count text)
let drop_last count text = fst (cut_last count text)

(* The first position from [at] on, in steps of [step] and not past [last], that passes a test. *)
let rec seek test step last at =
  if at < 0 || at > last then None else if test at then Some at else seek test step last (at + step)

let check_start start text = if start < 0 || start > length text then invalid_arg "start is out of bounds"

let find_first_index test ?(start = 0) text =
  check_start start text;
  seek (fun at -> test (get text at)) 1 (length text - 1) start

let find_last_index test ?start text =
  let start = Option.value start ~default:(length text) in
  check_start start text;
  seek (fun at -> test (get text at)) (-1) (length text - 1) (min start (length text - 1))

let cut_first_while test text =
  cut_first (Option.value (find_first_index (Fun.negate test) text) ~default:(length text)) text

let cut_last_while test text =
  cut_first (1 + Option.value (find_last_index (Fun.negate test) text) ~default:(-1)) text

let take_first_while test text = fst (cut_first_while test text)
let drop_first_while test text = snd (cut_first_while test text)
let take_last_while test text = snd (cut_last_while test text)
let drop_last_while test text = fst (cut_last_while test text)

let occurrence part step text at =
  let last = length text - length part in
  seek (fun at -> sub text at (length part) = part) step last (if step < 0 then min at last else at)

let find_first ~sub:part ?(start = 0) text = check_start start text; occurrence part 1 text start

let find_last ~sub:part ?start text =
  let start = Option.value start ~default:(length text) in
  check_start start text;
  occurrence part (-1) text start

let includes ~affix text = find_first ~sub:affix text <> None

(* The occurrences do not overlap. *)
let rec fold_occurrences part step f text found total =
  match found with
  | None -> total
  | Some at ->
    let next = occurrence part step text (at + (step * max 1 (length part))) in
    fold_occurrences part step f text next (f at total)

let find_all ~sub:part f ?start text total = fold_occurrences part 1 f text (find_first ~sub:part ?start text) total
let rfind_all ~sub:part f ?start text total = fold_occurrences part (-1) f text (find_last ~sub:part ?start text) total
let sides part text at = (take_first at text, drop_first (at + length part) text)
let split_first ~sep text = Option.map (sides sep text) (find_first ~sub:sep text)
let split_last ~sep text = Option.map (sides sep text) (find_last ~sub:sep text)

(* The pieces around the occurrences at [positions], which are in order. *)
let pieces part text positions =
  let start, found = List.fold_left_map (fun start at -> (at + length part, between text start at)) 0 positions in
  found @ [ drop_first start text ]

let without drop all = match drop with None -> all | Some drop -> List.filter (Fun.negate drop) all
let split_all ~sep ?drop text = without drop (pieces sep text (List.rev (find_all ~sub:sep List.cons text [])))
let rsplit_all ~sep ?drop text = without drop (pieces sep text (rfind_all ~sub:sep List.cons text []))
let replacing part by text positions = concat by (pieces part text positions)
let replace_first ~sub:part ~by ?start text = replacing part by text (Option.to_list (find_first ~sub:part ?start text))
let replace_last ~sub:part ~by ?start text = replacing part by text (Option.to_list (find_last ~sub:part ?start text))
let replace_all ~sub:part ~by ?start text = replacing part by text (List.rev (find_all ~sub:part List.cons ?start text []))
