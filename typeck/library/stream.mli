(** Sequences that are used up as they are read. OCaml 5 has dropped them. *)

type !'a t
exception Failure
exception Error of string
val from : (int -> 'a option) -> 'a t (** A stream of what a function gives for 0, 1, 2 and so on, until it gives [None]. *)
val of_list : 'a list -> 'a t (** The elements of a list, as a stream. *)
val of_string : string -> char t (** The characters of a string, as a stream. *)
val of_bytes : bytes -> char t
val of_channel : in_channel -> char t (** The characters of a channel, as a stream. *)
val iter : ('a -> unit) -> 'a t -> unit (** Takes every element, and calls a function on each. *)
val next : 'a t -> 'a (** Takes the first element; raises [Failure] if there is none. *)
val empty : 'a t -> unit (** Raises [Failure] unless the stream has ended. *)
val peek : 'a t -> 'a option (** The first element, if there is one, which stays in the stream. *)
val junk : 'a t -> unit (** Throws away the first element. *)
val count : 'a t -> int (** How many elements have been taken. *)
val npeek : int -> 'a t -> 'a list (** Up to this many of the first elements, which stay in the stream. *)
val iapp : 'a t -> 'a t -> 'a t
val icons : 'a -> 'a t -> 'a t
val ising : 'a -> 'a t
val lapp : (unit -> 'a t) -> 'a t -> 'a t
val lcons : (unit -> 'a) -> 'a t -> 'a t
val lsing : (unit -> 'a) -> 'a t
val sempty : 'a t
val slazy : (unit -> 'a t) -> 'a t
val dump : ('a -> unit) -> 'a t -> unit
