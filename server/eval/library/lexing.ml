(* The buffers and positions of lexers. The automata that [ocamllex] generates cannot be run. *)

open Lexing

let dummy_pos = { pos_fname = ""; pos_lnum = 0; pos_bol = 0; pos_cnum = -1 }

let create with_positions text refill_buff lex_eof_reached =
  let start = if with_positions then { dummy_pos with pos_lnum = 1; pos_cnum = 0 } else dummy_pos in
  {
    refill_buff;
    lex_buffer = Bytes.of_string text;
    lex_buffer_len = String.length text;
    lex_abs_pos = 0;
    lex_start_pos = 0;
    lex_curr_pos = 0;
    lex_last_pos = 0;
    lex_last_action = 0;
    lex_eof_reached;
    lex_mem = [||];
    lex_start_p = start;
    lex_curr_p = start;
  }

let from_string ?(with_positions = true) text =
  create with_positions text (fun lexbuf -> lexbuf.lex_eof_reached <- true) true

let from_function ?(with_positions = true) read =
  let refill lexbuf =
    let chunk = Bytes.create 512 in
    let count = read chunk 512 in
    lexbuf.lex_buffer <- Bytes.cat (Bytes.sub lexbuf.lex_buffer 0 lexbuf.lex_buffer_len) chunk;
    lexbuf.lex_buffer_len <- lexbuf.lex_buffer_len + count;
    lexbuf.lex_eof_reached <- count = 0
  in
  create with_positions "" refill false

let from_channel ?with_positions channel =
  from_function ?with_positions (fun bytes count -> input channel bytes 0 count)

let with_positions lexbuf = lexbuf.lex_curr_p != dummy_pos
let set_filename lexbuf pos_fname = lexbuf.lex_curr_p <- { lexbuf.lex_curr_p with pos_fname }

let set_position lexbuf position =
  lexbuf.lex_curr_p <- { position with pos_fname = lexbuf.lex_curr_p.pos_fname };
  lexbuf.lex_abs_pos <- position.pos_cnum

let sub_lexeme lexbuf start stop = Bytes.sub_string lexbuf.lex_buffer start (stop - start)
let sub_lexeme_opt lexbuf start stop = if start < 0 then None else Some (sub_lexeme lexbuf start stop)
let sub_lexeme_char lexbuf i = Bytes.get lexbuf.lex_buffer i
let sub_lexeme_char_opt lexbuf i = if i < 0 then None else Some (sub_lexeme_char lexbuf i)
let lexeme lexbuf = sub_lexeme lexbuf lexbuf.lex_start_pos lexbuf.lex_curr_pos
let lexeme_char lexbuf i = sub_lexeme_char lexbuf (lexbuf.lex_start_pos + i)
let lexeme_start_p lexbuf = lexbuf.lex_start_p
let lexeme_end_p lexbuf = lexbuf.lex_curr_p
let lexeme_start lexbuf = lexbuf.lex_start_p.pos_cnum
let lexeme_end lexbuf = lexbuf.lex_curr_p.pos_cnum

let new_line lexbuf =
  let now = lexbuf.lex_curr_p in
  if with_positions lexbuf then
    lexbuf.lex_curr_p <- { now with pos_lnum = now.pos_lnum + 1; pos_bol = now.pos_cnum }

let flush_input lexbuf =
  lexbuf.lex_curr_pos <- 0;
  lexbuf.lex_abs_pos <- 0;
  lexbuf.lex_buffer_len <- 0;
  if with_positions lexbuf then
    lexbuf.lex_curr_p <- { lexbuf.lex_curr_p with pos_lnum = 1; pos_bol = 0; pos_cnum = 0 }
