(* The lexer for OCaml's own tokens that OCaml had until 5.0. *)

open Genlex

let is_digit c = '0' <= c && c <= '9'
let is_letter = function 'a' .. 'z' | 'A' .. 'Z' | '_' | '\192' .. '\255' -> true | _ -> false
let is_symbol c = String.contains "!%&$#+-/:<=>?@\\~^|*" c

let make_lexer keywords input =
  let text = Buffer.create 0 in
  let next_is test = match Stream.peek input with Some c -> test c | None -> false in
  let next () = try Stream.next input with Stream.Failure -> raise (Stream.Error "") in
  let take test = next_is test && (Buffer.add_char text (next ()); true) in
  let take_all test = while take test do () done in
  let word () = Buffer.contents text in
  let name () = if List.mem (word ()) keywords then Kwd (word ()) else Ident (word ()) in
  let number () =
    take_all is_digit;
    if take (( = ) '.') then take_all is_digit;
    if take (String.contains "eE") then (ignore (take (String.contains "+-")); take_all is_digit);
    if String.exists (String.contains ".eE") (word ()) then Float (float_of_string (word ()))
    else Int (int_of_string (word ()))
  in
  let character () =
    match next () with
    | '\\' -> (
      match next () with
      | 'n' -> '\n'
      | 'r' -> '\r'
      | 't' -> '\t'
      | '0' .. '9' as first -> Char.chr (int_of_string (String.init 3 (fun i -> if i = 0 then first else next ())))
      | c -> c)
    | c -> c
  in
  let rec skip_comment depth =
    match next () with
    | '*' when next_is (( = ) ')') -> Stream.junk input; if depth > 0 then skip_comment (depth - 1)
    | '(' when next_is (( = ) '*') -> Stream.junk input; skip_comment (depth + 1)
    | _ -> skip_comment depth
  in
  let rec token () =
    Buffer.clear text;
    if not (take (fun _ -> true)) then None
    else
      match Buffer.nth text 0 with
      | ' ' | '\t' | '\n' | '\r' | '\012' | '\026' -> token ()
      | '(' when take (( = ) '*') -> skip_comment 0; token ()
      | c when is_digit c || (c = '-' && next_is is_digit) -> Some (number ())
      | c when is_letter c -> take_all (fun c -> is_letter c || is_digit c || c = '\''); Some (name ())
      | c when is_symbol c -> take_all is_symbol; Some (name ())
      | '\'' -> let c = character () in if next () = '\'' then Some (Char c) else raise (Stream.Error "")
      | '"' ->
        Buffer.clear text;
        while not (next_is (( = ) '"')) do Buffer.add_char text (character ()) done;
        Stream.junk input;
        Some (String (word ()))
      | _ when List.mem (word ()) keywords -> Some (Kwd (word ()))
      | _ -> raise (Stream.Error ("Illegal character " ^ word ()))
  in
  Stream.from (fun _ -> token ())
