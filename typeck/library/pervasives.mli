(** The old name of [Stdlib]. OCaml 5 has dropped it. *)

include module type of struct include Stdlib end
