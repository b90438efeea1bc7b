(* Try `hindsight trace examples/recursion.ml -e 'fact 2'`, and `hindsight check --witness`. *)

let rec fact n = if n = 0 then 1 else n * fact (n - 1)

let rec count_down n = if n = 0 then "done" else count_down (n - 1)

let rec sum_list = function
  | [] -> []
  | first :: rest -> first + sum_list rest
