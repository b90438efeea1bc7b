(** Locks, which one thread at a time can hold. *)

type t
val create : unit -> t (** A new lock, which no thread holds. *)
val lock : t -> unit (** Takes a lock, waiting until it is free. *)
val try_lock : t -> bool (** Takes a lock if it is free, and tells whether it did. *)
val unlock : t -> unit (** Lets go of a lock. *)
val[@since 5.1] protect : t -> (unit -> 'a) -> 'a (** Runs a function while holding a lock, and lets go whatever happens. *)
