(* Effect handlers, from the machine's delimited continuations. Types are left out here, since an
   effect's answer has another type each time. *)

type value = Obj.t
type frames

(* How a computation has stopped, or how a [perform] is to end. A computation that has performed an
   effect gives a pair in place of this. *)
type outcome = Returned of value | Raised of exn

type handler = {
  returned : value -> value;
  raised : exn -> value;
  performed : value Effect.t -> continuation -> value;
}

and continuation = { mutable state : state; handler : handler }
and state = Fresh of (value -> value) | Suspended of frames | Resumed

external delimit : (unit -> outcome) -> outcome = "%delimit"
external capture : value Effect.t -> outcome option = "%capture"
external reinstate : frames -> outcome option -> outcome = "%reinstate"

let raise_again failure = raise failure

let start (work : unit -> value) =
  delimit (fun () -> match work () with value -> Returned value | exception failure -> Raised failure)

let handle handler outcome =
  if Obj.size (Obj.repr outcome) = 1 then
    match outcome with Returned value -> handler.returned value | Raised failure -> handler.raised failure
  else
    let request, frames = Obj.magic outcome in
    handler.performed request { state = Suspended frames; handler }

let continue continuation answer handler =
  let state = continuation.state in
  continuation.state <- Resumed;
  match state, answer with
  | Suspended frames, _ -> handle handler (reinstate frames (Some answer))
  | Fresh work, Returned value -> handle handler (start (fun () -> work value))
  | Fresh _, Raised failure -> handler.raised failure
  | Resumed, _ -> raise Effect.Continuation_already_resumed

(* An effect that a handler has no case for goes to the next one out. *)
let pass_on request continuation =
  let answer = match capture request with Some answer -> answer | None -> Raised (Effect.Unhandled request) in
  continue continuation answer continuation.handler

(* [match work () with … | exception … | effect …] *)
let with_cases work returned raised cases =
  let performed request continuation =
    match cases (request, continuation) with Some case -> case () | None -> pass_on request continuation
  in
  handle { returned; raised; performed } (start work)
