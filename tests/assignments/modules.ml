exception Empty

module type SET = sig
  type t
  val empty : t
  val add : int -> t -> t
  val remove : int -> t -> t
  val union : t -> t -> t
  val mem : int -> t -> bool
  val size : t -> int
  val least : t -> int
  val to_list : t -> int list
end

module Numbers : SET = struct
  type t = int list
  let tidy = List.sort_uniq compare
  let empty = []
  let add x s = tidy (x :: s)
  let remove x s = List.filter (fun y -> y <> x) s
  let union a b = tidy (a @ b)
  let mem x s = List.mem x s
  let size s = List.length s
  let least = function [] -> raise Empty | x :: _ -> x
  let to_list s = s
end

module Pile : sig
  type 'a t
  val create : unit -> 'a t
  val push : 'a -> 'a t -> unit
  val pop : 'a t -> 'a
  val peek : 'a t -> 'a option
  val depth : 'a t -> int
  val clear : 'a t -> unit
end = struct
  type 'a t = 'a list ref
  let create () = ref []
  let push x p = p := x :: !p
  let pop p = match !p with [] -> raise Empty | x :: rest -> p := rest; x
  let peek p = List.nth_opt !p 0
  let depth p = List.length !p
  let clear p = p := []
end

module Tickets = struct
  let count = ref 0 [@@points 0]
  let next () = incr count; !count
end
