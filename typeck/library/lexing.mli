(** The input of a lexer that [ocamllex] has made. *)

type position = { pos_fname : string; pos_lnum : int; pos_bol : int; pos_cnum : int; }
val dummy_pos : position (** A position that is in no file. *)

type lexbuf = {
  refill_buff : lexbuf -> unit;
  mutable lex_buffer : bytes;
  mutable lex_buffer_len : int;
  mutable lex_abs_pos : int;
  mutable lex_start_pos : int;
  mutable lex_curr_pos : int;
  mutable lex_last_pos : int;
  mutable lex_last_action : int;
  mutable lex_eof_reached : bool;
  mutable lex_mem : int array;
  mutable lex_start_p : position;
  mutable lex_curr_p : position;
}

val from_channel : ?with_positions:bool -> in_channel -> lexbuf (** Input for a lexer, read from a channel. *)
val from_string : ?with_positions:bool -> string -> lexbuf (** Input for a lexer, read from a string. *)
val from_function : ?with_positions:bool -> (bytes -> int -> int) -> lexbuf
val set_position : lexbuf -> position -> unit
val set_filename : lexbuf -> string -> unit (** Sets the file name that positions will have. *)
val with_positions : lexbuf -> bool
val lexeme : lexbuf -> string (** The text that was just matched. *)
val lexeme_char : lexbuf -> int -> char (** The character at an index of the text that was just matched. *)
val lexeme_start : lexbuf -> int (** The offset at which the match starts. *)
val lexeme_end : lexbuf -> int (** The offset just after the match. *)
val lexeme_start_p : lexbuf -> position (** The position at which the match starts. *)
val lexeme_end_p : lexbuf -> position (** The position just after the match. *)
val new_line : lexbuf -> unit (** Counts a line break, so that positions have the right line. *)
val flush_input : lexbuf -> unit
val sub_lexeme : lexbuf -> int -> int -> string
val sub_lexeme_opt : lexbuf -> int -> int -> string option
val sub_lexeme_char : lexbuf -> int -> char
val sub_lexeme_char_opt : lexbuf -> int -> char option

type lex_tables = {
  lex_base : string;
  lex_backtrk : string;
  lex_default : string;
  lex_trans : string;
  lex_check : string;
  lex_base_code : string;
  lex_backtrk_code : string;
  lex_default_code : string;
  lex_trans_code : string;
  lex_check_code : string;
  lex_code : string;
}

val engine : lex_tables -> int -> lexbuf -> int
val new_engine : lex_tables -> int -> lexbuf -> int
