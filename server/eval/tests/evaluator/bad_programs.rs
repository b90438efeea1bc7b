//! Programs that do not end, or that are very large.

use hindsight_eval::{Cause, Limits, Sandbox, Status};
use hindsight_syntax::MAX_DEPTH;

use crate::{SMALL, load, outcome, prints};

#[test]
fn every_endless_loop_gives_the_steps_back() {
    let loops = [
        "while true do () done",
        "let rec f () = f () in f ()",
        "let rec f () = try raise Exit with Exit -> f () in f ()",
        "for _ = 0 to max_int do ignore (Array.make 100_000 0) done",
        "let rec l = 1 :: l in ignore (List.length l)",
        "let s = String.make 1_000_000 'a' in while s = String.copy s do () done",
        "let rec f x = Fun.id f x in f ()",
    ];
    for text in loops {
        let mut machine = load(&format!("let () = {text}"), SMALL);
        assert!(matches!(machine.run(&mut Sandbox::default(), 20_000), Status::Paused), "{text}");
        let report = machine.interrupt();
        assert_eq!((report.cause, report.span.is_some()), (Cause::Interrupted, true), "{text}");
        assert!(matches!(machine.run(&mut Sandbox::default(), 20_000), Status::Finished));
    }
}

#[test]
fn each_limit_ends_a_run_with_its_own_message() {
    let cases = [
        ("let rec f l = f (0 :: l) let _ = f []", "the limit on memory, 16 MB"),
        ("let _ = Array.make (1 lsl 40) 0", "Out_of_memory"),
        ("let rec a = 1 :: a and b = 1 :: b let _ = a = b", "does not end"),
        ("let rec f n = 1 + f (n + 1) let _ = f 0", "recurses too deep"),
        ("let rec l = 1 :: l let _ = List.fold_right ( + ) l 0", "goes too deep"),
        ("let _ = Printf.sprintf \"%.*f\" max_int 1.", "Out_of_memory"),
        (
            "let () = while true do print_string (String.make 100_000 'a') done",
            "too much has been printed",
        ),
    ];
    for (text, words) in cases {
        let message = outcome(text, SMALL, u64::MAX).1.expect(text).message;
        assert!(message.contains(words), "{text}: {message}");
    }
}

/// It overwrites every field that it can reach from a continuation, deepest first.
#[test]
fn obj_magic_cannot_damage_the_frames_of_a_continuation() {
    let text = "type _ Effect.t += Pause : unit Effect.t
        let rec damage value depth =
          if Obj.is_block value && depth > 0 then for i = 0 to Obj.size value - 1 do
            if Obj.tag value = 250 then Obj.set_field value i (Obj.repr max_int) else damage (Obj.field value i) (depth - 1)
          done
        let () = try Effect.perform Pause with effect Pause, k -> damage (Obj.repr k) 5; Effect.Deep.continue k ()";
    assert_eq!(outcome(text, SMALL, u64::MAX).1.map(|it| it.cause), Some(Cause::WrongShape));
}

#[test]
fn a_stack_overflow_can_be_caught() {
    prints(
        "let rec f n = 1 + f n let () = for _ = 1 to 3 do try print_int (f 0) with Stack_overflow -> print_char '.' done",
        SMALL,
        "...",
    );
}

#[test]
fn deep_and_wide_code_runs() {
    let (depth, width) = (MAX_DEPTH / 4, 70_000);
    let programs = [
        format!("let x = ref 1 let n = 0{}", " + !x".repeat(depth)),
        format!("let x = ref 1 let n = List.length ({}[])", "!x :: ".repeat(depth)),
        format!("let n = let n = 0 in {} n", "let n = succ n in ".repeat(depth)),
        format!(
            "let x = ref 1 let n = Array.length [|{}|] - {width} + {depth}",
            "!x;".repeat(width)
        ),
        format!(
            "let n = match List.init {depth} ignore with [{}] -> {depth} | _ -> 0",
            "();".repeat(depth)
        ),
    ];
    for text in programs {
        prints(&format!("{text} let () = print_int n"), Limits::default(), &depth.to_string());
    }
}
