let attempt f = try print_endline (f ()) with e -> print_endline (Printexc.to_string e)

let () =
  List.iter (fun text -> attempt (fun () -> string_of_int (int_of_string text)))
    [ ""; "-"; "+5"; "_1"; "1_"; "0x"; "0x_1"; "0o17"; "0u4611686018427387904"; "4611686018427387904"; "-4611686018427387904";
      "0x7fffffffffffffff"; "0x8000000000000000"; "1 "; "1e3"; "--1"; "0x-1" ];
  List.iter (fun text -> attempt (fun () -> Printf.sprintf "%h" (float_of_string text)))
    [ ""; "."; "1."; ".5"; "-1_0e-1"; "1e"; "inf"; "-Infinity"; "nan"; "0x1.8p1"; "0x.8"; "0x1p-1074"; "0x1.8p-1074"; "0x1p1024";
      "0x1.00000000000008p0"; "0x1.000000000000081p0"; "0x1.fffffffffffff8p0"; "1 "; " 1"; "1e400" ]

let () =
  List.iter
    (fun x ->
      Printf.printf "%s|%f|%.0f|%+.2e|%G|%12.4g|%-12F|%012.3f|% .1f|%.3h|%#F|%.17g\n" (string_of_float x) x x x x x x x x x x x)
    [ 0.; -0.; 0.5; 1.5; 2.5; 123456.789; 1e15; 1e-5; 0.0001; 999999.5; 5e-324; max_float /. 1e290; infinity; neg_infinity; nan ];
  List.iter
    (fun n -> Printf.printf "%d|%+5d|%-5d|%05d|% d|%.3d|%8.3d|%u|%x|%#x|%#o|%#010X|%#d\n" n n n n n n n n n n n n n)
    [ 0; 7; -42; 1234567; min_int ];
  Printf.printf "%ld %lx %lu %Ld %Lo %nd\n" (-1l) (-1l) (-1l) Int64.min_int (-1L) 5n;
  List.iter (Printf.printf "%.17g ")
    [ sin 1.; cos 10.; tan 0.3; exp 1.; log 10.; log10 2.; 2. ** 0.1; atan2 1. 2.; acos 0.3; asin 0.3; atan 1.; sqrt 3.;
      Float.log2 10.; hypot 3. 4.; mod_float (-7.) 2.; fst (modf (-2.5)); fst (frexp 10.); ldexp 1. 70;
      Float.round (-0.5); Float.min (-0.) 0.; Float.max_num nan 1.; Float.succ 1.; float max_int; Float.fma 2. 3. 1.;
      Complex.(norm (sqrt (div i { re = -3.; im = 4. }))); Int32.(float_of_bits (bits_of_float 0.1)) ];
  List.iter (Printf.printf "%d ") [ truncate (-1.9); 7 / -2; -7 mod -2; 1 lsl 63; -1 lsr 62; lnot 5; compare 0. (-0.); compare nan 0. ];
  List.iter (Printf.printf "%b ") [ nan < 1.; nan >= 1.; (nan, 1) = (nan, 1); (0., 1) = (-0., 1); Float.equal nan nan; min nan 1. = 1. ];
  List.iter (Printf.printf "%ld ")
    Int32.[ mul max_int 3l; div min_int (-1l); shift_right_logical (-1l) 4; shift_left 1l 31; unsigned_div (-1l) 3l;
            unsigned_rem (-1l) (-2l); abs min_int; of_int (1 lsl 35 + 1); of_string "0xFFFFFFFF"; lognot 5l; of_float 3.9 ];
  List.iter (Printf.printf "%Ld ") Int64.[ neg min_int; unsigned_div (-1L) 10L; of_int32 (-2l); shift_right (-8L) 1; rem (-7L) 2L ];
  List.iter attempt [ (fun () -> Int32.(to_string (of_string "2147483648"))); (fun () -> Int64.(to_string (div 1L 0L))) ]

type point = { x : float; y : float }

let () =
  List.iter (Printf.printf "%d ")
    Hashtbl.[ hash 0; hash (-1); hash max_int; hash 'a'; hash true; hash ""; hash "abcde"; hash 1.5; hash (-0.); hash 5l; hash (-5L);
              hash 7n; hash [||]; hash [| 1; 2 |]; hash [| 1.; 2. |]; hash { x = 1.; y = 2. }; hash (ref 1.); hash (Some "a", None);
              hash (`A 1); hash Not_found; hash (Failure "x"); hash (Lazy.from_val 3); seeded_hash 9 "x"; hash_param 2 3 [ 1; 2; 3; 4 ] ];
  print_newline ();
  Printf.printf "%d\n" (Random.int 1000);
  Random.full_init [| 1; -2 |];
  let other = Random.split () in
  Printf.printf "%d %d %d %d %d %ld %Ld %ld %Ld %d\n" (Random.bits ()) (Random.full_int (1 lsl 40)) (Random.int_in_range ~min:(-3) ~max:3)
    (Random.int_in_range ~min:(-0x4000_0000) ~max:0x3000_0000) (Random.int_in_range ~min:min_int ~max:max_int) (Random.int32 99l)
    (Random.int64 99L) (Random.int32_in_range ~min:(-5l) ~max:5l) (Random.bits64 ()) (Random.State.int other 99);
  let cards = Array.init 8 Fun.id in
  Array.shuffle ~rand:Random.int cards;
  Array.iter print_int cards
