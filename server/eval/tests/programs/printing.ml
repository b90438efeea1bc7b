open Format

type tree = Leaf of int | Node of string * tree list

let rec make depth = if depth = 0 then Leaf 1234 else Node ("node", List.init depth (fun i -> make (i mod depth)))

let rec print box f = function
  | Leaf n -> fprintf f "%d" n
  | Node (name, parts) -> fprintf f "@[<%s 2>(%s@;<1 1>%a)@]" box name (pp_print_list ~pp_sep:pp_print_space (print box)) parts

let () =
  List.iter
    (fun margin ->
      set_margin margin;
      List.iter (fun box -> printf "%a@." (print box) (make 4)) [ "b"; "h"; "v"; "hv"; "hov" ])
    [ 78; 30; 12 ];
  set_geometry ~max_indent:25 ~margin:30;
  printf "@[%a@]@." pp_print_text "Words are filled into lines of this width,\nand a new line stays one.";
  printf "@[<v>a@,@[<hov 1>b@\nc@]@,@<1>%s|@@|@%%|@x|%%|@]@?@." "wide";
  printf "@[<hv 2>[%t1;@ 2222222222222;@ 33333333333333%t]@]@."
    (pp_print_custom_break ~fits:("", 0, "") ~breaks:("", 0, ""))
    (pp_print_custom_break ~fits:("", 0, "") ~breaks:(";", -2, ""));
  open_tbox (); set_tab (); print_string "name   "; set_tab (); print_string "age";
  List.iter (fun (a, b) -> print_tab (); print_string a; print_tab (); print_int b) [ ("x", 1); ("a long one", 22) ];
  close_tbox (); print_newline ();
  set_max_boxes 4; printf "%a@." (print "hov") (make 4); set_max_boxes max_int;
  set_tags true; printf "@{<b>bold @{<%s>both@}@}@." "i"; set_tags false;
  print_string (asprintf "@[<v 1>%t@,%a@]" (dprintf "%d@ %s" 1 "a") (pp_print_option pp_print_bool) (Some true));
  print_string (sprintf "@[%a@ %t@]" (fun () -> string_of_int) 5 (fun () -> "t"));
  fprintf str_formatter "@[<v>x@,y"; print_string (flush_str_formatter ());
  ifprintf std_formatter "%a" (fun _ _ -> assert false) ();
  kfprintf (fun f -> pp_print_newline f ()) std_formatter "%s" "!";
  printf "@[<v>left open@,at the end"

let () =
  let open Printf in
  let pair () = format_of_string "%d-%s" in
  let later = printf "not yet %d %d" 1 in
  ignore later;
  printf (pair () ^^ "|%(%d%s%)|%{%d%s%}|%5s|%-5B|%*.*f|%*d|%@|@[|%!\n") 1 "a" (pair ()) 2 "b" (pair ()) "x" true 8 2 1. (-4) 7;
  print_endline (string_of_format (pair () ^^ "%c"));
  print_endline (sprintf "%a%t" (fun () -> String.make 2) 'z' (fun () -> "t"))
