(** Arrays: rows of cells, numbered from 0, that can be changed in place. *)

type 'a t = 'a array
val length : 'a array -> int (** How many cells an array has. *)
val get : 'a array -> int -> 'a (** What a cell holds; [a.(i)] means this. *)
val set : 'a array -> int -> 'a -> unit (** Puts a value in a cell; [a.(i) <- v] means this. *)
val make : int -> 'a -> 'a array (** So many cells, all holding the very same value. *)
val create_float : int -> float array (** So many cells for floats, holding anything to begin with. *)
val init : int -> (int -> 'a) -> 'a array (** So many cells, each filled by a function of its position. *)
val make_matrix : int -> int -> 'a -> 'a array array (** So many separate rows of so many cells, all holding one value. *)
val[@since 5.2] init_matrix : int -> int -> (int -> int -> 'a) -> 'a array array (** Rows of cells, each filled by a function of its row and column. *)
val append : 'a array -> 'a array -> 'a array (** A new array with the cells of one and then the other. *)
val concat : 'a array list -> 'a array (** A new array with the cells of each in turn. *)
val sub : 'a array -> int -> int -> 'a array (** A copy of the cells from a position, for a length. *)
val copy : 'a array -> 'a array (** A new array that holds the same values. *)
val fill : 'a array -> int -> int -> 'a -> unit (** Puts one value in the cells from a position, for a length. *)
val blit : 'a array -> int -> 'a array -> int -> int -> unit (** [blit from i into j n] copies [n] cells between arrays. *)
val to_list : 'a array -> 'a list (** What the cells hold, as a list. *)
val of_list : 'a list -> 'a array (** A new array with a cell for each element. *)
val[@since 5.4] equal : ('a -> 'a -> bool) -> 'a array -> 'a array -> bool (** Whether two arrays agree at every position, by this test. *)
val[@since 5.4] compare : ('a -> 'a -> int) -> 'a array -> 'a array -> int (** Orders two arrays by length, and then by this order of elements. *)

(* Going over an array *)

val iter : ('a -> unit) -> 'a array -> unit (** Calls a function on each element, first to last. *)
val iteri : (int -> 'a -> unit) -> 'a array -> unit (** Like [iter], with each element's position too. *)
val map : ('a -> 'b) -> 'a array -> 'b array (** A new array of a function's result for each element. *)
val mapi : (int -> 'a -> 'b) -> 'a array -> 'b array (** Like [map], with each element's position too. *)
val[@since 5.1] map_inplace : ('a -> 'a) -> 'a array -> unit (** Replaces each element by a function's result for it. *)
val[@since 5.1] mapi_inplace : (int -> 'a -> 'a) -> 'a array -> unit (** Like [map_inplace], with each element's position too. *)
val fold_left : ('a -> 'b -> 'a) -> 'a -> 'b array -> 'a (** Combines the elements into one value, starting from the first. *)
val fold_left_map : ('a -> 'b -> 'a * 'c) -> 'a -> 'b array -> 'a * 'c array (** Maps an array while passing a state from each element to the next. *)
val fold_right : ('b -> 'a -> 'a) -> 'b array -> 'a -> 'a (** Combines the elements into one value, starting from the last. *)

(* Two arrays of the same length *)

val iter2 : ('a -> 'b -> unit) -> 'a array -> 'b array -> unit (** Like [iter], over two arrays side by side. *)
val map2 : ('a -> 'b -> 'c) -> 'a array -> 'b array -> 'c array (** Like [map], over two arrays side by side. *)
val for_all2 : ('a -> 'b -> bool) -> 'a array -> 'b array -> bool (** Like [for_all], over two arrays side by side. *)
val exists2 : ('a -> 'b -> bool) -> 'a array -> 'b array -> bool (** Like [exists], over two arrays side by side. *)
val combine : 'a array -> 'b array -> ('a * 'b) array (** Pairs up two arrays. *)
val split : ('a * 'b) array -> 'a array * 'b array (** Takes an array of pairs apart into two arrays. *)

(* Searching *)

val for_all : ('a -> bool) -> 'a array -> bool (** Whether every element passes a test. *)
val exists : ('a -> bool) -> 'a array -> bool (** Whether some element passes a test. *)
val mem : 'a -> 'a array -> bool (** Whether some element equals this value. *)
val memq : 'a -> 'a array -> bool (** Like [mem], comparing with [==]. *)
val find_opt : ('a -> bool) -> 'a array -> 'a option (** The first element that passes a test, if any does. *)
val[@since 5.1] find_index : ('a -> bool) -> 'a array -> int option (** The position of the first element that passes a test. *)
val find_map : ('a -> 'b option) -> 'a array -> 'b option (** The first [Some] that a function gives for an element. *)
val[@since 5.1] find_mapi : (int -> 'a -> 'b option) -> 'a array -> 'b option (** Like [find_map], with each element's position too. *)

(* Sorting *)

val sort : ('a -> 'a -> int) -> 'a array -> unit (** Sorts in place, from least to greatest, by an order such as [compare]. *)
val stable_sort : ('a -> 'a -> int) -> 'a array -> unit (** Like [sort], and equal elements keep their order. *)
val fast_sort : ('a -> 'a -> int) -> 'a array -> unit (** Whichever of [sort] and [stable_sort] is quicker. *)
val[@since 5.2] shuffle : rand:(int -> int) -> 'a array -> unit (** Puts the elements in a random order, in place. *)

(* Sequences *)

val to_seq : 'a array -> 'a Seq.t (** The elements, as a sequence. *)
val to_seqi : 'a array -> (int * 'a) Seq.t (** Each position with its element, as a sequence. *)
val of_seq : 'a Seq.t -> 'a array (** Collects a sequence into a new array. *)

(* Unchecked and outdated *)

val unsafe_get : 'a array -> int -> 'a (** [get], with no check of the bounds. *)
val unsafe_set : 'a array -> int -> 'a -> unit (** [set], with no check of the bounds. *)
val create : int -> 'a -> 'a array (** Gone from OCaml 5: use [make]. *)
val[@dropped "create_float"] make_float : int -> float array (** Gone from OCaml 5: use [create_float]. *)
val[@dropped "make_matrix"] create_matrix : int -> int -> 'a -> 'a array array (** Gone from OCaml 5: use [make_matrix]. *)

module Floatarray : sig
  val create : int -> floatarray
  val length : floatarray -> int
  val get : floatarray -> int -> float
  val set : floatarray -> int -> float -> unit
  val unsafe_get : floatarray -> int -> float
  val unsafe_set : floatarray -> int -> float -> unit
end
val[@since 5.5] stable_sort_sub : ('a -> 'a -> int) -> 'a array -> int -> int -> unit (** Sorts the cells from a position, for a length, and keeps equal ones in order. *)
