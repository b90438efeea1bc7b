(* What needs no [open]. The machine makes the exceptions that it raises itself, and the elaborator
   knows [__LINE__] and its like. *)

exception Exit

external raise : exn -> 'a = "%raise"
external raise_notrace : exn -> 'a = "%raise"

let invalid_arg text = raise (Invalid_argument text)
let failwith text = raise (Failure text)

external ( = ) : 'a -> 'a -> bool = "%="
external ( <> ) : 'a -> 'a -> bool = "%<>"
external ( < ) : 'a -> 'a -> bool = "%<"
external ( > ) : 'a -> 'a -> bool = "%>"
external ( <= ) : 'a -> 'a -> bool = "%<="
external ( >= ) : 'a -> 'a -> bool = "%>="
external ( == ) : 'a -> 'a -> bool = "%=="
external ( != ) : 'a -> 'a -> bool = "%!="
external compare : 'a -> 'a -> int = "%compare"

let min a b = if a <= b then a else b
let max a b = if a >= b then a else b

external not : bool -> bool = "%not"
external ignore : 'a -> unit = "%ignore"

(* These are only for an operator that is passed on. One that is applied is elaborated in place. *)
let ( && ) a b = if a then b else false
let ( || ) a b = if a then true else b
let ( & ) = ( && )
let ( or ) = ( || )
let ( |> ) x f = f x
let ( @@ ) f x = f x

(* Integers *)

external ( + ) : int -> int -> int = "%+"
external ( - ) : int -> int -> int = "%-"
external ( * ) : int -> int -> int = "%*"
external ( / ) : int -> int -> int = "%/"
external ( mod ) : int -> int -> int = "%mod"
external ( land ) : int -> int -> int = "%land"
external ( lor ) : int -> int -> int = "%lor"
external ( lxor ) : int -> int -> int = "%lxor"
external ( lsl ) : int -> int -> int = "%lsl"
external ( lsr ) : int -> int -> int = "%lsr"
external ( asr ) : int -> int -> int = "%asr"
external ( ~+ ) : int -> int = "%identity"
external succ : int -> int = "%succ"
external pred : int -> int = "%pred"

let ( ~- ) n = 0 - n
let abs n = if n < 0 then 0 - n else n
let lnot n = -1 - n
let max_int = 0x3FFF_FFFF_FFFF_FFFF
let min_int = -0x4000_0000_0000_0000

(* Floats *)

external ( +. ) : float -> float -> float = "%+."
external ( -. ) : float -> float -> float = "%-."
external ( *. ) : float -> float -> float = "%*."
external ( /. ) : float -> float -> float = "%/."
external ( ** ) : float -> float -> float = "pow"
external ( ~-. ) : float -> float = "negate_float"
external ( ~+. ) : float -> float = "%identity"
external sqrt : float -> float = "sqrt"
external exp : float -> float = "exp"
external expm1 : float -> float = "expm1"
external log : float -> float = "log"
external log10 : float -> float = "log10"
external log1p : float -> float = "log1p"
external ceil : float -> float = "ceil"
external floor : float -> float = "floor"
external sin : float -> float = "sin"
external cos : float -> float = "cos"
external tan : float -> float = "tan"
external asin : float -> float = "asin"
external acos : float -> float = "acos"
external atan : float -> float = "atan"
external sinh : float -> float = "sinh"
external cosh : float -> float = "cosh"
external tanh : float -> float = "tanh"
external asinh : float -> float = "asinh"
external acosh : float -> float = "acosh"
external atanh : float -> float = "atanh"
external atan2 : float -> float -> float = "atan2"
external hypot : float -> float -> float = "hypot"
external frexp : float -> float * int = "frexp"
external ldexp : float -> int -> float = "ldexp"
external abs_float : float -> float = "abs_float"
external copysign : float -> float -> float = "copysign"
external mod_float : float -> float -> float = "fmod"
external float : int -> float = "float_of_integer"
external float_of_int : int -> float = "float_of_integer"
external truncate : float -> int = "int_of_float"
external int_of_float : float -> int = "int_of_float"

let infinity = Int64.float_of_bits 0x7FF0_0000_0000_0000L
let neg_infinity = Int64.float_of_bits 0xFFF0_0000_0000_0000L
let nan = Int64.float_of_bits 0x7FF8_0000_0000_0001L
let max_float = 1.7976931348623157e308
let min_float = 2.2250738585072014e-308
let epsilon_float = 2.220446049250313e-16

let modf x =
  let whole = Float.trunc x in
  (copysign (if whole = x then 0. else x -. whole) x, whole)

let classify_float x =
  let size = abs_float x in
  if size <> size then FP_nan
  else if size = infinity then FP_infinite
  else if size = 0. then FP_zero
  else if size < min_float then FP_subnormal
  else FP_normal

(* Conversions *)

external ( ^ ) : string -> string -> string = "append_strings"
external int_of_char : char -> int = "code_of_char"
external string_of_int : int -> string = "string_of_integer"
external float_of_string_opt : string -> float option = "parse_float"
external parse_like : int -> string -> int option = "parse_integer"
external format_float : char -> string -> int -> float -> string = "format_float"

let char_of_int code =
  if code < 0 || code > 255 then invalid_arg "char_of_int" else Char.unsafe_chr code

let string_of_bool truth = if truth then "true" else "false"
let bool_of_string_opt = function "true" -> Some true | "false" -> Some false | _ -> None

let bool_of_string text =
  match bool_of_string_opt text with Some truth -> truth | None -> invalid_arg "bool_of_string"

let int_of_string_opt text = parse_like 0 text

let int_of_string text =
  match parse_like 0 text with Some n -> n | None -> failwith "int_of_string"

let float_of_string text =
  match float_of_string_opt text with Some x -> x | None -> failwith "float_of_string"

let valid_float_lexem text =
  let rec is_whole_from i =
    i = String.length text
    || match text.[i] with '0' .. '9' | '-' -> is_whole_from (i + 1) | _ -> false
  in
  if is_whole_from 0 then text ^ "." else text

let string_of_float x = valid_float_lexem (format_float 'g' "" 12 x)

(* Pairs, lists and references *)

external fst : 'a * 'b -> 'a = "%first"
external snd : 'a * 'b -> 'b = "%second"

let ( @ ) = List.append

external ref : 'a -> 'a ref = "%ref"
external ( ! ) : 'a ref -> 'a = "%first"
external ( := ) : 'a ref -> 'a -> unit = "%:="
external incr : int ref -> unit = "%incr"
external decr : int ref -> unit = "%decr"

(* Channels *)

external open_channel : string -> int -> int -> 'channel = "open_channel"
external flush : out_channel -> unit = "flush"
external flush_all : unit -> unit = "flush_all"
external write : out_channel -> string -> int -> int -> unit = "write"
external read : in_channel -> bytes -> int -> int -> int = "read"
external input_char : in_channel -> char = "read_char"
external input_line : in_channel -> string = "read_line"
external seek_in : in_channel -> int -> unit = "seek"
external seek_out : out_channel -> int -> unit = "seek"
external pos_in : in_channel -> int = "channel_position"
external pos_out : out_channel -> int = "channel_position"
external in_channel_length : in_channel -> int = "channel_length"
external out_channel_length : out_channel -> int = "channel_length"
external close_in : in_channel -> unit = "close_channel"
external close_out : out_channel -> unit = "close_channel"
external cast : 'a -> 'b = "%identity"

let stdin : in_channel = cast 0
let stdout : out_channel = cast 1
let stderr : out_channel = cast 2

(* The bits that the primitive [open_channel] takes. *)
let rec bits_of_flags = function
  | [] -> 0
  | flag :: rest ->
    bits_of_flags rest
    lor (match flag with
        | Open_wronly -> 1
        | Open_append -> 3
        | Open_creat -> 4
        | Open_trunc -> 8
        | Open_excl -> 16
        | Open_rdonly | Open_binary | Open_text | Open_nonblock -> 0)

let open_out_gen flags permissions path : out_channel =
  open_channel path (bits_of_flags flags lor 1) permissions

let open_in_gen flags permissions path : in_channel =
  open_channel path (bits_of_flags flags land 0b11100) permissions

let open_out path = open_out_gen [ Open_creat; Open_trunc ] 0o666 path
let open_in path = open_in_gen [] 0 path
let open_out_bin = open_out
let open_in_bin = open_in
let close_out_noerr channel = try close_out channel with Sys_error _ -> ()
let close_in_noerr channel = try close_in channel with Sys_error _ -> ()
let set_binary_mode_out (_ : out_channel) (_ : bool) = ()
let set_binary_mode_in (_ : in_channel) (_ : bool) = ()

let check_part caller size start length =
  if start < 0 || length < 0 || start > size - length then invalid_arg caller

let output_string channel text = write channel text 0 (String.length text)
let output_bytes channel (bytes : bytes) = output_string channel (cast bytes)
let output_char channel c = write channel (String.make 1 c) 0 1
let output_byte channel n = output_char channel (Char.unsafe_chr n)

let output_substring channel text start length =
  check_part "output_substring" (String.length text) start length;
  write channel text start length

let output channel (bytes : bytes) start length =
  check_part "output" (String.length (cast bytes)) start length;
  write channel (cast bytes) start length

let output_binary_int channel n =
  for byte = 3 downto 0 do
    output_byte channel (n asr (8 * byte))
  done

let input channel (bytes : bytes) start length =
  check_part "input" (String.length (cast bytes)) start length;
  read channel bytes start length

let rec unsafe_really_input channel bytes start length =
  if length > 0 then
    match read channel bytes start length with
    | 0 -> raise End_of_file
    | count -> unsafe_really_input channel bytes (start + count) (length - count)

let really_input channel (bytes : bytes) start length =
  check_part "really_input" (String.length (cast bytes)) start length;
  unsafe_really_input channel bytes start length

let really_input_string channel length =
  let text = String.make length ' ' in
  unsafe_really_input channel (cast text) 0 length;
  text

let input_byte channel = int_of_char (input_char channel)
let input_binary_int channel = Int32.to_int (String.get_int32_be (really_input_string channel 4) 0)

let print_string text = output_string stdout text
let print_bytes bytes = output_bytes stdout bytes
let print_char c = output_char stdout c
let print_int n = output_string stdout (string_of_int n)
let print_float x = output_string stdout (string_of_float x)
let print_newline () = write stdout "\n" 0 1; flush stdout
let print_endline text = output_string stdout text; print_newline ()
let prerr_string text = output_string stderr text
let prerr_bytes bytes = output_bytes stderr bytes
let prerr_char c = output_char stderr c
let prerr_int n = output_string stderr (string_of_int n)
let prerr_float x = output_string stderr (string_of_float x)
let prerr_newline () = write stderr "\n" 0 1; flush stderr
let prerr_endline text = output_string stderr text; prerr_newline ()
let read_line () = flush stdout; input_line stdin
let read_int () = int_of_string (read_line ())
let read_int_opt () = int_of_string_opt (read_line ())
let read_float () = float_of_string (read_line ())
let read_float_opt () = float_of_string_opt (read_line ())

module LargeFile = struct
  let seek_out channel position = seek_out channel (Int64.to_int position)
  let seek_in channel position = seek_in channel (Int64.to_int position)
  let pos_out channel = Int64.of_int (pos_out channel)
  let pos_in channel = Int64.of_int (pos_in channel)
  let out_channel_length channel = Int64.of_int (out_channel_length channel)
  let in_channel_length channel = Int64.of_int (in_channel_length channel)
end

(* Formats. Each is its own text when a program runs. *)

external string_of_format : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> string = "%identity"

external format_of_string : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) format6
  = "%identity"

let ( ^^ ) first second = cast (string_of_format first ^ "%," ^ string_of_format second)

(* The end of a program *)

external end_run : int -> 'a = "exit"

let exit_actions : (unit -> unit) list ref = ref []
let do_domain_local_at_exit = ref (fun () -> ())
let at_exit action = exit_actions := action :: !exit_actions

let rec do_at_exit () =
  match !exit_actions with
  | [] -> flush_all ()
  | action :: rest ->
    exit_actions := rest;
    action ();
    do_at_exit ()

let exit status = do_at_exit (); end_run status
