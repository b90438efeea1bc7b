(* After [init], these give the numbers that OCaml 5 gives. *)

external fresh_seed : unit -> int = "random_seed"

module State = struct
  (* Four words of 64 bits. *)
  type t = { words : bytes }

  external next_of : bytes -> int64 = "next_random"

  let bits64 state = next_of state.words

  (* The first word has to be odd, and the last two must not be zero. *)
  let of_words text =
    let words = Bytes.of_string text in
    let adjust at change = Bytes.set_int64_le words at (change (String.get_int64_le text at)) in
    adjust 0 (Int64.logor 1L);
    adjust 16 (fun word -> if word = 0L then 1L else word);
    adjust 24 (fun word -> if word = 0L then 2L else word);
    { words }

  let text_of numbers =
    let buffer = Buffer.create 0 in
    Array.iter (Buffer.add_int64_le buffer) numbers;
    Buffer.contents buffer

  let make seed =
    let text = text_of (Array.map Int64.of_int seed) in
    of_words (Digest.string (text ^ "\001") ^ Digest.string (text ^ "\002"))

  let make_self_init () = make [| fresh_seed () |]
  let copy state = { words = Bytes.copy state.words }
  let split state = of_words (text_of (Array.init 4 (fun _ -> bits64 state)))
  let to_binary_string state = "lxm1:" ^ Bytes.to_string state.words

  let of_binary_string text =
    if String.length text = 37 && String.sub text 0 5 = "lxm1:" then of_words (String.sub text 5 32)
    else failwith "Random.State.of_binary_string: expected a format compatible with OCaml 5.3.0"

  let bits state = Int64.to_int (bits64 state) land 0x3FFF_FFFF
  let bits32 state = Int64.to_int32 (bits64 state)
  let nativebits state = Int64.to_nativeint (bits64 state)
  let bool state = bits64 state < 0L

  let rec float state bound =
    match Int64.to_int (Int64.shift_right_logical (bits64 state) 11) with
    | 0 -> float state bound
    | steps -> ldexp (float_of_int steps) (-53) *. bound

  (* A number from the last run of [bound], which is not whole, would make small ones likelier. *)
  let rec below state mask bound =
    let drawn = Int64.to_int (bits64 state) land mask in
    if drawn - (drawn mod bound) > mask - bound + 1 then below state mask bound else drawn mod bound

  let rec between draw low high =
    let drawn = draw () in
    if drawn < low || drawn > high then between draw low high else drawn

  let int state bound =
    if bound <= 0 || bound > 0x3FFF_FFFF then invalid_arg "Random.int" else below state 0x3FFF_FFFF bound

  (* The first of 31, 32 and 63 bits that holds both, as the largest number of that size. *)
  let mask_for low high =
    let fits mask = low >= -mask - 1 && high <= mask in
    if fits 0x3FFF_FFFF then 0x3FFF_FFFF else if fits 0x7FFF_FFFF then 0x7FFF_FFFF else max_int

  let full_int state bound =
    if bound <= 0 then invalid_arg "Random.full_int" else below state (mask_for 0 bound) bound

  let int_in_range state ~min ~max =
    let mask = mask_for min max and count = max - min + 1 in
    let signed drawn = (drawn land mask) - (drawn land (mask + 1)) in
    if min > max then invalid_arg "Random.int_in_range"
    else if count > 0 && count <= mask then min + below state mask count
    else between (fun () -> signed (Int64.to_int (bits64 state))) min max

  let rec wide_below caller draw largest bound =
    if Wide.to_int64 bound <= 0L then invalid_arg caller;
    let drawn = Wide.shift_right_logical (draw ()) 1 in
    let rest = Wide.rem drawn bound in
    if Wide.sub drawn rest > Wide.succ (Wide.sub largest bound) then wide_below caller draw largest bound
    else rest

  let wide_in_range caller draw largest low high =
    let count = Wide.succ (Wide.sub high low) in
    if low > high then invalid_arg caller
    else if Wide.to_int64 count <= 0L then between draw low high
    else Wide.add low (wide_below caller draw largest count)

  let int32 state bound = wide_below "Random.int32" (fun () -> bits32 state) Int32.max_int bound
  let int64 state bound = wide_below "Random.int64" (fun () -> bits64 state) Int64.max_int bound
  let nativeint state bound = wide_below "Random.int64" (fun () -> nativebits state) Nativeint.max_int bound

  let int32_in_range state ~min ~max =
    wide_in_range "Random.int32_in_range" (fun () -> bits32 state) Int32.max_int min max

  let int64_in_range state ~min ~max =
    wide_in_range "Random.int64_in_range" (fun () -> bits64 state) Int64.max_int min max

  let nativeint_in_range state ~min ~max =
    wide_in_range "Random.int64_in_range" (fun () -> nativebits state) Nativeint.max_int min max
end

let current = ref (State.make [| 314159265 |])
let full_init seed = current := State.make seed
let init seed = full_init [| seed |]
let self_init () = current := State.make_self_init ()
let get_state () = State.copy !current
let set_state state = current := State.copy state
let split () = State.split !current
let bits () = State.bits !current
let bits32 () = State.bits32 !current
let bits64 () = State.bits64 !current
let nativebits () = State.nativebits !current
let bool () = State.bool !current
let float bound = State.float !current bound
let int bound = State.int !current bound
let full_int bound = State.full_int !current bound
let int32 bound = State.int32 !current bound
let int64 bound = State.int64 !current bound
let nativeint bound = State.nativeint !current bound
let int_in_range ~min ~max = State.int_in_range !current ~min ~max
let int32_in_range ~min ~max = State.int32_in_range !current ~min ~max
let int64_in_range ~min ~max = State.int64_in_range !current ~min ~max
let nativeint_in_range ~min ~max = State.nativeint_in_range !current ~min ~max
