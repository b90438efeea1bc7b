(* An [iarray] is an ordinary array when a program runs, so what is not here is in [Array]. *)

external frozen : 'a array -> 'a iarray = "%identity"
external thawed : 'a iarray -> 'a array = "%identity"

let to_array cells = Array.copy (thawed cells)
let of_array cells = frozen (Array.copy cells)
let sub cells ~pos ~len = frozen (Array.sub (thawed cells) pos len)
let sorted_by sort order cells = let copy = to_array cells in sort order copy; frozen copy
let sort order cells = sorted_by Array.sort order cells
let stable_sort order cells = sorted_by Array.stable_sort order cells
let fast_sort = stable_sort
