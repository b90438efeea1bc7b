(** A simple lexer with keywords of your choice. OCaml 5 has dropped it. *)

type token =
  | Kwd of string
  | Ident of string
  | Int of int
  | Float of float
  | String of string
  | Char of char

val make_lexer : string list -> char Stream.t -> token Stream.t (** A function from characters to tokens, for these keywords. *)
