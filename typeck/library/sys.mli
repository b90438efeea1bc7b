(** The system that the program runs on. *)

val argv : string array (** The program's name, and then its command-line arguments. *)
val executable_name : string (** The file that the program was started from. *)
val file_exists : string -> bool (** Whether there is a file or folder of this name. *)
val is_directory : string -> bool (** Whether this names a folder; raises [Sys_error] if it names nothing. *)
val[@since 5.1] is_regular_file : string -> bool (** Whether this names an ordinary file. *)
val remove : string -> unit (** Deletes a file. *)
val rename : string -> string -> unit (** Moves a file from the first name to the second. *)
val getenv : string -> string (** An environment variable; raises [Not_found] if it is not set. *)
val getenv_opt : string -> string option (** An environment variable, if it is set. *)
val command : string -> int (** Runs a shell command, and gives its exit status. *)
val time : unit -> float (** The seconds of processor time that the program has used. *)
val chdir : string -> unit (** Moves to another working folder. *)
val mkdir : string -> int -> unit (** Makes a folder, with these permissions. *)
val rmdir : string -> unit (** Deletes a folder that is empty. *)
val getcwd : unit -> string (** The working folder. *)
val readdir : string -> string array (** The names in a folder, in no particular order. *)
val opaque_identity : 'a -> 'a (** Gives back its argument, in a way that the optimiser cannot see through. *)

(* This build of OCaml *)

type backend_type = Native | Bytecode | Other of string
type extra_prefix = Plus | Tilde
type extra_info = extra_prefix * string
type ocaml_release_info = { major : int; minor : int; patchlevel : int; extra : extra_info option }
val interactive : bool ref (** Whether the program is running in the toplevel. *)
val os_type : string (** The family of the operating system, as a word. *)
val backend_type : backend_type (** How the program was compiled. *)
val unix : bool (** Whether the system is a Unix. *)
val win32 : bool (** Whether the system is Windows. *)
val cygwin : bool (** Whether the system is Cygwin. *)
val word_size : int (** The bits in a machine word. *)
val int_size : int (** The bits in an [int]. *)
val big_endian : bool (** Whether the machine stores the highest byte first. *)
val max_string_length : int (** No string can be longer. *)
val max_array_length : int (** No array can be longer. *)
val max_floatarray_length : int (** No array of unboxed floats can be longer. *)
val runtime_variant : unit -> string (** Which build of the runtime is in use. *)
val runtime_parameters : unit -> string (** The runtime's settings, as text. *)
val ocaml_version : string (** The version of OCaml, as text. *)
val[@since 4.14] ocaml_release : ocaml_release_info (** The version of OCaml, in parts. *)
val[@since 4.14] development_version : bool (** Whether this OCaml is unreleased. *)
val enable_runtime_warnings : bool -> unit (** Sets whether the runtime prints warnings. *)
val runtime_warnings_enabled : unit -> bool (** Whether the runtime prints warnings. *)

(* Signals *)

type signal_behavior = Signal_default | Signal_ignore | Signal_handle of (int -> unit)
exception Break (** The user pressed Ctrl-C, after [catch_break true]. *)
val signal : int -> signal_behavior -> signal_behavior (** Chooses what a signal does, and gives what it did before. *)
val set_signal : int -> signal_behavior -> unit (** Chooses what a signal does. *)
val catch_break : bool -> unit (** Sets whether Ctrl-C raises [Break] in place of ending the program. *)
val sigabrt : int (** The signal for a program that aborts itself. *)
val sigalrm : int (** The signal for a timer that has run out. *)
val sigfpe : int (** The signal for a fault in arithmetic. *)
val sighup : int (** The signal for a terminal that has gone away. *)
val sigill : int (** The signal for an instruction that does not exist. *)
val sigint : int (** The signal for Ctrl-C. *)
val sigkill : int (** The signal for an end that cannot be refused. *)
val sigpipe : int (** The signal for a write that nobody will read. *)
val sigquit : int (** The signal for quitting from the keyboard. *)
val sigsegv : int (** The signal for a use of memory that is not allowed. *)
val sigterm : int (** The signal for a request to end. *)
val sigusr1 : int (** The signal for a first purpose of your own. *)
val sigusr2 : int (** The signal for a second purpose of your own. *)
val sigchld : int (** The signal for a child process that has ended. *)
val sigcont : int (** The signal for going on after a stop. *)
val sigstop : int (** The signal for a stop that cannot be refused. *)
val sigtstp : int (** The signal for stopping from the keyboard. *)
val sigttin : int (** The signal for reading the terminal from the background. *)
val sigttou : int (** The signal for writing to the terminal from the background. *)
val sigvtalrm : int (** The signal for a timer of processor time. *)
val sigprof : int (** The signal for a profiler's timer. *)
val sigbus : int (** The signal for a faulty memory address. *)
val sigpoll : int (** The signal for an event on a polled device. *)
val sigsys : int (** The signal for a faulty system call. *)
val sigtrap : int (** The signal for a breakpoint. *)
val sigurg : int (** The signal for urgent data on a socket. *)
val sigxcpu : int (** The signal for too much processor time. *)
val sigxfsz : int (** The signal for a file that has grown too large. *)
val[@since 5.3] poll_actions : unit -> unit

module Immediate64 : sig
  module type Non_immediate = sig
    type t
  end
  module type Immediate = sig
    type t
  end
  module Make : (Immediate : Immediate) (Non_immediate : Non_immediate) -> sig
    type t
    type 'a repr = Immediate : Immediate.t repr | Non_immediate : Non_immediate.t repr
    val repr : t repr
  end
end

val[@since 5.4] io_buffer_size : int (** How many bytes the buffer of a channel holds. *)
val[@since 5.4] sigio : int (** The signal that input or output is possible. *)
val[@since 5.4] sigwinch : int (** The signal that the terminal's size has changed. *)
val[@since 5.4] signal_to_string : int -> string (** A signal's usual name. *)
val[@since 5.4] signal_of_int : int -> int (** OCaml's number for the system's number of a signal. *)
val[@since 5.4] signal_to_int : int -> int (** The system's number for OCaml's number of a signal. *)
val[@since 5.5] runtime_executable : string (** The path of the program that runs this one's code. *)
