(** Letting a thread sleep until another wakes it. *)

type t
val create : unit -> t (** A new condition, on which no thread waits. *)
val wait : t -> Mutex.t -> unit (** Lets go of a mutex, sleeps until woken, and takes the mutex again. *)
val signal : t -> unit (** Wakes one waiting thread. *)
val broadcast : t -> unit (** Wakes every waiting thread. *)
