(* The streams that OCaml had until 5.0. *)

type 'a t = { mutable rest : 'a Seq.t; mutable count : int }

exception Failure
exception Error of string

let of_seq seq = { rest = Seq.memoize seq; count = 0 }
let from f = of_seq (Seq.unfold (fun i -> Option.map (fun x -> (x, i + 1)) (f i)) 0)
let of_list list = of_seq (List.to_seq list)
let of_string text = of_seq (String.to_seq text)
let of_bytes bytes = of_seq (Bytes.to_seq bytes)
let of_channel channel = from (fun _ -> In_channel.input_char channel)
let peek stream = match stream.rest () with Seq.Nil -> None | Seq.Cons (x, _) -> Some x
let npeek count stream = List.of_seq (Seq.take (max 0 count) stream.rest)
let count stream = stream.count

let junk stream =
  match stream.rest () with
  | Seq.Nil -> ()
  | Seq.Cons (_, rest) -> stream.rest <- rest; stream.count <- stream.count + 1

let next stream = match peek stream with Some x -> junk stream; x | None -> raise Failure
let empty stream = if Option.is_some (peek stream) then raise Failure
let rec iter f stream = match peek stream with Some x -> junk stream; f x; iter f stream | None -> ()
let slazy make = of_seq (fun () -> (make ()).rest ())
let iapp first second = of_seq (Seq.append first.rest second.rest)
let lapp make second = iapp (slazy make) second
let icons x stream = of_seq (Seq.cons x stream.rest)
let ising x = of_list [ x ]
let lsing make = of_seq (fun () -> Seq.Cons (make (), Seq.empty))
let lcons make stream = iapp (lsing make) stream
