(* Strings, formats, tables and sorting. *)
let text = String.concat " " (List.init 200_000 (fun i -> Printf.sprintf "w%x" (i * i mod 9973)))

let () =
  let counts = Hashtbl.create 16 in
  let count word = Hashtbl.replace counts word (1 + try Hashtbl.find counts word with Not_found -> 0) in
  let words = String.split_on_char ' ' text in
  List.iter count words;
  let longest = List.hd (List.sort (fun a b -> compare (String.length b, a) (String.length a, b)) words) in
  Printf.printf "%d %s" (Hashtbl.length counts) longest
