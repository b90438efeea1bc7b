(** Printing with boxes, which decide where lines break and how far they are indented. *)

type formatter
val pp_open_box : formatter -> int -> unit (** Like [open_box], for this formatter. *)
val open_box : int -> unit (** Starts a box whose broken lines are indented this far. *)
val pp_close_box : formatter -> unit -> unit (** Like [close_box], for this formatter. *)
val close_box : unit -> unit (** Ends the innermost box. *)
val pp_open_hbox : formatter -> unit -> unit (** Like [open_hbox], for this formatter. *)
val open_hbox : unit -> unit (** Starts a box in which no line breaks. *)
val pp_open_vbox : formatter -> int -> unit (** Like [open_vbox], for this formatter. *)
val open_vbox : int -> unit (** Starts a box in which every break starts a new line. *)
val pp_open_hvbox : formatter -> int -> unit (** Like [open_hvbox], for this formatter. *)
val open_hvbox : int -> unit (** Starts a box that is on one line if it fits, and otherwise breaks everywhere. *)
val pp_open_hovbox : formatter -> int -> unit (** Like [open_hovbox], for this formatter. *)
val open_hovbox : int -> unit (** Starts a box that fills each line before it breaks. *)
val pp_print_string : formatter -> string -> unit (** Prints a string to a formatter. *)
val print_string : string -> unit (** Prints a string. *)
val[@optional] pp_print_substring : pos:int -> len:int -> formatter -> string -> unit
val[@since 5.3] print_substring : pos:int -> len:int -> string -> unit
val pp_print_bytes : formatter -> bytes -> unit
val print_bytes : bytes -> unit
val pp_print_as : formatter -> int -> string -> unit
val print_as : int -> string -> unit
val[@optional] pp_print_substring_as : pos:int -> len:int -> formatter -> int -> string -> unit
val[@since 5.1] print_substring_as : pos:int -> len:int -> int -> string -> unit
val pp_print_int : formatter -> int -> unit (** Prints an integer to a formatter. *)
val print_int : int -> unit (** Prints an integer. *)
val pp_print_float : formatter -> float -> unit (** Prints a float to a formatter. *)
val print_float : float -> unit (** Prints a float. *)
val pp_print_char : formatter -> char -> unit (** Prints a character to a formatter. *)
val print_char : char -> unit (** Prints a character. *)
val pp_print_bool : formatter -> bool -> unit (** Prints [true] or [false] to a formatter. *)
val print_bool : bool -> unit (** Prints [true] or [false]. *)
val[@since 5.2] pp_print_nothing : formatter -> unit -> unit
val pp_print_space : formatter -> unit -> unit (** Like [print_space], for this formatter. *)
val print_space : unit -> unit (** Prints a space, or breaks the line there. *)
val pp_print_cut : formatter -> unit -> unit (** Like [print_cut], for this formatter. *)
val print_cut : unit -> unit (** Prints nothing, or breaks the line there. *)
val pp_print_break : formatter -> int -> int -> unit (** Like [print_break], for this formatter. *)
val print_break : int -> int -> unit (** Prints this many spaces, or breaks the line with this much more indentation. *)
val pp_print_custom_break : formatter -> fits:string * int * string -> breaks:string * int * string -> unit
val pp_force_newline : formatter -> unit -> unit (** Like [force_newline], for this formatter. *)
val force_newline : unit -> unit (** Breaks the line here, whatever the box. *)
val pp_print_if_newline : formatter -> unit -> unit
val print_if_newline : unit -> unit
val pp_print_flush : formatter -> unit -> unit (** Like [print_flush], for this formatter. *)
val print_flush : unit -> unit (** Ends every box, and writes out what is waiting. *)
val pp_print_newline : formatter -> unit -> unit (** Like [print_newline], for this formatter. *)
val print_newline : unit -> unit (** Like [print_flush], and ends the line. *)
val[@since 5.2] pp_infinity : int
val pp_set_margin : formatter -> int -> unit (** Like [set_margin], for this formatter. *)
val set_margin : int -> unit (** Sets how long a line may be. *)
val pp_get_margin : formatter -> unit -> int (** Like [get_margin], for this formatter. *)
val get_margin : unit -> int (** How long a line may be. *)
val pp_set_max_indent : formatter -> int -> unit
val set_max_indent : int -> unit
val pp_get_max_indent : formatter -> unit -> int
val get_max_indent : unit -> int
type geometry = { max_indent : int; margin : int; }
val check_geometry : geometry -> bool
val pp_set_geometry : formatter -> max_indent:int -> margin:int -> unit
val set_geometry : max_indent:int -> margin:int -> unit
val pp_safe_set_geometry : formatter -> max_indent:int -> margin:int -> unit
val safe_set_geometry : max_indent:int -> margin:int -> unit
val pp_update_geometry : formatter -> (geometry -> geometry) -> unit
val update_geometry : (geometry -> geometry) -> unit
val pp_get_geometry : formatter -> unit -> geometry
val get_geometry : unit -> geometry
val pp_set_max_boxes : formatter -> int -> unit
val set_max_boxes : int -> unit
val pp_get_max_boxes : formatter -> unit -> int
val get_max_boxes : unit -> int
val pp_over_max_boxes : formatter -> unit -> bool
val over_max_boxes : unit -> bool
val pp_open_tbox : formatter -> unit -> unit
val open_tbox : unit -> unit
val pp_close_tbox : formatter -> unit -> unit
val close_tbox : unit -> unit
val pp_set_tab : formatter -> unit -> unit
val set_tab : unit -> unit
val pp_print_tab : formatter -> unit -> unit
val print_tab : unit -> unit
val pp_print_tbreak : formatter -> int -> int -> unit
val print_tbreak : int -> int -> unit
val pp_set_ellipsis_text : formatter -> string -> unit
val set_ellipsis_text : string -> unit
val pp_get_ellipsis_text : formatter -> unit -> string
val get_ellipsis_text : unit -> string
type stag = ..
type tag = string
type stag += String_tag of tag
val pp_open_stag : formatter -> stag -> unit
val open_stag : stag -> unit
val pp_close_stag : formatter -> unit -> unit
val close_stag : unit -> unit
val pp_set_tags : formatter -> bool -> unit
val set_tags : bool -> unit
val pp_set_print_tags : formatter -> bool -> unit
val set_print_tags : bool -> unit
val pp_set_mark_tags : formatter -> bool -> unit
val set_mark_tags : bool -> unit
val pp_get_print_tags : formatter -> unit -> bool
val get_print_tags : unit -> bool
val pp_get_mark_tags : formatter -> unit -> bool
val get_mark_tags : unit -> bool
val pp_set_formatter_out_channel : formatter -> out_channel -> unit
val set_formatter_out_channel : out_channel -> unit
val pp_set_formatter_output_functions : formatter -> (string -> int -> int -> unit) -> (unit -> unit) -> unit
val set_formatter_output_functions : (string -> int -> int -> unit) -> (unit -> unit) -> unit
val pp_get_formatter_output_functions : formatter -> unit -> (string -> int -> int -> unit) * (unit -> unit)
val get_formatter_output_functions : unit -> (string -> int -> int -> unit) * (unit -> unit)

type formatter_out_functions = {
  out_string : string -> int -> int -> unit;
  out_flush : unit -> unit;
  out_newline : unit -> unit;
  out_spaces : int -> unit;
  out_indent : int -> unit;
}

val pp_set_formatter_out_functions : formatter -> formatter_out_functions -> unit
val set_formatter_out_functions : formatter_out_functions -> unit
val pp_get_formatter_out_functions : formatter -> unit -> formatter_out_functions
val get_formatter_out_functions : unit -> formatter_out_functions

type formatter_stag_functions = {
  mark_open_stag : stag -> string;
  mark_close_stag : stag -> string;
  print_open_stag : stag -> unit;
  print_close_stag : stag -> unit;
}

val pp_set_formatter_stag_functions : formatter -> formatter_stag_functions -> unit
val set_formatter_stag_functions : formatter_stag_functions -> unit
val pp_get_formatter_stag_functions : formatter -> unit -> formatter_stag_functions
val get_formatter_stag_functions : unit -> formatter_stag_functions
val formatter_of_out_channel : out_channel -> formatter (** A formatter that writes to a channel. *)
val[@optional] synchronized_formatter_of_out_channel : out_channel -> formatter Domain.DLS.key
val std_formatter : formatter (** The formatter that writes to [stdout]. *)
val[@since 5.0] get_std_formatter : unit -> formatter
val err_formatter : formatter (** The formatter that writes to [stderr]. *)
val[@since 5.0] get_err_formatter : unit -> formatter
val formatter_of_buffer : Buffer.t -> formatter (** A formatter that adds to a buffer. *)
val stdbuf : Buffer.t
val[@since 5.0] get_stdbuf : unit -> Buffer.t
val str_formatter : formatter (** A formatter that collects its text for [flush_str_formatter]. *)
val[@since 5.0] get_str_formatter : unit -> formatter
val flush_str_formatter : unit -> string (** The text that [str_formatter] has collected, which it then forgets. *)
val make_formatter : (string -> int -> int -> unit) -> (unit -> unit) -> formatter
val[@since 5.0] make_synchronized_formatter : (string -> int -> int -> unit) -> (unit -> unit) -> formatter Domain.DLS.key
val formatter_of_out_functions : formatter_out_functions -> formatter

type symbolic_output_item =
  | Output_flush
  | Output_newline
  | Output_string of string
  | Output_spaces of int
  | Output_indent of int

type symbolic_output_buffer
val make_symbolic_output_buffer : unit -> symbolic_output_buffer
val clear_symbolic_output_buffer : symbolic_output_buffer -> unit
val get_symbolic_output_buffer : symbolic_output_buffer -> symbolic_output_item list
val flush_symbolic_output_buffer : symbolic_output_buffer -> symbolic_output_item list
val add_symbolic_output_item : symbolic_output_buffer -> symbolic_output_item -> unit
val formatter_of_symbolic_output_buffer : symbolic_output_buffer -> formatter
val[@since 5.1] pp_print_iter : ?pp_sep:(formatter -> unit -> unit) -> (('a -> unit) -> 'b -> unit) -> (formatter -> 'a -> unit) -> formatter -> 'b -> unit
val pp_print_list : ?pp_sep:(formatter -> unit -> unit) -> (formatter -> 'a -> unit) -> formatter -> 'a list -> unit (** Prints each element of a list, with [pp_sep] between them. *)
val[@since 5.1] pp_print_array : ?pp_sep:(formatter -> unit -> unit) -> (formatter -> 'a -> unit) -> formatter -> 'a array -> unit (** Prints each element of an array, with [pp_sep] between them. *)
val pp_print_seq : ?pp_sep:(formatter -> unit -> unit) -> (formatter -> 'a -> unit) -> formatter -> 'a Seq.t -> unit (** Prints each element of a sequence, with [pp_sep] between them. *)
val pp_print_text : formatter -> string -> unit (** Prints a string, and may break the line at any of its spaces. *)
val pp_print_option : ?none:(formatter -> unit -> unit) -> (formatter -> 'a -> unit) -> formatter -> 'a option -> unit (** Prints the value of a [Some], or else uses [none]. *)
val pp_print_result : ok:(formatter -> 'a -> unit) -> error:(formatter -> 'e -> unit) -> formatter -> ('a, 'e) result -> unit (** Prints a result with the printer for its side. *)
val pp_print_either : left:(formatter -> 'a -> unit) -> right:(formatter -> 'b -> unit) -> formatter -> ('a, 'b) Either.t -> unit
val fprintf : formatter -> ('a, formatter, unit) format -> 'a (** Prints a format to a formatter, filling each conversion from the next argument. *)
val printf : ('a, formatter, unit) format -> 'a (** Like [fprintf], to [stdout]. *)
val eprintf : ('a, formatter, unit) format -> 'a (** Like [fprintf], to [stderr]. *)
val sprintf : ('a, unit, string) format -> 'a (** Gives a format as a string. For printers with [%a], use [asprintf]. *)
val asprintf : ('a, formatter, unit, string) format4 -> 'a (** Gives a format as a string, and takes the same printers as [fprintf]. *)
val dprintf : ('a, formatter, unit, formatter -> unit) format4 -> 'a (** Takes a format and its arguments now, and a formatter later. *)
val ifprintf : formatter -> ('a, formatter, unit) format -> 'a (** Takes the arguments that [fprintf] would, and prints nothing. *)
val kfprintf : (formatter -> 'a) -> formatter -> ('b, formatter, unit, 'a) format4 -> 'b (** Like [fprintf], and then calls a function on the formatter. *)
val kdprintf : ((formatter -> unit) -> 'a) -> ('b, formatter, unit, 'a) format4 -> 'b
val ikfprintf : (formatter -> 'a) -> formatter -> ('b, formatter, unit, 'a) format4 -> 'b
val ksprintf : (string -> 'a) -> ('b, unit, string, 'a) format4 -> 'b (** Like [sprintf], and then calls a function on the string. *)
val kasprintf : (string -> 'a) -> ('b, formatter, unit, 'a) format4 -> 'b (** Like [asprintf], and then calls a function on the string. *)
val[@dropped] bprintf : Buffer.t -> ('a, formatter, unit) format -> 'a
val[@dropped "ksprintf"] kprintf : (string -> 'a) -> ('b, unit, string, 'a) format4 -> 'b
val[@dropped] set_all_formatter_output_functions : out:(string -> int -> int -> unit) -> flush:(unit -> unit) -> newline:(unit -> unit) -> spaces:(int -> unit) -> unit
val[@dropped] get_all_formatter_output_functions : unit -> (string -> int -> int -> unit) * (unit -> unit) * (unit -> unit) * (int -> unit)
val[@dropped] pp_set_all_formatter_output_functions : formatter -> out:(string -> int -> int -> unit) -> flush:(unit -> unit) -> newline:(unit -> unit) -> spaces:(int -> unit) -> unit
val[@dropped] pp_get_all_formatter_output_functions : formatter -> unit -> (string -> int -> int -> unit) * (unit -> unit) * (unit -> unit) * (int -> unit)
val[@dropped] pp_open_tag : formatter -> tag -> unit
val[@dropped] open_tag : tag -> unit
val[@dropped] pp_close_tag : formatter -> unit -> unit
val[@dropped] close_tag : unit -> unit

type formatter_tag_functions = {
  mark_open_tag : tag -> string;
  mark_close_tag : tag -> string;
  print_open_tag : tag -> unit;
  print_close_tag : tag -> unit;
}

val[@dropped] pp_set_formatter_tag_functions : formatter -> formatter_tag_functions -> unit
val[@dropped] set_formatter_tag_functions : formatter_tag_functions -> unit
val[@dropped] pp_get_formatter_tag_functions : formatter -> unit -> formatter_tag_functions
val[@dropped] get_formatter_tag_functions : unit -> formatter_tag_functions
val[@since 5.4] utf_8_scalar_width : string -> pos:int -> len:int -> int (** How many UTF-8 characters a part of a string has. *)
val[@since 5.4] ascii_width : string -> pos:int -> len:int -> int (** How many bytes it has. *)
val[@since 5.4] format_text : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) format6 (** The format, with a break in place of each blank. *)

(** The arguments of a format, written as a list whose elements may differ in type. *)
module Args : sig
  type ('a, 'r) t = [] : ('r, 'r) t | (::) : 'a * ('b, 'r) t -> ('a -> 'b, 'r) t
  val[@since 5.5] apply : 'a -> ('a, 'r) t -> 'r (** Calls a function with these arguments. *)
  val[@since 5.5] ( @ ) : ('a, 'b) t -> ('b, 'r) t -> ('a, 'r) t (** The arguments of one list, and then those of the other. *)
end

val[@since 5.5] lfprintf : formatter -> ('a, formatter, unit) format -> ('a, unit) Args.t -> unit (** Like [fprintf], with the arguments in one list. *)
val[@since 5.5] lprintf : ('a, formatter, unit) format -> ('a, unit) Args.t -> unit (** Like [printf], with the arguments in one list. *)
val[@since 5.5] leprintf : ('a, formatter, unit) format -> ('a, unit) Args.t -> unit (** Like [eprintf], with the arguments in one list. *)
val[@since 5.5] lasprintf : ('a, formatter, unit, string) format4 -> ('a, string) Args.t -> string (** Like [asprintf], with the arguments in one list. *)
val[@since 5.5] ldprintf : ('a, formatter, unit, unit) format4 -> ('a, unit) Args.t -> formatter -> unit (** Like [dprintf], with the arguments in one list. *)
