(* Effect handlers, from the machine's delimited continuations. Types are left out here, since an
   effect's answer has another type each time. *)

type value = Obj.t
type frames

(* What is run in place of a [perform], when its continuation is resumed. *)
type answer = unit -> value

(* How a computation has stopped. One that has performed an effect gives a pair in place of this. *)
type outcome = Returned of value | Raised of exn

type handler = {
  returned : value -> value;
  raised : exn -> value;
  performed : value Effect.t * continuation -> (unit -> value) option;
}

and continuation = { mutable resume : (answer -> outcome) option; handler : handler }

external delimit : (unit -> outcome) -> outcome = "%delimit"
external capture : value Effect.t -> answer option = "%capture"
external reinstate : frames -> answer option -> outcome = "%reinstate"

let raise_again failure = raise failure

let start (work : unit -> value) =
  delimit (fun () -> match work () with value -> Returned value | exception failure -> Raised failure)

let answer_to request =
  match capture request with Some answer -> answer | None -> fun () -> raise (Effect.Unhandled request)

let rec handle handler outcome =
  if Obj.size (Obj.repr outcome) = 1 then
    match outcome with Returned value -> handler.returned value | Raised failure -> handler.raised failure
  else
    let request, frames = Obj.magic outcome in
    let resume answer = reinstate frames (Some answer) in
    match handler.performed (request, { resume = Some resume; handler }) with
    | Some case -> case ()
    | None -> handle handler (resume (answer_to request))

let continue continuation answer handler =
  match continuation.resume with
  | None -> raise Effect.Continuation_already_resumed
  | Some resume ->
    continuation.resume <- None;
    handle handler (resume answer)

(* [match work () with … | exception … | effect …] *)
let with_cases work returned raised performed = handle { returned; raised; performed } (start work)
