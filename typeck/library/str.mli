(** Regular expressions. *)

type regexp
val regexp : string -> regexp (** The regular expression that a string spells. *)
val regexp_case_fold : string -> regexp (** Like [regexp], with no difference between capital and small letters. *)
val quote : string -> string (** The spelling of a regular expression that matches just this string. *)
val regexp_string : string -> regexp (** A regular expression that matches just this string. *)
val regexp_string_case_fold : string -> regexp
val string_match : regexp -> string -> int -> bool (** Whether a match starts at this index of a string. *)
val search_forward : regexp -> string -> int -> int (** The index of the first match from an index on; raises [Not_found] if there is none. *)
val search_backward : regexp -> string -> int -> int (** The index of the last match that starts by an index; raises [Not_found] if there is none. *)
val string_partial_match : regexp -> string -> int -> bool
val matched_string : string -> string (** The text of the latest match, given the string that was searched. *)
val match_beginning : unit -> int (** The index at which the latest match starts. *)
val match_end : unit -> int (** The index just after the latest match. *)
val matched_group : int -> string -> string (** The text of a numbered group of the latest match. *)
val group_beginning : int -> int
val group_end : int -> int
val global_replace : regexp -> string -> string -> string (** A string with every match replaced by a template. *)
val replace_first : regexp -> string -> string -> string (** A string with its first match replaced by a template. *)
val global_substitute : regexp -> (string -> string) -> string -> string (** A string with every match replaced by what a function gives. *)
val substitute_first : regexp -> (string -> string) -> string -> string
val replace_matched : string -> string -> string
val split : regexp -> string -> string list (** The pieces between the matches, with no empty one at either end. *)
val bounded_split : regexp -> string -> int -> string list (** Like [split], into at most this many pieces. *)
val split_delim : regexp -> string -> string list (** Like [split], but keeps an empty piece at either end. *)
val bounded_split_delim : regexp -> string -> int -> string list
type split_result = Text of string | Delim of string
val full_split : regexp -> string -> split_result list (** The pieces between the matches, and the matches too. *)
val bounded_full_split : regexp -> string -> int -> split_result list
val string_before : string -> int -> string (** The part of a string before an index. *)
val string_after : string -> int -> string (** The part of a string from an index on. *)
val first_chars : string -> int -> string (** This many characters from the start. *)
val last_chars : string -> int -> string (** This many characters from the end. *)
