(* What the elaborator needs for exceptions and recursive modules. *)

external new_constructor : string -> exn = "new_constructor"
external blank_function : (Obj.t -> Obj.t) -> Obj.t = "blank_function"
external fill_blank : Obj.t -> Obj.t -> unit = "fill_blank"
external namesake : Obj.t -> int -> Obj.t -> Obj.t = "namesake"

let undefined_function place = blank_function (fun _ -> raise (Undefined_recursive_module place))
let undefined_lazy place = lazy (raise (Undefined_recursive_module place))

(* Each member is changed in place, since other modules may have taken it already. *)
let rec fill placeholder real =
  for i = 0 to Obj.size placeholder - 1 do
    let blank = Obj.field placeholder i and member = namesake placeholder i real in
    if Obj.tag blank = 0 then fill blank member
    else if Obj.tag blank <> Obj.lazy_tag then fill_blank blank member
    else if blank != member then fill_blank blank (Obj.repr (lazy (Lazy.force (Obj.obj member))))
  done
