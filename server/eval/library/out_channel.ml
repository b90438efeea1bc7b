(* What is not here is the function of the same name in [Stdlib]. *)

let open_bin path = open_out_bin path
let open_text path = open_out path
let open_gen = open_out_gen
let close = close_out
let close_noerr = close_out_noerr
let using channel work = Fun.protect ~finally:(fun () -> close_noerr channel) (fun () -> work channel)
let with_open_text path work = using (open_text path) work
let with_open_bin path work = using (open_bin path) work
let with_open_gen flags permissions path work = using (open_gen flags permissions path) work
let seek = LargeFile.seek_out
let pos = LargeFile.pos_out
let length = LargeFile.out_channel_length
let set_binary_mode = set_binary_mode_out
let is_binary_mode (_ : out_channel) = true

external isatty : out_channel -> bool = "is_terminal"
external set_buffered : out_channel -> bool -> unit = "set_buffered"
external is_buffered : out_channel -> bool = "is_buffered"
