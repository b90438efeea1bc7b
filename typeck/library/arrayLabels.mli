(** The functions of [Array], with labels on their arguments. *)

type 'a t = 'a array
val length : 'a array -> int (** How many cells an array has. *)
val get : 'a array -> int -> 'a (** What a cell holds; [a.(i)] means this. *)
val set : 'a array -> int -> 'a -> unit (** Puts a value in a cell; [a.(i) <- v] means this. *)
val make : int -> 'a -> 'a array (** So many cells, all holding the very same value. *)
val create_float : int -> float array (** So many cells for floats, holding anything to begin with. *)
val init : int -> f:(int -> 'a) -> 'a array (** So many cells, each filled by a function of its position. *)
val make_matrix : dimx:int -> dimy:int -> 'a -> 'a array array (** So many separate rows of so many cells, all holding one value. *)
val[@optional] init_matrix : dimx:int -> dimy:int -> f:(int -> int -> 'a) -> 'a array array (** Rows of cells, each filled by a function of its row and column. Needs OCaml 5.2. *)
val append : 'a array -> 'a array -> 'a array (** A new array with the cells of one and then the other. *)
val concat : 'a array list -> 'a array (** A new array with the cells of each in turn. *)
val sub : 'a array -> pos:int -> len:int -> 'a array (** A copy of the cells from a position, for a length. *)
val copy : 'a array -> 'a array (** A new array that holds the same values. *)
val fill : 'a array -> pos:int -> len:int -> 'a -> unit (** Puts one value in the cells from a position, for a length. *)
val blit : src:'a array -> src_pos:int -> dst:'a array -> dst_pos:int -> len:int -> unit (** [blit from i into j n] copies [n] cells between arrays. *)
val to_list : 'a array -> 'a list (** What the cells hold, as a list. *)
val of_list : 'a list -> 'a array (** A new array with a cell for each element. *)
val iter : f:('a -> unit) -> 'a array -> unit (** Calls a function on each element, first to last. *)
val iteri : f:(int -> 'a -> unit) -> 'a array -> unit (** Like [iter], with each element's position too. *)
val map : f:('a -> 'b) -> 'a array -> 'b array (** A new array of a function's result for each element. *)
val[@optional] map_inplace : f:('a -> 'a) -> 'a array -> unit (** Replaces each element by a function's result for it. Needs OCaml 5.1. *)
val mapi : f:(int -> 'a -> 'b) -> 'a array -> 'b array (** Like [map], with each element's position too. *)
val[@optional] mapi_inplace : f:(int -> 'a -> 'a) -> 'a array -> unit (** Like [map_inplace], with each element's position too. Needs OCaml 5.1. *)
val fold_left : f:('acc -> 'a -> 'acc) -> init:'acc -> 'a array -> 'acc (** Combines the elements into one value, starting from the first. *)
val fold_left_map : f:('acc -> 'a -> 'acc * 'b) -> init:'acc -> 'a array -> 'acc * 'b array (** Maps an array while passing a state from each element to the next. *)
val fold_right : f:('a -> 'acc -> 'acc) -> 'a array -> init:'acc -> 'acc (** Combines the elements into one value, starting from the last. *)
val iter2 : f:('a -> 'b -> unit) -> 'a array -> 'b array -> unit (** Like [iter], over two arrays side by side. *)
val map2 : f:('a -> 'b -> 'c) -> 'a array -> 'b array -> 'c array (** Like [map], over two arrays side by side. *)
val for_all : f:('a -> bool) -> 'a array -> bool (** Whether every element passes a test. *)
val exists : f:('a -> bool) -> 'a array -> bool (** Whether some element passes a test. *)
val for_all2 : f:('a -> 'b -> bool) -> 'a array -> 'b array -> bool (** Like [for_all], over two arrays side by side. *)
val exists2 : f:('a -> 'b -> bool) -> 'a array -> 'b array -> bool (** Like [exists], over two arrays side by side. *)
val mem : 'a -> set:'a array -> bool (** Whether some element equals this value. *)
val memq : 'a -> set:'a array -> bool (** Like [mem], comparing with [==]. *)
val find_opt : f:('a -> bool) -> 'a array -> 'a option (** The first element that passes a test, if any does. *)
val[@optional] find_index : f:('a -> bool) -> 'a array -> int option (** The position of the first element that passes a test. Needs OCaml 5.1. *)
val find_map : f:('a -> 'b option) -> 'a array -> 'b option (** The first [Some] that a function gives for an element. *)
val[@optional] find_mapi : f:(int -> 'a -> 'b option) -> 'a array -> 'b option (** Like [find_map], with each element's position too. Needs OCaml 5.1. *)
val split : ('a * 'b) array -> 'a array * 'b array (** Takes an array of pairs apart into two arrays. *)
val combine : 'a array -> 'b array -> ('a * 'b) array (** Pairs up two arrays. *)
val sort : cmp:('a -> 'a -> int) -> 'a array -> unit (** Sorts in place, from least to greatest, by an order such as [compare]. *)
val stable_sort : cmp:('a -> 'a -> int) -> 'a array -> unit (** Like [sort], and equal elements keep their order. *)
val fast_sort : cmp:('a -> 'a -> int) -> 'a array -> unit (** Whichever of [sort] and [stable_sort] is quicker. *)
val[@optional] shuffle : rand:(int -> int) -> 'a array -> unit (** Puts the elements in a random order, in place. Needs OCaml 5.2. *)
val to_seq : 'a array -> 'a Seq.t (** The elements, as a sequence. *)
val to_seqi : 'a array -> (int * 'a) Seq.t (** Each position with its element, as a sequence. *)
val of_seq : 'a Seq.t -> 'a array (** Collects a sequence into a new array. *)
val unsafe_get : 'a array -> int -> 'a (** [get], with no check of the bounds. *)
val unsafe_set : 'a array -> int -> 'a -> unit (** [set], with no check of the bounds. *)

module Floatarray : sig
  val create : int -> floatarray
  val length : floatarray -> int
  val get : floatarray -> int -> float
  val set : floatarray -> int -> float -> unit
  val unsafe_get : floatarray -> int -> float
  val unsafe_set : floatarray -> int -> float -> unit
end

val create : int -> 'a -> 'a array (** Gone from OCaml 5: use [make]. *)
val make_float : int -> float array (** Gone from OCaml 5: use [create_float]. *)
val create_matrix : dimx:int -> dimy:int -> 'a -> 'a array array (** Gone from OCaml 5: use [make_matrix]. *)
