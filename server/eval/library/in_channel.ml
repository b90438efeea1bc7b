(* What is not here is the function of the same name in [Stdlib]. *)

let open_bin path = open_in_bin path
let open_text path = open_in path
let open_gen = open_in_gen
let close = close_in
let close_noerr = close_in_noerr
let using channel work = Fun.protect ~finally:(fun () -> close_noerr channel) (fun () -> work channel)
let with_open_text path work = using (open_text path) work
let with_open_bin path work = using (open_bin path) work
let with_open_gen flags permissions path work = using (open_gen flags permissions path) work
let unless_at_end read channel = try Some (read channel) with End_of_file -> None
let input_char channel = unless_at_end Stdlib.input_char channel
let input_byte channel = unless_at_end Stdlib.input_byte channel
let input_line channel = unless_at_end Stdlib.input_line channel

let really_input channel bytes start count =
  unless_at_end (fun channel -> Stdlib.really_input channel bytes start count) channel

let really_input_string channel count =
  unless_at_end (fun channel -> Stdlib.really_input_string channel count) channel

let input_all channel =
  let all = Buffer.create 0 and chunk = Bytes.create 8192 in
  let rec read_on () =
    match input channel chunk 0 (Bytes.length chunk) with
    | 0 -> Buffer.contents all
    | count -> Buffer.add_subbytes all chunk 0 count; read_on ()
  in
  read_on ()

let rec fold_lines f total channel =
  match input_line channel with Some line -> fold_lines f (f total line) channel | None -> total

let input_lines channel = List.rev (fold_lines (fun lines line -> line :: lines) [] channel)
let seek = LargeFile.seek_in
let pos = LargeFile.pos_in
let length = LargeFile.in_channel_length
let set_binary_mode = set_binary_mode_in
let is_binary_mode (_ : in_channel) = true

external isatty : in_channel -> bool = "is_terminal"
