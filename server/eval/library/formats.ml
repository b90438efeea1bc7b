(* What [Printf], [Format] and [Scanf] share. The checker has seen to it that a format gets the
   arguments that its text asks for, so here they have no types. *)

(* The primitive [conversions] builds these. *)
type conversion = {
  before : string;  (* The text since the last conversion. *)
  letter : char;
  flags : string;
  width : int;  (* -1 for none, and -2 for a star. *)
  precision : int;  (* Likewise. *)
  is_skipped : bool;
  detail : string;  (* The [L] of [%Ld], or what is inside the brackets of a set or a format. *)
}

external conversions : string -> conversion list = "conversions"
external format_integer : char -> string -> int -> Obj.t -> string = "format_integer"
external format_float : char -> string -> int -> Obj.t -> string = "format_float"

(* Nothing is printed until all arguments are there. Until then, the output is kept as these. *)
type piece =
  | Literal of string
  | Data of string
  | Printer of (Obj.t -> Obj.t)
  | Flush

let has_flag conversion flag = String.contains conversion.flags flag

let padded conversion text =
  let missing = conversion.width - String.length text in
  if missing <= 0 then text
  else if has_flag conversion '-' then text ^ String.make missing ' '
  else String.make missing ' ' ^ text

(* Zeros go after a sign or a [0x]. *)
let padded_number conversion text =
  let missing = conversion.width - String.length text in
  if missing <= 0 || has_flag conversion '-' || not (has_flag conversion '0') then padded conversion text
  else
    let kept =
      if text = "" then 0
      else if String.contains "+- " text.[0] then 1
      else if String.starts_with ~prefix:"0x" (String.lowercase_ascii text) then 2
      else 0
    in
    String.sub text 0 kept ^ String.make missing '0' ^ String.sub text kept (String.length text - kept)

let is_integer letter = String.contains "diuxXolnLN" letter

(* The types of a format's arguments, written as a format. *)
let rec signature format =
  let star size = if size = -2 then "%i" else "" in
  let of_one conversion =
    star conversion.width ^ star conversion.precision
    ^
    match conversion.letter with
    | '(' -> "%(" ^ signature conversion.detail ^ "%)"
    | '{' -> "%{" ^ signature conversion.detail ^ "%}"
    | 'r' when conversion.is_skipped -> "%_r"
    | '!' | '%' | '@' | ',' -> ""
    | _ when conversion.is_skipped -> ""
    | 's' | 'S' | '[' -> "%s"
    | 'c' | 'C' -> "%c"
    | 'b' | 'B' -> "%B"
    | ('a' | 't' | 'r') as letter -> "%" ^ String.make 1 letter
    | letter -> if is_integer letter then "%" ^ conversion.detail ^ "i" else "%f"
  in
  String.concat "" (List.map of_one (conversions format))

let text_of conversion (argument : Obj.t) =
  let flags = conversion.flags and precision = conversion.precision in
  match conversion.letter with
  | 's' | '[' -> padded conversion (Obj.obj argument)
  | 'S' -> padded conversion ("\"" ^ String.escaped (Obj.obj argument) ^ "\"")
  | 'c' -> String.make 1 (Obj.obj argument)
  | 'C' -> "'" ^ Char.escaped (Obj.obj argument) ^ "'"
  | 'b' | 'B' -> padded conversion (string_of_bool (Obj.obj argument))
  | '{' -> signature conversion.detail
  | ('f' | 'F' | 'e' | 'E' | 'g' | 'G' | 'h' | 'H') as letter ->
    padded_number conversion (format_float letter flags precision argument)
  | letter ->
    (if precision < 0 then padded_number else padded) conversion (format_integer letter flags precision argument)

(* A function that takes the arguments of the conversions, and then gives [finish] the pieces. *)
let rec gather (finish : piece list -> Obj.t) pieces = function
  | [] -> finish (List.rev pieces)
  | conversion :: rest -> (
    let pieces = if String.length conversion.before = 0 then pieces else Literal conversion.before :: pieces in
    let again changed = gather finish pieces ({ changed with before = "" } :: rest) in
    match conversion.letter with
    | ',' -> gather finish pieces rest
    | '!' -> gather finish (Flush :: pieces) rest
    | ('%' | '@') as letter -> gather finish (Data (String.make 1 letter) :: pieces) rest
    | _ when conversion.is_skipped -> invalid_arg "Printf: bad conversion %_"
    | _ when conversion.width = -2 ->
      Obj.repr (fun width ->
          again { conversion with width = abs width; flags = (if width < 0 then "-" else "") ^ conversion.flags })
    | _ when conversion.precision = -2 ->
      Obj.repr (fun precision -> again { conversion with precision = abs precision })
    | 'a' -> Obj.repr (fun print value -> gather finish (Printer (fun target -> print target value) :: pieces) rest)
    | 't' -> Obj.repr (fun print -> gather finish (Printer print :: pieces) rest)
    | '(' -> Obj.repr (fun format -> gather finish pieces (conversions format @ rest))
    | _ -> Obj.repr (fun argument -> gather finish (Data (text_of conversion argument) :: pieces) rest))

let collect (finish : piece list -> 'result) (format : ('a, 'b, 'c, 'd, 'e, 'result) format6) : 'a =
  Obj.obj (gather (Obj.magic finish) [] (conversions (string_of_format format)))
