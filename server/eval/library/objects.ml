(* What the elaborator turns objects and classes into. Names are tags such as [`speak], and a method
   is a function that takes its object first. *)

type name = Obj.t
type methods = (name * Obj.t) list

(* What only the making of an object needs. *)
type blueprint = { mutable slots : (name * int) list; mutable initializers : (t -> unit) list }
and t = { mutable methods : methods; id : int; mutable variables : Obj.t array; blueprint : blueprint }

external new_object : methods -> Obj.t array -> blueprint -> t = "new_object"
external method_of : t -> name -> Obj.t = "%method"
external get : t -> int -> Obj.t = "%variable"
external set : t -> int -> Obj.t -> unit = "%set_variable"
external find : methods -> name -> Obj.t = "find_method"

let rec run_oldest_first self = function
  | [] -> ()
  | run :: older -> run_oldest_first self older; run self

let create (add_members : t -> unit) =
  let unset = Obj.repr () in
  let self = new_object [] [| unset; unset; unset; unset |] { slots = []; initializers = [] } in
  add_members self;
  run_oldest_first self self.blueprint.initializers;
  self

(* Returns the methods that [super] stands for. *)
let inherit_from self (add_members : t -> unit) = add_members self; self.methods
let add_method self name code = self.methods <- (name, code) :: self.methods
let add_initializer self code = self.blueprint.initializers <- code :: self.blueprint.initializers

let slot self name =
  match List.assq_opt name self.blueprint.slots with
  | Some slot -> slot
  | None ->
    let slot = match self.blueprint.slots with [] -> 0 | (_, last) :: _ -> last + 1 in
    self.blueprint.slots <- (name, slot) :: self.blueprint.slots;
    if slot = Array.length self.variables then
      self.variables <- Array.append self.variables (Array.make slot (Obj.repr ()));
    slot

let copy self = new_object self.methods (Array.copy self.variables) self.blueprint

(* Calls of functions whose types are not known. A label is ["~l"], ["?l"] or empty. *)

external takes_labels : Obj.t -> bool = "takes_labels"
external labels : Obj.t -> string list = "labels"

let is_optional label = label <> "" && label.[0] = '?'
let name_of label = if label = "" then "" else String.sub label 1 (String.length label - 1)

(* Gives the function its first argument, as the rule for labels would have, and goes on. *)
let rec apply (f : Obj.t) (arguments : (string * Obj.t) list) =
  let give value rest = if rest == [] then Obj.obj f value else apply (Obj.obj f value) rest in
  let argument_for label = List.find_opt (fun (given, _) -> name_of given = name_of label) arguments in
  let take ((given, value) as argument) label =
    let value = if is_optional label && not (is_optional given) then Obj.repr (Some value) else value in
    give value (List.filter (fun other -> other != argument) arguments)
  in
  let wanted = labels f in
  let first = match wanted with first :: _ -> first | [] -> "" in
  let omits_labels =
    List.for_all (fun (given, _) -> given = "") arguments
    && List.length arguments >= List.length (List.filter (fun label -> not (is_optional label)) wanted)
  in
  match argument_for first with
  | Some argument -> take argument first
  | None when is_optional first && argument_for "" != None -> give (Obj.repr None) arguments
  | None when omits_labels || List.for_all (fun label -> argument_for label == None) wanted ->
    take (List.hd arguments) ""
  | None -> Obj.repr (fun value -> give value arguments)
