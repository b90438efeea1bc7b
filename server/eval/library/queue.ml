type 'a link = End | Cell of 'a * 'a link ref
type 'a t = { mutable size : int; mutable front : 'a link ref; mutable back : 'a link ref }

exception Empty

(* [back] is the link after the last element. In an empty queue, it is [front] too. *)
let create () = let link = ref End in { size = 0; front = link; back = link }
let length queue = queue.size
let is_empty queue = queue.size = 0
let clear queue = queue.size <- 0; queue.back <- ref End; queue.front <- queue.back

let add x queue =
  let link = ref End in
  queue.back := Cell (x, link);
  queue.back <- link;
  queue.size <- queue.size + 1

let peek queue = match !(queue.front) with Cell (x, _) -> x | End -> raise Empty

let take queue =
  match !(queue.front) with
  | Cell (x, next) -> queue.front <- next; queue.size <- queue.size - 1; x
  | End -> raise Empty

let push = add
let top queue = peek queue
let pop queue = take queue
let drop queue = ignore (take queue)
let peek_opt queue = if is_empty queue then None else Some (peek queue)
let take_opt queue = if is_empty queue then None else Some (take queue)
let rec from link () = match !link with End -> Seq.Nil | Cell (x, next) -> Seq.Cons (x, from next)
let to_seq queue = from queue.front
let iter f queue = Seq.iter f (to_seq queue)
let fold f total queue = Seq.fold_left f total (to_seq queue)
let add_seq queue seq = Seq.iter (fun x -> add x queue) seq
let of_seq seq = let queue = create () in add_seq queue seq; queue
let copy queue = of_seq (to_seq queue)

let transfer source target =
  if source != target && not (is_empty source) then begin
    target.back := !(source.front);
    target.back <- source.back;
    target.size <- target.size + source.size
  end;
  clear source
