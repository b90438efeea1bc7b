//! Programs that end well. Each `.out` file is what OCaml 5.3's `ocamlc` makes its program print,
//! which the differential test confirms.

use std::io::{self, ErrorKind};

use hindsight_eval::{Host, Limits, Sandbox, Status, Stream};

use crate::{SMALL, load, outcome, prints, run_on};

macro_rules! as_in_ocaml {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            let text = include_str!(concat!("../programs/", stringify!($name), ".ml"));
            let expected = include_bytes!(concat!("../programs/", stringify!($name), ".out"));
            // A pause can come between any two steps, and changes nothing.
            for slice in [u64::MAX, 1] {
                let (output, failure) = outcome(text, Limits::default(), slice);
                assert_eq!(failure.map(|it| it.message), None);
                assert_eq!(output, String::from_utf8_lossy(expected));
            }
        }
    )*};
}

as_in_ocaml!(application containers language lists numbers printing scanning strings);

#[test]
fn lecture_notation_runs() {
    prints(
        "let twice = λf x. f (f x) let () = print_int ((\\n:Int. twice twice succ n) 0)",
        SMALL,
        "4",
    );
}

#[test]
fn a_handler_that_continues_takes_no_space() {
    let text = "type _ Effect.t += Tick : unit Effect.t
        let count () = for _ = 1 to 20_000 do Effect.perform Tick done
        let () = match count () with () -> print_int 1 | effect Tick, k -> Effect.Deep.continue k ()";
    prints(text, Limits { stack: 1 << 16, ..SMALL }, "1");
}

#[test]
fn an_effect_passes_a_handler_with_no_case_for_it_and_is_answered_once() {
    let text = "open Effect
        type _ t += Ask : int t
        let handler = { Shallow.retc = Fun.id; exnc = (fun _ -> 0); effc = fun _ -> None }
        let inside work = Shallow.continue_with (Shallow.fiber work) () handler
        let ask () = try perform Ask with Exit -> 2 | Unhandled _ -> 3
        let twice k = Deep.continue k 1; try Deep.continue k 1 with Continuation_already_resumed -> print_int 4
        let () = match inside ask with n -> print_int n | effect Ask, k -> twice k
        let () = match inside ask with n -> print_int n | effect Ask, k -> Deep.discontinue k Exit
        let () = print_int (inside ask)
        let () = print_int (Shallow.discontinue_with (Shallow.fiber ask) Exit handler)";
    prints(text, SMALL, "14230");
}

#[test]
fn a_tail_call_takes_no_space_even_through_the_library() {
    let loops = [
        "loop (n - 1)",
        "Option.iter loop (Some (n - 1))",
        "(Fun.id Fun.id) loop (n - 1)",
        "!(ref Fun.id) loop (n - 1)",
        "!(ref (Option.iter loop)) (Some (n - 1))",
        "match raise Exit with () -> () | exception Exit -> loop (n - 1)",
        "Obj.magic (loop (n - 1))",
        "(object method go = loop (n - 1) end)#go",
    ];
    let limits = Limits { stack: 1 << 16, ..SMALL };
    for step in loops {
        prints(
            &format!("let rec loop n = if n = 0 then print_int n else {step} let () = loop 20_000"),
            limits,
            "0",
        );
    }
}

#[test]
fn an_object_may_have_many_members() {
    let member = |n| format!("val mutable v{n} = {n} method m{n} = v{n} <- v{n} + 1; v{n} ");
    let text = format!(
        "class many = object {} initializer print_string \"a\" end
        let o = object inherit many as super val last = 100 method m0 = super#m0 + last
          initializer print_string \"b\" end
        let copy = Oo.copy o
        let () = List.iter (Printf.printf \" %d\") [ o#m0; o#m4; o#m49; copy#m49 ]",
        String::from_iter((0..50).map(member))
    );
    prints(&text, SMALL, "ab 101 5 50 50");
}

#[test]
fn garbage_is_collected_with_its_cycles() {
    let text = "type node = { mutable next : node option; load : int array }
        let () = for _ = 1 to 20_000 do let n = { next = None; load = Array.make 500 0 } in n.next <- Some n done";
    prints(text, SMALL, "");
}

/// Each kind of root has to be updated when the young blocks that it points to move.
#[test]
fn what_is_in_use_survives_collections() {
    let text = "let churn () = for _ = 1 to 300 do ignore (Array.make 1000 0) done
        let old = Array.make 3 [] and large = Array.init 300_000 (fun i -> Some i)
        let rec deep n = if n = 0 then (churn (); 0) else let own = ref n in let rest = deep (n - 1) in !own + rest
        type _ Effect.t += Pause : unit Effect.t
        let paused = match let own = ref 7 in Effect.perform Pause; churn (); !own with
          | n -> (fun () -> n) | effect Pause, k -> fun () -> Effect.Deep.continue k () ()
        let () =
          for round = 1 to 12 do old.(round mod 3) <- string_of_int round :: old.(round mod 3); large.(round) <- Some (-round); churn () done;
          (try failwith (String.make 2 'e') with Failure text -> churn (); print_string text);
          Printf.printf \" %s %d %d %d\" (String.concat \",\" old.(0)) (Option.get large.(12)) (deep 1000 + deep 10) (paused ())";
    prints(text, SMALL, "ee 12,9,6,3 -12 500555 7");
}

#[test]
fn a_list_of_a_million_is_compared_hashed_and_dropped() {
    let text = "let make () = List.init 1_000_000 Fun.id
        let rec sum = function [] -> 0 | n :: rest -> n + sum rest
        let () = Printf.printf \"%b %d %d\" (make () = make ()) (Hashtbl.hash (make ())) (sum (make ()))";
    prints(text, Limits::default(), "true 182325193 499999500000");
}

#[test]
fn a_sandbox_has_no_files_no_clock_and_one_seed() {
    let text = "let () = (try ignore (open_out \"a\") with Sys_error why -> print_string why);
        (try ignore (Sys.command \"true\") with Sys_error _ -> print_string \" refused\");
        Printf.printf \" %b %b %g\" (Sys.file_exists \".\") (Sys.getenv_opt \"PATH\" = None) (Unix.time () +. Sys.time ());
        let draw () = Random.self_init (); Random.bits () in print_string (if draw () = draw () then \"\" else \" differ\")";
    prints(text, SMALL, "a: files cannot be used here refused false true 0");
}

/// Has no input until some is typed.
struct Keyboard(Sandbox);

impl Host for Keyboard {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        self.0.write(stream, bytes)
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.input.is_empty() {
            Err(ErrorKind::WouldBlock.into())
        } else {
            self.0.read(buffer)
        }
    }
}

#[test]
fn a_program_waits_for_the_rest_of_a_line() {
    let mut machine =
        load("let () = print_string \"? \"; print_int (read_int () + 1); flush stdout", SMALL);
    let mut host = Keyboard(Sandbox::default());
    for typed in ["4", "1\n"] {
        assert!(matches!(run_on(&mut machine, &mut host, 100), Status::Waiting));
        assert_eq!(host.0.output, b"? ");
        host.0.input.extend(typed.bytes());
    }
    assert!(matches!(run_on(&mut machine, &mut host, 100), Status::Finished));
    assert_eq!(host.0.output, b"? 42");
}
