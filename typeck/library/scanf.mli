(** Reading by a format, in which [%d] reads an [int], [%s] a word and a space any run of blanks. *)

module Scanning : sig
  type in_channel
  type scanbuf = in_channel
  val stdin : in_channel (** What the program is given to read. *)
  type file_name = string
  val open_in : file_name -> in_channel (** Opens a file to scan it. *)
  val open_in_bin : file_name -> in_channel
  val close_in : in_channel -> unit (** Closes a file that was opened to be scanned. *)
  val from_file : file_name -> in_channel
  val from_file_bin : string -> in_channel
  val from_string : string -> in_channel (** A string, as input to scan. *)
  val from_function : (unit -> char) -> in_channel
  val from_channel : Stdlib.in_channel -> in_channel (** A channel, as input to scan. *)
  val end_of_input : in_channel -> bool (** Whether nothing is left to scan. *)
  val beginning_of_input : in_channel -> bool
  val name_of_input : in_channel -> string
  val[@dropped "Scanf.Scanning.stdin"] stdib : in_channel
end

type ('a, 'b, 'c, 'd) scanner = ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd, 'd) format6 -> 'c
type ('a, 'b, 'c, 'd) scanner_opt = ('a, Scanning.in_channel, 'b, 'c, 'a -> 'd option, 'd) format6 -> 'c
exception Scan_failure of string
val bscanf : Scanning.in_channel -> ('a, 'b, 'c, 'd) scanner (** Reads from an input by a format, and hands the values to a function. *)
val[@since 5.0] bscanf_opt : Scanning.in_channel -> ('a, 'b, 'c, 'd) scanner_opt (** Like [bscanf], but gives [None] if the input does not fit. *)
val sscanf : string -> ('a, 'b, 'c, 'd) scanner (** Reads from a string by a format, and hands the values to a function. *)
val[@since 5.0] sscanf_opt : string -> ('a, 'b, 'c, 'd) scanner_opt (** Like [sscanf], but gives [None] if the string does not fit. *)
val scanf : ('a, 'b, 'c, 'd) scanner (** Reads from [stdin] by a format, and hands the values to a function. *)
val[@since 5.0] scanf_opt : ('a, 'b, 'c, 'd) scanner_opt (** Like [scanf], but gives [None] if the input does not fit. *)
val kscanf : Scanning.in_channel -> (Scanning.in_channel -> exn -> 'd) -> ('a, 'b, 'c, 'd) scanner
val ksscanf : string -> (Scanning.in_channel -> exn -> 'd) -> ('a, 'b, 'c, 'd) scanner
val bscanf_format : Scanning.in_channel -> ('a, 'b, 'c, 'd, 'e, 'f) format6 -> (('a, 'b, 'c, 'd, 'e, 'f) format6 -> 'g) -> 'g
val sscanf_format : string -> ('a, 'b, 'c, 'd, 'e, 'f) format6 -> (('a, 'b, 'c, 'd, 'e, 'f) format6 -> 'g) -> 'g
val format_from_string : string -> ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) format6
val unescaped : string -> string (** A string with each escape replaced by the character that it stands for. *)
val[@dropped] fscanf : in_channel -> ('a, 'b, 'c, 'd) scanner
val[@dropped] kfscanf : in_channel -> (Scanning.in_channel -> exn -> 'd) -> ('a, 'b, 'c, 'd) scanner
