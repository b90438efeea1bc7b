(** Channels on which threads meet to pass values. *)

type 'a channel
val new_channel : unit -> 'a channel (** A channel that nothing uses yet. *)
type +'a event
val send : 'a channel -> 'a -> unit event (** The offer to put a value on a channel. *)
val receive : 'a channel -> 'a event (** The offer to take a value from a channel. *)
val always : 'a -> 'a event
val choose : 'a event list -> 'a event
val wrap : 'a event -> ('a -> 'b) -> 'b event
val wrap_abort : 'a event -> (unit -> unit) -> 'a event
val guard : (unit -> 'a event) -> 'a event
val sync : 'a event -> 'a (** Waits until an offer is taken up, and gives its result. *)
val select : 'a event list -> 'a
val poll : 'a event -> 'a option
