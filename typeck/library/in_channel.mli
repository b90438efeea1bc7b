(** Reading from files and other input. *)

type t = in_channel

type nonrec open_flag = open_flag =
  | Open_rdonly
  | Open_wronly
  | Open_append
  | Open_creat
  | Open_trunc
  | Open_excl
  | Open_binary
  | Open_text
  | Open_nonblock

val stdin : t (** What the program is given to read. *)
val open_bin : string -> t (** Opens a file to read its bytes as they are. *)
val open_text : string -> t (** Opens a file to read it as text. *)
val open_gen : open_flag list -> int -> string -> t
val with_open_bin : string -> (t -> 'a) -> 'a (** Opens a file as [open_bin] does, hands it to a function, and closes it whatever happens. *)
val with_open_text : string -> (t -> 'a) -> 'a (** Opens a file as [open_text] does, hands it to a function, and closes it whatever happens. *)
val with_open_gen : open_flag list -> int -> string -> (t -> 'a) -> 'a
val close : t -> unit (** Closes a channel. *)
val close_noerr : t -> unit
val input_char : t -> char option (** The next character, unless the input has ended. *)
val input_byte : t -> int option (** The next byte as a number, unless the input has ended. *)
val input_line : t -> string option (** The next line without its line break, unless the input has ended. *)
val really_input_string : t -> int -> string option (** This many characters, if so many are left. *)
val input_all : t -> string (** All that is left to read. *)
val[@since 5.1] input_lines : t -> string list (** All the lines that are left to read. *)
val input : t -> bytes -> int -> int -> int
val[@since 5.2] input_bigarray : t -> ('a, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t -> int -> int -> int
val really_input : t -> bytes -> int -> int -> unit option
val[@since 5.2] really_input_bigarray : t -> ('a, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t -> int -> int -> unit option
val[@since 5.1] fold_lines : ('acc -> string -> 'acc) -> 'acc -> t -> 'acc (** Combines the lines that are left into one result. *)
val seek : t -> int64 -> unit
val pos : t -> int64
val length : t -> int64
val set_binary_mode : t -> bool -> unit
val[@since 5.2] is_binary_mode : t -> bool
val[@since 5.1] isatty : t -> bool
