open Effect

exception Unhandled : 'a t -> exn
exception Continuation_already_resumed

let perform (request : 'a t) : 'a =
  match Handlers.capture (Obj.magic request) with
  | Some (Returned value) -> Obj.obj value
  | Some (Raised failure) -> raise failure
  | None -> raise (Effect.Unhandled request)

let handler_of returned raised cases : Handlers.handler =
  let cases = Obj.magic cases in
  let performed request continuation =
    match cases request with
    | Some case -> case continuation
    | None -> Handlers.pass_on request continuation
  in
  { returned = Obj.magic returned; raised = Obj.magic raised; performed }

let resume continuation answer handler = Obj.obj (Handlers.continue (Obj.magic continuation) answer handler)

module Deep = struct
  open Effect.Deep

  let own_handler (k : ('a, 'b) continuation) = (Obj.magic k : Handlers.continuation).handler
  let continue (k : ('a, 'b) continuation) (value : 'a) : 'b = resume k (Returned (Obj.repr value)) (own_handler k)
  let discontinue (k : ('a, 'b) continuation) failure : 'b = resume k (Raised failure) (own_handler k)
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
    Obj.magic { Handlers.state = Fresh (Obj.magic work); handler = Obj.magic () }

  let resume_with (k : ('c, 'a) continuation) answer ({ retc; exnc; effc } : ('a, 'b) handler) : 'b =
    resume k answer (handler_of retc exnc effc)

  let continue_with k value handler = resume_with k (Returned (Obj.repr value)) handler
  let discontinue_with k failure handler = resume_with k (Raised failure) handler
  let discontinue_with_backtrace k failure (_ : Printexc.raw_backtrace) handler = discontinue_with k failure handler
  let get_callstack (_ : ('a, 'b) continuation) depth = Printexc.get_callstack depth
end
