(** Threads: computations that take turns and share memory. *)

type t
val create : ('a -> 'b) -> 'a -> t (** Starts a function on an argument in a new thread. *)
val self : unit -> t (** The thread that is running this. *)
val id : t -> int (** A number that no other thread has. *)
exception Exit
val exit : unit -> unit (** Ends the thread that is running this. *)
val delay : float -> unit (** Lets this thread sleep for some seconds. *)
val join : t -> unit (** Waits for a thread to finish. *)
val yield : unit -> unit (** Lets another thread have a turn. *)
val wait_timed_read : Unix.file_descr -> float -> bool
val wait_timed_write : Unix.file_descr -> float -> bool
val select : Unix.file_descr list -> Unix.file_descr list -> Unix.file_descr list -> float -> Unix.file_descr list * Unix.file_descr list * Unix.file_descr list
val wait_pid : int -> int * Unix.process_status
val sigmask : Unix.sigprocmask_command -> int list -> int list
val wait_signal : int list -> int
val[@optional] default_uncaught_exception_handler : exn -> unit
val[@optional] set_uncaught_exception_handler : (exn -> unit) -> unit
val[@dropped] kill : t -> unit
val[@dropped] wait_read : Unix.file_descr -> unit
val[@dropped] wait_write : Unix.file_descr -> unit
