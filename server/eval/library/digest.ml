external md5 : string -> string = "md5"
external blake2b : int -> string -> string = "blake2b"

module Using (Hash : sig
  val hash_length : int
  val string : string -> string
end) =
struct
  type t = string

  include Hash

  let compare = String.compare
  let equal = String.equal
  let bytes data = string (Bytes.unsafe_to_string data)

  let substring text start count =
    if start < 0 || count < 0 || start > String.length text - count then invalid_arg "Digest.substring"
    else string (String.sub text start count)

  let subbytes data start count = substring (Bytes.unsafe_to_string data) start count

  let channel source count =
    string (if count < 0 then In_channel.input_all source else really_input_string source count)

  let file path = In_channel.with_open_bin path (fun source -> channel source (-1))
  let output = output_string
  let input source = really_input_string source hash_length

  let to_hex digest =
    if String.length digest <> hash_length then invalid_arg "Digest.to_hex";
    let digit i = (Char.code digest.[i / 2] lsr if i mod 2 = 0 then 4 else 0) land 15 in
    String.init (2 * hash_length) (fun i -> "0123456789abcdef".[digit i])

  let of_hex text =
    let digit i =
      match String.index_opt "0123456789abcdef" (Char.lowercase_ascii text.[i]) with
      | Some digit -> digit
      | None -> invalid_arg "Digest.of_hex"
    in
    if String.length text <> 2 * hash_length then invalid_arg "Digest.of_hex";
    String.init hash_length (fun i -> Char.chr ((16 * digit (2 * i)) + digit ((2 * i) + 1)))
end

module MD5 = Using (struct let hash_length = 16 let string = md5 end)
module BLAKE128 = Using (struct let hash_length = 16 let string = blake2b 16 end)
module BLAKE256 = Using (struct let hash_length = 32 let string = blake2b 32 end)
module BLAKE512 = Using (struct let hash_length = 64 let string = blake2b 64 end)

let string = md5
let compare = String.compare
let equal = String.equal
let bytes = MD5.bytes
let substring = MD5.substring
let subbytes = MD5.subbytes
let channel = MD5.channel
let file = MD5.file
let output = MD5.output
let input = MD5.input
let to_hex = MD5.to_hex
let of_hex = MD5.of_hex
let from_hex = MD5.of_hex
