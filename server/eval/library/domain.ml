(* A domain runs to its end as soon as it is spawned. That is one of the orders that OCaml allows,
   unless it waits for another. *)

type id = int
type 'a t = { id : id; outcome : ('a, exn) result }

(* What belongs to the domain that is running. *)
type context = { own_id : id; mutable locals : (Obj.t * Obj.t) list; mutable endings : (unit -> unit) list }
type 'a local = { initial : unit -> 'a }

let current = ref { own_id = 0; locals = []; endings = [] }
let spawned = ref 0
let before_first : (unit -> unit) list ref = ref []

(* For each key that a new domain gets from its parent, how to make that. *)
let heritage : (unit -> Obj.t * Obj.t) list ref = ref []

module DLS = struct
  type 'a key = 'a local

  let set (key : 'a key) (value : 'a) =
    !current.locals <- (Obj.repr key, Obj.repr value) :: List.remove_assq (Obj.repr key) !current.locals

  let get (key : 'a key) : 'a =
    match List.assq_opt (Obj.repr key) !current.locals with
    | Some value -> Obj.obj value
    | None -> let value = key.initial () in set key value; value

  let new_key ?split_from_parent (initial : unit -> 'a) =
    let key = { initial } in
    let pass_on (split : 'a -> 'a) () = (Obj.repr key, Obj.repr (split (get key))) in
    Option.iter (fun split -> heritage := pass_on split :: !heritage) split_from_parent;
    key
end

let before_first_spawn action =
  if !spawned > 0 then invalid_arg "first domain already spawned" else before_first := action :: !before_first

let self () = !current.own_id
let self_index = self
let is_main_domain () = self () = 0
let at_exit action = if is_main_domain () then at_exit action else !current.endings <- action :: !current.endings
let recommended_domain_count () = 1
let get_id domain = domain.id

let spawn work =
  if !spawned = 0 then List.iter (fun action -> action ()) (List.rev !before_first);
  incr spawned;
  let parent = !current in
  let child = { own_id = !spawned; locals = List.map (fun make -> make ()) !heritage; endings = [] } in
  current := child;
  let outcome = match work () with value -> Ok value | exception failure -> Error failure in
  List.iter (fun action -> action ()) child.endings;
  current := parent;
  { id = child.own_id; outcome }

let join domain = match domain.outcome with Ok value -> value | Error failure -> raise failure
