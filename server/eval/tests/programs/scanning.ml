open Scanf

let attempt f = try f (); print_newline () with e -> print_endline (Printexc.to_string e)

let () =
  List.iter attempt
    [ (fun () -> sscanf "12 -0x1f 0b11 17 ff 1_0" "%d %i %i %o %x %u" (Printf.printf "%d %d %d %d %d %d"));
      (fun () -> sscanf "12345" "%2d%_1d%d" (Printf.printf "%d %d"));
      (fun () -> sscanf "-1.5e2 .5 3 1.2345 0x1.8p1" "%f %f %g %.2f%_d %h" (Printf.printf "%g %g %g %g %g"));
      (fun () -> sscanf "a b\tc" "%s %s%c%0c%c" (Printf.printf "%s %s %C %C %C"));
      (fun () -> sscanf "key=va lue;rest" "%s@=%s@;%[^\n]" (Printf.printf "%S %S %S"));
      (fun () -> sscanf "abc-]9" "%[a-c]%[]-]%[0-9]%[a]%!" (Printf.printf "%S %S %S %S"));
      (fun () -> sscanf {|"a\n\065\x41\"" '\t' true|} "%S %C %B" (Printf.printf "%S %C %B"));
      (fun () -> sscanf "1\r\n2 %" "%Ld\n%ld %%%n%l%N" (Printf.printf "%Ld %ld %d %d %d"));
      (fun () -> sscanf "(1,2)" "(%r,%r)" (fun i -> bscanf i "%d" succ) (fun i -> bscanf i "%d" pred) (Printf.printf "%d %d"));
      (fun () -> sscanf {|"%i" 7|} "%{%d%} %d" (fun format -> Printf.printf format));
      (fun () -> Printf.printf (format_from_string "<%5d>" "%d") 3);
      (fun () -> print_string (unescaped "a\\tb"));
      (fun () -> sscanf "" "%d" print_int); (fun () -> sscanf "" "%s" print_string); (fun () -> sscanf "-x" "%d" print_int);
      (fun () -> sscanf "a;" "a,%d" print_int); (fun () -> sscanf "1 2" "%d%!" print_int); (fun () -> sscanf "x" "%f" print_float);
      (fun () -> sscanf "99999999999999999999" "%d" print_int); (fun () -> sscanf "maybe" "%B" ignore);
      (fun () -> sscanf "1" "%F" print_float); (fun () -> sscanf "\"ab" "%S" print_string);
      (fun () -> print_int (Option.value (sscanf_opt "x" "%d" Fun.id) ~default:(-1)));
      (fun () -> ksscanf "x" (fun _ e -> print_string (Printexc.to_string e)) "%d" print_int) ]

let () =
  let verbose = ref false and size = ref 0 in
  let options =
    Arg.align
      [ ("-v", Arg.Set verbose, " Say more"); ("-size", Arg.Set_int size, "N How many");
        ("-mode", Arg.Symbol ([ "a"; "b" ], print_string), " Which"); ("--", Arg.Rest print_string, " The rest") ]
  in
  List.iter
    (fun words ->
      try Arg.parse_argv ~current:(ref 0) (Array.of_list ("tool" :: words)) options print_string "Usage"; Printf.printf "%b %d\n" !verbose !size
      with Arg.Bad text | Arg.Help text -> print_string text)
    [ [ "x"; "-v"; "-size=3"; "-mode"; "b"; "--"; "-y" ]; [ "-size" ]; [ "-size"; "x" ]; [ "-mode"; "c" ]; [ "-z" ]; [ "--help" ] ]
