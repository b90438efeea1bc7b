(** Turning values into bytes and back. Nothing checks the type of what is read. *)

type extern_flags = No_sharing | Closures | Compat_32
val to_channel : out_channel -> 'a -> extern_flags list -> unit (** Writes a value to a channel. *)
val to_bytes : 'a -> extern_flags list -> bytes
val to_string : 'a -> extern_flags list -> string (** A value as a string of bytes. *)
val to_buffer : bytes -> int -> int -> 'a -> extern_flags list -> int
val from_channel : in_channel -> 'a (** Reads a value from a channel. *)
val from_bytes : bytes -> int -> 'a
val from_string : string -> int -> 'a (** The value that is stored at an offset of a string. *)
val header_size : int
val data_size : bytes -> int -> int
val total_size : bytes -> int -> int
