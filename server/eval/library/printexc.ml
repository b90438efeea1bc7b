(* A program's own backtraces are always empty, as in OCaml when they are not recorded. *)

open Printexc

type raw_backtrace = unit
type raw_backtrace_entry = int
type raw_backtrace_slot = unit
type backtrace_slot = unit

external number : Obj.t -> int = "number"

let exn_slot_name failure = Obj.extension_name (Obj.extension_constructor (failure : exn))
let exn_slot_id failure = Obj.extension_id (Obj.extension_constructor (failure : exn))

let string_of_argument value =
  if Obj.is_int value then string_of_int (number value)
  else if Obj.tag value = Obj.string_tag then "\"" ^ String.escaped (Obj.obj value) ^ "\""
  else if Obj.tag value = Obj.double_tag then string_of_float (Obj.obj value)
  else "_"

let string_of_extension_constructor value =
  let name = exn_slot_name (Obj.obj value) in
  if Obj.tag value = Obj.object_tag then name
  else
    let argument i = string_of_argument (Obj.field value (i + 1)) in
    name ^ "(" ^ String.concat ", " (List.init (Obj.size value - 1) argument) ^ ")"

let at (file, line, column) width what =
  "File \"" ^ file ^ "\", line " ^ string_of_int line ^ ", characters " ^ string_of_int column ^ "-"
  ^ string_of_int (column + width) ^ ": " ^ what

let to_string_default = function
  | Out_of_memory -> "Out of memory"
  | Stack_overflow -> "Stack overflow"
  | Match_failure place -> at place 5 "Pattern matching failed"
  | Assert_failure place -> at place 6 "Assertion failed"
  | Undefined_recursive_module place -> at place 6 "Undefined recursive module"
  | failure -> string_of_extension_constructor (Obj.repr failure)

let printers : (exn -> string option) list ref = ref []
let register_printer printer = printers := printer :: !printers
let use_printers failure = List.find_map (fun printer -> try printer failure with _ -> None) !printers

let rec to_string failure =
  match (use_printers failure, failure) with
  | Some text, _ -> text
  | None, Fun.Finally_raised inner -> "Fun.Finally_raised: " ^ to_string inner
  | None, Effect.Unhandled request ->
    "Stdlib.Effect.Unhandled(" ^ string_of_extension_constructor (Obj.repr request) ^ ")"
  | None, _ -> to_string_default failure

let complain failure = flush stdout; prerr_endline ("Uncaught exception: " ^ to_string failure)
let print f x = try f x with failure -> complain failure; raise failure
let catch f x = try f x with failure -> complain failure; exit 2

let default_uncaught_exception_handler failure (() : raw_backtrace) =
  prerr_endline ("Fatal error: exception " ^ to_string failure)

external end_run : int -> unit = "exit"

let handler : (exn -> raw_backtrace -> unit) option ref = ref None
let set_uncaught_exception_handler chosen = handler := Some chosen

(* The machine calls this after the functions of [at_exit]. *)
let handle_uncaught failure =
  Option.iter (fun handle -> handle failure (); flush_all (); end_run 2) !handler

let is_recording = ref false
let record_backtrace wanted = is_recording := wanted
let backtrace_status () = !is_recording
let print_backtrace (_ : out_channel) = ()
let get_backtrace () = ""
let get_raw_backtrace () = ()
let get_callstack (_ : int) = ()
let print_raw_backtrace (_ : out_channel) () = ()
let raw_backtrace_to_string () = ""
let raise_with_backtrace failure () = raise failure
let raw_backtrace_entries () = [||]
let raw_backtrace_length () = 0
let backtrace_slots () = None
