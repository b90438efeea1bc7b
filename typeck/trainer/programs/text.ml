let is_letter c = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z')
let words line = List.filter (fun word -> String.length word > 0) (String.split_on_char ' ' line)

let rotate by c =
  if c < 'a' || c > 'z' then c
  else Char.chr (((Char.code c - Char.code 'a' + by) mod 26) + Char.code 'a')

let encode key message = String.map (rotate key) (String.lowercase_ascii message)

let count_letters text =
  let count = ref 0 in
  String.iter (fun c -> if is_letter c then count := !count + 1) text;
  !count

let tally text =
  let table = Hashtbl.create 32 in
  let note word =
    let seen = match Hashtbl.find_opt table word with Some times -> times | None -> 0 in
    Hashtbl.replace table word (seen + 1)
  in
  List.iter note (words text);
  Hashtbl.fold (fun word times found -> (times, word) :: found) table []

let commonest text =
  match List.rev (List.sort compare (tally text)) with [] -> None | (_, word) :: _ -> Some word

let pad width word = word ^ String.make (max 0 (width - String.length word)) ' '

let rec wrap width line = function
  | [] -> [line]
  | word :: rest when String.length line + String.length word < width ->
      wrap width (line ^ " " ^ word) rest
  | word :: rest -> pad width line :: wrap width word rest

let ask () =
  print_string "how many? ";
  let wanted = read_int () in
  if wanted > 0 then Some (wanted * 2) else None
