external code : char -> int = "code_of_char"
external unsafe_chr : int -> char = "char_of_code"
external equal : char -> char -> bool = "%=="

let chr n = if n < 0 || n > 255 then invalid_arg "Char.chr" else unsafe_chr n
let compare a b = code a - code b
let hash (c : char) = Hashtbl.hash c
let seeded_hash seed (c : char) = Hashtbl.seeded_hash seed c
let lowercase_ascii = function 'A' .. 'Z' as c -> unsafe_chr (code c + 32) | c -> c
let uppercase_ascii = function 'a' .. 'z' as c -> unsafe_chr (code c - 32) | c -> c

(* These two know the letters of Latin-1 too. *)
let lowercase = function
  | ('\192' .. '\214' | '\216' .. '\222') as c -> unsafe_chr (code c + 32)
  | c -> lowercase_ascii c

let uppercase = function
  | ('\224' .. '\246' | '\248' .. '\254') as c -> unsafe_chr (code c - 32)
  | c -> uppercase_ascii c

let escaped = function
  | '\n' -> "\\n"
  | '\t' -> "\\t"
  | '\r' -> "\\r"
  | '\b' -> "\\b"
  | ('\\' | '\'') as c -> "\\" ^ String.make 1 c
  | ' ' .. '~' as c -> String.make 1 c
  | c -> "\\" ^ String.sub (string_of_int (1000 + code c)) 1 3
