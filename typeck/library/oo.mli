(** Copying objects, and telling them apart. *)

val copy : (< .. > as 'a) -> 'a
val id : < .. > -> int
val new_method : string -> CamlinternalOO.tag
val public_method_label : string -> CamlinternalOO.tag
