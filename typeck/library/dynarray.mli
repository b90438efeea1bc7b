(** Arrays that grow and shrink at their end. *)

type !'a t
val create : unit -> 'a t (** An array with nothing in it. *)
val make : int -> 'a -> 'a t (** So many cells, all holding the very same value. *)
val init : int -> (int -> 'a) -> 'a t (** So many cells, each filled by a function of its position. *)
val get : 'a t -> int -> 'a (** What a cell holds; [a.(i)] means this. *)
val set : 'a t -> int -> 'a -> unit (** Puts a value in a cell; [a.(i) <- v] means this. *)
val length : 'a t -> int (** How many cells an array has. *)
val is_empty : 'a t -> bool (** Whether it has no elements. *)
val get_last : 'a t -> 'a (** The last element; raises [Invalid_argument] if there is none. *)
val find_last : 'a t -> 'a option (** The last element, if there is one. *)
val copy : 'a t -> 'a t (** A new array that holds the same values. *)
val add_last : 'a t -> 'a -> unit (** Puts an element at the end. *)
val append_array : 'a t -> 'a array -> unit (** Puts the elements of a fixed array at the end. *)
val append_list : 'a t -> 'a list -> unit (** Puts the elements of a list at the end. *)
val append : 'a t -> 'a t -> unit (** Puts the elements of the second at the end of the first. *)
val append_seq : 'a t -> 'a Seq.t -> unit (** Puts the elements of a sequence at the end. *)
val append_iter : 'a t -> (('a -> unit) -> 'x -> unit) -> 'x -> unit
val blit : src:'a t -> src_pos:int -> dst:'a t -> dst_pos:int -> len:int -> unit
val pop_last_opt : 'a t -> 'a option (** Takes away the last element and gives it, if there is one. *)
val pop_last : 'a t -> 'a (** Takes away the last element and gives it; raises [Not_found] if there is none. *)
val remove_last : 'a t -> unit (** Takes away the last element, if there is one. *)
val truncate : 'a t -> int -> unit (** Keeps only this many of the first elements. *)
val clear : 'a t -> unit (** Takes away every element. *)
val iter : ('a -> unit) -> 'a t -> unit (** Calls a function on each element, first to last. *)
val iteri : (int -> 'a -> unit) -> 'a t -> unit (** Like [iter], with each element's position too. *)
val map : ('a -> 'b) -> 'a t -> 'b t (** A new array of a function's result for each element. *)
val mapi : (int -> 'a -> 'b) -> 'a t -> 'b t (** Like [map], with each element's position too. *)
val fold_left : ('acc -> 'a -> 'acc) -> 'acc -> 'a t -> 'acc (** Combines the elements into one value, starting from the first. *)
val fold_right : ('a -> 'acc -> 'acc) -> 'a t -> 'acc -> 'acc (** Combines the elements into one value, starting from the last. *)
val filter : ('a -> bool) -> 'a t -> 'a t (** A new array of the elements that pass a test. *)
val filter_map : ('a -> 'b option) -> 'a t -> 'b t
val exists : ('a -> bool) -> 'a t -> bool (** Whether some element passes a test. *)
val for_all : ('a -> bool) -> 'a t -> bool (** Whether every element passes a test. *)
val[@since 5.3] mem : 'a -> 'a t -> bool (** Whether some element equals this value. *)
val[@since 5.3] memq : 'a -> 'a t -> bool (** Like [mem], comparing with [==]. *)
val[@since 5.3] find_opt : ('a -> bool) -> 'a t -> 'a option (** The first element that passes a test, if any does. *)
val[@since 5.3] find_index : ('a -> bool) -> 'a t -> int option (** The position of the first element that passes a test. *)
val[@since 5.3] find_map : ('a -> 'b option) -> 'a t -> 'b option (** The first [Some] that a function gives for an element. *)
val[@since 5.3] find_mapi : (int -> 'a -> 'b option) -> 'a t -> 'b option
val[@since 5.3] equal : ('a -> 'a -> bool) -> 'a t -> 'a t -> bool
val[@since 5.3] compare : ('a -> 'a -> int) -> 'a t -> 'a t -> int
val of_array : 'a array -> 'a t (** A copy of a fixed array that can grow. *)
val to_array : 'a t -> 'a array (** A copy as a fixed array. *)
val of_list : 'a list -> 'a t (** A new array with a cell for each element. *)
val to_list : 'a t -> 'a list (** What the cells hold, as a list. *)
val of_seq : 'a Seq.t -> 'a t (** Collects a sequence into a new array. *)
val to_seq : 'a t -> 'a Seq.t (** The elements, as a sequence. *)
val to_seq_reentrant : 'a t -> 'a Seq.t
val to_seq_rev : 'a t -> 'a Seq.t
val to_seq_rev_reentrant : 'a t -> 'a Seq.t
val capacity : 'a t -> int
val ensure_capacity : 'a t -> int -> unit
val ensure_extra_capacity : 'a t -> int -> unit
val fit_capacity : 'a t -> unit
val set_capacity : 'a t -> int -> unit
val reset : 'a t -> unit
val[@since 5.4] exists2 : ('a -> 'b -> bool) -> 'a t -> 'b t -> bool (** Whether the two elements at some position pass a test. *)
val[@since 5.4] for_all2 : ('a -> 'b -> bool) -> 'a t -> 'b t -> bool (** Whether the two elements at every position pass a test. *)
val[@since 5.5] rev_iter : ('a -> unit) -> 'a t -> unit (** Calls a function on each element, last to first. *)
val[@since 5.5] rev_iteri : (int -> 'a -> unit) -> 'a t -> unit (** Like [rev_iter], with each element's position too. *)
