let not = not
let ( && ) = ( && )
let ( || ) = ( || )
let logand = ( && )
let logor = ( || )
let logxor (a : bool) b = a != b

external equal : bool -> bool -> bool = "%=="
external compare : bool -> bool -> int = "%compare"

let to_int truth = if truth then 1 else 0
let to_float truth = if truth then 1. else 0.
let to_string = string_of_bool
let hash (truth : bool) = Hashtbl.hash truth
let seeded_hash seed (truth : bool) = Hashtbl.seeded_hash seed truth
