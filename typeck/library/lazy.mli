(** Computations that are put off until they are needed, and then done once. *)

type 'a t = 'a lazy_t
exception Undefined (** A computation needed its own result. *)
val force : 'a t -> 'a (** The result, computed now if it has not been yet. *)
val map : ('a -> 'b) -> 'a t -> 'b t (** Puts off applying a function to the result. *)
val is_val : 'a t -> bool (** Whether the result has been computed already. *)
val from_val : 'a -> 'a t (** A computation whose result is there from the start. *)
val map_val : ('a -> 'b) -> 'a t -> 'b t (** Like [map], but at once if the result is already there. *)
val from_fun : (unit -> 'a) -> 'a t (** Puts off calling a function. *)
val force_val : 'a t -> 'a (** Like [force], but does not remember an exception. *)
val[@dropped "from_fun"] lazy_from_fun : (unit -> 'a) -> 'a t (** Gone from OCaml 5: use [from_fun]. *)
val[@dropped "from_val"] lazy_from_val : 'a -> 'a t (** Gone from OCaml 5: use [from_val]. *)
val[@dropped "is_val"] lazy_is_val : 'a t -> bool (** Gone from OCaml 5: use [is_val]. *)

(** Delayed computations that several threads may force. *)
module Mutexed : sig
  type !'a t
  val[@since 5.5] is_val : 'a t -> bool (** Whether it has its value already. *)
  val[@since 5.5] from_val : 'a -> 'a t (** One that has this value already. *)
  val[@since 5.5] from_fun : (unit -> 'a) -> 'a t (** One that calls this function when it is first forced. *)
  val[@since 5.5] force : 'a t -> 'a (** Its value, which is computed only once. *)
end
