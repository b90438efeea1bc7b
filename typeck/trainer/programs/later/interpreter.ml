type expr =
  | Number of int
  | Truth of bool
  | Variable of string
  | Plus of expr * expr
  | If of expr * expr * expr
  | Function of string * expr
  | Call of expr * expr

type value = Int of int | Bool of bool | Closure of string * expr * env
and env = (string * value) list

exception Stuck of string

let ( let* ) = Result.bind

let lookup name env = Option.to_result ~none:("unbound " ^ name) (List.assoc_opt name env)

let as_int = function
  | Int n -> Ok n
  | _ -> Error "not a number"

let rec eval (env : env) (expr : expr) : (value, string) result =
  match expr with
  | Number n -> Ok (Int n)
  | Truth b -> Ok (Bool b)
  | Variable name -> lookup name env
  | Plus (left, right) ->
    let* a = eval_int env left in
    let* b = eval_int env right in
    Ok (Int (a + b))
  | If (test, yes, no) ->
    let* outcome = eval env test in
    if outcome = Bool true then eval env yes else eval env no
  | Function (name, body) -> Ok (Closure (name, body, env))
  | Call (callee, argument) ->
    let* f = eval env callee in
    let* x = eval env argument in
    apply f x

and eval_int env expr =
  let* value = eval env expr in
  as_int value

and apply callee argument =
  match callee with
  | Closure (name, body, env) -> eval ((name, argument) :: env) body
  | _ -> Error "not a function"

let show = function
  | Int n -> string_of_int n
  | Bool b -> string_of_bool b
  | Closure _ -> "<fun>"

let run expr =
  match eval [] expr with
  | Ok value -> show value
  | Error message -> raise (Stuck message)

let () =
  let double = Function ("x", Plus (Variable "x", Variable "x")) in
  try print_endline (run (Call (double, Number 21)))
  with Stuck message -> Printf.eprintf "stuck: %s\n" message
