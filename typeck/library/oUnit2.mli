(** Unit tests. Hindsight brings these for where the library [ounit2] is not installed. *)

type test_ctxt (** What a running test is given. Most tests ignore it, as in [fun _ -> ...]. *)
type test_fun = test_ctxt -> unit (** The body of a test. It fails by raising an exception. *)
type test (** One test, or a group of them. *)
type test_length = OUnitTest.test_length (** How long a test may take. *)
type log_severity = [ `Error | `Warning | `Info ] (** How much a line of the log matters. *)

val assert_equal :
  ?ctxt:test_ctxt ->
  ?cmp:('a -> 'a -> bool) ->
  ?printer:('a -> string) ->
  ?pp_diff:(Format.formatter -> 'a * 'a -> unit) ->
  ?msg:string ->
  'a ->
  'a ->
  unit (** [assert_equal expected actual] fails the test unless the two are equal, by [cmp] or else by [=]. *)
val assert_bool : string -> bool -> unit (** [assert_bool message condition] fails the test unless the condition holds. *)
val assert_raises : ?msg:string -> exn -> (unit -> 'a) -> unit (** [assert_raises e f] fails the test unless [f ()] raises just [e]. *)
val assert_failure : string -> 'a (** Fails the test with this message. *)
val assert_string : string -> unit (** Fails the test with this message, unless it is empty. *)
val assert_command :
  ?exit_code:Unix.process_status ->
  ?sinput:char Seq.t ->
  ?foutput:(char Seq.t -> unit) ->
  ?use_stderr:bool ->
  ?backtrace:bool ->
  ?chdir:string ->
  ?env:string array ->
  ctxt:test_ctxt ->
  string ->
  string list ->
  unit (** Runs a program with these arguments, and fails the test if it ends badly. *)
val cmp_float : ?epsilon:float -> float -> float -> bool (** Whether two floats are nearly equal, for their size. *)
val skip_if : bool -> string -> unit (** If the condition holds, ends the test and counts it as skipped. *)
val todo : string -> unit (** Ends the test, and counts it as not written yet. *)
val non_fatal : test_ctxt -> (test_ctxt -> unit) -> unit (** Runs a part of a test. If that fails, the rest still runs. *)

val ( >:: ) : string -> test_fun -> test (** [name >:: fun _ -> ...] is one test. *)
val ( >::: ) : string -> test list -> test (** [name >::: tests] is a group of tests. *)
val ( >: ) : string -> test -> test (** Gives a test a name. *)
val test_case : ?length:test_length -> test_fun -> test (** One test, with no name. *)
val test_list : test list -> test (** A group of tests, with no name. *)
val run_test_tt_main : ?exit:(int -> unit) -> test -> unit (** Runs the tests, prints how they went, and exits with 1 if any failed. *)

val bracket : (test_ctxt -> 'a) -> ('a -> test_ctxt -> unit) -> test_ctxt -> 'a (** Makes something now, and cleans it up when the test ends. *)
val bracket_tmpfile : ?prefix:string -> ?suffix:string -> ?mode:open_flag list -> test_ctxt -> string * out_channel (** A new file, which is removed when the test ends. *)
val bracket_tmpdir : ?prefix:string -> ?suffix:string -> test_ctxt -> string (** A new folder, which is removed when the test ends. *)
val with_bracket_chdir : test_ctxt -> string -> (test_ctxt -> 'a) -> 'a (** Runs a function in another folder. *)
val in_testdata_dir : test_ctxt -> string list -> string (** The path of a file among the tests' data. *)
val logf : test_ctxt -> log_severity -> ('a, unit, string, unit) format4 -> 'a (** Adds a line to the test's log, in the way of [Printf]. *)

(** Settings that a test program takes from its command line. *)
module Conf : sig
  type 'a conf_t = string -> 'a -> Arg.doc -> test_ctxt -> 'a

  val make_string : string conf_t
  val make_string_opt : string option conf_t
  val make_int : int conf_t
  val make_float : float conf_t
  val make_bool : bool conf_t
  val make_exec : string -> test_ctxt -> string
end
