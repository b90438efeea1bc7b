(* Two kinds of stack behind one signature. *)
module type STACK = sig
  type 'a t
  exception Empty
  val empty : 'a t
  val is_empty : 'a t -> bool
  val push : 'a -> 'a t -> 'a t
  val pop : 'a t -> 'a * 'a t
  val size : 'a t -> int
end

module List_stack : STACK = struct
  type 'a t = 'a list
  exception Empty
  let empty = []
  let is_empty stack = stack = []
  let push item stack = item :: stack
  let pop = function
    | [] -> raise Empty
    | top :: rest -> (top, rest)
  let size stack = List.length stack
end

module Counted : STACK = struct
  type 'a t = { count : int; items : 'a list }
  exception Empty
  let empty = { count = 0; items = [] }
  let is_empty stack = stack.count = 0
  let push item stack = { count = stack.count + 1; items = item :: stack.items }
  let pop stack =
    match stack.items with
    | [] -> raise Empty
    | top :: rest -> (top, { count = stack.count - 1; items = rest })
  let size stack = stack.count
end

module Brackets (S : STACK) = struct
  let closes opener closer =
    (opener = '(' && closer = ')') || (opener = '[' && closer = ']')

  let balanced text =
    let rec scan index stack =
      if index = String.length text then S.is_empty stack
      else
        match text.[index] with
        | '(' | '[' -> scan (index + 1) (S.push text.[index] stack)
        | ')' | ']' when S.is_empty stack -> false
        | ')' | ']' ->
          let top, rest = S.pop stack in
          closes top text.[index] && scan (index + 1) rest
        | _ -> scan (index + 1) stack
    in
    scan 0 S.empty
end

module Check = Brackets (Counted)

let () =
  Printf.printf "%b %d\n" (Check.balanced "([])") (List_stack.size List_stack.empty)
