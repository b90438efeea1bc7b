(** Priority queues, which are changed in place. *)

module type OrderedType = sig
  type t
  val compare : t -> t -> int
end

module type OrderedPolyType = sig
  type 'a t
  val compare : 'a t -> 'b t -> int
end

module type Min = sig
  type t
  type elt
  val create : unit -> t (** A new queue, with nothing in it. *)
  val length : t -> int (** How many elements it has. *)
  val is_empty : t -> bool (** Whether it has none. *)
  val add : t -> elt -> unit (** Puts an element in. *)
  val add_iter : t -> ((elt -> unit) -> 'x -> unit) -> 'x -> unit (** Puts in each element that a function such as [List.iter] goes through. *)
  val min_elt : t -> elt option (** The smallest element, if there is any. *)
  val get_min_elt : t -> elt (** The smallest element; raises [Invalid_argument] if there is none. *)
  val pop_min : t -> elt option (** Takes out the smallest element and gives it, if there is any. *)
  val remove_min : t -> unit (** Takes out the smallest element, if there is any. *)
  val clear : t -> unit (** Takes out every element. *)
  val copy : t -> t (** A separate queue with the same elements. *)
  val of_array : elt array -> t (** A new queue with an array's elements. *)
  val of_list : elt list -> t (** A new queue with a list's elements. *)
  val of_iter : ((elt -> unit) -> 'x -> unit) -> 'x -> t (** A new queue, filled as by [add_iter]. *)
  val iter_unordered : (elt -> unit) -> t -> unit (** Calls a function on each element, in any order. *)
  val fold_unordered : ('b -> elt -> 'b) -> 'b -> t -> 'b (** Combines the elements, in any order. *)
end

(** Queues that give their smallest element first. *)
module MakeMin (E : OrderedType) : Min with type elt := E.t

module type Max = sig
  type t
  type elt
  val create : unit -> t (** A new queue, with nothing in it. *)
  val length : t -> int (** How many elements it has. *)
  val is_empty : t -> bool (** Whether it has none. *)
  val add : t -> elt -> unit (** Puts an element in. *)
  val add_iter : t -> ((elt -> unit) -> 'x -> unit) -> 'x -> unit (** Puts in each element that a function such as [List.iter] goes through. *)
  val max_elt : t -> elt option (** The largest element, if there is any. *)
  val get_max_elt : t -> elt (** The largest element; raises [Invalid_argument] if there is none. *)
  val pop_max : t -> elt option (** Takes out the largest element and gives it, if there is any. *)
  val remove_max : t -> unit (** Takes out the largest element, if there is any. *)
  val clear : t -> unit (** Takes out every element. *)
  val copy : t -> t (** A separate queue with the same elements. *)
  val of_array : elt array -> t (** A new queue with an array's elements. *)
  val of_list : elt list -> t (** A new queue with a list's elements. *)
  val of_iter : ((elt -> unit) -> 'x -> unit) -> 'x -> t (** A new queue, filled as by [add_iter]. *)
  val iter_unordered : (elt -> unit) -> t -> unit (** Calls a function on each element, in any order. *)
  val fold_unordered : ('b -> elt -> 'b) -> 'b -> t -> 'b (** Combines the elements, in any order. *)
end

(** Queues that give their largest element first. *)
module MakeMax (E : OrderedType) : Max with type elt := E.t

module type MinPoly = sig
  type 'a t
  type 'a elt
  val create : unit -> 'a t (** A new queue, with nothing in it. *)
  val length : 'a t -> int (** How many elements it has. *)
  val is_empty : 'a t -> bool (** Whether it has none. *)
  val add : 'a t -> 'a elt -> unit (** Puts an element in. *)
  val add_iter : 'a t -> (('a elt -> unit) -> 'x -> unit) -> 'x -> unit (** Puts in each element that a function such as [List.iter] goes through. *)
  val min_elt : 'a t -> 'a elt option (** The smallest element, if there is any. *)
  val get_min_elt : 'a t -> 'a elt (** The smallest element; raises [Invalid_argument] if there is none. *)
  val pop_min : 'a t -> 'a elt option (** Takes out the smallest element and gives it, if there is any. *)
  val remove_min : 'a t -> unit (** Takes out the smallest element, if there is any. *)
  val clear : 'a t -> unit (** Takes out every element. *)
  val copy : 'a t -> 'a t (** A separate queue with the same elements. *)
  val of_array : 'a elt array -> 'a t (** A new queue with an array's elements. *)
  val of_list : 'a elt list -> 'a t (** A new queue with a list's elements. *)
  val of_iter : (('a elt -> unit) -> 'x -> unit) -> 'x -> 'a t (** A new queue, filled as by [add_iter]. *)
  val iter_unordered : ('a elt -> unit) -> 'a t -> unit (** Calls a function on each element, in any order. *)
  val fold_unordered : ('b -> 'a elt -> 'b) -> 'b -> 'a t -> 'b (** Combines the elements, in any order. *)
end

(** Queues that give their smallest element first. *)
module MakeMinPoly (E : OrderedPolyType) : MinPoly with type 'a elt := 'a E.t

module type MaxPoly = sig
  type 'a t
  type 'a elt
  val create : unit -> 'a t (** A new queue, with nothing in it. *)
  val length : 'a t -> int (** How many elements it has. *)
  val is_empty : 'a t -> bool (** Whether it has none. *)
  val add : 'a t -> 'a elt -> unit (** Puts an element in. *)
  val add_iter : 'a t -> (('a elt -> unit) -> 'x -> unit) -> 'x -> unit (** Puts in each element that a function such as [List.iter] goes through. *)
  val max_elt : 'a t -> 'a elt option (** The largest element, if there is any. *)
  val get_max_elt : 'a t -> 'a elt (** The largest element; raises [Invalid_argument] if there is none. *)
  val pop_max : 'a t -> 'a elt option (** Takes out the largest element and gives it, if there is any. *)
  val remove_max : 'a t -> unit (** Takes out the largest element, if there is any. *)
  val clear : 'a t -> unit (** Takes out every element. *)
  val copy : 'a t -> 'a t (** A separate queue with the same elements. *)
  val of_array : 'a elt array -> 'a t (** A new queue with an array's elements. *)
  val of_list : 'a elt list -> 'a t (** A new queue with a list's elements. *)
  val of_iter : (('a elt -> unit) -> 'x -> unit) -> 'x -> 'a t (** A new queue, filled as by [add_iter]. *)
  val iter_unordered : ('a elt -> unit) -> 'a t -> unit (** Calls a function on each element, in any order. *)
  val fold_unordered : ('b -> 'a elt -> 'b) -> 'b -> 'a t -> 'b (** Combines the elements, in any order. *)
end

(** Queues that give their largest element first. *)
module MakeMaxPoly (E : OrderedPolyType) : MaxPoly with type 'a elt := 'a E.t
