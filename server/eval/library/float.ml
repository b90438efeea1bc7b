(* What is not here is the function of the same name in [Stdlib]. *)

external cbrt : float -> float = "cbrt"
external exp2 : float -> float = "exp2"
external log2 : float -> float = "log2"
external erf : float -> float = "erf"
external erfc : float -> float = "erfc"
external trunc : float -> float = "trunc"
external round : float -> float = "round"
external next_after : float -> float -> float = "nextafter"
external fma : float -> float -> float -> float = "fma"

let zero = 0.
let one = 1.
let minus_one = -1.
let pi = 3.141592653589793
let epsilon = epsilon_float
let quiet_nan = nan
let signaling_nan = Int64.float_of_bits 0x7FF0_0000_0000_0001L
let neg = ( ~-. )
let add = ( +. )
let sub = ( -. )
let mul = ( *. )
let div = ( /. )
let rem = mod_float
let pow = ( ** )
let abs = abs_float
let copy_sign = copysign
let succ x = next_after x infinity
let pred x = next_after x neg_infinity
let sign_bit x = copysign 1. x < 0.
let is_nan (x : float) = x <> x
let is_infinite x = abs x = infinity
let is_finite x = abs x < infinity
let is_integer x = is_finite x && trunc x = x
let of_int = float_of_int
let to_int = int_of_float
let of_string = float_of_string
let of_string_opt = float_of_string_opt
let to_string = string_of_float
let equal (a : float) b = compare a b = 0

(* Unlike [<], it puts [-0.] before [0.]. *)
let is_before a b = a < b || (a = b && sign_bit a && not (sign_bit b))
let min a b = if is_nan a || is_before a b then a else b
let max a b = if is_nan a || is_before b a then a else b
let min_max a b = (min a b, max a b)
let min_num a b = if is_nan a then b else if is_nan b then a else min a b
let max_num a b = if is_nan a then b else if is_nan b then a else max a b
let min_max_num a b = (min_num a b, max_num a b)
let hash (x : float) = Hashtbl.hash x
let seeded_hash seed (x : float) = Hashtbl.seeded_hash seed x

(* A [floatarray] is an ordinary array when a program runs. *)
module Array = struct
  include Array

  let create = create_float
  let mem_ieee (x : float) array = exists (fun y -> y = x) array
  let map_to_array = map
  let map_from_array = map
end

module ArrayLabels = Array
