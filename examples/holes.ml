(* A hole, `_`, is told its type and a term that fits. *)

let compose (f : 'b -> 'c) (g : 'a -> 'b) : 'a -> 'c = _

type shape = Circle of float | Square of float | Dot

(* A missing case is found, and can be written for you. *)
let area shape =
  match shape with
  | Circle r -> 3.14 *. r *. r
