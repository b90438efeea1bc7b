exception Undefined

(* The elaborator builds these. The state is 0 while [contents] is the function to run, and 1 once
   it is the value. *)
type cell = { mutable state : int; mutable contents : Obj.t }

external cell_of : 'a lazy_t -> cell = "%identity"

let undefined () = raise Undefined
let is_val suspension = (cell_of suspension).state = 1

let run cell =
  let compute : unit -> Obj.t = Obj.obj cell.contents in
  cell.contents <- Obj.repr undefined;
  match compute () with
  | value -> cell.contents <- value; cell.state <- 1
  | exception failure ->
    cell.contents <- Obj.repr (fun () -> raise failure);
    raise failure

let force (suspension : 'a lazy_t) : 'a =
  let cell = cell_of suspension in
  if cell.state = 0 then run cell;
  Obj.obj cell.contents

let force_val = force
let from_val value = lazy value
let from_fun compute = lazy (compute ())
let map f suspension = lazy (f (force suspension))
let map_val f suspension = if is_val suspension then from_val (f (force suspension)) else map f suspension
let lazy_from_fun = from_fun
let lazy_from_val = from_val
let lazy_is_val = is_val

(* Only one thread ever runs. *)
module Mutexed = struct
  type 'a t = 'a lazy_t

  let is_val = is_val
  let from_val = from_val
  let from_fun = from_fun
  let force = force
end
