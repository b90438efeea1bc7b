let zero = 0
let one = 1
let minus_one = -1
let neg = ( ~- )
let add = ( + )
let sub = ( - )
let mul = ( * )
let div = ( / )
let rem = ( mod )
let succ = succ
let pred = pred
let abs = abs
let max_int = max_int
let min_int = min_int
let logand = ( land )
let logor = ( lor )
let logxor = ( lxor )
let lognot = lnot
let shift_left = ( lsl )
let shift_right = ( asr )
let shift_right_logical = ( lsr )
let equal : int -> int -> bool = ( == )
let compare : int -> int -> int = compare
let min : int -> int -> int = min
let max : int -> int -> int = max
let to_float = float_of_int
let of_float = int_of_float
let to_string = string_of_int
let hash (n : int) = Hashtbl.hash n
let seeded_hash seed (n : int) = Hashtbl.seeded_hash seed n

(* [/] rounds towards zero, so an inexact quotient is one too large just if it is negative. *)
let fdiv a b = if a mod b <> 0 && (a < 0) <> (b < 0) then (a / b) - 1 else a / b
let cdiv a b = if a mod b <> 0 && (a < 0) = (b < 0) then (a / b) + 1 else a / b
let ediv a b = if b > 0 then fdiv a b else cdiv a b
let erem a b = a - (ediv a b * b)
let rec popcount n = if n = 0 then 0 else 1 + popcount (n land (n - 1))
let rec unsigned_bitsize n = if n = 0 then 0 else 1 + unsigned_bitsize (n lsr 1)
let signed_bitsize n = 1 + unsigned_bitsize (if n < 0 then lnot n else n)
let leading_zeros n = Sys.int_size - unsigned_bitsize n
let leading_sign_bits n = Sys.int_size - signed_bitsize n
let trailing_zeros n = popcount (lnot n land (n - 1))
