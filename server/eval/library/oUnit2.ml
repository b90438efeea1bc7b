(* Tests run in order, in one process. The machine reports each failure as it would an uncaught
   exception, and the summary has the form that OUnit2 gives it. *)

exception OUnit_failure of string
exception Skip of string
exception Todo of string

(* It gets the name of a test that has just ended with an exception. *)
external report_test : string -> unit = "report_test"

(* The host hears of each test, and may leave it out. *)
external starts_test : string list -> bool = "starts_test"
external ends_test : char -> unit = "ends_test"
external time : unit -> float = "time_for_tests"

type test_ctxt = { name : string; mutable clean_ups : (unit -> unit) list; mutable worst : char }
type test_fun = test_ctxt -> unit

type test =
  | Case of test_fun
  | Cases of test list
  | Named of string * test

let test_case ?length:_ run = Case run
let test_list tests = Cases tests
let ( >: ) name test = Named (name, test)
let ( >:: ) name run = Named (name, Case run)
let ( >::: ) name tests = Named (name, Cases tests)

let fail_with lines = raise (OUnit_failure (String.concat "\n" lines))
let assert_failure message = fail_with [ message ]
let assert_bool message holds = if not holds then fail_with [ message ]
let assert_string message = if message <> "" then fail_with [ message ]

let assert_equal ?ctxt:(_ : test_ctxt option) ?(cmp = ( = )) ?printer ?pp_diff ?msg expected actual =
  if not (cmp expected actual) then
    let both show = "expected: " ^ show expected ^ " but got: " ^ show actual in
    let differences print = "differences: " ^ Format.asprintf "%a" print (expected, actual) in
    fail_with ("not equal" :: List.filter_map Fun.id [ msg; Option.map both printer; Option.map differences pp_diff ])

let assert_raises ?msg expected (work : unit -> 'a) =
  let complain instead =
    let line = "expected the exception `" ^ Printexc.to_string expected ^ "`, but " ^ instead in
    fail_with (line :: Option.to_list msg)
  in
  match work () with
  | _ -> complain "none was raised"
  | exception actual -> if actual <> expected then complain ("got `" ^ Printexc.to_string actual ^ "`")

let skip_if is_skipped why = if is_skipped then raise (Skip why)
let todo what : unit = raise (Todo what)

let cmp_float ?(epsilon = 0.00001) a b =
  abs_float (a -. b) <= epsilon *. max (abs_float a) (abs_float b)

let bracket set_up tear_down context =
  let resource = set_up context in
  context.clean_ups <- (fun () -> tear_down resource context) :: context.clean_ups;
  resource

let bracket_tmpfile ?(prefix = "ounit-") ?(suffix = ".txt") ?mode context =
  let remove (path, channel) _ = close_out_noerr channel; if Sys.file_exists path then Sys.remove path in
  bracket (fun _ -> Filename.open_temp_file ?mode prefix suffix) remove context

let with_bracket_chdir (context : test_ctxt) folder work =
  let before = Sys.getcwd () in
  Sys.chdir folder;
  Fun.protect ~finally:(fun () -> Sys.chdir before) (fun () -> work context)

let logf (_ : test_ctxt) _level format = Printf.ksprintf ignore format

(* A test's outcome is the letter that OUnit2 prints for it. *)
let non_fatal context (work : test_fun) =
  match work context with
  | () -> ()
  | exception Skip _ -> context.worst <- 'S'
  | exception Todo _ -> context.worst <- 'T'
  | exception OUnit_failure _ -> report_test context.name; context.worst <- 'F'
  | exception _ -> report_test context.name; context.worst <- 'E'

(* [path] is as OUnit2 names a test. [labels] have a position only for a case with no name. *)
let rec outcomes path labels = function
  | Named (name, test) -> outcomes (name :: path) (name :: labels) test
  | Cases tests ->
    let numbered i test =
      let own = match test with Case _ -> [ "test " ^ string_of_int (i + 1) ] | _ -> [] in
      outcomes (string_of_int i :: path) (own @ labels) test
    in
    List.concat (List.mapi numbered tests)
  | Case run when starts_test (List.rev labels) ->
    let context = { name = String.concat ":" (List.rev path); clean_ups = []; worst = '.' } in
    non_fatal context run;
    List.iter (fun clean_up -> non_fatal context (fun _ -> clean_up ())) context.clean_ups;
    ends_test context.worst;
    [ context.worst ]
  | Case _ -> []

let run_test_tt_main ?(exit = exit) suite =
  let start = time () in
  let outcomes = outcomes [] [] suite in
  let total = List.length outcomes and count letter = List.length (List.filter (( = ) letter) outcomes) in
  Printf.printf "%s\nRan: %d tests in: %.2f seconds.\n" (String.of_seq (List.to_seq outcomes)) total (time () -. start);
  if count '.' = total then print_endline "OK"
  else if count '.' + count 'S' = total then Printf.printf "OK: Cases: %d Skip: %d\n%!" total (count 'S')
  else begin
    Printf.printf "FAILED: Cases: %d Tried: %d Errors: %d Failures: %d Skip: %d Todo: %d Timeouts: 0.\n%!" total total
      (count 'E') (count 'F') (count 'S') (count 'T');
    exit 1
  end
