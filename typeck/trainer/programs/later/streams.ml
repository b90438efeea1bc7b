type 'a stream = Cons of 'a * (unit -> 'a stream);;
type 'a rose = Rose of 'a * 'a rose list;;
type ('a, 'b) choice = First of 'a | Second of 'b;;

let rec from n = Cons (n, fun () -> from (n + 1));;

let rec take n (Cons (head, rest)) =
  if n = 0 then [] else head :: take (n - 1) (rest ());;

let rec keep wanted (Cons (head, rest)) =
  if wanted head then Cons (head, fun () -> keep wanted (rest ()))
  else keep wanted (rest ());;

let rec count (Rose (_, children)) = 1 + count_all children
and count_all trees = List.fold_left (fun sum tree -> sum + count tree) 0 trees;;

let split choices =
  let rec sort firsts seconds = function
    | [] -> (List.rev firsts, List.rev seconds)
    | First a :: rest -> sort (a :: firsts) seconds rest
    | Second b :: rest -> sort firsts (b :: seconds) rest
  in
  sort [] [] choices;;

module Fraction : sig
  type t
  val make : int -> int -> t
  val add : t -> t -> t
  val scale : float -> t -> float
  val show : t -> string
end = struct
  type t = int * int
  let rec gcd a b = if b = 0 then a else gcd b (a mod b)
  let make top bottom =
    if bottom = 0 then raise (Invalid_argument "make");
    let common = gcd top bottom in
    (top / common, bottom / common)
  let add (a, b) (c, d) = make (a * d + c * b) (b * d)
  let scale factor (top, bottom) = factor *. float_of_int top /. float_of_int bottom
  let show (top, bottom) = string_of_int top ^ "/" ^ string_of_int bottom
end;;

let evens = take 5 (keep (fun n -> n mod 2 = 0) (from 0));;
let half = Fraction.make 1 2;;
let numbers, _ = split [First 1; Second "b"];;

print_endline (Fraction.show (Fraction.add half half));;
print_float (Fraction.scale 2.0 half);;
List.iter print_int (count (Rose (1, [])) :: evens @ numbers);;
