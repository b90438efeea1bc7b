(** Printing by a format, in which [%d] stands for an [int], [%s] a [string], [%f] a [float], [%c] a [char] and [%b] a [bool]. *)

val printf : ('a, out_channel, unit) format -> 'a (** Prints a format, filling each [%d], [%s], [%f] and so on from the next argument. *)
val sprintf : ('a, unit, string) format -> 'a (** Gives a format as a string, filling each [%d], [%s], [%f] and so on from the next argument. *)
val eprintf : ('a, out_channel, unit) format -> 'a (** Like [printf], to [stderr]. *)
val fprintf : out_channel -> ('a, out_channel, unit) format -> 'a (** Like [printf], to this channel. *)
val bprintf : Buffer.t -> ('a, Buffer.t, unit) format -> 'a (** Like [printf], to the end of a buffer. *)
val ifprintf : 'b -> ('a, 'b, 'c, unit) format4 -> 'a (** Takes the arguments that [fprintf] would, and prints nothing. *)
val ibprintf : Buffer.t -> ('a, Buffer.t, unit) format -> 'a (** Takes the arguments that [bprintf] would, and adds nothing. *)
val kfprintf : (out_channel -> 'd) -> out_channel -> ('a, out_channel, unit, 'd) format4 -> 'a (** Like [fprintf], and then calls a function on the channel. *)
val ikfprintf : ('b -> 'd) -> 'b -> ('a, 'b, 'c, 'd) format4 -> 'a (** Like [kfprintf], but prints nothing. *)
val ksprintf : (string -> 'd) -> ('a, unit, string, 'd) format4 -> 'a (** Like [sprintf], and then calls a function on the string. *)
val kbprintf : (Buffer.t -> 'd) -> Buffer.t -> ('a, Buffer.t, unit, 'd) format4 -> 'a (** Like [bprintf], and then calls a function on the buffer. *)
val ikbprintf : (Buffer.t -> 'd) -> Buffer.t -> ('a, Buffer.t, unit, 'd) format4 -> 'a (** Like [kbprintf], but adds nothing. *)
val kprintf : (string -> 'b) -> ('a, unit, string, 'b) format4 -> 'a (** An old name for [ksprintf]. *)

(** The arguments of a format, written as a list whose elements may differ in type. *)
module Args : sig
  type ('a, 'r) t = [] : ('r, 'r) t | (::) : 'a * ('b, 'r) t -> ('a -> 'b, 'r) t
  val[@since 5.5] apply : 'a -> ('a, 'r) t -> 'r (** Calls a function with these arguments. *)
  val[@since 5.5] ( @ ) : ('a, 'b) t -> ('b, 'r) t -> ('a, 'r) t (** The arguments of one list, and then those of the other. *)
end

val[@since 5.5] lfprintf : out_channel -> ('a, out_channel, unit) format -> ('a, unit) Args.t -> unit (** Like [fprintf], with the arguments in one list. *)
val[@since 5.5] lbprintf : Buffer.t -> ('a, Buffer.t, unit) format -> ('a, unit) Args.t -> unit (** Like [bprintf], with the arguments in one list. *)
val[@since 5.5] lprintf : ('a, out_channel, unit) format -> ('a, unit) Args.t -> unit (** Like [printf], with the arguments in one list. *)
val[@since 5.5] leprintf : ('a, out_channel, unit) format -> ('a, unit) Args.t -> unit (** Like [eprintf], with the arguments in one list. *)
val[@since 5.5] lsprintf : ('a, unit, string) format -> ('a, string) Args.t -> string (** Like [sprintf], with the arguments in one list. *)
