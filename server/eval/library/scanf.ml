exception Scan_failure of string

module Scanning = struct
  type in_channel = {
    name : string;
    read : unit -> char;
    close : unit -> unit;
    mutable ahead : char option;
    mutable has_ended : bool;
    (* How many of each have been taken. *)
    mutable characters : int;
    mutable lines : int;
    mutable tokens : int;
  }

  type scanbuf = in_channel
  type file_name = string

  let create name read close =
    { name; read; close; ahead = None; has_ended = false; characters = 0; lines = 0; tokens = 0 }

  let of_channel name channel = create name (fun () -> input_char channel) (fun () -> close_in channel)
  let from_channel channel = of_channel "unnamed Stdlib input channel" channel
  let from_function read = create "unnamed function" read ignore

  let from_string text =
    let next = ref 0 in
    let read () = if !next = String.length text then raise End_of_file else (incr next; text.[!next - 1]) in
    create "unnamed character string" read ignore

  let stdin = of_channel "-" stdin
  let stdib = stdin
  let open_in path = if path = "-" then stdin else of_channel path (open_in path)
  let open_in_bin = open_in
  let from_file = open_in
  let from_file_bin = open_in
  let close_in input = input.close ()

  let peek input =
    if input.ahead == None && not input.has_ended then begin
      try input.ahead <- Some (input.read ()) with End_of_file -> input.has_ended <- true
    end;
    input.ahead

  let skip input =
    (match input.ahead with Some '\n' -> input.lines <- input.lines + 1 | _ -> ());
    input.ahead <- None;
    input.characters <- input.characters + 1

  let end_of_input input = peek input == None
  let beginning_of_input input = input.characters = 0 && input.ahead == None
  let name_of_input input = input.name
end

type input = Scanning.in_channel
type ('a, 'b, 'c, 'd) scanner = ('a, input, 'b, 'c, 'a -> 'd, 'd) format6 -> 'c
type ('a, 'b, 'c, 'd) scanner_opt = ('a, input, 'b, 'c, 'a -> 'd option, 'd) format6 -> 'c

let fail format = Printf.ksprintf (fun why -> raise (Scan_failure why)) format
let peek_some input = match Scanning.peek input with Some c -> c | None -> raise End_of_file

let rec expect input wanted =
  match (wanted, if wanted = ' ' then Scanning.peek input else Some (peek_some input)) with
  | ' ', Some (' ' | '\t' | '\n' | '\r') -> Scanning.skip input; expect input ' '
  | ' ', _ | _, None -> ()
  | '\n', Some '\r' -> Scanning.skip input; expect input '\n'
  | _, Some found -> if found = wanted then Scanning.skip input else fail "looking for %C, found %C" wanted found

(* The token that is being read, and how many more characters it may take. *)
type token = { input : input; text : Buffer.t; mutable width : int }

let next_is token test =
  token.width > 0 && match Scanning.peek token.input with Some c -> test c | None -> false

let drop token =
  let c = peek_some token.input in
  Scanning.skip token.input;
  token.width <- token.width - 1;
  c

let take token test =
  match if token.width > 0 then Scanning.peek token.input else None with
  | Some c when test c ->
    Scanning.skip token.input;
    token.width <- token.width - 1;
    Buffer.add_char token.text c;
    true
  | _ -> false

let take_all token test = while take token test do () done
let take_one_of token characters = take token (String.contains characters)

let is_digit base = function
  | '0' .. '9' as c -> Char.code c - Char.code '0' < base
  | 'a' .. 'f' | 'A' .. 'F' -> base = 16
  | _ -> false

let is_blank = function ' ' | '\t' | '\n' | '\r' -> true | _ -> false

let take_digits token base = take_all token (fun c -> is_digit base c || c = '_')

let require_digits token base =
  let first = peek_some token.input in
  if token.width = 0 then fail "scanning of digits failed: the specified length was too short for token"
  else if is_digit base first then take_digits token base
  else if base = 10 then fail "character %C is not a decimal digit" first
  else
    let name = match base with 2 -> "binary" | 8 -> "octal" | _ -> "hexadecimal" in
    fail "character %C is not a valid %s digit" first name

let read_integer token letter size =
  let after prefix base = Buffer.add_string token.text prefix; require_digits token base in
  (match letter with
  | 'x' | 'X' -> after "0x" 16
  | 'o' -> after "0o" 8
  | 'u' -> after "0u" 10
  | _ ->
    ignore (take_one_of token "+-");
    if letter = 'd' || not (take_one_of token "0") then require_digits token 10
    else if take_one_of token "xX" then require_digits token 16
    else if take_one_of token "o" then require_digits token 8
    else if take_one_of token "b" then require_digits token 2
    else take_digits token 10);
  let text = Buffer.contents token.text in
  match size with
  | "l" -> Obj.repr (Int32.of_string text)
  | "L" -> Obj.repr (Int64.of_string text)
  | "n" -> Obj.repr (Nativeint.of_string text)
  | _ -> Obj.repr (int_of_string text)

let read_float token letter decimals =
  let take_word word = String.for_all (fun c -> take token (fun d -> Char.lowercase_ascii d = c)) word in
  let allows_hexadecimal = String.contains "hHF" letter and must_be_hexadecimal = String.contains "hH" letter in
  ignore (peek_some token.input);
  ignore (take_one_of token "+-");
  if not (must_be_hexadecimal && (take_word "nan" || take_word "infinity")) then begin
    let base = if allows_hexadecimal && take_word "0x" then 16 else 10 in
    if must_be_hexadecimal && base = 10 then fail "not a valid float in hexadecimal notation";
    take_digits token base;
    let has_point = take_one_of token "." in
    if has_point then begin
      let beyond = if decimals < 0 then 0 else max 0 (token.width - decimals) in
      token.width <- token.width - beyond;
      take_digits token base;
      token.width <- token.width + beyond
    end;
    if take_one_of token (if base = 16 then "pP" else "eE")
    then (ignore (take_one_of token "+-"); require_digits token 10)
    else if letter = 'F' && not has_point then fail "no dot or exponent part found in float token"
  end;
  float_of_string (Buffer.contents token.text)

(* The next character of a literal, which cannot end yet. *)
let inside what token =
  if token.width = 0 then fail "scanning of %s failed: the specified length was too short for token" what
  else if Scanning.end_of_input token.input then
    fail "scanning of %s failed: premature end of file occurred before end of token" what
  else drop token

(* After a backslash and its [first] character. *)
let escape what token first =
  let two_more () = String.init 2 (fun _ -> inside what token) in
  let of_code kind written code =
    match int_of_string_opt code with
    | Some code when 0 <= code && code < 256 -> Char.chr code
    | _ -> fail "bad character %s encoding \\%s" kind written
  in
  match first with
  | '\\' | '\'' | '"' -> first
  | 'n' -> '\n'
  | 't' -> '\t'
  | 'b' -> '\b'
  | 'r' -> '\r'
  | '0' .. '9' -> let digits = String.make 1 first ^ two_more () in of_code "decimal" digits digits
  | 'x' -> let digits = two_more () in of_code "hexadecimal" digits ("0x" ^ digits)
  | c -> fail "illegal escape character %C" c

let expect_quote quote found = if found <> quote then fail "looking for %C, found %C" quote found

let read_character token =
  let next () = inside "a character" token in
  expect_quote '\'' (drop token);
  let c = match next () with '\\' -> escape "a character" token (next ()) | c -> c in
  expect_quote '\'' (next ());
  c

let read_quoted token =
  let next () = inside "a String" token in
  let rec read_on = function
    | '"' -> Buffer.contents token.text
    | '\\' -> (
      match next () with
      | '\n' | '\r' ->
        while next_is token (String.contains " \n") do ignore (drop token) done;
        read_on (next ())
      | c -> Buffer.add_char token.text (escape "a String" token c); read_on (next ()))
    | c -> Buffer.add_char token.text c; read_on (next ())
  in
  expect_quote '"' (drop token);
  read_on (next ())

let read_while token test stop =
  (match stop with
  | None -> take_all token test
  | Some stop ->
    take_all token (fun c -> c <> stop && test c);
    if next_is token (fun c -> c = stop) then ignore (drop token));
  Buffer.contents token.text

let read_bool token =
  (token.width <-
     (match peek_some token.input with 't' -> 4 | 'f' -> 5 | c -> fail "the character %C cannot start a boolean" c));
  let word = read_while token (fun c -> not (is_blank c)) None in
  match bool_of_string_opt word with Some truth -> truth | None -> fail "invalid boolean '%s'" word

(* Whether [c] is in the set that is written so between brackets. *)
let is_in set c =
  let size = String.length set in
  let rec from i =
    if i >= size then false
    else if i + 1 < size && set.[i] = '%' && (set.[i + 1] = '%' || set.[i + 1] = '@') then
      set.[i + 1] = c || from (i + 2)
    else if i + 2 < size && set.[i + 1] = '-' then (set.[i] <= c && c <= set.[i + 2]) || from (i + 3)
    else set.[i] = c || from (i + 1)
  in
  if set.[0] = '^' then not (from 1) else from 0

let as_format text like =
  match Formats.signature text with
  | own when own = Formats.signature like -> text
  | _ -> fail "bad input: format type mismatch between %S and %S" text (Formats.signature like)
  | exception Invalid_argument _ -> fail "invalid format %S" text

(* The [c] of a [@c] just after a string's conversion, which ends the string. *)
let split_stop : Formats.conversion list -> _ = function
  | next :: rest when next.before = "@" && next.letter = '%' -> (Some '%', rest)
  | next :: rest when String.length next.before >= 2 && next.before.[0] = '@' ->
    (Some next.before.[1], { next with before = String.sub next.before 2 (String.length next.before - 2) } :: rest)
  | rest -> (None, rest)

(* The values that the conversions read, after those in [values], last first. *)
let rec scan (input : input) readers values : Formats.conversion list -> Obj.t list = function
  | [] -> values
  | conversion :: rest -> (
    for at = 0 to String.length conversion.before - 1 do expect input conversion.before.[at] done;
    let width = if conversion.width < 0 then max_int else conversion.width in
    let token = { input; text = Buffer.create 0; width } in
    let give ?(readers = readers) ?(rest = rest) value =
      scan input readers (if conversion.is_skipped then values else Obj.repr value :: values) rest
    in
    let counted value = input.tokens <- input.tokens + 1; value in
    match conversion.letter with
    | ',' -> scan input readers values rest
    | '!' -> if Scanning.end_of_input input then scan input readers values rest else fail "end of input not found"
    | ('%' | '@') as letter -> expect input letter; scan input readers values rest
    | 'n' -> give input.characters
    | 'l' -> give input.lines
    | 'N' | 'L' -> give input.tokens
    | 'c' -> give (if Formats.has_flag conversion '0' then peek_some input else counted (drop token))
    | 'C' -> give (counted (read_character token))
    | 'S' -> give (counted (read_quoted token))
    | 'b' | 'B' -> give (counted (read_bool token))
    | ('s' | '[') as letter ->
      let stop, rest = split_stop rest in
      let test c =
        if letter = '[' then is_in conversion.detail c else stop != None || not (is_blank c) in
      give ~rest (counted (read_while token test stop))
    | 'r' -> give ~readers:(List.tl readers) ((List.hd readers : input -> Obj.t) input)
    | '{' -> give (as_format (counted (read_quoted token)) conversion.detail)
    | '(' ->
      let format = as_format (counted (read_quoted token)) conversion.detail in
      give ~rest:(Formats.conversions format @ rest) format
    | ('a' | 't') as letter -> invalid_arg (Printf.sprintf "scanf: bad conversion \"%%%c\"" letter)
    | letter when Formats.is_integer letter -> give (counted (read_integer token letter conversion.detail))
    | letter -> give (counted (read_float token letter conversion.precision)))

let rec count_readers (conversions : Formats.conversion list) =
  let in_one (conversion : Formats.conversion) =
    match conversion.letter with 'r' -> 1 | '(' -> count_readers (Formats.conversions conversion.detail) | _ -> 0
  in
  List.fold_left (fun count conversion -> count + in_one conversion) 0 conversions

let rec apply_to_all f = function
  | [] -> f
  | [ last ] -> Obj.obj f last
  | first :: rest -> apply_to_all (Obj.obj f first) rest

(* Takes the format's readers and then the receiver, which [receive] gives the values. *)
let scan_with receive (input : input) on_error (format : ('a, input, 'b, 'c, 'e, 'd) format6) : 'c =
  let conversions = Formats.conversions (string_of_format format) in
  let run readers receiver =
    match scan input readers [] conversions with
    | values -> receive receiver (List.rev values)
    | exception ((Scan_failure _ | Failure _ | End_of_file) as failure) -> Obj.repr (on_error input failure)
  in
  let rec after readers = function
    | 0 -> Obj.repr (run (List.rev readers))
    | count -> Obj.repr (fun reader -> after (reader :: readers) (count - 1))
  in
  Obj.obj (after [] (count_readers conversions))

let report (input : input) = function
  | Scan_failure why | Failure why -> fail "scanf: bad input at char number %d: %s" input.characters why
  | failure -> raise failure

let kscanf input on_error format = scan_with apply_to_all input on_error format
let bscanf input format = kscanf input report format

let bscanf_opt input format =
  scan_with (fun receiver values -> Obj.repr (Some (apply_to_all receiver values))) input (fun _ _ -> None) format

let ksscanf text on_error format = kscanf (Scanning.from_string text) on_error format
let sscanf text format = bscanf (Scanning.from_string text) format
let sscanf_opt text format = bscanf_opt (Scanning.from_string text) format
let scanf format = bscanf Scanning.stdin format
let scanf_opt format = bscanf_opt Scanning.stdin format

(* What [fscanf] has read ahead of each channel. *)
let of_channels : (in_channel * input) list ref = ref []

let kfscanf channel on_error format =
  if not (List.mem_assq channel !of_channels) then
    of_channels := (channel, Scanning.from_channel channel) :: !of_channels;
  kscanf (List.assq channel !of_channels) on_error format

let fscanf channel format = kfscanf channel report format

let format_from_string text (like : ('a, 'b, 'c, 'd, 'e, 'f) format6) : ('a, 'b, 'c, 'd, 'e, 'f) format6 =
  Obj.magic (as_format text (string_of_format like))

let bscanf_format input like receiver =
  receiver (format_from_string (read_quoted { input; text = Buffer.create 0; width = max_int }) like)

let sscanf_format text like receiver = bscanf_format (Scanning.from_string text) like receiver
let unescaped text = sscanf ("\"" ^ text ^ "\"") "%S%!" Fun.id
