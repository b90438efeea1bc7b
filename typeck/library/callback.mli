(** Giving OCaml values names by which C code can find them. *)

val register : string -> 'a -> unit
val register_exception : string -> exn -> unit
