let rec sum = function
  | first :: rest -> first + sum rest
  | [] -> []

let rec reverse = function [] -> [] | x :: rest -> reverse rest @ [x]

let rec digits n = if n <= 10 then [n] else digits (n / 10) @ [n mod 10]
