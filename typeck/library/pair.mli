(** Pairs. *)

type ('a, 'b) t = 'a * 'b
val[@since 5.4] make : 'a -> 'b -> 'a * 'b (** The pair of these two. *)
val[@since 5.4] fst : 'a * 'b -> 'a (** Its first half. *)
val[@since 5.4] snd : 'a * 'b -> 'b (** Its second half. *)
val[@since 5.4] swap : 'a * 'b -> 'b * 'a (** The same two, the other way round. *)
val[@since 5.4] fold : ('a -> 'b -> 'c) -> 'a * 'b -> 'c (** Passes the halves to a function, one after the other. *)
val[@since 5.4] map : ('a -> 'c) -> ('b -> 'd) -> 'a * 'b -> 'c * 'd (** Applies one function to each half. *)
val[@since 5.4] iter : ('a -> unit) -> ('b -> unit) -> 'a * 'b -> unit (** Calls one function on each half, in order. *)
val[@since 5.4] map_fst : ('a -> 'c) -> 'a * 'b -> 'c * 'b (** Applies a function to the first half alone. *)
val[@since 5.4] map_snd : ('b -> 'c) -> 'a * 'b -> 'a * 'c (** Applies a function to the second half alone. *)
val[@since 5.4] equal : ('a -> 'a -> bool) -> ('b -> 'b -> bool) -> 'a * 'b -> 'a * 'b -> bool (** Whether two pairs agree, by a test for each half. *)
val[@since 5.4] compare : ('a -> 'a -> int) -> ('b -> 'b -> int) -> 'a * 'b -> 'a * 'b -> int (** Orders pairs by their first halves, and then by their second. *)
