(** Comparing values by how they are stored, whatever their type. *)

val[@since 5.4] phys_equal : 'a -> 'a -> bool (** [==] *)
val[@since 5.4] equal : 'a -> 'a -> bool (** [=] *)
val[@since 5.4] compare : 'a -> 'a -> int (** [Stdlib.compare] *)
val[@since 5.4] min : 'a -> 'a -> 'a (** The smaller of two. *)
val[@since 5.4] max : 'a -> 'a -> 'a (** The larger of two. *)
