open Arg

exception Help of string
exception Bad of string
exception Wants_help

let current = ref 0
let has_option name options = List.exists (fun (key, _, _) -> key = name) options

let with_help options =
  let missing = List.filter (fun key -> not (has_option key options)) [ "-help"; "--help" ] in
  options @ List.map (fun key -> (key, Unit (fun () -> raise Wants_help), " Display this list of options")) missing

let usage_string options usage =
  let line (key, spec, doc) =
    match spec with
    | _ when doc = "" -> ""
    | Symbol ([], _) -> Printf.sprintf "  %s <none>%s\n" key doc
    | Symbol (choices, _) -> Printf.sprintf "  %s {%s}%s\n" key (String.concat "|" choices) doc
    | _ -> Printf.sprintf "  %s %s\n" key doc
  in
  String.concat "" (usage :: "\n" :: List.map line (with_help options))

let usage options text = prerr_string (usage_string options text)

let parse_and_expand_argv_dynamic current words options anonymous usage =
  let program = if !current < Array.length !words then !words.(!current) else "(?)" in
  let wrong argument key wanted =
    raise (Bad (Printf.sprintf "wrong argument '%s'; option '%s' expects %s" argument key wanted))
  in
  let next_word () = if !current + 1 < Array.length !words then (incr current; Some !words.(!current)) else None in
  let rest () = List.of_seq (Seq.of_dispenser next_word) in
  (* [attached] is the [v] of [-key=v]. *)
  let rec act key attached spec =
    let argument () =
      match if attached = None then next_word () else attached with
      | Some argument -> argument
      | None -> raise (Bad (Printf.sprintf "option '%s' needs an argument" key))
    in
    let parsed parse wanted =
      let argument = argument () in
      match parse argument with Some value -> value | None -> wrong argument key wanted
    in
    let alone () = Option.iter (fun argument -> wrong argument key "no argument") attached in
    match spec with
    | Unit f -> alone (); f ()
    | Set flag -> alone (); flag := true
    | Clear flag -> alone (); flag := false
    | Bool f -> f (parsed bool_of_string_opt "a boolean")
    | String f -> f (argument ())
    | Int f -> f (parsed int_of_string_opt "an integer")
    | Float f -> f (parsed float_of_string_opt "a float")
    | Set_string cell -> act key attached (String (( := ) cell))
    | Set_int cell -> act key attached (Int (( := ) cell))
    | Set_float cell -> act key attached (Float (( := ) cell))
    | Symbol (choices, f) ->
      f (parsed (fun word -> List.find_opt (( = ) word) choices) ("one of: " ^ String.concat " " choices))
    | Tuple specs -> alone (); List.iter (act key None) specs
    | Rest f -> alone (); List.iter f (rest ())
    | Rest_all f -> alone (); f (rest ())
    | Expand f ->
      let added = f (argument ()) and seen = !current + 1 in
      words := Array.concat [ Array.sub !words 0 seen; added; Array.sub !words seen (Array.length !words - seen) ]
  in
  let find name = List.find_opt (fun (key, _, _) -> key = name) !options in
  let handle word =
    match (find word, String.split_on_char '=' word) with
    | _ when not (String.starts_with ~prefix:"-" word) -> anonymous word
    | Some (_, spec, _), _ -> act word None spec
    | None, [ ("-help" | "--help") ] -> raise Wants_help
    | None, name :: (_ :: _ as value) when has_option name !options ->
      Option.iter (fun (_, spec, _) -> act word (Some (String.concat "=" value)) spec) (find name)
    | None, _ -> raise (Bad (Printf.sprintf "unknown option '%s'" word))
  in
  (try Seq.iter handle (Seq.of_dispenser next_word) with
  | Wants_help -> raise (Help (usage_string !options usage))
  | Bad why -> raise (Bad (Printf.sprintf "%s: %s.\n%s" program why (usage_string !options usage))));
  incr current

let parse_argv_dynamic ?(current = current) words options anonymous usage =
  parse_and_expand_argv_dynamic current (ref words) options anonymous usage

let parse_argv ?current words options anonymous usage = parse_argv_dynamic ?current words (ref options) anonymous usage

let parse_dynamic options anonymous usage =
  try parse_argv_dynamic Sys.argv options anonymous usage with
  | Bad text -> prerr_string text; exit 2
  | Help text -> print_string text; exit 0

let parse options anonymous usage = parse_dynamic (ref options) anonymous usage
let parse_expand = parse

(* A description starts with the name of its option's argument, which a tab or else a space ends. *)
let split_description doc =
  match List.find_map (String.index_opt doc) [ '\t'; ' ' ] with
  | None -> ("", doc)
  | Some i ->
    let rest = Seq.drop_while (( = ) ' ') (Seq.drop (i + 1) (String.to_seq doc)) in
    (String.sub doc 0 i ^ " ", String.of_seq rest)

let align ?(limit = max_int) options =
  let options = with_help options in
  let width_of (key, spec, doc) =
    String.length key + match spec with Symbol _ -> 0 | _ -> String.length (fst (split_description doc))
  in
  let width = min limit (List.fold_left (fun widest option -> max widest (width_of option)) 0 options) in
  let aligned ((key, spec, doc) as option) =
    let argument, rest = split_description doc in
    match spec with
    | _ when doc = "" -> option
    | Symbol _ -> (key, spec, "\n" ^ String.make (max 0 (width - String.length argument) + 3) ' ' ^ argument ^ rest)
    | _ -> (key, spec, argument ^ String.make (max 0 (width - width_of option)) ' ' ^ rest)
  in
  List.map aligned options

let read_separated separator path =
  match List.rev (String.split_on_char separator (In_channel.with_open_bin path In_channel.input_all)) with
  | "" :: words | words -> Array.of_list (List.rev words)

let read_arg0 path = read_separated '\000' path

let read_arg path =
  Array.map (fun line -> Option.value (Filename.chop_suffix_opt ~suffix:"\r" line) ~default:line)
    (read_separated '\n' path)

let write_separated separator path words =
  Out_channel.with_open_bin path (fun file -> Array.iter (fun word -> output_string file (word ^ separator)) words)

let write_arg path words = write_separated "\n" path words
let write_arg0 path words = write_separated "\000" path words
