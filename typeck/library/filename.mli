(** Taking file names apart and putting them together. *)

val current_dir_name : string (** The name that means this folder. *)
val parent_dir_name : string (** The name that means the folder above. *)
val dir_sep : string (** What comes between the parts of a path. *)
val concat : string -> string -> string (** The path of a file within a folder. *)
val is_relative : string -> bool (** Whether a path starts from the current folder. *)
val is_implicit : string -> bool
val check_suffix : string -> string -> bool (** Whether a name finishes this way. *)
val chop_suffix : string -> string -> string (** A name without this ending. *)
val chop_suffix_opt : suffix:string -> string -> string option (** A name without this ending, if it has it. *)
val extension : string -> string (** The last dot of a name and what follows it, or else nothing. *)
val remove_extension : string -> string (** A name without its extension, if it has one. *)
val chop_extension : string -> string (** A name without its extension; raises [Invalid_argument] if it has none. *)
val basename : string -> string (** The last part of a path. *)
val dirname : string -> string (** A path without its last part. *)
val null : string
val temp_file : ?temp_dir:string -> string -> string -> string (** Makes an empty file with an unused name that has this start and this end. *)
val open_temp_file : ?mode:open_flag list -> ?perms:int -> ?temp_dir:string -> string -> string -> string * out_channel (** Like [temp_file], and opens the file for writing. *)
val[@since 5.1] temp_dir : ?temp_dir:string -> ?perms:int -> string -> string -> string
val get_temp_dir_name : unit -> string (** The folder in which temporary files are made. *)
val set_temp_dir_name : string -> unit
val quote : string -> string (** A name in the form that a shell reads as one word. *)
val quote_command : string -> ?stdin:string -> ?stdout:string -> ?stderr:string -> string list -> string
val[@dropped] temp_dir_name : string
