//! `hindsight template`.

use base64::Engine;
use expect_test::expect;

use super::{EXAMPLE, grade, rows};
use crate::shell::{Run, folder, run, run_in};

fn template(solution: &str, options: &[&str]) -> Run {
    run_in(
        &folder(&[("solution.ml", solution)]),
        &[&["template", "solution.ml"], options].concat(),
        "",
    )
}

#[test]
fn a_handout_has_no_code_of_an_item() {
    let solution = "(** Homework. *)
open Printf

type colour = Red | Green (** The last. *)

(* Secret: use a fold. *)

(** Part two. *)

(** Secret too. *)
let secret = 7 [@@points 0]

(** Given. *)
let twice f x = f (f x) [@@given]

(** Adds. *)
let rec add ?(by = secret) ~start () = if by = 0 then start else add ~by:0 ~start:(start + by) ()
[@@examples add ~start:1 (); add ~start:1 () < 0] [@@points 3]
and ( +! ) a b = a +. b [@@examples 0.1 +! 0.2]

let evens n : int Seq.t = Seq.ints n
let check n = if n < 0 then failwith \"secret\" else printf \"%d\" n [@@examples check (-1); check 1]

(** A bag. *)
module Bag : sig
  type t
  val empty : t
  val size : t -> int
end = struct
  type secret = Secret
  type t = secret list
  let hidden = []
  let empty = hidden
  let size = List.length
end

let () = print_int secret
";
    let handout = template(solution, &[]).out;
    assert!(!handout.to_lowercase().contains("secret"), "{handout}");
    expect![[r#"
        (** Homework. *)

        open Printf

        type colour = Red | Green (** The last. *)

        (** Part two. *)

        (** Given. *)
        let twice f x = f (f x)

        (** Adds. *)
        let add ?(by : int option) ~(start : int) () : int =
          failwith "to do"

        let ( +! ) (a : float) (b : float) : float =
          failwith "to do"

        let evens (n : int) : int Seq.t =
          failwith "to do"

        let check (n : int) : unit =
          failwith "to do"

        (** A bag. *)
        module Bag : sig
          type t
          val empty : t
          val size : t -> int
        end = struct
          type t = unit (* to do *)

          let empty : t =
            failwith "to do"

          let size (x1 : t) : int =
            failwith "to do"
        end

        let () = assert (add ~start:1 () = 8)
        let () = assert ((add ~start:1 () < 0) = false)

        let () = assert (abs_float ((0.1 +! 0.2) -. (0.300000000000000044)) < 1e-9)

        let () = assert (match check (-1) with _ -> false | exception Failure why -> why <> "to do")
        (* This should print "1". *)
        let _ = check 1
    "#]]
    .assert_eq(&handout);
}

#[test]
fn a_handout_has_no_error_and_earns_nothing() {
    for solution in
        [EXAMPLE, include_str!("lists.ml"), include_str!("trees.ml"), include_str!("modules.ml")]
    {
        let handout = template(solution, &[]).out;
        assert_eq!(run(&["check", "-"], &handout).out, "0 errors, 0 warnings in 1 file\n");
        assert_eq!(rows(&grade(solution, &[&handout], "json"))[0]["score"], 0);
    }
}

#[test]
fn its_examples_fail_until_they_are_answered() {
    let handout = template(EXAMPLE, &[]).out;
    let examples = &handout[handout.find("let () = assert").expect("examples")..];
    assert_eq!(run(&["run", "-"], &handout).status, 2);
    assert_eq!(run(&["run", "-"], &format!("{EXAMPLE}{examples}")).status, 0);
}

#[test]
fn one_that_would_have_an_error_is_refused() {
    let run = template("let h = 1 [@@points 0] let g = h [@@given] let f n = n + g", &[]);
    assert!(run.status == 2 && run.out.is_empty() && run.err.contains("`h`"), "{}", run.err);
}

#[test]
fn one_with_no_item_is_refused() {
    let run = template("type t = int", &[]);
    assert_eq!((run.status, &*run.err), (2, "hindsight: solution.ml has no item to hand out\n"));
}

#[test]
fn any_line_ends_give_the_same_one() {
    let handout = |ending| template(&EXAMPLE.replace('\n', ending), &[]).out.replace(ending, "\n");
    assert_eq!([handout("\r"), handout("\r\n")], [handout("\n"), handout("\n")]);
}

#[test]
fn a_link_holds_the_handout() {
    let link = template(EXAMPLE, &["--link", "https://example.org/play/#example=hm"]).out;
    let encoded =
        link.trim_end().strip_prefix("https://example.org/play/#program=").expect("the address");
    let compressed = base64::prelude::BASE64_URL_SAFE_NO_PAD.decode(encoded).expect("base64url");
    let text = miniz_oxide::inflate::decompress_to_vec(&compressed).expect("DEFLATE");
    assert_eq!(text, template(EXAMPLE, &[]).out.as_bytes());
}
