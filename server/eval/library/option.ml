let none = None
let some x = Some x
let value option ~default = match option with Some x -> x | None -> default
let get = function Some x -> x | None -> invalid_arg "option is None"
let bind option f = match option with Some x -> f x | None -> None
let join = function Some inner -> inner | None -> None
let map f = function Some x -> Some (f x) | None -> None
let fold ~none ~some = function Some x -> some x | None -> none
let iter f = function Some x -> f x | None -> ()
let is_none option = option == None
let is_some option = option != None

let equal same a b =
  match (a, b) with Some x, Some y -> same x y | _ -> is_none a && is_none b

let compare order a b =
  match (a, b) with Some x, Some y -> order x y | _ -> Stdlib.compare (is_some a) (is_some b)

let to_result ~none = function Some x -> Ok x | None -> Error none
let to_list = function Some x -> [ x ] | None -> []
let to_seq option = List.to_seq (to_list option)
let product a b = match (a, b) with Some a, Some b -> Some (a, b) | _ -> None
let blend f a b = match (a, b) with Some a, Some b -> Some (f a b) | None, only | only, None -> only
let for_all test = function None -> true | Some x -> test x
let exists test = function None -> false | Some x -> test x

module Syntax = struct
  let ( let* ) = bind
  let ( and* ) = product
  let ( let+ ) x f = map f x
  let ( and+ ) = product
end
