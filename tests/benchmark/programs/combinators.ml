(* A parser made of combinators, which is nearly all partial applications. *)

let return value input = Some (value, input)
let ( let* ) parser f input = match parser input with None -> None | Some (value, rest) -> f value rest
let ( <|> ) first second input = match first input with None -> second input | found -> found
let satisfying test = function c :: rest when test c -> Some (c, rest) | _ -> None
let symbol c = satisfying (fun other -> other = c)

let chain operand sign combine =
  let rec after left = (let* _ = symbol sign in let* right = operand in after (combine left right)) <|> return left in
  let* first = operand in
  after first

let digit = let* c = satisfying (fun c -> '0' <= c && c <= '9') in return (Char.code c - Char.code '0')

let rec sum input = chain product '+' ( + ) input
and product input = chain atom '*' (fun a b -> a * b mod 1009) input
and atom input = (digit <|> let* _ = symbol '(' in let* value = sum in let* _ = symbol ')' in return value) input

let () =
  let rec text depth = if depth = 0 then "7" else Printf.sprintf "(%s+3*%s)*2" (text (depth - 1)) (text (depth - 1)) in
  let input = List.of_seq (String.to_seq (text 10)) and total = ref 0 in
  for _ = 1 to 100 do
    total := !total + Option.fold ~none:0 ~some:fst (sum input)
  done;
  print_int !total
