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

module Ascii = struct
  let min = '\000'
  let max = '\127'
  let is_valid c = c <= max
  let is_upper = function 'A' .. 'Z' -> true | _ -> false
  let is_lower = function 'a' .. 'z' -> true | _ -> false
  let is_digit = function '0' .. '9' -> true | _ -> false
  let is_letter c = is_upper c || is_lower c
  let is_alphanum c = is_letter c || is_digit c
  let is_white = function ' ' | '\t' .. '\r' -> true | _ -> false
  let is_blank c = c = ' ' || c = '\t'
  let is_graphic = function '!' .. '~' -> true | _ -> false
  let is_print c = c = ' ' || is_graphic c
  let is_control c = c < ' ' || c = max
  let is_hex_digit = function '0' .. '9' | 'a' .. 'f' | 'A' .. 'F' -> true | _ -> false
  let uppercase = uppercase_ascii
  let lowercase = lowercase_ascii
  let refuse c kind = invalid_arg (escaped c ^ ": not a " ^ kind ^ " digit")
  let digit_to_int c = if is_digit c then code c - code '0' else refuse c "decimal"

  let hex_digit_to_int c =
    if is_digit c then digit_to_int c
    else if is_hex_digit c then code (lowercase c) - code 'a' + 10
    else refuse c "hexadecimal"

  let digit_of_int n = "0123456789".[abs (n mod 10)]
  let lower_hex_digit_of_int n = "0123456789abcdef".[abs (n mod 16)]
  let upper_hex_digit_of_int n = uppercase (lower_hex_digit_of_int n)
end
