(** Functions on functions. *)

exception Finally_raised of exn (** The clean-up of [protect] itself raised this. *)
val id : 'a -> 'a (** Gives back its argument. *)
val const : 'a -> 'b -> 'a (** [const x] is the function that gives [x] for everything. *)
val[@since 5.2] compose : ('b -> 'c) -> ('a -> 'b) -> 'a -> 'c (** [compose f g x] is [f (g x)]. *)
val flip : ('a -> 'b -> 'c) -> 'b -> 'a -> 'c (** The same function, taking its two arguments the other way round. *)
val negate : ('a -> bool) -> 'a -> bool (** The test that passes just what this one fails. *)
val protect : finally:(unit -> unit) -> (unit -> 'a) -> 'a (** Runs a function, and then a clean-up, even if the function raises. *)
