let say text value = print_string text; value
let line () = print_newline ()

(* Labels *)
let f ~a ?(b = say "default" 2) ~c () = (100 * a) + (10 * b) + c
let partial = f ~c:(say "c" 3)
let () = Printf.printf " %d %d %d" (partial ~a:1 ()) (partial ~b:5 ~a:2 ()) (f ~a:1 ~c:1 ?b:None ())
let scaled ?(by = 2) x = by * x
let () = List.iter print_int (List.map scaled [ 1; 2 ]); print_int (3 |> scaled); print_int (scaled ~by:3 @@ 3); line ()

(* Partial and excess application *)
let three a b = print_string "two"; fun c -> a + b + c
let () = let g = three 1 in let h = g 2 in print_int (h 3 + g 4 5 + three 1 2 3 + Fun.id three 1 2 3); line ()

(* Patterns *)
type shape = Dot | Line of int | Box of { w : int; mutable h : int } | Pair of shape * shape | Star | Ring
let rec size = function
  | Dot | Star -> 0
  | (Line n | Pair (Line n, Dot) | Pair (Dot, Line n)) when n > 0 -> n
  | Box ({ w; _ } as box) -> box.h <- box.h + 1; w * box.h
  | Pair ((Pair _ as inner), _) | Pair (_, inner) -> 100 + size inner
  | Line _ | Ring -> -1
let box = Box { w = 2; h = 1 }
let () = List.iter (fun s -> Printf.printf "%d " (size s)) [ Star; Line 0; Pair (Dot, Line 4); Pair (Dot, Line 0); box; box; Ring ]
let both a b = match (a, b) with (0, _ | _, 0) as pair -> fst pair | _, lazy_ when lazy_ > 5 -> -1 | exception _ -> 0 | x, y -> x * y
let () = List.iter (fun (a, b) -> print_int (both a b)) [ (0, 1); (7, 0); (1, 9); (2, 3) ]
let () = match (lazy (say "forced" 1), "s", 1.5, -2L, [| 'x' |]) with lazy 1, "s", 1.5, -2L, [| 'a' .. 'z' |] -> line () | _ -> ()

(* Recursive values and closures *)
type node = { id : int; next : node; describe : unit -> int }
let rec a = { id = 1; next = b; describe = (fun () -> b.id) } and b = { id = 2; next = a; describe = (fun () -> a.next.next.id) }
let rec count = let calls = ref 0 in fun n -> incr calls; if n = 0 then !calls else count (n - 1)
let rec stream = lazy (1 :: List.map succ [ 1 ]) and loop = lazy (Lazy.force loop)
let parity k = let rec even n = if n = 0 then k else odd (n - 1) and odd n = if n = 0 then -k else even (n - 1) in (even, odd)
let () = Printf.printf "%d %d %d %d %d " (a.describe ()) (b.describe ()) (count 3) (List.length (Lazy.force stream)) (snd (parity 7) 4)
let () = try Lazy.force loop with Lazy.Undefined -> print_endline "undefined"

(* Exceptions *)
module Inner = struct exception Oops of int * string * float * bool list exception Same = Not_found end
module Make (X : sig end) = struct exception Own end
module First = Make (struct end)
module Second = Make (struct end)
type event = ..
type event += Click of int | Key
let () =
  List.iter (fun e -> print_endline (Printexc.to_string e)) [ Inner.Oops (1, "a\n", 2., []); Inner.Same; First.Own; Stack.Empty ];
  (try raise First.Own with Second.Own -> print_string "second" | First.Own -> print_string "first");
  List.iter (function Click n -> print_int n | Key -> print_char 'k' | _ -> ()) [ Key; Click 2 ];
  (try Fun.protect ~finally:(fun () -> raise Exit) ignore with e -> print_string (Printexc.to_string e));
  line ()

(* Modules *)
module type Counter = sig val next : unit -> int module Step : sig val size : int end end
let counter size = (module struct module Step = struct let size = size end let n = ref 0 let next () = n := !n + size; !n end : Counter)
module Twice (C : Counter) () = struct include C let next () = ignore (next ()); next () let own = say "made" Step.size end
let () =
  List.iter (fun (module C : Counter) -> let module T = Twice (C) () in let open T in print_int (next () + own)) [ counter 1; counter 10 ]
module Shadow = struct let x = 1 let y = x let x = x + 10 open struct let z = x end let w = z + y end
module Sealed : sig val y : int end = Shadow
let x = 0
let () = let open Sealed in Printf.printf " %d %d %d" x y Shadow.(x + w)
module rec Tree : sig type t = Leaf | Node of Forest.t val compare : t -> t -> int end = struct
  type t = Leaf | Node of Forest.t
  let compare a b = match (a, b) with Node a, Node b -> Forest.compare a b | _ -> Stdlib.compare (a = Leaf) (b = Leaf)
end
and Forest : (Set.S with type elt = Tree.t) = Set.Make (Tree)
module rec Early : sig val f : int -> int end = struct let f = Early.f end
let () = print_int Forest.(cardinal (of_list [ Leaf; Node empty; Node (singleton Leaf); Leaf ]))
let () = try print_int (Early.f 1) with Undefined_recursive_module _ -> print_endline " undefined"

(* Objects *)
class point ?(x = 0) name = let () = print_string "let;" in object (self)
  val mutable x = x
  val name : string = name
  method x = x
  method move ?(by = 1) () = x <- x + by
  method between ~low ~high = low <= x && x <= high
  method private secret = name
  method show = Printf.sprintf "%s@%d" self#secret self#x
  method moved x = {< x >}
  initializer print_string "point;"
end
class virtual coloured = object (self) val colour = "red" method virtual show : string method full = colour ^ " " ^ self#show end
class both = object (self)
  inherit point ~x:5 "p" as parent
  inherit coloured
  val! colour = "blue"
  method! x = 2 * parent#x + x
  method helper = object method outer = self#x + x end
  initializer print_string "both;"
end
let () =
  let o = new both in
  o#move (); o#move ~by:3 ();
  Printf.printf "%s %b %d %s %s %b\n" o#full (o#between ~high:9 ~low:0) o#helper#outer (o#moved 1)#show (new point "q")#show (Oo.copy o = o)

(* Effects *)
type _ Effect.t += Ask : int Effect.t | Yield : int -> unit Effect.t
let asking (n : int) body = match body () with v -> v | effect Ask, k -> Effect.Deep.continue k n
let to_seq iter () =
  match iter (fun x -> Effect.perform (Yield x)) with () -> Seq.Nil | effect Yield x, k -> Seq.Cons (x, Effect.Deep.continue k)
let () =
  asking 10 (fun () -> Seq.iter print_int (to_seq (fun yield -> for i = 1 to 3 do yield (i + Effect.perform Ask) done)));
  (try (try ignore (Effect.perform Ask) with Exit -> print_string " inner") with effect Ask, k -> Effect.Deep.discontinue k Exit);
  (try try Effect.perform (Yield 0) with effect Yield _, k -> Effect.Deep.(continue k (); continue k ())
   with e -> print_string (Printexc.to_string e));
  let open Effect.Shallow in
  let rec sum : type a. (a, unit) continuation -> a -> int -> int = fun k v total ->
    continue_with k v
      { retc = (fun () -> total); exnc = raise;
        effc = (fun (type b) (e : b Effect.t) -> match e with Yield n -> Some (fun (k : (b, _) continuation) -> sum k () (total + n)) | _ -> None) }
  in
  print_int (sum (fiber (fun () -> for i = 1 to 100_000 do Effect.perform (Yield i) done)) () 0)
