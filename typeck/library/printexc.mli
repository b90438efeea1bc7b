(** Showing exceptions, and the calls that led to them. *)

type t = exn
val to_string : exn -> string (** An exception with its arguments, as text. *)
val to_string_default : exn -> string (** Like [to_string], without the printers that were registered. *)
val print : ('a -> 'b) -> 'a -> 'b (** Applies a function; an exception is printed and then raised again. *)
val catch : ('a -> 'b) -> 'a -> 'b (** Applies a function; an exception is printed and ends the program. *)
val register_printer : (exn -> string option) -> unit (** Teaches [to_string] a way to show some exceptions. *)
val use_printers : exn -> string option (** What the registered printers make of an exception. *)
val exn_slot_id : exn -> int (** A number for an exception's constructor. *)
val exn_slot_name : exn -> string (** The name of an exception's constructor. *)

(* Backtraces *)

type raw_backtrace (** The calls that were under way at some moment. *)
type raw_backtrace_entry = private int
type raw_backtrace_slot
type backtrace_slot
type location = { filename : string; line_number : int; start_char : int; end_char : int; end_line : int; end_col : int }
val record_backtrace : bool -> unit (** Sets whether raising an exception notes the calls under way. *)
val backtrace_status : unit -> bool (** Whether backtraces are being recorded. *)
val print_backtrace : out_channel -> unit (** Writes where the latest exception came from. *)
val get_backtrace : unit -> string (** Where the latest exception came from, as text. *)
val get_raw_backtrace : unit -> raw_backtrace (** Where the latest exception came from. *)
val print_raw_backtrace : out_channel -> raw_backtrace -> unit (** Writes a backtrace. *)
val raw_backtrace_to_string : raw_backtrace -> string (** A backtrace as text. *)
val raise_with_backtrace : exn -> raw_backtrace -> 'a (** Raises an exception as if it came from this backtrace. *)
val get_callstack : int -> raw_backtrace (** The calls under way now, up to so many. *)
val default_uncaught_exception_handler : exn -> raw_backtrace -> unit (** Prints an exception and its backtrace to [stderr]. *)
val set_uncaught_exception_handler : (exn -> raw_backtrace -> unit) -> unit (** Chooses what happens to an exception that nothing handles. *)
val raw_backtrace_entries : raw_backtrace -> raw_backtrace_entry array (** The stack frames of a backtrace. *)
val backtrace_slots : raw_backtrace -> backtrace_slot array option (** The calls of a backtrace, if the program has debugging information. *)
val backtrace_slots_of_raw_entry : raw_backtrace_entry -> backtrace_slot array option (** Like [backtrace_slots], for one stack frame. *)
val raw_backtrace_length : raw_backtrace -> int (** How many slots a backtrace has. *)
val get_raw_backtrace_slot : raw_backtrace -> int -> raw_backtrace_slot (** The slot at a position of a backtrace. *)
val convert_raw_backtrace_slot : raw_backtrace_slot -> backtrace_slot (** A slot in the form that [Slot] reads. *)
val get_raw_backtrace_next_slot : raw_backtrace_slot -> raw_backtrace_slot option (** The call that this one was inlined into, if any. *)

(** One call of a backtrace. *)
module Slot : sig
  type t = backtrace_slot
  val is_raise : t -> bool (** Whether this is where the exception was raised. *)
  val is_inline : t -> bool (** Whether the compiler inlined this call. *)
  val location : t -> location option (** Where the call is written, if that is known. *)
  val name : t -> string option (** The function that the call is in, if that is known. *)
  val format : int -> t -> string option (** The line that a printed backtrace has for the call at this position. *)
end
val[@optional] string_of_extension_constructor : Obj.t -> string
