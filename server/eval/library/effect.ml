open Effect

exception Unhandled : 'a t -> exn
exception Continuation_already_resumed

let perform (request : 'a t) : 'a = Obj.obj (Handlers.answer_to (Obj.magic request) ())

let handler_of returned raised cases : Handlers.handler =
  let performed (request, continuation) =
    match Obj.magic cases request with None -> None | Some case -> Some (fun () -> case continuation)
  in
  { returned = Obj.magic returned; raised = Obj.magic raised; performed }

let resume continuation answer handler =
  Obj.obj (Handlers.continue (Obj.magic continuation) (Obj.magic answer) handler)

module Deep = struct
  open Effect.Deep

  let own_handler (k : ('a, 'b) continuation) = (Obj.magic k : Handlers.continuation).handler
  let continue (k : ('a, 'b) continuation) (value : 'a) : 'b = resume k (fun () -> value) (own_handler k)
  let discontinue (k : ('a, 'b) continuation) failure : 'b = resume k (fun () -> raise failure) (own_handler k)
  let discontinue_with_backtrace k failure (_ : Printexc.raw_backtrace) = discontinue k failure
  let get_callstack (_ : ('a, 'b) continuation) depth = Printexc.get_callstack depth

  let match_with (work : 'c -> 'a) argument ({ retc; exnc; effc } : ('a, 'b) handler) : 'b =
    Obj.obj (Handlers.handle (handler_of retc exnc effc) (Handlers.start (fun () -> Obj.repr (work argument))))

  let try_with work argument ({ effc } : 'a effect_handler) =
    match_with work argument { retc = Fun.id; exnc = Handlers.raise_again; effc }
end

module Shallow = struct
  open Effect.Shallow

  let fiber (work : 'a -> 'b) : ('a, 'b) continuation =
    let resume answer = Handlers.start (fun () -> Obj.repr (work (Obj.obj (answer ())))) in
    Obj.magic { Handlers.resume = Some resume; handler = Obj.magic () }

  let resume_with (k : ('c, 'a) continuation) (answer : unit -> 'c) ({ retc; exnc; effc } : ('a, 'b) handler) : 'b =
    resume k answer (handler_of retc exnc effc)

  let continue_with k value handler = resume_with k (fun () -> value) handler
  let discontinue_with k failure handler = resume_with k (fun () -> raise failure) handler
  let discontinue_with_backtrace k failure (_ : Printexc.raw_backtrace) handler = discontinue_with k failure handler
  let get_callstack (_ : ('a, 'b) continuation) depth = Printexc.get_callstack depth
end
