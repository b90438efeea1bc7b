(* What [Int32], [Int64] and [Nativeint] share. Such an integer knows its own size when a program
   runs, and a result has the size of the first argument. *)

external add : 'a -> 'a -> 'a = "wide_add"
external sub : 'a -> 'a -> 'a = "wide_subtract"
external mul : 'a -> 'a -> 'a = "wide_multiply"
external div : 'a -> 'a -> 'a = "wide_divide"
external rem : 'a -> 'a -> 'a = "wide_remainder"
external logand : 'a -> 'a -> 'a = "wide_and"
external logor : 'a -> 'a -> 'a = "wide_or"
external logxor : 'a -> 'a -> 'a = "wide_xor"
external shift_left : 'a -> int -> 'a = "wide_shift_left"
external shift_right : 'a -> int -> 'a = "wide_shift_right"
external shift_right_logical : 'a -> int -> 'a = "wide_shift_right_logical"
external add_int : 'a -> int -> 'a = "wide_add"
external mul_int : 'a -> int -> 'a = "wide_multiply"
external to_int : 'a -> int = "to_int"
external to_int32 : 'a -> int32 = "to_int32"
external to_int64 : 'a -> int64 = "to_int64"
external to_nativeint : 'a -> nativeint = "to_nativeint"
external to_float : 'a -> float = "float_of_integer"
external to_string : 'a -> string = "string_of_integer"
external parse_like : 'a -> string -> 'a option = "parse_integer"

let compare = compare
let equal = ( = )
let min = min
let max = max
let hash = Hashtbl.hash
let seeded_hash = Hashtbl.seeded_hash
let is_negative n = to_int64 n < 0L
let neg n = mul_int n (-1)
let succ n = add_int n 1
let pred n = add_int n (-1)
let abs n = if is_negative n then neg n else n
let lognot n = pred (neg n)

let unsigned_compare a b =
  if is_negative a = is_negative b then compare a b else if is_negative a then 1 else -1

(* Halving the dividend makes it a signed one, and leaves the quotient at most one short. *)
let unsigned_div a b =
  let estimate = if is_negative b then sub a a else shift_left (div (shift_right_logical a 1) b) 1 in
  if unsigned_compare (sub a (mul estimate b)) b >= 0 then succ estimate else estimate

let unsigned_rem a b = sub a (mul (unsigned_div a b) b)
let unsigned_to_int n = if is_negative n || to_int64 n > to_int64 max_int then None else Some (to_int n)
let parse caller like text = match parse_like like text with Some n -> n | None -> failwith caller
let format (format : string) n : string = Printf.sprintf (Obj.magic format) n

let is_zero n = to_int64 n = 0L
let fdiv a b = if is_zero (rem a b) || is_negative a = is_negative b then div a b else pred (div a b)
let cdiv a b = if is_zero (rem a b) || is_negative a <> is_negative b then div a b else succ (div a b)
let ediv a b = if is_negative b then cdiv a b else fdiv a b
let erem a b = sub a (mul (ediv a b) b)
let rec popcount n = if is_zero n then 0 else 1 + popcount (logand n (pred n))
let rec unsigned_bitsize n = if is_zero n then 0 else 1 + unsigned_bitsize (shift_right_logical n 1)
let signed_bitsize n = 1 + unsigned_bitsize (if is_negative n then lognot n else n)
let bit_count n = popcount n + popcount (lognot n)
let leading_zeros n = bit_count n - unsigned_bitsize n
let leading_sign_bits n = bit_count n - signed_bitsize n
let trailing_zeros n = popcount (logand (lognot n) (pred n))
