let attempt f = try print_endline (f ()) with e -> print_endline (Printexc.to_string e)
let text = " Hello,\tWorld\200 \n"

let () =
  let open String in
  List.iter (Printf.printf "%S\n")
    [ trim text; trim " \t"; escaped "a'\"\\\r\b\127"; uppercase_ascii text; capitalize_ascii "élan"; sub text 1 5;
      concat "|" (split_on_char 'l' text); concat "|" (split_on_char ',' ""); map Char.lowercase_ascii text;
      of_seq (Seq.drop 8 (to_seq text)); init 3 (fun i -> Char.chr (65 + i)); Char.escaped '\'' ];
  List.iter (Printf.printf "%d ")
    [ index text 'l'; rindex text 'l'; index_from text 5 'o'; rindex_from text 7 'l'; compare "a" "ab"; compare "b" "ab";
      get_int16_be text 12; get_uint16_le text 12; get_int8 text 13; Int32.to_int (get_int32_be text 10); hash text;
      Char.compare 'a' 'z'; fold_right (fun c n -> n * 2 + Char.code c) "abc" 0 ];
  List.iter attempt
    [ (fun () -> sub text 20 1); (fun () -> make (-1) 'x'); (fun () -> string_of_int (index text 'z'));
      (fun () -> string_of_int (index_from text 99 'z')); (fun () -> make 1 text.[99]);
      (fun () -> string_of_bool (contains_from text 99 'a')); (fun () -> string_of_bool (bool_of_string "True"));
      (fun () -> make 1 (char_of_int 256)); (fun () -> string_of_int (get_int16_le "a" 0)) ];
  List.iter
    (fun text ->
      let decoded = get_utf_8_uchar text 0 in
      Printf.printf "%x/%d/%b " Uchar.(to_int (utf_decode_uchar decoded)) (Uchar.utf_decode_length decoded) (is_valid_utf_8 text))
    [ "a"; "λ"; "€"; "😀"; "\xff"; "\xe2\x82"; "\xed\xa0\x80"; "\xf0\x9f\x98a" ]

let () =
  let bytes = Bytes.make 8 '.' in
  Bytes.set_int32_be bytes 1 0x41424344l;
  Bytes.set_uint16_le bytes 6 0x4546;
  ignore (Bytes.set_utf_8_uchar bytes 0 (Uchar.of_int 955));
  Bytes.blit bytes 0 bytes 1 3;
  Printf.printf "\n%S %S\n" (Bytes.to_string bytes) Bytes.(sub_string (extend (cat bytes bytes) (-3) (-4)) 0 9);
  let buffer = Buffer.create 1 in
  Buffer.add_substitute buffer String.uppercase_ascii "$a \\$b $(c d) ${e}f $";
  Buffer.add_utf_16be_uchar buffer (Uchar.of_int 0x1F600);
  Buffer.add_int64_be buffer 258L;
  Buffer.truncate buffer (Buffer.length buffer - 1);
  Printf.printf "%S\n" (Buffer.contents buffer);
  List.iter attempt [ (fun () -> Buffer.sub buffer 0 99); (fun () -> Bytes.blit bytes 0 bytes 1 8; "") ]

let () =
  List.iter
    (fun path ->
      Filename.(Printf.printf "%S %S %S %b %b\n" (dirname path) (basename path) (extension path) (is_relative path) (is_implicit path)))
    [ ""; "/"; "//a//"; "a/b.c.d"; "./.x"; "../a."; "a.b/c"; "..."; "/a" ];
  print_endline (Filename.quote_command "a b" ~stdout:"o" ~stderr:"o" [ "it's" ]);
  List.iter (fun digest -> print_endline digest)
    Digest.[ to_hex (string text); BLAKE128.(to_hex (string text)); BLAKE256.(to_hex (of_hex (to_hex (string "")))) ]

let () =
  let open Str in
  let words l = print_endline (String.concat "|" l) in
  let comma = regexp "," and blanks = regexp " *" in
  List.iter words
    [ split comma ",a,,b,"; split_delim comma ",a,,b,"; bounded_split comma "a,b,c" 2; bounded_split_delim comma ",a,b" 2;
      split blanks "ab c"; split (regexp "") "abc"; split_delim blanks "ab c"; split comma "";
      List.map (function Text t -> t | Delim d -> "<" ^ d ^ ">") (full_split (regexp "[+-]") "-1++2-") ];
  List.iter attempt
    [ (fun () -> global_replace blanks "_" "a  b"); (fun () -> replace_first (regexp "\\(a+\\)\\(b\\)?") "[\\1\\0\\\\]" "caab");
      (fun () -> global_substitute (regexp "\\b[a-z]") (fun s -> String.uppercase_ascii (matched_string s)) "an old cat");
      (fun () -> global_replace (regexp_case_fold "[^a-c]\\|^B$") "." "aZc\nb"); (fun () -> global_replace (regexp "\\(.\\)\\1") "\\1" "aabccd");
      (fun () -> global_replace (regexp "[]a-]*x") "!" "]-ax bx"); (fun () -> global_replace (regexp "\\(a\\|ab\\)\\(c\\|bcd\\)") "\\2" "abcd");
      (fun () -> global_replace (regexp "\\(x\\)?a") "\\1" "a"); (fun () -> ignore (regexp "\\(a"); ""); (fun () -> ignore (regexp "[a"); "");
      (fun () -> string_of_int (search_backward (regexp "a") "banana" 4)); (fun () -> string_of_int (search_forward comma "a" 0));
      (fun () -> string_of_bool (string_partial_match (regexp "abc+d") "abc" 0)); (fun () -> quote "a.b*[c]");
      (fun () -> global_replace (regexp "\\(a*\\)*b") "<\\0>" "aab b") ]
