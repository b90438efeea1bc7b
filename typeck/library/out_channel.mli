(** Writing to files and other output. *)

type t = out_channel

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

val stdout : t (** Where the program prints. *)
val stderr : t (** Where the program prints its errors. *)
val open_bin : string -> t (** Opens a file, emptied, to write bytes as they are. *)
val open_text : string -> t (** Opens a file, emptied, to write text. *)
val open_gen : open_flag list -> int -> string -> t
val with_open_bin : string -> (t -> 'a) -> 'a (** Opens a file as [open_bin] does, hands it to a function, and closes it whatever happens. *)
val with_open_text : string -> (t -> 'a) -> 'a (** Opens a file as [open_text] does, hands it to a function, and closes it whatever happens. *)
val with_open_gen : open_flag list -> int -> string -> (t -> 'a) -> 'a
val close : t -> unit (** Writes out what is waiting, and closes a channel. *)
val close_noerr : t -> unit
val output_char : t -> char -> unit (** Writes a character. *)
val output_byte : t -> int -> unit (** Writes a number as one byte. *)
val output_string : t -> string -> unit (** Writes a string. *)
val output_bytes : t -> bytes -> unit
val output : t -> bytes -> int -> int -> unit
val output_substring : t -> string -> int -> int -> unit
val[@since 5.2] output_bigarray : t -> ('a, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t -> int -> int -> unit
val flush : t -> unit (** Writes out what is waiting. *)
val flush_all : unit -> unit
val seek : t -> int64 -> unit
val pos : t -> int64
val length : t -> int64
val set_binary_mode : t -> bool -> unit
val[@since 5.2] is_binary_mode : t -> bool
val set_buffered : t -> bool -> unit
val is_buffered : t -> bool
val[@since 5.1] isatty : t -> bool
